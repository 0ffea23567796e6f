//! What is worth knowing about an answer.
//!
//! `Display` words it for the command and the library. The page gets the values, and has its own words.

use std::mem::discriminant;

use derive_more::Display;
use serde::Serialize;

use crate::error::list;
use crate::method::Method;
use crate::numeric::digits::{as_written, decimal, significant};
use crate::reason::Reason;

/// A remark on how an answer was obtained.
#[derive(Clone, Debug, Display, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Note {
    /// An engine was passed over. `cause` is the reason as its error told it, with the time where that matters.
    #[display("`{}` {}", method.name(), refusal(reason, cause))]
    Refused { method: Method, reason: Reason, cause: String },
    #[display(
        "the pressure falls below 0 at {nodes}, at worst to {} mbar: the pipes cannot carry that demand",
        if *lowest < -0.1 { format!("{lowest:.1}") } else { format!("{lowest:.0e}") }
    )]
    PressureBelowZero { nodes: String, lowest: f64 },
    #[display("gas flows backwards into {supplies}: the pressure around it is higher than its own")]
    Backflow { supplies: String },
    #[display("the rates in a loop of {tanks} meet the rules, but are not proved to be the fastest that do")]
    RatesNotProved { tanks: String },
    #[display("runs of probability {} could not be followed to the end; the bounds allow for them", decimal(*probability))]
    RunsCutOff { probability: f64 },
    #[display(
        "the {states} likeliest states were enough: the others have a probability of {:.0e}, which the bound includes",
        *lost
    )]
    LikeliestStates { states: usize, lost: f64 },
    #[display("each run integrates exactly over the first delay of `{transition}`")]
    OneDelayExact { transition: String },
    #[display(
        "integrating over the first delay of `{transition}` failed, so all runs are plain ones: {cause}"
    )]
    OneDelayFailed { transition: String, cause: String },
    #[display("a few of the {runs} runs carry much of the mean, so the interval may be too narrow")]
    HeavyTail { runs: u64 },
    #[display("chance plays no part in this net, so one run says it all")]
    NoChance,
    #[display("the long run is taken to be from time {} to twice that", decimal(*time))]
    WarmUp { time: f64 },
    #[display("undecided: after {runs} runs the bound {} lies inside the interval", as_written(*bound))]
    BoundInInterval { runs: u64, bound: f64 },
    #[display("the bound lies within the numerical error, so the verdict is undecided")]
    BoundInError,
    #[display(
        "the probability is not quite {bound}: the other outcome can happen, but is too rare to show in the digits"
    )]
    NotQuite { bound: f64 },
    #[display("the interval is still wider than usual after {runs} runs; name a precision to go on")]
    StillWide { runs: u64 },
    #[display("all {runs} runs gave the same value; a rarer outcome would go unseen")]
    AllRunsAlike { runs: u64 },
    #[display("`{check}` sets `{parameter}` for itself, so moving it changes nothing")]
    SetByCheck { check: String, parameter: String },
    #[display("part of the range of `{parameter}` has no answer: {cause}")]
    RangeUnanswered { parameter: String, cause: String },
    #[display("not every choice of `{parameter}` has an answer: {cause}")]
    ChoiceUnanswered { parameter: String, cause: String },
    #[display("left out for want of a `range`: {}", list(parameters.iter().map(|it| &**it), "and"))]
    WithoutRange { parameters: Vec<String> },
    #[display(
        "between {} and {} the answer comes within its sampling error of the target; a finer precision may settle it",
        significant(*from, 4),
        significant(*to, 4)
    )]
    NearTarget { from: f64, to: f64 },
    /// Stands for notes that differ in detail from point to point of a study.
    #[display("{first} (and the like at other points)")]
    Varying { first: Box<Note> },
}

fn refusal(reason: &Reason, cause: &str) -> String {
    let remedy = reason.remedy().map_or(String::new(), |remedy| format!("; {remedy}"));
    format!("{}: {cause}{remedy}", if reason.is_limit() { "gave up" } else { "does not apply" })
}

impl Note {
    /// Whether two notes say the same but for their details.
    pub fn is_like(&self, other: &Note) -> bool {
        match (self, other) {
            (Self::Varying { first }, other) | (other, Self::Varying { first }) => first.is_like(other),
            (
                Self::Refused { method: a, reason: one, .. },
                Self::Refused { method: b, reason: other, .. },
            ) => a == b && one.is_limit() == other.is_limit(),
            _ => discriminant(self) == discriminant(other) && self.parameter() == other.parameter(),
        }
    }

    fn parameter(&self) -> Option<&str> {
        match self {
            Self::SetByCheck { parameter, .. }
            | Self::RangeUnanswered { parameter, .. }
            | Self::ChoiceUnanswered { parameter, .. } => Some(parameter),
            _ => None,
        }
    }
}

/// The notes as the public types hold them.
pub fn worded(notes: &[Note]) -> Vec<String> {
    notes.iter().map(Note::to_string).collect()
}
