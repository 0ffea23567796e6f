//! The simulation view: a plan that the page's workers carry out together, fans and single runs.

use std::ops::Range;

use serde::Serialize;

use crate::Limits;
use crate::engines::simulation::{self, Fan, Plan, SEARCHED_RUNS, Sampling, Searched, Standing, Tally};
use crate::engines::{Curve, Draws, follow};
use crate::error::{Error, Result};
use crate::explain::{self, time_unit};
use crate::model::{Instance, Measure, Query, Variable, compare};
use crate::note::Note;
use crate::numeric::Estimate;
use crate::study::evenly;
use crate::web::request::Request;

const CURVE_POINTS: usize = 61;
const FAN_POINTS: usize = 121;
const SHOWN_RUNS: usize = 40;
const SHOWN_EVENTS: usize = 500;
/// More than a wave of the page's workers takes.
const LISTED_BATCHES: usize = 1024;

/// A simulation under way.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Stage {
    times: Vec<f64>,
    /// Which of the times is the check's own.
    at: usize,
    unit: Option<String>,
    /// To be handed back as it is.
    standing: Standing,
    /// What to run next, in order. Empty when the precision is met.
    batches: Vec<Range<u64>>,
    runs: u64,
    done: f64,
    /// Empty before the first run.
    points: Vec<Estimate>,
    /// Why the intervals may be too narrow, once all runs are in.
    notes: Vec<Note>,
}

/// How a tank's level or a place's tokens spread over the runs.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Spread {
    signals: Vec<String>,
    chosen: String,
    is_tank: bool,
    unit: Option<String>,
    runs: usize,
    times: Vec<f64>,
    /// At 5%, 25%, 50%, 75% and 95%, each over the times.
    quantiles: [Vec<f64>; 5],
    /// The first few runs.
    paths: Vec<Vec<f64>>,
    /// The levels that guards and the check compare this tank with.
    thresholds: Vec<f64>,
}

/// The corners of a signal's curve, the verdict, and the events in words.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SingleRun {
    corners: Vec<[f64; 2]>,
    holds: Option<bool>,
    events: Vec<(f64, String)>,
    unit: Option<String>,
    /// How many more events there are.
    omitted: usize,
}

/// What a request asks about.
pub struct Subject {
    instance: Instance,
    options: Sampling,
    limits: Limits,
}

impl Subject {
    pub fn new(request: &Request) -> Result<Self> {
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
        let mut times = evenly(0.0, self.instance.horizon.max(at), CURVE_POINTS);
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

    /// Adds the tallies of the first batches to a simulation, or starts one, and says what to run next.
    pub fn stage(&self, standing: Option<Standing>, tallies: &[Tally]) -> Result<Stage> {
        let (times, at) = self.times()?;
        let (target, _) = simulation::sampler(&self.instance, &times, &self.limits)?;
        let mut plan = Plan::new(&target, &self.options)?;
        if let Some(standing) = standing {
            plan.standing = standing;
        }
        tallies.iter().try_for_each(|tally| plan.absorb(tally))?;
        let Curve { points, notes } = plan.report().curve;
        Ok(Stage {
            times,
            at,
            unit: time_unit(&self.instance.model).map(str::to_owned),
            batches: plan.batches().take(LISTED_BATCHES).collect(),
            runs: plan.runs(),
            done: plan.fraction(),
            points,
            notes,
            standing: plan.standing,
        })
    }

    pub fn tallies(&self, batches: Vec<Range<u64>>) -> Result<Vec<Tally>> {
        let (times, _) = self.times()?;
        let (_, mut sampler) = simulation::sampler(&self.instance, &times, &self.limits)?;
        let collect = |runs| Tally::collect(&mut *sampler, self.options.seed, runs, times.len());
        batches.into_iter().map(collect).collect()
    }

    pub fn fan(&self, signal: &str) -> Result<Spread> {
        let Self { instance, options, limits } = self;
        let ((chosen, variable), times) = (self.signal(signal)?, evenly(0.0, self.horizon(), FAN_POINTS));
        let fan = Fan::new(instance, variable, &times, options.seed, limits)?;
        let thresholds = instance.net.thresholds.iter().filter_map(|threshold| match &threshold.terms[..] {
            [(tank, weight)] if Variable::Level(*tank) == variable => {
                Some(threshold.bound.constant()? / weight.constant()?)
            }
            _ => None,
        });
        Ok(Spread {
            signals: self.signals().map(|(name, _)| name.to_owned()).collect(),
            chosen: chosen.to_owned(),
            is_tank: matches!(variable, Variable::Level(_)),
            unit: time_unit(&instance.model).map(str::to_owned),
            runs: fan.runs.len(),
            times,
            quantiles: fan.quantiles(),
            paths: fan.runs.into_iter().take(SHOWN_RUNS).collect(),
            thresholds: thresholds.filter(|&level| level > 0.0 && level.is_finite()).collect(),
        })
    }

    pub fn run(&self, signal: &str, number: u64) -> Result<SingleRun> {
        let Self { instance, options: Sampling { seed, .. }, limits } = self;
        let mut trace =
            follow(instance, Draws::Sampled { seed: *seed, number }, self.horizon(), limits)?.trace;
        let omitted = trace.steps.len().saturating_sub(SHOWN_EVENTS);
        trace.end = trace.steps.get(SHOWN_EVENTS).map_or(trace.end, |step| step.time);
        trace.steps.truncate(SHOWN_EVENTS);
        let mut run = explain::Run::new(instance, &trace, None);
        let corners = match self.signal(signal)?.1 {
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
            Some(Measure::Probability(_)) if instance.plant.is_none() => Some(
                simulation::first_failure(instance, *seed, number..number + 1, limits)?.failure.is_none(),
            ),
            _ => None,
        };
        let happenings = run.instants.into_iter().filter(|instant| !instant.elements.is_empty());
        let events = happenings.map(|instant| (instant.time, instant.words)).collect();
        Ok(SingleRun { corners, holds, events, unit: run.unit, omitted })
    }

    /// Looks for the first failing run from `first` on.
    pub fn failure(&self, first: u64) -> Result<Searched> {
        simulation::first_failure(
            &self.instance,
            self.options.seed,
            first..first + SEARCHED_RUNS,
            &self.limits,
        )
    }
}
