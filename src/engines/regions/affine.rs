//! Quantities that are affine in s.

use std::ops::{Add, Mul, Sub};

use serde::{Deserialize, Serialize};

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

    /// Combines the constants, and the slopes.
    #[inline(always)]
    pub(super) fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self { constant: combine(self.constant, other.constant), slope: combine(self.slope, other.slope) }
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    /// Without the parts that are no larger than their `error`: those cancel on paper.
    #[inline(always)]
    pub(super) fn cleared(self, error: Self) -> Self {
        self.zip(error, |part, error| if part.abs() <= error { 0.0 } else { part })
    }

    /// The sum, as a diagram shows it.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        (self + other).cleared(self.abs() * 1e-13)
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
