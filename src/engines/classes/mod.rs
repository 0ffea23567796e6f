//! Stochastic state classes: exact transient analysis of nets without tanks.
//!
//! This is the regenerative analysis that Carnevali et al. use in *Modeling and Evaluation of Maintenance
//! Procedures for Gas Distribution Networks with Time-Dependent Parameters*.
//! `epoch` enumerates classes between regenerations, and `renewal` joins the epochs up.
//!
//! Exponentials are expanded in series on short intervals, so all arithmetic is on polynomials in scaled
//! coordinates. That avoids the cancellation of symbolic expolynomials, and each operation bounds its error.
//!
//! | The paper | Here |
//! |---|---|
//! | IMM, DET, EXP and GEN transitions | `TimeToFire` |
//! | Marking | a state of the `StateGraph` |
//! | Transient stochastic state class | a `Class` with its `Density` |
//! | Its support, a DBM zone | `Zone` |
//! | τ_age | `Class::entered` |
//! | Markov regenerative process, its regeneration points | `Process`, `Process::regenerations` |
//! | Regeneration epoch | `Epoch` |
//! | Local and global kernel | `Kernels` |
//! | Generalized Markov renewal equations | `renewal::solve` |

mod chain;
mod class;
mod curve;
mod delay;
mod density;
mod effort;
mod epoch;
mod graph;
mod grid;
mod process;
mod renewal;
mod reward;
mod tally;
mod timing;
mod transient;

use effort::Effort;
use graph::StateGraph;
use grid::Tick;
use process::Process;
use reward::{ACCUMULATED, INSTANT, Rewards};
use timing::Timing;
use transient::Means;

use super::occupancy::{Marking, Occupancy};
use super::{About, Budget, Cost, Engine, Memory, Solved, Subject};
use crate::engines::{Curve, Question};
use crate::error::Result;
use crate::limits::Limits;
use crate::logic::{Literal, Monitor, Path, Until};
use crate::method::Method;
use crate::model::{Formula, Instance, Mean, Measure};
use crate::note::Note;
use crate::numeric::Estimate;
use crate::reason::Reason;

/// With a wider bound than this on a probability, simulation does about as well.
const WIDEST: f64 = 1e-3;

/// A probability below this would be largely made of what is dropped as negligible, so less is dropped.
const RARE: f64 = 1e-7;

pub struct Classes;

impl Engine for Classes {
    fn about(&self) -> &'static About {
        &About {
            method: Method::Classes,
            summary: "Exact, for nets without tanks",
            cost: Cost::Numerical,
            subjects: &[Subject::Net],
            questions: &[Question::Curve, Question::Occupancy],
        }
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
    analyse(instance, &timing, None, Rewards::Markings, &effort, |process| {
        let Means { tallies, error } = process.solve(&ticks, &[], true)?;
        let rows = tallies.iter().map(|(&marking, tally)| Marking {
            tokens: process.graph.tokens(marking).to_vec(),
            probability: tally.values.iter().map(|sum| sum.value.clamp(0.0, 1.0)).collect(),
            sojourn: tally.integrals(timing.grid.tick()).last().map_or(0.0, |time| time.value.max(0.0)),
        });
        let rounding = |i: usize| tallies.values().map(|tally| tally.values[i].error).sum::<f64>();
        let error = usable(error + (0..ticks.len()).map(rounding).fold(0.0, f64::max))?;
        let reached = |it: &Marking| it.sojourn > 0.0 || it.probability.iter().any(|&p| p > 0.0);
        Ok(Occupancy::exact(rows.filter(reached).collect(), instance.horizon, error))
    })
}

