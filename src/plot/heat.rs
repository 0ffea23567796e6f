//! A value over two axes, as filled contours or as cells.

use super::contour::{Ring, rings};
use super::frame::{Frame, MARGIN, Room, centred, widest};
use super::picture::{Align, Font, NORMAL, Picture, Point, SMALL, fitted, text_width};
use super::scale::Scale;
use super::theme::{Colour, SHADES, faded, ink_on, ramp, shade};
use super::{Chart, Grid};
use crate::numeric::digits::significant;

pub fn draw(picture: &mut Picture, chart: &Chart, grid: &Grid, top: f64) {
    let value = Scale::rounded(&grid.value, &mut grid.z.iter().copied());
    let ticks = value.ticks((picture.height / 40.0).min(10.0));
    let x = Scale::tight(&chart.x, &mut grid.x.iter().copied());
    let y = Scale::tight(&chart.y, &mut grid.y.iter().copied());
    let frame =
        Frame::draw(picture, x, y, Room { right: MARGIN + 50.0 + widest(&ticks), ..Room::below(top) });
    if chart.x.names.is_some() || chart.y.names.is_some() || grid.x.len() < 2 || grid.y.len() < 2 {
        cells(picture, &frame, grid, &value, |_| true);
    } else {
        shades(picture, &frame, grid, &value);
        let mut labels = Vec::new();
        for (level, text) in &ticks {
            contours(picture, &frame, grid, (*level, text), ramp(value.share(*level)), &mut labels);
        }
        cells(picture, &frame, grid, &value, |z| !z.is_finite());
    }
    colour_bar(picture, &frame, &value, &ticks);
    for (i, &x) in grid.x.iter().enumerate() {
        for (j, &y) in grid.y.iter().enumerate() {
            picture.spot(frame.point(x, y), i, j);
        }
    }
    let shown = |scale: &Scale, at: f64| (0.0..=1.0).contains(&scale.share(at));
    if let Some([x, y]) = grid.mark.filter(|&[x, y]| shown(&frame.x, x) && shown(&frame.y, y)) {
        picture.marker(frame.point(x, y));
    }
}

fn shades(picture: &mut Picture, frame: &Frame, grid: &Grid, value: &Scale) {
    let mut layers: Vec<(f64, Colour, Ring)> = Vec::new();
    for index in 0..SHADES {
        let level = if index == 0 { -1.0 } else { index as f64 / SHADES as f64 };
        for ring in rings(&grid.x, &grid.y, &|i, j| value.share(grid.at(i, j)), level) {
            let area = ring.area();
            // Rings are nested, so painting the larger ones first leaves each its own shade.
            let place = layers.partition_point(|(larger, ..)| *larger >= area.abs() * (1.0 - 1e-12));
            layers.insert(place, (area.abs(), shade(index.saturating_sub(usize::from(area < 0.0))), ring));
        }
    }
    for (_, colour, ring) in layers {
        picture.polygon(ring.corners.iter().map(|&((x, y), _)| frame.point(x, y)).collect(), colour);
    }
}

