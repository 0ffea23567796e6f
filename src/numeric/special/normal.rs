//! The standard normal variable Z, with the density φ.

use std::f64::consts::FRAC_1_SQRT_2;

use libm::{erfc, exp};

use super::{Tails, rounding};

/// φ(0).
pub const NORMAL_PEAK: f64 = 0.398_942_280_401_432_7;

pub fn normal_density(z: f64) -> f64 {
    NORMAL_PEAK * exp(-0.5 * z * z)
}

/// P(Z > z).
pub fn normal_survival(z: f64) -> f64 {
    0.5 * erfc(z * FRAC_1_SQRT_2)
}

/// The z with P(Z > z) = q, to rounding, by Wichura's algorithm AS 241.
pub fn normal_inverse_survival(q: f64) -> f64 {
    -distrs::Normal::ppf(q, 0.0, 1.0)
}

/// The tails at a z that may have been rounded twice.
pub fn normal_tails(z: f64) -> Tails {
    let tails = Tails::upper(normal_survival(z.abs()), 8.0 + 3.0 * z * z);
    if z < 0.0 { tails.swapped() } else { tails }
}

/// Mills' ratio P(Z > z) / φ(z), which does not underflow.
pub fn mills_ratio(z: f64) -> f64 {
    if z < 2.0 {
        return normal_survival(z) / normal_density(z);
    }
    let depth = 12 + (500.0 / (z * z)) as u32;
    1.0 / (1..depth).rev().fold(z, |tail, n| z + f64::from(n) / tail)
}

/// P(z < Z < z + width) / φ(z) by Taylor's series, where the interval is so short that its tails would cancel.
pub fn normal_sliver(z: f64, width: f64) -> Option<f64> {
    (width * (z.abs() + width) < 0.5).then(|| {
        let (mut before, mut term, mut sum, mut n) = (0.0f64, 1.0f64, 1.0, 1.0);
        while before.abs() + term.abs() > 1e-17 {
            (before, term) = (term, -width * (z * term + width * before) / n);
            n += 1.0;
            sum += term / n;
        }
        width * sum
    })
}

/// P(z < Z < z + width) and a bound on its error, given the tails at both ends.
pub fn normal_between(z: f64, width: f64, start: Tails, end: Tails) -> (f64, f64) {
    let Some(sliver) = normal_sliver(z, width) else { return start.until(end) };
    let value = normal_density(z) * sliver;
    (value, rounding(value, 12.0 + 2.0 * z * z))
}
