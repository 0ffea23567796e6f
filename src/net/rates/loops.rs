//! Rates that depend on themselves: through a loop of tanks at their bounds, or through `rate(other)`.
//!
//! All tanks answer at once in each round, so that the order of the file cannot matter. Rounds start from the
//! fastest rates and mostly end in the solution. Where they only approach one, or swing, `relaxation` finds it.
//! Swinging can also mean that there are several, so it is then tried from a start in favour of each flow.

use super::Conflict;
use super::allocation::Problem;
use super::relaxation::relax;
use crate::model::Variable;
use crate::net::motion::FULL;
use crate::net::partition::Partition;

/// Values this close, relative to their size, count as unchanged.
pub const SETTLED: f64 = 4e-15;

/// Rates this close, relative to their size, belong to the same solution.
const SAME: f64 = 1e-9;

pub fn differ(a: f64, b: f64, tolerance: f64) -> bool {
    a != b && (a - b).abs() > tolerance * a.abs().min(b.abs())
}

/// What some rounds came to.
struct Rounds {
    values: Vec<f64>,
    /// The variables that still changed in the second half. With none, `values` is a solution.
    restless: Vec<usize>,
    /// Whether one of them also rose.
    swings: bool,
}

/// The fastest solution.
pub fn solve(problem: &Problem) -> Result<Vec<f64>, Conflict> {
    let top = problem.top();
    let first = problem.rounds(problem.start(top), None);
    let mut involved = first.restless.clone();
    let circular = problem.circular();
    involved.extend(circular.iter().map(|&flow| problem.wiring.nominal(flow)));
    let doubtful = first.swings || !circular.is_empty();
    let last = first.values.clone();
    let mut solutions: Vec<Vec<f64>> = problem.finish(first).into_iter().collect();
    if doubtful {
        solutions.extend(
            problem.biased_starts(&last, &involved, top).filter_map(|start| relax(problem, start, &involved)),
        );
    }
    // A flow that gave way to a sibling in an early round can keep a loop slow, though the sibling is blocked.
    for _ in 0..3 {
        let Some(best) = problem.fastest(&solutions).filter(|best| problem.may_be_latched(best)) else {
            break;
        };
        let raised = problem.rounds(problem.start(top), Some(best)).values;
        let Some(other) = problem.finish(problem.rounds(raised, None)).filter(|it| problem.exceeds(it, best))
        else {
            break;
        };
        solutions.push(other);
    }
    let best = problem.choose(&solutions, &involved)?;
    if let Some(&flow) =
        problem.wiring.dynamic.iter().find(|&&flow| problem.dynamic_rate(flow, best).is_nan())
    {
        return Err(Conflict::Undefined(flow));
    }
    // A rate that only the start has set would be higher from a higher start.
    if problem.flows().any(|flow| problem.wiring.rate(flow, best) > top / 512.0)
        && let Some(higher) = problem.finish(problem.rounds(problem.start(4.0 * top), None))
        && problem.exceeds(&higher, best)
    {
        return Err(Conflict::NoneFastest(problem.differing(&higher, best)));
    }
    Ok(best.clone())
}

