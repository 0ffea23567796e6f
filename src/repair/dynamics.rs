//! How copies fail, wait for a crew and are repaired.
//!
//! Identical copies are lumped: a state counts them and does not tell them apart. It is one flat list:
//! the failed copies of each part, those among them under repair, and then the queue. The queue names
//! only waiting copies whose turn the strategy leaves to the order of arrival, grouped by rank.

use std::ops::Range;

use crate::model::compare;
use crate::model::plant::{Component, Plant, Strategy};
use crate::numbering::Numbering;
use crate::numeric::{Sort, distinct};

pub type State = Vec<u16>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Failure(usize),
    Repair(usize),
}

/// Components whose copies may have to wait for one another. Different groups are independent.
#[derive(Clone, Debug)]
pub struct Group {
    /// In the order in which crews turn to them.
    pub components: Vec<usize>,
    /// 0 where nothing is repaired.
    pub crews: usize,
    strategy: Strategy,
}

impl Group {
    /// The components in runs of equal rank.
    pub fn ranks<'a>(&'a self, plant: &'a Plant) -> impl Iterator<Item = &'a [usize]> {
        let rank = move |component: usize| self.strategy.rank(&plant.components[component]);
        self.components.chunk_by(move |&a, &b| compare(rank(a), rank(b)).is_eq())
    }
}

/// The independent groups of a plant.
pub struct Groups {
    pub all: Vec<Group>,
    /// Each component's group.
    pub of: Vec<usize>,
}

impl Groups {
    pub fn new(plant: &Plant) -> Self {
        let alone =
            |component, crews| Group { components: vec![component], crews, strategy: Strategy::Dedicated };
        let mut all = Vec::new();
        for unit in &plant.units {
            let (strategy, crews) = (unit.strategy, plant.crews(unit));
            if strategy == Strategy::None {
                all.extend(unit.components.iter().map(|&c| alone(c, 0)));
            } else if crews >= plant.copies(unit) {
                all.extend(unit.components.iter().map(|&c| alone(c, plant.components[c].copies.into())));
            } else {
                let mut components = unit.components.clone();
                let rank = |&c: &usize| strategy.rank(&plant.components[c]);
                components.order_by(|a, b| rank(a).total_cmp(&rank(b)));
                all.push(Group { components, crews, strategy });
            }
        }
        let unserved = (0..plant.components.len()).filter(|&c| plant.components[c].unit.is_none());
        all.extend(unserved.map(|c| alone(c, 0)));
        let mut of = vec![0; plant.components.len()];
        for (index, group) in all.iter().enumerate() {
            group.components.iter().for_each(|&c| of[c] = index);
        }
        Self { all, of }
    }

    /// The groups that these components belong to, ascending and each once.
    pub fn around(&self, components: impl IntoIterator<Item = usize>) -> Vec<usize> {
        distinct(components.into_iter().map(|c| self.of[c]))
    }
}

/// A component within some chosen groups.
#[derive(Debug)]
struct Part<'a> {
    index: usize,
    component: &'a Component,
    repair_rate: f64,
    crews: usize,
    /// The parts of its group, and those of them that have its rank.
    group: Range<usize>,
    equals: Range<usize>,
}

/// The states and events of some groups of a plant.
#[derive(Debug)]
pub struct Dynamics<'a> {
    plant: &'a Plant,
    parts: Vec<Part<'a>>,
}

