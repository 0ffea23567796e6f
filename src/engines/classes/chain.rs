//! The subordinated Markov chain: what exponential stages do while no clock starts or stops.
//!
//! Its transient probabilities are functions of one time. So any number of exponential firings in a row
//! costs one class, and a net with only exponential and Erlang delays costs one class in all.

use std::collections::BTreeMap;

use super::curve::{Piece, substitute};
use super::effort::Effort;
use super::graph::{StateGraph, StateId};
use super::grid::{Grid, Tick};
use crate::engines::markov::{Generator, Taylor};
use crate::error::Result;

/// A state's successors are looked for once its probability is this share of the tolerance.
const NOTICEABLE: f64 = 1e-5;

/// The weight of a state in each of some sums.
pub type Weights<'a, K> = &'a mut dyn FnMut(&mut StateGraph, StateId) -> Result<Vec<(K, f64)>>;

/// Weighted sums of the chain's probabilities, as functions of the time since it started.
pub struct Sums<K> {
    pub functions: BTreeMap<K, Vec<Piece>>,
    /// The probability that the chain misplaces, whether it is still inside or has left.
    pub error: f64,
}

/// Solves the chain that starts in `start` for the time `span`. Each of the solver's steps gives a piece.
pub fn solve<K: Ord + Clone>(
    graph: &mut StateGraph,
    start: StateId,
    span: Tick,
    weights: Weights<K>,
    grid: &Grid,
    effort: &Effort,
) -> Result<Sums<K>> {
    let mut chain = Subordinated { graph, effort, weights, rows: 0, sums: BTreeMap::new() };
    let mut taylor = Taylor::new(&mut chain, &halves(start), NOTICEABLE * effort.finest)?;
    let (mut functions, mut time, mut error) = (BTreeMap::<K, Vec<Piece>>::new(), 0, 0.0);
    while time < span {
        let width = grid.round_duration(taylor.widest().min(2.0 * span as f64) as Tick).min(span - time);
        let allowed = effort.finest / 16.0 * width as f64 / span as f64;
        let Some(series) = taylor.step(width as f64, allowed, width > 1)? else { continue };
        effort.spend(series.terms.len() * (100 + 4 * taylor.work()))?;

        // Probabilities that no longer move stay as they are until the end.
        let is_steady = series.terms.len() == 1;
        let end = if is_steady { span } else { time + width };
        error += series.error * (end - time) as f64 / width as f64;
        for (key, weights) in &taylor.generator().sums {
            effort.spend(4 * series.terms.len() * weights.len() + if is_steady { 10 } else { 1000 })?;
            let (coefficients, slack) = taylor.weighted(&series, weights);
            let mut piece = Piece { lo: time, hi: end, coefficients, slack };
            if !is_steady {
                piece.slack += piece.rounding();
                substitute(&mut piece.coefficients, 0.5, 0.5);
            }
            effort.keep(4 * size_of::<Piece>() + size_of_val(&piece.coefficients[..]))?;
            functions.entry(key.clone()).or_default().push(piece);
        }
        time = end;
    }
    Ok(Sums { functions, error: error + taylor.cut_off() })
}

/// A state is the two halves of its number. The empty one stands for all runs that have left the chain.
struct Subordinated<'s, 'a, K> {
    graph: &'s mut StateGraph<'a>,
    effort: &'s Effort<'s>,
    weights: Weights<'s, K>,
    rows: usize,
    /// The rows in each sum, with their weights.
    sums: BTreeMap<K, Vec<(usize, f64)>>,
}

fn halves(state: StateId) -> [u16; 2] {
    [state as u16, (state >> 16) as u16]
}

impl<K: Ord> Generator for Subordinated<'_, '_, K> {
    type Event = Option<StateId>;

    fn events(&mut self, state: &[u16], events: &mut Vec<(Self::Event, f64)>) -> Result<()> {
        if let &[low, high] = state {
            let state = usize::from(low) | usize::from(high) << 16;
            self.effort.spend(if self.rows > 0 { 5000 } else { 0 })?;
            // A row has its part in each term of a series.
            self.effort.hold(self.graph.bytes() + 400 * self.rows)?;
            for (step, rate) in self.graph.jumps(state)?.iter().filter(|(step, _)| !step.is_idle(state)) {
                events.push((step.to.filter(|_| self.graph.is_internal(state, step)), *rate));
            }
            for (key, weight) in (self.weights)(self.graph, state)? {
                self.sums.entry(key).or_default().push((self.rows, weight));
            }
        }
        self.rows += 1;
        Ok(())
    }

    fn apply(&self, state: &mut Vec<u16>, to: Self::Event) {
        state.clear();
        state.extend(to.into_iter().flat_map(halves));
    }
}
