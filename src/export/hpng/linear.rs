//! Expressions as the weighted sums and the single thresholds that HPnG XML can hold.

use crate::language::Comparison;
use crate::model::{Expr, Net, Variable, compare};

/// constant + Σ coefficient × variable.
#[derive(Default)]
pub struct Linear {
    pub constant: f64,
    pub terms: Vec<(f64, Variable)>,
}

impl Linear {
    pub fn new(expr: &Expr) -> Option<Self> {
        let mut linear = Linear::default();
        linear.add(1.0, expr).map(|()| linear)
    }

    fn add(&mut self, factor: f64, expr: &Expr) -> Option<()> {
        match expr {
            Expr::Constant(value) => self.constant += factor * value,
            Expr::Variable(variable) => self.terms.push((factor, *variable)),
            Expr::Sum(terms) => terms.iter().try_for_each(|term| self.add(factor, term))?,
            Expr::Quotient(pair) => self.add(factor / pair[1].constant()?, &pair[0])?,
            Expr::Product(factors) => {
                let scale: f64 = factors.iter().filter_map(Expr::constant).product();
                let varying: Vec<_> = factors.iter().filter(|factor| factor.constant().is_none()).collect();
                let [only] = varying[..] else { return None };
                self.add(factor * scale, only)?;
            }
            _ => return None,
        }
        Some(())
    }
}

/// One guard arc: a test asks for at least the threshold, and an inhibitor for less.
#[derive(Clone, Copy)]
pub struct Guard {
    /// The tokens of a place or the level of a tank. `None` stands for a place that stays empty.
    pub on: Option<Variable>,
    /// On a tank, 0 asks whether it holds anything.
    pub threshold: f64,
    pub inhibitor: bool,
}

const NEVER: Guard = Guard { on: None, threshold: 1.0, inhibitor: false };

const COMPOUND: &str =
    "its `when` is more than single places and tanks compared with constants, joined by `&`";
const STRICT: &str = "its `when` compares a level by `>`, `<=` or `=`, where a guard arc means `>=` or `<`";

/// The arcs that all hold just where `guard` does, or why there are none.
pub fn guards(guard: &Expr, net: &Net) -> Result<Vec<Guard>, &'static str> {
    let mut arcs = Vec::new();
    conjuncts(guard, true, net, &mut arcs).map(|()| arcs)
}

fn conjuncts(expr: &Expr, wanted: bool, net: &Net, arcs: &mut Vec<Guard>) -> Result<(), &'static str> {
    match (expr, wanted) {
        (Expr::Not(operand), _) => return conjuncts(operand, !wanted, net, arcs),
        (Expr::And(all), true) | (Expr::Or(all), false) => {
            return all.iter().try_for_each(|operand| conjuncts(operand, wanted, net, arcs));
        }
        _ => {}
    }
    let mut read = Vec::new();
    expr.variables(&mut |variable| read.push(variable));
    read.dedup();
    let holds = |value: f64| (expr.eval(&|_| value) != 0.0) == wanted;
    match read[..] {
        [] => arcs.extend((!holds(0.0)).then_some(NEVER)),
        [Variable::Side(threshold)] => arcs.extend(level(threshold, [-1.0, 0.0, 1.0].map(holds), net)?),
        [Variable::Tokens(place)] => tokens(place, pivot(expr).ok_or(COMPOUND)?, &holds, arcs)?,
        _ => return Err(COMPOUND),
    }
    Ok(())
}

/// The one value of its variable at which the truth of a bare place or a comparison can change.
fn pivot(expr: &Expr) -> Option<f64> {
    let sides = match expr {
        Expr::Compare(_, sides) => sides,
        _ => return pivot(&Expr::Compare(Comparison::Unequal, Box::new([expr.clone(), Expr::ZERO]))),
    };
    let mut difference = Linear::new(&sides[0])?;
    difference.add(-1.0, &sides[1])?;
    let slope: f64 = difference.terms.iter().map(|term| term.0).sum();
    Some(if slope == 0.0 { 0.0 } else { -difference.constant / slope })
}

fn tokens(
    place: usize,
    pivot: f64,
    holds: &dyn Fn(f64) -> bool,
    arcs: &mut Vec<Guard>,
) -> Result<(), &'static str> {
    // The truth is the same from 0 up to the first of these, and from the last on.
    let first = (pivot.floor() - 1.0).max(0.0);
    let counts = [first, first + 1.0, first + 2.0, first + 3.0];
    let truth = counts.map(holds);
    let (Some(low), Some(high)) = (truth.iter().position(|&t| t), truth.iter().rposition(|&t| t)) else {
        arcs.push(NEVER);
        return Ok(());
    };
    if truth[low..high].contains(&false) {
        return Err(COMPOUND);
    }
    let arc = |threshold, inhibitor| Guard { on: Some(Variable::Tokens(place)), threshold, inhibitor };
    arcs.extend((low > 0).then(|| arc(counts[low], false)));
    arcs.extend(counts.get(high + 1).map(|&threshold| arc(threshold, true)));
    Ok(())
}

/// The arc for a condition that has this `truth` below, on and above a threshold.
fn level(threshold: usize, mut truth: [bool; 3], net: &Net) -> Result<Option<Guard>, &'static str> {
    let threshold = &net.thresholds[threshold];
    let [(tank, weight)] = &threshold.terms[..] else { return Err(COMPOUND) };
    let (weight, bound) =
        weight.constant().zip(threshold.bound.constant()).filter(|pair| pair.0 != 0.0).ok_or(COMPOUND)?;
    if weight < 0.0 {
        truth.reverse();
    }
    let (tank, threshold) = (*tank, bound / weight);
    let to_capacity = compare(threshold, net.tanks[tank].capacity);
    let possible = [threshold > 0.0, threshold >= 0.0 && to_capacity.is_le(), to_capacity.is_lt()];
    let test = [false, threshold > 0.0, true];
    let arc = |inhibitor| Some(Guard { on: Some(Variable::Level(tank)), threshold, inhibitor });
    let candidates =
        [([true; 3], None), ([false; 3], Some(NEVER)), (test, arc(false)), (test.map(|it| !it), arc(true))];
    let agrees = |candidate: &[bool; 3]| (0..3).all(|side| !possible[side] || candidate[side] == truth[side]);
    candidates.into_iter().find(|(candidate, _)| agrees(candidate)).map(|(_, guard)| guard).ok_or(STRICT)
}
