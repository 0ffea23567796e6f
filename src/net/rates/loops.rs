//! Rates that depend on themselves: through a loop of tanks at their bounds, or through `rate(other)`.
//!
//! Rounds from the fastest rates mostly end in a solution, but there may be others. A grant rises with supply and
//! falls with what siblings demand, so rounds against the least and the greatest demands bound all solutions. If
//! the upper bound is the solution found, it is the fastest. If not, the search starts again from several sides.

use super::allocation::Problem;
use super::relaxation::relax;
use super::rounds::Rounds;
use crate::model::Variable;
use crate::numeric::distinct;

/// Rates this close, relative to their size, belong to the same solution.
const SAME: f64 = 1e-9;

/// Why there are no rates, with the flows concerned.
pub enum Conflict {
    Undefined(usize),
    NoSolution(Vec<usize>),
    NoneFastest(Vec<usize>),
}

/// The fastest solution.
#[inline(never)]
pub fn solve(problem: &Problem) -> Result<Vec<f64>, Conflict> {
    let top = problem.top();
    let first = problem.rounds(problem.start(top), None);
    let involved: Vec<usize> = first.restless.iter().map(|&it| problem.wiring.flow_of(it)).collect();
    let mut solutions: Vec<Vec<f64>> = problem.finish(first).into_iter().collect();
    let circular = problem.circular();
    if solutions.is_empty() || !circular.is_empty() || !involved.is_empty() || problem.has_siblings() {
        let others = problem.others(solutions.first(), &circular, top);
        solutions.extend(others);
        for _ in 0..4 {
            let Some(faster) = problem.improve(&solutions, top) else { break };
            solutions.push(faster);
        }
    }
    let best = problem.choose(&solutions, distinct([involved, circular].concat()))?;
    if let Some(&flow) =
        problem.wiring.dynamic.iter().find(|&&flow| problem.dynamic_rate(flow, best).is_nan())
    {
        return Err(Conflict::Undefined(flow));
    }
    // A rate that only the start has set would be higher from a higher start.
    if problem.flows().any(|flow| problem.wiring.rate(flow, best) > top / 512.0)
        && let Some(higher) = problem.settle(problem.start(4.0 * top))
        && problem.exceeds(&higher, best)
    {
        return Err(Conflict::NoneFastest(problem.differing(&higher, best)));
    }
    Ok(best.clone())
}

