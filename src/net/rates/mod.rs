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
use crate::model::{Net, TOLERANCE, Variable};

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
    stale: Pending,
    motion: Vec<f64>,
    /// The flows whose rates, and the tanks whose drifts, `motion` may have wrong.
    touched: Pending,
    shaken: Pending,
    updates: Vec<(usize, f64)>,
    parts: Partition,
}

/// Numbers that wait for work, each once.
struct Pending {
    queue: Vec<usize>,
    queued: Vec<bool>,
}

impl Pending {
    fn new(count: usize) -> Self {
        Self { queue: Vec::with_capacity(2 * count), queued: vec![false; count] }
    }

    fn drain(&mut self) -> impl Iterator<Item = usize> {
        self.queue.drain(..).inspect(|&number| self.queued[number] = false)
    }

    #[inline]
    fn add(&mut self, number: usize) {
        if !std::mem::replace(&mut self.queued[number], true) {
            self.queue.push(number);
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
            stale: Pending::new(net.tanks.len()),
            motion: vec![0.0; net.flows.len() + net.tanks.len()],
            touched: Pending::new(net.flows.len()),
            shaken: Pending::new(net.tanks.len()),
            updates: Vec::with_capacity(8),
            parts: Partition::new(if wiring.has_loop { net.tanks.len() } else { 0 }),
            wiring,
        }
    }

    /// The flows whose rates or guards read other rates.
    pub fn dynamic(&self) -> &[usize] {
        &self.wiring.dynamic
    }

    /// The actual rate of each flow, and then what they add to each tank.
    pub fn motion(&self) -> &[f64] {
        &self.motion
    }

    /// Brings the motion up to date with the flows that were touched.
    fn update_motion(&mut self) {
        let (rates, drifts) = self.motion.split_at_mut(self.nominal.len());
        for flow in self.touched.drain() {
            let rate = self.wiring.rate(flow, &self.values);
            if std::mem::replace(&mut rates[flow], rate) != rate {
                self.wiring.listeners(self.wiring.nominal(flow)).for_each(|tank| self.shaken.add(tank));
            }
        }
        for tank in self.shaken.drain() {
            let [first, .., end] = self.wiring.groups[tank];
            let moved = self.wiring.ports[first..end].iter().map(|port| port.gain * rates[port.flow]);
            let (drift, turnover) = moved.fold((0.0, 0.0), |(sum, size), it| (sum + it, size + it.abs()));
            drifts[tank] = if f64::abs(drift) <= 0.5 * TOLERANCE * turnover { 0.0 } else { drift };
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
        let Self { net, wiring, values, binding, stale, touched, updates, parts, .. } = self;
        let problem = Problem { net, wiring, nominal, binding, coefficients, state };
        if !wiring.dynamic.is_empty() || (wiring.has_loop && wiring.find_loop(parts, nominal, binding)) {
            // The next solution without a loop cannot build on this one.
            (0..binding.len()).for_each(|tank| stale.add(tank));
            *values = loops::solve(&problem)?;
            (0..nominal.len()).for_each(|flow| touched.add(flow));
            self.update_motion();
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
                    touched.add(wiring.flow_of(variable));
                    let others =
                        wiring.listeners(variable).filter(|&other| other != tank && binding[other] != 0);
                    others.for_each(|other| stale.add(other));
                }
            }
            updates.clear();
        }
        stale.queue.clear();
        self.update_motion();
        Ok(())
    }

    /// Takes in new nominal rates and statuses, and marks the tanks that they concern.
    fn note_changes(&mut self, nominal: &[f64], status: &[u8]) {
        let Self { net, wiring, values, binding, stale, touched, .. } = self;
        for (tank, ((binding, status), able)) in binding.iter_mut().zip(status).zip(&wiring.able).enumerate()
        {
            if *binding != status & able {
                *binding = status & able;
                stale.add(tank);
            }
        }
        for (flow, (known, &rate)) in self.nominal.iter_mut().zip(nominal).enumerate() {
            if std::mem::replace(known, rate) != rate {
                touched.add(flow);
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
