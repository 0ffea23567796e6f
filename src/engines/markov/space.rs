//! Builds the chain of some groups of a plant: all of it, or its likeliest states first.

use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::chain::Chain;
use crate::error::Result;
use crate::repair::Dynamics;

/// A state of more numbers than this counts as several against the limit, which is there to bound memory.
const USUAL_LENGTH: usize = 48;

/// A weight left out that a few times as many states will not bring down far enough.
const HOPELESS: f64 = 1e-3;

/// The absorbing states that follow the plant's own in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sink {
    Satisfied,
    Violated,
    /// Stands for all states that were left out.
    Lost,
}

const SINKS: usize = 3;
const FIRST_SINK: usize = u32::MAX as usize - SINKS;

/// What is known about a formula: a mark to remember with the plant's state, or the verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Open(u64),
    Decided(bool),
}

/// Updates a mark on entering a state. Entering the same state again changes nothing more.
pub(super) type Judge<'a> = &'a mut dyn FnMut(u64, &[u16]) -> Result<Progress>;

/// How much of a chain to build.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    /// How long the chain will run.
    pub duration: f64,
    /// Building stops when the states left out weigh no more than this. The weight of a state is only a
    /// guess at the chance to get there. What was in fact left out shows as the probability of `Sink::Lost`.
    pub neglect: f64,
    pub least: usize,
    pub most: usize,
    /// Past this many states, building is given up unless most of the weight is covered.
    pub trial: usize,
}

/// Why building stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Enough,
    Full,
    Hopeless,
}

pub(super) struct Space {
    pub chain: Chain,
    /// The chain's state for each seed.
    pub entries: Vec<usize>,
    pub end: End,
    found: Found,
    /// The found state behind each of the chain's.
    built: Vec<u32>,
}

impl Space {
    /// Every state that can be reached from `start`, breadth first and without sinks, unless there are more than `most`.
    pub fn complete(dynamics: &Dynamics, start: &[u16], most: usize) -> Option<Self> {
        let (mut found, mut chain) = (Found::default(), Chain::new());
        found.insert(0, start);
        let (mut state, mut next) = (Vec::new(), Vec::new());
        while chain.states() < found.len() {
            if found.exceeds(most) {
                return None;
            }
            found.state(chain.states()).clone_into(&mut state);
            chain.push(dynamics.events(&state).map(|(event, rate)| {
                next.clone_from(&state);
                dynamics.apply(&mut next, event);
                (found.find(0, &next).unwrap_or_else(|| found.insert(0, &next)), rate)
            }));
        }
        let built = (0..found.len() as u32).collect();
        Some(Self { chain, entries: vec![0], end: End::Enough, found, built })
    }

    /// The likeliest states from some seeds (mark, state, weight) on, until `judge` decides.
    pub fn likely<'s>(
        dynamics: &Dynamics,
        seeds: impl Iterator<Item = (u64, &'s [u16], f64)>,
        extent: Extent,
        judge: Judge,
    ) -> Result<Self> {
        let mut search =
            Search { found: Found::default(), open: BinaryHeap::new(), place: Vec::new(), faint: 0.0, judge };
        let seeds = seeds.map(|(mark, state, weight)| search.enter(mark, state, weight));
        let mut entries: Vec<usize> = seeds.collect::<Result<_>>()?;
        let (mut chain, mut built, mut end) = (Chain::new(), Vec::new(), End::Enough);
        let (mut state, mut next, mut events, mut row) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut checkpoint = extent.least;
        while let Some(id) = search.likeliest() {
            if built.len() >= checkpoint {
                let open = search.open_weight();
                if open < extent.neglect {
                    break;
                }
                if open > HOPELESS && search.found.exceeds(extent.trial) {
                    end = End::Hopeless;
                    break;
                }
                checkpoint += checkpoint / 16 + 1;
                search.faint = extent.neglect * 1e-8;
            }
            if search.found.exceeds(extent.most) {
                end = End::Full;
                break;
            }
            search.place[id] = Some(built.len() as u32);
            built.push(id as u32);
            search.found.state(id).clone_into(&mut state);
            events.clear();
            events.extend(dynamics.events(&state));
            let exit: f64 = events.iter().map(|(_, rate)| rate).sum();
            let (mark, stay) =
                (search.found.marks[id], search.found.weights[id] * exit.recip().min(extent.duration));
            for &(event, rate) in &events {
                next.clone_from(&state);
                dynamics.apply(&mut next, event);
                row.push((search.enter(mark, &next, stay * rate)?, rate));
            }
            chain.push(row.drain(..));
        }
        let name = |id: usize| match search.place.get(id) {
            Some(place) => place.map_or(built.len() + Sink::Lost as usize, |place| place as usize),
            None => built.len() + (id - FIRST_SINK),
        };
        chain.retarget(name);
        entries.iter_mut().for_each(|entry| *entry = name(*entry));
        (0..SINKS).for_each(|_| chain.push([]));
        Ok(Self { chain, entries, end, found: search.found, built })
    }

