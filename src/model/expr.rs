//! Expressions over a state, with names resolved and constants folded.

use std::cmp::Ordering;

use crate::language::Comparison;
use crate::numeric::Ball;
use crate::numeric::digits::{magnitude, rounded};

/// Two numbers closer than this, relative to their size, coincide on paper.
pub const TOLERANCE: f64 = 1e-11;

/// Orders two numbers, taking those within `TOLERANCE` of each other as equal.
#[inline]
pub fn compare(a: f64, b: f64) -> Ordering {
    let (gap, slack) = (a - b, 0.5 * TOLERANCE * (a.abs() + b.abs()));
    // Infinity is close to nothing but itself.
    if gap.abs() <= slack && slack < f64::MAX { Ordering::Equal } else { (gap > 0.0).cmp(&(gap < 0.0)) }
}

/// The share by which a number of the model may be off, after the few roundings that gave it.
pub const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Numbers that differ by at most this many times their rounding coincide on paper.
pub const COINCIDENCE: f64 = 8.0;

/// Orders two numbers of the model, taking those that agree to 14 digits as equal, unless they are whole.
pub fn compare_given(a: f64, b: f64) -> Ordering {
    let gap = if is_rounding(a - b, a.abs() + b.abs()) { 0.0 } else { a - b };
    (gap > 0.0).cmp(&(gap < 0.0))
}

/// Whether `rest` is all that rounding left of numbers of this `size` that cancel on paper.
#[inline]
fn is_rounding(rest: f64, size: f64) -> bool {
    rest.abs() <= COINCIDENCE * ROUNDING * size && size < f64::MAX && (rest.abs() < 1.0 || size > 1.8e16)
}

/// Adds terms up. What is left of terms that cancel on paper is 0, and of those that almost do a short decimal.
pub fn sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (total, size) = terms.into_iter().fold((0.0, 0.0), |(total, size), x| (total + x, size + x.abs()));
    match total {
        _ if is_rounding(total, size) => 0.0,
        _ if 16.0 * f64::abs(total) < size => on_paper(total, size),
        _ => total,
    }
}

/// Gives 1.000000001 − 1 its last digits back. It moves no sum by more than its own rounding.
#[cold]
fn on_paper(total: f64, size: f64) -> f64 {
    let short = rounded(total, (14.0 - magnitude(size) + magnitude(total)).max(1.0) as usize);
    if (short - total).abs() <= f64::EPSILON * size { short } else { total }
}

fn defined(x: f64) -> f64 {
    if x.is_finite() { x } else { f64::NAN }
}

/// What a gas network tells a guard or a query. Elements count in the order of their kind's declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GasReading {
    Pressure(usize),
    SupplyPressure(usize),
    Rate(usize),
    Served(usize),
    UnservedNodes,
    UnservedDemand,
    RegulationTarget(usize),
}

/// What a repair model tells a query. Elements count in the order of their kind's declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PlantReading {
    /// A component's service level.
    Component(usize),
    /// A system's service level.
    System(usize),
    Working(usize),
    Failed(usize),
    /// The cost per unit of time of one repair unit, or of everything.
    Cost(Option<usize>),
}

/// One thing that an expression reads from the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Tokens(usize),
    /// Only in means. In a condition, levels stand behind a `Threshold`.
    Level(usize),
    /// A flow's actual rate.
    Rate(usize),
    /// The side of a threshold that the levels are on: -1, 0 or 1.
    Side(usize),
    Gas(GasReading),
    Plant(PlantReading),
}

/// A number or a condition. A condition is 1 where it holds and 0 where it does not.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Constant(f64),
    Variable(Variable),
    Sum(Vec<Expr>),
    Product(Vec<Expr>),
    Quotient(Box<[Expr; 2]>),
    Power(Box<[Expr; 2]>),
    Exp(Box<Expr>),
    Min(Vec<Expr>),
    Max(Vec<Expr>),
    Compare(Comparison, Box<[Expr; 2]>),
    /// The operands of these three hold where they are not 0.
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
}

impl Expr {
    pub const TRUE: Expr = Expr::Constant(1.0);
    pub const ZERO: Expr = Expr::Constant(0.0);

    /// The value, given that of each variable. A division by zero gives NaN, and so does all that reads it.
    #[inline]
    pub fn eval(&self, state: &dyn Fn(Variable) -> f64) -> f64 {
        match self {
            Expr::Constant(value) => *value,
            Expr::Variable(variable) => state(*variable),
            _ => self.combine(state),
        }
    }

    fn combine(&self, state: &dyn Fn(Variable) -> f64) -> f64 {
        let pair = |operands: &[Expr; 2]| (operands[0].eval(state), operands[1].eval(state));
        let truth = |x: f64| if x.is_nan() { x } else { f64::from(x != 0.0) };
        let extreme = |operands: &[Expr], pick: fn(f64, f64) -> f64| {
            let values = operands.iter().map(|operand| operand.eval(state));
            values.reduce(|a, b| if a.is_nan() || b.is_nan() { f64::NAN } else { pick(a, b) }).unwrap_or(0.0)
        };
        // Stops at the first operand that decides, so that `n > 0 & 1 / n < 2` is defined.
        let unless = |operands: &[Expr], neutral: f64| {
            operands.iter().map(|x| truth(x.eval(state))).find(|&x| x != neutral).unwrap_or(neutral)
        };
        match self {
            Expr::Constant(_) | Expr::Variable(_) => self.eval(state),
            Expr::Sum(terms) => sum(terms.iter().map(|term| term.eval(state))),
            Expr::Product(factors) => defined(factors.iter().map(|factor| factor.eval(state)).product()),
            Expr::Quotient(operands) => defined(operands[0].eval(state) / operands[1].eval(state)),
            Expr::Power(operands) => match pair(operands) {
                (base, exponent) if base.is_nan() || exponent.is_nan() => f64::NAN,
                (base, exponent) => defined(base.powf(exponent)),
            },
            Expr::Exp(operand) => defined(operand.eval(state).exp()),
            Expr::Min(operands) => extreme(operands, f64::min),
            Expr::Max(operands) => extreme(operands, f64::max),
            Expr::Compare(comparison, operands) => match pair(operands) {
                (a, b) if a.is_nan() || b.is_nan() => f64::NAN,
                (a, b) => f64::from(comparison.holds(compare(a, b))),
            },
            Expr::Not(operand) => 1.0 - truth(operand.eval(state)),
            Expr::And(operands) => unless(operands, 1.0),
            Expr::Or(operands) => unless(operands, 0.0),
        }
    }

