//! Turns a repair model's query into work for the solver.
//!
//! Only the groups of components that a query reads are built, each alone where the query allows it.

mod independence;
mod means;

use super::attempt::{Attempt, ROUGH, TOLERANCE};
use super::phases::{DEADLINE, Points};
use super::shares::When;
use super::{Ctmc, Generator, support};
use crate::engines::Curve;
use crate::engines::tie::{FAINT, RATIONAL};
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;
use crate::logic::{Literal, Monitor, Path, Until};
use crate::model::plant::{Component, Plant};
use crate::model::{Formula, Instance, Measure, Query};
use crate::numeric::Estimate;
use crate::reason::Reason;
use crate::repair::{self, Dynamics, Event, Groups, Op, Term, Terms};

impl Generator for Dynamics<'_> {
    type Event = Event;

    fn events(&mut self, state: &[u16], events: &mut Vec<(Event, f64)>) -> Result<()> {
        Dynamics::events(self, state).for_each(|event| events.push(event));
        Ok(())
    }

    fn apply(&self, state: &mut Vec<u16>, event: Event) {
        Dynamics::apply(self, state, event);
    }
}

/// The query's answer at each of the ascending `times`.
pub fn solve(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Curve> {
    let (mut problem, query) = Problem::new(instance, limits)?;
    let curve = problem.question(query).and_then(|question| problem.answer(&question, times));
    located(instance, curve)
}

/// The probability with each of the ascending `deadlines` as the end of the query's last windows.
///
/// No deadline may come before another start or end of a window. Several are taken to be for a drawing,
/// for which a wider bound and far fewer states will do.
pub fn over_deadlines(instance: &Instance, deadlines: &[f64], limits: &Limits) -> Result<Curve> {
    let (mut problem, query) = Problem::new(instance, limits)?;
    if deadlines.len() > 1 {
        problem.tolerance = ROUGH;
    }
    let curve = problem.question(query).and_then(|question| match question {
        PlantQuery::Path(path) => {
            let points = Points::Deadlines { at: query.at, deadlines };
            problem.probability(&with_end(&path, query.lookahead(), DEADLINE), points)
        }
        other => problem.answer(&other, &vec![query.at; deadlines.len()]),
    });
    located(instance, curve)
}

/// See [`Engine::can_hold`](crate::engines::Engine::can_hold).
pub fn can_hold(instance: &Instance, limits: &Limits) -> Result<Option<bool>> {
    let (mut problem, query) = Problem::new(instance, limits)?;
    let (question, left) = (problem.question(query)?, problem.terms.constant(1.0));
    let path = match question {
        PlantQuery::Path(ref path) => path.clone(),
        PlantQuery::Condition(right) | PlantQuery::LongRun(right) => {
            Path::Until(Until { left, from: 0.0, to: 0.0, right })
        }
        PlantQuery::Mean { .. } => return Ok(None),
    };
    let ((mut ctmc, holds), mut at) = (problem.joint(&path), query.at);
    if matches!(question, PlantQuery::LongRun(_)) {
        (ctmc.start, at) = (ctmc.generator.recurrent(), f64::INFINITY);
    }
    support::can_hold(
        &mut ctmc,
        Monitor::new(path),
        holds,
        at,
        Attempt::first(limits, TOLERANCE).most_states / 4,
    )
}

/// See [`Engine::tie`](crate::engines::Engine::tie). Only the long run is a fraction of the model's numbers.
pub fn tie(instance: &Instance, limits: &Limits) -> Result<f64> {
    let (mut problem, query) = Problem::new(instance, limits)?;
    let PlantQuery::LongRun(term) = problem.question(query)? else { return Ok(0.0) };
    let rarest = |component: &Component| {
        let odds = component.mttr.map_or(1.0, |mttr| mttr / component.mttf);
        odds.min(1.0 / odds).powi(component.copies.into())
    };
    let read = problem.terms.components(&[term]).into_iter().map(|it| rarest(&problem.plant.components[it]));
    Ok(if read.product::<f64>() < FAINT { 0.0 } else { RATIONAL })
}

/// A point for each instance, from one pass, if they differ only in `at` or only in a deadline.
pub fn series(instances: &[Instance], limits: &Limits) -> Option<Curve> {
    let first = instances.first()?;
    let (mut problem, base) = Problem::new(first, limits).ok()?;
    let (mut questions, mut ats, mut deadlines) = (Vec::new(), Vec::new(), Vec::new());
    for instance in instances {
        let query = instance
            .query
            .as_ref()
            .filter(|query| query.from == base.from && instance.plant == first.plant)?;
        questions.push(problem.question(query).ok()?);
        ats.push(query.at);
        deadlines.push(query.lookahead());
    }
    if questions.iter().all(|question| *question == questions[0]) {
        return in_any_order(&ats, |times| problem.answer(&questions[0], times));
    }
    let latest = (0..instances.len()).max_by(|&a, &b| deadlines[a].total_cmp(&deadlines[b]))?;
    let PlantQuery::Path(path) = &questions[latest] else { return None };
    let ending_at = |end: f64| with_end(path, deadlines[latest], end);
    let fits =
        |(question, &deadline): (&PlantQuery, &f64)| *question == PlantQuery::Path(ending_at(deadline));
    if !ats.iter().all(|&at| at == base.at) || !questions.iter().zip(&deadlines).all(fits) {
        return None;
    }
    in_any_order(&deadlines, |deadlines| {
        problem.probability(&ending_at(DEADLINE), Points::Deadlines { at: base.at, deadlines })
    })
}

/// The formula in which the windows that ended at `old` end at `new`.
fn with_end(path: &Path<Term>, old: f64, new: f64) -> Path<Term> {
    path.map(&mut |until| Until { to: if until.to == old { new } else { until.to }, ..until })
}

fn in_any_order(keys: &[f64], solve: impl FnOnce(&[f64]) -> Result<Curve>) -> Option<Curve> {
    let mut sorted = keys.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let Curve { points, notes } = solve(&sorted).ok()?;
    let points = keys.iter().map(|key| points[sorted.partition_point(|other| other < key)]).collect();
    Some(Curve { points, notes })
}

/// Points an error in the query at its check.
fn located(instance: &Instance, curve: Result<Curve>) -> Result<Curve> {
    curve.map_err(|mut error| match (&instance.query, error.kind) {
        (Some(query), ErrorKind::Meaningless) => {
            instance.error(error.kind, query.declaration, error.diagnostics.remove(0))
        }
        _ => error,
    })
}

/// A query in terms of failed copies, without its time.
#[derive(PartialEq)]
enum PlantQuery {
    Condition(Term),
    Path(Path<Term>),
    Mean { instant: Term, accumulated: Option<Term> },
    LongRun(Term),
}

struct Problem<'a> {
    plant: &'a Plant,
    groups: Groups,
    terms: Terms<'a>,
    from: Option<usize>,
    limits: &'a Limits,
    /// The probability that may be left out.
    tolerance: f64,
}

