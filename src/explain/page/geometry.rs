//! The geometry that only the page needs: reading shapes at a point, cutting them, and laying them on the screen.

use crate::explain::diagram::{Column, Line, Plane, Point, Shape};
use crate::explain::wording::linear;

/// The part of a polygon on which the linear function `height` is at least 0.
///
/// This is one pass of Sutherland and Hodgman's method. Two corners stand for a line segment.
pub fn clip(corners: &[Point], height: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::with_capacity(corners.len() + 1);
    for (i, &from) in corners.iter().enumerate() {
        let to = corners[(i + 1) % corners.len()];
        let (a, b) = (height(from), height(to));
        if a >= 0.0 {
            kept.push(from);
        }
        if (a < 0.0 && b > 0.0) || (a > 0.0 && b < 0.0) {
            kept.push([0, 1].map(|axis| from[axis] + a / (a - b) * (to[axis] - from[axis])));
        }
    }
    kept
}

/// Twice the area over the perimeter: the width of a thin polygon.
pub fn thickness(corners: &[Point]) -> f64 {
    let edges = || corners.iter().zip(corners.iter().cycle().skip(1));
    let area: f64 = edges().map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1])).sum();
    area.abs() / edges().map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])).sum::<f64>().max(f64::MIN_POSITIVE)
}

impl Plane {
    pub fn at(self, [s, t]: Point) -> f64 {
        self.constant + self.s * s + self.t * t
    }

    pub fn text(self, digits: usize) -> String {
        linear([(self.constant, ""), (self.s, "s"), (self.t, "t")], digits)
    }
}

impl Line {
    pub fn equation(self, digits: usize) -> String {
        format!("t = {}", linear([(self.constant, ""), (self.slope, "s")], digits))
    }
}

impl Shape {
    /// The least and the greatest s.
    pub fn span(&self) -> (f64, f64) {
        (self.0[0].s, self.0[self.0.len() - 1].s)
    }

    /// The extent at `s`, where the shape reaches there.
    pub fn column(&self, s: f64) -> Option<Column> {
        let (from, to) = self.span();
        if !(from..=to).contains(&s) {
            return None;
        }
        let next = self.0.partition_point(|column| column.s <= s).clamp(1, self.0.len() - 1);
        let (a, b) = (self.0[next - 1], self.0[next]);
        let share = if b.s > a.s { (s - a.s) / (b.s - a.s) } else { 0.0 };
        Some(Column {
            s,
            bottom: a.bottom + share * (b.bottom - a.bottom),
            top: a.top + share * (b.top - a.top),
        })
    }

    /// Edges count as inside.
    pub fn contains(&self, [s, t]: Point) -> bool {
        self.column(s).is_some_and(|column| column.bottom <= t && t <= column.top)
    }
}

/// A part of the plane, laid on a rectangle of pixels in which y runs down.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The corners at the bottom left and the top right.
    low: Point,
    high: Point,
    origin: Point,
    size: Point,
}

impl Frame {
    /// From the least and greatest s, the same for t, and the rectangle's left, top, width and height.
    pub fn new([s0, s1, t0, t1, left, top, width, height]: [f64; 8]) -> Self {
        Self { low: [s0, t0], high: [s1, t1], origin: [left, top], size: [width, height] }
    }

    pub fn pixel(&self, point: Point) -> Point {
        let share = |axis: usize| (point[axis] - self.low[axis]) / (self.high[axis] - self.low[axis]);
        [self.origin[0] + share(0) * self.size[0], self.origin[1] + (1.0 - share(1)) * self.size[1]]
    }

    /// The pixels of the part of a polygon that is in sight.
    pub fn place(&self, corners: &[Point]) -> Vec<Point> {
        let mut seen = corners.to_vec();
        for axis in [0, 1] {
            for (bound, side) in [(self.low[axis], 1.0), (self.high[axis], -1.0)] {
                let height = |point: Point| side * (point[axis] - bound);
                if seen.iter().any(|&corner| height(corner) < 0.0) {
                    seen = clip(&seen, height);
                }
            }
        }
        seen.iter_mut().for_each(|corner| *corner = self.pixel(*corner));
        seen
    }
}
