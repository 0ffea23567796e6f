//! One run, written out.

use super::{Automaton, Event, Outcome, Truth};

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
    /// Until the next step each level follows dV/dt = drift − coefficient·√V.
    pub drifts: Vec<f64>,
    pub coefficients: Vec<f64>,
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
        let (mut drifts, mut coefficients) = (vec![0.0; levels.len()], vec![0.0; levels.len()]);
        self.moving(outcome.mode).iter().for_each(|&(tank, drift)| drifts[tank] = drift);
        for curved in self.curved(outcome.mode) {
            (drifts[curved.tank], coefficients[curved.tank]) = (curved.inflow, curved.coefficient);
        }
        let (tokens, rates) = (self.tokens(outcome.mode).to_vec(), self.rates(outcome.mode).to_vec());
        let fired = self.fired(outcome).to_vec();
        let truths = self.instance.query.iter().flat_map(|query| &query.propositions);
        let truths =
            truths.map(|it| self.truth(it, outcome.mode)).collect::<crate::Result<_>>().unwrap_or_default();
        Step { truths, time, events: events.to_vec(), fired, tokens, levels, rates, drifts, coefficients }
    }
}
