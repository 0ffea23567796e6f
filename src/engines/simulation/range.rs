//! What the value of a run can be, whether or not a sampled one shows it.

use super::statistics::Scope;
use crate::model::{Expr, GasReading, Instance, Mean, Net, PlantReading, Variable, compare};
use crate::net::range::span::{UNIT, span};
use crate::net::range::{Ranges, total};

/// What is known beforehand of the values of `mean` at the ascending `times`.
pub fn scope(instance: &Instance, mean: &Mean, times: &[f64]) -> Scope {
    let window = [times.first(), times.last()].map(|time| time.copied().unwrap_or(0.0));
    let (net, ranges) = (&instance.net, Ranges::new(instance, window[1], false));
    let switch = |variable| match (variable, ranges.variable(variable)) {
        (_, [low, high]) if low == high => [low, high],
        (Variable::Side(_) | Variable::Plant(PlantReading::Cost(_)), whole) => whole,
        (Variable::Tokens(_) | Variable::Plant(_), _) => UNIT,
        (Variable::Gas(GasReading::Served(_) | GasReading::UnservedNodes), _) => UNIT,
        _ => [0.0; 2],
    };
    let switched = |expr: &Expr| span(net, &without_kinks(net, expr.clone()), &switch);
    let [low, high] = switched(&mean.instant);
    // On a curve, some times are too early for anything to have switched.
    let switches =
        Some(total(mean, window, &switched)).filter(|it| times.len() == 1 && (it[1] - it[0]).is_finite());
    Scope { range: total(mean, window, &|expr| ranges.of(expr)), switches, step: high - low }
}

/// A `min` or `max` of levels is a sum of cases, which cannot switch one by one. It gets its value for empty tanks.
fn without_kinks(net: &Net, mut expr: Expr) -> Expr {
    let is_case =
        |it: &Expr| matches!(it, Expr::Product(_)) && it.reads(&|it| matches!(it, Variable::Side(_)));
    if matches!(&expr, Expr::Sum(terms) if terms.iter().all(is_case)) && expr.reads_levels() {
        return Expr::Constant(expr.eval(&|variable| match variable {
            Variable::Side(it) => f64::from(compare(0.0, net.thresholds[it].bound.eval(&|_| 0.0)) as i8),
            _ => 0.0,
        }));
    }
    expr.operands_mut().iter_mut().for_each(|it| *it = without_kinks(net, std::mem::replace(it, Expr::ZERO)));
    expr
}
