//! What is known of the values that no run has shown.

use super::Moments;

#[derive(Clone, Copy, Debug)]
pub struct Scope {
    /// No run can give a value outside it.
    pub range: [f64; 2],
    /// The values that the query takes as single tokens and conditions switch on and off.
    pub switches: Option<[f64; 2]>,
    /// How far those switches move the value at once.
    pub step: f64,
}

impl Scope {
    pub const UNIT: Self = Self { range: [0.0, 1.0], switches: Some([0.0, 1.0]), step: 1.0 };

    pub fn within(range: [f64; 2]) -> Self {
        Self { range, switches: None, step: 0.0 }
    }

    /// The least and the greatest value that an interval allows for. Runs that lie closer together than one step
    /// have missed a switch, such as a rare failure with a large cost.
    pub fn extremes(&self, point: &Moments) -> [f64; 2] {
        match self.switches {
            Some([low, high]) if point.most - point.least <= self.step || point.is_constant() => {
                [point.least.min(low), point.most.max(high)]
            }
            _ => [point.least, point.most],
        }
    }

    /// Whether so much of the spread comes from the most extreme run that the runs yet to come may go far beyond it.
    ///
    /// In an exponential tail that run lies about ln n standard deviations out, and so has (ln n)² / n of the scatter.
    pub fn has_heavy_tail(&self, point: &Moments, runs: u64) -> bool {
        let runs = runs as f64;
        let usual = ((runs.ln() + 2.0).powi(2) / runs).clamp(0.05, 0.15);
        let is_heavy = |seen: f64, end: f64| {
            let distance = (seen - point.mean).abs();
            distance * distance > usual * point.scatter && (end - seen).abs() > distance
        };
        !point.is_constant() && (is_heavy(point.least, self.range[0]) || is_heavy(point.most, self.range[1]))
    }
}
