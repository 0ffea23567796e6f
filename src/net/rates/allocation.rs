//! What one tank at a bound grants its flows, by priority and share.

use std::ops::Range;

use super::wiring::{Port, Wiring, least};
use crate::model::{Net, Variable};
use crate::net::key::{EMPTY, FULL};

/// What is left of an amount after this share of it is rounding, and counts as nothing.
pub const NOTHING: f64 = 1e-13;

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
    if amount - used < NOTHING * whole { 0.0 } else { amount - used }
}

impl Problem<'_> {
    /// What the flows at `ports` would move.
    #[inline(always)]
    fn total(&self, ports: Range<usize>, values: &[f64]) -> f64 {
        let moved = |port: &Port| port.weight * self.wiring.demand(port, values);
        match &self.wiring.ports[ports] {
            [only] => moved(only),
            ports => ports.iter().fold(0.0, |sum, port| sum + moved(port)),
        }
    }

    /// Appends the new value of each variable that `tank` sets.
    ///
    /// A grant rises with what `values` supplies and falls with what siblings demand, which is read from `siblings`.
    #[inline(always)]
    pub fn visit(&self, tank: usize, values: &[f64], siblings: &[f64], updates: &mut Vec<(usize, f64)>) {
        let [inflows, outflows, overflows, _] = self.wiring.groups[tank];
        if self.binding[tank] & EMPTY != 0 {
            let supply = self.total(inflows..outflows, values);
            self.allocate(outflows..overflows, supply, values, siblings, updates);
        }
        if self.binding[tank] & FULL != 0 {
            self.visit_full(tank, values, siblings, updates);
        }
    }

    fn visit_full(&self, tank: usize, values: &[f64], siblings: &[f64], updates: &mut Vec<(usize, f64)>) {
        let [inflows, outflows, overflows, end] = self.wiring.groups[tank];
        let coefficient = self.coefficients[tank];
        let outlets =
            if coefficient > 0.0 { coefficient * self.net.tanks[tank].capacity.sqrt() } else { 0.0 };
        let mut room = outlets + self.total(outflows..overflows, values);
        if overflows < end {
            let supply = self.total(inflows..outflows, values);
            let surplus = remainder(supply, outlets + self.total(outflows..overflows, siblings), supply);
            for port in &self.wiring.ports[overflows..end] {
                let is_open = self.is_open(port.flow, values);
                if is_open {
                    room += port.weight * self.wiring.elsewhere(port, values);
                }
                updates.push((port.nominal, if is_open { surplus / port.weight } else { 0.0 }));
            }
            if end - overflows > 1 {
                self.allocate_surplus(overflows..end, surplus, values, siblings, updates);
            }
        }
        self.allocate(inflows..outflows, room, values, siblings, updates);
    }

    /// Several overflows of one tank share its surplus, each with all of it as its nominal rate.
    #[cold]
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
    #[inline(always)]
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
        let (grant, nominal) = (available / own.weight, values[own.nominal]);
        updates.push((
            ports.start,
            if !own.spills && nominal <= grant * (1.0 + NOTHING) { nominal } else { grant },
        ));
    }

    #[inline(never)]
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
                let (own, nominal) = (&all[port], values[all[port].nominal]);
                let others = if end - start > 1 {
                    wanted - own.weight * self.wiring.demand(own, siblings)
                } else {
                    0.0
                };
                let grant = if !own.spills && own.weight * nominal + others <= left * (1.0 + NOTHING) {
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
        let ports = &self.wiring.ports;
        let claim = |port: &Port| port.share * values[port.nominal];
        // The level is the rate per unit of claim. It rises as flows that have enough leave the rest to others.
        let mut level = 0.0;
        loop {
            let (mut left, mut claims) = (amount, 0.0);
            for (index, port) in class.clone().zip(&ports[class.clone()]) {
                let (weight, demand) = (port.weight, self.wiring.demand(port, siblings));
                if index != own && demand <= level * claim(port) {
                    left -= weight * demand;
                } else {
                    claims += weight * claim(port);
                }
            }
            if claims == 0.0 {
                return left.max(0.0) / ports[own].weight;
            }
            #[expect(clippy::neg_cmp_op_on_partial_ord, reason = "rates that diverge must end the loop too")]
            if !(left / claims > level) {
                return level * claim(&ports[own]);
            }
            level = left / claims;
        }
    }
}
