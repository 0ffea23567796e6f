//! What an analysis may spend.

use crate::error::{Error, Result};
use crate::limits::Limits;

/// Is told how much of the work is done, from 0 to 1.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

#[derive(Clone, Copy)]
pub struct Budget<'a> {
    pub limits: &'a Limits,
    /// Called only to sample, since a seed and the number of cores cost more than many an exact answer.
    pub sampling: &'a dyn Fn() -> Sampling,
    /// Only plain runs are sampled. Neighbouring points of a sweep then share them, and lie on a smooth curve.
    pub plain: bool,
    pub progress: Progress<'a>,
}

/// How long to simulate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampling {
    /// Exactly this many runs. Without it, runs go on until the precision is met.
    pub runs: Option<u64>,
    pub seed: u64,
    pub confidence: f64,
    /// How far the interval may reach from the value: absolute up to 1, relative above. 0.005 by default.
    pub precision: Option<f64>,
    pub threads: usize,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { runs: None, seed: 1, confidence: 0.99, precision: None, threads: 1 }
    }
}

impl Sampling {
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

/// A seed from the operating system, short enough to type again.
pub fn fresh_seed() -> u64 {
    u64::from(getrandom::u32().unwrap_or(1))
}
