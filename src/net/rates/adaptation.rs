//! Keeps the last solution, and passes on what changes.

use super::allocation::Problem;
use super::conflict::Conflict;
use super::drift::Accuracy;
use super::loops;
use super::wiring::Wiring;
use crate::model::{Net, Variable};
use crate::net::key::{EMPTY, FULL};

pub struct Adaptation {
    wiring: Wiring,
    /// The grant at each port, then the nominal rate of each flow, then one ∞.
    values: Vec<f64>,
    /// The nominal rates as given: an overflow or a dynamic flow has 1 if it may run.
    nominal: Vec<f64>,
    /// For each tank, the bounds at which it cuts flows.
    binding: Vec<u8>,
    /// The rate of each flow, then the drift and the outlet coefficient of each tank.
    solution: Vec<f64>,
    /// The tanks that a change has reached.
    queue: Vec<usize>,
    queued: Vec<bool>,
    updates: Vec<(usize, f64)>,
    /// Whether anything was set since the last solution.
    changed: bool,
    /// The flows that have had a rate that is not proved to be the fastest.
    pub unproved: Vec<usize>,
    pub accuracy: Accuracy,
}

impl Adaptation {
    /// Starts with no tank at a bound. `dynamic` are the flows whose rates or guards read other rates.
    pub fn new(net: &Net, nominal: Vec<f64>, dynamic: Vec<usize>) -> Self {
        let (wiring, tanks) = (Wiring::new(net, dynamic), net.tanks.len());
        let mut values = vec![f64::INFINITY; wiring.ports.len() + nominal.len() + 1];
        for ((value, flow), &rate) in
            values[wiring.ports.len()..].iter_mut().zip(net.flows.iter()).zip(&nominal)
        {
            *value = if flow.rate.is_some() { rate } else { 0.0 };
        }
        let mut solution = vec![0.0; nominal.len() + 2 * tanks];
        solution[..nominal.len()].copy_from_slice(&values[wiring.ports.len()..][..nominal.len()]);
        let (mut queue, queued) = (Vec::with_capacity(4 * tanks), vec![true; tanks]);
        queue.extend(0..tanks);
        Self {
            wiring,
            values,
            nominal,
            binding: vec![0; tanks],
            solution,
            queue,
            queued,
            updates: Vec::with_capacity(8),
            changed: true,
            unproved: Vec::new(),
            accuracy: Accuracy::new(!net.flows.is_empty()),
        }
    }

    /// Forgets what it has found out about other nominal rates.
    pub fn restart(&mut self, net: &Net) {
        self.unproved.clear();
        // That takes a new look at every tank, so a little roughness stays.
        if self.accuracy.roughness > 1e-12 {
            (0..net.tanks.len()).for_each(|tank| self.wake(tank));
            self.accuracy = Accuracy::new(true);
        }
    }

    fn is_dynamic(&self) -> bool {
        !self.wiring.dynamic.is_empty()
    }

    /// Whether `solve` may give other rates than last time. A dynamic flow reads the state for itself.
    pub fn is_stale(&self) -> bool {
        self.changed || self.is_dynamic()
    }

    #[inline]
    pub fn set_nominal(&mut self, net: &Net, flow: usize, rate: f64) {
        if std::mem::replace(&mut self.nominal[flow], rate) != rate {
            // An overflow's source sets its nominal rate.
            if net.flows[flow].rate.is_some() {
                (self.values[self.wiring.nominal(flow)], self.solution[flow]) = (rate, rate);
            }
            self.changed = true;
            self.wake_flow(flow);
        }
    }

