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
    /// Rounded outwards, so that the bounds meet only where there is no error.
    pub fn around(value: f64, error: f64) -> Self {
        if error == 0.0 {
            return Self { value, low: value, high: value };
        }
        Self { value, low: (value - error).next_down(), high: (value + error).next_up() }
    }

    /// The same plus something between these two.
    pub fn plus(self, [least, most]: [f64; 2]) -> Self {
        Self { low: self.low + least, high: self.high + most, ..self }
    }

    /// Whether its bounds leave four digits, or show that it is all but 0.
    pub fn is_sharp(self) -> bool {
        self.high - self.low <= 1e-4 * self.low.abs().max(self.high.abs()) || self.high.max(-self.low) < 1e-9
    }

    /// The same, kept within 0 and 1.
    pub fn probability(self) -> Self {
        let unit = |x: f64| x.clamp(0.0, 1.0) + 0.0;
        Self { value: unit(self.value), low: unit(self.low), high: unit(self.high) }
    }
}