impl Problem<'_> {
    fn flows(&self) -> std::ops::Range<usize> {
        0..self.nominal.len()
    }

    /// Far more than any rate that the static flows can cause.
    pub fn top(&self) -> f64 {
        1024.0
            * self
                .wiring
                .ports
                .iter()
                .map(|port| port.weight * self.nominal[port.flow])
                .chain(self.nominal.iter().copied())
                .sum::<f64>()
    }

    /// Each flow as fast as it could be.
    fn start(&self, top: f64) -> Vec<f64> {
        let mut values = vec![f64::INFINITY; self.wiring.ports.len() + self.nominal.len() + 1];
        for (flow, written) in self.net.flows.iter().enumerate() {
            let spills = || written.inputs.iter().any(|arc| self.binding[arc.tank] & FULL != 0);
            values[self.wiring.nominal(flow)] = match written.rate {
                Some(_) if self.wiring.dynamic.binary_search(&flow).is_err() => self.nominal[flow],
                None if self.nominal[flow] == 0.0 || !spills() => 0.0,
                _ => top,
            };
        }
        // Dynamic rates are brought near their own values first, lest they crowd their siblings out.
        for _ in 0..self.wiring.dynamic.len().min(8) {
            let mut updates = Vec::new();
            self.update_dynamic(&values, &mut updates);
            updates.into_iter().for_each(|(variable, value)| values[variable] = value);
        }
        values
    }

    fn dynamic_rate(&self, flow: usize, values: &[f64]) -> f64 {
        let flow = &self.net.flows[flow];
        match (self.evaluate(&flow.guard, values), &flow.rate) {
            (open, Some(rate)) if open != 0.0 && !open.is_nan() => self.evaluate(rate, values),
            (open, _) => open,
        }
    }

    fn update_dynamic(&self, values: &[f64], updates: &mut Vec<(usize, f64)>) {
        let flows = self.wiring.dynamic.iter().filter(|&&flow| self.net.flows[flow].rate.is_some());
        updates
            .extend(flows.map(|&flow| (self.wiring.nominal(flow), self.dynamic_rate(flow, values).max(0.0))));
    }

    /// One round: the new value of every variable.
    pub fn round(&self, values: &[f64], siblings: &[f64], updates: &mut Vec<(usize, f64)>) {
        updates.clear();
        for tank in (0..self.binding.len()).filter(|&tank| self.binding[tank] != 0) {
            self.visit(tank, values, siblings, updates);
        }
        self.update_dynamic(values, updates);
    }

    /// Rounds until nothing changes, or for long enough that news has crossed the net several times.
    ///
    /// With `frozen`, siblings keep demanding what they do there.
    fn rounds(&self, mut values: Vec<f64>, frozen: Option<&[f64]>) -> Rounds {
        let half =
            12 + 2 * (self.binding.iter().filter(|&&bounds| bounds != 0).count() + self.wiring.dynamic.len());
        let (mut updates, mut restless, mut swings) = (Vec::with_capacity(values.len()), Vec::new(), false);
        let mut stale: Vec<bool> = self.binding.iter().map(|&bounds| bounds != 0).collect();
        let guarded =
            self.wiring.dynamic.iter().map(|&flow| &self.net.flows[flow]).filter(|flow| flow.rate.is_none());
        let watchful: Vec<usize> =
            guarded.flat_map(|overflow| overflow.inputs.iter().map(|arc| arc.tank)).collect();
        for round in 0..2 * half {
            watchful.iter().for_each(|&tank| stale[tank] = true);
            for (tank, stale) in stale.iter_mut().enumerate() {
                if std::mem::take(stale) {
                    self.visit(tank, &values, frozen.unwrap_or(&values), &mut updates);
                }
            }
            self.update_dynamic(&values, &mut updates);
            let mut changed = false;
            for (variable, value) in updates.drain(..) {
                let old = std::mem::replace(&mut values[variable], value);
                if differ(old, value, SETTLED)
                    && (round > 0
                        || self.matters(variable, old, value, &values)
                        || !self.wiring.dynamic.is_empty())
                {
                    self.wiring.listeners(variable).for_each(|tank| stale[tank] = true);
                    changed = true;
                    if round >= half {
                        restless.push(variable);
                        swings |= value > old;
                    }
                }
            }
            if !changed {
                return Rounds { values, restless: Vec::new(), swings: false };
            }
        }
        restless.sort_unstable();
        restless.dedup();
        Rounds { values, restless, swings }
    }

    fn finish(&self, rounds: Rounds) -> Option<Vec<f64>> {
        if rounds.restless.is_empty() {
            Some(rounds.values)
        } else {
            relax(self, rounds.values, &rounds.restless)
        }
    }

    /// Whether some flow is held back at a tank where it has a sibling.
    fn may_be_latched(&self, values: &[f64]) -> bool {
        let running = |port: &usize| self.nominal[self.wiring.ports[*port].flow] > 0.0;
        let held = |port: usize| values[port] < values[self.wiring.nominal(self.wiring.ports[port].flow)];
        self.wiring.groups.iter().any(|&[inflows, outflows, overflows, end]| {
            let crowded = |ports: std::ops::Range<usize>| {
                ports.clone().filter(running).count() > 1 && (overflows < end || ports.clone().any(held))
            };
            crowded(inflows..outflows) || crowded(outflows..end)
        })
    }

    /// The dynamic flows that may read their own rate through dynamic flows alone.
    fn circular(&self) -> Vec<usize> {
        let reads = |flow: usize, others: &[usize]| {
            let is_other =
                |variable| matches!(variable, Variable::Rate(other) if others.binary_search(&other).is_ok());
            let flow = &self.net.flows[flow];
            flow.guard.reads(&is_other) || flow.rate.as_ref().is_some_and(|rate| rate.reads(&is_other))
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

    /// For each flow among `involved`, a start at which it runs freely and the others near it stand still.
    fn biased_starts(&self, last: &[f64], involved: &[usize], top: f64) -> impl Iterator<Item = Vec<f64>> {
        let flows = self.flows_of(involved);
        let mut parts = Partition::new(self.nominal.len());
        for ports in self
            .wiring
            .groups
            .iter()
            .zip(self.binding)
            .filter(|(_, bounds)| **bounds != 0)
            .map(|(it, _)| it[0]..it[3])
        {
            self.wiring.ports[ports].windows(2).for_each(|pair| drop(parts.join(pair[0].flow, pair[1].flow)));
        }
        self.wiring
            .dynamic
            .iter()
            .for_each(|&flow| flows.iter().for_each(|&other| drop(parts.join(flow, other))));
        flows.into_iter().map(move |favoured| {
            let mut start = last.to_vec();
            for &variable in involved {
                let (flow, nominal) =
                    (self.wiring.flow_of(variable), self.wiring.nominal(self.wiring.flow_of(variable)));
                let free = if variable == nominal { top } else { last[nominal] };
                if parts.find(flow) == parts.find(favoured) {
                    start[variable] = if flow == favoured { free } else { 0.0 };
                }
            }
            start
        })
    }

    fn flows_of(&self, variables: &[usize]) -> Vec<usize> {
        let mut flows: Vec<usize> = variables.iter().map(|&variable| self.wiring.flow_of(variable)).collect();
        flows.sort_unstable();
        flows.dedup();
        flows
    }

    /// The flows that are faster in `a` than in `b`.
    fn faster(&self, a: &[f64], b: &[f64]) -> impl Iterator<Item = usize> {
        self.flows().filter(move |&flow| {
            let (a, b) = (self.wiring.rate(flow, a), self.wiring.rate(flow, b));
            a > b && differ(a, b, SAME)
        })
    }

    fn exceeds(&self, a: &[f64], b: &[f64]) -> bool {
        self.faster(a, b).next().is_some()
    }

    fn differing(&self, a: &[f64], b: &[f64]) -> Vec<usize> {
        let mut flows: Vec<usize> = self.faster(a, b).chain(self.faster(b, a)).collect();
        flows.sort_unstable();
        flows
    }

    /// The solution that is as fast as all others, if there is one; otherwise some solution.
    fn fastest<'s>(&self, solutions: &'s [Vec<f64>]) -> Option<&'s Vec<f64>> {
        solutions.iter().reduce(|best, other| {
            if self.exceeds(other, best) && !self.exceeds(best, other) { other } else { best }
        })
    }

    fn choose<'s>(&self, solutions: &'s [Vec<f64>], involved: &[usize]) -> Result<&'s Vec<f64>, Conflict> {
        let best = self.fastest(solutions).ok_or_else(|| Conflict::NoSolution(self.flows_of(involved)))?;
        match solutions.iter().find(|other| self.exceeds(other, best)) {
            Some(other) => Err(Conflict::NoneFastest(self.differing(other, best))),
            None => Ok(best),
        }
    }
}
