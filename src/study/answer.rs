//! Checks and their verdicts.

use std::cmp::Ordering;

use serde::Serialize;

use super::Study;
use super::engine::Share;
use crate::engines::{Memory, Question};
use crate::error::Result;
use crate::method::Method;
use crate::model::Bound;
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
        let estimate = solved.curve.points[0];
        let mut notes = solved.curve.notes;
        let holds = match query.bound {
            Some(bound) if solved.runs.is_none() => verdict(estimate, bound).or_else(|| {
                notes.push(Note::BoundInError);
                None
            }),
            _ => solved.holds,
        };
        let Estimate { value, low, high } = estimate;
        let (name, runs) = (name.to_owned(), solved.runs);
        let (bounded, seed) = (query.bound.is_some(), runs.map(|_| self.seed()));
        Ok(Answer {
            name,
            value,
            method,
            low,
            high,
            holds,
            bounded,
            runs,
            seed,
            notes: worded(&notes),
            typed_notes: notes,
        })
    }
}

/// Whether an exact engine's value meets the bound.
///
/// A value that cannot be told from the bound, and agrees with it to nine digits, is equal to it: what
/// coincides on paper coincides here. Any other bound inside the interval leaves the verdict open.
fn verdict(estimate: Estimate, bound: Bound) -> Option<bool> {
    let rounding = 4.0 * f64::EPSILON * bound.value.abs();
    let order = if estimate.low > bound.value + rounding {
        Ordering::Greater
    } else if estimate.high < bound.value - rounding {
        Ordering::Less
    } else {
        let scale = bound.value.abs();
        let tight = estimate.high - estimate.low <= 1e-8 * scale.max(1.0);
        (tight && (estimate.value - bound.value).abs() <= 1e-9 * scale).then_some(Ordering::Equal)?
    };
    Some(bound.comparison.holds(order))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::Comparison::{AtLeast, AtMost, Greater};

    #[test]
    fn a_verdict_needs_the_interval_on_one_side_or_a_true_tie() {
        let judge = |value, error, comparison, bound| {
            verdict(Estimate::around(value, error), Bound { comparison, value: bound })
        };
        assert_eq!(judge(0.1 + 0.2, 0.0, AtMost, 0.3), Some(true));
        assert_eq!(judge(0.1 + 0.2, 1e-12, Greater, 0.3), Some(false));
        assert_eq!(judge(1.0 - 1e-10, 1e-12, AtLeast, 1.0), Some(false));
        assert_eq!(judge(0.0, 1e-12, Greater, 0.0), Some(false));
        assert_eq!(judge(0.5, 1e-4, AtLeast, 0.5), None);
        assert_eq!(judge(0.9995e-9, 1e-12, AtLeast, 1e-9), None);
    }
}
