//! The levels of one run, each from empty to full.

use super::frame::{Frame, Room};
use super::picture::{Picture, Point};
use super::scale::Scale;
use super::theme::faded;
use super::{Axis, Level, Strips};

/// The strips share about this height, within the bounds for one strip.
const HEIGHT: f64 = 200.0;
const STRIP: (f64, f64) = (16.0, 105.0);
/// Marks for more events than this would merge.
const MOST_MARKS: usize = 150;

pub fn draw(picture: &mut Picture, time: &Axis, Strips { levels, events }: &Strips, top: f64) {
    let theme = picture.theme;
    let count = levels.len().max(1) as f64;
    let half = (HEIGHT / count).clamp(STRIP.0, STRIP.1) / 2.0;
    let gap = if count > 4.0 { 5.0 } else { 10.0 };
    picture.height = (top + count * (2.0 * half + gap) + 50.0).ceil();
    let names = Some(levels.iter().rev().map(|level| level.name.clone()).collect());
    let rows = Axis { names, ..Axis::default() };
    let x = Scale::tight(time, &mut levels.iter().flat_map(|level| &level.curve).map(|corner| corner[0]));
    // The page writes each level at the time cursor to the right of its strip.
    let room = Room { top: top - 10.0, right: 44.0, under: 0.0, ruled: false };
    let frame = Frame::draw(picture, x, Scale::tight(&rows, &mut std::iter::empty()), room);
    picture.windows.push(Some(frame.window()));
    for (index, level) in levels.iter().enumerate() {
        let middle = frame.y.pixel(count - 1.0 - index as f64);
        let own = Frame { x: frame.x.clone(), y: level.scale().between(middle + half, middle - half) };
        let row = [(0.0, own.y.to - 2.0), (picture.width, own.y.from + 2.0)];
        picture.group(row, "net-strip", &level.name, |picture| {
            // Unseen until the page lights it up.
            picture.rectangle(row[0], row[1], faded(theme.paper, 0.0));
            water(picture, &own, level, &|[time, level]| own.point(time, level));
            if level.capacity.is_some() {
                picture.guide((own.x.from, own.y.to), (own.x.to, own.y.to), theme.muted);
            }
        });
        picture.windows.push(Some(own.window()));
    }
    for &time in events.iter().filter(|_| events.len() < MOST_MARKS) {
        picture.dot((frame.x.pixel(time), frame.y.from), 2.0, theme.muted);
    }
}

impl Level {
    /// From empty to its capacity, or else to the most that it holds.
    pub(super) fn scale(&self) -> Scale<'static> {
        let most = || self.curve.iter().fold(0.0, |most, corner| corner[1].max(most));
        Scale::from_zero(self.capacity.unwrap_or_else(most))
    }
}

/// A level on its ground. `place` gives the pixel of a time and a level.
pub fn water(picture: &mut Picture, frame: &Frame, level: &Level, place: &dyn Fn([f64; 2]) -> Point) {
    let (theme, [from, to]) = (picture.theme, frame.corners());
    picture.rectangle(from, to, faded(theme.sunken, 0.7));
    picture.polygon(under(&level.curve, place), faded(theme.water, 0.35));
    picture.line(level.curve.iter().copied().map(place).collect(), theme.colour(0), 1.5);
}

/// The outline of what lies between a curve and 0.
pub fn under(curve: &[[f64; 2]], place: &dyn Fn([f64; 2]) -> Point) -> Vec<Point> {
    let feet = [curve.last(), curve.first()].into_iter().flatten().map(|&[along, _]| [along, 0.0]);
    curve.iter().copied().chain(feet).map(place).collect()
}
