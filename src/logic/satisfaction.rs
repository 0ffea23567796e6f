//! Works out when a formula holds, also from a run that is not over.

use super::times::{Edges, add, intersect, unite, until};
use super::{Edge, Order, Signals, contains};
use crate::model::Formula;

/// The satisfaction relation of one formula, at the times from `first` to `last`. It keeps its buffers, so
/// judging allocates nothing.
pub struct Satisfaction<'a, O: Order> {
    formula: &'a Formula,
    /// For each proposition, whether it stands under an even number of negations.
    helps: Vec<bool>,
    first: f64,
    last: f64,
    /// Later than anything that the formula looks at. Every set ends here.
    far: Edge<O::Time>,
    spare: Vec<Vec<Edge<O::Time>>>,
    /// The latest answer.
    pub(super) result: Vec<Edge<O::Time>>,
}

fn note_polarity(formula: &Formula, positive: bool, helps: &mut Vec<bool>) {
    match formula {
        Formula::True => {}
        Formula::State(proposition) => {
            helps.resize(helps.len().max(proposition + 1), true);
            helps[*proposition] = positive;
        }
        Formula::Not(operand) => note_polarity(operand, !positive, helps),
        Formula::And(all) | Formula::Or(all) => all.iter().for_each(|it| note_polarity(it, positive, helps)),
        Formula::Until(parts) => {
            [&parts.left, &parts.right].into_iter().for_each(|it| note_polarity(it, positive, helps))
        }
    }
}

/// A run up to `known`, and what to assume after that.
struct Evidence<'a, T> {
    signals: &'a Signals<T>,
    known: Edge<T>,
}

impl<'a, O: Order> Satisfaction<'a, O> {
    pub fn new(formula: &'a Formula, first: f64, last: f64) -> Self {
        let reach = last + formula.lookahead();
        let far = Edge::before(O::constant(if reach > 0.0 { 2.0 * reach } else { 1.0 }));
        let mut helps = Vec::new();
        note_polarity(formula, true, &mut helps);
        Self { formula, helps, first, last, far, spare: Vec::with_capacity(8), result: Vec::new() }
    }

    /// When the formula holds, on a run that has gone past all that it looks at. Right from `first` to `last`.
    pub fn conclude(&mut self, order: &mut O, signals: &Signals<O::Time>) -> &Edges<O> {
        let holds = self.set(order, self.formula, &Evidence { signals, known: self.far }, false);
        self.keep(holds)
    }

    /// The same for a run that is known up to `known`, if no future could change it.
    pub fn decide(
        &mut self,
        order: &mut O,
        signals: &Signals<O::Time>,
        known: Edge<O::Time>,
    ) -> Option<&Edges<O>> {
        let evidence = Evidence { signals, known: super::times::sooner(order, known, self.far) };
        let surely = self.set(order, self.formula, &evidence, false);
        let decided = (self.first == self.last && contains(order, &surely, self.first)) || {
            let possibly = self.set(order, self.formula, &evidence, true);
            let decided = self.agree(order, &surely, &possibly);
            self.spare.push(possibly);
            decided
        };
        Some(self.keep(surely)).filter(|_| decided)
    }

    /// Like `decide`, at half the cost: it looks only for the verdict that the flips from number `since` on favour.
    ///
    /// With no such flip it looks for both.
    pub fn react(
        &mut self,
        order: &mut O,
        signals: &Signals<O::Time>,
        known: Edge<O::Time>,
        since: usize,
    ) -> Option<&Edges<O>> {
        let brings =
            |good: bool| signals.news(since).any(|(it, holds)| (self.helps.get(it) == Some(&holds)) == good);
        let is_good = brings(true);
        if self.first < self.last || is_good == brings(false) {
            return self.decide(order, signals, known);
        }
        let evidence = Evidence { signals, known: super::times::sooner(order, known, self.far) };
        let set = self.set(order, self.formula, &evidence, !is_good);
        let decided = contains(order, &set, self.first) == is_good;
        Some(self.keep(set)).filter(|_| decided)
    }

