//! How a study goes about its work.

use serde::Deserialize;

use crate::engines::Sampling;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::method::Method;

/// The engine, the precision and the limits of a [`Study`](crate::Study).
///
/// ```
/// use polder::{Method, Model, Study};
///
/// let mut study = Study::new(&Model::parse(polder::example("reservoir").unwrap())?);
/// study.options.method = Some(Method::Simulation);
/// study.options.runs = Some(2000);
/// study.options.seed = Some(1);
/// let answer = study.check("has_water")?;
/// assert!(answer.low < (-0.25f64).exp() && (-0.25f64).exp() < answer.high);
/// # Ok::<(), polder::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct Options {
    /// The engine to use. With `None`, an exact one is taken where one applies, and simulation otherwise.
    pub method: Option<Method>,
    /// A fixed number of runs, in place of sampling until the precision is met.
    pub runs: Option<u64>,
    /// With `None`, each study draws its own. A seed gives the same result on any number of threads.
    pub seed: Option<u64>,
    /// The level of sampled intervals: 0.99 by default.
    pub confidence: f64,
    /// The half-width at which sampling stops: 0.005 by default, and relative for a mean above 1.
    pub precision: Option<f64>,
    /// The most threads to use. With `None`, one for each core.
    pub threads: Option<usize>,
    /// Where an analysis gives up.
    pub limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        let limits = Limits::default();
        Self {
            method: None,
            runs: None,
            seed: None,
            confidence: 0.99,
            precision: None,
            threads: None,
            limits,
        }
    }
}

impl Options {
    /// Refuses nonsense whatever the engine, so that it does not wait for the first sampled result.
    pub(crate) fn validate(&self) -> Result<()> {
        if self.threads == Some(0) {
            return Err(Error::input("there must be at least one thread"));
        }
        self.sampling(0, 1).validate()
    }

    pub(crate) fn sampling(&self, seed: u64, threads: usize) -> Sampling {
        Sampling { runs: self.runs, seed, confidence: self.confidence, precision: self.precision, threads }
    }

    pub(crate) fn thread_count(&self) -> usize {
        if cfg!(target_arch = "wasm32") || self.threads == Some(1) {
            return 1;
        }
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or(cores, |most| most.min(cores))
    }
}
