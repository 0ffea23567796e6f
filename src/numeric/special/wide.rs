//! Products and quotients that pass through logarithms where they leave the range of floats.

use libm::{exp, log, log1p};

/// A positive number that may have underflowed or overflowed. It still counts, since a small power of it
/// is an ordinary number: 1e-400 to the power 0.001 is 0.4.
#[derive(Clone, Copy)]
pub struct Wide {
    pub value: f64,
    /// Known only where the value does not fit.
    log: f64,
}

impl Wide {
    pub fn new(value: f64, log: impl FnOnce() -> f64) -> Self {
        Self { value, log: if Self::fits(value) { 0.0 } else { log() } }
    }

    pub fn exact(value: f64) -> Self {
        Self::new(value, || log(value))
    }

    pub fn product(a: f64, b: f64) -> Self {
        Self::new(a * b, || log(a) + log(b))
    }

    pub fn quotient(a: f64, b: f64) -> Self {
        Self::new(a / b, || log(a) - log(b))
    }

    /// Whether a number keeps its digits, even times a shape.
    pub fn fits(value: f64) -> bool {
        (1e-280..1e280).contains(&value)
    }

    pub fn ln(self) -> f64 {
        if Self::fits(self.value) { log(self.value) } else { self.log }
    }

    /// x and 1 − x, where these are the odds x / (1 − x).
    pub fn shares(self) -> [Self; 2] {
        let odds = self.value;
        [Self::new(1.0 / (1.0 + 1.0 / odds), || self.ln()), Self::new(1.0 / (1.0 + odds), || -self.ln())]
    }
}

/// ln(a / b), with a small relative error near 0 too.
pub fn log_ratio(a: f64, b: f64) -> f64 {
    let ratio = Wide::quotient(a, b);
    if (0.5..2.0).contains(&ratio.value) { log1p((a - b) / b) } else { ratio.ln() }
}

/// e^exponent · top / bottom.
pub fn scaled_exp(exponent: f64, top: f64, bottom: f64) -> f64 {
    let power = exp(exponent);
    if power.is_normal() && (power * top).is_normal() {
        power * top / bottom
    } else {
        exp(exponent + log(top) - log(bottom))
    }
}
