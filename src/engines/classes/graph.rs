//! The discrete states: a mode of the net, the stages of its Erlang delays, and what the monitor remembers.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::delay::TimeToFire;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::logic::{History, Literal, Monitor, Verdict};
use crate::model::{Expr, Instance};
use crate::net::{Automaton, Event, ModeId, Outcomes};
use crate::note::Note;
use crate::numeric::Sort;
use crate::reason::Reason;

/// States are numbered from 0 as they are found.
pub type StateId = usize;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct State {
    /// `None` once the formula is known to hold.
    mode: Option<ModeId>,
    /// The Erlang delays that are past their first stage, by ascending transition.
    stages: SmallVec<[(usize, u32); 2]>,
    /// The transitions that must wait again for a delay that they have drawn already.
    replays: SmallVec<[usize; 2]>,
    /// How many of the monitor's phases have started.
    phase: usize,
    history: History,
}

struct Record {
    state: State,
    /// The enabled transitions that have a clock.
    running: SmallVec<[usize; 4]>,
    jumps: Option<Rc<[(Move, f64)]>>,
}

/// What ends the stay in a class.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Trigger {
    /// An exponential stage ends, and that starts or stops a clock.
    Jump,
    /// This transition's general delay runs out.
    Expiry(usize),
    /// These transitions' fixed delays run out, and where `crossing` is set a phase of the monitor ends.
    Deadline { due: SmallVec<[usize; 2]>, crossing: bool },
}

/// One outcome of an instant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// `None` where the formula is known to fail, so that the run no longer counts.
    pub to: Option<StateId>,
    /// The clocks that go back to 0.
    pub reset: SmallVec<[usize; 2]>,
}

impl Move {
    /// Whether nothing changes.
    pub fn is_idle(&self, from: StateId) -> bool {
        self.to == Some(from) && self.reset.is_empty()
    }
}

pub struct StateGraph<'a> {
    automaton: Automaton<'a>,
    delays: &'a [TimeToFire],
    monitor: Option<Monitor<Literal>>,
    records: Vec<Record>,
    /// How many they hold.
    jumps: usize,
    numbers: FxHashMap<State, StateId>,
    /// For each marking, the first state that was asked for it.
    markings: FxHashMap<Vec<u32>, StateId>,
    /// Whether no random delay has been enabled so far, and no tie has branched.
    pub is_certain: bool,
}

impl<'a> StateGraph<'a> {
    pub fn new(
        instance: &'a Instance,
        delays: &'a [TimeToFire],
        monitor: Option<Monitor<Literal>>,
        limits: &Limits,
    ) -> Self {
        let (records, numbers, markings) = Default::default();
        Self {
            automaton: Automaton::new(instance, limits),
            delays,
            monitor,
            records,
            jumps: 0,
            numbers,
            markings,
            is_certain: true,
        }
    }

    /// The states after the firings at time 0, with their probabilities.
    pub fn start(&mut self) -> Result<Vec<(StateId, f64)>> {
        let outcomes = self.automaton.start(&mut ())?;
        let moves = self.follow(&State::default(), outcomes, false)?.into_iter();
        Ok(moves.filter_map(|(step, probability)| Some((step.to?, probability))).collect())
    }

    /// The outcomes of a trigger, with their probabilities or the rates of their jumps.
    pub fn moves(&mut self, from: StateId, trigger: &Trigger) -> Result<Vec<(Move, f64)>> {
        match trigger {
            Trigger::Jump => Ok(self.jumps(from)?.to_vec()),
            Trigger::Expiry(transition) => self.fire(from, &[*transition], false),
            Trigger::Deadline { due, crossing } => self.fire(from, due, *crossing),
        }
    }

    /// The outcomes when the delays of `due` run out, at a boundary of the monitor if `crossing` is set.
    fn fire(&mut self, from: StateId, due: &[usize], crossing: bool) -> Result<Vec<(Move, f64)>> {
        let state = self.records[from].state.clone();
        let Some(mode) = state.mode.filter(|_| !due.is_empty()) else {
            return Ok(vec![(Move { to: self.observe(state, crossing)?, reset: SmallVec::new() }, 1.0)]);
        };
        let events: SmallVec<[Event; 4]> = due.iter().map(|&transition| Event::Due(transition)).collect();
        let outcomes = self.automaton.instant(mode, &events, &mut ())?;
        self.follow(&state, outcomes, crossing)
    }

    /// What the exponential stages that run in a state lead to, and at which rates.
    pub fn jumps(&mut self, from: StateId) -> Result<Rc<[(Move, f64)]>> {
        if let Some(jumps) = &self.records[from].jumps {
            return Ok(jumps.clone());
        }
        let (state, mut jumps) = (self.records[from].state.clone(), Vec::new());
        for transition in state.mode.map_or(Vec::new(), |mode| self.automaton.enabled(mode).to_vec()) {
            if state.replays.contains(&transition) {
                return Err(self.refuse(transition, |transition| Reason::Replayed { transition }));
            }
            let TimeToFire::Stages { count, rate } = self.delays[transition] else { continue };
            let place = state.stages.binary_search_by_key(&transition, |stage| stage.0);
            if place.map_or(0, |place| state.stages[place].1) + 1 == count {
                let outcomes = self.fire(from, &[transition], false)?.into_iter();
                jumps.extend(outcomes.map(|(step, probability)| (step, rate * probability)));
                continue;
            }
            let mut next = state.clone();
            match place {
                Ok(place) => next.stages[place].1 += 1,
                Err(place) => next.stages.insert(place, (transition, 1)),
            }
            jumps.push((Move { to: Some(self.number(next)), reset: SmallVec::new() }, rate));
        }
        self.automaton.spend(1000 * jumps.len(), 0)?;
        self.jumps += jumps.len();
        Ok(self.records[from].jumps.insert(jumps.into()).clone())
    }

