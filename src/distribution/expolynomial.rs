//! Densities that are sums of c·xᵏ·exp(r·x) on an interval.

use libm::{exp, lgamma, log, pow};

use super::kind::Kind;
use crate::numeric::Sort;
use crate::numeric::root::Bracket;
use crate::numeric::special::{Tails, Wide, gamma_series, gamma_tails, rounding};

/// `coefficient · x^power · exp(rate · x)`. A term that decays has a negative rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    pub coefficient: f64,
    pub power: u32,
    pub rate: f64,
}

/// A normalised density on [min, max], as the sum of its terms in the delay x itself.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub min: f64,
    pub max: f64,
    pub terms: Vec<Term>,
}

#[derive(Debug, PartialEq)]
pub struct Expolynomial {
    pub piece: Piece,
    pub mean: f64,
    /// The relative error of the area by which the terms were divided.
    doubt: f64,
    /// The probability that underflow in that division may have moved.
    lost: f64,
    /// The antiderivative at `min`, where differences of it are good to 1e-11.
    origin: Option<f64>,
}

const MAX_POWER: u32 = 100;

impl Term {
    fn at(self, x: f64) -> f64 {
        self.product(x, x, 1.0, 1.0).0
    }

    /// coefficient · exp(rate · x) · base^power · a · b and its loss, though some factors may be out of range.
    fn product(self, x: f64, base: f64, a: f64, b: f64) -> (f64, f64) {
        let (size, exponent) = (self.coefficient.abs(), self.rate * x);
        let factors = [size, exp(exponent), base.powi(self.power as i32), a, b];
        let times = |so_far: f64, factor: f64| {
            Some(so_far * factor).filter(|it| it.is_normal() && factor.is_normal())
        };
        let (value, loss) = match factors.into_iter().try_fold(1.0, times) {
            Some(value) => (value, exponent.abs()),
            None => {
                let raised = if self.power == 0 { 0.0 } else { f64::from(self.power) * log(base) };
                let logs = [log(size), exponent, raised, log(a), log(b)];
                (exp(logs.iter().sum()), logs.iter().map(|part| 3.0 * part.abs()).sum())
            }
        };
        (value.copysign(self.coefficient), loss)
    }

    /// The term and an antiderivative of it, at a finite x.
    fn with_antiderivative(self, x: f64) -> (f64, f64) {
        let factor = self.coefficient * exp(self.rate * x);
        let (mut monomial, mut polynomial) = (1.0, 1.0 / self.rate);
        for n in 1..=self.power {
            monomial *= x;
            polynomial = (monomial - f64::from(n) * polynomial) / self.rate;
        }
        let polynomial = if self.rate == 0.0 { monomial * x / f64::from(self.power + 1) } else { polynomial };
        (factor * monomial, factor * polynomial)
    }

    /// The integral over [lo, hi] and a bound on its error. Expanded about `lo` ≥ 0, its summands have one sign.
    fn integral(self, lo: f64, hi: f64) -> (f64, f64) {
        // In these units the sum stays in range. They are powers of 2, so they cost no digits.
        let floor = |x: f64| f64::from_bits(x.clamp(f64::MIN_POSITIVE, f64::MAX).to_bits() >> 52 << 52);
        let width = hi - lo;
        let step = floor(if self.rate < 0.0 { width.min(-1.0 / self.rate) } else { 2.0 * width });
        let base = floor(lo).max(step);
        let (mut sum, mut binomial) = (0.0, 1.0);
        for j in 0..=self.power {
            let powers = (lo / base).powi((self.power - j) as i32) * (step / base).powi(j as i32);
            sum += binomial * powers * moment(j, self.rate * step, width / step);
            binomial *= f64::from(self.power - j) / f64::from(j + 1);
        }
        let (value, loss) = self.product(lo, base, sum, step);
        let growth = (self.rate * width).max(0.0);
        (value, rounding(value.abs(), loss + 12.0 + 4.0 * f64::from(self.power) + 2.0 * growth))
    }
}

