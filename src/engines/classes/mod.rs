//! Stochastic state classes: exact transient analysis of nets without tanks.
//!
//! This is the regenerative analysis that Carnevali et al. use in *Modeling and Evaluation of Maintenance
//! Procedures for Gas Distribution Networks with Time-Dependent Parameters*.
//! `epoch` enumerates classes between regenerations, and `renewal` joins the epochs up.
//!
//! Exponentials are expanded in series on short intervals, so all arithmetic is on polynomials in scaled
//! coordinates. That avoids the cancellation of symbolic expolynomials, and each operation bounds its error.

mod chain;
mod class;
mod curve;
mod delay;
mod density;
mod effort;
mod engine;
mod epoch;
mod grid;
mod monitor;
mod renewal;
mod reward;
mod space;
mod tally;
mod timing;
mod transient;

use effort::Effort;
use engine::Engine;
use grid::Tick;
use monitor::Monitor;
use reward::{ACCUMULATED, INSTANT, Rewards};
use space::Space;
use timing::Timing;
use transient::{Means, Transient};

use super::occupancy::{Marking, Occupancy};
use super::{Budget, Cost, Memory, Solved, Subject};
use crate::error::Result;
use crate::estimate::{Curve, Estimate, Method};
use crate::limits::Limits;
use crate::model::{Formula, Instance, Mean, Measure};
use crate::note::{Note, Question, Reason};

/// With a wider bound than this on a probability, simulation does about as well.
const WIDEST: f64 = 1e-3;

/// A probability below this would be largely made of what is dropped as negligible, so less is dropped.
const RARE: f64 = 1e-7;

pub struct Classes;

impl super::Engine for Classes {
    fn method(&self) -> Method {
        Method::Classes
    }

    fn summary(&self) -> &'static str {
        "Exact, for nets without tanks"
    }

    fn cost(&self) -> Cost {
        Cost::Numerical
    }

    fn suits(&self, subject: Subject) -> bool {
        subject == Subject::Net
    }

    fn takes(&self, question: Question) -> bool {
        matches!(question, Question::Curve | Question::Occupancy)
    }

    fn curve(&self, instance: &Instance, times: &[f64], budget: &Budget, _: &mut Memory) -> Result<Solved> {
        // The default limit is for giving up early and simulating. Who asks for state classes would rather wait.
        let mut limits = *budget.limits;
        if budget.is_last_resort && limits.classes == Limits::default().classes {
            limits.classes *= 10;
        }
        solve(instance, times, &limits).map(Solved::from)
    }

    fn occupancy(&self, instance: &Instance, times: &[f64], budget: &Budget) -> Result<Occupancy> {
        markings(instance, times, budget.limits)
    }
}

