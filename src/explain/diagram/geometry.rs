//! Shapes and linear functions in the (s, t) plane.

use serde::{Deserialize, Serialize};

/// The line `t = constant + slope·s`.
pub use crate::engines::regions::Affine as Line;

/// `[s, t]`
pub type Point = [f64; 2];

/// The function `constant + s·s + t·t`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub constant: f64,
    pub s: f64,
    pub t: f64,
}

/// A shape's extent in t at one s.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub s: f64,
    pub bottom: f64,
    pub top: f64,
}

/// A polygon that each vertical line crosses once: straight edges between columns of ascending s.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Shape(pub Vec<Column>);

impl Shape {
    pub fn trapezoid(from: f64, to: f64, bottom: Line, top: Line) -> Self {
        Self([from, to].map(|s| Column { s, bottom: bottom.at(s), top: top.at(s) }).into())
    }

    pub fn bottom(&self) -> impl DoubleEndedIterator<Item = Point> {
        self.0.iter().map(|column| [column.s, column.bottom])
    }

    pub fn top(&self) -> impl DoubleEndedIterator<Item = Point> {
        self.0.iter().map(|column| [column.s, column.top])
    }

    /// Counter-clockwise, without repeated corners or corners that lie on a straight edge.
    pub fn corners(&self) -> Vec<Point> {
        let mut corners: Vec<Point> = Vec::with_capacity(2 * self.0.len());
        for next in self.bottom().chain(self.top().rev()) {
            match corners[..] {
                [.., last] if coincide(last, next) => continue,
                [.., before, last] if lies_between(before, last, next) => drop(corners.pop()),
                _ => {}
            }
            corners.push(next);
        }
        if corners.len() > 2 && coincide(corners[0], corners[corners.len() - 1]) {
            corners.pop();
        }
        corners
    }
}

const ROUNDING: f64 = 1e-12;

fn coincide(a: Point, b: Point) -> bool {
    a[0] == b[0] && (a[1] - b[1]).abs() <= ROUNDING * (a[1].abs() + a[0])
}

fn lies_between(a: Point, b: Point, c: Point) -> bool {
    let share = (b[0] - a[0]) / (c[0] - a[0]);
    share > 0.0 && share < 1.0 && coincide(b, [b[0], a[1] + share * (c[1] - a[1])])
}
