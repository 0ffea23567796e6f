//! What the analysis adds up: numbered rewards, each a function of the state.

use super::graph::{StateGraph, StateId};
use crate::error::Result;
use crate::logic::Literal;
use crate::model::Mean;

/// The reward that is read at a time.
pub const INSTANT: usize = 0;

/// The reward that is integrated up to a time.
pub const ACCUMULATED: usize = 1;

#[derive(Clone, Copy)]
pub enum Rewards<'a> {
    /// 1 where it holds.
    Condition(Literal),
    /// 1 where the monitor's formula holds if the run ends now.
    Verdict,
    Mean(&'a Mean),
    /// One reward for each marking, by the number of a state that has it: 1 there and 0 elsewhere.
    Markings,
}

impl Rewards<'_> {
    /// The least and the most of a mean's two rewards, and of 0, in every state that the net can reach.
    pub fn extremes(self, graph: &mut StateGraph) -> Option<[(f64, f64); 2]> {
        let mut extremes = [(0.0f64, 0.0f64); 2];
        for state in 0..graph.complete()? {
            // A state in which they have no value is an error only once a run gets there.
            for (reward, value) in self.of(graph, state).unwrap_or_default() {
                extremes[reward] = (extremes[reward].0.min(value), extremes[reward].1.max(value));
            }
        }
        Some(extremes)
    }

    /// Those that are not 0 in `state`.
    pub fn of(self, graph: &mut StateGraph, state: StateId) -> Result<Vec<(usize, f64)>> {
        let mut rewards = match self {
            Rewards::Condition(condition) => vec![(INSTANT, f64::from(graph.holds(state, condition)?))],
            Rewards::Verdict => vec![(INSTANT, f64::from(graph.verdict(state)))],
            Rewards::Mean(Mean { instant, accumulated }) => {
                let parts = [(INSTANT, Some(instant)), (ACCUMULATED, accumulated.as_ref())].into_iter();
                let values =
                    parts.filter_map(|(reward, expr)| Some(graph.value(state, expr?).map(|x| (reward, x))));
                values.collect::<Result<_>>()?
            }
            Rewards::Markings => vec![(graph.marking(state), 1.0)],
        };
        rewards.retain(|&(_, value)| value != 0.0);
        Ok(rewards)
    }
}
