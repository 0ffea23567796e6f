//! Symmetric distributions on the whole line, cut off at 0 and renormalised.

use std::f64::consts::PI;

use libm::{atan2, exp, expm1, log, log1p, tan};

use crate::numeric::special::{
    NORMAL_PEAK, Tails, mills_ratio, normal_between, normal_inverse_survival, normal_sliver, normal_tails,
    scaled_exp,
};

/// A distribution that is symmetric about 0, at scale 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bell {
    Normal,
    Cauchy,
    Laplace,
    Logistic,
}

impl Bell {
    fn tails(self, z: f64) -> Tails {
        let far = z.abs();
        let outer = match self {
            Self::Normal => return normal_tails(z),
            Self::Cauchy => atan2(1.0, far) / PI,
            Self::Laplace => 0.5 * exp(-far),
            Self::Logistic => 1.0 / (1.0 + exp(far)),
        };
        let tails = Tails::upper(outer, 4.0 + far);
        if z < 0.0 { tails.swapped() } else { tails }
    }

    /// The z ≥ 0 that leaves `outer` ≤ ½ above it.
    fn inverse_survival(self, outer: f64) -> f64 {
        match self {
            Self::Normal => normal_inverse_survival(outer),
            Self::Cauchy => 1.0 / tan(PI * outer),
            Self::Laplace => -log(2.0 * outer),
            Self::Logistic => log((1.0 - outer) / outer),
        }
    }
}

/// A normal curve that is cut this many deviations past its peak is measured against its height at the cut,
/// because what is kept may underflow.
const FAR: f64 = 3.0;

/// `location + scale · Z`, given that it is positive.
#[derive(Clone, Debug, PartialEq)]
pub struct Truncated {
    bell: Bell,
    /// In `location`, `scale` and the formulas, time is multiplied by this, so that sums do not overflow.
    shrink: f64,
    location: f64,
    scale: f64,
    /// The z of the delay 0, and the tails there: what is dropped and what is kept.
    start: f64,
    cut: Tails,
}

impl Truncated {
    /// `None` where next to nothing lies above 0.
    pub fn new(bell: Bell, location: f64, scale: f64) -> Option<Self> {
        let shrink = if scale.max(-location) > 1e260 { 0.125 } else { 1.0 };
        let (location, scale) = (location * shrink, scale * shrink);
        // Beyond these limits, what is kept has the same form to the last digit.
        let (location, scale) = match bell {
            Bell::Normal => (location, scale),
            Bell::Cauchy => (location, scale.max(-1e-20 * location)),
            Bell::Laplace | Bell::Logistic => (location.max(-50.0 * scale), scale),
        };
        let start = -location / scale;
        let cut = bell.tails(start);
        (bell != Bell::Normal || start <= 1e15).then_some(Self { bell, shrink, location, scale, start, cut })
    }

    pub fn corner(&self) -> Option<f64> {
        (self.bell == Bell::Laplace).then_some(self.location / self.shrink)
    }

    pub fn density(&self, x: f64) -> f64 {
        let Self { location, scale, start, cut: Tails(_, kept, _), .. } = *self;
        let x = x * self.shrink;
        let (z, width) = ((x - location).abs() / scale, x / scale);
        let (exponent, factor) = match self.bell {
            Bell::Normal if start > FAR => (-width * (start + 0.5 * width), 1.0 / mills_ratio(start)),
            Bell::Normal => (-0.5 * z * z, NORMAL_PEAK / kept),
            Bell::Cauchy if z > 1e9 => (2.0 * (log(scale) - log((x - location).abs())), 1.0 / (PI * kept)),
            Bell::Cauchy => (0.0, 1.0 / (PI * kept * (1.0 + z * z))),
            Bell::Laplace => (-z, 0.5 / kept),
            Bell::Logistic => (-z - 2.0 * log1p(exp(-z)), 1.0 / kept),
        };
        scaled_exp(exponent, factor * self.shrink, scale)
    }

    pub fn tails(&self, x: f64) -> Tails {
        let Self { location, scale, start, cut, .. } = *self;
        let (x, kept) = (x * self.shrink, cut.1);
        let (z, width) = ((x - location) / scale, x / scale);
        // From the highest point of what is kept.
        let past = if location > 0.0 { z } else { width };
        let loss = 8.0 + 2.0 * past.abs();
        match self.bell {
            Bell::Normal if start > FAR => match normal_sliver(start, width) {
                Some(sliver) => Tails::lower(sliver / mills_ratio(start), 16.0),
                None => {
                    let ratios = log(mills_ratio(start) / mills_ratio(z));
                    Tails::from_hazard(width * (start + 0.5 * width) + ratios, 12.0)
                }
            },
            Bell::Normal => {
                let end = normal_tails(z);
                let is_late = end.1 < 0.5 * kept;
                let (part, error) =
                    if is_late { (end.1, end.2) } else { normal_between(start, width, cut, end) };
                let share = part / kept;
                let tails = Tails(share, 1.0 - share, (error + share * cut.2) / kept + f64::EPSILON * share);
                if is_late { tails.swapped() } else { tails }
            }
            Bell::Cauchy => {
                // Tails are angles, and a small one may underflow where its share of the whole does not.
                let whole = PI * kept;
                let share = |up: f64, along: f64| {
                    if up < 1e-9 * along { up / whole / along } else { atan2(up, along) / whole }
                };
                let (above, size) = (share(scale, x - location), scale.max(location.abs()));
                if above < 0.5 {
                    Tails::upper(above, 10.0)
                } else {
                    Tails::lower(share(x / size, scale / size - location / size * z), 12.0)
                }
            }
            Bell::Laplace if location <= 0.0 => Tails::from_hazard(width, 1.0),
            Bell::Laplace if z < 0.0 => Tails::lower(-0.5 * exp(z) * expm1(-width) / kept, loss),
            Bell::Laplace if z < 0.5 => Tails::lower(-0.5 * (expm1(start) + expm1(-z)) / kept, loss),
            Bell::Laplace => Tails::upper(0.5 * exp(-z) / kept, loss),
            Bell::Logistic => match -exp(past) * expm1(-width) * kept.max(cut.0) {
                odds if odds < 1.0 => Tails::lower(odds / (1.0 + odds), loss),
                odds => Tails::upper(1.0 / (1.0 + odds), loss),
            },
        }
    }

    /// The point with probability `p` below it and `q` above, to about 1e-15 of the location and scale.
    /// `None` where the probability before the cut underflows.
    #[inline]
    pub fn inverse(&self, p: f64, q: f64) -> Option<f64> {
        let Tails(dropped, kept, _) = self.cut;
        let above = q * kept;
        let z = if above <= 0.5 {
            self.bell.inverse_survival(above)
        } else {
            -self.bell.inverse_survival(dropped + p * kept)
        };
        (above > 1e-300).then_some((self.location + self.scale * z).max(0.0) / self.shrink)
    }

    /// A delay in the bulk of a normal curve that is cut far out.
    pub fn typical(&self) -> f64 {
        self.scale / self.start.max(1.0)
    }
}
