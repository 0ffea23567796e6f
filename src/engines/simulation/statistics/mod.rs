//! From sampled values to estimates: intervals, stopping rules, and sharing the runs among threads.
//!
//! Nothing here knows what a run is. A [`Plan`] hands out batches of numbered runs and takes their
//! [`Tally`]s back in order, so the result does not depend on who ran which batch.

mod interval;
mod plan;
mod scope;
mod tally;
#[cfg(test)]
mod tests;
mod threads;

use serde::{Deserialize, Serialize};

pub use interval::intervals;
pub use plan::Plan;
#[cfg(any(test, target_arch = "wasm32"))]
pub use plan::Standing;
pub use scope::Scope;
pub use tally::{Moments, Tally};
pub use threads::estimate;

use super::{Price, Streams};
pub use crate::engines::{Progress, Sampling, Solved};
use crate::error::Result;
use crate::model::{Bound, compare};
use crate::note::Note;

/// What is known of a run's values beforehand. It decides the kind of interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Quantity {
    /// 0 or 1.
    Event,
    /// Between 0 and 1.
    Share,
    /// Any number.
    Mean,
}

/// What to estimate.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub quantity: Quantity,
    /// How many values each run gives.
    pub points: usize,
    /// The bound to test, where there is one point.
    pub bound: Option<Bound>,
    pub scope: Scope,
    pub price: Price,
}

impl Target {
    /// Whether the bound is an end of what a run can give, as in `P>0`. A single run can then decide it.
    pub fn seeks_witness(&self) -> bool {
        self.bound.is_some_and(|bound| self.scope.range.iter().any(|&end| compare(end, bound.value).is_eq()))
    }
}

/// A source of runs. Each thread has its own.
pub trait Sampler {
    /// Writes one run's value at each point. They must depend on nothing but `streams`.
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()>;

    /// The events of all runs so far. Those of one run must depend on nothing but its `streams`.
    fn events(&self) -> u64;

    /// What the user should know about the runs so far.
    fn notes(&self) -> Vec<Note> {
        Vec::new()
    }
}
