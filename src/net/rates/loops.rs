//! Rates that depend on themselves: through a loop of tanks at their bounds, or through `rate(other)`.
//!
//! Rounds from the fastest rates mostly end in a solution, but there may be others. If it reaches the upper bound
//! on all solutions, it is the fastest. If not, `proof` takes over.

use super::allocation::Problem;
use super::conflict::Conflict;
use super::proof;

/// The fastest solution. Flows whose rates are not proved to be the fastest are added to `unproved`.
#[inline(never)]
pub fn solve(problem: &Problem, unproved: &mut Vec<usize>) -> Result<Vec<f64>, Conflict> {
    if cfg!(first_screen) {
        return Err(Conflict::Unsolved(Vec::new()));
    }
    let values = match problem.solve_by_rounds() {
        Some(values) => values,
        None => problem.values_for(&proof::solve(problem, unproved)?),
    };
    match problem.wiring.dynamic.iter().find(|&&flow| problem.dynamic_rate(flow, &values).is_nan()) {
        Some(&flow) => Err(Conflict::Undefined(flow)),
        None => Ok(values),
    }
}

impl Problem<'_> {
    /// The solution that rounds end in, if the bounds show that it is the fastest.
    pub fn solve_by_rounds(&self) -> Option<Vec<f64>> {
        if !self.circling().is_empty() {
            return None;
        }
        let found = self.rounds(self.start(self.top()));
        let is_reached = |upper: &[f64]| !self.exceeds(upper, &found.values);
        (found.restless.is_empty() && is_reached(&self.bounds(&[], &is_reached).upper))
            .then_some(found.values)
    }

    /// The overflows that may run, less those that lead to no ring of them or come from none.
    pub fn circling(&self) -> Vec<usize> {
        let all = &self.net.flows;
        let mut flows: Vec<usize> = self.flows().filter(|&flow| self.may_spill(flow)).collect();
        while !flows.is_empty() {
            let (mut ends, count) = (vec![[false; 2]; self.binding.len()], flows.len());
            for &flow in &flows {
                ends[all[flow].inputs[0].tank][0] = true;
                all[flow].outputs.iter().for_each(|arc| ends[arc.tank][1] = true);
            }
            flows.retain(|&flow| {
                ends[all[flow].inputs[0].tank][1] && all[flow].outputs.iter().any(|arc| ends[arc.tank][0])
            });
            if flows.len() == count {
                break;
            }
        }
        flows
    }
}
