//! One run, with its events in words and its levels as curves.

use serde::Serialize;

use super::event::{Happening, clause};
use super::wording::{number, time_unit};
use crate::model::{Instance, compare};
use crate::net::{Step, Trace};
use crate::plot::Level;

/// A curved level is drawn as this many straight pieces over the whole run, and a few at least per step.
const PIECES: f64 = 200.0;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "NetRun"))]
pub struct Run {
    pub horizon: f64,
    pub unit: Option<String>,
    /// The random delay s, unless the run was sampled.
    pub delay: Option<f64>,
    /// Whether other random delays are held at chosen values.
    pub sliced: bool,
    pub instants: Vec<Instant>,
    pub tanks: Vec<Level>,
    pub places: Vec<String>,
}

/// An instant at which something happens, and the state from then on.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Instant {
    pub time: f64,
    /// What happens and what that does to the flows: "`sewer` becomes full; `flood` starts".
    pub words: String,
    /// The tanks and transitions that take part.
    pub elements: Vec<String>,
    pub fired: Vec<usize>,
    pub tokens: Vec<u32>,
    pub rates: Vec<f64>,
}

impl Run {
    pub fn new(instance: &Instance, trace: &Trace, delay: Option<f64>) -> Self {
        let instant = |(index, step): (usize, &Step)| {
            let before = &trace.steps[index.saturating_sub(1)];
            let happening = match index {
                0 => Happening::start(instance, &step.fired),
                _ => Happening::new(instance, &step.events, Some(&step.fired), &before.tokens),
            };
            let words: Vec<String> =
                [happening.words].into_iter().chain(effects(instance, before, step)).collect();
            Instant {
                time: step.time,
                words: words.join("; "),
                elements: happening.elements,
                fired: step.fired.clone(),
                tokens: step.tokens.clone(),
                rates: step.rates.clone(),
            }
        };
        let tanks = instance.net.tanks.iter().enumerate().map(|(index, tank)| Level {
            name: instance.name(tank.declaration).to_owned(),
            capacity: Some(tank.capacity).filter(|capacity| capacity.is_finite()),
            curve: curve(trace, index, tank.capacity),
        });
        Self {
            horizon: trace.end,
            unit: time_unit(&instance.model).map(str::to_owned),
            delay,
            sliced: false,
            instants: trace.steps.iter().enumerate().map(instant).collect(),
            tanks: tanks.collect(),
            places: instance.net.places.iter().map(|it| instance.name(it.declaration).to_owned()).collect(),
        }
    }
}

fn curve(trace: &Trace, tank: usize, capacity: f64) -> Vec<[f64; 2]> {
    let (mut corners, mut drift) = (Vec::new(), None);
    for (index, step) in trace.steps.iter().enumerate() {
        let (trajectory, next) = (&step.trajectories[tank], trace.steps.get(index + 1));
        let at = |time: f64| [time, trajectory.level(time - step.time).clamp(0.0, capacity)];
        let before = std::mem::replace(&mut drift, trajectory.constant_drift());
        if drift.is_none() || drift != before {
            corners.push([step.time, step.levels[tank]]);
        }
        let length = next.map_or(trace.end, |next| next.time) - step.time;
        if drift.is_none() && length > 0.0 {
            let pieces = (PIECES * length / trace.end) as usize + 4;
            corners.extend((1..pieces).map(|piece| at(step.time + length * piece as f64 / pieces as f64)));
        }
        if next.is_none() && corners.last().is_some_and(|last| last[0] < trace.end) {
            corners.push(at(trace.end));
        }
    }
    corners
}

/// The flows that start, stop or change their rate.
fn effects(instance: &Instance, before: &Step, after: &Step) -> impl Iterator<Item = String> {
    let (mut started, mut stopped, mut changed) = (Vec::new(), Vec::new(), Vec::new());
    for (flow, (&old, &new)) in instance.net.flows.iter().zip(before.rates.iter().zip(&after.rates)) {
        let name = instance.name(flow.declaration);
        match (old > 0.0, new > 0.0) {
            (false, true) => started.push(name),
            (true, false) => stopped.push(name),
            _ if compare(old, new).is_ne() => changed.push((name, old, new)),
            _ => {}
        }
    }
    let change = match changed[..] {
        [(name, old, new)] => {
            Some(format!("`{name}` {} to {}", if new > old { "rises" } else { "drops" }, number(new)))
        }
        _ => clause(&changed.iter().map(|it| it.0).collect::<Vec<_>>(), ["changes", "change their rates"]),
    };
    [clause(&started, ["starts", "start"]), clause(&stopped, ["stops", "stop"]), change].into_iter().flatten()
}