    /// Holds every value that this can take while each level stays in its ball, and the rest of the state as it is.
    pub fn enclose(&self, state: &dyn Fn(Variable) -> Ball) -> Ball {
        let all = |combine: fn(Ball, Ball) -> Ball| {
            self.operands().iter().map(|it| it.enclose(state)).reduce(combine).unwrap_or_default()
        };
        match self {
            Expr::Variable(variable) => state(*variable),
            _ if !self.reads_levels() => Ball::exact(self.eval(&|variable| state(variable).middle)),
            Expr::Sum(_) => all(|a, b| a + b),
            Expr::Product(_) => all(|a, b| a * b),
            Expr::Quotient(_) => all(|a, b| a * b.reciprocal()),
            Expr::Power(_) => all(Ball::power),
            Expr::Exp(operand) => operand.enclose(state).exp(),
            Expr::Min(_) => all(|a, b| -(-a).max(-b)),
            Expr::Max(_) => all(Ball::max),
            _ => Ball::ANY,
        }
    }

    pub fn constant(&self) -> Option<f64> {
        if let Expr::Constant(value) = self { Some(*value) } else { None }
    }

    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Constant(_) | Expr::Variable(_) => &[],
            Expr::Sum(all) | Expr::Product(all) | Expr::Min(all) | Expr::Max(all) => all,
            Expr::And(all) | Expr::Or(all) => all,
            Expr::Quotient(pair) | Expr::Power(pair) | Expr::Compare(_, pair) => &pair[..],
            Expr::Exp(operand) | Expr::Not(operand) => std::slice::from_ref(operand),
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Expr] {
        match self {
            Expr::Constant(_) | Expr::Variable(_) => &mut [],
            Expr::Sum(all) | Expr::Product(all) | Expr::Min(all) | Expr::Max(all) => all,
            Expr::And(all) | Expr::Or(all) => all,
            Expr::Quotient(pair) | Expr::Power(pair) | Expr::Compare(_, pair) => &mut pair[..],
            Expr::Exp(operand) | Expr::Not(operand) => std::slice::from_mut(operand),
        }
    }

    /// Calls `visit` for each variable that this reads.
    pub fn variables(&self, visit: &mut dyn FnMut(Variable)) {
        match self {
            Expr::Variable(variable) => visit(*variable),
            _ => self.operands().iter().for_each(|operand| operand.variables(visit)),
        }
    }

    /// Whether this reads a variable that passes `test`.
    #[inline]
    pub fn reads(&self, test: &dyn Fn(Variable) -> bool) -> bool {
        match self {
            Expr::Constant(_) => false,
            Expr::Variable(variable) => test(*variable),
            _ => self.any_operand_reads(test),
        }
    }

    fn any_operand_reads(&self, test: &dyn Fn(Variable) -> bool) -> bool {
        self.operands().iter().any(|operand| operand.reads(test))
    }

    pub fn reads_levels(&self) -> bool {
        self.reads(&|variable| matches!(variable, Variable::Level(_)))
    }

    /// Whether this is a constant plus a weighted sum of levels while the rest of the state stays.
    pub fn is_linear(&self) -> bool {
        self.is_linear_if(false)
    }

    /// The same, or with `piecewise` only between the kinks of `min` and `max`.
    pub(super) fn is_linear_if(&self, piecewise: bool) -> bool {
        let is_linear = |operand: &Expr| operand.is_linear_if(piecewise);
        match self {
            Expr::Variable(_) => true,
            Expr::Sum(terms) => terms.iter().all(is_linear),
            Expr::Min(operands) | Expr::Max(operands) if piecewise => operands.iter().all(is_linear),
            Expr::Product(factors) => {
                let mut varying = factors.iter().filter(|factor| factor.reads_levels());
                varying.next().is_none_or(is_linear) && varying.next().is_none()
            }
            Expr::Quotient(pair) => is_linear(&pair[0]) && !pair[1].reads_levels(),
            _ => !self.reads_levels(),
        }
    }

    /// A constant in place of an operation on constants.
    pub fn folded(self) -> Expr {
        let operands = self.operands();
        if !operands.is_empty() && operands.iter().all(|operand| operand.constant().is_some()) {
            Expr::Constant(self.eval(&|_| f64::NAN))
        } else {
            self
        }
    }

    pub fn times(self, factor: Expr) -> Expr {
        match (self, factor) {
            (Expr::Constant(1.0), other) | (other, Expr::Constant(1.0)) => other,
            (Expr::Constant(a), Expr::Constant(b)) => Expr::Constant(defined(a * b)),
            (a, b) => Expr::Product(vec![a, b]),
        }
    }

    pub fn negated(self) -> Expr {
        match self {
            Expr::Constant(value) => Expr::Constant(0.0 - value),
            other => Expr::Constant(-1.0).times(other),
        }
    }
}
