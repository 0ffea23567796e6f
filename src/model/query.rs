//! What a check asks, in Stochastic Time Logic.

use super::{Expr, Variable};
use crate::language::Comparison;

#[derive(Clone, Debug)]
pub struct Query {
    pub declaration: usize,
    pub measure: Measure,
    /// The `>= 0.9` of `P>=0.9`.
    pub bound: Option<Bound>,
    pub at: f64,
    /// The disaster that the check starts from.
    pub from: Option<usize>,
    /// The conditions that `Formula::State` refers to. Each holds where it is not 0.
    pub propositions: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    pub comparison: Comparison,
    pub value: f64,
}

#[derive(Clone, Debug)]
pub enum Measure {
    Probability(Formula),
    Mean(Mean),
    /// The long-run probability of a condition.
    LongRun(Expr),
}

/// The mean of `instant` at a time, plus that of the integral of `accumulated` up to then.
///
/// `min` and `max` of levels are split at thresholds where they can be, so both are smooth between events.
#[derive(Clone, Debug)]
pub struct Mean {
    pub instant: Expr,
    pub accumulated: Option<Expr>,
}

/// `F[a, b] f` is `true U[a, b] f`, and `G[a, b] f` is `!F[a, b] !f`. A part without these is one `State`.
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    True,
    State(usize),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Until(Box<Until>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Until {
    pub left: Formula,
    /// The window: finite, with `0 <= from <= to`.
    pub from: f64,
    pub to: f64,
    pub right: Formula,
}

impl Formula {
    /// How far past the time at which it is judged this can look.
    pub fn lookahead(&self) -> f64 {
        match self {
            Formula::True | Formula::State(_) => 0.0,
            Formula::Not(operand) => operand.lookahead(),
            Formula::And(all) | Formula::Or(all) => all.iter().map(Formula::lookahead).fold(0.0, f64::max),
            Formula::Until(until) => until.to + until.left.lookahead().max(until.right.lookahead()),
        }
    }

    /// Whether, judged at `time`, it names a time that passes `test`.
    pub fn names(&self, time: f64, test: &dyn Fn(f64) -> bool) -> bool {
        match self {
            Formula::True | Formula::State(_) => test(time),
            Formula::Not(operand) => operand.names(time, test),
            Formula::And(all) | Formula::Or(all) => all.iter().any(|it| it.names(time, test)),
            Formula::Until(until) => test(time + until.from) || test(time + until.to) || test(time),
        }
    }
}

impl Query {
    /// Every expression that the query evaluates.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let own = match &self.measure {
            Measure::Probability(_) => [None, None],
            Measure::Mean(mean) => [Some(&mean.instant), mean.accumulated.as_ref()],
            Measure::LongRun(condition) => [Some(condition), None],
        };
        self.propositions.iter().chain(own.into_iter().flatten())
    }

    /// Whether the query reads a variable that passes `test`.
    pub fn reads(&self, test: &dyn Fn(Variable) -> bool) -> bool {
        self.expressions().any(|expr| expr.reads(test))
    }

    pub fn lookahead(&self) -> f64 {
        if let Measure::Probability(formula) = &self.measure { formula.lookahead() } else { 0.0 }
    }
}
