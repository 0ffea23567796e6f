//! Rate adaptation: the actual rate of each flow, given the tanks that are empty or full.
//!
//! Each tank at a bound *grants* each of its flows a rate, given what the flows' other tanks grant them. A flow
//! runs at the least of its grants and its nominal rate. Where these tanks and flows form no loop, repeating that
//! in any order ends in the one solution. `loops` deals with the rest.

mod allocation;
mod loops;
mod relaxation;
mod wiring;

use allocation::Problem;
use wiring::Wiring;

use super::motion::{EMPTY, FULL};
use super::partition::Partition;
use crate::model::{Net, Variable};

/// Why there are no rates, with the flows concerned.
pub enum Conflict {
    Undefined(usize),
    NoSolution(Vec<usize>),
    NoneFastest(Vec<usize>),
}

pub struct Adaptation<'a> {
    net: &'a Net,
    wiring: Wiring,
    /// The grant at each port, then the nominal rate of each flow, then one ∞.
    values: Vec<f64>,
    /// For each tank, the bounds at which it has a running flow to cut.
    binding: Vec<u8>,
    queue: Vec<usize>,
    queued: Vec<bool>,
    updates: Vec<(usize, f64)>,
    parts: Partition,
}

impl<'a> Adaptation<'a> {
    pub fn new(net: &'a Net) -> Self {
        let wiring = Wiring::new(net);
        Self {
            net,
            values: vec![f64::INFINITY; wiring.ports.len() + net.flows.len() + 1],
            binding: vec![0; net.tanks.len()],
            queue: Vec::with_capacity(4 * net.tanks.len()),
            queued: vec![false; net.tanks.len()],
            updates: Vec::with_capacity(8),
            parts: Partition::new(net.tanks.len()),
            wiring,
        }
    }

    pub fn is_dynamic(&self) -> bool {
        !self.wiring.dynamic.is_empty()
    }

    /// Whether a flow is dynamic: its rate or its guard reads other rates.
    #[inline]
    pub fn reads_rates(&self, flow: usize) -> bool {
        self.is_dynamic() && self.wiring.dynamic.binary_search(&flow).is_ok()
    }

    /// What the flows bring to a tank, and what they take from it.
    pub fn balance(&self, tank: usize, rates: &[f64]) -> (f64, f64) {
        let [inflows, outflows, _, end] = self.wiring.groups[tank];
        let total =
            |ports: &[wiring::Port]| ports.iter().fold(0.0, |sum, port| sum + port.weight * rates[port.flow]);
        (total(&self.wiring.ports[inflows..outflows]), total(&self.wiring.ports[outflows..end]))
    }

    /// Appends the actual rates to `rates`. In `nominal`, an overflow or a dynamic flow has 1 if it may run.
    pub fn solve(
        &mut self,
        nominal: &[f64],
        status: &[u8],
        coefficients: &[f64],
        state: &dyn Fn(Variable) -> f64,
        rates: &mut Vec<f64>,
    ) -> Result<(), Conflict> {
        let has_loop = self.prepare(nominal, status);
        let problem = Problem {
            net: self.net,
            wiring: &self.wiring,
            nominal,
            binding: &self.binding,
            coefficients,
            state,
        };
        if has_loop {
            self.values = loops::solve(&problem, &self.values)?;
        } else {
            let mut next = 0;
            while let Some(&tank) = self.queue.get(next) {
                (self.queued[tank], next) = (false, next + 1);
                problem.visit(tank, &self.values, &self.values, &mut self.updates);
                for &(variable, value) in &self.updates {
                    let changed = problem.matters(variable, self.values[variable], value, &self.values);
                    self.values[variable] = value;
                    for other in self.wiring.listeners(variable).filter(|&other| changed && other != tank) {
                        if self.binding[other] != 0 && !std::mem::replace(&mut self.queued[other], true) {
                            self.queue.push(other);
                        }
                    }
                }
                self.updates.clear();
            }
        }
        rates.extend((0..nominal.len()).map(|flow| self.wiring.rate(flow, &self.values)));
        Ok(())
    }

    /// Finds the tanks that bind, and whether they may depend on themselves.
    fn prepare(&mut self, nominal: &[f64], status: &[u8]) -> bool {
        let (grants, nominals) = self.values.split_at_mut(self.wiring.ports.len());
        grants.fill(f64::INFINITY);
        nominals[..nominal.len()].copy_from_slice(nominal);
        self.queue.clear();
        for (tank, &[inflows, outflows, overflows, end]) in self.wiring.groups.iter().enumerate() {
            // An overflow starts at 0, and stays there unless its source is full.
            self.wiring.ports[overflows..end].iter().for_each(|port| nominals[port.flow] = 0.0);
            let runs = |from: usize, to: usize| {
                self.wiring.ports[from..to].iter().any(|port| nominal[port.flow] > 0.0)
            };
            let empty = status[tank] & EMPTY != 0 && runs(outflows, overflows);
            let full = status[tank] & FULL != 0 && runs(inflows, outflows);
            self.binding[tank] = EMPTY * u8::from(empty) + FULL * u8::from(full);
            self.queued[tank] = empty || full;
            self.queue.extend(self.queued[tank].then_some(tank));
        }
        self.is_dynamic()
            || (self.wiring.has_loop && self.wiring.find_loop(&mut self.parts, nominal, &self.binding))
    }
}
