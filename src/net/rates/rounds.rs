//! Rounds in which all tanks grant at once, so that the order of the file cannot matter.

use std::ops::Range;

use super::allocation::Problem;
use super::wiring::Port;
use crate::net::key::{EMPTY, FULL};
use crate::numeric::distinct;

/// Values this close, relative to their size, count as unchanged.
pub const SETTLED: f64 = 9e-16;

/// Rates this close, relative to their size, belong to the same solution.
pub const SAME: f64 = 1e-13;

pub fn differ(a: f64, b: f64, tolerance: f64) -> bool {
    a != b && (a - b).abs() > tolerance * a.abs().min(b.abs())
}

/// What some rounds came to.
pub struct Rounds {
    pub values: Vec<f64>,
    /// The variables that still changed in the second half. With none, `values` is a solution.
    pub restless: Vec<usize>,
}

impl Problem<'_> {
    pub fn flows(&self) -> Range<usize> {
        0..self.nominal.len()
    }

    /// The least and the sum of the nominal rates that are given, and not derived: the scales of this problem.
    pub fn scales(&self) -> (f64, f64) {
        let standstill = if self.wiring.dynamic.is_empty() { Vec::new() } else { self.start_from(0.0) };
        let given = self.flows().filter(|&flow| self.net.flows[flow].rate.is_some()).map(|flow| {
            if self.wiring.dynamic.binary_search(&flow).is_ok() {
                self.dynamic_rate(flow, &standstill)
            } else {
                self.nominal[flow]
            }
        });
        let scales = given.filter(|&rate| rate > 0.0).map(|rate| (rate, rate));
        scales.reduce(|(least, sum), (rate, _)| (least.min(rate), sum + rate)).unwrap_or((1.0, 1.0))
    }

    /// Whether some flow is faster in `a` than in `b`.
    pub fn exceeds(&self, a: &[f64], b: &[f64]) -> bool {
        self.flows().any(|flow| self.wiring.rate(flow, a) > self.wiring.rate(flow, b) * (1.0 + SAME))
    }

    /// Whether a flow is an overflow that may be open, and has a full source.
    pub fn may_spill(&self, flow: usize) -> bool {
        let written = &self.net.flows[flow];
        written.rate.is_none()
            && self.nominal[flow] > 0.0
            && written.inputs.iter().any(|arc| self.binding[arc.tank] & FULL != 0)
    }

    /// Whether a flow's nominal rate is known before any rate is.
    pub fn is_given(&self, flow: usize) -> bool {
        self.net.flows[flow].rate.is_some() && self.wiring.dynamic.binary_search(&flow).is_err()
    }

    /// The inflows and outflows that a tank may hold back.
    pub fn cut_ports(&self, tank: usize) -> Range<usize> {
        let ([inflows, outflows, overflows, _], bounds) = (self.wiring.groups[tank], self.binding[tank]);
        let start = if bounds & FULL != 0 { inflows } else { outflows };
        start..if bounds & EMPTY != 0 { overflows } else { outflows }
    }

    /// Far more than any rate that the given ones can cause.
    pub fn top(&self) -> f64 {
        let spread = |port: &Port| port.weight.max(1.0 / port.weight);
        1024.0 * self.scales().1 * self.wiring.ports.iter().map(spread).fold(1.0, f64::max)
    }

    /// No limit at any port, and `top` as each nominal rate that has yet to be found.
    pub fn start_from(&self, top: f64) -> Vec<f64> {
        let mut values = vec![f64::INFINITY; self.wiring.ports.len() + self.nominal.len() + 1];
        for (flow, written) in self.net.flows.iter().enumerate() {
            values[self.wiring.nominal(flow)] = match written.rate {
                Some(_) if self.is_given(flow) => self.nominal[flow],
                None if !self.may_spill(flow) => 0.0,
                _ => top,
            };
        }
        values
    }

    /// Values in which each flow is granted just its rate.
    pub fn values_for(&self, rates: &[f64]) -> Vec<f64> {
        let mut values = self.start_from(0.0);
        for flow in self.flows().filter(|&flow| !self.is_given(flow)) {
            values[self.wiring.nominal(flow)] = rates[flow];
        }
        for port in (0..self.binding.len()).flat_map(|tank| self.cut_ports(tank)) {
            values[port] = rates[self.wiring.ports[port].flow];
        }
        values
    }

    /// Each flow as fast as it could be.
    pub fn start(&self, top: f64) -> Vec<f64> {
        let mut values = self.start_from(top);
        // Dynamic rates are brought near their own values first, lest they crowd their siblings out.
        for _ in 0..self.wiring.dynamic.len().min(8) {
            let mut updates = Vec::new();
            self.update_dynamic(&values, &mut updates);
            updates.into_iter().for_each(|(variable, value)| values[variable] = value);
        }
        values
    }

    pub fn dynamic_rate(&self, flow: usize, values: &[f64]) -> f64 {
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
    pub fn round(&self, values: &[f64], updates: &mut Vec<(usize, f64)>) {
        updates.clear();
        for tank in (0..self.binding.len()).filter(|&tank| self.binding[tank] != 0) {
            self.visit(tank, values, values, updates);
        }
        self.update_dynamic(values, updates);
    }

    /// Enough rounds for news to cross the net and come back.
    pub fn crossing_rounds(&self) -> usize {
        12 + 2 * (self.binding.iter().filter(|&&bounds| bounds != 0).count() + self.wiring.dynamic.len())
    }

    /// Rounds until nothing changes, or for long enough that news has crossed the net several times.
    pub fn rounds(&self, mut values: Vec<f64>) -> Rounds {
        let half = self.crossing_rounds();
        let (mut updates, mut restless) = (Vec::with_capacity(values.len()), Vec::new());
        let mut stale: Vec<bool> = self.binding.iter().map(|&bounds| bounds != 0).collect();
        let guarded =
            self.wiring.dynamic.iter().map(|&flow| &self.net.flows[flow]).filter(|flow| flow.rate.is_none());
        let watchful: Vec<usize> =
            guarded.flat_map(|overflow| overflow.inputs.iter().map(|arc| arc.tank)).collect();
        for round in 0..2 * half {
            watchful.iter().for_each(|&tank| stale[tank] = true);
            for (tank, stale) in stale.iter_mut().enumerate() {
                if std::mem::take(stale) {
                    self.visit(tank, &values, &values, &mut updates);
                }
            }
            self.update_dynamic(&values, &mut updates);
            let mut changed = false;
            for (variable, value) in updates.drain(..) {
                let old = std::mem::replace(&mut values[variable], value);
                if differ(old, value, SETTLED)
                    && (round > 0
                        || self.wiring.matters(variable, old, value, &values)
                        || !self.wiring.dynamic.is_empty())
                {
                    self.wiring.listeners(variable, |tank| stale[tank] = true);
                    changed = true;
                    if round >= half {
                        restless.push(variable);
                    }
                }
            }
            if !changed {
                return Rounds { values, restless: Vec::new() };
            }
        }
        Rounds { values, restless: distinct(restless) }
    }
}
