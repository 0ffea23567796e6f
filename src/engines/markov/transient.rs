//! The distribution of a chain over time, for any number of times in one pass.
//!
//! Uniformization goes forward in stretches. After each, the rest of the way is skipped if the
//! distribution has settled, or left to squaring if that has become the cheaper way.

use super::chain::{Accuracy, Chain, add_scaled};
use super::poisson::Weights;
use super::squaring;
use super::uniformization::{Observer, Uniformized};

/// The ticks in one stretch.
const STRETCH: f64 = 2000.0;

/// The error accepted for a settled distribution when rounding lets it settle no further.
const ROUGH: f64 = 1e-7;

/// Observations of the distribution at each time, or of the time spent in each state until then.
/// In the second case the absolute error is per unit of time.
pub(super) struct Transient {
    pub observed: Vec<Vec<f64>>,
    pub accuracy: Accuracy,
}

/// What to find out about a chain.
#[derive(Clone, Copy)]
pub(super) struct Watch<'a> {
    /// Ascending, from 0 on.
    pub times: &'a [f64],
    /// Asks for the time spent in each state instead of the distribution.
    pub accumulate: bool,
    pub observe: Observer<'a>,
    pub aim: Aim,
}

/// The absolute error to aim for, and the steps along transitions and the memory that it may take.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    pub tolerance: f64,
    pub work: f64,
    pub bytes: usize,
}

impl Aim {
    /// Poisson tails fall so fast that cutting them far below the tolerance costs next to nothing.
    fn tail(self) -> f64 {
        self.tolerance * 1e-7
    }
}

/// Follows the chain from the distribution `start`. `None` if that takes too many operations.
pub(super) fn transient(chain: &Chain, start: &[f64], watch: Watch) -> Option<Transient> {
    let uniformized = Uniformized::new(chain);
    let last = watch.times.last().copied().unwrap_or(0.0);
    let result = Transient { observed: Vec::new(), accuracy: Accuracy::default() };
    let mut pass =
        Pass { uniformized: &uniformized, watch, now: 0.0, x: start.to_vec(), spent: Vec::new(), result };
    let (mut work, mut previous_error) = (0.0, f64::INFINITY);
    while !pass.pending().is_empty() {
        let left = last - pass.now;
        let stepping = uniformized.rate * left * chain.work();
        let squaring = squaring::cost(&uniformized, left, watch.aim.bytes);
        // Settling may come at any moment, so it gets a fair share of the work before squaring does.
        if squaring < stepping && squaring <= 4.0 * (work + STRETCH * chain.work()) {
            pass.square();
            break;
        }
        if work > 0.0 {
            let decay = Decay::of(chain, &pass.x);
            let error = decay.error(left);
            let stuck = error > previous_error / 1.05 && stepping.min(squaring) > watch.aim.work / 20.0;
            if error <= watch.aim.tolerance / 4.0 || (stuck && error <= ROUGH) {
                pass.extrapolate(&decay, error);
                break;
            }
            previous_error = error;
        }
        if work > watch.aim.work {
            return None;
        }
        pass.stretch();
        work += STRETCH * chain.work();
    }
    Some(pass.result)
}

/// From each state, the mean of `values` (in [0, 1]) after `time`. `None` if that is too many steps away.
pub(super) fn expectation(
    chain: &Chain,
    values: &[f64],
    time: f64,
    aim: Aim,
) -> Option<(Vec<f64>, Accuracy)> {
    let uniformized = Uniformized::new(chain);
    let ticks = uniformized.rate * time;
    (ticks <= 10.0 * STRETCH && ticks * chain.work() <= aim.work).then(|| {
        let weights = Weights::poisson(ticks, aim.tail());
        (uniformized.expect(values, &weights), Uniformized::accuracy(&weights, aim.tail()))
    })
}

struct Pass<'a> {
    uniformized: &'a Uniformized<'a>,
    watch: Watch<'a>,
    now: f64,
    x: Vec<f64>,
    /// The observed time in each state until now, when accumulating.
    spent: Vec<f64>,
    result: Transient,
}

