//! A polynomial on an interval of time.

use crate::engines::classes::grid::Tick;

/// Stands for a function on [lo, hi) that it misses by at most `slack`. Every operation keeps that true,
/// its own rounding included.
///
/// The variable runs from -1 to 1 across the interval. The coefficients of a smooth function then fall
/// quickly and hardly cancel, wherever the interval lies and however long it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub lo: Tick,
    pub hi: Tick,
    /// From the constant upwards.
    pub coefficients: Vec<f64>,
    pub slack: f64,
}

impl Piece {
    pub fn constant(lo: Tick, hi: Tick, value: f64) -> Self {
        Self { lo, hi, coefficients: vec![value], slack: 0.0 }
    }

    pub fn width(&self) -> f64 {
        (self.hi - self.lo) as f64
    }

    /// A bound on the polynomial's size.
    pub fn norm(&self) -> f64 {
        self.coefficients.iter().map(|c| c.abs()).sum()
    }

    /// A bound on the function's size.
    pub fn peak(&self) -> f64 {
        self.norm() + self.slack
    }

    /// A bound on the rounding of Horner's rule anywhere on the interval.
    pub fn rounding(&self) -> f64 {
        let weighted = self.coefficients.iter().enumerate().map(|(k, c)| (2 * k + 1) as f64 * c.abs());
        f64::EPSILON * weighted.sum::<f64>()
    }

    fn local(&self, time: Tick) -> f64 {
        (2 * time - self.lo - self.hi) as f64 / self.width()
    }

    pub fn at(&self, time: Tick) -> f64 {
        self.at_local(self.local(time))
    }

    pub fn at_local(&self, y: f64) -> f64 {
        self.coefficients.iter().rfold(0.0, |sum, c| sum * y + c)
    }

    pub fn area(&self) -> f64 {
        let even = self.coefficients.iter().enumerate().step_by(2);
        self.width() * even.map(|(k, c)| c / (k + 1) as f64).sum::<f64>()
    }

    /// The integral from `lo`, as a function of its upper end.
    pub fn antiderivative(&self) -> Self {
        let mut coefficients = self.coefficients.clone();
        integrate(&mut coefficients, self.width() / 2.0);
        Self { coefficients, slack: (self.slack + self.rounding()) * self.width(), ..*self }
    }

    /// The same function on a part of its interval.
    pub fn restricted(&self, lo: Tick, hi: Tick) -> Self {
        let mut part = Self { lo, hi, coefficients: self.coefficients.clone(), slack: self.slack };
        if (lo, hi) != (self.lo, self.hi) && self.coefficients.len() > 1 {
            let centre = (lo + hi - self.lo - self.hi) as f64 / self.width();
            substitute(&mut part.coefficients, centre, (hi - lo) as f64 / self.width());
            part.slack += self.rounding();
        }
        part
    }

    /// The part before `end`, if any.
    pub fn before(self, end: Tick) -> Option<Self> {
        (self.lo < end).then(|| if self.hi <= end { self } else { self.restricted(self.lo, end) })
    }

    pub fn shifted(self, by: Tick) -> Self {
        Self { lo: self.lo + by, hi: self.hi + by, ..self }
    }

    pub fn scaled(mut self, factor: f64) -> Self {
        self.coefficients.iter_mut().for_each(|c| *c *= factor);
        self.slack = self.slack * factor.abs() + f64::EPSILON * self.norm();
        self
    }

    /// Adds a function on the same interval.
    pub fn add(&mut self, other: &Piece) {
        if self.coefficients.len() < other.coefficients.len() {
            self.coefficients.resize(other.coefficients.len(), 0.0);
        }
        self.coefficients.iter_mut().zip(&other.coefficients).for_each(|(sum, c)| *sum += c);
        self.slack += other.slack + f64::EPSILON / 2.0 * self.norm();
    }

    /// Lowers the degree as far as `allowed` more slack permits, by Chebyshev economisation.
    pub fn economise(&mut self, allowed: f64) {
        let mut dropped = 0.0;
        while let [lower @ .., top] = &mut self.coefficients[..] {
            let n = lower.len();
            // The monic Chebyshev polynomial of degree n is this small on the interval.
            let height = if n == 0 { 1.0 } else { libm::scalbn(1.0, 1 - n as i32) };
            if dropped + top.abs() * height > allowed {
                break;
            }
            dropped += top.abs() * height;
            let (mut term, mut touched) = (*top, 0.0);
            for k in 0..n / 2 {
                let m = n - 2 * k;
                term *= -((m * (m - 1)) as f64) / (4 * (k + 1) * (n - k - 1)) as f64;
                lower[m - 2] -= term;
                // A subtraction is off by half a unit of its result, and by no more than it subtracts.
                touched += (f64::EPSILON * lower[m - 2].abs()).min(term.abs());
                touched += f64::EPSILON * n as f64 * term.abs();
            }
            self.slack += touched;
            self.coefficients.pop();
        }
        self.slack += dropped;
    }
}

/// Turns p(y) into p(centre + scale·y).
pub fn substitute(coefficients: &mut [f64], centre: f64, scale: f64) {
    for first in 0..coefficients.len() {
        let mut carry = 0.0;
        for c in coefficients[first..].iter_mut().rev() {
            carry = *c + centre * carry;
            *c = carry;
        }
    }
    let mut power = 1.0;
    for c in coefficients {
        *c *= power;
        power *= scale;
    }
}

/// Turns p into `scale` times its integral from -1.
pub fn integrate(coefficients: &mut Vec<f64>, scale: f64) {
    let mut start = 0.0;
    for (k, c) in coefficients.iter_mut().enumerate().rev() {
        *c *= scale / (k + 1) as f64;
        start = *c - start;
    }
    coefficients.insert(0, start);
}
