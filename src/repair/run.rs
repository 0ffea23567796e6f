//! One random run of a plant.

use rand_xoshiro::rand_core::RngCore;

use super::{Dynamics, Event, Group, State};
use crate::distribution::uniform;
use crate::error::Result;
use crate::limits::Limits;
use crate::model::plant::Plant;

pub struct Run<'a, R> {
    dynamics: &'a Dynamics<'a>,
    random: R,
    limits: &'a Limits,
    pub events: usize,
    pub state: State,
    /// The run is in `state` from `since` until just before `until`, which is infinite once nothing can happen.
    pub since: f64,
    pub until: f64,
    rate: f64,
}

impl<'a, R: RngCore> Run<'a, R> {
    pub fn new(dynamics: &'a Dynamics<'a>, state: State, random: R, limits: &'a Limits) -> Self {
        let mut run = Self { dynamics, random, limits, events: 0, state, since: 0.0, until: 0.0, rate: 0.0 };
        run.wait();
        run
    }

    /// Goes on to the next state. `until` must be finite.
    pub fn step(&mut self) -> Result<()> {
        self.events += 1;
        if self.events > self.limits.events {
            return Err(self.limits.exceeded("events", "a run has", "failures and repairs"));
        }
        let (mut left, mut chosen) = (self.rate * uniform(&mut self.random), Event::Failure(0));
        for (event, rate) in self.dynamics.events(&self.state) {
            (chosen, left) = (event, left - rate);
            if left <= 0.0 {
                break;
            }
        }
        self.dynamics.apply(&mut self.state, chosen);
        self.wait();
        Ok(())
    }

    fn wait(&mut self) {
        self.rate = self.dynamics.exit_rate(&self.state);
        self.since = self.until;
        self.until += -uniform(&mut self.random).ln() / self.rate;
    }
}

/// A time after which a run has all but forgotten that it started with nothing to repair.
///
/// This is a rule of thumb: many times what the crews need for the longest queue or, where they can
/// fall behind, what it takes for all of a component's copies to fail.
pub fn warm_up(plant: &Plant, group: &Group) -> f64 {
    const MARGIN: f64 = 20.0;
    if group.crews == 0 {
        return 0.0;
    }
    let crews = group.crews as f64;
    let (mut queue, mut load, mut slowest, mut lifetime) = (0.0, 0.0, 0.0_f64, 0.0_f64);
    for component in group.components.iter().map(|&index| &plant.components[index]) {
        let mttr = component.mttr.unwrap_or(0.0);
        queue += f64::from(component.copies) * mttr / crews;
        load += component.failure_rate(0) * mttr / crews;
        slowest = slowest.max(mttr);
        lifetime =
            lifetime.max((0..component.copies).map(|failed| component.failure_rate(failed).recip()).sum());
    }
    MARGIN * queue.max(slowest) / (1.0 - load.min(0.75)) + if load > 0.75 { MARGIN * lifetime } else { 0.0 }
}
