//! Sampled runs of a repair model, for chains that are too large and formulas that nest.

mod story;
mod verdict;

use rand_xoshiro::SplitMix64;
pub use story::failing_run;
use verdict::Verdict;

use super::{Progress, Quantity, Sampled, Sampler, Sampling, Streams, Target, estimate};
use crate::error::Result;
use crate::limits::Limits;
use crate::model::{Expr, Formula, Instance, Measure, Query};
use crate::note::Note;
use crate::repair::{self, Dynamics, Groups, Program, Run, State, Terms};

/// The query at each of the ascending `times`.
pub fn solve(
    instance: &Instance,
    times: &[f64],
    options: &Sampling,
    limits: &Limits,
    progress: Progress,
) -> Result<Sampled> {
    let (target, _) = sampler(instance, times, limits)?;
    let mut sampled = estimate(&target, options, progress, &|| Ok(sampler(instance, times, limits)?.1))?;
    if matches!(instance.query()?.measure, Measure::LongRun(_)) {
        sampled.curve.notes.push(Note::WarmUp { time: Runs::new(instance, times, limits)?.warm_up });
    }
    Ok(sampled)
}

pub fn sampler<'a>(
    instance: &'a Instance,
    times: &'a [f64],
    limits: &Limits,
) -> Result<(Target, Box<dyn Sampler + 'a>)> {
    let runs = Runs::new(instance, times, limits)?;
    let quantity = match runs.query.measure {
        Measure::Probability(_) => Quantity::Event,
        Measure::LongRun(_) => Quantity::Share,
        Measure::Mean(_) => Quantity::Mean,
    };
    Ok((Target { quantity, points: times.len(), bound: runs.query.bound }, Box::new(runs)))
}

/// For a query that is `F[0, t] condition` or its negation, the probability with each of the `deadlines` as t.
pub fn over_deadlines(
    instance: &Instance,
    deadlines: &[f64],
    options: &Sampling,
    limits: &Limits,
) -> Result<Sampled> {
    let target = Target { quantity: Quantity::Event, points: deadlines.len(), bound: None };
    estimate(&target, options, &|_, _| (), &|| {
        Ok(Box::new(FirstPassage(Runs::new(instance, deadlines, limits)?)))
    })
}

struct Runs<'a> {
    query: &'a Query,
    times: &'a [f64],
    limits: Limits,
    dynamics: Dynamics<'a>,
    start: State,
    /// Evaluates the propositions, or the two parts of a mean, or the long run's condition.
    program: Program,
    warm_up: f64,
    /// For a probability.
    verdict: Option<Verdict<'a>>,
}

impl<'a> Runs<'a> {
    fn new(instance: &'a Instance, times: &'a [f64], limits: &Limits) -> Result<Self> {
        let (plant, query) = (repair::plant(instance)?, instance.query()?);
        let mut terms = Terms::new(plant);
        let roots = match &query.measure {
            Measure::Probability(_) => {
                query.propositions.iter().map(|it| terms.truth(it)).collect::<Result<_>>()?
            }
            Measure::Mean(mean) => {
                vec![
                    terms.number(&mean.instant)?,
                    terms.number(mean.accumulated.as_ref().unwrap_or(&Expr::ZERO))?,
                ]
            }
            Measure::LongRun(condition) => vec![terms.truth(condition)?],
        };
        let groups = Groups::new(plant);
        let read: Vec<_> =
            groups.around(terms.components(&roots)).into_iter().map(|group| &groups.all[group]).collect();
        let dynamics = Dynamics::new(plant, read.iter().copied());
        let is_long_run = matches!(query.measure, Measure::LongRun(_));
        Ok(Self {
            query,
            times,
            limits: *limits,
            start: if is_long_run { dynamics.recurrent() } else { dynamics.start(query.from) },
            program: Program::new(&terms, &roots, &dynamics),
            warm_up: read.iter().map(|group| repair::warm_up(plant, group)).fold(0.0, f64::max),
            dynamics,
            verdict: Verdict::new(query, times),
        })
    }
}

impl Sampler for Runs<'_> {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        let mut run = Run::new(&self.dynamics, self.start.clone(), streams.stream(0), &self.limits);
        let program = &mut self.program;
        match (&mut self.verdict, &self.query.measure) {
            (Some(verdict), _) => verdict.follow(&mut run, program, values, None)?,
            (None, Measure::Mean(_)) => {
                let (mut total, mut now) = (0.0, 0.0);
                for (value, &time) in values.iter_mut().zip(self.times) {
                    total += integrate(&mut run, program, 1, now, time)?;
                    (*value, now) = (program.value(0)? + total, time);
                }
            }
            (None, _) => {
                // Where nothing is repaired the start is the end, and any length of time will do.
                let length = if self.warm_up > 0.0 { self.warm_up } else { 1.0 };
                while run.until <= length {
                    run.step()?;
                }
                values.fill((integrate(&mut run, program, 0, length, 2.0 * length)? / length).min(1.0));
            }
        }
        Ok(())
    }
}

/// Takes a run from `from` on to `to`, and adds up one of the program's values on the way.
fn integrate(
    run: &mut Run<SplitMix64>,
    program: &mut Program,
    root: usize,
    from: f64,
    to: f64,
) -> Result<f64> {
    let mut total = 0.0;
    loop {
        program.run(&run.state);
        total += program.value(root)? * (run.until.min(to) - run.since.max(from));
        if run.until > to {
            return Ok(total);
        }
        run.step()?;
    }
}

struct FirstPassage<'a>(Runs<'a>);

impl Sampler for FirstPassage<'_> {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        let Runs { query, times, limits, dynamics, start, program, .. } = &mut self.0;
        let mut run = Run::new(dynamics, start.clone(), streams.stream(0), limits);
        let reached = loop {
            program.run(&run.state);
            if program.holds(0)? {
                break run.since;
            }
            if times.last().is_none_or(|&last| run.until > last) {
                break f64::INFINITY;
            }
            run.step()?;
        };
        let is_negated = matches!(query.measure, Measure::Probability(Formula::Not(_)));
        values
            .iter_mut()
            .zip(*times)
            .for_each(|(value, &deadline)| *value = f64::from((reached <= deadline) != is_negated));
        Ok(())
    }
}
