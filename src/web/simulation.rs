//! The simulation view: a plan that the page's workers carry out together, fans and single runs.

use std::ops::Range;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{Reply, from_js, to_js};
use crate::Limits;
use crate::engines::simulation::{self, Fan, Plan, SEARCHED_RUNS, Sampling, Standing, Tally};
use crate::error::{Error, Result};
use crate::estimate::Estimate;
use crate::explain::{self, time_unit};
use crate::model::{Instance, Measure, Query, Variable, compare};
use crate::study::Request;

const CURVE_STEPS: u32 = 60;
const FAN_STEPS: u32 = 120;
const SHOWN_RUNS: usize = 40;
const SHOWN_EVENTS: usize = 500;
/// More than a wave of the page's workers takes.
const LISTED_BATCHES: usize = 1024;

/// What a request asks about.
struct Subject {
    instance: Instance,
    options: Sampling,
    limits: Limits,
}

impl Subject {
    fn new(request: JsValue) -> Result<Self> {
        let request: Request = from_js(request)?;
        let study = request.study()?;
        let (options, limits) = (study.options.sampling(study.seed(), 1), study.options.limits);
        Ok(Self { instance: study.instance(request.check.as_deref())?, options, limits })
    }

    /// Evenly spaced times with the check's own among them, and which one that is.
    fn times(&self) -> Result<(Vec<f64>, usize)> {
        let &Query { at, ref measure, .. } = self.instance.query()?;
        if matches!(measure, Measure::LongRun(_)) {
            return Ok((vec![at], 0));
        }
        let mut times = grid(self.instance.horizon.max(at), CURVE_STEPS);
        times.retain(|&time| compare(time, at).is_ne());
        let index = times.partition_point(|&time| time < at);
        times.insert(index, at);
        Ok((times, index))
    }

    /// How far a run is drawn: far enough to show why the check holds or fails.
    fn horizon(&self) -> f64 {
        let reach = self.instance.query.as_ref().map_or(0.0, |query| query.at + query.lookahead());
        self.instance.horizon.max(reach)
    }

    fn signals(&self) -> impl Iterator<Item = (&str, Variable)> {
        let Instance { net, .. } = &self.instance;
        let tanks = net.tanks.iter().enumerate().map(|(i, tank)| (tank.declaration, Variable::Level(i)));
        let places = net.places.iter().enumerate().map(|(i, place)| (place.declaration, Variable::Tokens(i)));
        tanks.chain(places).map(|(declaration, variable)| (self.instance.name(declaration), variable))
    }

    /// The tank or place called `name`, or else the first one that the check reads, or else the first of all.
    fn signal(&self, name: &str) -> Result<(&str, Variable)> {
        let thresholds = &self.instance.net.thresholds;
        let is_read = |signal: Variable| {
            let matches = |variable| match variable {
                Variable::Side(i) => thresholds[i].terms.iter().any(|term| Variable::Level(term.0) == signal),
                _ => variable == signal,
            };
            self.instance.query.as_ref().is_some_and(|query| query.reads(&matches))
        };
        let best = self.signals().min_by_key(|&(own, variable)| (own != name, !is_read(variable)));
        best.ok_or_else(|| Error::input("the model has no tank or place to draw"))
    }
}

fn grid(end: f64, steps: u32) -> Vec<f64> {
    (0..=steps).map(|step| end * f64::from(step) / f64::from(steps)).collect()
}

#[derive(Serialize)]
struct Stage<'a> {
    times: &'a [f64],
    at: usize,
    unit: Option<&'a str>,
    standing: &'a Standing,
    batches: Vec<Range<u64>>,
    runs: u64,
    done: f64,
    points: Vec<Estimate>,
}

/// Adds the tallies of the first batches to a simulation, or starts one, and says what to run next.
#[wasm_bindgen(js_name = simulationStage)]
pub fn stage(request: JsValue, standing: JsValue, tallies: JsValue) -> Reply {
    let subject = Subject::new(request)?;
    let (times, at) = subject.times()?;
    let (target, _) = simulation::sampler(&subject.instance, &times, &subject.limits)?;
    let mut plan = Plan::new(&target, &subject.options)?;
    if let Some(standing) = from_js(standing)? {
        plan.standing = standing;
    }
    from_js::<Vec<Tally>>(tallies)?.iter().try_for_each(|tally| plan.absorb(tally))?;
    to_js(&Stage {
        times: &times,
        at,
        unit: time_unit(&subject.instance.model),
        standing: &plan.standing,
        batches: plan.batches().take(LISTED_BATCHES).collect(),
        runs: plan.runs(),
        done: plan.fraction(),
        points: plan.report().curve.points,
    })
}

