//! Long times on small chains: the transition matrix of a short time, squared again and again.
//!
//! The cost grows with the logarithm of the time. Nothing is subtracted, and each row is scaled back
//! to a sum of 1, so a rounding error acts as a tiny relative change of the rates and does not double
//! with each squaring. The relative error reported is a first-order allowance for those changes.

use super::chain::{Accuracy, add_scaled};
use super::poisson::Weights;
use super::uniformization::{NEGLIGIBLE, Uniformized};

const MOST_STATES: usize = 1500;

/// The short time holds at most this many ticks, and takes about `BASE_STEPS` steps.
const BASE_TICKS: f64 = 16.0;
const BASE_STEPS: f64 = 80.0;

/// The operations that reaching `time` takes, counted as `Chain::work` counts them.
pub(super) fn cost(uniformized: &Uniformized, time: f64, bytes: usize) -> f64 {
    let states = uniformized.chain.states() as f64;
    if uniformized.chain.states() > MOST_STATES || 16.0 * states * states > bytes as f64 {
        return f64::INFINITY;
    }
    let squarings = libm::log2(uniformized.rate * time).clamp(1.0, 64.0);
    // Dense rows are about four times as quick as scattered ones.
    squarings * states.powi(3) / 4.0 + states * BASE_STEPS * uniformized.chain.work()
}

/// For each of the ascending `times`, the distribution then, or with `accumulate` the time spent in
/// each state until then. Truncation adds at most `tail` to the error.
pub(super) fn advance(
    uniformized: &Uniformized,
    start: &[f64],
    times: &[f64],
    accumulate: bool,
    tail: f64,
) -> (Vec<Vec<f64>>, Accuracy) {
    // A power of two, so that every time splits exactly into multiples of it and a rest.
    let base = libm::exp2(libm::log2(BASE_TICKS / uniformized.rate).floor());
    let last = times.last().copied().unwrap_or(0.0);
    // Far below `tail`, which is nearly free here, since rare states can add up to much over a long time.
    let tail = tail * 1e-12;
    let base_tail = (tail / (last / base + 1.0)).max(NEGLIGIBLE);
    let first_stretch = |time: f64| {
        let weights = Weights::poisson(uniformized.rate * time, base_tail);
        if accumulate {
            uniformized.advance(start, &weights.averaged()).iter().map(|share| share * time).collect()
        } else {
            uniformized.advance(start, &weights)
        }
    };
    let mut results: Vec<Vec<f64>> = times.iter().map(|time| first_stretch(time % base)).collect();
    let weights = Weights::poisson(uniformized.rate * base, base_tail);
    let row = |state: usize| uniformized.advance(&uniformized.chain.certainly(state), &weights);
    let mut matrix = Matrix::from_rows((0..start.len()).map(row));
    let mut spent = accumulate.then(|| first_stretch(base));
    let (mut span, mut settled, mut products) = (base, false, weights.end());
    while span <= last {
        for (result, _) in results.iter_mut().zip(times).filter(|&(_, time)| time % (2.0 * span) >= span) {
            *result = matrix.apply(result);
            if let Some(spent) = &spent {
                add_scaled(result, 1.0, spent);
            }
        }
        if let Some(spent) = &mut spent {
            let later = matrix.apply(spent);
            add_scaled(spent, 1.0, &later);
        }
        span *= 2.0;
        if !settled && span <= last {
            let square = Matrix::from_rows(matrix.rows.iter().map(|row| matrix.apply(row)));
            settled = square.equals(&matrix);
            matrix = square;
        }
        products += 1;
    }
    let relative = 8.0 * f64::EPSILON * (start.len() * products) as f64;
    (results, Accuracy { absolute: tail, relative })
}

/// A dense stochastic matrix.
struct Matrix {
    rows: Vec<Vec<f64>>,
}

impl Matrix {
    fn from_rows(rows: impl Iterator<Item = Vec<f64>>) -> Self {
        let normalised = |row: Vec<f64>| {
            let total: f64 = row.iter().sum();
            row.into_iter().map(|entry| if entry > NEGLIGIBLE { entry / total } else { 0.0 }).collect()
        };
        Self { rows: rows.map(normalised).collect() }
    }

    fn apply(&self, x: &[f64]) -> Vec<f64> {
        let mut product = vec![0.0; x.len()];
        for (row, &factor) in self.rows.iter().zip(x).filter(|&(_, &factor)| factor > 0.0) {
            add_scaled(&mut product, factor, row);
        }
        product
    }

    /// Equal up to rounding, entry by entry: a slow drift shows as small entries that still double.
    fn equals(&self, other: &Self) -> bool {
        let mut pairs = self.rows.iter().flatten().zip(other.rows.iter().flatten());
        pairs.all(|(a, b)| (a - b).abs() <= 64.0 * f64::EPSILON * a)
    }
}
