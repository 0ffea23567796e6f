//! What the value of a run can be, by interval arithmetic on the query.

use std::cmp::Ordering;

use super::statistics::Scope;
use crate::model::{
    Expr, GasReading, Instance, Mean, Net, PlantReading, Threshold, TokenArc, Transition, Variable, compare,
};

type Span = [f64; 2];

const ANY: Span = [f64::NEG_INFINITY, f64::INFINITY];
const POSITIVE: Span = [0.0, f64::INFINITY];
const UNIT: Span = [0.0, 1.0];

/// What is known beforehand of the values of `mean` at the ascending `times`.
pub fn scope(instance: &Instance, mean: &Mean, times: &[f64]) -> Scope {
    let window = [times.first(), times.last()].map(|time| time.copied().unwrap_or(0.0));
    let total = |of: &dyn Fn(&Expr) -> Span| {
        add(of(&mean.instant), multiply(window, mean.accumulated.as_ref().map_or([0.0; 2], of)))
    };
    let net = &instance.net;
    let tokens = tokens(net);
    let range = |variable| variable_range(instance, &tokens, variable);
    let switch = |variable| match (variable, range(variable)) {
        (_, [low, high]) if low == high => [low, high],
        (Variable::Side(_) | Variable::Plant(PlantReading::Cost(_)), whole) => whole,
        (Variable::Tokens(_) | Variable::Plant(_), _) => UNIT,
        (Variable::Gas(GasReading::Served(_) | GasReading::UnservedNodes), _) => UNIT,
        _ => [0.0; 2],
    };
    let switched = |expr: &Expr| span(net, &without_kinks(net, expr.clone()), &switch);
    let [low, high] = switched(&mean.instant);
    // On a curve, some times are too early for anything to have switched.
    let switches = Some(total(&switched)).filter(|it| times.len() == 1 && (it[1] - it[0]).is_finite());
    Scope { range: total(&|expr| span(net, expr, &range)), switches, step: high - low }
}

/// The fewest and the most tokens of each place, as far as a look at each transition shows.
fn tokens(net: &Net) -> Vec<Span> {
    let weight = |arcs: &[TokenArc]| arcs.iter().map(|arc| f64::from(arc.weight)).sum::<f64>();
    let adds = |it: &Transition| !it.updates.is_empty() || weight(&it.outputs) > weight(&it.inputs);
    let all = net.places.iter().map(|place| f64::from(place.tokens));
    let most = if net.transitions.iter().any(adds) { f64::INFINITY } else { all.clone().sum() };
    let mut spans: Vec<Span> = all.map(|tokens| [tokens; 2]).collect();
    for transition in net.transitions.iter() {
        transition.inputs.iter().for_each(|arc| spans[arc.place][0] = 0.0);
        transition.outputs.iter().for_each(|arc| spans[arc.place][1] = most);
        transition.updates.iter().for_each(|update| spans[update.0] = POSITIVE);
    }
    spans
}

fn variable_range(instance: &Instance, tokens: &[Span], variable: Variable) -> Span {
    match (variable, &instance.plant) {
        (Variable::Tokens(place), _) => tokens[place],
        (Variable::Level(tank), _) => [0.0, instance.net.tanks[tank].capacity],
        (Variable::Side(_), _) => [-1.0, 1.0],
        (Variable::Rate(_) | Variable::Gas(GasReading::UnservedNodes | GasReading::UnservedDemand), _) => {
            POSITIVE
        }
        (Variable::Gas(GasReading::Served(_)), _) => UNIT,
        (Variable::Plant(reading), Some(plant)) => match reading {
            PlantReading::Component(_) | PlantReading::System(_) => UNIT,
            PlantReading::Working(it) | PlantReading::Failed(it) => [0.0, plant.components[it].copies.into()],
            PlantReading::Cost(unit) => {
                let counts = |it: Option<usize>| unit.is_none() || it == unit;
                let failures = plant.components.iter().filter(|it| counts(it.unit));
                let failures = failures.map(|it| hull([0.0, it.cost * f64::from(it.copies)]));
                let crews = plant.units.iter().enumerate().filter(|it| counts(Some(it.0)));
                let crews = crews
                    .map(|(_, it)| multiply(hull([it.idle_cost, it.busy_cost]), [plant.crews(it) as f64; 2]));
                failures.chain(crews).fold([0.0; 2], add)
            }
        },
        _ => ANY,
    }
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

fn span(net: &Net, expr: &Expr, variable: &dyn Fn(Variable) -> Span) -> Span {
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

fn hull<const N: usize>(values: [f64; N]) -> Span {
    values.into_iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], it| [low.min(it), high.max(it)])
}

fn corners(a: Span, b: Span, join: fn(f64, f64) -> f64) -> Span {
    hull([join(a[0], b[0]), join(a[0], b[1]), join(a[1], b[0]), join(a[1], b[1])])
}

fn add(a: Span, b: Span) -> Span {
    [a[0] + b[0], a[1] + b[1]]
}

fn multiply(a: Span, b: Span) -> Span {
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
