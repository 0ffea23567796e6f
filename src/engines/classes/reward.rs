//! What the analysis adds up: numbered rewards, each a function of the state.

use super::monitor::is_true;
use super::space::{Space, StateId};
use crate::error::Result;
use crate::model::{Formula, Mean};

/// The reward that is read at a time.
pub const INSTANT: usize = 0;

/// The reward that is integrated up to a time.
pub const ACCUMULATED: usize = 1;

#[derive(Clone, Copy)]
pub enum Rewards<'a> {
    /// 1 where a formula without temporal operators holds.
    Condition(&'a Formula),
    /// 1 where the monitor's formula holds if the run ends now.
    Verdict,
    Mean(&'a Mean),
    /// One reward for each marking, by the number of a state that has it: 1 there and 0 elsewhere.
    Markings,
}

impl Rewards<'_> {
    /// Those that are not 0 in `state`.
    pub fn of(self, space: &mut Space, state: StateId) -> Result<Vec<(usize, f64)>> {
        let mut rewards = match self {
            Rewards::Condition(formula) => {
                let truths = space.truths(state)?;
                vec![(INSTANT, f64::from(is_true(formula, &|proposition| truths[proposition])))]
            }
            Rewards::Verdict => vec![(INSTANT, f64::from(space.verdict(state)))],
            Rewards::Mean(Mean { instant, accumulated }) => {
                let parts = [(INSTANT, Some(instant)), (ACCUMULATED, accumulated.as_ref())].into_iter();
                let values =
                    parts.filter_map(|(reward, expr)| Some(space.value(state, expr?).map(|x| (reward, x))));
                values.collect::<Result<_>>()?
            }
            Rewards::Markings => vec![(space.marking(state), 1.0)],
        };
        rewards.retain(|&(_, value)| value != 0.0);
        Ok(rewards)
    }
}
