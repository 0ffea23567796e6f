//! Finds the fastest rates of a loop, or proves that there are none.
//!
//! Each flow runs at its nominal rate or is held back by one tank, and for each such choice the rules are linear.
//! `rules` writes the choices down, and `search` goes through them by branch and bound. Where the rules are not
//! linear it searches looser ones. If that settles nothing, or the work is spent, `guess` gives unproved rates.

mod fastest;
mod guess;
mod number;
mod parts;
mod relaxation;
mod rings;
mod rules;
mod search;
mod simplex;

use self::fastest::Verdict;
use self::parts::Parts;
use self::rings::Rings;
use self::simplex::Work;
use super::allocation::Problem;
use super::conflict::Conflict;
use crate::numeric::distinct;

/// The rate of each flow. Those that are not proved to be the fastest are added to `unproved`.
pub fn solve(problem: &Problem, unproved: &mut Vec<usize>) -> Result<Vec<f64>, Conflict> {
    let mut parts = Parts::new(problem);
    while let Some(part) = parts.next_part() {
        let (rates, open) = solve_part(&part.problem(), &part.flows)?;
        parts.settle(&part, &rates);
        if !open.is_empty() {
            *unproved = distinct(unproved.iter().copied().chain(open));
        }
    }
    Ok(parts.rates)
}

/// The rates of a part, and its unproved flows. `numbers` are those that its flows have in the whole net.
fn solve_part(problem: &Problem, numbers: &[usize]) -> Result<(Vec<f64>, Vec<usize>), Conflict> {
    if let Some(values) = problem.solve_by_rounds() {
        return Ok((problem.flows().map(|flow| problem.wiring.rate(flow, &values)).collect(), Vec::new()));
    }
    let rings = Rings::new(problem);
    let bounds = problem.bounds(&rings.tanks, &|_| false);
    let nominal: Vec<_> = problem.flows().map(|flow| bounds.pinned(problem.wiring.nominal(flow))).collect();
    let open = problem.flows().filter(|&flow| !bounds.pins_rate(problem, flow));
    let open = open.map(|flow| numbers[flow]).collect();
    match fastest::decide(problem, &rings, &nominal, Some(&bounds), &Work::new()) {
        Verdict::Fastest(rates) => Ok((rates, Vec::new())),
        Verdict::NoSolution => Err(Conflict::NoSolution(open)),
        Verdict::Endless => Err(Conflict::NoneFastest(open)),
        Verdict::Rivals(flows) => Err(Conflict::NoneFastest(flows.iter().map(|&it| numbers[it]).collect())),
        Verdict::Open(known) => match guess::rates(problem, &rings, &bounds, known) {
            Some(rates) => Ok((rates, open)),
            None => Err(Conflict::Unsolved(open)),
        },
    }
}
