//! The subordinated Markov chain: what exponential stages do while no clock starts or stops.
//!
//! Its transient probabilities are functions of one time. So any number of exponential firings in a row
//! costs one class, and a net with only exponential and Erlang delays costs one class in all.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::curve::{Piece, substitute};
use super::effort::Effort;
use super::grid::{Grid, Tick};
use super::space::{Space, StateId};
use crate::error::Result;

/// The most firings that any state expects in one step. The Taylor series then loses under two digits.
const STRIDE: f64 = 2.0;

/// A state's successors are looked for once its probability is this share of the tolerance.
const NOTICEABLE: f64 = 1e-5;

/// The weight of a state in each of some sums.
pub type Weights<'a, K> = &'a mut dyn FnMut(&mut Space, StateId) -> Result<Vec<(K, f64)>>;

/// Weighted sums of the chain's probabilities, as functions of the time since it started.
pub struct Sums<K> {
    pub functions: BTreeMap<K, Vec<Piece>>,
    /// The probability that the chain misplaces, whether it is still inside or has left.
    pub error: f64,
}

/// Solves the chain that starts in `start` for the time `span`, by Taylor series in steps.
pub fn solve<K: Ord + Clone>(
    space: &mut Space,
    start: StateId,
    span: Tick,
    weights: Weights<K>,
    grid: &Grid,
    effort: &Effort,
) -> Result<Sums<K>> {
    let mut chain = Chain::default();
    chain.index(start);
    chain.open(0, space, weights)?;
    let mut functions: Vec<Vec<Piece>> = Vec::new();
    let (mut probabilities, mut time, mut error) = (vec![1.0], 0, 0.0);
    while time < span {
        let stride = grid.round_duration((STRIDE / chain.fastest).min(2.0 * span as f64) as Tick);
        let width = stride.min(span - time);
        let allowed = effort.finest / 16.0 * width as f64 / span as f64;
        let Some(step) = chain.step(&probabilities, width, allowed, space, weights, effort)? else {
            continue;
        };

        // Probabilities that no longer move stay as they are until the end.
        let is_steady = step.terms.len() == 1;
        let end = if is_steady { span } else { time + width };
        error += step.error * (end - time) as f64 / width as f64;
        functions.resize(chain.keys.len(), Vec::new());
        effort.spend(functions.len() * if is_steady { 10 } else { 1000 })?;
        for (function, piece) in functions.iter_mut().zip(chain.pieces(&step.terms, time, end)) {
            function.push(piece);
        }
        probabilities = vec![0.0; chain.nodes.len()];
        for term in step.terms.iter().rev() {
            probabilities.iter_mut().zip(term).for_each(|(sum, part)| *sum += part);
        }
        time = end;
    }
    let unopened = chain.nodes.iter().zip(&probabilities).filter(|(node, _)| node.open.is_none());
    error += unopened.map(|(_, probability)| probability.abs()).sum::<f64>();
    let functions = chain.keys.into_iter().map(|(key, sum)| (key, std::mem::take(&mut functions[sum])));
    Ok(Sums { functions: functions.collect(), error })
}

/// The states met so far.
struct Chain<K> {
    nodes: Vec<Node>,
    indices: FxHashMap<StateId, usize>,
    keys: BTreeMap<K, usize>,
    fastest: f64,
    edges: usize,
}

impl<K> Default for Chain<K> {
    fn default() -> Self {
        Self {
            nodes: Vec::new(),
            indices: FxHashMap::default(),
            keys: BTreeMap::new(),
            fastest: 0.0,
            edges: 0,
        }
    }
}

struct Node {
    state: StateId,
    /// Until it is opened, a state keeps what flows in, and that counts as cut off.
    open: Option<Open>,
}

struct Open {
    rate: f64,
    edges: Vec<(usize, f64)>,
    weights: Vec<(usize, f64)>,
}

/// The probabilities during a step, as a series in a time that runs from 0 to 1.
struct Step {
    terms: Vec<Vec<f64>>,
    /// A bound on the integral of the series' residual in the forward equations.
    error: f64,
}

