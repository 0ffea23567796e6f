//! What a query reads, as functions of the failed copies alone.
//!
//! Terms are shared and simplified as they are made. Equal terms have equal handles, and a term that
//! is given the state of some components becomes a smaller term over the others.

mod op;
mod program;
mod readings;
mod simplify;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub use op::{Op, Range, Trend};
pub use program::Program;

use crate::model::plant::Plant;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

type Operands = SmallVec<[Term; 4]>;

struct Node {
    op: Op,
    operands: Operands,
    range: Range,
}

pub struct Terms<'a> {
    plant: &'a Plant,
    /// Operands come before the terms that use them.
    nodes: Vec<Node>,
    /// Every node, and the outcome of rewrites that go deep.
    known: FxHashMap<(Op, Operands), Term>,
    systems: FxHashMap<usize, Term>,
}

impl<'a> Terms<'a> {
    pub fn new(plant: &'a Plant) -> Self {
        Self { plant, nodes: Vec::new(), known: FxHashMap::default(), systems: FxHashMap::default() }
    }

    pub fn op(&self, term: Term) -> Op {
        self.node(term).op
    }

    pub fn operands(&self, term: Term) -> &[Term] {
        &self.node(term).operands
    }

    pub fn range(&self, term: Term) -> Range {
        self.node(term).range
    }

    pub fn constant(&mut self, value: f64) -> Term {
        self.intern(Op::Constant((value + 0.0).to_bits()), Operands::new())
    }

    pub fn value(&self, term: Term) -> Option<f64> {
        if let Op::Constant(bits) = self.op(term) { Some(f64::from_bits(bits)) } else { None }
    }

    /// The components that the terms read.
    pub fn components(&self, roots: &[Term]) -> Vec<usize> {
        let read = |term| if let Op::Failed(component) = self.op(term) { Some(component) } else { None };
        self.below(roots).into_iter().filter_map(read).collect()
    }

    /// What is left of each of `roots` once `failed` has told the failed copies of some components.
    pub fn given(&mut self, roots: &[Term], failed: &dyn Fn(usize) -> Option<u16>) -> Vec<Term> {
        let mut left: FxHashMap<Term, Term> = FxHashMap::default();
        for term in self.below(roots) {
            let operands: Operands = self.operands(term).iter().map(|operand| left[operand]).collect();
            let rest = match self.op(term) {
                Op::Failed(component) => failed(component).map_or(term, |count| self.constant(count.into())),
                _ if *operands == *self.operands(term) => term,
                op => self.make(op, &operands),
            };
            left.insert(term, rest);
        }
        roots.iter().map(|root| left[root]).collect()
    }

    /// Whether a further failure never lowers the term, and whether it never raises it, as far as its form shows.
    pub fn trend(&self, root: Term) -> Trend {
        let mut trends: FxHashMap<Term, Trend> = FxHashMap::default();
        for term in self.below(&[root]) {
            let operands = self.operands(term);
            let scale = operands.last().and_then(|&last| self.value(last));
            let trend = self.op(term).trend(operands.iter().map(|operand| trends[operand]), scale);
            trends.insert(term, trend);
        }
        trends[&root]
    }

    /// Terms that add up to `term`, with constant factors multiplied out.
    pub fn summands(&mut self, term: Term) -> Vec<Term> {
        // From the top down, so that a shared term has gathered all of its factor when its turn comes.
        let mut factors = BTreeMap::from([(term, 1.0)]);
        let mut summands = Vec::new();
        while let Some((term, factor)) = factors.pop_last() {
            let scale = self.operands(term).last().and_then(|&last| self.value(last));
            let mut add = |part: Term, factor: f64| *factors.entry(part).or_insert(0.0) += factor;
            match (self.op(term), self.operands(term), scale) {
                (Op::Sum, parts, _) => parts.iter().for_each(|&part| add(part, factor)),
                (Op::Product, &[part, _], Some(scale)) => add(part, factor * scale),
                (Op::Quotient, &[part, _], Some(scale)) => add(part, factor / scale),
                _ => summands.push(self.scaled(term, factor)),
            }
        }
        summands
    }

    fn scaled(&mut self, term: Term, factor: f64) -> Term {
        let factor = self.constant(factor);
        self.make(Op::Product, &[term, factor])
    }

    /// The terms and all that they are made of, operands first.
    fn below(&self, roots: &[Term]) -> Vec<Term> {
        let (mut seen, mut open) = (FxHashSet::default(), roots.to_vec());
        while let Some(term) = open.pop() {
            if seen.insert(term) {
                open.extend(self.operands(term));
            }
        }
        let mut all: Vec<Term> = seen.into_iter().collect();
        all.sort_unstable();
        all
    }

    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    fn intern(&mut self, op: Op, operands: Operands) -> Term {
        let key = (op, operands);
        if let Some(&term) = self.known.get(&key) {
            return term;
        }
        let range = match op {
            Op::Failed(component) => Range { low: 0.0, high: self.plant.components[component].copies.into() },
            _ => op.range(&key.1.iter().map(|&operand| self.range(operand)).collect::<SmallVec<[_; 4]>>()),
        };
        let term = Term(self.nodes.len() as u32);
        self.nodes.push(Node { op, operands: key.1.clone(), range });
        self.known.insert(key, term);
        term
    }
}