fn probability(instance: &Instance, formula: &Formula, times: &[f64], effort: &Effort) -> Result<Curve> {
    let path = Path::new(formula).ok_or(Reason::NestedInClasses)?;
    let windows: Vec<f64> = path.untils().iter().flat_map(|until| [until.from, until.to]).collect();
    let (timing, ticks) = prepare(instance, times, &windows, effort)?;
    let point = |means: &Means, index: usize| {
        let sum = means.tallies.get(&INSTANT).map(|tally| tally.values[index]).unwrap_or_default();
        let error = usable(means.error + sum.error)?;
        // What is certain comes out as 1, so that `P>=1` can hold.
        let value = if sum.value + error >= 1.0 && error < 1e-9 { 1.0 } else { sum.value };
        Ok(Estimate { value, ..Estimate::around(sum.value, error) }.probability())
    };
    if let Some(condition) = Literal::new(formula) {
        analyse(instance, &timing, None, Rewards::Condition(condition), effort, |process| {
            let means = process.solve(&ticks, &[], false)?;
            let points = (0..ticks.len()).map(|index| point(&means, index)).collect::<Result<_>>()?;
            Ok(curve(points, &process.graph))
        })
    } else {
        let in_ticks = |time: f64| timing.grid.ticks(time) as f64;
        let path =
            path.map(&mut |until| Until { from: in_ticks(until.from), to: in_ticks(until.to), ..until });
        let Monitor { phases, end, .. } = Monitor::new(path.clone());
        analyse(instance, &timing, Some(&path), Rewards::Verdict, effort, |process| {
            // The latest time first, since the others can use its kernels.
            let mut points = Vec::new();
            for (left, at) in times.iter().map(|&time| timing.grid.ticks(time)).enumerate().rev() {
                let boundaries: Vec<Tick> = phases.iter().map(|&start| at + start as Tick).collect();
                let before = effort.spent();
                let end = [timing.grid.past(at + end as Tick)];
                points.push(point(&process.solve(&end, &boundaries, false)?, 0)?);
                if points.len() > 1 {
                    effort.afford((effort.spent() - before) * left as u64 / 3)?;
                }
            }
            points.reverse();
            Ok(curve(points, &process.graph))
        })
    }
}

fn mean(instance: &Instance, expression: &Mean, times: &[f64], effort: &Effort) -> Result<Curve> {
    let (timing, ticks) = prepare(instance, times, &[], effort)?;
    let rewards = Rewards::Mean(expression);
    analyse(instance, &timing, None, rewards, effort, |process| {
        let Means { tallies, error } = process.solve(&ticks, &[], expression.accumulated.is_some())?;
        let (error, graph) = (usable(error)?, &mut process.graph);

        // A run that was misplaced or cut off may have had any of these rewards.
        let (mut sizes, mut is_positive) = ([0.0; 2], true);
        for state in graph.visited() {
            for (reward, value) in rewards.of(graph, state).unwrap_or_default() {
                (sizes[reward], is_positive) = (value.abs().max(sizes[reward]), is_positive && value > 0.0);
            }
        }
        let integrals = tallies.get(&ACCUMULATED).map(|tally| tally.integrals(timing.grid.tick()));
        let point = |(index, time): (usize, &f64)| {
            let now = tallies.get(&INSTANT).map(|tally| tally.values[index]).unwrap_or_default();
            let past = integrals.as_ref().map(|integrals| integrals[index]).unwrap_or_default();
            let lost = error * (sizes[INSTANT] + sizes[ACCUMULATED] * time);
            let Estimate { value, low, high } =
                Estimate::around(now.value + past.value, now.error + past.error + lost);
            let least = if is_positive { 0.0 } else { f64::NEG_INFINITY };
            Estimate { value: value.max(least), low: low.max(least), high }
        };
        let mut curve = curve(times.iter().enumerate().map(point).collect(), graph);
        if graph.has_frontier() && !graph.is_certain {
            curve.notes.push(Note::MeanCutOff { probability: error });
        }
        Ok(curve)
    })
}

/// Where there is just one run there is no series and nothing is cut off, so the answer is plain.
fn curve(mut points: Vec<Estimate>, graph: &StateGraph) -> Curve {
    if graph.is_certain {
        points.iter_mut().for_each(|point| *point = Estimate::around(point.value, 0.0));
    }
    Curve { points, notes: graph.notes() }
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
    path: Option<&Path<Literal>>,
    rewards: Rewards,
    effort: &Effort,
    work: impl Fn(&mut Process) -> Result<T>,
) -> Result<T> {
    let mut tracked = vec![false; timing.delays.len()];
    loop {
        let graph = StateGraph::new(instance, &timing.delays, path.cloned().map(Monitor::new), effort.limits);
        let mut process = Process::new(graph, timing, rewards, tracked.clone(), effort);
        let result = work(&mut process);
        if process.tracked == tracked {
            return result;
        }
        tracked = process.tracked;
    }
}

/// Passes a bound on a probability's error that is narrow enough to be of use.
fn usable(error: f64) -> Result<f64> {
    if error <= WIDEST {
        return Ok(error);
    }
    Err(Reason::LostDigits.into())
}
