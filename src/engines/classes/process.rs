//! The Markov regenerative process as far as it is known: its states, their chains, regenerations and kernels.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chain::{self, Sums, Weights};
use super::class::{Class, Firing, Stuck};
use super::curve::{Piece, simplify_density, simplify_function};
use super::delay::TimeToFire;
use super::density::{Density, Factor};
use super::effort::Effort;
use super::graph::{Move, StateGraph, StateId, Trigger};
use super::grid::{Grid, Tick};
use super::reward::Rewards;
use super::timing::Timing;
use super::transient::Kernels;
use crate::error::{Error, ErrorKind, Result};
use crate::net::at_time;
use crate::numbering::Numbering;
use crate::reason::Reason;

pub struct Process<'a> {
    pub graph: StateGraph<'a>,
    pub delays: &'a [TimeToFire],
    pub grid: &'a Grid,
    /// The share of a class that rounding durations to ticks may misplace.
    pub blur: f64,
    pub effort: &'a Effort<'a>,
    /// The transitions whose clocks keep their reading in a pause. It costs dimensions, so it starts with none.
    pub tracked: Vec<bool>,
    end: Tick,
    pub rewards: Rewards<'a>,
    means: FxHashMap<StateId, Rc<Sums<usize>>>,
    exits: FxHashMap<(StateId, Trigger), Rc<Sums<Move>>>,
    /// Each as if it were entered at time 0.
    pub regenerations: Numbering<Class>,
    /// By regeneration.
    pub kernels: BTreeMap<usize, Kernels>,
}

impl<'a> Process<'a> {
    pub fn new(
        graph: StateGraph<'a>,
        timing: &'a Timing,
        rewards: Rewards<'a>,
        tracked: Vec<bool>,
        effort: &'a Effort<'a>,
    ) -> Self {
        let Timing { ref delays, ref grid, blur, end } = *timing;
        let (means, exits, regenerations, kernels) = Default::default();
        Self {
            graph,
            delays,
            grid,
            blur,
            effort,
            tracked,
            end,
            rewards,
            means,
            exits,
            regenerations,
            kernels,
        }
    }

    /// The classes at time 0.
    pub fn start(&mut self) -> Result<Vec<(Class, Density)>> {
        let states = self.graph.start().map_err(|error| self.dated(error, 0))?.into_iter();
        let class = |state| Class::fresh(state, self.graph.running(state).unwrap_or_default());
        Ok(states.map(|(state, probability)| (class(state), Density::atom(probability))).collect())
    }

    /// Each reward's mean while the chain from `state` lasts.
    pub fn rewards(&mut self, state: StateId) -> Result<Rc<Sums<usize>>> {
        if !self.means.contains_key(&state) {
            let rewards = self.rewards;
            let mut sums = self.solve_chain(state, &mut |graph, state| rewards.of(graph, state))?;
            self.simplify(&mut sums.functions)?;
            self.means.insert(state, Rc::new(sums));
        }
        Ok(self.means[&state].clone())
    }

    /// For each way out of the chain from `state`, its probability if `trigger` comes after some time. For a
    /// jump it is the density of that time.
    pub fn exits(&mut self, state: StateId, trigger: Trigger) -> Result<Rc<Sums<Move>>> {
        let key = (state, trigger);
        if let Some(exits) = self.exits.get(&key) {
            return Ok(exits.clone());
        }
        let mut sums = self.solve_chain(state, &mut |graph, state| {
            let mut moves = graph.moves(state, &key.1)?;
            let leaves = |step: &Move| key.1 != Trigger::Jump || !graph.is_internal(state, step);
            moves.retain(|(step, _)| step.to.is_some() && leaves(step));
            Ok(moves)
        })?;
        if key.1 == Trigger::Jump {
            for pieces in sums.functions.values_mut() {
                let (simple, error) = simplify_density(std::mem::take(pieces), self.effort)?;
                *pieces = simple;
                sums.error += error;
            }
        } else {
            self.simplify(&mut sums.functions)?;
        }
        Ok(self.exits.entry(key).or_insert(Rc::new(sums)).clone())
    }

    fn solve_chain<K: Ord + Clone>(&mut self, state: StateId, weights: Weights<K>) -> Result<Sums<K>> {
        let running = self.graph.running(state).unwrap_or_default();
        let span =
            running.iter().map(|&transition| self.delays[transition].longest()).fold(self.end, Tick::min);
        chain::solve(&mut self.graph, state, span.max(1), weights, self.grid, self.effort)
    }

    fn simplify<K>(&self, functions: &mut BTreeMap<K, Vec<Piece>>) -> Result<()> {
        for pieces in functions.values_mut().filter(|pieces| pieces.len() > 1) {
            let size = pieces.iter().map(Piece::norm).fold(0.0, f64::max);
            *pieces = simplify_function(std::mem::take(pieces), self.effort.finest * size, self.effort)?;
        }
        Ok(())
    }

    /// The class after `firing`, and the factors of the clocks that stop. Where a clock that was not tracked
    /// turns out to go on after a pause, this fails with it tracked, and the analysis must start again.
    pub fn after(
        &mut self,
        class: &Class,
        firing: &Firing,
        state: StateId,
    ) -> Result<(Class, Vec<Factor<'a>>)> {
        let next = class.after(firing, (state, self.graph.running(state)), self.delays, &self.tracked);
        next.map_err(|Stuck { transition }| {
            self.tracked[transition] = true;
            self.graph.refuse(transition, |transition| Reason::Paused { transition })
        })
    }

    /// Tells from when on a net has no meaning. Other errors stay as they are.
    pub fn dated(&self, error: Error, earliest: Tick) -> Error {
        if error.kind == ErrorKind::Meaningless {
            at_time(error, earliest as f64 * self.grid.tick())
        } else {
            error
        }
    }
}
