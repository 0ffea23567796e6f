//! The density and the two tails of each kind of distribution.

use std::sync::Arc;

use libm::{exp, expm1, log, pow};

use super::expolynomial::Expolynomial;
use super::symmetric::Truncated;
use crate::numeric::special::{
    NORMAL_PEAK, Tails, Wide, beta_tails, gamma_tails, log_beta_kernel, log_gamma_kernel, log_ratio,
    mills_ratio, normal_between, normal_density, normal_sliver, normal_survival, normal_tails, rounding,
    scaled_exp,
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
    Student { degrees: f64 },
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
            Self::Truncated(cut) => cut.corner(),
            _ => None,
        }
    }

    /// The density at a finite x in the support.
    pub fn density(&self, x: f64) -> f64 {
        // The limit at 0 of a density that starts as `factor · x^(shape − 1)`.
        let at_end = |shape: f64, factor: f64| factor * pow(0.0, shape - 1.0);
        let (exponent, top, bottom) = match *self {
            Self::Uniform { min, max } => return 1.0 / (max - min),
            Self::Triangular { min, mode, max } => {
                let foot = if x < mode || mode == max { min } else { max };
                (0.0, 2.0 * ((x - foot) / (mode - foot)).abs(), max - min)
            }
            Self::Truncated(ref cut) => return cut.density(x),
            Self::Expolynomial(ref density) => return density.at(x).max(0.0),
            Self::Lognormal { .. } | Self::InverseGamma { .. } | Self::InverseGaussian { .. } if x == 0.0 => {
                return 0.0;
            }
            Self::Gamma { shape, .. } | Self::Weibull { shape, .. } if x == 0.0 => return at_end(shape, 1.0),
            Self::Beta { alpha, beta } if x == 0.0 => return at_end(alpha, beta),
            Self::Beta { alpha, beta } if x == 1.0 => return at_end(beta, alpha),
            Self::Fisher { numerator, .. } if x == 0.0 => return at_end(numerator / 2.0, 1.0),
            Self::Exponential { rate } => (-rate * x, rate, 1.0),
            Self::FoldedNormal { mean, sd } => {
                // `max` takes the NaN of 0 · ∞ away.
                let (z, mirror) = ((x - mean) / sd, exp(-2.0 * (x / sd * (mean / sd)).max(0.0)));
                (-0.5 * z * z, NORMAL_PEAK * (1.0 + mirror), sd)
            }
            Self::Lognormal { mu, sigma } => {
                let z = log_gap(x, mu).0 / sigma;
                (-0.5 * z * z, NORMAL_PEAK / sigma, x)
            }
            Self::Gamma { shape, rate } => (log_gamma_kernel(shape, Wide::product(rate, x)), 1.0, x),
            Self::InverseGamma { shape, scale } => {
                (log_gamma_kernel(shape, Wide::quotient(scale, x)), 1.0, x)
            }
            Self::InverseGaussian { mean, shape } => {
                let (z, root) = passage(mean, shape, x);
                (-0.5 * z * z, NORMAL_PEAK * root, x)
            }
            Self::Weibull { shape, scale } => {
                let power = shape * log_ratio(x, scale);
                (power - exp(power), shape, x)
            }
            Self::Pareto { shape, min } => (-shape * log_ratio(x, min), shape, x),
            Self::Beta { alpha, beta } => {
                (log_beta_kernel(alpha, beta, [x, 1.0 - x].map(Wide::exact)), 1.0 / (1.0 - x), x)
            }
            Self::Fisher { numerator: n, denominator: m } => {
                (log_beta_kernel(n / 2.0, m / 2.0, Wide::product(n / m, x).shares()), 1.0, x)
            }
            Self::Student { degrees } => {
                // It is flat before that, and the kernel over x is 0 / 0 at 0.
                let x = x.max(1e-15);
                (log_beta_kernel(0.5, degrees / 2.0, student_shares(degrees, x)), 2.0, x)
            }
        };
        scaled_exp(exponent, top, bottom)
    }

    /// The tails at an x strictly inside the support.
    pub fn tails(&self, x: f64) -> Tails {
        match *self {
            Self::Exponential { rate } => Tails::from_hazard(rate * x, 3.0),
            Self::Uniform { min, max } => polygon((x - min) / (max - min), (max - x) / (max - min)),
            Self::Triangular { min, mode, max } if x < mode => slope_tails(x - min, mode - x, max - mode),
            Self::Triangular { min, mode, max } => slope_tails(max - x, x - mode, mode - min).swapped(),
            Self::Truncated(ref cut) => cut.tails(x),
            Self::FoldedNormal { mean, sd } => {
                let z = (mean - x) / sd;
                let (near, far) = (normal_tails(z), normal_tails(mean / sd + x / sd));
                let above = near.0 + far.1;
                if above < 0.5 {
                    return Tails(1.0 - above, above, near.2 + far.2);
                }
                let (below, error) = normal_between(z, 2.0 * (x / sd), near, far);
                Tails(below, 1.0 - below, error)
            }
            Self::Lognormal { mu, sigma } => {
                let (gap, doubt) = log_gap(x, mu);
                let (z, shift) = (gap / sigma, doubt / sigma);
                let Tails(below, above, error) = normal_tails(z);
                // A tiny sigma magnifies the rounding of the logarithm, in the end beyond a first-order bound.
                let moved = if shift < 1e-3 {
                    below.min(above) * 1.1 * shift * (1.0 + z.abs().min(40.0))
                } else {
                    normal_survival((gap.abs() - doubt) / sigma) - below.min(above)
                };
                Tails(below, above, error + moved)
            }
            Self::Gamma { shape, rate } => gamma_tails(shape, Wide::product(rate, x)),
            Self::InverseGamma { shape, scale } => gamma_tails(shape, Wide::quotient(scale, x)).swapped(),
            Self::InverseGaussian { mean, shape } => passage_tails(passage(mean, shape, x)),
            Self::Weibull { shape, scale } => {
                let power = shape * log_ratio(x, scale);
                Tails::from_hazard(exp(power), 4.0 + 3.0 * power.abs())
            }
            Self::Pareto { shape, min } => Tails::from_hazard(shape * log_ratio(x, min), 3.0),
            Self::Beta { alpha, beta } => beta_tails(alpha, beta, [x, 1.0 - x].map(Wide::exact)),
            Self::Fisher { numerator: n, denominator: m } => {
                beta_tails(n / 2.0, m / 2.0, Wide::product(n / m, x).shares())
            }
            Self::Student { degrees } => beta_tails(0.5, degrees / 2.0, student_shares(degrees, x)),
            Self::Expolynomial(ref density) => density.tails(x),
        }
    }
}

