//! Quantities that are affine in s, and their order on an interval of s.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use serde::{Deserialize, Serialize};

use crate::logic::Order;
use crate::model::TOLERANCE;

/// What is left of two numbers that cancel, if it is less than this share of them, is rounding.
pub const ROUNDING: f64 = 1e-13;

/// constant + slope × s
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Affine {
    pub constant: f64,
    pub slope: f64,
}

impl Affine {
    pub const S: Affine = Affine { constant: 0.0, slope: 1.0 };

    pub const fn flat(constant: f64) -> Self {
        Self { constant, slope: 0.0 }
    }

    #[inline]
    pub fn at(self, s: f64) -> f64 {
        self.constant + self.slope * s
    }

    #[inline]
    pub fn abs(self) -> Self {
        Self { constant: self.constant.abs(), slope: self.slope.abs() }
    }

    /// The sum, without the rounding that is left where parts cancel on paper.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        let clean = |a: f64, b: f64| if (a + b).abs() <= ROUNDING * a.abs() { 0.0 } else { a + b };
        Self { constant: clean(self.constant, other.constant), slope: clean(self.slope, other.slope) }
    }
}

impl Add for Affine {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { constant: self.constant + other.constant, slope: self.slope + other.slope }
    }
}

impl Sub for Affine {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { constant: self.constant - other.constant, slope: self.slope - other.slope }
    }
}

impl Mul<f64> for Affine {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { constant: self.constant * factor, slope: self.slope * factor }
    }
}

/// The delays `from < s < to`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub from: f64,
    pub to: f64,
}

impl Interval {
    pub fn middle(self) -> f64 {
        0.5 * self.from + 0.5 * self.to
    }

    /// The sign of `difference` from `from` on. Within `slack` it is 0. Where it changes, the interval is cut short.
    #[inline]
    pub fn sign(&mut self, difference: Affine, slack: Affine) -> Ordering {
        let [(first, first_slack), (last, last_slack)] =
            [self.from, self.to].map(|s| (difference.at(s), slack.at(s)));
        let (sign, changes) = if first > first_slack {
            (Ordering::Greater, last < -last_slack)
        } else if first < -first_slack {
            (Ordering::Less, last > last_slack)
        } else {
            return (last > last_slack).cmp(&(last < -last_slack));
        };
        if changes {
            self.cut(-difference.constant / difference.slope);
        }
        sign
    }

    #[inline(never)]
    fn cut(&mut self, at: f64) {
        self.to = if at > self.from { at } else { self.from.next_up() }.min(self.to);
    }

    /// At each end, whether the time `a` is later than `b`.
    #[inline]
    pub fn later(self, a: Affine, b: Affine) -> [bool; 2] {
        let slack = (a.abs() + b.abs()) * (0.5 * TOLERANCE);
        [self.from, self.to].map(|s| (a - b).at(s) > slack.at(s))
    }

    /// Whether two times are the same at both ends.
    pub fn coincide(self, a: Affine, b: Affine) -> bool {
        [self.later(a, b), self.later(b, a)] == [[false; 2]; 2]
    }

    /// Calls `visit` on consecutive pieces that cover the interval. Each ends where `visit` has cut it short.
    #[inline]
    pub fn pieces(self, mut visit: impl FnMut(&mut Interval)) {
        let mut rest = self;
        while rest.from < rest.to {
            let mut piece = rest;
            visit(&mut piece);
            rest.from = piece.to;
        }
    }
}

impl Order for Interval {
    type Time = Affine;

    #[inline]
    fn compare(&mut self, a: Affine, b: Affine) -> Ordering {
        if a.slope == 0.0 && b.slope == 0.0 {
            return crate::model::compare(a.constant, b.constant);
        }
        self.sign(a - b, (a.abs() + b.abs()) * (0.5 * TOLERANCE))
    }

    fn constant(time: f64) -> Affine {
        Affine::flat(time)
    }

    #[inline]
    fn earlier(time: Affine, by: f64) -> Affine {
        Affine { constant: crate::logic::Plain::earlier(time.constant, by), ..time }
    }
}
