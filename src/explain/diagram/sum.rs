//! The answer of a check, written out as a sum over intervals of s.

use serde::{Deserialize, Serialize};

use crate::engines::regions::{Branches, Satisfying};
use crate::explain::wording::distinct;
use crate::model::Instance;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sum {
    /// The time at which the formula is judged.
    pub at: f64,
    pub terms: Vec<Term>,
    pub total: f64,
}

/// An interval of s on which the formula holds, in one branch.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Term {
    pub from: f64,
    /// May be infinite.
    pub to: f64,
    /// Whether each end belongs to it.
    pub closed: [bool; 2],
    /// The same in words, such as `2 ≤ s < 3.3`.
    pub interval: String,
    pub branch: String,
    /// The branch's probability.
    pub weight: f64,
    /// The transition whose delay s is, if any has drawn one.
    pub owner: Option<usize>,
    /// The weight times the probability of the interval.
    pub probability: f64,
    pub shown: bool,
}

impl Sum {
    pub fn new(
        instance: &Instance,
        at: f64,
        parts: &[Satisfying],
        branches: &Branches,
        shown: &[bool],
    ) -> Self {
        let term = |part: &Satisfying| Term {
            from: part.span.from,
            to: part.span.to,
            closed: part.closed,
            interval: interval(part),
            branch: branches.name(instance, part.branch),
            weight: branches.all[part.branch].probability,
            owner: part.owner,
            probability: part.probability,
            shown: shown[part.branch],
        };
        let total = parts.iter().fold(0.0, |total, part| total + part.probability);
        Self { at, terms: parts.iter().map(term).collect(), total: total.min(1.0) }
    }
}

fn interval(&Satisfying { span, closed, .. }: &Satisfying) -> String {
    let (from, to) = distinct(span.from, span.to);
    let [lower, upper] = closed.map(|closed| if closed { "≤" } else { "<" });
    match (span.from == 0.0 && closed[0], span.to.is_infinite()) {
        _ if span.from == span.to => format!("s = {from}"),
        (true, true) => "every s".to_owned(),
        (true, false) => format!("s {upper} {to}"),
        (false, true) => format!("s {} {from}", if closed[0] { "≥" } else { ">" }),
        (false, false) => format!("{from} {lower} s {upper} {to}"),
    }
}
