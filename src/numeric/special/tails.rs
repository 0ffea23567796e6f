//! The two tails at a point, with their error.
//!
//! A *loss* is a bound on a relative error, in units of `f64::EPSILON`.

use libm::{exp, expm1};

/// The probability below a point, that above it, and a bound on the absolute error of either. The bound
/// leaves out underflow and the last few roundings of the larger tail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tails(pub f64, pub f64, pub f64);

/// The absolute error of a value with this loss, which may be infinite where the value is 0.
pub fn rounding(value: f64, loss: f64) -> f64 {
    value * (f64::EPSILON * loss.min(f64::MAX))
}

impl Tails {
    pub fn lower(below: f64, loss: f64) -> Self {
        Self(below, 1.0 - below, rounding(below, loss))
    }

    pub fn upper(above: f64, loss: f64) -> Self {
        Self::lower(above, loss).swapped()
    }

    /// Where the upper tail is e^(−hazard), and the hazard has this loss.
    pub fn from_hazard(hazard: f64, loss: f64) -> Self {
        if hazard < 0.5 {
            Self::lower(-expm1(-hazard), 1.0 + loss)
        } else {
            Self::upper(exp(-hazard), 1.0 + loss * hazard)
        }
    }

    pub fn swapped(self) -> Self {
        Self(self.1, self.0, self.2)
    }

    /// The probability from here to `end` and a bound on its error.
    pub fn until(self, end: Self) -> (f64, f64) {
        (between(self, end), self.2 + end.2 + 4.0 * f64::EPSILON * end.0.min(self.1))
    }
}

/// The probability between two points, taken from the side that cancels least.
pub fn between(lo: Tails, hi: Tails) -> f64 {
    (if hi.0 <= lo.1 { hi.0 - lo.0 } else { lo.1 - hi.1 }).max(0.0)
}
