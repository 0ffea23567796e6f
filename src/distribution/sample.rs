//! Drawing delays: by inversion where that is quick, so that one random number gives one delay.

use libm::{exp, log, pow};
use rand_xoshiro::rand_core::RngCore;

use super::Distribution;
use super::kind::Kind;
use crate::numeric::special::{Wide, normal_inverse_survival};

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
    match distribution.kind {
        Kind::FoldedNormal { mean, sd } => (mean - sd * normal_inverse_survival(u)).abs(),
        Kind::Gamma { shape, rate } => ratio(gamma(shape, random), Wide::exact(rate), 1.0, 1.0),
        Kind::InverseGamma { shape, scale } => ratio(Wide::exact(scale), gamma(shape, random), 1.0, 1.0),
        Kind::Beta { alpha, beta } => {
            1.0 / (1.0 + ratio(gamma(beta, random), gamma(alpha, random), 1.0, 1.0))
        }
        Kind::Fisher { numerator: n, denominator: m } => {
            ratio(gamma(n / 2.0, random), gamma(m / 2.0, random), m, n)
        }
        Kind::Student { degrees } => match (normal_inverse_survival(u / 2.0), gamma(degrees / 2.0, random)) {
            (z, variate) if Wide::fits(variate.value) => z / (2.0 * variate.value / degrees).sqrt(),
            (z, variate) => exp(0.5 * (log(z * z * degrees / 2.0) - variate.ln())),
        },
        // Michael, Schucany and Haas: one of the two delays with a given χ² statistic.
        Kind::InverseGaussian { mean, shape } => {
            let square = normal_inverse_survival(u / 2.0).powi(2);
            let w = if Wide::fits(mean) { mean * square / shape } else { mean / shape * square } / 2.0;
            let ratio = 1.0 + w + (w * (w + 2.0)).sqrt();
            match uniform(random) {
                _ if w > 1e100 => shape / square,
                coin if coin * (1.0 + ratio) <= ratio => mean / ratio,
                _ => mean * ratio,
            }
        }
        Kind::Expolynomial(ref density) => {
            density.rough_inverse(u).unwrap_or_else(|| distribution.inverse(u, 1.0 - u))
        }
        _ => distribution.inverse(u, 1.0 - u),
    }
}

/// top / bottom · times / over. Variates of a tiny shape underflow, while their ratio need not.
fn ratio(top: Wide, bottom: Wide, times: f64, over: f64) -> f64 {
    let plain = top.value / bottom.value * times / over;
    if [top.value, bottom.value, plain].into_iter().all(Wide::fits) {
        plain
    } else {
        exp(top.ln() - bottom.ln() + log(times / over))
    }
}

/// A gamma variate of rate 1, after Marsaglia and Tsang, "A simple method for generating gamma variables".
fn gamma(shape: f64, random: &mut impl RngCore) -> Wide {
    let boost = uniform(random);
    let (raised, factor) = if shape < 1.0 { (shape + 1.0, pow(boost, 1.0 / shape)) } else { (shape, 1.0) };
    let d = raised - 1.0 / 3.0;
    let c = 1.0 / (9.0 * d).sqrt();
    loop {
        let z = normal_inverse_survival(uniform(random));
        let (v, u) = ((1.0 + c * z).powi(3), uniform(random));
        if v > 0.0 && (u < 1.0 - 0.0331 * z.powi(4) || log(u) < 0.5 * z * z + d * (1.0 - v + log(v))) {
            return Wide::new(d * v * factor, || log(d * v) + log(boost) / shape);
        }
    }
}