/// ∫ yᵏ exp(rate · y) dy from 0 to `width`.
fn moment(power: u32, rate: f64, width: f64) -> f64 {
    let (a, z) = (f64::from(power + 1), rate * width);
    if z <= -(a + 1.0) {
        let whole = (1..=power).fold(-1.0 / rate, |whole, n| whole * f64::from(n) / -rate);
        return whole * gamma_tails(a, Wide::exact(-z)).0;
    }
    let scale = width.powi(power as i32 + 1);
    if z <= 0.0 {
        return scale * exp(z) * gamma_series(a, -z);
    }
    let (mut term, mut sum, mut n) = (1.0, 1.0 / a, 0.0);
    while term > 1e-17 * sum {
        n += 1.0;
        term *= z / n;
        sum += term / (a + n);
    }
    scale * sum
}

impl Expolynomial {
    pub fn new(mut terms: Vec<Term>, min: f64, max: f64) -> Result<Self, String> {
        if !(min >= 0.0 && min.is_finite()) {
            return Err(format!("`min` of `expolynomial` must be a number of at least 0, but it is {min}"));
        }
        if max <= min || max.is_nan() {
            return Err(format!("`max` of `expolynomial` must be above `min` ({min}), but it is {max}"));
        }
        terms.order_by(|a, b| (a.rate + 0.0).total_cmp(&(b.rate + 0.0)).then(a.power.cmp(&b.power)));
        terms.dedup_by(|next, kept| {
            let alike = (next.rate, next.power) == (kept.rate, kept.power);
            kept.coefficient += if alike { next.coefficient } else { 0.0 };
            alike
        });
        terms.retain(|term| term.coefficient != 0.0);
        let out_of_range = "the density's numbers are too large or too small; try another unit of time";
        if terms.iter().any(|term| !term.coefficient.is_finite() || !term.rate.is_finite()) {
            return Err(out_of_range.into());
        }
        if terms.iter().any(|term| term.power > MAX_POWER) {
            return Err(format!("a density may have powers of x up to {MAX_POWER}"));
        }
        let slowest = terms.last().ok_or("the density is 0 everywhere")?.rate;
        if max.is_infinite() && slowest >= 0.0 {
            return Err("the density does not die down, so it needs a finite `max`".into());
        }
        let mut density = Self {
            piece: Piece { min: min + 0.0, max, terms },
            mean: 0.0,
            doubt: 0.0,
            lost: 0.0,
            origin: None,
        };
        if let Some(x) = density.negative_point(slowest) {
            return Err(format!("the density is negative near x = {}", x as f32));
        }
        let (area, error) = density.integral(min, max);
        let gross: f64 = density.piece.terms.iter().map(|term| term.integral(min, max).0.abs()).sum();
        if !gross.is_normal() {
            return Err(out_of_range.into());
        }
        if area < 1e-7 * gross {
            return Err(
                "the density's terms cancel almost entirely; start it at 0 after a timed transition".into()
            );
        }
        density.doubt = error / area;
        for term in &mut density.piece.terms {
            let coefficient = term.coefficient / area;
            if !coefficient.is_normal() {
                density.lost +=
                    term.integral(min, max).0.abs() / area * (5e-324 / coefficient.abs()).min(1.0);
            }
            term.coefficient = coefficient;
            if density.lost > 1e-12 || term.coefficient.is_infinite() {
                return Err(out_of_range.into());
            }
            density.mean += Term { power: term.power + 1, ..*term }.integral(min, max).0;
        }
        let ends = [min, if max.is_finite() { max } else { min - 300.0 / slowest }];
        let parts =
            ends.map(|end| density.piece.terms.iter().map(move |term| term.with_antiderivative(end).1));
        let size: f64 = parts.clone().into_iter().flatten().map(f64::abs).sum();
        let [first, last]: [f64; 2] = parts.map(Iterator::sum);
        // It fails to rise by 1 where its factors are out of range.
        density.origin = (size < 1e4 && (last - first - 1.0).abs() < 1e-10).then_some(first);
        Ok(density)
    }

    /// The delay with probability `p` below it, to 1e-11 in p. That is enough for sampling, and ten times
    /// as quick as keeping the relative error small. `None` where the antiderivative cancels too much.
    pub fn rough_inverse(&self, p: f64) -> Option<f64> {
        let goal = self.origin? + p;
        Some(Bracket::rising(self.piece.min, self.piece.max, self.mean).solve(1e-11, |x| {
            let parts = self.piece.terms.iter().map(|term| term.with_antiderivative(x));
            let (density, excess) = parts.fold((0.0, -goal), |sums, part| (sums.0 + part.0, sums.1 + part.1));
            (excess, Some(density))
        }))
    }

