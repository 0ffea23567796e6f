//! Rates that meet the rules, where the search cannot tell which are the fastest.

use super::fastest::{Verdict, decide};
use super::relaxation::relax;
use super::rings::Rings;
use super::simplex::Work;
use crate::net::rates::allocation::Problem;
use crate::net::rates::bounds::Bounds;
use crate::net::rates::rounds::{Rounds, SETTLED, differ};

const MOST_ESTIMATES: usize = 200;

/// The fastest rates that turn up. `known` are rates that the search has found.
pub fn rates(problem: &Problem, rings: &Rings, bounds: &Bounds, known: Option<Vec<f64>>) -> Option<Vec<f64>> {
    // The search has shown that no solution has a greater sum.
    if known.is_some() {
        return known;
    }
    let (top, (_, sum), work) = (problem.top(), problem.scales(), Work::new());
    if !rings.flows.is_empty()
        && let Some((rates, _)) = by_estimates(problem, rings, &problem.start_from(sum), &work)
    {
        return Some(rates);
    }
    let upper = bounds.upper.iter().map(|value| value.min(top)).collect();
    // The fastest rates against siblings that want little can keep a loop going that dries up from other starts.
    let starts = [problem.start(top), upper, bounds.lower.clone()];
    let mut found: Vec<_> = starts.into_iter().filter_map(|it| settle(problem, it)).collect();
    if rings.flows.is_empty() {
        let estimate = found.first().cloned().unwrap_or_else(|| problem.start_from(sum));
        found.extend(by_estimates(problem, rings, &estimate, &work).and_then(|it| settle(problem, it.1)));
    }
    let is_better = |a: &[f64], b: &[f64]| problem.exceeds(a, b) && !problem.exceeds(b, a);
    let best = found.into_iter().reduce(|best, other| if is_better(&other, &best) { other } else { best })?;
    let rates: Vec<f64> = problem.flows().map(|flow| problem.wiring.rate(flow, &best)).collect();
    // A rate that only the start has set would be higher from a higher start.
    let is_arbitrary = rates.iter().any(|&rate| rate > top / 512.0)
        && settle(problem, problem.start(4.0 * top)).is_some_and(|higher| problem.exceeds(&higher, &best));
    (!is_arbitrary).then_some(rates)
}

fn settle(problem: &Problem, start: Vec<f64>) -> Option<Vec<f64>> {
    let Rounds { values, restless } = problem.rounds(start);
    if restless.is_empty() {
        return Some(values);
    }
    let relaxed = relax(problem, values, &restless)?;
    // At a double root of 0 the steps end with only half the digits.
    let small = 1e-6 * problem.scales().0;
    let dry = problem.rounds(relaxed.iter().map(|&value| if value < small { 0.0 } else { value }).collect());
    Some(if dry.restless.is_empty() { dry.values } else { relaxed })
}

/// With nominal rates fixed the rules are linear. Repeats until those agree with the rates, and gives both.
fn by_estimates(
    problem: &Problem,
    rings: &Rings,
    estimate: &[f64],
    work: &Work,
) -> Option<(Vec<f64>, Vec<f64>)> {
    let nominal_in = |values: &[f64]| values[problem.wiring.ports.len()..][..problem.nominal.len()].to_vec();
    let mut nominal = nominal_in(estimate);
    for step in 0..MOST_ESTIMATES {
        let known: Vec<Option<f64>> = nominal.iter().copied().map(Some).collect();
        let (Verdict::Fastest(rates) | Verdict::Open(Some(rates))) =
            decide(problem, rings, &known, None, work)
        else {
            return None;
        };
        let values = values_at(problem, rings, &rates);
        let next = nominal_in(&values);
        // Estimates that take long may be stuck in their own rounding.
        if !nominal.iter().zip(&next).any(|(&old, &new)| differ(old, new, SETTLED * (4 + step * step) as f64))
        {
            return Some((rates, values));
        }
        // Every other step is halved, lest the estimates swing.
        let kept = if step % 2 == 1 { 0.5 } else { 0.0 };
        nominal.iter_mut().zip(next).for_each(|(old, new)| *old = new + kept * (*old - new));
    }
    None
}

/// The grants and nominal rates that go with `rates`.
///
/// An overflow from a ring claims what its source spills and what the ring holds back.
fn values_at(problem: &Problem, rings: &Rings, rates: &[f64]) -> Vec<f64> {
    let (wiring, mut binding) = (problem.wiring, problem.binding.to_vec());
    rings.tanks.iter().for_each(|&tank| binding[tank] = 0);
    let outside = Problem { binding: &binding, ..*problem };
    let mut values = problem.values_for(rates);
    for _ in 0..=rings.whole.len() {
        for ring in &rings.whole {
            let inflows = ring
                .tanks
                .iter()
                .flat_map(|&tank| wiring.group(tank, 0))
                .filter(|it| !ring.flows.contains(&it.flow));
            let held: f64 =
                inflows.map(|it| it.weight * (wiring.demand(it, &values) - rates[it.flow]).max(0.0)).sum();
            for port in ring.tanks.iter().flat_map(|&tank| wiring.group(tank, 2)) {
                let spilled: f64 =
                    wiring.group(port.tank, 2).iter().map(|it| it.weight * rates[it.flow]).sum();
                values[port.nominal] = (spilled + held) / port.weight;
            }
        }
        values = outside.rounds(values).values;
    }
    values
}
