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
#[cfg(target_arch = "wasm32")]
pub use plan::Standing;
pub use tally::{Moments, Tally};
pub use threads::estimate;

use super::Streams;
use crate::error::{Error, Result};
use crate::estimate::Curve;
use crate::model::Bound;

/// How long to simulate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    /// Exactly this many runs. Without it, runs go on until the precision is met.
    pub runs: Option<u64>,
    pub seed: u64,
    pub confidence: f64,
    /// How far the interval may reach from the value: absolute up to 1, relative above. 0.005 by default.
    pub precision: Option<f64>,
    pub threads: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { runs: None, seed: 1, confidence: 0.99, precision: None, threads: 1 }
    }
}

impl Options {
    /// Says what is wrong with these options, if anything.
    pub fn validate(&self) -> Result<()> {
        let complaint = if self.runs == Some(0) {
            "the number of runs must be at least 1".into()
        } else if !(self.confidence > 0.0 && self.confidence < 1.0) {
            format!("the confidence must lie between 0 and 1, such as 0.99, but it is {}", self.confidence)
        } else if let Some(precision) = self.precision.filter(|p| !(*p > 0.0 && p.is_finite())) {
            format!("the precision must be a number above 0, such as 0.005, but it is {precision}")
        } else {
            return Ok(());
        };
        Err(Error::input(complaint))
    }
}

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
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}

/// Is told the runs so far, and about what share of the work they are.
pub type Progress<'a> = &'a (dyn Fn(u64, f64) + Sync);

/// Estimates with their confidence intervals.
#[derive(Clone, Debug, PartialEq)]
pub struct Sampled {
    pub curve: Curve,
    pub runs: u64,
    /// The verdict, unless there is no bound or it lies inside the interval.
    pub holds: Option<bool>,
}
