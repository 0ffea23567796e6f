//! What is worth knowing about an answer, and why an engine gives none.
//!
//! `Display` words both for the command and the library. The page gets the values, and has its own words.

mod reason;

use std::fmt;
use std::mem::discriminant;

use serde::Serialize;

pub use reason::{Question, Reason};

use crate::error::{decimal, list};
use crate::estimate::Method;
use crate::numeric::digits::significant;

/// A remark on how an answer was obtained.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Note {
    /// An engine was passed over. `cause` is the reason as its error told it, with the time where that matters.
    Refused {
        method: Method,
        reason: Reason,
        cause: String,
    },
    PressureBelowZero {
        nodes: String,
        lowest: f64,
    },
    RunsCutOff {
        probability: f64,
    },
    MeanCutOff {
        probability: f64,
    },
    LikeliestStates {
        states: usize,
        lost: f64,
    },
    OneDelayExact {
        transition: String,
    },
    NoChance,
    WarmUp {
        time: f64,
    },
    BoundInInterval {
        runs: u64,
        bound: f64,
    },
    BoundInError,
    StillWide {
        runs: u64,
    },
    AllRunsAlike {
        runs: u64,
    },
    SetByCheck {
        check: String,
        parameter: String,
    },
    RangeUnanswered {
        parameter: String,
        cause: String,
    },
    ChoiceUnanswered {
        parameter: String,
        cause: String,
    },
    WithoutRange {
        parameters: Vec<String>,
    },
    NearTarget {
        from: f64,
        to: f64,
    },
    /// Stands for notes that differ in detail from point to point of a study.
    Varying {
        first: Box<Note>,
    },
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

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused { method, reason, cause } => {
                let verb = if reason.is_limit() { "gave up" } else { "does not apply" };
                write!(f, "`{}` {verb}: {cause}", method.name())?;
                reason.remedy().map_or(Ok(()), |remedy| write!(f, "; {remedy}"))
            }
            Self::PressureBelowZero { nodes, lowest } => {
                let lowest = if *lowest < -0.1 { format!("{lowest:.1}") } else { format!("{lowest:.0e}") };
                write!(f, "the pressure falls below 0 at {nodes}, at worst to {lowest} mbar: ")?;
                f.write_str("the pipes cannot carry that demand")
            }
            Self::RunsCutOff { probability } => write!(
                f,
                "runs of probability {} could not be followed to the end; the bounds allow for them",
                decimal(*probability)
            ),
            Self::MeanCutOff { probability } => write!(
                f,
                "the bound takes the runs that were cut off (a probability of {probability:.1e} at most) to stay \
                 within the values met on the others"
            ),
            Self::LikeliestStates { states, lost } => write!(
                f,
                "the {states} likeliest states were enough: the others have a probability of {lost:.0e}, which \
                 the bound includes"
            ),
            Self::OneDelayExact { transition } => {
                write!(f, "each run integrates exactly over the first delay of `{transition}`")
            }
            Self::NoChance => f.write_str("chance plays no part in this net, so one run says it all"),
            Self::WarmUp { time } => {
                write!(f, "the long run is taken to be from time {} to twice that", decimal(*time))
            }
            Self::BoundInInterval { runs, bound } => {
                write!(
                    f,
                    "undecided: after {runs} runs the bound {} lies inside the interval",
                    decimal(*bound)
                )
            }
            Self::BoundInError => {
                f.write_str("the bound lies within the numerical error, so the verdict is undecided")
            }
            Self::StillWide { runs } => {
                write!(
                    f,
                    "the interval is still wider than usual after {runs} runs; name a precision to go on"
                )
            }
            Self::AllRunsAlike { runs } => {
                write!(f, "all {runs} runs gave the same value; a rarer outcome would go unseen")
            }
            Self::SetByCheck { check, parameter } => {
                write!(f, "`{check}` sets `{parameter}` for itself, so moving it changes nothing")
            }
            Self::RangeUnanswered { parameter, cause } => {
                write!(f, "part of the range of `{parameter}` has no answer: {cause}")
            }
            Self::ChoiceUnanswered { parameter, cause } => {
                write!(f, "not every choice of `{parameter}` has an answer: {cause}")
            }
            Self::WithoutRange { parameters } => {
                write!(
                    f,
                    "left out for want of a `range`: {}",
                    list(parameters.iter().map(|it| &**it), "and")
                )
            }
            Self::NearTarget { from, to } => {
                let [from, to] = [from, to].map(|at| significant(*at, 4));
                write!(
                    f,
                    "between {from} and {to} the answer comes within its sampling error of the target; "
                )?;
                f.write_str("a finer precision may settle it")
            }
            Self::Varying { first } => write!(f, "{first} (and the like at other points)"),
        }
    }
}