/// A tally for each of the batches.
#[wasm_bindgen(js_name = simulationBatches)]
pub fn batches(request: JsValue, batches: JsValue) -> Reply {
    let subject = Subject::new(request)?;
    let (times, _) = subject.times()?;
    let (_, mut sampler) = simulation::sampler(&subject.instance, &times, &subject.limits)?;
    let collect = |runs| Tally::collect(&mut *sampler, subject.options.seed, runs, times.len());
    to_js(&from_js::<Vec<Range<u64>>>(batches)?.into_iter().map(collect).collect::<Result<Vec<_>>>()?)
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Spread<'a> {
    signals: Vec<&'a str>,
    chosen: &'a str,
    is_tank: bool,
    unit: Option<&'a str>,
    runs: usize,
    times: &'a [f64],
    quantiles: [Vec<f64>; 5],
    paths: &'a [Vec<f64>],
    thresholds: Vec<f64>,
}

/// The quantiles and the first few runs of a tank's level or a place's tokens.
#[wasm_bindgen(js_name = simulationFan)]
pub fn fan(request: JsValue, signal: &str) -> Reply {
    let subject = Subject::new(request)?;
    let Subject { instance, options, limits } = &subject;
    let ((chosen, variable), times) = (subject.signal(signal)?, grid(subject.horizon(), FAN_STEPS));
    let fan = Fan::new(instance, variable, &times, options.seed, limits)?;
    let thresholds = instance.net.thresholds.iter().filter_map(|threshold| match &threshold.terms[..] {
        [(tank, weight)] if Variable::Level(*tank) == variable => {
            Some(threshold.bound.constant()? / weight.constant()?)
        }
        _ => None,
    });
    to_js(&Spread {
        signals: subject.signals().map(|(name, _)| name).collect(),
        chosen,
        is_tank: matches!(variable, Variable::Level(_)),
        unit: time_unit(&instance.model),
        runs: fan.runs.len(),
        times: &times,
        quantiles: fan.quantiles(),
        paths: &fan.runs[..fan.runs.len().min(SHOWN_RUNS)],
        thresholds: thresholds.filter(|&level| level > 0.0 && level.is_finite()).collect(),
    })
}

#[derive(Serialize)]
struct SingleRun {
    corners: Vec<[f64; 2]>,
    holds: Option<bool>,
    events: Vec<(f64, String)>,
    unit: Option<String>,
    omitted: usize,
}

/// One run: the corners of a signal's curve, the verdict, and the events in words.
#[wasm_bindgen(js_name = simulationRun)]
pub fn run(request: JsValue, signal: &str, number: u32) -> Reply {
    let subject = Subject::new(request)?;
    let (Subject { instance, options, limits }, number) = (&subject, u64::from(number));
    let mut trace = simulation::trace(instance, options.seed, number, subject.horizon(), limits)?;
    let omitted = trace.steps.len().saturating_sub(SHOWN_EVENTS);
    trace.end = trace.steps.get(SHOWN_EVENTS).map_or(trace.end, |step| step.time);
    trace.steps.truncate(SHOWN_EVENTS);
    let mut run = explain::Run::new(instance, &trace, None);
    let corners = match subject.signal(signal)?.1 {
        Variable::Level(tank) => run.tanks.swap_remove(tank).curve,
        Variable::Tokens(place) => {
            let ends = trace.steps.iter().skip(1).map(|step| step.time).chain([trace.end]);
            let stretch = |(step, end): (&crate::net::Step, f64)| {
                [step.time, end].map(|time| [time, step.tokens[place].into()])
            };
            trace.steps.iter().zip(ends).flat_map(stretch).collect()
        }
        _ => Vec::new(),
    };
    let holds = match instance.query.as_ref().map(|query| &query.measure) {
        Some(Measure::Probability(_)) if instance.plant.is_none() => {
            Some(simulation::first_failure(instance, options.seed, number..number + 1, limits)?.is_none())
        }
        _ => None,
    };
    let happenings = run.moments.into_iter().filter(|moment| !moment.elements.is_empty());
    to_js(&SingleRun {
        corners,
        holds,
        events: happenings.map(|moment| (moment.time, moment.words)).collect(),
        unit: run.unit,
        omitted,
    })
}

/// The number of the first failing run from `first` on, or null if the search finds none.
#[wasm_bindgen(js_name = simulationFailure)]
pub fn failure(request: JsValue, first: u32) -> Reply {
    let (Subject { instance, options, limits }, first) = (Subject::new(request)?, u64::from(first));
    to_js(&simulation::first_failure(&instance, options.seed, first..first + SEARCHED_RUNS, &limits)?)
}
