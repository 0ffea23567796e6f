//! Simulation: any net, from event to event, with confidence intervals.
//!
//! A `walker` adds time to the net's automaton, `measure` reads the query off its runs, and `statistics`
//! decides how many runs there are and what they say.

mod agenda;
mod bends;
mod clocks;
mod crossing;
mod measure;
mod outlet;
pub mod plant;
mod record;
mod statistics;
mod streams;
mod walker;

pub use record::{DelayRun, failing_run, level_at, run_with_delay, trace, visit_markings};
pub use statistics::{
    Moments, Options, Progress, Quantity, Sampled, Sampler, Tally, Target, estimate, intervals,
};
pub use streams::{Streams, fresh_seed};

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::model::{Instance, Measure};
use measure::{Reader, Runs, Verdicts};

/// The query at each of the ascending `times`, all from one set of runs.
pub fn solve(
    instance: &Instance,
    times: &[f64],
    options: &Options,
    limits: &Limits,
    progress: Progress,
) -> Result<Sampled> {
    if instance.plant.is_some() {
        return plant::solve(instance, times, options, limits, progress);
    }
    let (target, _) = sampler(instance, times, limits)?;
    estimate(&target, options, progress, &|| Ok(sampler(instance, times, limits)?.1))
}

/// Plain runs that give the query's value at each of the ascending `times`.
pub fn sampler<'a>(
    instance: &'a Instance,
    times: &'a [f64],
    limits: &Limits,
) -> Result<(Target, Box<dyn Sampler + 'a>)> {
    if instance.plant.is_some() {
        return plant::sampler(instance, times, limits);
    }
    let query = instance.query()?;
    let (first, last) = (times.first().copied().unwrap_or(0.0), times.last().copied().unwrap_or(0.0));
    let (quantity, reader) = match &query.measure {
        Measure::Probability(formula) => {
            (Quantity::Event, Reader::Formula(Verdicts::new(formula, query.propositions.len(), first, last)))
        }
        Measure::Mean(mean) => (Quantity::Mean, Reader::Mean(mean)),
        Measure::LongRun(_) => return Err(Error::not_applicable("only repair models have a long run")),
    };
    let target = Target { quantity, points: times.len(), bound: query.bound };
    Ok((target, Box::new(Runs::new(instance, reader, times, limits))))
}
