//! A check's answer.

use serde::Serialize;

use super::Study;
use super::engine::Share;
use super::finding::Finding;
use crate::engines::{Memory, Question};
use crate::error::Result;
use crate::method::Method;
use crate::note::{Note, worded};
use crate::numeric::Estimate;

/// The result of a check.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Answer {
    /// The check's name.
    pub name: String,
    /// The probability or the mean.
    pub value: f64,
    /// The engine that gave it. Any result that involved sampling says [`Method::Simulation`].
    pub method: Method,
    /// The lower end of a numerical bound, or of a confidence interval.
    pub low: f64,
    /// The upper end.
    pub high: f64,
    /// 1 − `value` in its own digits, for a probability within 1e-6 of 1 where an exact engine can give them.
    pub complement: Option<f64>,
    /// Whether the check's bound holds. `None` without a bound, and where the interval leaves it undecided.
    pub holds: Option<bool>,
    /// Whether the check has a bound, such as `P>=0.9`.
    pub bounded: bool,
    /// The number of runs, if any were sampled.
    pub runs: Option<u64>,
    /// The seed that repeats those runs.
    pub seed: Option<u64>,
    /// What else is worth knowing, such as why no exact engine applied.
    #[cfg_attr(test, ts(skip))]
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(crate) typed_notes: Vec<Note>,
}

impl Study {
    /// Answers the check called `name`.
    pub fn check(&self, name: &str) -> Result<Answer> {
        self.options.validate()?;
        let instance = self.instance(Some(name))?;
        let query = instance.query()?;
        let share = Share { progress: &*self.progress, ..Share::ALL };
        let (solved, method) =
            self.run(&instance, (Question::Curve, &[query.at]), share, &mut Memory::default())?;
        let (mut notes, runs) = (solved.curve.notes, solved.runs);
        let mut finding = Finding::new(self, &instance, method, solved.curve.points[0]);
        let holds = match query.bound {
            Some(bound) if runs.is_none() => finding.verdict(bound, &mut notes),
            _ => solved.holds,
        };
        let Estimate { value, low, high } = finding.estimate;
        let (bounded, seed) = (query.bound.is_some(), runs.map(|_| self.seed()));
        Ok(Answer {
            name: name.to_owned(),
            value,
            method,
            low,
            high,
            complement: finding.complement(),
            holds,
            bounded,
            runs,
            seed,
            notes: worded(&notes),
            typed_notes: notes,
        })
    }
}
