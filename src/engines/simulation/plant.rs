//! Sampled runs of a repair model, for chains that are too large and formulas that nest.

mod story;

use rand_xoshiro::SplitMix64;
use smallvec::SmallVec;
pub use story::failing_run;

use super::{Price, Quantity, Sampler, Sampling, Scope, Solved, Streams, Target, estimate, range};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::logic::{Follower, History, Literal, Monitor, Path, Plain, Timeline, Verdict, contains};
use crate::model::{Instance, Measure, Query};
use crate::net::Truth;
use crate::note::Note;
use crate::repair::{self, Dynamics, Groups, Program, Run, State, Terms};

/// Says from when on the runs stand for the long run, if the query is about that.
pub fn warm_up(instance: &Instance, limits: &Limits) -> Result<Option<Note>> {
    let Measure::LongRun(_) = instance.query()?.measure else { return Ok(None) };
    Ok(Some(Note::WarmUp { time: Runs::new(instance, &[], limits)?.warm_up }))
}

pub fn sampler<'a>(
    instance: &'a Instance,
    times: &'a [f64],
    limits: &Limits,
) -> Result<(Target, Box<dyn Sampler + 'a>)> {
    let runs = Runs::new(instance, times, limits)?;
    let (quantity, scope) = match &runs.query.measure {
        Measure::Probability(_) => (Quantity::Event, Scope::UNIT),
        Measure::LongRun(_) => (Quantity::Share, Scope::UNIT),
        Measure::Mean(mean) => (Quantity::Mean, range::scope(instance, mean, times)),
    };
    let (bound, price) = (runs.query.bound, runs.price);
    Ok((Target { quantity, points: times.len(), bound, scope, price }, Box::new(runs)))
}

/// For a formula whose windows are all [0, t], the probability with each of the `deadlines` as t.
pub fn over_deadlines(
    instance: &Instance,
    deadlines: &[f64],
    options: &Sampling,
    limits: &Limits,
) -> Result<Solved> {
    let target = Target { bound: None, ..sampler(instance, deadlines, limits)?.0 };
    estimate(&target, options, &|_| (), &|| {
        let runs = Runs::new(instance, deadlines, limits)?;
        let Measure::Probability(formula) = &runs.query.measure else { return Ok(Box::new(runs)) };
        let path = Path::new(formula).ok_or_else(|| Error::input("a nested formula has no one deadline"))?;
        Ok(Box::new(FirstPassage(runs, Monitor::new(path))))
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
    follower: Option<Follower<'a>>,
    price: Price,
    events: u64,
}

impl<'a> Runs<'a> {
    fn new(instance: &'a Instance, times: &'a [f64], limits: &Limits) -> Result<Self> {
        let (plant, query) = (repair::plant(instance)?, instance.query()?);
        let mut terms = Terms::new(plant);
        let mut roots = terms.of_query(query)?;
        let [first, last] = [times.first(), times.last()].map(|time| time.copied().unwrap_or(0.0));
        let mut follower = None;
        match &query.measure {
            Measure::Probability(formula) => {
                follower = Some(Follower::new(formula, roots.len(), first, last))
            }
            Measure::Mean(_) => roots.resize(2, terms.constant(0.0)),
            Measure::LongRun(_) => {}
        }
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
            follower,
            price: Price::of_plant(read.iter().map(|group| group.components.len()).sum(), times.len()),
            events: 0,
        })
    }
}

impl Sampler for Runs<'_> {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        let mut run = Run::new(&self.dynamics, self.start.clone(), streams.stream(0), &self.limits);
        let program = &mut self.program;
        match (&mut self.follower, &self.query.measure) {
            (Some(follower), _) => {
                let holds = follower.follow(&mut Propositions::on(&mut run, program))?;
                for (value, &time) in values.iter_mut().zip(self.times) {
                    *value = contains(&mut Plain, holds, time).into();
                }
            }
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
        self.events += run.events as u64;
        Ok(())
    }

    fn events(&self) -> u64 {
        self.events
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

/// A run, as the propositions that `program` evaluates see it.
struct Propositions<'r, 'a> {
    run: &'r mut Run<'a, SplitMix64>,
    program: &'r mut Program,
    truths: SmallVec<[Truth; 8]>,
}

impl<'r, 'a> Propositions<'r, 'a> {
    fn on(run: &'r mut Run<'a, SplitMix64>, program: &'r mut Program) -> Self {
        Self { run, program, truths: SmallVec::new() }
    }
}

impl Timeline for Propositions<'_, '_> {
    fn end(&mut self, reach: f64) -> Option<f64> {
        Some(self.run.until).filter(|&until| until <= reach)
    }

    fn truths(&mut self) -> Result<(f64, &[Truth])> {
        self.truths.clear();
        // A stay can be too short to move the time on, and then says nothing.
        if self.run.until > self.run.since {
            self.program.run(&self.run.state);
            for proposition in 0..self.program.roots() {
                let holds = self.program.holds(proposition)?;
                self.truths.push(Truth { at: holds, after: holds });
            }
        }
        Ok((self.run.since, &self.truths))
    }

    fn step(&mut self) -> Result<()> {
        self.run.step()
    }
}

/// Runs in the monitor's one phase. The time at which one is decided answers all deadlines.
struct FirstPassage<'a>(Runs<'a>, Monitor<Literal>);

impl Sampler for FirstPassage<'_> {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        let Self(Runs { times, limits, dynamics, start, program, events, .. }, monitor) = self;
        let (mut run, mut history) =
            (Run::new(dynamics, start.clone(), streams.stream(0), limits), History::default());
        let mut open = values.iter_mut().zip(*times).peekable();
        loop {
            program.run(&run.state);
            let holds = |Literal(proposition, truth)| {
                Ok(proposition.map_or(Ok(true), |it| program.holds(it))? == truth)
            };
            match monitor.observe(0, history, holds)? {
                Verdict::Decided(holds) => break open.for_each(|(value, _)| *value = holds.into()),
                Verdict::Open(next) => history = next,
            }
            while let Some((value, _)) = open.next_if(|(_, deadline)| **deadline < run.until) {
                *value = monitor.holds_at_end(history).into();
            }
            if open.peek().is_none() {
                break;
            }
            run.step()?;
        }
        *events += run.events as u64;
        Ok(())
    }

    fn events(&self) -> u64 {
        self.0.events
    }
}