impl<'a> Problem<'a> {
    fn new(instance: &'a Instance, limits: &'a Limits) -> Result<(Self, &'a Query)> {
        let (plant, query) = (repair::plant(instance)?, instance.query()?);
        let (groups, terms) = (Groups::new(plant), Terms::new(plant));
        Ok((Self { plant, groups, terms, from: query.from, limits, tolerance: TOLERANCE }, query))
    }

    /// The joint chain of some groups.
    fn ctmc(&self, groups: &[usize]) -> Ctmc<Dynamics<'a>> {
        let groups = || groups.iter().map(|&group| &self.groups.all[group]);
        let dynamics = Dynamics::new(self.plant, groups());
        Ctmc {
            start: dynamics.start(self.from),
            states: groups().map(|group| repair::states(self.plant, group)).product(),
            quickest: dynamics.quickest_repair(),
            departures: dynamics.exit_rate(&dynamics.recurrent()),
            generator: dynamics,
        }
    }

    fn question(&mut self, query: &Query) -> Result<PlantQuery> {
        let read = self.terms.of_query(query)?;
        let mut term = |Literal(proposition, truth)| {
            let term = proposition.map_or_else(|| self.terms.constant(1.0), |index| read[index]);
            if truth { term } else { self.terms.make(Op::Not, &[term]) }
        };
        Ok(match &query.measure {
            Measure::Probability(Formula::State(index)) => PlantQuery::Condition(read[*index]),
            Measure::Probability(formula) => {
                let path = Path::new(formula).ok_or(Reason::NestedInChain)?;
                PlantQuery::Path(path.map(&mut |Until { left, from, to, right }| Until {
                    left: term(left),
                    from,
                    to,
                    right: term(right),
                }))
            }
            Measure::Mean(_) => PlantQuery::Mean { instant: read[0], accumulated: read.get(1).copied() },
            Measure::LongRun(_) => PlantQuery::LongRun(read[0]),
        })
    }

    fn answer(&mut self, question: &PlantQuery, times: &[f64]) -> Result<Curve> {
        let mut first = Attempt::first(self.limits, self.tolerance);
        match *question {
            PlantQuery::Path(ref path) => self.probability(path, Points::Times(times)),
            PlantQuery::Condition(term) => first.refine(&mut |attempt| self.chance(term, times, attempt)),
            PlantQuery::Mean { instant, accumulated } => first.refine(&mut |attempt| {
                let now = self.mean(instant, When::At(times), attempt)?;
                let Some(integrand) = accumulated else { return Ok(now) };
                Ok(pointwise(now, self.mean(integrand, When::Until(times), attempt)?, add))
            }),
            PlantQuery::LongRun(term) => {
                let share = self.mean(term, When::LongRun, &mut first)?;
                Ok(Curve { points: vec![share[0].probability(); times.len()], notes: Vec::new() })
            }
        }
    }

    fn probability(&mut self, path: &Path<Term>, points: Points) -> Result<Curve> {
        Attempt::first(self.limits, self.tolerance).refine(&mut |attempt| {
            Ok(self.odds(path, points, attempt)?.into_iter().map(|odds| odds.holds.probability()).collect())
        })
    }

    /// The probability of a condition at each of the `times`.
    fn chance(&mut self, term: Term, times: &[f64], attempt: &mut Attempt) -> Result<Vec<Estimate>> {
        Ok(self.mean(term, When::At(times), attempt)?.into_iter().map(Estimate::probability).collect())
    }
}

fn pointwise<T, U>(a: Vec<T>, b: Vec<T>, combine: fn(T, T) -> U) -> Vec<U> {
    a.into_iter().zip(b).map(|(a, b)| combine(a, b)).collect()
}

fn add(a: Estimate, b: Estimate) -> Estimate {
    let rounding =
        if a.low == a.high && b.low == b.high { 0.0 } else { f64::EPSILON * (a.value.abs() + b.value.abs()) };
    Estimate { value: a.value + b.value, low: a.low + b.low - rounding, high: a.high + b.high + rounding }
}
