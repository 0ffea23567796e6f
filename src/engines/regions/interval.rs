//! An interval of s, and the order of affine quantities on it.

use std::cmp::Ordering;

use super::Affine;
use super::rounded::Rounded;
use crate::logic::Order;
use crate::model::{COINCIDENCE, ROUNDING};
use crate::net::Side;

/// The delays `from < s < to`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    pub from: f64,
    pub to: f64,
    /// How far from each end a comparison may have come out wrong.
    pub(super) blur: [f64; 2],
    /// The error of the times that these runs have reached.
    pub(super) lag: Affine,
    /// The widest gap between two times that were taken to coincide.
    pub(super) tied: f64,
}

impl Interval {
    pub fn new(from: f64, to: f64) -> Self {
        Self { from, to, ..Self::default() }
    }

    pub fn middle(self) -> f64 {
        0.5 * self.from + 0.5 * self.to
    }

    /// What is left of this beyond a `piece` that starts with it.
    #[inline]
    pub(super) fn beyond(self, piece: &Self) -> Self {
        Self { from: piece.to, blur: [piece.blur[1], self.blur[1]], ..self }
    }

    /// The sign of `difference` from `from` on, given its `error`. Where it changes, the interval is cut short.
    #[inline]
    pub(super) fn sign(&mut self, difference: Affine, error: Affine) -> Ordering {
        let sign = |s: f64| {
            let (value, slack) = (difference.at(s), COINCIDENCE * error.at(s));
            (value > slack).cmp(&(value < -slack))
        };
        match (sign(self.from), sign(self.to)) {
            (first, last) if first == last && first.is_ne() => first,
            signs => self.meet(difference, error, signs),
        }
    }

    /// The difference is 0 at an end, in between, or all along.
    #[inline(never)]
    fn meet(&mut self, difference: Affine, error: Affine, signs: (Ordering, Ordering)) -> Ordering {
        let blur = |s: f64| (difference.at(s).abs() + error.at(s)) / difference.slope.abs();
        match signs {
            (Ordering::Equal, Ordering::Equal) => {
                self.tied = self.tied.max(difference.at(self.from).abs().max(difference.at(self.to).abs()))
            }
            (Ordering::Equal, _) => self.blur[0] = self.blur[0].max(blur(self.from)),
            (_, Ordering::Equal) => self.blur[1] = self.blur[1].max(blur(self.to)),
            _ => {
                let root = (-difference.constant / difference.slope).max(self.from.next_up()).min(self.to);
                (self.to, self.blur[1]) = (root, blur(root));
            }
        }
        signs.0.then(signs.1)
    }

    /// The side of `bound` that a `level` is on, from `from` on.
    pub(super) fn side(&mut self, level: Rounded, bound: f64) -> Side {
        let (excess, tied) = (level.with(-1.0, Rounded::exact(Affine::flat(bound))), self.tied);
        let side = self.sign(excess.value, excess.error).into();
        self.tied = tied;
        side
    }

    /// The error of the difference of two times.
    #[inline]
    fn error(&self, a: Affine, b: Affine) -> Affine {
        self.lag * 2.0 + (a.abs() + b.abs()) * ROUNDING
    }

    /// At each end, whether the time `a` is later than `b`.
    #[inline]
    pub fn later(&self, a: Affine, b: Affine) -> [bool; 2] {
        let margin = a - b - self.error(a, b) * COINCIDENCE;
        [self.from, self.to].map(|s| margin.at(s) > 0.0)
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
            rest = rest.beyond(&piece);
        }
    }
}

impl Order for Interval {
    type Time = Affine;

    #[inline]
    fn compare(&mut self, a: Affine, b: Affine) -> Ordering {
        if a == b { Ordering::Equal } else { self.sign(a - b, self.error(a, b)) }
    }

    fn constant(time: f64) -> Affine {
        Affine::flat(time)
    }

    #[inline]
    fn earlier(time: Affine, by: f64) -> Affine {
        time - Affine::flat(by)
    }
}