fn contours(
    picture: &mut Picture,
    frame: &Frame,
    grid: &Grid,
    (level, text): (f64, &str),
    ground: Colour,
    labels: &mut Vec<Point>,
) {
    // At the very top or bottom of the values, a contour would only trace rounding.
    let margin = 1e-9 * level.abs().max(1e-3);
    if !grid.z.iter().any(|&z| z > level + margin) || !grid.z.iter().any(|&z| z < level - margin) {
        return;
    }
    let (ink, half) = (ink_on(ground), text_width(text, 11.0) / 2.0 + 3.0);
    for Ring { mut corners } in rings(&grid.x, &grid.y, &|i, j| grid.at(i, j), level) {
        match corners.iter().position(|&(_, crossing)| !crossing) {
            Some(rim) => corners.rotate_left(rim),
            None => corners.push(corners[0]),
        }
        for stretch in corners.split(|&(_, crossing)| !crossing).filter(|stretch| stretch.len() > 1) {
            let points: Vec<Point> = stretch.iter().map(|&((x, y), _)| frame.point(x, y)).collect();
            let free = |&(x, y): &Point| {
                (frame.x.from + half..frame.x.to - half).contains(&x)
                    && (frame.y.to + 9.0..frame.y.from - 9.0).contains(&y)
                    && labels
                        .iter()
                        .all(|other| (other.0 - x).abs() > 2.0 * half + 4.0 || (other.1 - y).abs() > 20.0)
            };
            let label =
                [4, 3, 5, 2, 6].map(|eighths| points[points.len() * eighths / 8]).into_iter().find(free);
            let covered = |point: &Point| {
                label.is_some_and(|(x, y)| (point.0 - x).abs() < half && (point.1 - y).abs() < 8.0)
            };
            for piece in subdivided(&points).split(covered).filter(|piece| piece.len() > 1) {
                picture.line(piece.to_vec(), faded(ink, 0.55), 1.0);
            }
            if let Some(at) = label {
                picture.text(at, text, Font::new(11.0, ink, Align::Center));
                labels.push(at);
            }
        }
    }
}

/// The same line in steps short enough to leave a neat gap for a label.
fn subdivided(points: &[Point]) -> Vec<Point> {
    let mut fine = vec![points[0]];
    for pair in points.windows(2) {
        let (dx, dy) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        let steps = ((dx.abs() + dy.abs()) / 5.0).ceil().clamp(1.0, 200.0);
        let along =
            |step: u32| (pair[0].0 + dx * f64::from(step) / steps, pair[0].1 + dy * f64::from(step) / steps);
        fine.extend((1..=steps as u32).map(along));
    }
    fine
}

/// The pixels between which the cell of `values[index]` lies.
fn cell_ends(scale: &Scale, values: &[f64], index: usize) -> (f64, f64) {
    let middle = |i: usize| ((scale.pixel(values[i - 1]) + scale.pixel(values[i])) / 2.0).round();
    let from = if index == 0 { scale.from } else { middle(index) };
    (from, if index + 1 == values.len() { scale.to } else { middle(index + 1) })
}

fn cells(picture: &mut Picture, frame: &Frame, grid: &Grid, value: &Scale, wanted: fn(f64) -> bool) {
    for i in 0..grid.x.len() {
        for j in (0..grid.y.len()).filter(|&j| wanted(grid.at(i, j))) {
            let ((left, right), (bottom, top)) =
                (cell_ends(&frame.x, &grid.x, i), cell_ends(&frame.y, &grid.y, j));
            let z = grid.at(i, j);
            let colour = if z.is_finite() { ramp(value.share(z)) } else { picture.theme.grid };
            picture.rectangle((left, top), (right, bottom), colour);
            let text = significant(z, 4);
            if z.is_finite() && right - left > text_width(&text, SMALL).max(48.0) + 6.0 && bottom - top > 18.0
            {
                let font = Font::new(SMALL, ink_on(colour), Align::Center);
                picture.text(((left + right) / 2.0, (top + bottom) / 2.0), &text, font);
            }
        }
    }
}

fn colour_bar(picture: &mut Picture, frame: &Frame, value: &Scale, ticks: &[(f64, String)]) {
    let theme = picture.theme;
    let (left, bottom, top) = (frame.x.to + 12.0, frame.y.from, frame.y.to);
    let height_of = |share: f64| bottom + share * (top - bottom);
    for index in 0..SHADES {
        // Each shade reaches to the top, so that no seam shows.
        picture.rectangle((left, height_of(index as f64 / SHADES as f64)), (left + 12.0, top), shade(index));
    }
    for (level, text) in ticks {
        let at = (left + 17.0, height_of(value.share(*level)));
        picture.text(at, text, Font::new(SMALL, theme.muted, Align::Left));
    }
    let label = fitted(&value.axis.label, NORMAL, picture.height - 2.0 * MARGIN);
    let at = (picture.width - MARGIN - 5.0, centred((top + bottom) / 2.0, &label, picture.height));
    picture.upright(at, &label);
}
