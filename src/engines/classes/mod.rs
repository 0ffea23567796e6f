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
mod support;
mod tally;
mod timing;
mod transient;
mod ways;

use effort::Effort;
use epoch::Scope;
use graph::StateGraph;
use grid::Tick;
use process::Process;
use reward::{ACCUMULATED, INSTANT, Rewards};
use timing::Timing;
use transient::Means;

use super::occupancy::{Marking, Occupancy};
use super::tie::{RATIONAL, is_rational};
use super::{About, Budget, Cost, Engine, Memory, Solved, Subject};
use crate::engines::{Curve, Question};
use crate::error::Result;
use crate::limits::Limits;
use crate::logic::{Literal, Monitor, Path, Until};
use crate::method::Method;
use crate::model::{Formula, Instance, Mean, Measure, ROUNDING};
use crate::net;
use crate::numeric::Estimate;
use crate::reason::Reason;

/// With a wider bound than this on a probability, simulation does about as well.
const WIDEST: f64 = 1e-3;

/// With bounds this wide beside it, an answer may be largely made of what was dropped, so less is dropped.
const VAGUE: f64 = 1e-6;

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
        solve(instance, times, budget.limits).map(Solved::from)
    }

    fn can_hold(&self, instance: &Instance, budget: &Budget) -> Result<Option<bool>> {
        let (query, effort) = (instance.query()?, Effort::new(budget.limits));
        let Measure::Probability(formula) = &query.measure else { return Ok(None) };
        judge(instance, formula, &[query.at], &effort, |process, moments| {
            let (last, boundaries) = &moments[0];
            process.can_earn(&Scope { last: *last, boundaries, ..Scope::default() }).map(Some)
        })
    }

    fn tie(&self, instance: &Instance, _: &Budget) -> Result<f64> {
        let mut distributions = instance.net.transitions.iter().filter_map(|it| it.distribution());
        Ok(if distributions.all(is_rational) { RATIONAL } else { 0.0 })
    }

    fn occupancy(&self, instance: &Instance, times: &[f64], budget: &Budget) -> Result<Occupancy> {
        markings(instance, times, budget.limits)
    }
}