/// Tails that are both areas, found with a few roundings.
fn polygon(below: f64, above: f64) -> Tails {
    Tails(below, above, rounding(below.min(above), 6.0))
}

/// A triangle's area before and after a point on its slope, which lies `climbed` from the foot and
/// `left` from the peak. The other slope is `beyond` wide.
fn slope_tails(climbed: f64, left: f64, beyond: f64) -> Tails {
    let (height, base) = (climbed / (climbed + left), (climbed + left + beyond).min(f64::MAX));
    polygon(height * (climbed / base), left / base * (1.0 + height) + beyond / base)
}

/// ln x − mu and a bound on its error, which is about that of moving x to the next float.
fn log_gap(x: f64, mu: f64) -> (f64, f64) {
    let gap = if mu.abs() < 1.0 { log(x) - mu } else { log_ratio(x, exp(mu)) };
    (gap, f64::EPSILON * (mu.abs().min(1.0) + 2.0 * gap.abs()))
}

/// x² / (degrees + x²), which has a beta distribution, and 1 minus it.
fn student_shares(degrees: f64, x: f64) -> [Wide; 2] {
    Wide::new(x / degrees * x, || 2.0 * log(x) - log(degrees)).shares()
}

/// The normal deviate z of an inverse Gaussian delay x, and √(shape / x).
fn passage(mean: f64, shape: f64, x: f64) -> (f64, f64) {
    let root = (shape.sqrt() / x.sqrt()).min(f64::MAX);
    (root * ((x - mean) / mean), root)
}

/// With Mills' ratio M, the lower tail is φ(z) (M(−z) + M(z + 2 root)) and the upper φ(z) (M(z) − M(z + 2 root)).
fn passage_tails((z, root): (f64, f64)) -> Tails {
    let (height, width, loss) = (normal_density(z), 2.0 * root, 16.0 + 5.0 * z * z);
    if height == 0.0 {
        return normal_tails(z);
    }
    let (whole, taken) = match normal_sliver(z, width) {
        // The two ratios would cancel, so the second is written in terms of the first.
        Some(sliver) => {
            let growth = expm1(width * (z + root));
            ((1.0 + growth) * sliver, growth * mills_ratio(z))
        }
        None if z < 0.0 => return Tails::lower(height * (mills_ratio(-z) + mills_ratio(z + width)), loss),
        None => (mills_ratio(z), mills_ratio(z + width)),
    };
    Tails::upper(height * (whole - taken), loss + 16.0 * whole / (whole - taken))
}
