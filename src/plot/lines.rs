//! Curves with bands.

use super::frame::{Frame, Key, Room, legend};
use super::picture::{Align, Font, Picture, Point, SMALL, fitted, text_width};
use super::scale::Scale;
use super::theme::{Colour, faded};
use super::{Chart, LineStyle, Lines, Rule, Series};

pub fn draw(picture: &mut Picture, chart: &Chart, lines: &Lines, top: f64) {
    let theme = picture.theme;
    let rules = lines.rules.as_deref().unwrap_or_default();
    let index_of = |own: usize| lines.series[own].colour.unwrap_or(own);
    let colours = (0..lines.series.len()).map(index_of).max().unwrap_or(0) + 1;
    let colour = |own: usize| match lines.ordered {
        Some(true) if colours > 2 => theme.ordered(index_of(own), colours),
        _ => theme.colour(index_of(own)),
    };
    let (mut keys, mut xs, mut ys) = (Vec::new(), Vec::new(), Vec::new());
    for (own, series) in lines.series.iter().enumerate() {
        if !series.name.is_empty() {
            keys.push(Key {
                name: &series.name,
                colour: colour(own),
                style: Some(series.style.unwrap_or_default()),
            });
        }
        xs.extend_from_slice(&series.x);
        for values in [Some(&series.y), series.low.as_ref(), series.high.as_ref()].into_iter().flatten() {
            ys.extend_from_slice(values);
        }
    }
    for rule in rules {
        xs.extend(rule.x);
        ys.extend(rule.y);
    }
    let top = legend(picture, &keys, top);
    let x = Scale::tight(&chart.x, &mut xs.into_iter());
    let y = Scale::rounded(&chart.y, &mut ys.into_iter());
    let frame = Frame::draw(picture, x, y, Room::below(top));

    for (own, series) in lines.series.iter().enumerate() {
        band(picture, &frame, series, faded(colour(own), 0.18));
    }
    for (own, series) in lines.series.iter().enumerate() {
        curve(picture, &frame, series, own, colour(own));
    }
    for (index, rule) in rules.iter().enumerate() {
        draw_rule(picture, &frame, rule, index);
    }
}

fn is_drawn(point: &Point) -> bool {
    point.0.is_finite() && point.1.is_finite()
}

fn placed(frame: &Frame, xs: &[f64], ys: &[f64]) -> Vec<Point> {
    xs.iter().zip(ys).map(|(&x, &y)| frame.point(x, y)).collect()
}

fn path(points: &[Point], style: LineStyle) -> Vec<Point> {
    let mut path: Vec<Point> = Vec::with_capacity(points.len());
    for &point in points {
        if let (LineStyle::Steps, Some(&(_, before))) = (style, path.last()) {
            path.push((point.0, before));
        }
        path.push(point);
    }
    path
}

fn band(picture: &mut Picture, frame: &Frame, series: &Series, colour: Colour) {
    let (Some(low), Some(high)) = (&series.low, &series.high) else { return };
    let style = series.style.unwrap_or_default();
    let ends = placed(frame, &series.x, low).into_iter().zip(placed(frame, &series.x, high));
    // On a logarithmic axis a lower end of 0 lies below the plot.
    let ends: Vec<(Point, Point)> = ends
        .map(|(low, high)| (if low.1 == f64::INFINITY { (low.0, frame.y.from) } else { low }, high))
        .collect();
    for stretch in ends.split(|(low, high)| !is_drawn(low) || !is_drawn(high)) {
        if style == LineStyle::Dots || stretch.len() == 1 {
            for &(low, high) in stretch {
                picture.line(vec![low, high], faded(colour, 0.6), 2.0);
            }
        } else if !stretch.is_empty() {
            let (low, high): (Vec<Point>, Vec<Point>) = stretch.iter().copied().unzip();
            let mut outline = path(&low, style);
            outline.extend(path(&high, style).into_iter().rev());
            picture.polygon(outline, colour);
        }
    }
}

fn curve(picture: &mut Picture, frame: &Frame, series: &Series, own: usize, colour: Colour) {
    let style = series.style.unwrap_or_default();
    let points = placed(frame, &series.x, &series.y);
    for stretch in points.split(|point| !is_drawn(point)) {
        match (style, stretch.len()) {
            (_, 0) => {}
            (LineStyle::Dots, _) | (_, 1) => {
                let radius = if points.len() > 24 { 2.5 } else { 4.0 };
                stretch.iter().for_each(|&point| picture.dot(point, radius, colour));
            }
            (LineStyle::Dashed, _) => picture.dashes(stretch.to_vec(), colour, 2.0),
            (LineStyle::Thin, _) => picture.line(stretch.to_vec(), faded(colour, 0.6), 1.0),
            _ => picture.line(path(stretch, style), colour, 2.25),
        }
    }
    for (index, point) in points.into_iter().enumerate() {
        if is_drawn(&point) {
            picture.spot(point, own, index);
        }
    }
}

fn draw_rule(picture: &mut Picture, frame: &Frame, rule: &Rule, index: usize) {
    let theme = picture.theme;
    let (left, right, bottom, top) = (frame.x.from, frame.x.to, frame.y.from, frame.y.to);
    let x = rule.x.map(|x| frame.x.pixel(x)).filter(|x| x.is_finite());
    let y = rule.y.map(|y| frame.y.pixel(y)).filter(|y| y.is_finite());
    let beside = |y: f64| if y - top < 20.0 { y + 13.0 } else { y - 12.0 };
    let (x, y) = match (x, y) {
        (Some(x), Some(y)) => {
            picture.dot((x, y), 6.0, theme.paper);
            picture.dot((x, y), 4.0, theme.ink);
            (x + 2.0, beside(y))
        }
        (Some(x), None) => {
            picture.hairline((x, bottom), (x, top), theme.muted);
            (x, bottom - 12.0 - 16.0 * (index % 3) as f64)
        }
        (None, Some(y)) => {
            picture.dashes(vec![(left, y), (right, y)], theme.muted, 1.0);
            (left, beside(y))
        }
        (None, None) => return,
    };
    let label = fitted(&rule.label, SMALL, (right - x).max(x - left) - 8.0);
    let half = text_width(&label, SMALL) / 2.0;
    let x = if x + 8.0 + 2.0 * half > right { x - 8.0 - half } else { x + 6.0 + half };
    if !label.is_empty() {
        picture.rectangle((x - half, y - 7.5), (x + half, y + 7.5), faded(theme.paper, 0.75));
    }
    picture.text((x, y), &label, Font::new(SMALL, theme.ink, Align::Center));
}
