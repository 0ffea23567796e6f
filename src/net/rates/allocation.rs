//! What one tank at a bound grants its flows, by priority and share.

use std::ops::Range;

use super::wiring::{Port, Wiring, least};
use crate::model::{Net, Variable};
use crate::net::motion::{EMPTY, FULL};

/// What is left of an amount after this share of it is rounding, and counts as nothing.
const ROUNDING: f64 = 1e-13;

/// The rates to find in one mode.
pub struct Problem<'a> {
    pub net: &'a Net,
    pub wiring: &'a Wiring,
    pub nominal: &'a [f64],
    pub binding: &'a [u8],
    pub coefficients: &'a [f64],
    pub state: &'a dyn Fn(Variable) -> f64,
}

#[inline]
fn remainder(amount: f64, used: f64, whole: f64) -> f64 {
    if amount - used < ROUNDING * whole { 0.0 } else { amount - used }
}

impl Problem<'_> {
    /// What the flows at `ports` would move.
    #[inline]
    fn total(&self, ports: Range<usize>, values: &[f64]) -> f64 {
        ports.fold(0.0, |sum, port| sum + self.wiring.ports[port].weight * self.wiring.demand(port, values))
    }

    /// Lifts the grants, and stops the overflows, of the bounds that `tank` is not at.
    #[inline]
    pub fn release(&self, tank: usize, values: &[f64], updates: &mut Vec<(usize, f64)>) {
        let [inflows, outflows, overflows, end] = self.wiring.groups[tank];
        let mut lift = |ports: Range<usize>| {
            ports
                .filter(|&port| values[port] != f64::INFINITY)
                .for_each(|port| updates.push((port, f64::INFINITY)));
        };
        if self.binding[tank] & EMPTY == 0 {
            lift(outflows..overflows);
        }
        if self.binding[tank] & FULL == 0 {
            lift(inflows..outflows);
            lift(overflows..end);
            updates.extend(
                self.wiring.ports[overflows..end].iter().map(|port| (self.wiring.nominal(port.flow), 0.0)),
            );
        }
    }

    /// Appends the new value of each variable that `tank` sets.
    ///
    /// A grant rises with what `values` supplies and falls with what siblings demand, which is read from `siblings`.
    pub fn visit(&self, tank: usize, values: &[f64], siblings: &[f64], updates: &mut Vec<(usize, f64)>) {
        let [inflows, outflows, overflows, end] = self.wiring.groups[tank];
        if self.binding[tank] & EMPTY != 0 {
            self.allocate(
                outflows..overflows,
                self.total(inflows..outflows, values),
                values,
                siblings,
                updates,
            );
        }
        if self.binding[tank] & FULL == 0 {
            return;
        }
        let coefficient = self.coefficients[tank];
        let outlets =
            if coefficient > 0.0 { coefficient * self.net.tanks[tank].capacity.sqrt() } else { 0.0 };
        let mut room = outlets + self.total(outflows..overflows, values);
        if overflows < end {
            let supply = self.total(inflows..outflows, values);
            let surplus = remainder(supply, outlets + self.total(outflows..overflows, siblings), supply);
            for port in overflows..end {
                let (Port { flow, weight, .. }, mut nominal) = (self.wiring.ports[port], 0.0);
                if self.is_open(flow, values) {
                    room += weight * self.wiring.elsewhere(port, values);
                    nominal = surplus / weight;
                }
                updates.push((self.wiring.nominal(flow), nominal));
            }
            if end - overflows > 1 {
                self.allocate_surplus(overflows..end, surplus, values, siblings, updates);
            }
        }
        self.allocate(inflows..outflows, room, values, siblings, updates);
    }

    /// Several overflows of one tank share its surplus, each with all of it as its nominal rate.
    fn allocate_surplus(
        &self,
        ports: Range<usize>,
        surplus: f64,
        values: &[f64],
        siblings: &[f64],
        updates: &mut Vec<(usize, f64)>,
    ) {
        let [mut values, mut siblings] = [values, siblings].map(<[f64]>::to_vec);
        for &(variable, nominal) in &updates[updates.len() - ports.len()..] {
            (values[variable], siblings[variable]) = (nominal, nominal);
        }
        self.allocate(ports, surplus, &values, &siblings, updates);
    }

    #[inline]
    fn is_open(&self, overflow: usize, values: &[f64]) -> bool {
        let dynamic = self.wiring.dynamic.binary_search(&overflow).is_ok();
        if dynamic {
            self.evaluate(&self.net.flows[overflow].guard, values) != 0.0
        } else {
            self.nominal[overflow] > 0.0
        }
    }

    pub fn evaluate(&self, expr: &crate::model::Expr, values: &[f64]) -> f64 {
        expr.eval(&|variable| match variable {
            Variable::Rate(flow) => self.wiring.rate(flow, values),
            _ => (self.state)(variable),
        })
    }

    /// Grants each port what it would get of `available` if only this tank held its flow back.
    ///
    /// An overflow's grant may exceed its nominal rate, since it tells the source how much more could spill.
    #[inline]
    fn allocate(
        &self,
        ports: Range<usize>,
        available: f64,
        values: &[f64],
        siblings: &[f64],
        updates: &mut Vec<(usize, f64)>,
    ) {
        if ports.len() != 1 {
            return self.allocate_by_rank(ports, available, values, siblings, updates);
        }
        let own = &self.wiring.ports[ports.start];
        let (grant, nominal) = (available / own.weight, values[self.wiring.nominal(own.flow)]);
        updates.push((
            ports.start,
            if !own.spills && nominal <= grant * (1.0 + ROUNDING) { nominal } else { grant },
        ));
    }

    fn allocate_by_rank(
        &self,
        ports: Range<usize>,
        available: f64,
        values: &[f64],
        siblings: &[f64],
        updates: &mut Vec<(usize, f64)>,
    ) {
        let all = &self.wiring.ports;
        let (mut left, mut start) = (available, ports.start);
        while start < ports.end {
            let end = (start + 1..ports.end)
                .find(|&port| all[port].priority != all[start].priority)
                .unwrap_or(ports.end);
            let wanted = self.total(start..end, siblings);
            for port in start..end {
                let (own, nominal) = (&all[port], values[self.wiring.nominal(all[port].flow)]);
                let others = if end - start > 1 {
                    wanted - own.weight * self.wiring.demand(port, siblings)
                } else {
                    0.0
                };
                let grant = if !own.spills && own.weight * nominal + others <= left * (1.0 + ROUNDING) {
                    nominal
                } else if others <= 0.0 || left == 0.0 || left == f64::INFINITY {
                    left / own.weight
                } else {
                    self.share(port, start..end, left, values, siblings)
                };
                updates.push((port, if own.spills { grant } else { least(grant, nominal) }));
            }
            (left, start) = (if left.is_finite() { remainder(left, wanted, available) } else { left }, end);
        }
    }

    /// The rate of `own` when `class` shares `amount` by share × nominal rate, and only the others can have enough.
    fn share(&self, own: usize, class: Range<usize>, amount: f64, values: &[f64], siblings: &[f64]) -> f64 {
        let claim = |port: usize| {
            self.wiring.ports[port].share * values[self.wiring.nominal(self.wiring.ports[port].flow)]
        };
        // The level is the rate per unit of claim. It rises as flows that have enough leave the rest to others.
        let mut level = 0.0;
        loop {
            let (mut left, mut claims) = (amount, 0.0);
            for port in class.clone() {
                let (weight, demand) = (self.wiring.ports[port].weight, self.wiring.demand(port, siblings));
                if port != own && demand <= level * claim(port) {
                    left -= weight * demand;
                } else {
                    claims += weight * claim(port);
                }
            }
            if claims == 0.0 {
                return left.max(0.0) / self.wiring.ports[own].weight;
            }
            if left / claims <= level {
                return level * claim(own);
            }
            level = left / claims;
        }
    }

    /// Whether other tanks would notice that a variable goes from `old` to a different `new`.
    #[inline]
    pub fn matters(&self, variable: usize, old: f64, new: f64, values: &[f64]) -> bool {
        match self.wiring.ports.get(variable).filter(|port| !port.spills) {
            Some(port) => least(old, new) < values[self.wiring.nominal(port.flow)],
            None => true,
        }
    }
}