    /// The mark, the plant's state and the weight of each of the chain's states but the sinks.
    pub fn states(&self) -> impl ExactSizeIterator<Item = (u64, &[u16], f64)> {
        let found = &self.found;
        self.built
            .iter()
            .map(|&id| id as usize)
            .map(|id| (found.marks[id], found.state(id), found.weights[id]))
    }

    pub fn sink(&self, sink: Sink) -> usize {
        self.built.len() + sink as usize
    }

    /// The distribution that is all in the first seed.
    pub fn start(&self) -> Vec<f64> {
        let mut start = vec![0.0; self.chain.states()];
        start[self.entries[0]] = 1.0;
        start
    }
}

/// Marked states, numbered as they are found.
#[derive(Default)]
struct Found {
    numbers: Vec<u16>,
    ends: Vec<usize>,
    marks: Vec<u64>,
    weights: Vec<f64>,
    table: HashTable<u32>,
}

impl Found {
    fn len(&self) -> usize {
        self.ends.len()
    }

    fn exceeds(&self, most: usize) -> bool {
        self.len().max(self.numbers.len() / USUAL_LENGTH) > most.min(FIRST_SINK / 2)
    }

    fn state(&self, id: usize) -> &[u16] {
        &self.numbers[id.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[id]]
    }

    fn find(&self, mark: u64, state: &[u16]) -> Option<usize> {
        let same = |&id: &u32| self.marks[id as usize] == mark && self.state(id as usize) == state;
        self.table.find(FxBuildHasher.hash_one((mark, state)), same).map(|&id| id as usize)
    }

    fn insert(&mut self, mark: u64, state: &[u16]) -> usize {
        let id = self.len();
        self.numbers.extend(state);
        self.ends.push(self.numbers.len());
        self.marks.push(mark);
        self.weights.push(0.0);
        let mut table = std::mem::take(&mut self.table);
        let hash = |&id: &u32| FxBuildHasher.hash_one((self.marks[id as usize], self.state(id as usize)));
        table.insert_unique(hash(&(id as u32)), id as u32, hash);
        self.table = table;
        id
    }
}

struct Search<'a> {
    found: Found,
    /// The binary exponent of a state's weight above the complement of its number, so the oldest of equals leads.
    open: BinaryHeap<u64>,
    /// Each found state's place in the chain, once it has one.
    place: Vec<Option<u32>>,
    /// New states that weigh less are not even remembered.
    faint: f64,
    judge: Judge<'a>,
}

impl Search<'_> {
    fn enter(&mut self, mark: u64, state: &[u16], weight: f64) -> Result<usize> {
        let sink = |sink: Sink| Ok(FIRST_SINK + sink as usize);
        let exponent = |weight: f64| weight.to_bits() >> 52;
        let (id, is_new) = match self.found.find(mark, state) {
            Some(id) => (id, false),
            None => match (self.judge)(mark, state)? {
                Progress::Decided(true) => return sink(Sink::Satisfied),
                Progress::Decided(false) => return sink(Sink::Violated),
                Progress::Open(next) => {
                    match (next != mark).then(|| self.found.find(next, state)).flatten() {
                        Some(id) => (id, false),
                        None if weight < self.faint => return sink(Sink::Lost),
                        None => {
                            self.place.push(None);
                            (self.found.insert(next, state), true)
                        }
                    }
                }
            },
        };
        if self.place[id].is_none() {
            let before = self.found.weights[id];
            let after = (before + weight).min(1.0);
            self.found.weights[id] = after;
            if is_new || exponent(after) > exponent(before) {
                self.open.push(exponent(after) << 32 | u64::from(!(id as u32)));
            }
        }
        Ok(id)
    }

    fn likeliest(&mut self) -> Option<usize> {
        std::iter::from_fn(|| self.open.pop())
            .map(|key| !(key as u32) as usize)
            .find(|&id| self.place[id].is_none())
    }

    fn open_weight(&self) -> f64 {
        self.found.weights.iter().zip(&self.place).filter(|(_, place)| place.is_none()).map(|(w, _)| w).sum()
    }
}
