//! Polygons coloured by kind, for the stochastic time diagram.

use super::frame::{Frame, Key, legend};
use super::picture::{Picture, Point};
use super::scale::Scale;
use super::theme::{blend, faded};
use super::{Areas, Chart, LineStyle};

pub fn draw(picture: &mut Picture, chart: &Chart, areas: &Areas, top: f64) {
    let theme = picture.theme;
    // Each time the palette comes round again, it is paler.
    let colour = |kind: usize| blend(theme.colour(kind), theme.paper, 0.5 + 0.17 * (kind / 8 % 3) as f64);
    let mut keys = Vec::new();
    if !areas.marked.is_empty() {
        keys.push(Key { name: &areas.marked_name, colour: theme.ink, style: Some(LineStyle::Solid) });
    }
    keys.extend(areas.kinds.iter().enumerate().map(|(kind, name)| Key {
        name,
        colour: colour(kind),
        style: None,
    }));
    let top = legend(picture, &keys, top);
    let corners = || areas.polygons.iter().flat_map(|(_, corners)| corners);
    let x = Scale::tight(&chart.x, &mut corners().map(|corner| corner[0]));
    let y = Scale::tight(&chart.y, &mut corners().map(|corner| corner[1]));
    let frame = Frame::draw(picture, x, y, top, 0.0);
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
    for &[from, to] in &areas.marked {
        let (from, to) = (frame.x.pixel(from), frame.x.pixel(to).min(frame.x.to));
        if from <= to {
            picture.rectangle(
                (from, frame.y.from - 2.5),
                (to.max(from + 1.5), frame.y.from + 2.5),
                theme.ink,
            );
        }
    }
}
