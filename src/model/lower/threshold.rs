//! Turns comparisons of levels into conditions on thresholds.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;

use super::FAILED;
use super::definition::measure;
use crate::error::{Diagnostic, Span};
use crate::language::Comparison;
use crate::model::scope::THRESHOLDS;
use crate::model::{Expr, Scope, Threshold, Variable};
use crate::numeric::Sort;

/// The thresholds so far, each once.
#[derive(Default)]
pub struct Thresholds {
    pub all: Vec<Threshold>,
    /// By fingerprint, all but the first few.
    similar: FxHashMap<u64, Vec<usize>>,
}

impl Thresholds {
    fn number(&mut self, threshold: Threshold) -> usize {
        const FEW: usize = 16;
        if let Some(known) = self.all.iter().take(FEW).position(|known| *known == threshold) {
            return known;
        }
        if self.all.len() >= FEW {
            let mut hasher = FxHasher::default();
            for (tank, expr) in threshold.terms.iter().map(|it| (it.0, &it.1)).chain([(0, &threshold.bound)])
            {
                tank.hash(&mut hasher);
                fingerprint(expr, &mut hasher);
            }
            let similar = self.similar.entry(hasher.finish()).or_default();
            if let Some(&known) = similar.iter().find(|&&known| self.all[known] == threshold) {
                return known;
            }
            similar.push(self.all.len());
        }
        self.all.push(threshold);
        self.all.len() - 1
    }
}

fn fingerprint(expr: &Expr, hasher: &mut FxHasher) {
    match expr {
        Expr::Constant(value) => value.to_bits().hash(hasher),
        Expr::Variable(variable) => variable.hash(hasher),
        _ => std::mem::discriminant(expr).hash(hasher),
    }
    expr.operands().iter().for_each(|operand| fingerprint(operand, hasher));
}

/// Σ weight × level + Σ constants.
#[derive(Default)]
struct Linear {
    terms: SmallVec<[(usize, Expr); 1]>,
    constants: SmallVec<[Expr; 1]>,
}

impl Linear {
    /// Adds `factor` times a linear `expr`.
    fn add(&mut self, expr: Expr, factor: Expr, copy: &mut dyn FnMut(&Expr) -> Expr) {
        match expr {
            Expr::Variable(Variable::Level(tank)) => self.terms.push((tank, factor)),
            _ if !expr.reads_levels() => self.constants.push(factor.times(expr)),
            Expr::Sum(terms) => terms.into_iter().for_each(|term| self.add(term, copy(&factor), copy)),
            Expr::Quotient(pair) => {
                let [above, below] = *pair;
                self.add(above, Expr::Quotient(Box::new([factor, below])).folded(), copy);
            }
            Expr::Product(mut factors) => {
                let varying = factors.remove(factors.iter().position(Expr::reads_levels).unwrap_or(0));
                self.add(varying, factor.times(Expr::Product(factors).folded()), copy);
            }
            _ => debug_assert!(false, "not linear"),
        }
    }

    /// Gives each tank one term, and drops those of weight 0.
    fn collect_terms(&mut self) {
        self.terms.order_by_key(|(tank, _)| *tank);
        self.terms.dedup_by(|(tank, weight), (same, total)| {
            if tank == same {
                match total {
                    Expr::Sum(weights) => weights.push(weight.clone()),
                    _ => *total = Expr::Sum(vec![total.clone(), weight.clone()]).folded(),
                }
            }
            tank == same
        });
        self.terms.retain(|(_, weight)| *weight != Expr::ZERO);
    }
}

fn is_side(variable: Variable) -> bool {
    matches!(variable, Variable::Side(_))
}

fn is_extreme_of_levels(expr: &Expr) -> bool {
    matches!(expr, Expr::Min(_) | Expr::Max(_)) && expr.reads_levels()
}

fn is_condition_on_levels(expr: &Expr) -> bool {
    matches!(expr, Expr::Compare(..) | Expr::Not(_) | Expr::And(_) | Expr::Or(_)) && expr.reads(&is_side)
}

/// The first part of `expr` that is linear only piece by piece.
fn kink(expr: &mut Expr) -> Option<&mut Expr> {
    if is_extreme_of_levels(expr) || is_condition_on_levels(expr) {
        return Some(expr);
    }
    expr.operands_mut().iter_mut().find_map(kink)
}

