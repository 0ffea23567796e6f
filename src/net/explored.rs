//! What an automaton has found, kept for another instance that has the same modes.

use super::instant::Instants;
use super::interner::Interner;
use super::mode::Modes;
use super::{Automaton, Form};
use crate::model::Instance;

pub struct Explored {
    markings: Interner<u32>,
    forms: Vec<Form>,
    motions: (Interner<u64>, Vec<Option<usize>>, Vec<f64>),
    modes: Modes,
    instants: Instants,
}

impl Explored {
    /// Whether what was found for `earlier` holds for `later`, an instance of the same model and check.
    ///
    /// A gas network rules that out: its notes come from solving it.
    pub fn carries_over(earlier: &Instance, later: &Instance) -> bool {
        let [first, second] = [earlier, later].map(|it| it.query.as_ref().map(|query| &query.propositions));
        later.network.is_none() && earlier.net.differs_only_in_delays(&later.net) && first == second
    }
}

impl Automaton<'_> {
    pub fn into_explored(self) -> Explored {
        let Automaton { markings, motions, modes, instants, .. } = self;
        let motions = (motions.keys, motions.solved, motions.values);
        Explored { markings: markings.rows, forms: markings.forms, motions, modes, instants }
    }

    /// Starts from `explored`, which must carry over to this instance.
    pub fn adopt(&mut self, explored: Explored) {
        (self.markings.rows, self.markings.forms) = (explored.markings, explored.forms);
        (self.motions.keys, self.motions.solved, self.motions.values) = explored.motions;
        (self.modes, self.instants) = (explored.modes, explored.instants);
    }
}
