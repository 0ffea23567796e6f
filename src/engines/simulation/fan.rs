//! How a level or a place's tokens spread over many runs.

use super::measure::{Reader, Runs};
use super::{Sampler, Streams};
use crate::error::Result;
use crate::limits::Limits;
use crate::model::{Expr, Instance, Mean, Variable};

const RUNS: u64 = 1000;
/// A net with long runs gets fewer of them.
const MOST_INSTANTS: usize = 2_000_000;
const SHARES: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

/// The values of a seed's first runs at some times.
pub struct Fan {
    pub runs: Vec<Vec<f64>>,
}

impl Fan {
    pub fn new(
        instance: &Instance,
        variable: Variable,
        times: &[f64],
        seed: u64,
        limits: &Limits,
    ) -> Result<Self> {
        let mean = Mean { instant: Expr::Variable(variable), accumulated: None };
        let mut sampler = Runs::new(instance, Reader::Mean(&mean), times, limits);
        let (mut runs, mut instants) = (Vec::new(), 0);
        for run in 0..RUNS {
            let mut values = vec![0.0; times.len()];
            sampler.run(Streams::new(seed, run), &mut values)?;
            runs.push(values);
            instants += sampler.walker.instants();
            if instants > MOST_INSTANTS {
                break;
            }
        }
        Ok(Self { runs })
    }

    /// The quantiles at 5%, 25%, 50%, 75% and 95%, each over the times.
    pub fn quantiles(&self) -> [Vec<f64>; 5] {
        let mut quantiles: [Vec<f64>; 5] = Default::default();
        for time in 0..self.runs.first().map_or(0, Vec::len) {
            let mut values: Vec<f64> = self.runs.iter().map(|run| run[time]).collect();
            values.sort_unstable_by(f64::total_cmp);
            for (curve, share) in quantiles.iter_mut().zip(SHARES) {
                curve.push(values[(share * values.len() as f64) as usize]);
            }
        }
        quantiles
    }
}
