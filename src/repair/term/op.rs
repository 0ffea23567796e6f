//! The operations of terms, on numbers and on ranges. On numbers they agree with `Expr::eval`.

use std::cmp::Ordering;

use crate::language::Comparison;
use crate::model::{compare, sum};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The bits of a number.
    Constant(u64),
    /// The failed copies of a component.
    Failed(usize),
    Sum,
    Product,
    Quotient,
    Power,
    Exp,
    Min,
    Max,
    Compare(Comparison),
    /// The operands of these three are 0 or 1.
    Not,
    And,
    Or,
}

/// Encloses the values of a term. It is infinite where the term may be undefined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    const UNKNOWN: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub fn is_finite(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    fn spanning(values: &[f64]) -> Self {
        let extreme = |op: Op| op.apply(values.iter().copied());
        let range = Self { low: extreme(Op::Min), high: extreme(Op::Max) };
        if range.is_finite() { range } else { Self::UNKNOWN }
    }
}

/// How a term answers to more failures. A constant has both properties.
#[derive(Clone, Copy, Debug)]
pub struct Trend {
    pub never_falls: bool,
    pub never_rises: bool,
}

impl Op {
    /// The value for these operands. NaN stands for an undefined one.
    #[inline]
    pub fn apply(self, mut operands: impl Iterator<Item = f64>) -> f64 {
        let defined = |x: f64| if x.is_finite() { x } else { f64::NAN };
        let strict = |a: f64, b: f64, value: f64| if a.is_nan() || b.is_nan() { f64::NAN } else { value };
        let mut next = || operands.next().unwrap_or(f64::NAN);
        match self {
            Op::Constant(bits) => f64::from_bits(bits),
            Op::Failed(_) => f64::NAN,
            Op::Quotient => defined(next() / next()),
            Op::Exp => defined(next().exp()),
            Op::Not => 1.0 - next(),
            Op::Power => {
                let (base, exponent) = (next(), next());
                strict(base, exponent, defined(base.powf(exponent)))
            }
            Op::Compare(comparison) => {
                let (a, b) = (next(), next());
                strict(a, b, f64::from(comparison.holds(compare(a, b))))
            }
            Op::Sum => sum(operands),
            Op::Product => defined(operands.product()),
            Op::Min => operands.fold(f64::INFINITY, |a, b| strict(a, b, a.min(b))),
            Op::Max => operands.fold(f64::NEG_INFINITY, |a, b| strict(a, b, a.max(b))),
            Op::And => operands.find(|&x| x != 1.0).unwrap_or(1.0),
            Op::Or => operands.find(|&x| x != 0.0).unwrap_or(0.0),
        }
    }

    /// The trend of the value. `last` is the last operand, if that is a constant.
    pub fn trend(self, operands: impl Iterator<Item = Trend>, last: Option<f64>) -> Trend {
        let (mut up, mut down, mut count) = (true, true, 0);
        for operand in operands {
            (up, down, count) = (up && operand.never_falls, down && operand.never_rises, count + 1);
        }
        let (keeps, reverses) = match (self, last) {
            (Op::Failed(_), _) => return Trend { never_falls: true, never_rises: false },
            (Op::Constant(_) | Op::Sum | Op::Exp | Op::Min | Op::Max | Op::And | Op::Or, _) => (true, false),
            (Op::Product | Op::Quotient, Some(scale)) if count == 2 => (scale > 0.0, scale < 0.0),
            (Op::Compare(comparison), Some(_)) => {
                let [less, greater] =
                    [Ordering::Less, Ordering::Greater].map(|order| comparison.holds(order));
                (greater && !less, less && !greater)
            }
            _ => (false, false),
        };
        Trend { never_falls: keeps && up || reverses && down, never_rises: keeps && down || reverses && up }
    }

    pub fn is_condition(self) -> bool {
        matches!(self, Op::Compare(_) | Op::Not | Op::And | Op::Or)
    }

    /// The range of the value, for operands within these ranges.
    pub fn range(self, operands: &[Range]) -> Range {
        let corners = |a: Range, b: Range| {
            let pairs = [[a.low, b.low], [a.low, b.high], [a.high, b.low], [a.high, b.high]];
            Range::spanning(&pairs.map(|pair| self.apply(pair.into_iter())))
        };
        match (self, operands) {
            _ if !operands.iter().all(|range| range.is_finite()) => Range::UNKNOWN,
            (Op::Compare(_) | Op::Not | Op::And | Op::Or, _) => Range { low: 0.0, high: 1.0 },
            (Op::Product, _) => operands.iter().copied().reduce(corners).unwrap_or(Range::UNKNOWN),
            (Op::Quotient, &[a, b]) if b.low > 0.0 || b.high < 0.0 => corners(a, b),
            (Op::Power, &[a, b]) if a.low > 0.0 || (a.low == 0.0 && b.low >= 0.0) => corners(a, b),
            (Op::Quotient | Op::Power, _) => Range::UNKNOWN,
            // The others never fall when an operand rises.
            _ => Range::spanning(&[
                self.apply(operands.iter().map(|range| range.low)),
                self.apply(operands.iter().map(|range| range.high)),
            ]),
        }
    }
}
