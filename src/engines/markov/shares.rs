//! How likely some classes of states are: at a time, added up until then, or in the long run.

use super::chain::lumped;
use super::space::StateSpace;
use super::steady::{Partition, steady_state};
use super::transient::{Aim, Transient, Watch, transient};
use crate::error::Result;
use crate::reason::Reason;

/// The times ascend.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum When<'a> {
    At(&'a [f64]),
    Until(&'a [f64]),
    LongRun,
}

impl When<'_> {
    /// The total mass of each point's distribution.
    pub fn masses(self) -> Vec<f64> {
        match self {
            When::At(times) => vec![1.0; times.len()],
            When::Until(times) => times.to_vec(),
            When::LongRun => vec![1.0],
        }
    }
}

impl StateSpace {
    /// The mass of each class on the runs from the first state, followed by that of the states left out.
    /// `class_of` goes by row. The long run needs an irreducible chain, and `partition` may help it.
    pub fn shares(
        &self,
        mut class_of: Vec<usize>,
        when: When,
        partition: Partition,
        aim: Aim,
    ) -> Result<Transient> {
        let (states, lost) = (class_of.len(), class_of.iter().max().map_or(0, |last| last + 1));
        class_of.resize(self.chain.states(), lost);
        let observe = &|x: &[f64]| lumped(x, &class_of, lost + 1);
        let solved = match when {
            When::LongRun => steady_state(&self.chain, partition, aim)
                .map(|(x, accuracy)| Transient { observed: vec![observe(&x)], accuracy }),
            When::At(times) | When::Until(times) => {
                let watch = Watch { times, accumulate: matches!(when, When::Until(_)), observe, aim };
                transient(&self.chain, &self.chain.certainly(0), watch)
            }
        };
        let mut solved = solved.ok_or(Reason::SlowChain { states })?;
        solved.accuracy.relative += f64::EPSILON * states as f64;
        Ok(solved)
    }
}
