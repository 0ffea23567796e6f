//! How many runs a simulation may take unasked. Work is counted and never timed, so a seed gives the same runs
//! on any machine.

use crate::model::{Instance, Mean, Measure};

/// A unit of work takes about 10 ns.
const BUDGET: f64 = 1.5e9;
const MOST_RUNS: u64 = 10_000_000;

/// The work of one event, and that of a run apart from its events.
#[derive(Clone, Copy, Debug, Default)]
pub struct Price {
    event: f64,
    run: f64,
}

impl Price {
    fn new(event: f64, points: usize) -> Self {
        Self { event, run: event + points as f64 }
    }

    /// Random transitions count most: they make for many modes, and working those out is what takes long.
    pub fn of_net(instance: &Instance, points: usize) -> Self {
        let net = &instance.net;
        let random: Vec<_> = net.transitions.iter().filter_map(|it| it.distribution()).collect();
        let draw =
            if random.iter().all(|it| matches!(it.family(), "exponential" | "uniform")) { 0 } else { 6 };
        let elements = net.transitions.len() + net.tanks.len() + net.thresholds.len();
        let quadrature = match instance.query.as_ref().map(|query| &query.measure) {
            Some(Measure::Mean(Mean { accumulated: Some(it), .. })) if !it.is_linear() => 50,
            _ => 0,
        };
        let each =
            8 + draw + 2 * random.len() + elements / 4 + (20 + quadrature) * net.outlets.len() + quadrature;
        Self::new(each as f64, points)
    }

    pub fn of_plant(components: usize, points: usize) -> Self {
        Self::new((4 + components) as f64, points)
    }

    pub fn times(self, factor: f64) -> Self {
        Self { event: factor * self.event, run: factor * self.run }
    }

    /// How many runs the budget pays for, if they are like these `runs` with their `events`.
    pub fn affordable(self, runs: u64, events: u64) -> u64 {
        ((BUDGET / (self.run + self.event * events as f64 / runs.max(1) as f64)) as u64).min(MOST_RUNS)
    }
}
