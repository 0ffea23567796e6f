//! Rate adaptation: the actual rate of each flow, given the tanks that are empty or full.
//!
//! Each tank at a bound *grants* each of its flows a rate, given what the flows' other tanks grant them. A flow
//! runs at the least of its grants and its nominal rate. Where these tanks and flows form no loop, repeating that
//! ends in the one solution, in any order and from any start. So it starts from the last solution, and visits
//! only the tanks that a change reaches. `loops` deals with the rest.

mod allocation;
mod loops;
mod relaxation;
mod rounds;
mod wiring;

use allocation::Problem;
use wiring::Wiring;

use super::motion::FULL;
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
    /// The nominal rates that `values` is the solution for.
    nominal: Vec<f64>,
    /// For each tank, the bounds at which it cuts flows.
    binding: Vec<u8>,
    /// The tanks that must grant anew.
    stale: Stale,
    updates: Vec<(usize, f64)>,
    parts: Partition,
}

struct Stale {
    queue: Vec<usize>,
    queued: Vec<bool>,
}

impl Stale {
    #[inline]
    fn add(&mut self, tank: usize) {
        if !std::mem::replace(&mut self.queued[tank], true) {
            self.queue.push(tank);
        }
    }
}

impl<'a> Adaptation<'a> {
    pub fn new(net: &'a Net) -> Self {
        let wiring = Wiring::new(net);
        let mut values = vec![f64::INFINITY; wiring.ports.len() + net.flows.len() + 1];
        values[wiring.ports.len()..][..net.flows.len()].fill(0.0);
        Self {
            net,
            values,
            nominal: vec![0.0; net.flows.len()],
            binding: vec![0; net.tanks.len()],
            stale: Stale {
                queue: Vec::with_capacity(4 * net.tanks.len()),
                queued: vec![false; net.tanks.len()],
            },
            updates: Vec::with_capacity(8),
            parts: Partition::new(if wiring.has_loop { net.tanks.len() } else { 0 }),
            wiring,
        }
    }

    /// The flows whose rates or guards read other rates.
    pub fn dynamic(&self) -> &[usize] {
        &self.wiring.dynamic
    }

    /// Writes the actual `rates`, and adds to `drifts` what they bring to each tank and to `turnover` what they move.
    pub fn report(&self, rates: &mut [f64], drifts: &mut [f64], turnover: &mut [f64]) {
        let (ports, (grants, nominal)) = (&self.wiring.ports, self.values.split_at(self.wiring.ports.len()));
        rates.copy_from_slice(&nominal[..rates.len()]);
        for (port, &grant) in ports.iter().zip(grants) {
            rates[port.flow] = wiring::least(rates[port.flow], grant);
        }
        for port in ports {
            let moved = port.gain * rates[port.flow];
            drifts[port.tank] += moved;
            turnover[port.tank] += moved.abs();
        }
    }

    /// Finds the rates. In `nominal`, an overflow or a dynamic flow has 1 if it may run.
    pub fn solve(
        &mut self,
        nominal: &[f64],
        status: &[u8],
        coefficients: &[f64],
        state: &dyn Fn(Variable) -> f64,
    ) -> Result<(), Conflict> {
        self.note_changes(nominal, status);
        let Self { net, wiring, values, binding, stale, updates, parts, .. } = self;
        let problem = Problem { net, wiring, nominal, binding, coefficients, state };
        if !wiring.dynamic.is_empty() || (wiring.has_loop && wiring.find_loop(parts, nominal, binding)) {
            // The next solution without a loop cannot build on this one.
            (0..binding.len()).for_each(|tank| stale.add(tank));
            *values = loops::solve(&problem)?;
            return Ok(());
        }
        let mut next = 0;
        while let Some(&tank) = stale.queue.get(next) {
            (stale.queued[tank], next) = (false, next + 1);
            problem.release(tank, values, updates);
            problem.visit(tank, values, values, updates);
            for &(variable, value) in &*updates {
                let old = std::mem::replace(&mut values[variable], value);
                if old != value && problem.matters(variable, old, value, values) {
                    let others =
                        wiring.listeners(variable).filter(|&other| other != tank && binding[other] != 0);
                    others.for_each(|other| stale.add(other));
                }
            }
            updates.clear();
        }
        stale.queue.clear();
        Ok(())
    }

    /// Takes in new nominal rates and statuses, and marks the tanks that they concern.
    fn note_changes(&mut self, nominal: &[f64], status: &[u8]) {
        let Self { net, wiring, values, binding, stale, .. } = self;
        for (tank, ((binding, status), able)) in binding.iter_mut().zip(status).zip(&wiring.able).enumerate()
        {
            if *binding != status & able {
                *binding = status & able;
                stale.add(tank);
            }
        }
        for (flow, (known, &rate)) in self.nominal.iter_mut().zip(nominal).enumerate() {
            if std::mem::replace(known, rate) != rate {
                // An overflow's source sets its nominal rate.
                if net.flows[flow].rate.is_some() {
                    values[wiring.nominal(flow)] = rate;
                }
                wiring
                    .listeners(wiring.nominal(flow))
                    .filter(|&it| binding[it] != 0)
                    .for_each(|it| stale.add(it));
            }
        }
        // An outlet that opens or shuts changes what a full tank can take.
        net.outlets.iter().filter(|it| binding[it.tank] & FULL != 0).for_each(|it| stale.add(it.tank));
    }
}
