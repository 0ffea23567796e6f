//! The errors of questions that the digits of a double cannot settle.

use super::fault::{declaration_of, meaningless};
use super::{Automaton, Event, Hyperplane, ModeId};
use crate::error::{Error, Result};
use crate::model::{COINCIDENCE, Delay, Instance, ROUNDING, Transition};

/// Times are taken to coincide only if the delays that run are this many times longer than their rounding.
const MARGIN: f64 = 1e4;

/// The error for `events` that rounding cannot put in order. With none, it points at the query.
#[cold]
pub fn unresolved(instance: &Instance, events: &[Event]) -> Error {
    let query = instance.query.as_ref().map(|query| query.declaration);
    let culprit = events.first().map(|&event| declaration_of(&instance.net, event)).or(query);
    let message = |name| format!("rounding hides the order of the events around {name}");
    let hint = "the net's levels or times differ too much in size, or it magnifies small changes; \
                count levels and times from nearer to where things happen";
    meaningless(instance, culprit.as_slice(), &message, hint)
}

/// Refuses to go on from a threshold if its levels, at this `drift`, take long to get clear of their rounding.
#[inline]
pub(super) fn require_resolution(instance: &Instance, plane: &Hyperplane, drift: f64) -> Result<()> {
    let blur = COINCIDENCE * ROUNDING * (plane.bound / drift).abs();
    let reach = instance.query.as_ref().map_or(instance.horizon, |query| query.at + query.lookahead());
    let matters =
        || blur > 1e-3 * reach || instance.net.transitions.iter().any(|it| is_shorter(it, MARGIN * blur));
    if blur > 1e-9 * reach && reach > 0.0 && matters() {
        return Err(unresolved(instance, &[Event::Full(plane.terms[0].0)]));
    }
    Ok(())
}

/// Whether this `error` of a time matters beside a delay that runs in `mode`.
#[cold]
pub fn outlasts(automaton: &Automaton, mode: ModeId, error: f64) -> bool {
    let transitions = &automaton.instance.net.transitions;
    automaton.enabled(mode).iter().any(|&it| is_shorter(&transitions[it], MARGIN * COINCIDENCE * error))
}

/// Whether its delay is as a rule shorter than `time`.
#[cold]
fn is_shorter(transition: &Transition, time: f64) -> bool {
    match &transition.delay {
        Delay::Immediate => false,
        Delay::Timed(delay) => 0.0 < *delay && *delay < time,
        Delay::Random(distribution) => distribution.cdf(time) > 0.99,
    }
}

/// The error for a tank at which rounding swallows a flow, or all that its flows add.
#[cold]
pub(super) fn swamped(instance: &Instance, tank: usize) -> Error {
    let message = |name| format!("the flows of {name} cancel so nearly that rounding hides what is left");
    let hint = "leave out the large flows that cancel, and give their difference as one flow";
    meaningless(instance, &[instance.net.tanks[tank].declaration], &message, hint)
}

/// The error for a mean whose integral over time, or over the delay, has no bound.
#[cold]
pub fn diverges(instance: &Instance) -> Error {
    let query = instance.query.as_ref().map(|query| query.declaration);
    let message =
        |name| format!("the integral that gives the mean of {name} is infinite, or too steep to bound");
    meaningless(
        instance,
        query.as_slice(),
        &message,
        "keep what it divides by away from 0, as in `1 / (x + 0.01)`",
    )
}
