//! Quantiles: closed forms where they exist, and the root finder for the rest.

use libm::{exp, log, log1p, pow};

use super::Distribution;
use super::kind::Kind;
use crate::numeric::root::Bracket;
use crate::numeric::special::{Tails, Wide, normal_inverse_survival, scaled_exp};

/// The point that leaves `p` below it and `q` = 1 − p above, for shapes as large as counts of runs.
pub fn beta_quantile(alpha: f64, beta: f64, p: f64, q: f64) -> f64 {
    unnamed(Kind::Beta { alpha, beta }).inverse(p, q)
}

/// The t with P(|T| > t) = `risk` for Student's T. Beyond 10,000 degrees it errs on the large side.
pub fn critical_value(risk: f64, degrees: f64) -> f64 {
    unnamed(Kind::Student { degrees: degrees.min(1e4) }).inverse(1.0 - risk, risk)
}

fn unnamed(kind: Kind) -> Distribution {
    Distribution { kind, family: "", arguments: Default::default() }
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
            // Near 0, these closed forms are differences of nearly equal numbers.
            Some(x) if matches!(self.kind, Kind::Truncated(_) | Kind::Triangular { .. }) && p < 1e-3 => {
                self.search(p, q, x)
            }
            Some(x) => x.clamp(min, max),
            None => self.search(p, q, self.typical()),
        }
    }

    #[inline]
    pub(super) fn closed_inverse(&self, p: f64, q: f64) -> Option<f64> {
        let hazard = || if p < 1e-3 { -log1p(-p) } else { -log(q) };
        Some(match self.kind {
            Kind::Exponential { rate } => hazard() / rate,
            Kind::Uniform { min, max } => min + p * (max - min),
            Kind::Triangular { min, mode, max } if p * (max - min) < mode - min => {
                min + (max - min) * (p * (mode - min) / (max - min)).sqrt()
            }
            Kind::Triangular { min, mode, max } => {
                max - (max - min) * (q * (max - mode) / (max - min)).sqrt()
            }
            Kind::Truncated(ref cut) => cut.inverse(p, q)?,
            Kind::Lognormal { mu, sigma } => {
                let gap = sigma * normal_inverse_survival(p.min(q)).copysign(p - q);
                // The sum would round digits of the gap away.
                if sigma < 1e-6 || mu.abs() > 30.0 { scaled_exp(gap, exp(mu), 1.0) } else { exp(mu + gap) }
            }
            Kind::Weibull { shape, scale } => match pow(hazard(), 1.0 / shape) {
                power if Wide::fits(power) => scale * power,
                _ => scaled_exp(log(hazard()) / shape, scale, 1.0),
            },
            Kind::Pareto { shape, min } => scaled_exp(hazard() / shape, min, 1.0),
            _ => return None,
        })
    }

    /// A delay in the bulk of a distribution without a closed inverse.
    fn typical(&self) -> f64 {
        match self.kind {
            Kind::Truncated(ref cut) => cut.typical(),
            Kind::FoldedNormal { mean, sd } => mean.max(sd),
            Kind::Gamma { shape, rate } => shape / rate,
            Kind::InverseGamma { shape, scale } => scale / shape,
            Kind::InverseGaussian { mean, shape } => mean.min(shape),
            Kind::Beta { alpha, beta } => alpha / (alpha + beta),
            Kind::Expolynomial(ref density) => density.mean,
            _ => 1.0,
        }
    }

    /// Newton's method on the logarithm of the smaller tail, to full precision.
    fn search(&self, p: f64, q: f64, start: f64) -> f64 {
        let (min, max) = self.support();
        let mut bracket = Bracket::rising(min, max, start);
        while let Some(x) = bracket.trial() {
            let Tails(below, above, _) = self.tails(x);
            let (excess, tail) = if p <= q { (log(below / p), below) } else { (log(q / above), above) };
            let slope = self.density(x) / tail;
            // From this close, one more step squares the error away.
            let next = x - excess / slope;
            let is_close = excess.abs() < 1e-8 && (next - x).abs() < 1e-7 * (x - min).min(max - x);
            if is_close && (bracket.ends[0]..=bracket.ends[1]).contains(&next) {
                return next;
            }
            bracket.narrow(x, excess, Some(slope));
        }
        if bracket.ends[0] == f64::MAX { max } else { bracket.ends[0] }
    }
}
