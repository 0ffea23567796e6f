//! Single runs, written out.

use std::ops::Range;

use serde::Serialize;

use super::measure::Runs;
use super::walker::Walker;
use super::{Sampler, Streams, sampler};
use crate::engines::{Followed, Section, Story};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::logic::{Follower, Plain, contains};
use crate::model::{Instance, Measure};
use crate::net::Trace;

/// How many runs a search for a failing one tries, if the budget pays for them.
pub const SEARCHED_RUNS: u64 = 100_000;

/// The run with number `run` among those that `seed` gives, up to `horizon`.
pub fn trace(instance: &Instance, seed: u64, run: u64, horizon: f64, limits: &Limits) -> Result<Trace> {
    record(&mut Walker::new(instance, limits), Streams::new(seed, run), horizon)
}

/// How a search for a failing run ended.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Searched {
    /// The number of the run that fails.
    pub failure: Option<u64>,
    /// How many were tried.
    pub runs: u64,
}

/// Looks for the first of `runs` on which the query's formula fails.
pub fn first_failure(instance: &Instance, seed: u64, runs: Range<u64>, limits: &Limits) -> Result<Searched> {
    let query = instance.query()?;
    if !matches!(query.measure, Measure::Probability(_)) {
        return Err(Error::input("only a check of a probability has runs that fail"));
    }
    let (times, mut holds) = ([query.at], [0.0]);
    let (target, mut sampler) = sampler(instance, &times, limits)?;
    let mut searched = Searched { failure: None, runs: 0 };
    for run in runs {
        sampler.run(Streams::new(seed, run), &mut holds)?;
        searched = Searched { failure: (holds == [0.0]).then_some(run), runs: searched.runs + 1 };
        if holds == [0.0] || searched.runs >= target.price.affordable(searched.runs, sampler.events()) {
            break;
        }
    }
    Ok(searched)
}

/// The first run on which the formula fails, with its number, until well after that is decided.
pub fn failing_run(instance: &Instance, seed: u64, limits: &Limits) -> Result<Option<(u64, Trace)>> {
    let Some(number) = first_failure(instance, seed, 0..SEARCHED_RUNS, limits)?.failure else {
        return Ok(None);
    };
    let query = instance.query()?;
    let (times, reach) = ([query.at], query.at + query.lookahead());
    let (_, mut runs) = Runs::of_query(instance, &times, limits)?;
    runs.run(Streams::new(seed, number), &mut [0.0])?;
    // The rest of a long window may have more events than a run is allowed.
    let end = runs.walker.next(reach).map_or(reach, |decided| reach.min(Story::EPILOGUE * decided));
    Ok(Some((number, trace(instance, seed, number, if end > 0.0 { end } else { instance.horizon }, limits)?)))
}

/// The run of a section on which the free delay is `delay`. A net without random delays needs no section.
/// Weighted ties go the same way for every delay.
pub fn run_with_delay(
    instance: &Instance,
    section: Option<&Section>,
    delay: f64,
    horizon: f64,
    limits: &Limits,
) -> Result<Followed> {
    let (mut walker, streams) = (Walker::new(instance, limits), Streams::new(0, 0));
    walker.clocks.fixed = section.map(|section| (delay, section));
    let trace = record(&mut walker, streams, horizon)?;
    let mut run = Followed { trace, holds: None, spans: Vec::new() };
    if let Some((query, Measure::Probability(formula))) = instance.query.as_ref().map(|it| (it, &it.measure))
    {
        let last = horizon.max(query.at);
        walker.start(streams)?;
        let mut follower = Follower::new(formula, query.propositions.len(), 0.0, last);
        let holds = follower.follow(&mut walker)?;
        run.holds = Some(contains(&mut Plain, holds, query.at));
        let spans = holds.chunks_exact(2).filter(|span| span[0].time <= horizon);
        run.spans = spans.map(|span| [span[0].time, span[1].time.min(horizon)]).collect();
    }
    Ok(run)
}

fn record(walker: &mut Walker, streams: Streams, horizon: f64) -> Result<Trace> {
    let mut trace = Trace { steps: Vec::new(), end: horizon };
    walk(walker, streams, horizon, &mut |walker| {
        let levels = walker.levels().to_vec();
        trace.steps.push(walker.automaton.step(walker.now, walker.events(), &walker.outcome(), levels));
    })?;
    Ok(trace)
}

/// Does one run, and shows it to `visit` after each instant.
pub fn walk(walker: &mut Walker, streams: Streams, end: f64, visit: &mut dyn FnMut(&Walker)) -> Result<()> {
    walker.start(streams)?;
    visit(walker);
    while walker.next(end).is_some() {
        walker.advance()?;
        visit(walker);
    }
    Ok(())
}
