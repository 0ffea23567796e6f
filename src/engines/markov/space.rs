//! The part of a chain that has been built: states as they are found, and a row for some of them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Generator;
use super::chain::Chain;
use crate::error::Result;
use crate::logic::History;

/// A state of more numbers than this counts as several against the limit, which is there to bound memory.
const USUAL_LENGTH: usize = 48;

/// So does a state with more transitions than this.
const USUAL_TRANSITIONS: usize = 24;

#[derive(Default)]
pub(super) struct StateSpace {
    pub chain: Chain,
    pub found: Found,
    /// The found state behind each row of the chain.
    pub built: Vec<u32>,
}

impl StateSpace {
    /// Every state that can be reached from `start`, breadth first, unless there are more than `most`.
    pub fn complete(generator: &mut impl Generator, start: &[u16], most: usize) -> Result<Option<Self>> {
        let mut builder = Builder::new(generator);
        builder.space.found.number(start);
        while builder.space.built.len() < builder.space.found.len() {
            if builder.space.exceeds(most) {
                return Ok(None);
            }
            builder.build(builder.space.built.len(), |_, found, next, _| Ok(found.number(next)))?;
        }
        Ok(Some(builder.space))
    }

    pub fn exceeds(&self, most: usize) -> bool {
        self.found.exceeds(most) || self.chain.work() as usize / USUAL_TRANSITIONS > most
    }

    /// The model's state behind each row.
    pub fn states(&self) -> impl ExactSizeIterator<Item = &[u16]> {
        self.built.iter().map(|&id| self.found.state(id as usize))
    }
}

/// Adds rows to a state space, in the order that a search chooses.
pub(super) struct Builder<'g, G: Generator> {
    pub generator: &'g mut G,
    pub space: StateSpace,
    state: Vec<u16>,
    next: Vec<u16>,
    events: Vec<(G::Event, f64)>,
}

impl<'g, G: Generator> Builder<'g, G> {
    pub fn new(generator: &'g mut G) -> Self {
        let (space, state, next, events) = Default::default();
        Self { generator, space, state, next, events }
    }

    /// Gives the found state `id` the next row. `enter` numbers each state that can follow, and is told the
    /// rate to that state and the total rate to all.
    pub fn build(
        &mut self,
        id: usize,
        mut enter: impl FnMut(&mut G, &mut Found, &[u16], [f64; 2]) -> Result<usize>,
    ) -> Result<()> {
        let Self { generator, space, state, next, events } = self;
        space.found.state(id).clone_into(state);
        events.clear();
        generator.events(state, events)?;
        let exit = events.iter().fold(0.0, |total, (_, rate)| total + rate);
        for &(event, rate) in &*events {
            next.clone_from(state);
            generator.apply(next, event);
            space.chain.add(enter(generator, &mut space.found, next, [rate, exit])?, rate);
        }
        space.chain.end_row(exit);
        space.built.push(id as u32);
        Ok(())
    }
}

/// States, each with what a monitor remembers of the way there, numbered as they are found.
#[derive(Default)]
pub(super) struct Found {
    numbers: Vec<u16>,
    /// Where each state's numbers end, and its history.
    entries: Vec<(usize, History)>,
    table: HashTable<u32>,
}

impl Found {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn exceeds(&self, most: usize) -> bool {
        self.len().max(self.numbers.len() / USUAL_LENGTH) > most.min(i32::MAX as usize)
    }

    pub fn state(&self, id: usize) -> &[u16] {
        &self.numbers[id.checked_sub(1).map_or(0, |before| self.entries[before].0)..self.entries[id].0]
    }

    pub fn history(&self, id: usize) -> History {
        self.entries[id].1
    }

    pub fn find(&self, history: History, state: &[u16]) -> Option<usize> {
        let same = |&id: &u32| self.history(id as usize) == history && self.state(id as usize) == state;
        self.table.find(FxBuildHasher.hash_one((history, state)), same).map(|&id| id as usize)
    }

    pub fn insert(&mut self, history: History, state: &[u16]) -> usize {
        let id = self.len();
        self.numbers.extend(state);
        self.entries.push((self.numbers.len(), history));
        let mut table = std::mem::take(&mut self.table);
        let hash = |&id: &u32| FxBuildHasher.hash_one((self.history(id as usize), self.state(id as usize)));
        table.insert_unique(hash(&(id as u32)), id as u32, hash);
        self.table = table;
        id
    }

    /// The number of a state without a history, new or not.
    pub fn number(&mut self, state: &[u16]) -> usize {
        self.find(History::default(), state).unwrap_or_else(|| self.insert(History::default(), state))
    }
}
