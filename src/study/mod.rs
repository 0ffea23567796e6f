//! Puts checks, curves, sweeps and design questions to the engines.

mod answer;
mod checks;
mod design;
mod engine;
mod finding;
pub mod gas;
mod grid;
mod options;
mod over;
mod parallel;

pub mod strategies;
mod sweep;
mod walk;

use std::sync::{Arc, OnceLock};

pub use api::*;
pub use over::evenly;
#[cfg(any(test, target_arch = "wasm32"))]
pub use {design::why::Witness, grid::Answers};

use crate::engines::{self, Progress};
use crate::error::Result;
use crate::model::{Instance, Model, Values};

/// All that the crate exports from here.
pub mod api {
    pub use super::Study;
    pub use super::answer::Answer;
    pub use super::design::{Crossing, Extreme, Influence, Sensitivity, Solutions};
    pub use super::options::Options;
    pub use super::over::{Over, Value};
    pub use super::sweep::{Column, Point, Sweep};
    pub use crate::examples::example;
    pub use crate::import::{Format, Imported, Options as ReadOptions, read};
}

/// A model with parameter values and options, ready to be asked questions.
///
/// ```
/// use polder::{Model, Study};
///
/// let model = Model::parse(
///     "param lifetime = 10
///      place pump_on = 1
///      random pump_breaks: pump_on -> { after exponential(mean = lifetime) }
///      check still_pumps: P>=0.5 [ pump_on ] { at 4 }",
/// )?;
/// let mut study = Study::new(&model);
/// study.set("lifetime", 8)?;
/// let answer = study.check("still_pumps")?;
/// assert!((answer.value - (-0.5f64).exp()).abs() < 1e-12);
/// assert_eq!(answer.holds, Some(true));
/// # Ok::<(), polder::Error>(())
/// ```
#[derive(Clone)]
pub struct Study {
    /// The engine, the precision and the limits.
    pub options: Options,
    model: Model,
    values: Values,
    fresh_seed: OnceLock<u64>,
    progress: Arc<dyn Fn(f64) + Send + Sync>,
}

impl Study {
    /// A study of `model` with its own parameter values.
    pub fn new(model: &Model) -> Self {
        let (options, values) = (Options::default(), model.values());
        Self {
            options,
            model: model.clone(),
            values,
            fresh_seed: OnceLock::new(),
            progress: Arc::new(|_| ()),
        }
    }

    /// The model, with any checks that were added.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Gives a parameter a number, or one of its choices.
    pub fn set(&mut self, parameter: &str, value: impl ToString) -> Result<()> {
        self.model.set(&mut self.values, parameter, &value.to_string())
    }

    /// Adds a check and returns its name. `query` is a whole query, or a formula whose probability is wanted.
    ///
    /// ```
    /// let model = polder::Model::parse("tank basin = 3\nflow drain: basin -> { rate 1 }")?;
    /// let mut study = polder::Study::new(&model);
    /// let name = study.add_check("E=? [ basin ]", 2.0)?;
    /// assert_eq!(study.check(&name)?.value, 1.0);
    /// # Ok::<(), polder::Error>(())
    /// ```
    pub fn add_check(&mut self, query: &str, at: f64) -> Result<String> {
        let (model, check) = self.model.with_formula(query, at)?;
        self.model = model;
        Ok(self.model.checks().nth(check).unwrap_or_default().to_owned())
    }

    /// Calls `report` with the share of the work that is done, from any thread, while an analysis runs.
    pub fn on_progress(&mut self, report: impl Fn(f64) + Send + Sync + 'static) {
        self.progress = Arc::new(report);
    }

    pub(crate) fn values(&self) -> &Values {
        &self.values
    }

    /// The seed that was asked for, or else a fresh one that stays the same for this study.
    pub(crate) fn seed(&self) -> u64 {
        self.options.seed.unwrap_or_else(|| *self.fresh_seed.get_or_init(engines::fresh_seed))
    }

    /// The model with its parameters filled in, and the query of `check` if one is named.
    pub(crate) fn instance(&self, check: Option<&str>) -> Result<Instance> {
        self.model.instantiate(&self.values, check.map(|name| self.model.check(name)).transpose()?)
    }
}

impl std::fmt::Debug for Study {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Study").field("options", &self.options).finish_non_exhaustive()
    }
}