    fn keep(&mut self, set: Vec<Edge<O::Time>>) -> &Edges<O> {
        self.spare.push(std::mem::replace(&mut self.result, set));
        &self.result
    }

    /// Whether nothing from `first` to `last` is possible and not sure.
    fn agree(&mut self, order: &mut O, surely: &Edges<O>, possibly: &Edges<O>) -> bool {
        if self.first == self.last {
            return !contains(order, possibly, self.first);
        }
        let asked = [Edge::before(O::constant(self.first)), Edge::after(O::constant(self.last))];
        let (unsure, mut open, mut doubted) = (self.complement(order, surely), self.buffer(), self.buffer());
        intersect(order, possibly, &asked, &mut open);
        intersect(order, &open, &unsure, &mut doubted);
        let agree = doubted.is_empty();
        self.spare.extend([unsure, open, doubted]);
        agree
    }

    fn buffer(&mut self) -> Vec<Edge<O::Time>> {
        let mut buffer = self.spare.pop().unwrap_or_else(|| Vec::with_capacity(8));
        buffer.clear();
        buffer
    }

    fn complement(&mut self, order: &mut O, set: &Edges<O>) -> Vec<Edge<O::Time>> {
        let (mut result, origin) = (self.buffer(), Edge::before(O::constant(0.0)));
        match set {
            [first, inner @ .., last] => {
                add(order, &mut result, origin, *first);
                result.extend_from_slice(inner);
                result
                    .extend(order.before(*last, self.far).then_some([*last, self.far]).into_iter().flatten());
            }
            _ => result.extend([origin, self.far]),
        }
        result
    }

    /// When `formula` holds if the unknown future is as kind to it as can be (`hopeful`), or as unkind.
    fn set(
        &mut self,
        order: &mut O,
        formula: &Formula,
        evidence: &Evidence<O::Time>,
        hopeful: bool,
    ) -> Vec<Edge<O::Time>> {
        match formula {
            Formula::True => {
                let mut always = self.buffer();
                always.extend([Edge::before(O::constant(0.0)), self.far]);
                always
            }
            Formula::State(proposition) => {
                let (mut result, flips) = (self.buffer(), evidence.signals.flips(*proposition));
                result.extend_from_slice(flips);
                match (flips.len() % 2 == 1, hopeful) {
                    (true, true) => result.push(self.far),
                    (true, false) if order.before(flips[flips.len() - 1], evidence.known) => {
                        result.push(evidence.known)
                    }
                    (true, false) => result.truncate(flips.len() - 1),
                    (false, true) => add(order, &mut result, evidence.known, self.far),
                    (false, false) => {}
                }
                result
            }
            Formula::Not(operand) => {
                let operand = self.set(order, operand, evidence, !hopeful);
                let result = self.complement(order, &operand);
                self.spare.push(operand);
                result
            }
            Formula::And(all) | Formula::Or(all) => {
                let combine = if matches!(formula, Formula::And(_)) { intersect } else { unite };
                let mut result = self.set(order, &all[0], evidence, hopeful);
                for operand in &all[1..] {
                    let (operand, mut both) = (self.set(order, operand, evidence, hopeful), self.buffer());
                    combine(order, &result, &operand, &mut both);
                    self.spare.extend([operand, std::mem::replace(&mut result, both)]);
                }
                result
            }
            Formula::Until(parts) => {
                let left = self.set(order, &parts.left, evidence, hopeful);
                let (right, mut result) = (self.set(order, &parts.right, evidence, hopeful), self.buffer());
                until(order, &left, [parts.from, parts.to], &right, &mut result);
                // With τ = t the left side need not hold at all.
                if parts.from == 0.0 && parts.left != Formula::True {
                    let mut both = self.buffer();
                    unite(order, &result, &right, &mut both);
                    self.spare.push(std::mem::replace(&mut result, both));
                }
                self.spare.push(left);
                self.spare.push(right);
                result
            }
        }
    }
}