/// The query at each of the ascending `times`. Each bound covers rounding, series and what was cut off.
fn solve(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Curve> {
    let attempt = |effort: &Effort| match &instance.query()?.measure {
        Measure::Probability(formula) => probability(instance, formula, times, effort),
        Measure::Mean(expression) => mean(instance, expression, times, effort),
        Measure::LongRun(_) => Err(Reason::LongRun.into()),
    };
    let effort = Effort::new(limits);
    let curve = attempt(&effort)?;
    let is_vague = curve.points.iter().all(|it| it.high - it.low > VAGUE * it.value.abs());
    Ok(effort.finer().filter(|_| is_vague).and_then(|effort| attempt(&effort).ok()).unwrap_or(curve))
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

/// For each time at which a formula is judged: when that is settled, and when the monitor's phases start.
type Moments = [(Tick, Vec<Tick>)];

/// Runs `work` on the process whose reward is the truth of `formula`.
fn judge<T>(
    instance: &Instance,
    formula: &Formula,
    times: &[f64],
    effort: &Effort,
    work: impl Fn(&mut Process, &Moments) -> Result<T>,
) -> Result<T> {
    let path = Path::new(formula).ok_or(Reason::NestedInClasses)?;
    let windows: Vec<f64> = path.untils().iter().flat_map(|until| [until.from, until.to]).collect();
    let (timing, _) = prepare(instance, times, &windows, effort)?;
    let in_ticks = |time: f64| timing.grid.ticks(time) as f64;
    let path = path.map(&mut |until| Until { from: in_ticks(until.from), to: in_ticks(until.to), ..until });
    let (Monitor { phases, end, .. }, condition) = (Monitor::new(path.clone()), Literal::new(formula));
    let moment = |at: Tick| {
        let boundaries = phases.iter().filter(|_| condition.is_none()).map(|&start| at + start as Tick);
        (timing.grid.past(at + end as Tick), boundaries.collect())
    };
    let moments: Vec<_> = times.iter().map(|&time| moment(timing.grid.ticks(time))).collect();
    let (path, rewards) =
        condition.map_or((Some(&path), Rewards::Verdict), |it| (None, Rewards::Condition(it)));
    analyse(instance, &timing, path, rewards, effort, |process| work(process, &moments))
}

fn probability(instance: &Instance, formula: &Formula, times: &[f64], effort: &Effort) -> Result<Curve> {
    judge(instance, formula, times, effort, |process, moments| {
        // A condition's times share one pass. Of a formula's the latest goes first, since the others can use its kernels.
        let passes = moments.chunk_by(|a, _| a.1.is_empty()).collect::<Vec<_>>().into_iter().enumerate();
        let mut points = Vec::new();
        for (left, pass) in passes.rev() {
            let (before, ends): (_, Vec<Tick>) = (effort.spent(), pass.iter().map(|it| it.0).collect());
            let means = process.solve(&ends, &pass[0].1, false)?;
            if !points.is_empty() {
                effort.afford((effort.spent() - before) * left as u64 / 3)?;
            }
            for index in (0..ends.len()).rev() {
                let sum = means.tallies.get(&INSTANT).map(|tally| tally.values[index]).unwrap_or_default();
                let error = usable(means.error + sum.error)?;
                let value = if sum.value + error >= 1.0 && error < 1e-9 { 1.0 } else { sum.value };
                points.push(
                    Estimate { value, ..Estimate::around(sum.value, error + f64::MIN_POSITIVE) }
                        .probability(),
                );
            }
        }
        points.reverse();
        // Where there is just one run there is no series and nothing is cut off.
        if process.graph.is_certain {
            points.iter_mut().for_each(|point| *point = Estimate::around(point.value.round(), 0.0));
        }
        Ok(Curve { points, notes: process.graph.notes() })
    })
}

fn mean(instance: &Instance, expression: &Mean, times: &[f64], effort: &Effort) -> Result<Curve> {
    let (timing, ticks) = prepare(instance, times, &[], effort)?;
    let rewards = Rewards::Mean(expression);
    analyse(instance, &timing, None, rewards, effort, |process| {
        let Means { tallies, error } = process.solve(&ticks, &[], expression.accumulated.is_some())?;
        let (is_certain, graph) = (process.graph.is_certain, &mut process.graph);
        let (lost, notes) = (if is_certain { 0.0 } else { usable(error)? }, graph.notes());
        // A run that was misplaced or cut off may have any reward that the net allows.
        let extremes = rewards.extremes(graph);
        let (end, is_positive) =
            (times[times.len() - 1], extremes.is_some_and(|it| it.iter().all(|it| it.0 >= 0.0)));
        let unseen = match extremes {
            Some([now, past]) => lost * (now.1.max(-now.0) + past.1.max(-past.0) * end),
            None => {
                net::range::carried(instance, expression, end, lost).map(|[least, most]| most.max(-least))?
            }
        };
        let integrals = tallies.get(&ACCUMULATED).map(|tally| tally.integrals(timing.grid.tick()));
        let point = |index: usize| {
            let now = tallies.get(&INSTANT).map(|tally| tally.values[index]).unwrap_or_default();
            let past = integrals.as_ref().map(|integrals| integrals[index]).unwrap_or_default();
            let own = if is_certain {
                ROUNDING * now.value.abs() * f64::from(now.value.fract() != 0.0)
            } else {
                now.error
            };
            // Each stretch of an integral may be off by a tick.
            let ticks =
                past.value.abs() * timing.grid.drift(ticks[index]) as f64 / ticks[index].max(1) as f64;
            let Estimate { value, low, high } =
                Estimate::around(now.value + past.value, own + past.error + ticks + unseen);
            let least = if is_positive { 0.0 } else { f64::NEG_INFINITY };
            Estimate { value: value.max(least), low: low.max(least), high }
        };
        Ok(Curve { points: (0..times.len()).map(point).collect(), notes })
    })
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
