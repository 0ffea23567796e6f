//! Uniformization: the chain as steps of a discrete one, taken at the ticks of a Poisson clock.
//!
//! Only non-negative numbers are added and multiplied, so rounding errors stay relative to each
//! entry, however small it is.

use super::chain::{Accuracy, Chain, add_scaled};
use super::poisson::Weights;

/// Smaller probabilities count as 0, so that no product of two is subnormal and slow.
pub(super) const NEGLIGIBLE: f64 = 1e-150;

/// The relative rounding error allowed for one step.
const STEP_ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A linear view of a distribution, such as the sums over some classes of states.
pub(super) type Observer<'a> = &'a dyn Fn(&[f64]) -> Vec<f64>;

pub(super) struct Uniformized<'a> {
    pub chain: &'a Chain,
    /// Ticks per unit of time.
    pub rate: f64,
    /// The probability of staying in each state at a tick.
    stays: Vec<f64>,
}

impl<'a> Uniformized<'a> {
    pub fn new(chain: &'a Chain) -> Self {
        // The margin keeps the steps aperiodic, and the chance of staying clear of cancellation.
        let rate = 1.0625 * chain.exits().iter().fold(NEGLIGIBLE, |most, &exit| most.max(exit));
        Self { chain, rate, stays: chain.exits().iter().map(|exit| 1.0 - exit / rate).collect() }
    }

    /// What mixing by `weights`, cut at `tail`, costs in accuracy.
    pub fn accuracy(weights: &Weights, tail: f64) -> Accuracy {
        Accuracy { absolute: tail, relative: weights.end() as f64 * STEP_ROUNDING }
    }

    /// Steps on from `start` once for all `mixtures`, each of which weighs what `observe` sees after each step.
    /// The weights `whole` mix the distributions themselves, which is the second result.
    pub fn mix(
        &self,
        start: &[f64],
        mixtures: &[Weights],
        observe: Observer,
        whole: &Weights,
    ) -> (Vec<Vec<f64>>, Vec<f64>) {
        let steps = mixtures.iter().map(Weights::end).fold(whole.end(), usize::max);
        let (mut observed, mut mixed) = (vec![Vec::new(); mixtures.len()], vec![0.0; start.len()]);
        let (mut x, mut next) = (start.to_vec(), vec![0.0; start.len()]);
        for step in 0..steps {
            if step > 0 {
                self.step(&x, &mut next);
                std::mem::swap(&mut x, &mut next);
            }
            let mut seen = None;
            for (sum, weights) in observed.iter_mut().zip(mixtures).filter(|(_, w)| w.at(step) > 0.0) {
                let seen: &Vec<f64> = seen.get_or_insert_with(|| observe(&x));
                sum.resize(seen.len(), 0.0);
                add_scaled(sum, weights.at(step), seen);
            }
            if whole.at(step) > 0.0 {
                add_scaled(&mut mixed, whole.at(step), &x);
            }
        }
        (observed, mixed)
    }

    /// The mixture of the steps from `start` by `weights`.
    pub fn advance(&self, start: &[f64], weights: &Weights) -> Vec<f64> {
        self.mix(start, &[], &<[f64]>::to_vec, weights).1
    }

    fn step(&self, x: &[f64], next: &mut [f64]) {
        for ((next, &mass), stay) in next.iter_mut().zip(x).zip(&self.stays) {
            *next = if mass > NEGLIGIBLE { mass * stay } else { 0.0 };
        }
        let tick = self.rate.recip();
        for (state, &mass) in x.iter().enumerate().filter(|&(_, &mass)| mass > NEGLIGIBLE) {
            self.chain.spread(state, mass * tick, next);
        }
    }

    /// From each state, the mean of the non-negative `values` after the steps that `weights` mixes.
    pub fn expect(&self, values: &[f64], weights: &Weights) -> Vec<f64> {
        let tick = self.rate.recip();
        let (mut now, mut next) = (values.to_vec(), vec![0.0; values.len()]);
        let mut sum = vec![0.0; values.len()];
        for step in 0..weights.end() {
            add_scaled(&mut sum, weights.at(step), &now);
            for (state, next) in next.iter_mut().enumerate() {
                let moved: f64 = self.chain.row(state).map(|(target, rate)| rate * now[target]).sum();
                let value = self.stays[state] * now[state] + moved * tick;
                *next = if value > NEGLIGIBLE { value } else { 0.0 };
            }
            std::mem::swap(&mut now, &mut next);
        }
        sum
    }
}
