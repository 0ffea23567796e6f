//! Why an engine gives no answer where another may.

use derive_more::Display;
use serde::Serialize;

use crate::method::Method;

/// An [`Error`](crate::Error) that holds one lets the next engine try.
#[derive(Clone, Debug, Display, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Reason {
    /// The engine is not in this build's list.
    #[display("this needs the whole core")]
    Missing,
    #[display("`{}` {lack}; that takes {others}", method.name())]
    Unasked { method: Method, lack: &'static str, others: String },
    #[display("this engine is for nets, and this is a repair model")]
    NeedsNet,
    #[display("the Markov chain is for repair models, and this query is about a net")]
    NeedsRepairModel,
    #[display("`{name}` is a tank, and state classes are for nets without any")]
    Tank { name: String },
    #[display("the outlet `{name}` makes levels curve, and regions need straight lines")]
    Outlet { name: String },
    #[display("`{transition}` needs a second random delay, and regions allow one")]
    SecondDelay { transition: String },
    #[display(
        "`{transition}` has the delay {distribution}, and state classes need fixed, uniform, exponential, Erlang, \
         triangular or expolynomial ones"
    )]
    Delay { transition: String, distribution: String },
    #[display("`{transition}` is too quick for state classes over so long a time")]
    TooQuick { transition: String },
    #[display(
        "`{transition}` is paused at a random reading of its clock, for a random time. State classes can follow \
         that only with an exponential or Erlang delay, or with `restart`"
    )]
    Paused { transition: String },
    #[display("`{transition}` waits for the same delay twice, which state classes cannot follow")]
    Replayed { transition: String },
    #[display(
        "{count} clocks that started at different random times run at once, too many for state classes"
    )]
    ManyClocks { count: usize },
    #[display("state classes cannot judge an `F`, `G` or `U` inside another")]
    NestedInClasses,
    #[display("the Markov chain does not answer `U`, `F` or `G` inside one another")]
    NestedInChain,
    #[display("only repair models have a long run")]
    LongRun,
    #[display("regions cannot place the kink of a `min` or `max` of what is not linear in the levels")]
    Kink,
    #[display("no bound was found for this mean")]
    Unbounded,
    #[display("state classes would lose too many digits on this net")]
    LostDigits,
    /// One of the [`Limits`](crate::Limits) was reached. `raised` is a value to try next.
    #[display("{what}")]
    Limit { name: &'static str, what: String, raised: usize },
    #[display("the Markov chain has {states} states, and settles too slowly for one of that size")]
    SlowChain { states: usize },
}

impl Reason {
    /// Whether the engine applies, and ran out of room.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Limit { .. } | Self::SlowChain { .. })
    }

    /// What a user of the command can do about it.
    pub fn remedy(&self) -> Option<String> {
        if let Self::SlowChain { .. } = self {
            return Some("a higher limit `work` may reach it".to_owned());
        }
        let Self::Limit { name, raised, .. } = self else { return None };
        Some(format!("that is the limit `{name}`; raise it with `--limit {name}={raised}`"))
    }
}
