//! One run, written out.

use super::{Automaton, Event, Outcome, Trajectory, Truth};

/// An instant of a run, and how things go on from it.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub time: f64,
    /// What led to it: nothing at time 0.
    pub events: Vec<Event>,
    pub fired: Vec<usize>,
    /// After the firings.
    pub tokens: Vec<u32>,
    pub levels: Vec<f64>,
    pub rates: Vec<f64>,
    /// Of each level, until the next step.
    pub trajectories: Vec<Trajectory>,
    /// Of the query's propositions. Empty without a query, or where one has no value.
    pub truths: Vec<Truth>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// The time up to which the last step holds.
    pub end: f64,
}

impl Automaton<'_> {
    /// The step in which `events` at `time` led to `outcome`.
    pub fn step(&self, time: f64, events: &[Event], outcome: &Outcome, levels: Vec<f64>) -> Step {
        let trajectories =
            (0..levels.len()).map(|tank| self.trajectory(outcome.mode, tank, &levels)).collect();
        let (tokens, rates) = (self.tokens(outcome.mode).to_vec(), self.rates(outcome.mode).to_vec());
        let fired = self.fired(outcome).to_vec();
        let truths = self.instance.query.iter().flat_map(|query| &query.propositions);
        let truths =
            truths.map(|it| self.truth(it, outcome.mode)).collect::<crate::Result<_>>().unwrap_or_default();
        Step { truths, time, events: events.to_vec(), fired, tokens, levels, rates, trajectories }
    }
}