impl<'a> Dynamics<'a> {
    pub fn new<'g>(plant: &'a Plant, groups: impl IntoIterator<Item = &'g Group>) -> Self {
        let mut parts = Vec::new();
        for whole @ Group { components, crews, .. } in groups {
            let group = parts.len()..parts.len() + components.len();
            for tied in whole.ranks(plant) {
                let equals = parts.len()..parts.len() + tied.len();
                parts.extend(tied.iter().map(|&index| {
                    let component = &plant.components[index];
                    let repair_rate = component.mttr.map_or(0.0, f64::recip);
                    Part {
                        index,
                        component,
                        repair_rate,
                        crews: *crews,
                        group: group.clone(),
                        equals: equals.clone(),
                    }
                }));
            }
        }
        Self { plant, parts }
    }

    /// Where a state counts the failed copies of `component`, if it is in one of the groups.
    pub fn slot(&self, component: usize) -> Option<usize> {
        self.parts.iter().position(|part| part.index == component)
    }

    /// Each component with its failed copies, and those among them under repair.
    pub fn counts<'s>(&'s self, state: &'s [u16]) -> impl Iterator<Item = (usize, u16, u16)> + 's {
        let served = &state[self.parts.len()..];
        self.parts.iter().enumerate().map(|(i, part)| (part.index, state[i], served[i]))
    }

    /// All working, or just after a disaster: the crews pick once all of its copies have failed.
    pub fn start(&self, disaster: Option<usize>) -> State {
        let mut state = vec![0; 2 * self.parts.len()];
        for &(component, copies) in disaster.map_or(&[][..], |index| &self.plant.disasters[index].failures) {
            if let Some(part) = self.slot(component) {
                (0..copies).for_each(|_| self.enqueue(&mut state, part));
            }
        }
        (0..self.parts.len()).for_each(|part| self.dispatch(&mut state, part));
        state
    }

    /// All working, but for what is never repaired: a state that every run comes back to.
    pub fn recurrent(&self) -> State {
        let mut state = self.start(None);
        for (failed, part) in state.iter_mut().zip(&self.parts).filter(|(_, part)| part.crews == 0) {
            *failed = part.component.copies;
        }
        state
    }

    /// What can happen next, with its rate.
    pub fn events<'s>(&'s self, state: &'s [u16]) -> impl Iterator<Item = (Event, f64)> + 's {
        let (failed, served) = state.split_at(self.parts.len());
        let parts = || self.parts.iter().enumerate();
        let failures = parts().map(|(i, part)| (Event::Failure(i), part.component.failure_rate(failed[i])));
        let repairs = parts().map(|(i, part)| (Event::Repair(i), f64::from(served[i]) * part.repair_rate));
        repairs.chain(failures).filter(|&(_, rate)| rate > 0.0)
    }

    pub fn exit_rate(&self, state: &[u16]) -> f64 {
        self.events(state).fold(0.0, |total, (_, rate)| total + rate)
    }

    pub fn apply(&self, state: &mut State, event: Event) {
        match event {
            Event::Failure(part) => {
                self.enqueue(state, part);
                self.dispatch(state, part);
            }
            Event::Repair(part) => {
                state[part] -= 1;
                state[self.parts.len() + part] -= 1;
                self.dispatch(state, part);
            }
        }
    }

    /// The rate of the quickest single repair.
    pub fn quickest_repair(&self) -> f64 {
        self.parts.iter().filter(|part| part.crews > 0).map(|part| part.repair_rate).fold(0.0, f64::max)
    }

    /// Sorts states into at most `most` blocks, by as many as fit of the parts that take longest to repair.
    pub fn blocks(&self, states: &[&[u16]], most: usize) -> Vec<usize> {
        let mut slowest: Vec<usize> = (0..self.parts.len()).collect();
        slowest.order_by(|&a, &b| self.parts[a].repair_rate.total_cmp(&self.parts[b].repair_rate));
        let mut blocks = vec![0; states.len()];
        for slot in slowest.into_iter().flat_map(|part| [self.parts.len() + part, part]) {
            let mut numbers = Numbering::default();
            let finer = states
                .iter()
                .zip(&blocks)
                .map(|(state, &block)| numbers.number((block, state[slot])))
                .collect();
            if numbers.len() > most {
                break;
            }
            blocks = finer;
        }
        blocks
    }

    fn enqueue(&self, state: &mut State, part: usize) {
        state[part] += 1;
        let equals = &self.parts[part].equals;
        if equals.len() > 1 {
            state.insert(self.queue_position(state, equals.end), part as u16);
        }
    }

    /// Puts the idle crews of `member`'s group to work.
    fn dispatch(&self, state: &mut State, member: usize) {
        let (Part { group, crews, .. }, served) = (&self.parts[member], self.parts.len());
        let busy: usize = group.clone().map(|part| usize::from(state[served + part])).sum();
        for _ in busy..*crews {
            let Some(mut next) = group.clone().find(|&part| state[part] > state[served + part]) else {
                return;
            };
            let equals = &self.parts[next].equals;
            if equals.len() > 1 {
                next = state.remove(self.queue_position(state, equals.start)).into();
            }
            state[served + next] += 1;
        }
    }

    /// Where the waiting copies of the rank that starts with `part` begin.
    fn queue_position(&self, state: &[u16], part: usize) -> usize {
        let queue = 2 * self.parts.len();
        queue + state[queue..].partition_point(|&waiting| usize::from(waiting) < part)
    }
}
