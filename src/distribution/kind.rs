//! The density and the two tails of each kind of distribution.

use std::sync::Arc;

use libm::{exp, expm1, log, log1p, pow};

use super::expolynomial::Expolynomial;
use super::symmetric::{Bell, Truncated};
use crate::numeric::special::{
    beta_kernel, beta_tails, gamma_kernel, gamma_tails, mills_ratio, mirrored, normal_density,
    normal_survival,
};

/// A distribution with valid arguments. Families that are special cases of others have no variant.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Exponential { rate: f64 },
    Uniform { min: f64, max: f64 },
    Triangular { min: f64, mode: f64, max: f64 },
    Truncated(Truncated),
    FoldedNormal { mean: f64, sd: f64 },
    Lognormal { mu: f64, sigma: f64 },
    Gamma { shape: f64, rate: f64 },
    InverseGamma { shape: f64, scale: f64 },
    InverseGaussian { mean: f64, shape: f64 },
    Weibull { shape: f64, scale: f64 },
    Pareto { shape: f64, min: f64 },
    Beta { alpha: f64, beta: f64 },
    Fisher { numerator: f64, denominator: f64 },
    Expolynomial(Arc<Expolynomial>),
}

impl Kind {
    pub fn support(&self) -> (f64, f64) {
        match *self {
            Self::Uniform { min, max } | Self::Triangular { min, max, .. } => (min, max),
            Self::Pareto { min, .. } => (min, f64::INFINITY),
            Self::Beta { .. } => (0.0, 1.0),
            Self::Expolynomial(ref density) => (density.piece.min, density.piece.max),
            _ => (0.0, f64::INFINITY),
        }
    }

    /// Where the density has a corner inside the support.
    pub fn corner(&self) -> Option<f64> {
        match self {
            Self::Triangular { mode, .. } => Some(*mode),
            Self::Truncated(cut) if cut.bell == Bell::Laplace => Some(cut.location),
            _ => None,
        }
    }

    /// The density at a finite x in the support.
    pub fn density(&self, x: f64) -> f64 {
        // The limit at 0 of a density that starts as `factor · x^(shape − 1)`.
        let at_end = |shape: f64, factor: f64| factor * pow(0.0, shape - 1.0);
        match *self {
            Self::Exponential { rate } => rate * exp(-rate * x),
            Self::Uniform { min, max } => 1.0 / (max - min),
            Self::Triangular { min, mode, max } if x < mode || mode == max => {
                2.0 * (x - min) / (max - min) / (mode - min)
            }
            Self::Triangular { min, mode, max } => 2.0 * (max - x) / (max - min) / (max - mode),
            Self::Truncated(ref cut) => cut.density(x),
            Self::FoldedNormal { mean, sd } => {
                (normal_density((x - mean) / sd) + normal_density((x + mean) / sd)) / sd
            }
            Self::Lognormal { .. } | Self::InverseGamma { .. } | Self::InverseGaussian { .. } if x == 0.0 => {
                0.0
            }
            Self::Lognormal { mu, sigma } => normal_density((log(x) - mu) / sigma) / sigma / x,
            Self::Gamma { shape, rate } if x == 0.0 => at_end(shape, rate),
            Self::Gamma { shape, rate } => gamma_kernel(shape, rate * x) / x,
            Self::InverseGamma { shape, scale } => gamma_kernel(shape, scale / x) / x,
            Self::InverseGaussian { mean, shape } => {
                let root = shape.sqrt() / x.sqrt();
                normal_density(root * (x - mean) / mean) * root / x
            }
            Self::Weibull { shape, scale } if x == 0.0 => at_end(shape, 1.0 / scale),
            Self::Weibull { shape, scale } => {
                let hazard = pow(x / scale, shape).min(f64::MAX);
                hazard * exp(-hazard) * shape / x
            }
            Self::Pareto { shape, min } => shape / x * pow(min / x, shape),
            Self::Beta { alpha, beta } if x == 0.0 => at_end(alpha, beta),
            Self::Beta { alpha, beta } if x == 1.0 => at_end(beta, alpha),
            Self::Beta { alpha, beta } => beta_kernel(alpha, beta, x, 1.0 - x) / (x * (1.0 - x)),
            Self::Fisher { numerator, .. } if x == 0.0 => at_end(numerator / 2.0, 1.0),
            Self::Fisher { numerator: n, denominator: m } => {
                beta_kernel(n / 2.0, m / 2.0, x / (x + m / n), m / (n * x + m)) / x
            }
            Self::Expolynomial(ref density) => density.at(x).max(0.0),
        }
    }

    /// P(delay ≤ x) and P(delay > x), for an x strictly inside the support.
    pub fn tails(&self, x: f64) -> (f64, f64) {
        match *self {
            Self::Exponential { rate } => from_hazard(rate * x),
            Self::Uniform { min, max } => ((x - min) / (max - min), (max - x) / (max - min)),
            Self::Triangular { min, mode, max } if x < mode => slope_tails(x - min, mode - x, max - mode),
            Self::Triangular { min, mode, max } => {
                let (above, below) = slope_tails(max - x, x - mode, mode - min);
                (below, above)
            }
            Self::Truncated(ref cut) => cut.tails(x),
            Self::FoldedNormal { mean, sd } => {
                let above = normal_survival((x - mean) / sd) + normal_survival((x + mean) / sd);
                let below = if above < 0.99 {
                    1.0 - above
                } else if x > sd {
                    normal_survival((mean - x) / sd) - normal_survival((mean + x) / sd)
                } else {
                    Bell::Normal.mass((mean - x) / sd, 2.0 * x / sd)
                };
                (below, above)
            }
            Self::Lognormal { mu, sigma } => {
                let z = (log(x) - mu) / sigma;
                mirrored(z, normal_survival(z.abs()))
            }
            Self::Gamma { shape, rate } => gamma_tails(shape, rate * x),
            Self::InverseGamma { shape, scale } => {
                let (above, below) = gamma_tails(shape, scale / x);
                (below, above)
            }
            Self::InverseGaussian { mean, shape } => {
                let root = shape.sqrt() / x.sqrt();
                let z = root * (x - mean) / mean;
                let (below, above) = mirrored(z, normal_survival(z.abs()));
                let reflected = normal_density(z) * mills_ratio(root * (x + mean) / mean);
                (below + reflected, above - reflected)
            }
            Self::Weibull { shape, scale } => from_hazard(pow(x / scale, shape)),
            Self::Pareto { shape, min } => from_hazard(shape * log1p((x - min) / min)),
            Self::Beta { alpha, beta } => beta_tails(alpha, beta, x, 1.0 - x),
            Self::Fisher { numerator: n, denominator: m } => {
                beta_tails(n / 2.0, m / 2.0, x / (x + m / n), m / (n * x + m))
            }
            Self::Expolynomial(ref density) => {
                (density.integral(density.piece.min, x), density.integral(x, density.piece.max))
            }
        }
    }
}

/// The tails where the survival is e^(−hazard).
fn from_hazard(hazard: f64) -> (f64, f64) {
    if hazard < 0.5 {
        let below = -expm1(-hazard);
        (below, 1.0 - below)
    } else {
        let above = exp(-hazard);
        (1.0 - above, above)
    }
}

/// A triangle's area before and after a point on its slope, which lies `climbed` from the foot and
/// `left` from the peak. The other slope is `beyond` wide.
fn slope_tails(climbed: f64, left: f64, beyond: f64) -> (f64, f64) {
    let (slope, base) = (climbed + left, climbed + left + beyond);
    (climbed / slope * climbed / base, (left * (1.0 + climbed / slope) + beyond) / base)
}
