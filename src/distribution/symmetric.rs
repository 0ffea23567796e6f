//! Symmetric distributions on the whole line, cut off at 0 and renormalised.

use std::f64::consts::PI;

use libm::{atan2, exp, log, log1p, tan};

use super::between;
use crate::numeric::quadrature::integral;
use crate::numeric::special::{
    beta_kernel, beta_tails, gamma_kernel, mirrored, normal_density, normal_inverse_survival, normal_survival,
};

/// A distribution that is symmetric about 0, at scale 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bell {
    Normal,
    Cauchy,
    Laplace,
    Logistic,
    Student { degrees: f64 },
}

impl Bell {
    fn density(self, z: f64) -> f64 {
        let z = z.abs();
        match self {
            Self::Normal => normal_density(z),
            Self::Cauchy => 1.0 / (PI * (1.0 + z * z)),
            Self::Laplace => 0.5 * exp(-z),
            Self::Logistic => exp(-z) / (1.0 + exp(-z)).powi(2),
            Self::Student { degrees: n } if z < 1.0 => {
                let a = n / 2.0;
                let peak = gamma_kernel(a, a) / gamma_kernel(a + 0.5, a) / (2.0 * PI).sqrt();
                peak * exp(-(a + 0.5) * log1p(z * z / n))
            }
            Self::Student { degrees: n } => {
                beta_kernel(n / 2.0, 0.5, n / (n + z * z), 1.0 / (1.0 + n / (z * z))) / z
            }
        }
    }

    fn tails(self, z: f64) -> (f64, f64) {
        let far = z.abs();
        let outer = match self {
            Self::Normal => normal_survival(far),
            Self::Cauchy => atan2(1.0, far) / PI,
            Self::Laplace => 0.5 * exp(-far),
            Self::Logistic => 1.0 / (1.0 + exp(far)),
            Self::Student { degrees: n } => {
                0.5 * beta_tails(n / 2.0, 0.5, n / (n + z * z), 1.0 / (1.0 + n / (z * z))).0
            }
        };
        mirrored(z, outer)
    }

    /// The z ≥ 0 that leaves `outer` ≤ ½ above it, where there is a closed form.
    fn inverse_survival(self, outer: f64) -> Option<f64> {
        match self {
            Self::Normal => Some(normal_inverse_survival(outer)),
            Self::Cauchy => Some(1.0 / tan(PI * outer)),
            Self::Laplace => Some(-log(2.0 * outer)),
            Self::Logistic => Some(log((1.0 - outer) / outer)),
            Self::Student { .. } => None,
        }
    }

    /// P(from < Z < from + width). A sliver is integrated, since its tails would cancel.
    pub fn mass(self, from: f64, width: f64) -> f64 {
        let (lo, hi) = (self.tails(from), self.tails(from + width));
        let difference = between(lo, hi);
        if difference > 0.01 * hi.0.min(lo.1) || hi.0.min(lo.1) == 0.0 {
            return difference;
        }
        // Laplace's density has a corner at the centre.
        let corner = (-from).clamp(0.0, width);
        let mut density = |offset: f64| self.density(from + offset);
        integral(0.0, corner, &mut density) + integral(corner, width, &mut density)
    }
}

/// `location + scale · Z`, given that it is positive.
#[derive(Clone, Debug, PartialEq)]
pub struct Truncated {
    pub bell: Bell,
    pub location: f64,
    scale: f64,
    /// The probabilities below and above 0 before the cut.
    dropped: f64,
    kept: f64,
}

impl Truncated {
    /// `None` where next to nothing lies above 0.
    pub fn new(bell: Bell, location: f64, scale: f64) -> Option<Self> {
        let (dropped, kept) = bell.tails(-location / scale);
        (kept > 1e-200).then_some(Self { bell, location, scale, dropped, kept })
    }

    pub fn density(&self, x: f64) -> f64 {
        self.bell.density((x - self.location) / self.scale) / (self.scale * self.kept)
    }

    pub fn tails(&self, x: f64) -> (f64, f64) {
        let tails = self.bell.tails((x - self.location) / self.scale);
        let mut below = between((self.dropped, self.kept), tails);
        if below < 0.01 * self.dropped.min(self.kept) {
            below = self.bell.mass(-self.location / self.scale, x / self.scale);
        }
        (below / self.kept, tails.1 / self.kept)
    }

    /// The point with probability `p` below it and `q` above, to about 1e-15 of the location and scale.
    #[inline]
    pub fn inverse(&self, p: f64, q: f64) -> Option<f64> {
        let above = q * self.kept;
        let z = if above <= 0.5 {
            self.bell.inverse_survival(above)?
        } else {
            -self.bell.inverse_survival(self.dropped + p * self.kept)?
        };
        Some((self.location + self.scale * z).max(0.0))
    }
}