    pub fn at(&self, x: f64) -> f64 {
        self.piece.terms.iter().map(|term| term.at(x)).sum()
    }

    pub fn tails(&self, x: f64) -> Tails {
        let tails =
            |(tail, error): (f64, f64)| Tails(tail, 1.0 - tail, error + self.doubt * tail.abs() + self.lost);
        match self.integral(self.piece.min, x) {
            below if below.0 < 0.5 => tails(below),
            _ => tails(self.integral(x, self.piece.max)).swapped(),
        }
    }

    /// The integral over [lo, hi] and a bound on its error.
    fn integral(&self, lo: f64, hi: f64) -> (f64, f64) {
        let parts = self.piece.terms.iter().map(|term| term.integral(lo, hi));
        parts.fold((0.0, 0.0), |sums, part| (sums.0 + part.0, sums.1 + part.1))
    }

    /// A point where the density is below 0 by more than rounding. It scans a grid that is finer near
    /// `min`, where fast terms live, and descends into each dip.
    fn negative_point(&self, slowest: f64) -> Option<f64> {
        const STEPS: u32 = 128;
        let Piece { min, max, ref terms } = self.piece;
        if terms.iter().all(|term| term.coefficient > 0.0) {
            return None;
        }
        let width = if slowest < 0.0 { (max - min).min(-200.0 / slowest) } else { max - min };
        let point = |step: u32| min + width * (f64::from(step.min(STEPS)) / f64::from(STEPS)).powi(2);
        let relative = |x: f64| {
            let values = terms.iter().map(|term| term.at(x));
            let (sum, size) = values.fold((0.0, 0.0), |(sum, size), value| (sum + value, size + value.abs()));
            if size > 0.0 { sum / size } else { 0.0 }
        };
        let heights: Vec<f64> = (0..=STEPS).map(|step| relative(point(step))).collect();
        let height = |step: u32| heights[step.min(STEPS) as usize];
        let dips = (0..=STEPS).filter(|&i| height(i) <= height(i.saturating_sub(1)).min(height(i + 1)));
        let bottoms = dips.filter(|&i| height(i) < 0.999).map(|step| {
            let (lo, hi) = (point(step.saturating_sub(1)), point(step + 1));
            let nudge = 1e-6 * (hi - lo);
            let rise = |x: f64| (relative(x + nudge) - relative(x - nudge), None);
            let bottom = Bracket::new([lo + nudge, hi - nudge], [f64::NAN; 2], 5.0 * nudge).solve(0.0, rise);
            if height(step) < relative(bottom) { point(step) } else { bottom }
        });
        bottoms.into_iter().find(|&x| relative(x) < -1e-10)
    }
}

/// See [`super::Distribution::pieces`].
pub fn pieces(kind: &Kind) -> Option<Vec<Piece>> {
    let term = |coefficient, power, rate| Term { coefficient, power, rate };
    let (min, max) = kind.support();
    let whole = |term| Some(vec![Piece { min, max, terms: vec![term] }]);
    match *kind {
        Kind::Exponential { rate } => whole(term(rate, 0, -rate)),
        Kind::Uniform { .. } => whole(term(1.0 / (max - min), 0, 0.0)),
        Kind::Gamma { shape, rate } if shape.fract() == 0.0 && shape <= f64::from(MAX_POWER) => {
            let plain = pow(rate, shape) / (1..shape as u32).map(f64::from).product::<f64>();
            let coefficient = if plain.is_normal() { plain } else { exp(shape * log(rate) - lgamma(shape)) };
            whole(term(coefficient, shape as u32 - 1, -rate)).filter(|_| coefficient.is_normal())
        }
        Kind::Triangular { mode, .. } => {
            let side = |from: f64, to: f64, foot: f64| {
                let slope = 2.0 / (max - min) / (mode - foot);
                let mut terms = vec![term(-slope * foot, 0, 0.0), term(slope, 1, 0.0)];
                terms.retain(|term| term.coefficient != 0.0);
                (from < to).then_some(Piece { min: from, max: to, terms })
            };
            Some(side(min, mode, min).into_iter().chain(side(mode, max, max)).collect())
        }
        Kind::Expolynomial(ref density) => Some(vec![density.piece.clone()]),
        _ => None,
    }
}
