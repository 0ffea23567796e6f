//! Bounds on all solutions at once.
//!
//! A grant rises with supply and falls with what siblings demand and claim. So a visit with the upper bounds against
//! the siblings' lower ones gives upper bounds again, and the other way round. They hold after any number of visits.

use super::allocation::Problem;
use super::rounds::{SAME, SETTLED, differ};
use super::wiring::Port;
use crate::model::Variable;

/// Stands for a nominal rate without a bound. Unlike ∞, it can be shared out.
const VAST: f64 = 1e100;

/// Each laid out like the values of a solution.
pub struct Bounds {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl Bounds {
    /// The value of a variable, if it is the same in all solutions.
    pub fn pinned(&self, variable: usize) -> Option<f64> {
        (!differ(self.lower[variable], self.upper[variable], SAME)).then_some(self.upper[variable])
    }

    pub fn pins_rate(&self, problem: &Problem, flow: usize) -> bool {
        !differ(problem.wiring.rate(flow, &self.lower), problem.wiring.rate(flow, &self.upper), SAME)
    }

    /// Whether all rates that a flow reads are the same in all solutions.
    fn pins_reads(&self, problem: &Problem, flow: usize) -> bool {
        let is_open = |variable| matches!(variable, Variable::Rate(other) if !self.pins_rate(problem, other));
        !problem.net.flows[flow].reads(&is_open)
    }
}

impl Problem<'_> {
    /// Tightens until the upper bounds are `enough`, or for long enough. The tanks in `unknown` may grant anything.
    pub fn bounds(&self, unknown: &[usize], enough: &dyn Fn(&[f64]) -> bool) -> Bounds {
        let mut bounds = Bounds { lower: self.start_from(0.0), upper: self.start_from(VAST) };
        for (tank, &[.., overflows, end]) in self.wiring.groups.iter().enumerate() {
            bounds.lower[self.cut_ports(tank)].fill(0.0);
            if end - overflows > 1 {
                bounds.lower[overflows..end].fill(0.0);
            }
        }
        let (mut stale, mut updates) = (vec![true; self.binding.len()], Vec::new());
        for _ in 0..2 * self.crossing_rounds() {
            let mut changed = false;
            for &flow in &self.wiring.dynamic {
                let nominal = self.wiring.nominal(flow);
                if bounds.upper[nominal] == VAST && bounds.pins_reads(self, flow) {
                    if self.net.flows[flow].rate.is_some() {
                        let rate = self.dynamic_rate(flow, &bounds.upper).max(0.0);
                        (bounds.lower[nominal], bounds.upper[nominal], changed) = (rate, rate, true);
                    }
                    self.wiring.tanks_of(flow).for_each(|tank| stale[tank] = true);
                }
            }
            for tank in 0..stale.len() {
                if !std::mem::take(&mut stale[tank])
                    || unknown.contains(&tank)
                    || !self.is_monotone(tank, &bounds)
                {
                    continue;
                }
                let Bounds { lower, upper } = &mut bounds;
                for is_upper in [true, false] {
                    let (own, other) = if is_upper { (&mut *upper, &*lower) } else { (&mut *lower, &*upper) };
                    self.visit_against(tank, own, other, &mut updates);
                    for (variable, value) in updates.drain(..) {
                        if differ(own[variable], value, SETTLED) && (value < own[variable]) == is_upper {
                            (own[variable], changed) = (value, true);
                            self.wiring.listeners(variable, |tank| stale[tank] = true);
                        }
                    }
                }
            }
            if !changed || enough(&bounds.upper) {
                break;
            }
        }
        bounds
    }

    /// Not while an overflow may be open or shut, or a flow from the tank to itself has no fixed claim.
    fn is_monotone(&self, tank: usize, bounds: &Bounds) -> bool {
        let [start, _, overflows, end] = self.wiring.groups[tank];
        let returns = |port: &Port| self.wiring.tanks_of(port.flow).filter(|&it| it == tank).count() > 1;
        let ports = &self.wiring.ports;
        ports[overflows..end].iter().all(|port| bounds.pins_reads(self, port.flow))
            && !ports[start..overflows]
                .iter()
                .any(|port| bounds.pinned(port.nominal).is_none() && returns(port))
    }

    /// Like `visit`, but the siblings' claims too are read from `other`.
    fn visit_against(&self, tank: usize, own: &[f64], other: &[f64], updates: &mut Vec<(usize, f64)>) {
        self.visit(tank, own, other, updates);
        let [inflows, outflows, overflows, _] = self.wiring.groups[tank];
        for group in [inflows..outflows, outflows..overflows] {
            let ports = &self.wiring.ports[group.clone()];
            if ports.len() < 2 || ports.iter().all(|port| own[port.nominal] == other[port.nominal]) {
                continue;
            }
            for (variable, grant) in updates.iter_mut().filter(|update| group.contains(&update.0)) {
                let (mut values, mut siblings, mut grants) = (own.to_vec(), other.to_vec(), Vec::new());
                let nominal = self.wiring.ports[*variable].nominal;
                ports.iter().for_each(|port| values[port.nominal] = other[port.nominal]);
                // Its own demand is taken off a sum, in which a vast one would drown the others.
                (values[nominal], siblings[nominal]) = (own[nominal], own[nominal].min(other[nominal]));
                self.visit(tank, &values, &siblings, &mut grants);
                grants.iter().filter(|it| it.0 == *variable).for_each(|it| *grant = it.1);
            }
        }
    }
}