impl Pass<'_> {
    /// How far off the times still to be answered are.
    fn pending(&self) -> Vec<f64> {
        self.watch.times[self.result.observed.len()..].iter().map(|time| time - self.now).collect()
    }

    fn record(&mut self, mut observed: Vec<f64>) {
        add_scaled(&mut observed, 1.0, &self.spent);
        self.result.observed.push(observed);
    }

    fn stretch(&mut self) {
        let Watch { accumulate, observe, aim, .. } = self.watch;
        let length = STRETCH / self.uniformized.rate;
        let poisson = |span: f64| Weights::poisson(self.uniformized.rate * span, aim.tail());
        let mut spans = self.pending();
        let goes_on = spans.last().is_some_and(|&span| span > length);
        spans.retain(|&span| span <= length);
        spans.extend(goes_on.then_some(length));
        let whole = poisson(spans.last().copied().unwrap_or(0.0));
        let weights: Vec<_> = spans
            .iter()
            .map(|&span| if accumulate { poisson(span).averaged() } else { poisson(span) })
            .collect();
        let carried = if goes_on { &whole } else { &Weights::default() };
        let (mut observed, x) = self.uniformized.mix(&self.x, &weights, observe, carried);
        if accumulate {
            for (observed, span) in observed.iter_mut().zip(&spans) {
                observed.iter_mut().for_each(|share| *share *= span);
            }
        }
        let at_end = if goes_on { observed.pop() } else { None };
        observed.into_iter().for_each(|observed| self.record(observed));
        if let Some(mut spent) = at_end.filter(|_| accumulate) {
            add_scaled(&mut spent, 1.0, &self.spent);
            self.spent = spent;
        }
        if goes_on {
            (self.x, self.now) = (x, self.now + length);
        }
        self.result.accuracy += Uniformized::accuracy(&whole, aim.tail());
    }

    fn square(&mut self) {
        let Watch { accumulate, observe, aim, .. } = self.watch;
        let (results, accuracy) =
            squaring::advance(self.uniformized, &self.x, &self.pending(), accumulate, aim.tail());
        results.iter().for_each(|x| self.record(observe(x)));
        self.result.accuracy += accuracy;
    }

    fn extrapolate(&mut self, decay: &Decay, error: f64) {
        let parts = [&decay.live, &decay.absorbed, &decay.flux].map(|part| (self.watch.observe)(part));
        for span in self.pending() {
            let factors = if self.watch.accumulate {
                [decay.lifetime(span), span, decay.lifetime_integral(span)]
            } else {
                [libm::exp(-decay.rate * span), 1.0, decay.lifetime(span)]
            };
            let mut observed = vec![0.0; parts[0].len()];
            parts.iter().zip(factors).for_each(|(part, factor)| add_scaled(&mut observed, factor, part));
            self.record(observed);
        }
        self.result.accuracy += Accuracy { absolute: error, relative: 0.0 };
    }
}

/// The guess that the live states keep their proportions and drain into the absorbing ones at a
/// constant rate, which is 0 for a chain in its steady state.
struct Decay {
    live: Vec<f64>,
    absorbed: Vec<f64>,
    flux: Vec<f64>,
    rate: f64,
    /// By how much the guess misses the chain's differential equation, summed over the states.
    residual: f64,
}

impl Decay {
    fn of(chain: &Chain, x: &[f64]) -> Self {
        let only = |values: &[f64], live: bool| -> Vec<f64> {
            values
                .iter()
                .zip(chain.exits())
                .map(|(&v, &exit)| if (exit > 0.0) == live { v } else { 0.0 })
                .collect()
        };
        let inflow = chain.inflow(x);
        let (live, flux) = (only(x, true), only(&inflow, false));
        let rate = flux.iter().sum::<f64>() / live.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let residual = (live.iter().zip(only(&inflow, true)).zip(chain.exits()))
            .map(|((mass, inflow), exit)| (inflow - mass * (exit - rate)).abs() + 4.0 * f64::EPSILON * inflow)
            .sum();
        Self { live, absorbed: only(x, false), flux, rate, residual }
    }

    /// A chain never magnifies a difference of distributions, so the residual can only add up.
    fn error(&self, span: f64) -> f64 {
        self.residual * self.lifetime(span)
    }

    /// The integral of the surviving share from 0 to `span`.
    fn lifetime(&self, span: f64) -> f64 {
        if self.rate > 0.0 { -libm::expm1(-self.rate * span) / self.rate } else { span }
    }

    fn lifetime_integral(&self, span: f64) -> f64 {
        let z = self.rate * span;
        if z < 1e-2 {
            // The series, where the closed form would cancel.
            span * span / 2.0 * (3..=8).rev().fold(1.0, |rest, k| 1.0 - z / f64::from(k) * rest)
        } else {
            (span - self.lifetime(span)) / self.rate
        }
    }
}
