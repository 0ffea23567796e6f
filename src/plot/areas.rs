//! The stochastic time diagram, with the density of s under it and a level beside it.

use super::frame::{Frame, Key, Room, legend};
use super::picture::{Align, Font, NORMAL, Picture, Point, SMALL, fitted};
use super::scale::Scale;
use super::strips::water;
use super::theme::faded;
use super::{Areas, Axis, Level, LineStyle, density};
use crate::numeric::digits::significant;

/// More guides than this down to the density would hide it.
const MOST_GUIDES: usize = 24;

pub fn draw(picture: &mut Picture, [s, t]: [&Axis; 2], areas: &Areas, top: f64) {
    let theme = picture.theme;
    let colour = |kind: usize| theme.area(areas.shading, kind, areas.kinds.len());
    picture.colours = (0..areas.kinds.len()).map(colour).collect();
    let mut keys = Vec::new();
    if !areas.marked.is_empty() {
        keys.push(Key { name: &areas.marked_name, colour: theme.colour(0), style: Some(LineStyle::Solid) });
    }
    keys.extend(areas.kinds.iter().zip(0..).map(|(name, i)| Key { name, colour: colour(i), style: None }));
    let top = if areas.bare { top - 8.0 } else { legend(picture, &keys, top) };
    let aside = areas.aside.as_ref().filter(|_| picture.width > 504.0);
    let strip = (0.16 * picture.height).max(48.0).round();
    let room = Room {
        top: if areas.tagged { top + 14.0 } else { top },
        right: if aside.is_some() { 84.0 } else { 14.0 },
        under: if areas.density.is_some() { strip + 4.0 } else { 0.0 },
        ruled: false,
    };
    let corners = || areas.polygons.iter().flat_map(|(_, corners)| corners);
    let x = Scale::tight(s, &mut corners().map(|corner| corner[0]));
    let y = Scale::tight(t, &mut corners().map(|corner| corner[1]));
    let frame = Frame::draw(picture, x, y, room);

    let placed =
        |corners: &[[f64; 2]]| corners.iter().map(|&[x, y]| frame.point(x, y)).collect::<Vec<Point>>();
    for (kind, corners) in &areas.polygons {
        picture.polygon(placed(corners), colour(*kind));
    }
    let width = if areas.polygons.len() > 500 { 0.25 } else { 0.75 };
    for (_, corners) in &areas.polygons {
        let mut outline = placed(corners);
        outline.extend(outline.first().copied());
        picture.line(outline, faded(theme.ink, 0.55), width);
    }
    let [(left, top), (right, bottom)] = frame.corners();
    let border = [(left, bottom), (left, top), (right, top), (right, bottom)];
    picture.line(border.map(|(x, y)| (x + 0.5, y + 0.5)).into(), theme.axis, 1.0);

    let below = bottom + 26.0;
    let under = areas.density.as_ref().map(|it| density::draw(picture, it, &frame.x, below, below + strip));
    let beside = aside.map(|level| level_aside(picture, level, &frame));
    marks(picture, areas, &frame, under.as_ref());
    picture.windows = [Some(frame), under, beside].map(|part| part.map(|part| part.window())).into();
}

/// A level along the t axis, growing to the right.
fn level_aside<'a>(picture: &mut Picture, level: &Level, frame: &Frame<'a>) -> Frame<'a> {
    let own = Frame { x: level.scale().between(frame.x.to + 14.0, frame.x.to + 62.0), y: frame.y.clone() };
    let [(left, top), (right, bottom)] = own.corners();
    if level.curve.is_empty() {
        return own;
    }
    picture.group([(left - 2.0, top), (right + 2.0, bottom)], "", "", |picture| {
        water(picture, &own, level, &|[time, level]| own.point(level, time));
    });
    let most = fitted(&significant(own.x.ends()[1], 3), SMALL, 70.0);
    picture.text((right, top - 9.0), &most, Font::new(SMALL, picture.theme.muted, Align::Right));
    let name = fitted(&format!("{} on this run", level.name), NORMAL, bottom - top);
    picture.upright((right + 13.0, (top + bottom) / 2.0), &name);
    own
}

/// The marked intervals on their line, with guides from their ends down to the density.
fn marks(picture: &mut Picture, areas: &Areas, frame: &Frame, density: Option<&Frame>) {
    let theme = picture.theme;
    let ([left, right], y) = (frame.x.ends(), areas.marked_at.map_or(frame.y.from, |at| frame.y.pixel(at)));
    if y < frame.y.to - 0.5 || y > frame.y.from + 0.5 {
        return;
    }
    if areas.marked_at.is_some() {
        picture.guide((frame.x.from, y), (frame.x.to, y), theme.ink);
    }
    let ends = || areas.marked.iter().flatten().filter(|&&s| s > left && s < right);
    if let Some(density) = density.filter(|_| ends().count() <= MOST_GUIDES) {
        for x in ends().map(|&s| frame.x.pixel(s)) {
            picture.guide((x, y), (x, frame.y.from), theme.ink);
            picture.guide((x, density.y.to), (x, density.y.from), theme.ink);
        }
    }
    for (colour, width) in [(theme.paper, 8.0), (theme.colour(0), 5.0)] {
        for &[from, to] in areas.marked.iter().filter(|[from, to]| *to >= left && *from <= right) {
            let from = frame.x.pixel_within(from);
            picture.line(vec![(from, y), (frame.x.pixel_within(to).max(from + 1.5), y)], colour, width);
        }
    }
}
