//! The distributions of random delays: probabilities, quantiles, samples and expectations.
//!
//! All of them are continuous and live on [0, ∞). Transcendental functions come from `libm`, so a seed
//! gives the same delays on every platform.

mod expectation;
mod expolynomial;
mod families;
mod kind;
mod quantile;
mod sample;
mod symmetric;
#[cfg(test)]
mod tests;

use std::fmt;
use std::sync::Arc;

use rand_xoshiro::rand_core::RngCore;
use smallvec::{SmallVec, smallvec};

use expolynomial::Expolynomial;
pub use expolynomial::{Piece, Term};
pub use families::FAMILIES;
#[cfg(any(test, target_arch = "wasm32"))]
pub use families::Family;
use kind::Kind;
pub use quantile::{beta_quantile, critical_value};
pub use sample::uniform;

use crate::numeric::Ball;
use crate::numeric::special::{Tails, between};

/// The distribution of a random delay.
#[derive(Clone, Debug, PartialEq)]
pub struct Distribution {
    kind: Kind,
    family: &'static str,
    arguments: Arguments,
}

type Arguments = SmallVec<[(&'static str, f64); 3]>;

impl Distribution {
    /// A member of one of the [`FAMILIES`], or a sentence that says what is wrong with the arguments.
    pub fn new(family: &str, arguments: &[(&str, f64)]) -> Result<Self, String> {
        let known = FAMILIES.iter().find(|known| known.name == family);
        let known = known.ok_or_else(|| format!("there is no distribution called `{family}`"))?;
        let arguments = known.arrange(arguments)?;
        Ok(Self { kind: families::build(family, &arguments)?, family: known.name, arguments })
    }

    /// The distribution whose density on [min, max] is proportional to the sum of `terms`.
    /// `max` may be infinite.
    pub fn expolynomial(terms: Vec<Term>, min: f64, max: f64) -> Result<Self, String> {
        let kind = Kind::Expolynomial(Arc::new(Expolynomial::new(terms, min, max)?));
        Ok(Self { kind, family: "expolynomial", arguments: smallvec![("min", min), ("max", max)] })
    }

    /// The family's name, as the model wrote it.
    pub fn family(&self) -> &'static str {
        self.family
    }

    /// The numeric arguments as the model named them, in the family's order.
    pub fn arguments(&self) -> &[(&'static str, f64)] {
        &self.arguments
    }

    /// The shortest and the longest delay. The longest may be infinite.
    pub fn support(&self) -> (f64, f64) {
        self.kind.support()
    }

    /// P(delay ≤ x), with a small relative error even where it is tiny.
    pub fn cdf(&self, x: f64) -> f64 {
        self.tails(x).0
    }

    /// P(delay > x), with a small relative error even where it is tiny.
    pub fn survival(&self, x: f64) -> f64 {
        self.tails(x).1
    }

    /// P(lo < delay < hi), with a small relative error in both tails.
    pub fn probability(&self, lo: f64, hi: f64) -> f64 {
        if hi <= lo { 0.0 } else { between(self.tails(lo), self.tails(hi)) }
    }

    /// P(lo < delay < hi) and a bound on its absolute error, for ends and arguments that are exact.
    ///
    /// The bound is relative to the tails that were subtracted, so it is 0 for the whole support.
    pub fn mass(&self, lo: f64, hi: f64) -> (f64, f64) {
        if hi <= lo {
            return (0.0, 0.0);
        }
        let (lo, hi) = (self.tails(lo), self.tails(hi));
        let (value, error) = lo.until(hi);
        (value, if lo.2 + hi.2 == 0.0 { 0.0 } else { error })
    }

    /// The density at x. It may be infinite at an end of the support.
    pub fn density(&self, x: f64) -> f64 {
        let (min, max) = self.support();
        if x < min || x > max || x == f64::INFINITY { 0.0 } else { self.kind.density(x) }
    }

    /// The delay that a share `p` of all delays stays below. It is infinite beyond the largest float.
    pub fn quantile(&self, p: f64) -> f64 {
        self.inverse(p, 1.0 - p)
    }

    /// The median of the delays between `lo` and `hi`. It stays accurate far out in a tail.
    pub fn median(&self, lo: f64, hi: f64) -> f64 {
        let half = self.probability(lo, hi) / 2.0;
        let median = match (self.cdf(lo) + half, self.survival(hi) + half) {
            // Where a tail underflows, it falls so steeply that the inner end has the weight.
            (0.0, _) if hi > self.support().0 => hi,
            (_, 0.0) if lo < self.support().1 => lo,
            (p, q) => self.inverse(p, q),
        };
        median.max(lo).min(hi)
    }

    /// Draws a delay. For the same random numbers it moves smoothly with the distribution's arguments,
    /// except in the few draws that a rejection method decides differently.
    #[inline]
    pub fn sample(&self, random: &mut impl RngCore) -> f64 {
        sample::draw(self, random)
    }

    /// E[g(delay); lo < delay < hi] between finite ends, with a bound that aims at 1e-12 of E|g|.
    ///
    /// The density may be singular or sharply peaked. The bound is not finite where the expectation diverges.
    pub fn integrate(&self, lo: f64, hi: f64, g: &dyn Fn(Ball) -> Ball) -> Ball {
        expectation::expectation(self, lo, hi, g)
    }

    /// The density as expolynomials on consecutive intervals, where it has that form.
    pub fn pieces(&self) -> Option<Vec<Piece>> {
        expolynomial::pieces(&self.kind)
    }

    /// Their error is 0 exactly where x is not inside the support.
    fn tails(&self, x: f64) -> Tails {
        let (min, max) = self.support();
        if x <= min {
            Tails(0.0, 1.0, 0.0)
        } else if x >= max {
            Tails(1.0, 0.0, 0.0)
        } else {
            let Tails(below, above, error) = self.kind.tails(x);
            Tails(below.clamp(0.0, 1.0), above.clamp(0.0, 1.0), error + f64::MIN_POSITIVE)
        }
    }
}

/// As a model writes it, with numbers cut to seven digits and without an expolynomial's density.
impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments = self.arguments.iter().map(|(name, value)| format!("{name} = {}", *value as f32));
        write!(f, "{}({})", self.family, arguments.collect::<Vec<_>>().join(", "))
    }
}
