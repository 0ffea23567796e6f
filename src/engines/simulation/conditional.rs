//! Conditional Monte Carlo: sample every delay but one, and let the region engine integrate over that one.
//!
//! Such a run gives a probability in place of 0 or 1, so it varies less, but it costs more. Trial runs
//! show which delay to integrate, and whether that pays. Work is counted in events and regions and never
//! timed, so the choice depends on the seed alone. The trial runs are no part of the estimate.

use std::cell::Cell;

use super::measure::Runs;
use super::statistics::Plan;
use super::{Quantity, Sampler, Sampling, Streams, Tally, Target};
use crate::engines::regions;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::model::{Expr, Instance, Measure};
use crate::note::Note;
use crate::numeric::Sort;

/// Trial runs have numbers that no estimate reaches.
const FIRST_TRIAL: u64 = 1 << 62;
const PLAIN_TRIALS: u64 = 256;
const SLICED_TRIALS: u64 = 48;
const MOST_CANDIDATES: usize = 6;
/// With fewer plain runs than this, the trials would cost about as much as they can save.
const WORTH_TRYING: f64 = 20_000.0;
/// A slice with more regions than this, or more markings in one instant, cannot pay.
const TRIAL_REGIONS: usize = 2000;
/// Instructions for a run, and for each of its events or regions, as counted on the example models.
const PLAIN_COST: (f64, f64) = (1000.0, 700.0);
const SLICED_COST: (f64, f64) = (3000.0, 1650.0);
/// What a region of a mean costs besides, for each node of the quadrature over the delay. A nonlinear integral has a
/// quadrature over time at each of them.
const NODE_COST: f64 = 100.0;
const NONLINEAR_NODE_COST: f64 = 2000.0;
/// The forecasts are rough, so a smaller gain is not trusted.
const LEAST_GAIN: f64 = 1.3;

/// Runs in which the first delay of one transition is integrated over.
pub struct Slices<'a> {
    instance: &'a Instance,
    slicer: regions::Solver<'a>,
    free: usize,
    regions: u64,
}

impl<'a> Slices<'a> {
    pub fn new(instance: &'a Instance, times: &'a [f64], limits: &Limits, free: usize) -> Result<Self> {
        Ok(Self {
            instance,
            slicer: regions::Solver::new(&mut None, instance, times, limits)?,
            free,
            regions: 0,
        })
    }

    /// What slices with this `region_cost` estimate in place of `plain`.
    pub fn target(plain: &Target, region_cost: f64) -> Target {
        let quantity = if plain.quantity == Quantity::Event { Quantity::Share } else { plain.quantity };
        Target { quantity, price: plain.price.times(region_cost / PLAIN_COST.1), ..*plain }
    }
}

/// The instructions for one region of a slice through `free`.
pub fn region_cost(instance: &Instance, times: &[f64], free: usize) -> f64 {
    let measure = instance.query.as_ref().map(|query| &query.measure);
    let (Some(Measure::Mean(mean)), Some(delay)) = (measure, instance.net.transitions[free].distribution())
    else {
        return SLICED_COST.1;
    };
    let nodes = Cell::new(0.0);
    delay.integrate(0.0, times.last().copied().unwrap_or(0.0), &|s| {
        nodes.set(nodes.get() + 1.0);
        s
    });
    let is_linear = mean.accumulated.as_ref().is_none_or(Expr::is_linear);
    SLICED_COST.1 + nodes.get() * times.len() as f64 * if is_linear { NODE_COST } else { NONLINEAR_NODE_COST }
}

impl Sampler for Slices<'_> {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        let transitions = &self.instance.net.transitions;
        let mut others = |transition: usize, earlier: usize| {
            let mut random = streams.delay(transition, earlier as u32);
            transitions[transition].distribution().map_or(0.0, |it| it.sample(&mut random))
        };
        self.slicer.evaluate(self.free, &mut others, values)?;
        self.regions += self.slicer.regions() as u64;
        Ok(())
    }

    fn events(&self) -> u64 {
        self.regions
    }

    fn notes(&self) -> Vec<Note> {
        self.slicer.notes()
    }
}

/// The transition whose first delay is best integrated over, if that meets the precision with less work. Where
/// integrating has already failed on a trial, it comes with that error.
pub fn choose(
    target: &Target,
    mut runs: Runs,
    times: &[f64],
    options: &Sampling,
    limits: &Limits,
) -> Result<Option<(usize, Option<Error>)>> {
    let instance = runs.walker.automaton.instance;
    // A slice's value may round to 0 or 1, or away from it, so it is no witness.
    if options.runs.is_some() || !instance.net.outlets.is_empty() || target.seeks_witness() {
        return Ok(None);
    }
    let trial = |sampler: &mut dyn Sampler, first: u64, count: u64| {
        Tally::collect(sampler, options.seed, FIRST_TRIAL + first..FIRST_TRIAL + first + count, times.len())
    };
    // For each transition, the runs in which it drew a delay.
    let mut drew = vec![0; instance.net.transitions.len()];
    let (mut plain, mut has_several_delays) = (Tally::default(), false);
    for number in 0..PLAIN_TRIALS {
        plain.merge(&trial(&mut runs, number, 1)?);
        if plain.events > PLAIN_TRIALS * TRIAL_REGIONS as u64 {
            return Ok(None);
        }
        let mut delays = 0;
        for (transition, drew) in drew.iter_mut().enumerate() {
            *drew += u32::from(runs.walker.clocks.draws(transition) > 0);
            delays += u64::from(runs.walker.clocks.draws(transition));
        }
        has_several_delays |= delays > 1;
    }
    let plain_runs = Plan::new(target, options)?.forecast(&plain);
    if plain_runs < WORTH_TRYING || !has_several_delays {
        return Ok(None);
    }
    let work = |runs: f64, (fixed, each): (f64, f64), trials: &Tally| {
        runs * (fixed + each * trials.events as f64 / trials.runs as f64)
    };
    let (mut best, mut least) = (None, work(plain_runs, PLAIN_COST, &plain) / LEAST_GAIN);

    let mut candidates: Vec<usize> = (0..drew.len()).filter(|&it| drew[it] > 0).collect();
    candidates.order_by_key(|&transition| std::cmp::Reverse(drew[transition]));
    let limits = Limits {
        regions: limits.regions.min(TRIAL_REGIONS),
        firings: limits.firings.min(TRIAL_REGIONS),
        ..*limits
    };
    let mut slices = Slices::new(instance, times, &limits, 0);
    for free in candidates.into_iter().take(MOST_CANDIDATES) {
        let sliced = slices.as_mut().map_err(|error| error.clone()).and_then(|slices| {
            slices.free = free;
            trial(slices, 0, SLICED_TRIALS)
        });
        match sliced {
            Ok(sliced) => {
                let cost = region_cost(instance, times, free);
                let runs = Plan::new(&Slices::target(target, cost), options)?.forecast(&sliced);
                let work = work(runs, (SLICED_COST.0, cost), &sliced);
                if work < least {
                    (best, least) = (Some((free, None)), work);
                }
            }
            // The region engine does not apply, or would not pay.
            Err(error) if error.reason.is_some() => {}
            Err(error) => return Ok(Some((free, Some(error)))),
        }
    }
    Ok(best)
}
