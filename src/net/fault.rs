//! The errors of nets without a meaning. Only an engine can place them in time.

use super::Event;
use crate::error::{Diagnostic, Error, ErrorKind, list};
use crate::model::{Instance, Net};
use crate::numeric::digits::decimal;
use crate::numeric::distinct;

/// After a step shorter than this share of the time so far, an engine calls [`zeno`].
pub const ZENO_STEP: f64 = 1e-8;

/// Points at the first of `declarations`. `message` is given the list of their names.
pub(super) fn meaningless(
    instance: &Instance,
    declarations: &[usize],
    message: &dyn Fn(String) -> String,
    hint: &str,
) -> Error {
    let message = message(list(declarations.iter().map(|&it| instance.name(it)), "and"));
    instance.error(
        ErrorKind::Meaningless,
        *declarations.first().unwrap_or(&0),
        Diagnostic::error(message).hint(hint),
    )
}

/// Adds the time to an error of the automaton.
pub fn at_time(mut error: Error, time: f64) -> Error {
    if let Some(first) = error.diagnostics.first_mut() {
        first.message = format!("at time {}, {}", decimal(time), first.message);
    }
    error
}

pub(super) fn declaration_of(net: &Net, event: Event) -> usize {
    match event {
        Event::Empty(tank) | Event::Full(tank) => net.tanks[tank].declaration,
        Event::Threshold(threshold) => net.tanks[net.thresholds[threshold].terms[0].0].declaration,
        Event::Due(transition) => net.transitions[transition].declaration,
    }
}

/// The error for events that pile up before a finite time, if they do. `history` has the newest first.
///
/// That shows as the newest event coming back ever faster, with gaps that head for 0. No delay runs out meanwhile,
/// since only finitely many can in finite time. It has to be caught here: a little later rounding would merge the
/// events, and might give the net a future that it does not have.
pub fn zeno(instance: &Instance, history: impl Iterator<Item = (f64, Event)> + Clone) -> Option<Error> {
    let history = history.take_while(|(_, event)| !matches!(event, Event::Due(_)));
    let (now, newest) = history.clone().next()?;
    let mut times = history.clone().filter(|&(_, event)| event == newest).map(|(time, _)| time);
    let times = [times.next()?, times.next()?, times.next()?, times.next()?];
    let gaps = [0, 1, 2].map(|i| times[i + 1] - times[i]).map(f64::abs);
    let shrinks = |newer: f64, older: f64| newer < older - 1e-15 * now;
    // Aitken's guess at how much more the gaps will shrink.
    let to_go = (gaps[1] - gaps[0]).powi(2) / (gaps[2] - 2.0 * gaps[1] + gaps[0]);
    let vanishes = shrinks(gaps[0], gaps[1]) && shrinks(gaps[1], gaps[2]) && to_go > 0.5 * gaps[0];
    if !(gaps[0] == 0.0 || (vanishes && gaps[0] <= 100.0 * ZENO_STEP * now)) {
        return None;
    }
    let recent = history.take(100).filter(|&(time, _)| time >= times[2]);
    let involved = distinct(recent.map(|(_, event)| declaration_of(&instance.net, event)));
    let hint = "they follow each other ever faster; switch after a delay, or keep the thresholds apart";
    Some(meaningless(
        instance,
        &involved,
        &|it| format!("infinitely many events of {it} come in finite time"),
        hint,
    ))
}
