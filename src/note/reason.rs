//! Why an engine gives no answer where another may.

use std::fmt;

use serde::Serialize;

use crate::estimate::Method;

/// What an engine can be asked. Each is a method of [`Engine`](crate::engines::Engine).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "EngineQuestion"))]
#[serde(rename_all = "snake_case")]
pub enum Question {
    Curve,
    Deadlines,
    Series,
    Occupancy,
    Witness,
    Run,
}

/// An [`Error`](crate::Error) that holds one lets the next engine try.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Reason {
    /// The engine is not in this build's list.
    Missing,
    /// The engine takes no such question, and the `others` do.
    Unasked {
        method: Method,
        question: Question,
        others: String,
    },
    NeedsNet,
    NeedsRepairModel,
    Tank {
        name: String,
    },
    Outlet {
        name: String,
    },
    SecondDelay {
        transition: String,
    },
    Delay {
        transition: String,
        distribution: String,
    },
    TooQuick {
        transition: String,
    },
    Paused {
        transition: String,
    },
    Replayed {
        transition: String,
    },
    ManyClocks {
        count: usize,
    },
    NestedOperators,
    LongRun,
    Kink,
    LostDigits,
    /// One of the [`Limits`](crate::Limits) was reached. `raised` is a value to try next.
    Limit {
        name: &'static str,
        what: String,
        raised: usize,
    },
    SlowChain {
        states: usize,
    },
}

impl Reason {
    /// Whether the engine applies, and ran out of room.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Limit { .. } | Self::SlowChain { .. })
    }

    /// What a user of the command can do about it.
    pub fn remedy(&self) -> Option<String> {
        let Self::Limit { name, raised, .. } = self else { return None };
        Some(format!("that is the limit `{name}`; raise it with `--limit {name}={raised}`"))
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => f.write_str("this needs the whole core"),
            Self::Unasked { method, question, others } => {
                let lack = match question {
                    Question::Occupancy => "gives no report on a gas network",
                    Question::Witness => "follows no single runs",
                    _ => "does not answer this question",
                };
                write!(f, "`{}` {lack}; that takes {others}", method.name())
            }
            Self::NeedsNet => f.write_str("this engine is for nets, and this is a repair model"),
            Self::NeedsRepairModel => {
                f.write_str("the Markov chain is for repair models, and this query is about a net")
            }
            Self::Tank { name } => {
                write!(f, "`{name}` is a tank, and state classes are for nets without any")
            }
            Self::Outlet { name } => {
                write!(f, "the outlet `{name}` makes levels curve, and regions need straight lines")
            }
            Self::SecondDelay { transition } => {
                write!(f, "`{transition}` needs a second random delay, and regions allow one")
            }
            Self::Delay { transition, distribution } => write!(
                f,
                "`{transition}` has the delay {distribution}, and state classes need fixed, uniform, exponential, \
                 Erlang, triangular or expolynomial ones"
            ),
            Self::TooQuick { transition } => {
                write!(f, "`{transition}` is too quick for state classes over so long a time")
            }
            Self::Paused { transition } => write!(
                f,
                "`{transition}` is paused at a random reading of its clock, for a random time. State classes can \
                 follow that only with an exponential or Erlang delay, or with `restart`"
            ),
            Self::Replayed { transition } => {
                write!(f, "`{transition}` waits for the same delay twice, which state classes cannot follow")
            }
            Self::ManyClocks { count } => write!(
                f,
                "{count} clocks that started at different random times run at once, too many for state classes"
            ),
            Self::NestedOperators => {
                f.write_str("this engine does not answer `U`, `F` or `G` inside one another")
            }
            Self::LongRun => f.write_str("only repair models have a long run"),
            Self::Kink => f.write_str(
                "regions cannot place the kink of a `min` or `max` of what is not linear in the levels",
            ),
            Self::LostDigits => f.write_str("state classes would lose too many digits on this net"),
            Self::Limit { what, .. } => f.write_str(what),
            Self::SlowChain { states } => {
                write!(f, "the Markov chain has {states} states, and settles too slowly for one of that size")
            }
        }
    }
}
