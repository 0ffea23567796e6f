//! Exact answers for repair models, from their continuous-time Markov chain.
//!
//! Only the groups of components that a query reads are built, each alone where the query allows it, and
//! of a large chain only the states that are likely enough to matter. The bound of each answer covers the
//! states left out, the series that were cut off, and an allowance for rounding.

mod chain;
mod effort;
mod elimination;
mod independence;
mod means;
mod path;
mod phases;
mod poisson;
mod space;
mod squaring;
mod steady;
#[cfg(test)]
mod tests;
mod transient;
mod uniformization;

use effort::{Effort, ROUGH, TOLERANCE, refine};
use means::{When, add};
use path::{DEADLINE, Path, Until};
use phases::Points;

use super::{Budget, Cost, Engine, Memory, Solved, Subject};
use crate::error::{ErrorKind, Result};
use crate::estimate::{Curve, Estimate, Method};
use crate::limits::Limits;
use crate::model::plant::Plant;
use crate::model::{Formula, Instance, Measure, Query};
use crate::note;
use crate::repair::{self, Dynamics, Groups, Term, Terms};

pub struct Markov;

impl Engine for Markov {
    fn method(&self) -> Method {
        Method::Markov
    }

    fn summary(&self) -> &'static str {
        "Exact, for repair models"
    }

    fn cost(&self) -> Cost {
        Cost::Numerical
    }

    fn suits(&self, subject: Subject) -> bool {
        subject == Subject::RepairModel
    }

    fn takes(&self, question: note::Question) -> bool {
        matches!(question, note::Question::Curve | note::Question::Deadlines | note::Question::Series)
    }

    fn curve(&self, instance: &Instance, times: &[f64], budget: &Budget, _: &mut Memory) -> Result<Solved> {
        solve(instance, times, budget.limits).map(Solved::from)
    }

    fn deadlines(&self, instance: &Instance, deadlines: &[f64], budget: &Budget) -> Result<Solved> {
        over_deadlines(instance, deadlines, budget.limits).map(Solved::from)
    }

    fn series(&self, instances: &[Instance], budget: &Budget) -> Option<Curve> {
        series(instances, budget.limits)?.ok()
    }
}

/// The query's answer at each of the ascending `times`.
fn solve(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Curve> {
    let (mut problem, query) = Problem::new(instance, limits)?;
    let curve = problem.question(query).and_then(|question| problem.answer(&question, times));
    located(instance, curve)
}

/// The probability with each of the ascending `deadlines` as the end of the query's last windows.
///
/// No deadline may come before another start or end of a window. Several are taken to be for a drawing,
/// for which a wider bound and far fewer states will do.
fn over_deadlines(instance: &Instance, deadlines: &[f64], limits: &Limits) -> Result<Curve> {
    let (mut problem, query) = Problem::new(instance, limits)?;
    if deadlines.len() > 1 {
        problem.tolerance = ROUGH;
    }
    let curve = problem.question(query).and_then(|question| match question {
        Question::Path(path) => {
            let points = Points::Deadlines { at: query.at, deadlines };
            problem.probability(&open_ended(&path, query.lookahead()), points)
        }
        other => problem.answer(&other, &vec![query.at; deadlines.len()]),
    });
    located(instance, curve)
}

/// A point for each instance, from one pass, if they differ only in `at` or only in a deadline.
fn series(instances: &[Instance], limits: &Limits) -> Option<Result<Curve>> {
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
        return Some(located(first, in_any_order(&ats, |times| problem.answer(&questions[0], times))));
    }
    let latest = (0..instances.len()).max_by(|&a, &b| deadlines[a].total_cmp(&deadlines[b]))?;
    let Question::Path(path) = &questions[latest] else { return None };
    let path = open_ended(path, deadlines[latest]);
    let fits = |(question, &deadline): (&Question, &f64)| {
        let closed = path
            .map(&mut |until| Until { to: if until.to == DEADLINE { deadline } else { until.to }, ..until });
        *question == Question::Path(closed)
    };
    (ats.iter().all(|&at| at == base.at) && questions.iter().zip(&deadlines).all(fits)).then(|| {
        let solve =
            |deadlines: &[f64]| problem.probability(&path, Points::Deadlines { at: base.at, deadlines });
        located(first, in_any_order(&deadlines, solve))
    })
}

fn open_ended(path: &Path, end: f64) -> Path {
    path.map(&mut |until| Until { to: if until.to == end { DEADLINE } else { until.to }, ..until })
}

fn in_any_order(keys: &[f64], solve: impl FnOnce(&[f64]) -> Result<Curve>) -> Result<Curve> {
    let mut sorted = keys.to_vec();
    sorted.sort_by(f64::total_cmp);
    let Curve { points, notes } = solve(&sorted)?;
    Ok(Curve {
        points: keys.iter().map(|key| points[sorted.partition_point(|other| other < key)]).collect(),
        notes,
    })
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
enum Question {
    Condition(Term),
    Path(Path),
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
        Ok((
            Self {
                plant,
                groups: Groups::new(plant),
                terms: Terms::new(plant),
                from: query.from,
                limits,
                tolerance: TOLERANCE,
            },
            query,
        ))
    }

    fn dynamics(&self, groups: &[usize]) -> Dynamics<'a> {
        Dynamics::new(self.plant, groups.iter().map(|&group| &self.groups.all[group]))
    }

    /// The states of the groups' whole joint chain.
    fn states(&self, groups: &[usize]) -> f64 {
        groups.iter().map(|&group| repair::states(self.plant, &self.groups.all[group])).product()
    }

    fn question(&mut self, query: &Query) -> Result<Question> {
        let terms = &mut self.terms;
        Ok(match &query.measure {
            Measure::Probability(Formula::State(index)) => {
                Question::Condition(terms.truth(&query.propositions[*index])?)
            }
            Measure::Probability(formula) => Question::Path(Path::new(formula, &query.propositions, terms)?),
            Measure::Mean(mean) => Question::Mean {
                instant: terms.number(&mean.instant)?,
                accumulated: mean
                    .accumulated
                    .as_ref()
                    .map(|integrand| terms.number(integrand))
                    .transpose()?,
            },
            Measure::LongRun(condition) => Question::LongRun(terms.truth(condition)?),
        })
    }

    fn answer(&mut self, question: &Question, times: &[f64]) -> Result<Curve> {
        let probabilities = |points: Vec<Estimate>| points.into_iter().map(Estimate::probability).collect();
        match *question {
            Question::Path(ref path) => self.probability(path, Points::Times(times)),
            Question::Condition(term) => refine(self.limits, self.tolerance, |effort| {
                self.mean(term, When::At(times), effort).map(probabilities)
            }),
            Question::Mean { instant, accumulated } => refine(self.limits, self.tolerance, |effort| {
                let now = self.mean(instant, When::At(times), effort)?;
                let Some(integrand) = accumulated else { return Ok(now) };
                let so_far = self.mean(integrand, When::Until(times), effort)?;
                Ok(now.into_iter().zip(so_far).map(|(now, so_far)| add(now, so_far)).collect())
            }),
            Question::LongRun(term) => {
                let share =
                    self.mean(term, When::LongRun, &mut Effort::first(self.limits, self.tolerance))?;
                Ok(Curve { points: vec![share[0].probability(); times.len()], notes: Vec::new() })
            }
        }
    }

    fn probability(&mut self, path: &Path, points: Points) -> Result<Curve> {
        refine(self.limits, self.tolerance, |effort| {
            Ok(self.odds(path, points, effort)?.into_iter().map(|odds| odds.holds.probability()).collect())
        })
    }
}
