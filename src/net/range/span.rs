//! Interval arithmetic on expressions. Unlike a ball, a span may be open-ended and keeps its sign.

use std::cmp::Ordering;

use crate::model::{Expr, Net, Threshold, Variable};

/// The least and the greatest value.
pub type Span = [f64; 2];

pub const ANY: Span = [f64::NEG_INFINITY, f64::INFINITY];
pub const UNIT: Span = [0.0, 1.0];

/// The tank that `condition` compares with a number, and its levels at which that holds.
fn levels_where(net: &Net, condition: &Expr) -> Option<(usize, Span)> {
    match (condition, condition.operands()) {
        (Expr::And(_), [only]) => levels_where(net, only),
        (Expr::Compare(comparison, _), [Expr::Variable(Variable::Side(side)), Expr::Constant(0.0)]) => {
            let Threshold { terms, bound: Expr::Constant(bound) } = &net.thresholds[*side] else {
                return None;
            };
            let [(tank, Expr::Constant(1.0))] = terms[..] else { return None };
            let end = |side: Ordering, far: f64| if comparison.holds(side) { far } else { *bound };
            Some((tank, [end(Ordering::Less, ANY[0]), end(Ordering::Greater, ANY[1])]))
        }
        _ => None,
    }
}

/// The values of `expr` while each variable stays in its span.
pub fn span(net: &Net, expr: &Expr, variable: &dyn Fn(Variable) -> Span) -> Span {
    let of = |operand: &Expr| span(net, operand, variable);
    let fold = |join: fn(Span, Span) -> Span| expr.operands().iter().map(of).reduce(join).unwrap_or(ANY);
    let found = match expr {
        Expr::Constant(value) => [*value; 2],
        Expr::Variable(it) => variable(*it),
        Expr::Sum(_) => fold(add),
        // `max(level - 5, 0)` has the case `(level > 5) * (level - 5)`, which is never negative.
        Expr::Product(factors) => match factors.first().and_then(|it| levels_where(net, it)) {
            Some((tank, [low, high])) => {
                let narrowed = |it| {
                    variable(it)
                        .map(|end| if it == Variable::Level(tank) { end.max(low).min(high) } else { end })
                };
                factors.iter().map(|factor| span(net, factor, &narrowed)).fold([1.0; 2], multiply)
            }
            None => fold(multiply),
        },
        Expr::Quotient(_) => fold(|a, b| multiply(a, power(b, [-1.0; 2]))),
        Expr::Power(_) => fold(power),
        Expr::Exp(operand) => of(operand).map(f64::exp),
        Expr::Min(_) => fold(|a, b| [a[0].min(b[0]), a[1].min(b[1])]),
        Expr::Max(_) => fold(|a, b| [a[0].max(b[0]), a[1].max(b[1])]),
        Expr::Compare(..) | Expr::Not(_) | Expr::And(_) | Expr::Or(_) => UNIT,
    };
    if found[0] <= found[1] { found.map(|end| end + 0.0) } else { ANY }
}

pub fn hull<const N: usize>(values: [f64; N]) -> Span {
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| [low.min(it), high.max(it)])
}

fn corners(a: Span, b: Span, join: fn(f64, f64) -> f64) -> Span {
    hull([join(a[0], b[0]), join(a[0], b[1]), join(a[1], b[0]), join(a[1], b[1])])
}

pub fn add(a: Span, b: Span) -> Span {
    [a[0] + b[0], a[1] + b[1]]
}

pub fn multiply(a: Span, b: Span) -> Span {
    corners(a, b, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b })
}

fn power(base @ [low, high]: Span, exponent: Span) -> Span {
    let is_whole = exponent[0] == exponent[1] && exponent[0].fract() == 0.0;
    if low >= 0.0 || is_whole && (high < 0.0 || exponent[0] > 0.0 && exponent[0] % 2.0 == 1.0) {
        corners(base, exponent, f64::powf)
    } else if is_whole && exponent[0] % 2.0 == 0.0 {
        corners([0.0, high.max(-low)], exponent, f64::powf)
    } else {
        ANY
    }
}
