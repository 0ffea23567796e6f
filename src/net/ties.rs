//! Weighted ties and loops within one instant: a Markov chain of states, and where it ends.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::fault::meaningless;
use super::firing::InstantState;
use super::{Automaton, Run};
use crate::error::{Error, Result};
use crate::numeric::distinct;

/// A sampling run lists the outcomes of a tie with up to this many states, and samples a larger one.
const LISTED: usize = 200;

/// A loop that counts its rounds has no last state. It is followed until a path is this unlikely.
const NEGLIGIBLE: f64 = 1e-40;

/// A state at which time can pass.
pub struct End {
    pub probability: f64,
    pub state: InstantState,
    pub fired: Vec<usize>,
}

struct Vertex {
    state: InstantState,
    /// The vertex and the firing by which it was first reached.
    origin: Option<(usize, usize)>,
    /// The probability of that path.
    reach: f64,
    next: BTreeMap<usize, f64>,
    is_end: bool,
}

fn path(vertices: &[Vertex], to: usize) -> Vec<usize> {
    let steps = std::iter::successors(vertices[to].origin, |&(from, _)| vertices[from].origin);
    let mut fired: Vec<usize> = steps.map(|(_, transition)| transition).collect();
    fired.reverse();
    fired
}

impl Automaton<'_> {
    /// Where the firings from `state` on end. Orders that meet in one state merge, and loops are summed.
    pub(super) fn ends(&mut self, state: &InstantState, run: &mut dyn Run) -> Result<Vec<End>> {
        if !(run.samples() && self.instants.large.contains(state)) {
            let most = if run.samples() { LISTED } else { self.limits.firings };
            let (vertices, complete) = self.explore(state, most, run)?;
            if complete {
                return self.absorb(vertices, run);
            }
            if !run.samples() {
                return Err(
                    self.runaway(&path(&vertices, vertices.len() - 1), vertices.iter().any(|it| it.is_end))
                );
            }
            if !self.consulted {
                self.instants.large.insert(state.clone());
            }
        }
        self.sample(state.clone(), run)
    }

    /// The states that follow `first`, and whether those are all.
    fn explore(
        &mut self,
        first: &InstantState,
        most: usize,
        run: &mut dyn Run,
    ) -> Result<(Vec<Vertex>, bool)> {
        let vertex =
            |state, origin, reach| Vertex { state, origin, reach, next: BTreeMap::new(), is_end: false };
        let mut vertices = vec![vertex(first.clone(), None, 1.0)];
        let mut numbers = FxHashMap::from_iter([(first.clone(), 0)]);
        for from in 0.. {
            if from == vertices.len() || vertices.len() > most {
                break;
            }
            let (state, reach) = (vertices[from].state.clone(), vertices[from].reach);
            if from % 16 == 15 {
                self.spend(16 * (2000 + 300 * self.enabled(state.mode).len()), 400 * vertices.len())?;
            }
            let rivals = self.contenders(&state)?;
            vertices[from].is_end = rivals.is_empty();
            let chances = self.chances(&rivals, state.mode)?;
            for (&transition, chance) in
                rivals.iter().zip(chances).filter(|&(_, chance)| chance > 0.0 && reach > NEGLIGIBLE)
            {
                let mut next = state.clone();
                self.fire(transition, &mut next, run)?;
                let to = *numbers.entry(next).or_insert_with_key(|next| {
                    vertices.push(vertex(next.clone(), Some((from, transition)), 0.0));
                    vertices.len() - 1
                });
                if to > from {
                    vertices[to].reach += reach * chance;
                }
                *vertices[from].next.entry(to).or_default() += chance;
            }
        }
        let complete = vertices.len() <= most;
        Ok((vertices, complete))
    }

    /// Eliminates the vertices one by one. No step subtracts, so the result is good to rounding.
    fn absorb(&mut self, mut vertices: Vec<Vertex>, run: &mut dyn Run) -> Result<Vec<End>> {
        let mut mass = vec![0.0; vertices.len()];
        mass[0] = 1.0;
        let mut sources: Vec<Vec<usize>> = vec![Vec::new(); vertices.len()];
        for (from, vertex) in vertices.iter().enumerate() {
            vertex.next.keys().filter(|&&to| to < from).for_each(|&to| sources[to].push(from));
        }
        let (mut work, mut neglected) = (0, 0.0f64);
        for this in 0..vertices.len() {
            let mut next = std::mem::take(&mut vertices[this].next);
            let looped = next.remove(&this).is_some();
            let leaving: f64 = next.values().sum();
            if leaving == 0.0 && !vertices[this].is_end && (looped || mass[this] > 1e-18) {
                return Err(self.trapped(&vertices[this].state, run));
            }
            if leaving == 0.0 && !vertices[this].is_end {
                neglected += f64::max(mass[this], NEGLIGIBLE);
            }
            next.iter().for_each(|(&to, chance)| mass[to] += mass[this] * chance / leaving);
            for from in
                std::mem::take(&mut sources[this]).into_iter().filter(|&from| from > this && leaving > 0.0)
            {
                let Some(via) = vertices[from].next.remove(&this) else { continue };
                for (&to, chance) in &next {
                    let edge = vertices[from].next.entry(to).or_insert_with(|| {
                        sources[to].push(from);
                        0.0
                    });
                    *edge += via * chance / leaving;
                }
                work += next.len();
            }
            if work / 100 > self.limits.firings {
                return Err(self.runaway(&path(&vertices, this), true));
            }
        }
        self.instants.neglected = self.instants.neglected.max(neglected);
        self.spend(100 * work, 0)?;
        let ends = (0..vertices.len()).filter(|&i| vertices[i].is_end && mass[i] > 0.0);
        let end = |i: usize| End {
            probability: mass[i],
            state: vertices[i].state.clone(),
            fired: path(&vertices, i),
        };
        let mut ends: Vec<End> = ends.map(end).collect();
        if let [only] = &mut ends[..] {
            only.probability = 1.0;
        }
        Ok(ends)
    }

    fn sample(&mut self, mut state: InstantState, run: &mut dyn Run) -> Result<Vec<End>> {
        self.consulted = true;
        let mut fired = Vec::new();
        while fired.len() <= self.limits.firings {
            let rivals = self.contenders(&state)?;
            let Some(&last) = rivals.last() else { return Ok(vec![End { probability: 1.0, state, fired }]) };
            let mut draw = if rivals.len() > 1 { run.uniform() } else { 0.0 };
            let winner = rivals.iter().zip(self.chances(&rivals, state.mode)?).find(|(_, chance)| {
                draw -= chance;
                draw < 0.0
            });
            let winner = winner.map_or(last, |(&transition, _)| transition);
            self.fire(winner, &mut state, run)?;
            fired.push(winner);
        }
        Err(self.runaway(&fired, false))
    }

    /// The error for a loop that cannot be left. `state` is in it.
    fn trapped(&mut self, state: &InstantState, run: &mut dyn Run) -> Error {
        let (vertices, _) = self.explore(state, self.limits.firings, run).unwrap_or_default();
        let fired: Vec<usize> =
            vertices.iter().flat_map(|it| self.contenders(&it.state).unwrap_or_default()).collect();
        let hint = if self.modes[state.mode].touches {
            "a level sits on a threshold: switch on and off at two different levels, or after a delay"
        } else {
            "give one of them a delay, or a guard that ends the loop"
        };
        self.for_ever(&fired, hint)
    }

    /// The error for more firings than the limit allows. `branching` says that some orders do end.
    fn runaway(&self, fired: &[usize], branching: bool) -> Error {
        let limit = self.limits.exceeded("firings", "one instant passes through", "markings");
        // A row that uses tokens up does end.
        let mut gains = vec![0i64; self.instance.net.places.len()];
        for transition in fired[fired.len() / 2..].iter().map(|&it| &self.instance.net.transitions[it]) {
            transition.inputs.iter().for_each(|arc| gains[arc.place] -= i64::from(arc.weight));
            transition.outputs.iter().for_each(|arc| gains[arc.place] += i64::from(arc.weight));
        }
        let consumes = gains.iter().any(|&gain| -gain > fired.len() as i64 / 100);
        if branching || consumes || fired.len() < self.limits.firings / 1000 {
            return limit;
        }
        let hint =
            format!("no time has passed in {} firings; if they do end, raise `--limit firings`", fired.len());
        self.for_ever(&fired[fired.len() / 2..], &hint)
    }

    fn for_ever(&self, fired: &[usize], hint: &str) -> Error {
        let declarations = distinct(fired.iter().map(|&it| self.instance.net.transitions[it].declaration));
        let verb = if declarations.len() == 1 { "fires" } else { "fire" };
        meaningless(
            self.instance,
            &declarations,
            &|names| format!("{names} {verb} for ever without time passing"),
            hint,
        )
    }
}