impl Problem<'_> {
    fn finish(&self, Rounds { values, restless }: Rounds) -> Option<Vec<f64>> {
        if restless.is_empty() { Some(values) } else { relax(self, values, &restless) }
    }

    fn settle(&self, start: Vec<f64>) -> Option<Vec<f64>> {
        self.finish(self.rounds(start, None))
    }

    /// Whether two running flows compete at some tank.
    fn has_siblings(&self) -> bool {
        let crowded = |from: usize, to: usize| {
            self.wiring.ports[from..to].iter().filter(|it| self.nominal[it.flow] > 0.0).count() > 1
        };
        let mut groups = self.wiring.groups.iter().zip(self.binding).filter(|(_, bounds)| **bounds != 0);
        groups.any(|(&[inflows, outflows, _, end], _)| crowded(inflows, outflows) || crowded(outflows, end))
    }

    /// Every variable that the rounds set, at 0.
    fn standstill(&self) -> Vec<f64> {
        let (mut values, mut updates) = (self.start_from(0.0), Vec::new());
        self.round(&values, &values, &mut updates);
        updates.into_iter().for_each(|(variable, _)| values[variable] = 0.0);
        values
    }

    /// Solutions from other starts, unless none can be faster than `found`.
    fn others(&self, found: Option<&Vec<f64>>, circular: &[usize], top: f64) -> Vec<Vec<f64>> {
        let (fast, still) = (self.start(top), self.standstill());
        let (mut upper, mut lower) = (fast.clone(), still.clone());
        for _ in 0..8 {
            lower = self.rounds(lower, Some(&upper)).values;
            let tighter = self.rounds(upper.clone(), Some(&lower)).values;
            if circular.is_empty() && found.is_some_and(|found| !self.exceeds(&tighter, found)) {
                return Vec::new();
            }
            if !self.exceeds(&std::mem::replace(&mut upper, tighter), &upper) {
                break;
            }
        }
        let against = |siblings: &[f64]| self.rounds(fast.clone(), Some(siblings)).values;
        let mut starts: Vec<Vec<f64>> = found.map(|found| against(found)).into_iter().collect();
        let open: Vec<usize> = self.faster(&upper, &lower).chain(circular.iter().copied()).collect();
        for &flow in &open {
            let [mut favoured, mut held] = [lower.clone(), upper.clone()];
            for variable in self.wiring.ports_of(flow).chain([self.wiring.nominal(flow)]) {
                (favoured[variable], held[variable]) = (upper[variable], lower[variable]);
            }
            starts.extend([against(&favoured), self.without(flow, fast.clone()), favoured, held]);
        }
        starts.extend([upper, lower]);
        let mut moving = Vec::new();
        self.round(&still, &still, &mut moving);
        let moving: Vec<usize> =
            moving.into_iter().map(|it| it.0).filter(|&it| open.contains(&self.wiring.flow_of(it))).collect();
        // Rounds would carry a start around a loop that swings, and forget where it came from.
        let finish = |start: Vec<f64>| match self.rounds(start.clone(), None) {
            rounds if rounds.restless.is_empty() => Some(rounds.values),
            _ => relax(self, start, &moving),
        };
        starts.into_iter().filter_map(finish).collect()
    }

    /// A solution that is faster than the best of several, from a start that has the best of each.
    fn improve(&self, solutions: &[Vec<f64>], top: f64) -> Option<Vec<f64>> {
        let best = self.fastest(solutions).filter(|_| solutions.len() > 1)?;
        let highest =
            (0..best.len()).map(|variable| solutions.iter().map(|it| it[variable]).fold(0.0, f64::max));
        let starts = [highest.collect(), self.rounds(self.start(top), Some(best)).values];
        starts.into_iter().filter_map(|start| self.settle(start)).find(|other| self.exceeds(other, best))
    }

    /// Where rounds from `values` lead while `flow` stands still.
    fn without(&self, flow: usize, mut values: Vec<f64>) -> Vec<f64> {
        let nominal = std::mem::take(&mut values[self.wiring.nominal(flow)]);
        let mut values = self.rounds(values, None).values;
        values[self.wiring.nominal(flow)] = nominal;
        values
    }

    /// The flows that are faster in `a` than in `b`.
    fn faster(&self, a: &[f64], b: &[f64]) -> impl Iterator<Item = usize> {
        let noise = 1e-11 * self.busiest(a).min(self.scales().1);
        self.flows()
            .filter(move |&flow| self.wiring.rate(flow, a) > self.wiring.rate(flow, b) * (1.0 + SAME) + noise)
    }

    /// The dynamic flows that may read their own rate through dynamic flows alone.
    fn circular(&self) -> Vec<usize> {
        let reads = |flow: usize, others: &[usize]| {
            let is_other =
                |variable| matches!(variable, Variable::Rate(other) if others.binary_search(&other).is_ok());
            self.net.flows[flow].reads(&is_other)
        };
        let mut flows = self.wiring.dynamic.clone();
        loop {
            let remaining: Vec<usize> = flows.iter().copied().filter(|&flow| reads(flow, &flows)).collect();
            if remaining.len() == flows.len() {
                return remaining;
            }
            flows = remaining;
        }
    }

    fn exceeds(&self, a: &[f64], b: &[f64]) -> bool {
        self.faster(a, b).next().is_some()
    }

    fn differing(&self, a: &[f64], b: &[f64]) -> Vec<usize> {
        distinct(self.faster(a, b).chain(self.faster(b, a)))
    }

    /// The solution that is as fast as all others, if there is one; otherwise some solution.
    fn fastest<'s>(&self, solutions: &'s [Vec<f64>]) -> Option<&'s Vec<f64>> {
        solutions.iter().reduce(|best, other| {
            if self.exceeds(other, best) && !self.exceeds(best, other) { other } else { best }
        })
    }

    fn choose<'s>(&self, solutions: &'s [Vec<f64>], involved: Vec<usize>) -> Result<&'s Vec<f64>, Conflict> {
        let best = self.fastest(solutions).ok_or(Conflict::NoSolution(involved))?;
        match solutions.iter().find(|other| self.exceeds(other, best)) {
            Some(other) => Err(Conflict::NoneFastest(self.differing(other, best))),
            None => Ok(best),
        }
    }
}