    /// Also lifts the grants, and stops the overflows, of the bounds that the tank leaves.
    pub fn set_status(&mut self, net: &Net, tank: usize, status: u8) {
        let [inflows, outflows, overflows, end] = self.wiring.groups[tank];
        let binding = status & self.wiring.bounds_with_flows(net, tank);
        let left = std::mem::replace(&mut self.binding[tank], binding) & !binding;
        if left & EMPTY != 0 {
            (outflows..overflows).for_each(|port| self.lift(port, f64::INFINITY));
        }
        if left & FULL != 0 {
            (inflows..outflows).chain(overflows..end).for_each(|port| self.lift(port, f64::INFINITY));
            (overflows..end).for_each(|port| self.lift(self.wiring.ports[port].nominal, 0.0));
        }
        self.wake(tank);
    }

    pub fn set_outlets(&mut self, net: &Net, open: &[bool]) {
        let start = self.nominal.len() + net.tanks.len();
        self.solution[start..].fill(0.0);
        for (outlet, &open) in net.outlets.iter().zip(open) {
            if let (true, Some(floor)) = (open, net.tanks[outlet.tank].area) {
                self.solution[start + outlet.tank] += outlet.coefficient(floor);
            }
            self.wake(outlet.tank);
        }
    }

    /// The rate of each flow, then the drift and the outlet coefficient of each tank.
    #[inline]
    pub fn solve(&mut self, net: &Net, state: &dyn Fn(Variable) -> f64) -> Result<&[f64], Conflict> {
        let (flows, tanks) = (self.nominal.len(), self.binding.len());
        let is_loop = self.is_dynamic() || self.wiring.has_loop(&self.nominal, &self.binding);
        if is_loop {
            (0..tanks).for_each(|tank| self.wake(tank));
        }
        let Self {
            wiring,
            values,
            nominal,
            binding,
            solution,
            queue,
            queued,
            updates,
            changed,
            unproved,
            accuracy,
        } = self;
        let (solved, coefficients) = solution.split_at_mut(flows + tanks);
        let problem = Problem { net, wiring, nominal, binding, coefficients, state };
        let (rates, drifts) = solved.split_at_mut(flows);
        if is_loop {
            *values = loops::solve(&problem, unproved)?;
            rates.iter_mut().enumerate().for_each(|(flow, rate)| *rate = wiring.rate(flow, values));
            // All tanks stay in the queue: the next solution without a loop cannot build on this one.
            queue.iter().for_each(|&tank| drifts[tank] = problem.drift(tank, values, rates, accuracy));
            *changed = false;
            return Ok(solution);
        }
        let (values, queued, mut next) = (&mut values[..], &mut queued[..], 0);
        while let Some(&tank) = queue.get(next) {
            (queued[tank], next) = (false, next + 1);
            problem.visit(tank, values, values, updates);
            for (variable, value) in updates.iter().copied() {
                let old = std::mem::replace(&mut values[variable], value);
                if old != value && wiring.matters(variable, old, value, values) {
                    wiring.listeners(variable, |other| {
                        if other != tank {
                            wake(other, queue, queued);
                        }
                    });
                }
            }
            updates.clear();
            // Whatever changes one of its flows later wakes the tank again.
            drifts[tank] = problem.drift(tank, values, rates, accuracy);
        }
        queue.clear();
        *changed = false;
        Ok(solution)
    }

    fn lift(&mut self, variable: usize, value: f64) {
        let old = std::mem::replace(&mut self.values[variable], value);
        if old != value && self.wiring.matters(variable, old, value, &self.values) {
            self.wake_flow(self.wiring.flow_of(variable));
        }
    }

    #[inline(always)]
    fn wake_flow(&mut self, flow: usize) {
        self.wiring.tanks_of(flow).for_each(|tank| wake(tank, &mut self.queue, &mut self.queued));
    }

    fn wake(&mut self, tank: usize) {
        self.changed = true;
        wake(tank, &mut self.queue, &mut self.queued);
    }
}

#[inline]
fn wake(tank: usize, queue: &mut Vec<usize>, queued: &mut [bool]) {
    if !std::mem::replace(&mut queued[tank], true) {
        queue.push(tank);
    }
}
