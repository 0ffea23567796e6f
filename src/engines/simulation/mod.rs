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
mod price;
mod range;
mod record;
mod statistics;
mod streams;
#[cfg(test)]
mod tests;
mod walker;

pub use engine::Simulation;
#[cfg(test)]
pub use record::{run_with_delay, trace};
pub use statistics::{Moments, Quantity, Sampler, Sampling, Scope, Tally, Target, estimate, intervals};
pub use streams::Streams;
#[cfg(any(test, target_arch = "wasm32"))]
pub use {
    fan::Fan,
    record::{SEARCHED_RUNS, Searched, first_failure},
    statistics::{Plan, Standing},
};

use super::{Budget, Solved};
use crate::error::Result;
use crate::limits::Limits;
use crate::model::Instance;
use crate::note::Note;
use conditional::{Slices, region_cost};
use measure::Runs;
use price::Price;

/// The query at each of the ascending `times`, all from one set of runs.
fn solve(instance: &Instance, times: &[f64], options: &Sampling, budget: &Budget) -> Result<Solved> {
    let Budget { limits, progress, plain, .. } = *budget;
    let plainly =
        |target: &Target| estimate(target, options, progress, &|| Ok(sampler(instance, times, limits)?.1));
    if instance.plant.is_some() {
        let mut solved = plainly(&plant::sampler(instance, times, limits)?.0)?;
        solved.curve.notes.extend(plant::warm_up(instance, limits)?);
        return Ok(solved);
    }
    let (target, mut runs) = Runs::of_query(instance, times, limits)?;
    options.validate()?;
    if let Some(certain) = runs.only_run(&target, options)? {
        return Ok(certain);
    }
    let choice = if plain { None } else { conditional::choose(&target, runs, times, options, limits)? };
    let Some((free, failure)) = choice else { return plainly(&target) };
    let slices = || Ok(Box::new(Slices::new(instance, times, limits, free)?) as Box<dyn Sampler>);
    let transition = instance.name(instance.net.transitions[free].declaration).to_owned();
    let sliced = failure.map_or_else(
        || estimate(&Slices::target(&target, region_cost(instance, times, free)), options, progress, &slices),
        Err,
    );
    let (mut solved, note) = match sliced {
        Ok(solved) => (solved, Note::OneDelayExact { transition }),
        // A slice may outgrow the region engine where plain runs do fine, or meet a fault that they are yet to meet.
        Err(error) => {
            (plainly(&target)?, Note::OneDelayFailed { transition, cause: error.message().to_owned() })
        }
    };
    solved.curve.notes.push(note);
    Ok(solved)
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