impl<K: Ord + Clone> Chain<K> {
    fn index(&mut self, state: StateId) -> usize {
        *self.indices.entry(state).or_insert_with(|| {
            self.nodes.push(Node { state, open: None });
            self.nodes.len() - 1
        })
    }

    fn open(&mut self, index: usize, space: &mut Space, weights: Weights<K>) -> Result<()> {
        let state = self.nodes[index].state;
        let mut open = Open { rate: 0.0, edges: Vec::new(), weights: Vec::new() };
        for (step, rate) in space.jumps(state)?.iter().filter(|(step, _)| !step.is_idle(state)) {
            open.rate += rate;
            if let Some(to) = step.to.filter(|_| space.is_internal(state, step)) {
                open.edges.push((self.index(to), *rate));
            }
        }
        for (key, weight) in weights(space, state)? {
            let next = self.keys.len();
            open.weights.push((*self.keys.entry(key).or_insert(next), weight));
        }
        self.fastest = self.fastest.max(open.rate);
        self.edges += open.edges.len() + open.weights.len();
        self.nodes[index].open = Some(open);
        Ok(())
    }

    /// `None` where it meets a state that is too fast for this width.
    fn step(
        &mut self,
        start: &[f64],
        width: Tick,
        allowed: f64,
        space: &mut Space,
        weights: Weights<K>,
        effort: &Effort,
    ) -> Result<Option<Step>> {
        let mut step = Step { terms: vec![start.to_vec()], error: 0.0 };
        loop {
            let last = &step.terms[step.terms.len() - 1];
            for (index, part) in last.iter().enumerate() {
                if self.nodes[index].open.is_none() && part.abs() > NOTICEABLE * effort.finest {
                    effort.spend(5000)?;
                    self.open(index, space, weights)?;
                }
            }
            if self.fastest * width as f64 > STRIDE * 1.001 && width > 1 {
                return Ok(None);
            }
            effort.spend(100 + 8 * self.nodes.len() + 4 * self.edges)?;
            let scale = width as f64 / step.terms.len() as f64;
            let (mut next, mut gross) = (vec![0.0; self.nodes.len()], 0.0);
            for (index, (node, part)) in self.nodes.iter().zip(last).enumerate() {
                let Some(open) = &node.open else { continue };
                let flow = part * scale;
                next[index] -= flow * open.rate;
                open.edges.iter().for_each(|&(to, rate)| next[to] += flow * rate);
                gross += flow.abs() * open.rate * (4 + open.edges.len()) as f64;
            }
            let size: f64 = next.iter().map(|part| part.abs()).sum();
            step.error += f64::EPSILON * gross;
            if size <= allowed.max(f64::EPSILON * gross) {
                step.error += size;
                return Ok(Some(step));
            }
            step.error += f64::EPSILON * (size + if step.terms.len() == 1 { 1.0 } else { 0.0 });
            step.terms.push(next);
        }
    }

    /// Each sum from `lo` to `hi`.
    fn pieces(&self, terms: &[Vec<f64>], lo: Tick, hi: Tick) -> Vec<Piece> {
        let blank = Piece { lo, hi, coefficients: vec![0.0; terms.len()], slack: 0.0 };
        let mut pieces = vec![blank; self.keys.len()];
        for (k, term) in terms.iter().enumerate() {
            for (open, part) in
                self.nodes.iter().zip(term).filter_map(|(node, part)| Some((node.open.as_ref()?, part)))
            {
                for &(sum, weight) in &open.weights {
                    let piece = &mut pieces[sum];
                    piece.coefficients[k] += weight * part;
                    piece.slack += f64::EPSILON * (piece.coefficients[k].abs() + (weight * part).abs()) / 2.0;
                }
            }
        }
        for piece in pieces.iter_mut().filter(|_| terms.len() > 1) {
            piece.slack += piece.rounding();
            substitute(&mut piece.coefficients, 0.5, 0.5);
        }
        pieces
    }
}