impl Scope<'_> {
    pub(super) fn compare(&mut self, comparison: Comparison, left: Expr, right: Expr, span: Span) -> Expr {
        let mut pair = [left, right];
        if !pair.iter().any(Expr::reads_levels) {
            return Expr::Compare(comparison, Box::new(pair)).folded();
        }
        self.inputs |= THRESHOLDS;
        if let Some(part) = pair.iter_mut().find_map(kink) {
            let cases = self.cases(part, span);
            return self.compare_by_cases(comparison, &pair, cases, span);
        }
        let varies = |variable| matches!(variable, Variable::Rate(_) | Variable::Plant(_));
        if pair.iter().any(|side| !side.is_linear() || side.reads(&varies)) {
            let error = Diagnostic::error("this comparison is not linear in the tanks").at(span);
            return self.fail(error.hint("levels may be added, and scaled by parameters and tokens"));
        }
        let mut difference = Linear::default();
        let [left, right] = pair;
        let copy = &mut |factor: &Expr| self.copy(factor, span);
        difference.add(left, Expr::TRUE, copy);
        difference.add(right, Expr::Constant(-1.0), copy);
        difference.collect_terms();
        self.against_zero(comparison, difference)
    }

    fn against_zero(
        &mut self,
        mut comparison: Comparison,
        Linear { mut terms, mut constants }: Linear,
    ) -> Expr {
        let constant =
            if constants.len() == 1 { constants.remove(0) } else { Expr::Sum(constants.into_vec()) };
        let mut bound =
            if constant == Expr::Sum(Vec::new()) { Expr::ZERO } else { constant.folded().negated() };
        if terms.is_empty() || bound.constant().is_some_and(f64::is_infinite) {
            return Expr::Compare(comparison, Box::new([Expr::ZERO, bound])).folded();
        }
        // So that `x > 1`, `1 < x` and `2 * x > 2` share a threshold.
        if let [(_, Expr::Constant(weight))] = &mut terms[..]
            && *weight != 1.0
        {
            comparison = if *weight < 0.0 { comparison.mirrored() } else { comparison };
            bound = Expr::Quotient(Box::new([bound, Expr::Constant(*weight)])).folded();
            *weight = 1.0;
        }
        let side = Variable::Side(self.thresholds.number(Threshold { terms, bound }));
        Expr::Compare(comparison, Box::new([Expr::Variable(side), Expr::ZERO]))
    }

    fn compare_by_cases(
        &mut self,
        comparison: Comparison,
        pair: &[Expr; 2],
        cases: Vec<[Expr; 2]>,
        span: Span,
    ) -> Expr {
        let size = measure(&pair[0]).0 + measure(&pair[1]).0;
        let mut alternatives = Vec::new();
        self.depth += 2;
        for [condition, value] in cases {
            if !self.admit_copy(size, 0, span) {
                break;
            }
            let mut case = pair.clone();
            if let Some(part) = case.iter_mut().find_map(kink) {
                *part = value;
            }
            let [left, right] = case;
            let both = Expr::And(vec![condition, self.compare(comparison, left, right, span)]);
            alternatives.push(self.fold(both, span));
        }
        self.depth -= 2;
        self.fold(Expr::Or(alternatives), span)
    }

    /// Conditions of which one holds at a time, each with the value that `part` then has.
    fn cases(&mut self, part: &Expr, span: Span) -> Vec<[Expr; 2]> {
        let (strictly, weakly) = match part {
            Expr::Min(_) => (Comparison::Less, Comparison::AtMost),
            Expr::Max(_) => (Comparison::Greater, Comparison::AtLeast),
            _ => return vec![[part.clone(), Expr::TRUE], [Expr::Not(Box::new(part.clone())), Expr::ZERO]],
        };
        let operands = part.operands();
        if !self.admit_copy(2 * operands.len() * measure(part).0, 0, span) {
            return vec![[FAILED, FAILED]];
        }
        let case = |(i, value): (usize, &Expr)| {
            let others = operands.iter().enumerate().filter(|&(j, _)| j != i);
            let beats = |(j, other): (usize, &Expr)| {
                self.compare(if j < i { strictly } else { weakly }, value.clone(), other.clone(), span)
            };
            let all = Expr::And(others.map(beats).collect());
            [self.fold(all, span), value.clone()]
        };
        operands.iter().enumerate().map(case).collect()
    }

    /// Rewrites `min` and `max` of linear operands with thresholds, so that their kinks become events.
    pub(super) fn smooth(&mut self, expr: &mut Expr, span: Span) {
        let is_rate = |variable| matches!(variable, Variable::Rate(_));
        if is_extreme_of_levels(expr) && !expr.reads(&is_rate) && expr.is_linear_if(true) {
            *expr = Expr::Sum(
                self.cases(expr, span).into_iter().map(|case| Expr::Product(case.into())).collect(),
            );
        }
        expr.operands_mut().iter_mut().for_each(|operand| self.smooth(operand, span));
    }
}