/// The query at each of the ascending `times`. Each bound covers rounding, series and what was cut off.
fn solve(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Curve> {
    let effort = Effort::new(limits);
    match &instance.query()?.measure {
        Measure::Probability(formula) => {
            let curve = probability(instance, formula, times, &effort)?;
            let finer = effort.finer().filter(|_| curve.points.iter().all(|point| point.high < RARE));
            Ok(finer.and_then(|effort| probability(instance, formula, times, &effort).ok()).unwrap_or(curve))
        }
        Measure::Mean(expression) => mean(instance, expression, times, &effort),
        Measure::LongRun(_) => Err(Reason::LongRun.into()),
    }
}

/// The probability of every marking at each of the ascending `times`, in one pass. The query plays no part.
fn markings(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Occupancy> {
    let effort = Effort::new(limits);
    let (timing, ticks) = prepare(instance, times, &[], &effort)?;
    analyse(instance, &timing, None, Rewards::Markings, &effort, |transient| {
        let Means { tallies, error } = transient.solve(&ticks, &[], true)?;
        let rows = tallies.iter().map(|(&marking, tally)| Marking {
            tokens: transient.engine.space.tokens(marking).to_vec(),
            probability: (0..ticks.len()).map(|i| tally.value(i).probability().value).collect(),
            sojourn: tally.integrals(timing.grid.tick()).last().map_or(0.0, |time| time.value.max(0.0)),
        });
        let rounding = |i| tallies.values().map(|tally| radius(tally.value(i))).sum::<f64>();
        let error = usable(error + (0..ticks.len()).map(rounding).fold(0.0, f64::max))?;
        let reached = |it: &Marking| it.sojourn > 0.0 || it.probability.iter().any(|&p| p > 0.0);
        Ok(Occupancy::exact(rows.filter(reached).collect(), instance.horizon, error))
    })
}

fn probability(instance: &Instance, formula: &Formula, times: &[f64], effort: &Effort) -> Result<Curve> {
    let windows = monitor::windows(formula)?;
    let (timing, ticks) = prepare(instance, times, &windows, effort)?;
    let point = |means: &Means, index: usize| {
        let sum = means.tallies.get(&INSTANT).map(|tally| tally.value(index)).unwrap_or_default();
        let error = usable(means.error + radius(sum))?;
        // What is certain comes out as 1, so that `P>=1` can hold.
        let value = if sum.value + error >= 1.0 && error < 1e-9 { 1.0 } else { sum.value };
        Ok(Estimate { value, ..Estimate::around(sum.value, error) }.probability())
    };
    if windows.is_empty() {
        analyse(instance, &timing, None, Rewards::Condition(formula), effort, |transient| {
            let means = transient.solve(&ticks, &[], false)?;
            let points = (0..ticks.len()).map(|index| point(&means, index)).collect::<Result<_>>()?;
            Ok(curve(points, &transient.engine.space))
        })
    } else {
        let monitor = Monitor::new(formula, &timing.grid);
        analyse(instance, &timing, Some(&monitor), Rewards::Verdict, effort, |transient| {
            // The latest time first, since the others can use its kernels.
            let mut points = Vec::new();
            for (left, at) in times.iter().map(|&time| timing.grid.ticks(time)).enumerate().rev() {
                let boundaries: Vec<Tick> = monitor.boundaries.iter().map(|boundary| at + boundary).collect();
                let before = effort.spent();
                let end = [timing.grid.past(at + monitor.end)];
                points.push(point(&transient.solve(&end, &boundaries, false)?, 0)?);
                if points.len() > 1 {
                    effort.afford((effort.spent() - before) * left as u64 / 3)?;
                }
            }
            points.reverse();
            Ok(curve(points, &transient.engine.space))
        })
    }
}

fn mean(instance: &Instance, expression: &Mean, times: &[f64], effort: &Effort) -> Result<Curve> {
    let (timing, ticks) = prepare(instance, times, &[], effort)?;
    let rewards = Rewards::Mean(expression);
    analyse(instance, &timing, None, rewards, effort, |transient| {
        let Means { tallies, error } = transient.solve(&ticks, &[], expression.accumulated.is_some())?;
        let (error, space) = (usable(error)?, &mut transient.engine.space);

        // A run that was misplaced or cut off may have had any of these rewards.
        let (mut sizes, mut is_positive) = ([0.0; 2], true);
        for state in space.visited() {
            for (reward, value) in rewards.of(space, state).unwrap_or_default() {
                (sizes[reward], is_positive) = (value.abs().max(sizes[reward]), is_positive && value > 0.0);
            }
        }
        let integrals = tallies.get(&ACCUMULATED).map(|tally| tally.integrals(timing.grid.tick()));
        let point = |(index, time): (usize, &f64)| {
            let now = tallies.get(&INSTANT).map(|tally| tally.value(index)).unwrap_or_default();
            let past = integrals.as_ref().map(|integrals| integrals[index]).unwrap_or_default();
            let lost = error * (sizes[INSTANT] + sizes[ACCUMULATED] * time);
            let Estimate { value, low, high } =
                Estimate::around(now.value + past.value, radius(now) + radius(past) + lost);
            let least = if is_positive { 0.0 } else { f64::NEG_INFINITY };
            Estimate { value: value.max(least), low: low.max(least), high }
        };
        let mut curve = curve(times.iter().enumerate().map(point).collect(), space);
        if space.has_frontier() && !space.is_certain {
            curve.notes.push(Note::MeanCutOff { probability: error });
        }
        Ok(curve)
    })
}

/// Where there is just one run there is no series and nothing is cut off, so the answer is plain.
fn curve(mut points: Vec<Estimate>, space: &Space) -> Curve {
    if space.is_certain {
        points.iter_mut().for_each(|point| *point = Estimate::around(point.value, 0.0));
    }
    Curve { points, notes: space.notes() }
}

/// The net's delays and the `times` in ticks, for a query whose windows have these ends.
fn prepare(
    instance: &Instance,
    times: &[f64],
    windows: &[f64],
    effort: &Effort,
) -> Result<(Timing, Vec<Tick>)> {
    let latest = |times: &[f64]| times.iter().copied().fold(0.0, f64::max);
    let timing = Timing::new(instance, &[windows, times].concat(), latest(times) + latest(windows), effort)?;
    let ticks = times.iter().map(|&time| timing.grid.past(timing.grid.ticks(time))).collect();
    Ok((timing, ticks))
}

/// Runs `work`, and again each time that one more clock turns out to go on after a pause.
fn analyse<T>(
    instance: &Instance,
    timing: &Timing,
    monitor: Option<&Monitor>,
    rewards: Rewards,
    effort: &Effort,
    work: impl Fn(&mut Transient) -> Result<T>,
) -> Result<T> {
    let mut tracked = vec![false; timing.laws.len()];
    loop {
        let space = Space::new(instance, &timing.laws, monitor, effort.limits);
        let mut transient = Transient::new(Engine::new(space, timing, rewards, tracked.clone(), effort));
        let result = work(&mut transient);
        if transient.engine.tracked == tracked {
            return result;
        }
        tracked = transient.engine.tracked;
    }
}

fn radius(estimate: Estimate) -> f64 {
    (estimate.high - estimate.low) / 2.0
}

/// Passes a bound on a probability's error that is narrow enough to be of use.
fn usable(error: f64) -> Result<f64> {
    if error <= WIDEST {
        return Ok(error);
    }
    Err(Reason::LostDigits.into())
}
