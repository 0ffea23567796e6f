//! Named dots.

use super::frame::{Frame, Room};
use super::picture::{Align, Font, Picture, Point, SMALL, text_width};
use super::scale::Scale;
use super::theme::faded;
use super::{Chart, Scatter};

/// A rectangle, as its middle and half its size.
type Taken = (Point, Point);

pub fn draw(picture: &mut Picture, chart: &Chart, scatter: &Scatter, top: f64) {
    let theme = picture.theme;
    let x = Scale::tight(&chart.x, &mut scatter.dots.iter().map(|dot| dot.x)).padded(0.08);
    let y = Scale::tight(&chart.y, &mut scatter.dots.iter().map(|dot| dot.y)).padded(0.08);
    let frame = Frame::draw(picture, x, y, Room::below(top));
    let points: Vec<Point> = scatter.dots.iter().map(|dot| frame.point(dot.x, dot.y)).collect();
    let drawn = |index: &usize| points.get(*index).is_some_and(|(x, y)| (x + y).is_finite());
    let front: Vec<usize> = scatter.front.iter().flatten().copied().filter(drawn).collect();
    if front.len() > 1 {
        picture.dashes(front.iter().map(|&index| points[index]).collect(), faded(theme.muted, 0.8), 1.25);
    }
    let mut taken: Vec<Taken> = points.iter().map(|&point| (point, (7.0, 7.0))).collect();
    // The front's names go first, as they matter most where room is short.
    let others = (0..points.len()).filter(drawn).filter(|index| !front.contains(index));
    for index in front.iter().copied().chain(others) {
        let (dot, at) = (&scatter.dots[index], points[index]);
        if front.contains(&index) {
            picture.dot(at, 9.0, theme.ink);
        }
        picture.dot(at, 7.25, theme.paper);
        picture.dot(at, 5.0, theme.colour(dot.colour.unwrap_or(0)));
        picture.spot(at, 0, index);
        if let Some(place) = free_place(&frame, at, text_width(&dot.name, SMALL) / 2.0, &taken) {
            let ((x, y), (half, tall)) = place;
            picture.rectangle((x - half, y - tall), (x + half, y + tall), faded(theme.paper, 0.85));
            picture.text(place.0, &dot.name, Font::new(SMALL, theme.ink, Align::Center));
            taken.push(place);
        }
    }
}

/// A place beside `at` for a label that covers no dot and no other label.
fn free_place(frame: &Frame, at: Point, half: f64, taken: &[Taken]) -> Option<Taken> {
    let side = half + 11.0;
    let beside = [(side, 0.0), (-side, 0.0), (0.0, -18.0), (0.0, 18.0)];
    let slanting = [(side, -13.0), (side, 13.0), (-side, -13.0), (-side, 13.0)];
    let free = |&(x, y): &Point| {
        (frame.x.from + half..frame.x.to + 16.0 - half).contains(&x)
            && (frame.y.to..frame.y.from - 6.0).contains(&y)
            && taken.iter().all(|(middle, size)| {
                (middle.0 - x).abs() > size.0 + half || (middle.1 - y).abs() > size.1 + 7.0
            })
    };
    let middle = beside.into_iter().chain(slanting).map(|(dx, dy)| (at.0 + dx, at.1 + dy)).find(free)?;
    Some((middle, (half, 7.0)))
}
