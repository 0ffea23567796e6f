//! From sampled values to estimates: intervals, stopping rules, and sharing the runs among threads.
//!
//! Nothing here knows what a run is. A [`Plan`] hands out batches of numbered runs and takes their
//! [`Tally`]s back in order, so the result does not depend on who ran which batch.

mod interval;
mod plan;
mod tally;
#[cfg(test)]
mod tests;
mod threads;

use serde::{Deserialize, Serialize};

pub use interval::intervals;
pub use plan::Plan;
#[cfg(any(test, target_arch = "wasm32"))]
pub use plan::Standing;
pub use tally::{Moments, Tally};
pub use threads::estimate;

use super::Streams;
pub use crate::engines::{Progress, Sampling, Solved};
use crate::error::Result;
use crate::model::Bound;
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
}

/// A source of runs. Each thread has its own.
pub trait Sampler {
    /// Writes one run's value at each point. They must depend on nothing but `streams`.
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()>;

    /// What the user should know about the runs so far.
    fn notes(&self) -> Vec<Note> {
        Vec::new()
    }
}
