//! A query's value on one run, at each of the times asked for.

use super::walker::Walker;
use super::{Price, Quantity, Sampler, Sampling, Scope, Solved, Streams, Target, range};
use crate::engines::Curve;
use crate::error::Result;
use crate::limits::Limits;
use crate::logic::{Follower, Plain, Timeline, contains};
use crate::model::{Expr, Instance, Mean, Measure, compare};
use crate::net::{Truth, at_time, diverges};
use crate::note::Note;
use crate::numeric::quadrature::enclosed;
use crate::numeric::{Ball, Estimate};
use crate::reason::Reason;

/// The relative error that the integrals of one run are held to.
const MEAN_ERROR: f64 = 1e-9;

/// What is read off a run.
pub enum Reader<'a> {
    Formula(Follower<'a>),
    Mean(&'a Mean),
}

/// Plain runs of a net.
pub struct Runs<'a> {
    pub walker: Walker<'a>,
    reader: Reader<'a>,
    times: &'a [f64],
    /// The values of every run, where chance plays no part.
    certain: Option<Vec<f64>>,
    events: u64,
}

impl<'a> Runs<'a> {
    pub fn new(instance: &'a Instance, reader: Reader<'a>, times: &'a [f64], limits: &Limits) -> Self {
        Self { walker: Walker::new(instance, limits), reader, times, certain: None, events: 0 }
    }

    /// Runs that read the instance's query, and what they estimate.
    pub fn of_query(instance: &'a Instance, times: &'a [f64], limits: &Limits) -> Result<(Target, Self)> {
        let query = instance.query()?;
        let [first, last] = [times.first(), times.last()].map(|time| time.copied().unwrap_or(0.0));
        let (quantity, scope, reader) = match &query.measure {
            Measure::Probability(formula) => (
                Quantity::Event,
                Scope::UNIT,
                Reader::Formula(Follower::new(formula, query.propositions.len(), first, last)),
            ),
            Measure::Mean(mean) => (Quantity::Mean, range::scope(instance, mean, times), Reader::Mean(mean)),
            Measure::LongRun(_) => return Err(Reason::LongRun.into()),
        };
        let (points, bound, price) = (times.len(), query.bound, Price::of_net(instance, times.len()));
        Ok((Target { quantity, points, bound, scope, price }, Self::new(instance, reader, times, limits)))
    }

    /// The answer where the first run draws no delay and meets no tie, so that there is no other.
    pub fn only_run(&mut self, target: &Target, options: &Sampling) -> Result<Option<Solved>> {
        let transitions = &self.walker.automaton.instance.net.transitions;
        // Beside a few runs, one more would be dear, and without a verdict little hangs on it.
        let is_dear = options.runs.is_some() && target.bound.is_none();
        if is_dear && transitions.iter().any(|transition| transition.distribution().is_some()) {
            return Ok(None);
        }
        self.run(Streams::new(options.seed, 0), &mut vec![0.0; target.points])?;
        let Some(values) = &self.certain else { return Ok(None) };
        let error = if target.quantity == Quantity::Mean { MEAN_ERROR } else { 0.0 };
        let points = values.iter().map(|&value| Estimate::around(value, error * value.abs())).collect();
        let mut notes = self.notes();
        notes.push(Note::NoChance);
        let bound = target.bound.filter(|_| target.points == 1);
        let holds = bound.map(|bound| bound.comparison.holds(compare(values[0], bound.value)));
        Ok(Some(Solved { curve: Curve { points, notes }, runs: Some(1), holds }))
    }
}

impl Sampler for Runs<'_> {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        if let Some(certain) = &self.certain {
            values.copy_from_slice(certain);
            return Ok(());
        }
        self.walker.start(streams)?;
        match &mut self.reader {
            Reader::Formula(follower) => {
                let holds = follower.follow(&mut self.walker)?;
                for (value, &time) in values.iter_mut().zip(self.times) {
                    *value = f64::from(contains(&mut Plain, holds, time));
                }
            }
            Reader::Mean(mean) => follow_mean(&mut self.walker, mean, self.times, values)?,
        }
        if self.walker.is_certain() {
            self.certain = Some(values.to_vec());
        } else {
            self.events += self.walker.instants() as u64;
        }
        Ok(())
    }

    fn events(&self) -> u64 {
        self.events
    }

    fn notes(&self) -> Vec<Note> {
        self.walker.notes()
    }
}

impl Timeline for Walker<'_> {
    #[inline]
    fn end(&mut self, reach: f64) -> Option<f64> {
        self.next(reach)
    }

    #[inline]
    fn truths(&mut self) -> Result<(f64, &[Truth])> {
        let truths = self.automaton.truths(self.mode).map_err(|error| at_time(error, self.now))?;
        Ok((self.now, truths))
    }

    #[inline]
    fn step(&mut self) -> Result<()> {
        self.advance()
    }
}

fn follow_mean(walker: &mut Walker, mean: &Mean, times: &[f64], values: &mut [f64]) -> Result<()> {
    let end = times.last().copied().unwrap_or(0.0);
    let (mut asked, mut total) = (values.iter_mut().zip(times).peekable(), 0.0);
    loop {
        let next = walker.next(end);
        let area =
            |until: f64| mean.accumulated.as_ref().map_or(Ok(0.0), |it| area(walker, it, until - walker.now));
        while let Some((value, &time)) =
            asked.next_if(|it| next.is_none_or(|next| compare(*it.1, next).is_lt()))
        {
            let since = if compare(time, walker.now).is_gt() { time - walker.now } else { 0.0 };
            *value = read(walker, &mean.instant, since)? + total + area(time)?;
        }
        let Some(next) = next else { return Ok(()) };
        total += area(next)?;
        walker.advance()?;
    }
}

/// The value of `expr` when `since` has passed after the latest instant.
fn read(walker: &Walker, expr: &Expr, since: f64) -> Result<f64> {
    let level = |tank: usize| walker.trajectory(tank).level(since).max(0.0);
    let value = walker.automaton.value(expr, walker.mode, since == 0.0, &level);
    value.map_err(|error| at_time(error, walker.now + since))
}

/// The integral of `expr` over `length` from the latest instant.
fn area(walker: &Walker, expr: &Expr, length: f64) -> Result<f64> {
    if length <= 0.0 {
        return Ok(0.0);
    }
    if expr.is_linear() {
        let mean =
            walker.automaton.value(expr, walker.mode, false, &|tank| walker.trajectory(tank).mean(length));
        return Ok(length * mean.map_err(|error| at_time(error, walker.now))?);
    }
    read(walker, expr, 0.5 * length)?;
    let integrand = |since: Ball| {
        walker.automaton.enclose(expr, walker.mode, false, &|tank| walker.trajectory(tank).enclose(since))
    };
    let area = enclosed(0.0, length, MEAN_ERROR, &integrand);
    if area.is_finite() {
        Ok(area.middle)
    } else {
        Err(at_time(diverges(walker.automaton.instance), walker.now))
    }
}