    /// Whether a move leaves every clock as it is.
    pub fn is_internal(&self, from: StateId, step: &Move) -> bool {
        step.reset.is_empty()
            && step.to.is_some_and(|to| self.records[to].running == self.records[from].running)
    }

    fn follow(&mut self, before: &State, outcomes: Outcomes, crossing: bool) -> Result<Vec<(Move, f64)>> {
        let mut moves = Vec::new();
        for number in outcomes.numbers {
            let outcome = self.automaton.outcome(number);
            if outcome.probability == 0.0 {
                continue;
            }
            let is_fixed = |&transition: &usize| matches!(self.delays[transition], TimeToFire::Fixed(_));
            self.is_certain &=
                outcome.probability == 1.0 && self.automaton.enabled(outcome.mode).iter().all(is_fixed);
            let (mut state, mut reset) =
                (State { mode: Some(outcome.mode), ..before.clone() }, SmallVec::new());
            for cleared in self.automaton.resets(&outcome) {
                let (transition, delay) = (cleared.transition, &self.delays[cleared.transition]);
                state.stages.retain(|stage| stage.0 != transition);
                reset.extend(delay.has_clock().then_some(transition));
                if cleared.keeps_delay && !matches!(delay, TimeToFire::Fixed(_)) {
                    state.replays.push(transition);
                    state.replays.order_by(Ord::cmp);
                }
            }
            moves.push((Move { to: self.observe(state, crossing)?, reset }, outcome.probability));
        }
        Ok(moves)
    }

    /// Shows the monitor the state in which an instant ends.
    fn observe(&mut self, mut state: State, crossing: bool) -> Result<Option<StateId>> {
        state.phase += usize::from(crossing);
        let verdict = match (&mut self.monitor, state.mode, state.phase.checked_sub(1)) {
            (Some(monitor), Some(mode), Some(phase)) => {
                let truths = self.automaton.truths(mode)?;
                monitor.observe(phase, state.history, |literal| Ok(literal.holds(|it| truths[it].after)))?
            }
            _ => Verdict::Open(state.history),
        };
        Ok(match verdict {
            Verdict::Open(history) => Some(self.number(State { history, ..state })),
            Verdict::Decided(holds) => {
                holds.then(|| self.number(State { phase: state.phase, ..State::default() }))
            }
        })
    }

    fn number(&mut self, state: State) -> StateId {
        *self.numbers.entry(state).or_insert_with_key(|state| {
            let enabled = state.mode.map_or(&[][..], |mode| self.automaton.enabled(mode));
            let running = enabled.iter().copied().filter(|&transition| self.delays[transition].has_clock());
            self.records.push(Record { state: state.clone(), running: running.collect(), jumps: None });
            self.records.len() - 1
        })
    }

    /// The enabled transitions that have a clock, or `None` where the run is decided.
    pub fn running(&self, state: StateId) -> Option<&[usize]> {
        let record = &self.records[state];
        record.state.mode.map(|_| &record.running[..])
    }

    pub fn phase(&self, state: StateId) -> usize {
        self.records[state].state.phase
    }

    /// Whether the monitor's formula holds on a run that is in this state when the last window closes.
    pub fn verdict(&self, state: StateId) -> bool {
        let State { mode, phase, history, .. } = self.records[state].state;
        let in_last_phase = self.monitor.as_ref().filter(|monitor| phase == monitor.phases.len());
        in_last_phase.is_some_and(|monitor| mode.is_none() || monitor.holds_at_end(history))
    }

    pub fn holds(&mut self, state: StateId, condition: Literal) -> Result<bool> {
        let Some(mode) = self.records[state].state.mode else { return Ok(false) };
        let truths = self.automaton.truths(mode)?;
        Ok(condition.holds(|proposition| truths[proposition].after))
    }

    pub fn value(&self, state: StateId, expr: &Expr) -> Result<f64> {
        self.records[state]
            .state
            .mode
            .map_or(Ok(0.0), |mode| self.automaton.value(expr, mode, false, &|_| 0.0))
    }

    pub fn tokens(&self, state: StateId) -> &[u32] {
        self.records[state].state.mode.map_or(&[], |mode| self.automaton.tokens(mode))
    }

    /// One state that stands for all with the same tokens.
    pub fn marking(&mut self, state: StateId) -> StateId {
        *self.markings.entry(self.tokens(state).to_vec()).or_insert(state)
    }

    /// Finds every state that the net can reach if delays may take any time, unless they are many more than
    /// those found so far. Gives their number.
    pub fn complete(&mut self) -> Option<usize> {
        let (most, mut state) = (1000 + 4 * self.records.len(), 0);
        while state < self.records.len() {
            self.jumps(state).ok().filter(|_| self.records.len() <= most)?;
            for transition in self.records[state].running.clone() {
                self.fire(state, &[transition], false).ok()?;
            }
            state += 1;
        }
        Some(state)
    }

    /// See [`Automaton::neglected`].
    pub fn neglected(&self) -> f64 {
        self.automaton.neglected()
    }

    pub fn bytes(&self) -> usize {
        self.automaton.bytes() + 2 * size_of_val(&self.records[..]) + self.jumps * size_of::<(Move, f64)>()
    }

    pub fn notes(&self) -> Vec<Note> {
        self.automaton.notes()
    }

    /// Says that a transition puts the net out of reach. `reason` is given its name.
    pub fn refuse(&self, transition: usize, reason: fn(String) -> Reason) -> Error {
        let instance = self.automaton.instance;
        instance.refusal(instance.net.transitions[transition].declaration, reason)
    }
}
