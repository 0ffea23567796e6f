//! A value, and how sure it is.

use serde::{Deserialize, Serialize};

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
