//! The names of the engines, as the API and the JSON have them.

use serde::{Deserialize, Serialize};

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
