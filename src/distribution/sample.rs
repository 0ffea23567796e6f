//! Drawing delays: by inversion where that is quick, so that one random number gives one delay.

use libm::{log, pow};
use rand_xoshiro::rand_core::RngCore;

use super::Distribution;
use super::kind::Kind;
use super::symmetric::{Bell, Truncated};
use crate::numeric::special::normal_inverse_survival;

/// A uniform number strictly between 0 and 1, for which 1 − u is exact too.
#[inline]
pub fn uniform(random: &mut impl RngCore) -> f64 {
    ((random.next_u64() >> 12) as i64 as f64 + 0.5) * f64::EPSILON
}

#[inline]
pub fn draw(distribution: &Distribution, random: &mut impl RngCore) -> f64 {
    let u = uniform(random);
    distribution.closed_inverse(u, 1.0 - u).unwrap_or_else(|| construct(distribution, u, random))
}

/// Builds a delay from normal and gamma variates.
#[inline(never)]
fn construct(distribution: &Distribution, u: f64, random: &mut impl RngCore) -> f64 {
    let delay = match distribution.kind {
        Kind::FoldedNormal { mean, sd } => (mean - sd * normal_inverse_survival(u)).abs(),
        Kind::Gamma { shape, rate } => gamma(shape, random) / rate,
        Kind::InverseGamma { shape, scale } => scale / gamma(shape, random),
        Kind::Beta { alpha, beta } => 1.0 / (1.0 + gamma(beta, random) / gamma(alpha, random)),
        Kind::Fisher { numerator: n, denominator: m } => {
            gamma(n / 2.0, random) / gamma(m / 2.0, random) * m / n
        }
        Kind::Truncated(Truncated { bell: Bell::Student { degrees }, .. }) => {
            normal_inverse_survival(u / 2.0) / (2.0 * gamma(degrees / 2.0, random) / degrees).sqrt()
        }
        // Michael, Schucany and Haas: one of the two delays with a given χ² statistic.
        Kind::InverseGaussian { mean, shape } => {
            let w = mean * normal_inverse_survival(u / 2.0).powi(2) / (2.0 * shape);
            let ratio = 1.0 + w + (w * (w + 2.0)).sqrt();
            if uniform(random) * (1.0 + ratio) <= ratio { mean / ratio } else { mean * ratio }
        }
        Kind::Expolynomial(ref density) => density.rough_inverse(u).unwrap_or(f64::NAN),
        _ => f64::NAN,
    };
    // Inversion also serves where two gamma variates of tiny shapes both underflowed.
    if delay.is_nan() { distribution.inverse(u, 1.0 - u) } else { delay }
}

/// A gamma variate of rate 1, after Marsaglia and Tsang, "A simple method for generating gamma variables".
fn gamma(shape: f64, random: &mut impl RngCore) -> f64 {
    let boost = uniform(random);
    let (shape, factor) = if shape < 1.0 { (shape + 1.0, pow(boost, 1.0 / shape)) } else { (shape, 1.0) };
    let d = shape - 1.0 / 3.0;
    let c = 1.0 / (9.0 * d).sqrt();
    loop {
        let z = normal_inverse_survival(uniform(random));
        let (v, u) = ((1.0 + c * z).powi(3), uniform(random));
        if v > 0.0 && (u < 1.0 - 0.0331 * z.powi(4) || log(u) < 0.5 * z * z + d * (1.0 - v + log(v))) {
            return d * v * factor;
        }
    }
}
