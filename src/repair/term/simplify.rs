//! Makes terms in their simplest form.
//!
//! Comparisons move down towards the components, so that `plant >= 1` shows as the conjunction that it
//! is, and an analysis can see which of its parts are independent.

use std::cmp::Ordering;

use super::{Op, Operands, Range, Term, Terms};
use crate::language::Comparison::{self, AtLeast, AtMost, Equal, Greater, Less, Unequal};
use crate::model::compare;

/// The comparison that `holds` for just these orders, which are neither all nor none.
fn comparing(holds: impl Fn(Ordering) -> bool) -> Op {
    let orders = [Ordering::Less, Ordering::Equal, Ordering::Greater];
    let agrees = |it: &Comparison| orders.map(|order| it.holds(order)) == orders.map(&holds);
    Op::Compare([Less, AtMost, Equal, AtLeast, Greater].into_iter().find(agrees).unwrap_or(Unequal))
}

impl Terms<'_> {
    pub fn make(&mut self, op: Op, operands: &[Term]) -> Term {
        if operands.iter().all(|&operand| self.value(operand).is_some()) {
            return self.constant(op.apply(operands.iter().filter_map(|&operand| self.value(operand))));
        }
        match op {
            Op::Sum | Op::Product | Op::Min | Op::Max | Op::And | Op::Or => self.associative(op, operands),
            Op::Not | Op::Compare(_) => {
                // Remembered, because systems share their inputs and each would be rewritten again.
                let key = (op, Operands::from(operands));
                let term = self.known.get(&key).copied().unwrap_or_else(|| match op {
                    Op::Compare(comparison) => self.comparison(comparison, operands[0], operands[1]),
                    _ => self.negation(operands[0]),
                });
                self.known.insert(key, term);
                term
            }
            _ => self.intern(op, operands.into()),
        }
    }

    /// 1 where `term` is not 0.
    pub(super) fn condition(&mut self, term: Term) -> Term {
        let zero = self.constant(0.0);
        if self.op(term).is_condition() { term } else { self.make(Op::Compare(Unequal), &[term, zero]) }
    }

    /// One flat node, with its constants folded into the last operand.
    fn associative(&mut self, op: Op, operands: &[Term]) -> Term {
        let flat = operands.iter().flat_map(|operand| {
            if self.op(*operand) == op { self.operands(*operand) } else { std::slice::from_ref(operand) }
        });
        let (fixed, mut rest): (Operands, Operands) =
            flat.copied().partition(|&operand| self.value(operand).is_some());
        let constant = op.apply(fixed.iter().filter_map(|&operand| self.value(operand)));
        if !matches!(op, Op::Sum | Op::Product) {
            let mut seen = rustc_hash::FxHashSet::default();
            rest.retain(|operand| seen.insert(*operand));
        }
        let ranges: Vec<Range> = rest.iter().map(|&operand| self.range(operand)).collect();
        let Range { low, high } = op.range(&ranges);
        let (decides, drops_out) = match op {
            Op::Sum => (false, constant == 0.0),
            Op::Product => (constant == 0.0 && low.is_finite(), constant == 1.0),
            Op::Min => (constant <= low, constant >= high),
            Op::Max => (constant >= high, constant <= low),
            Op::And => (constant == 0.0, constant == 1.0),
            _ => (constant == 1.0, constant == 0.0),
        };
        if decides {
            return self.constant(constant);
        }
        if !drops_out {
            rest.push(self.constant(constant));
        }
        if let [only] = rest[..] { only } else { self.intern(op, rest) }
    }

    fn negation(&mut self, term: Term) -> Term {
        let mut operands = Operands::from(self.operands(term));
        let dual = match self.op(term) {
            Op::Compare(comparison) => {
                return self.make(comparing(|order| !comparison.holds(order)), &operands);
            }
            Op::And => Op::Or,
            _ => Op::And,
        };
        operands.iter_mut().for_each(|operand| *operand = self.make(Op::Not, &[*operand]));
        self.make(dual, &operands)
    }

    fn comparison(&mut self, comparison: Comparison, left: Term, right: Term) -> Term {
        if self.value(left).is_some() {
            return self.make(Op::Compare(comparison.mirrored()), &[right, left]);
        }
        let (a, b) = (self.range(left), self.range(right));
        if a.is_finite() && b.is_finite() {
            let (least, most) = (compare(a.low, b.high), compare(a.high, b.low));
            let truths =
                [least, Ordering::Equal.clamp(least, most.max(least)), most].map(|o| comparison.holds(o));
            if truths.iter().all(|&truth| truth == truths[0]) {
                return self.constant(truths[0].into());
            }
            if let Some(term) =
                self.value(right).and_then(|_| self.pushed_down(comparison, left, right, least, most))
            {
                return term;
            }
        }
        self.intern(Op::Compare(comparison), [left, right][..].into())
    }

    /// Compares the inputs of a gate instead of the gate, whose order to `bound` runs from `least` to `most`.
    fn pushed_down(
        &mut self,
        comparison: Comparison,
        gate: Term,
        bound: Term,
        least: Ordering,
        most: Ordering,
    ) -> Option<Term> {
        let rising = comparison.holds(most);
        if rising == comparison.holds(least) {
            return None;
        }
        let operands = Operands::from(self.operands(gate));
        match (self.op(gate), &operands[..]) {
            (op @ (Op::Min | Op::Max), _) => {
                let each = comparing(|order| comparison.holds(order.clamp(least, most)));
                let parts: Operands =
                    operands.iter().map(|&input| self.make(each, &[input, bound])).collect();
                Some(self.make(if rising == (op == Op::Min) { Op::And } else { Op::Or }, &parts))
            }
            // A mean is at its top or bottom only if all of its inputs are.
            (Op::Quotient, &[total, count])
                if self.op(total) == Op::Sum
                    && self.value(count)? > 0.0
                    && (least.is_eq() || most.is_eq()) =>
            {
                let inputs = Operands::from(self.operands(total));
                let at_end = |input: Term| {
                    let Range { low, high } = self.range(input);
                    let (comparison, end) = if most.is_eq() { (AtLeast, high) } else { (AtMost, low) };
                    let end = self.constant(end);
                    self.make(Op::Compare(comparison), &[input, end])
                };
                let parts: Operands = inputs.into_iter().map(at_end).collect();
                let all = self.make(Op::And, &parts);
                Some(if comparison.holds(Ordering::Equal) { all } else { self.make(Op::Not, &[all]) })
            }
            _ => None,
        }
    }
}
