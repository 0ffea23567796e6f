//! Simulation: any net, from event to event, with confidence intervals.
//!
//! A `walker` adds time to the net's automaton, `measure` reads the query off its runs, and `statistics`
//! decides how many runs there are and what they say.
//!
//! | In Bösel, *Simulation von Hybriden Petri Netzen mit druckabhängigen Transitionen* | Here |
//! |---|---|
//! | pressure-dependent transition (*druckabhängige Transition*) | an `Outlet` of the model |
//! | run (*Durchlauf*), Algorithm 2 | `Walker`, with its random numbers from `Streams` |
//! | state Γ = (m, x, c, g) | the walker's mode for m, its levels for x, and `Clocks` for c and g |
//! | concession (*Erlaubnis*), enabling (*Freigabe*) | `Automaton::enabled`, `Event::Due` |
//! | evolution of the levels (*Entwicklung der Füllstände*) | `Trajectory` |
//! | set of events ℰ(Γ) (*Ereignismenge*) | `Agenda` |
//! | ℰᵀ: events of transitions | `Clocks::offer` |
//! | ℰᴾ, ℰᴬ: events of continuous places and of test and inhibitor arcs | `Automaton::crossings`, and `CurvedEvents` where an outlet is open |
//! | handling an event | `Automaton::instant` |
//! | condition (*Bedingung*) and its statistics | the query, read by `Runs`; `Tally` |

mod agenda;
mod clocks;
mod conditional;
mod curved;
mod engine;
#[cfg(any(target_arch = "wasm32", test))]
mod fan;
mod measure;
mod occupancy;
mod plant;
mod record;
mod statistics;
mod streams;
#[cfg(test)]
mod tests;
mod walker;

pub use engine::Simulation;
#[cfg(test)]
pub use record::{run_with_delay, trace};
pub use statistics::{
    Moments, Progress, Quantity, Sampled, Sampler, Sampling, Tally, Target, estimate, intervals,
};
pub use streams::Streams;
#[cfg(any(test, target_arch = "wasm32"))]
pub use {
    fan::Fan,
    record::{SEARCHED_RUNS, first_failure},
    statistics::{Plan, Standing},
};

use crate::error::Result;
use crate::limits::Limits;
use crate::model::Instance;
use crate::note::Note;
use conditional::Slices;
use measure::Runs;

/// The query at each of the ascending `times`, all from one set of runs, with the least work.
fn solve(
    instance: &Instance,
    times: &[f64],
    options: &Sampling,
    limits: &Limits,
    progress: Progress,
) -> Result<Sampled> {
    let sliced = |free: usize| {
        let target = Slices::target(&sampler(instance, times, limits)?.0);
        let slices = || Ok(Box::new(Slices::new(instance, times, limits, free)?) as Box<dyn Sampler>);
        let mut sampled = estimate(&target, options, progress, &slices)?;
        let transition = instance.name(instance.net.transitions[free].declaration).to_owned();
        sampled.curve.notes.push(Note::OneDelayExact { transition });
        Ok(sampled)
    };
    let free =
        if instance.plant.is_some() { None } else { conditional::choose(instance, times, options, limits) };
    // A slice may outgrow the region engine where plain runs do fine. Any other error comes again.
    let sampled = free.map(sliced).and_then(Result::ok);
    sampled.map_or_else(|| solve_plainly(instance, times, options, limits, progress), Ok)
}

/// The same from plain runs alone. Neighbouring points of a sweep then share their runs, and lie on a smooth curve.
fn solve_plainly(
    instance: &Instance,
    times: &[f64],
    options: &Sampling,
    limits: &Limits,
    progress: Progress,
) -> Result<Sampled> {
    if instance.plant.is_some() {
        return plant::solve(instance, times, options, limits, progress);
    }
    options.validate()?;
    let (target, mut runs) = Runs::of_query(instance, times, limits)?;
    if let Some(certain) = runs.only_run(&target)? {
        return Ok(certain);
    }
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
    let (target, runs) = Runs::of_query(instance, times, limits)?;
    Ok((target, Box::new(runs)))
}
