//! Quantiles: closed forms where they exist, and a safeguarded Newton iteration for the rest.

use libm::{exp, log, log1p, pow};

use super::Distribution;
use super::law::Law;
use super::special::normal_inverse_survival;
use super::symmetric::{Bell, Truncated};

/// The point that leaves `p` below it and `q` = 1 − p above, for shapes as large as counts of runs.
pub fn beta_quantile(alpha: f64, beta: f64, p: f64, q: f64) -> f64 {
    unnamed(Law::Beta { alpha, beta }).inverse(p, q)
}

/// The t with P(|T| > t) = `risk` for Student's T. Beyond 10,000 degrees it errs on the large side.
pub fn critical_value(risk: f64, degrees: f64) -> f64 {
    let folded = Truncated::new(Bell::Student { degrees: degrees.min(1e4) }, 0.0, 1.0);
    folded.map_or(f64::INFINITY, |folded| unnamed(Law::Truncated(folded)).inverse(1.0 - risk, risk))
}

fn unnamed(law: Law) -> Distribution {
    Distribution { law, family: "", arguments: Default::default() }
}

impl Distribution {
    /// The delay with probability `p` below it and `q` = 1 − p above. The smaller of the two is trusted.
    pub(super) fn inverse(&self, p: f64, q: f64) -> f64 {
        let (min, max) = self.support();
        if p <= 0.0 {
            return min;
        }
        if q <= 0.0 {
            return max;
        }
        match self.closed_inverse(p, q) {
            // Just above the cut at 0, the closed form is a difference of nearly equal numbers.
            Some(x) if matches!(self.law, Law::Truncated(_)) && p < 1e-3 => self.search(p, q, x),
            Some(x) => x.clamp(min, max),
            None => self.search(p, q, self.typical()),
        }
    }

    #[inline]
    pub(super) fn closed_inverse(&self, p: f64, q: f64) -> Option<f64> {
        let hazard = || if p < 1e-3 { -log1p(-p) } else { -log(q) };
        Some(match self.law {
            Law::Exponential { rate } => hazard() / rate,
            Law::Uniform { min, max } => min + p * (max - min),
            Law::Triangular { min, mode, max } if p * (max - min) < mode - min => {
                min + (max - min) * (p * (mode - min) / (max - min)).sqrt()
            }
            Law::Triangular { min, mode, max } => max - (max - min) * (q * (max - mode) / (max - min)).sqrt(),
            Law::Truncated(ref cut) => cut.inverse(p, q)?,
            Law::Lognormal { mu, sigma } => {
                exp(mu + sigma * normal_inverse_survival(p.min(q)).copysign(p - q))
            }
            Law::Weibull { shape, scale } => scale * pow(hazard(), 1.0 / shape),
            Law::Pareto { shape, min } => min * exp(hazard() / shape),
            _ => return None,
        })
    }

    /// A delay in the bulk of a distribution without a closed inverse.
    fn typical(&self) -> f64 {
        match self.law {
            Law::FoldedNormal { mean, sd } => mean.max(sd),
            Law::Gamma { shape, rate } => shape / rate,
            Law::InverseGamma { shape, scale } => scale / shape,
            Law::InverseGaussian { mean, shape } => mean.min(shape),
            Law::Beta { alpha, beta } => alpha / (alpha + beta),
            Law::Expolynomial(ref density) => density.mean,
            _ => 1.0,
        }
    }

    /// Newton's method on the logarithm of the smaller tail, inside a bracket that always shrinks. A step
    /// that leaves the bracket halves the count of floats in it instead, so the search ends at full precision.
    fn search(&self, p: f64, q: f64, start: f64) -> f64 {
        let (mut lo, mut hi) = self.support();
        let mut x = start;
        for round in 0..120 {
            if !(lo < x && x < hi) {
                x = f64::from_bits(lo.to_bits().midpoint(hi.to_bits()));
                if x == lo {
                    break;
                }
            }
            let (below, above) = self.tails(x);
            let (excess, tail) = if p <= q { (log(below / p), below) } else { (log(q / above), above) };
            if excess > 0.0 {
                hi = x;
            } else {
                lo = x;
            }
            let next = x - excess * tail / self.density(x);
            if excess.abs() < 1e-8 && lo <= next && next <= hi {
                return next;
            }
            x = if round < 50 { next } else { f64::NAN };
        }
        lo
    }
}
