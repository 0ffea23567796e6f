//! Conditional Monte Carlo: sample every delay but one, and let the region engine integrate over that one.
//!
//! Such a run gives a probability in place of 0 or 1, so it varies less, but it costs more. Trial runs
//! show which delay to integrate, and whether that pays. Work is counted in events and regions and never
//! timed, so the choice depends on the seed alone. The trial runs are no part of the estimate.

use super::measure::Runs;
use super::statistics::Plan;
use super::{Quantity, Sampler, Sampling, Streams, Tally, Target};
use crate::engines::regions;
use crate::error::Result;
use crate::limits::Limits;
use crate::model::Instance;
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
/// The forecasts are rough, so a smaller gain is not trusted.
const LEAST_GAIN: f64 = 1.3;

/// Runs in which the first delay of one transition is integrated over.
pub struct Slices<'a> {
    instance: &'a Instance,
    slicer: regions::Solver<'a>,
    free: usize,
    regions: usize,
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

    /// What slices estimate in place of `plain`.
    pub fn target(plain: &Target) -> Target {
        let quantity = if plain.quantity == Quantity::Event { Quantity::Share } else { plain.quantity };
        Target { quantity, ..*plain }
    }
}

impl Sampler for Slices<'_> {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        let transitions = &self.instance.net.transitions;
        let mut others = |transition: usize, earlier: usize| {
            let mut random = streams.delay(transition, earlier as u32);
            transitions[transition].distribution().map_or(0.0, |it| it.sample(&mut random))
        };
        self.slicer.evaluate(self.free, &mut others, values)?;
        self.regions += self.slicer.regions();
        Ok(())
    }

    fn notes(&self) -> Vec<Note> {
        self.slicer.notes()
    }
}

/// Plain runs that count what they do.
struct Survey<'a> {
    runs: Runs<'a>,
    instants: usize,
    /// For each transition, the runs in which it drew a delay.
    drew: Vec<u32>,
    has_several_delays: bool,
}

impl Sampler for Survey<'_> {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        self.runs.run(streams, values)?;
        let (walker, mut delays) = (&self.runs.walker, 0);
        self.instants += walker.instants();
        for (transition, drew) in self.drew.iter_mut().enumerate() {
            *drew += u32::from(walker.clocks.draws(transition) > 0);
            delays += u64::from(walker.clocks.draws(transition));
        }
        self.has_several_delays |= delays > 1;
        Ok(())
    }
}

/// The transition whose first delay is best integrated over, if that meets the precision with less work.
pub fn choose(instance: &Instance, times: &[f64], options: &Sampling, limits: &Limits) -> Option<usize> {
    if options.runs.is_some() || !instance.net.outlets.is_empty() {
        return None;
    }
    let (target, runs) = Runs::of_query(instance, times, limits).ok()?;
    let trial = |sampler: &mut dyn Sampler, count: u64| {
        Tally::collect(sampler, options.seed, FIRST_TRIAL..FIRST_TRIAL + count, times.len()).ok()
    };
    let drew = vec![0; instance.net.transitions.len()];
    let mut survey = Survey { runs, instants: 0, drew, has_several_delays: false };
    let plain_runs = Plan::new(&target, options).ok()?.forecast(&trial(&mut survey, PLAIN_TRIALS)?);
    if plain_runs < WORTH_TRYING || !survey.has_several_delays {
        return None;
    }
    let work = |runs: f64, (fixed, each): (f64, f64), steps: usize, trials: u64| {
        runs * (fixed + each * steps as f64 / trials as f64)
    };
    let affordable = work(plain_runs, PLAIN_COST, survey.instants, PLAIN_TRIALS) / LEAST_GAIN;

    let mut candidates: Vec<usize> = (0..survey.drew.len()).filter(|&it| survey.drew[it] > 0).collect();
    candidates.order_by_key(|&transition| std::cmp::Reverse(survey.drew[transition]));
    let plan = Plan::new(&Slices::target(&target), options).ok()?;
    let limits = Limits {
        regions: limits.regions.min(TRIAL_REGIONS),
        firings: limits.firings.min(TRIAL_REGIONS),
        ..*limits
    };
    let mut slices = Slices::new(instance, times, &limits, 0).ok()?;
    let forecast = |free: usize| {
        (slices.free, slices.regions) = (free, 0);
        let runs = plan.forecast(&trial(&mut slices, SLICED_TRIALS)?);
        Some((free, work(runs, SLICED_COST, slices.regions, SLICED_TRIALS)))
    };
    let forecasts = candidates.into_iter().take(MOST_CANDIDATES).filter_map(forecast);
    forecasts.filter(|&(_, work)| work < affordable).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(free, _)| free)
}
