//! What every engine gives back: values, and how sure they are.

use serde::{Deserialize, Serialize};

use crate::note::Note;

/// An engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Region analysis of the stochastic time diagram: exact, for one random delay.
    Regions,
    /// Sampled runs: any model, with a confidence interval.
    Simulation,
    /// Stochastic state classes: exact, for many random delays and no tanks.
    Classes,
    /// The Markov chain of a repair model: exact.
    Markov,
}

impl Method {
    /// The engine's word for `--method`.
    pub fn name(self) -> &'static str {
        match self {
            Method::Regions => "regions",
            Method::Simulation => "simulation",
            Method::Classes => "classes",
            Method::Markov => "markov",
        }
    }

    /// Whether its bounds are a confidence interval.
    pub(crate) fn is_sampled(self) -> bool {
        self == Method::Simulation
    }
}

/// A value within a numerical bound or a confidence interval.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn around(value: f64, error: f64) -> Self {
        Self { value, low: value - error, high: value + error }
    }

    /// The same, kept within 0 and 1.
    pub fn probability(self) -> Self {
        let unit = |x: f64| x.clamp(0.0, 1.0) + 0.0;
        Self { value: unit(self.value), low: unit(self.low), high: unit(self.high) }
    }
}

/// A query's answer at each of the times asked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    pub points: Vec<Estimate>,
    /// What the user should know about how they were obtained.
    pub notes: Vec<Note>,
}
