//! A typical run on which a check fails.

use serde::Serialize;

use crate::distribution::Distribution;
use crate::engines::regions::{Plane, Satisfying};
use crate::engines::simulation;
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::estimate::Method;
use crate::explain::diagram::Survey;
use crate::explain::{Run, time_unit};
use crate::logic::{Edge, Plain, Satisfaction, Signals};
use crate::model::{Formula, Instance, Measure, Query, TOLERANCE};
use crate::net::Trace;
use crate::study::{Study, significant};

/// More curves than this cannot be told apart.
const MOST_LEVELS: usize = 8;

/// One run, as the answer to "why does it fail?".
#[derive(Clone, Debug, Default, Serialize)]
pub struct Witness {
    pub found: bool,
    /// Why this run was picked, or why there is none.
    pub summary: String,
    /// The run's one random delay, unless it was sampled.
    pub delay: Option<f64>,
    /// Which of the diagram's branches the run lies in, as `regions --branch` counts them.
    pub branch: usize,
    pub seed: Option<u64>,
    pub unit: Option<String>,
    pub events: Vec<Told>,
    /// The tanks that play a part.
    pub levels: Vec<Level>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Told {
    pub time: f64,
    pub words: String,
    /// This is no event, but the moment from which no future could change the formula's truth.
    pub decisive: bool,
}

#[derive(Clone, Debug, Serialize)]
pub struct Level {
    pub tank: String,
    pub points: Vec<[f64; 2]>,
}

/// A search for a run on which the formula has the value `truth`.
struct Search<'a> {
    study: &'a Study,
    check: usize,
    instance: Instance,
    truth: bool,
    /// The last time that the formula looks at.
    end: f64,
}

impl Study {
    /// A run that counts against the check, or with `opposite` one that counts for it.
    pub(crate) fn why(&self, check: &str, opposite: bool) -> Result<Witness> {
        let instance = self.instance(Some(check))?;
        let (check, query) = (self.model.check(check)?, instance.query()?);
        if !matches!(query.measure, Measure::Probability(_)) {
            let hint = "ask with a formula, as in `--formula 'G[0, 10] level > 1'`";
            return Err(Diagnostic::error("only a probability `P` has runs that fail").hint(hint).into());
        }
        let reach = query.at + query.lookahead();
        let end = if reach > 0.0 { reach } else { instance.horizon };
        let search =
            Search { study: self, check, instance, truth: self.has_upper_bound(check) != opposite, end };
        let witness = match self.options.method {
            Some(Method::Regions) => search.by_regions(),
            None if search.instance.plant.is_none() => match search.by_regions() {
                Err(Error { kind: ErrorKind::NotApplicable | ErrorKind::Limit, .. }) => search.by_sampling(),
                exact => exact,
            },
            None | Some(Method::Simulation) => search.by_sampling(),
            Some(other) => Err(Error::not_applicable(format!(
                "`{}` follows no single runs: those come from `regions` or `simulation`",
                other.name()
            ))),
        }?;
        Ok(Witness { unit: time_unit(&self.model).map(str::to_owned), ..witness })
    }
}

impl Search<'_> {
    /// The instance with a formula that has the value `wanted` on the runs that are sought.
    fn marking(&self, wanted: bool) -> Instance {
        let mut instance = self.instance.clone();
        if let Some(Measure::Probability(formula)) = instance.query.as_mut().map(|query| &mut query.measure)
            && wanted != self.truth
        {
            *formula = Formula::Not(Box::new(formula.clone()));
        }
        instance
    }

    fn by_regions(&self) -> Result<Witness> {
        let instance = self.marking(true);
        let mut plane = Plane::new(&instance, None, &self.study.options.limits)?;
        let intervals = plane.satisfying(instance.query()?.at)?;
        let likeliest = intervals.iter().max_by(|a, b| a.probability.total_cmp(&b.probability));
        let Some(Satisfying { span, branch, owner, probability, .. }) =
            likeliest.filter(|it| it.probability > 0.0)
        else {
            let summary =
                format!("the formula is {} with probability 1, so there is no such run.", !self.truth);
            return Ok(Witness { summary, ..Witness::default() });
        };
        let random = owner.map(|owner| &instance.net.transitions[owner]);
        let delay = random.and_then(|it| it.distribution()).map(|law| median(law, span.from, span.to));
        let trace = plane.trace(delay.unwrap_or(2.0 * self.end), *branch, self.end)?;
        let mut summary = format!("the formula is {}", self.truth);
        if let Some(random) = random {
            let [from, to] = [span.from, span.to].map(|end| significant(end, 4));
            summary += &format!(" where the delay of `{}` is ", instance.name(random.declaration));
            summary += &match (span.from > 0.0, span.to.is_finite()) {
                (true, true) => format!("between {from} and {to}"),
                (true, false) => format!("above {from}"),
                (false, true) => format!("below {to}"),
                (false, false) => "anything".to_owned(),
            };
        }
        let tie = (*branch != 0).then(|| plane.branches().name(&instance, *branch));
        summary.extend(tie.iter().map(|tie| format!(" after a tie that goes to `{tie}`")));
        summary += &format!(", which has probability {}", significant(*probability, 4));
        let total: f64 = intervals.iter().map(|it| it.probability).sum();
        if total > probability * (1.0 + 1e-4) {
            summary += &format!(" of the {} in all", significant(total, 4));
        }
        summary += &delay.map_or(".".to_owned(), |s| {
            format!(". This run has the median such delay, {}.", significant(s, 4))
        });
        let branch = tie.and_then(|tie| self.drawn_branch(&tie)).unwrap_or(0);
        Ok(Witness { summary, delay, branch, ..self.told(trace)? })
    }

    /// The first branch of the drawn diagram that descends from the one called `name`.
    fn drawn_branch(&self, name: &str) -> Option<usize> {
        let survey = Survey::new(&self.instance, None, &self.study.options.limits).ok()?;
        let branches = survey.plane.branches();
        let descends =
            |&leaf: &usize| branches.lineage(leaf).any(|it| branches.name(&self.instance, it) == name);
        survey.leaves.iter().position(descends)
    }

    fn by_sampling(&self) -> Result<Witness> {
        let (instance, seed, limits) = (self.marking(false), self.study.seed(), &self.study.options.limits);
        let witness = if instance.plant.is_some() {
            simulation::plant::failing_run(&instance, seed, limits)?.map(|events| {
                let events =
                    events.into_iter().map(|(time, words)| Told { time, words, decisive: false }).collect();
                Ok(Witness { found: true, events, ..Witness::default() })
            })
        } else {
            simulation::failing_run(&instance, seed, limits)?.map(|(_, trace)| self.told(trace))
        };
        let summary = match witness {
            Some(_) => format!(
                "the formula is {} on this run, the first such to be sampled with seed {seed}.",
                self.truth
            ),
            None => format!("the formula is {} on every run that was sampled with seed {seed}.", !self.truth),
        };
        Ok(Witness { summary, seed: Some(seed), ..witness.transpose()?.unwrap_or_default() })
    }

    /// The run up to a little after the moment that decides the formula.
    fn told(&self, mut trace: Trace) -> Result<Witness> {
        let query = self.instance.query()?;
        let decided = decision(query, &trace);
        trace.end = if decided > 0.0 { self.end.min(1.25 * decided) } else { self.end };
        trace.steps.retain(|step| step.time <= trace.end * (1.0 + TOLERANCE));
        let Run { moments, mut tanks, .. } = Run::new(&self.instance, &trace, None);
        let mut named = Vec::new();
        self.study.question(self.check).operand.names(&mut |name| named.push(&*name.text));
        let takes_part = |name: &String| moments.iter().any(|moment| moment.elements.contains(name));
        if tanks.iter().any(|tank| named.contains(&&*tank.name) || takes_part(&tank.name)) {
            let (asked, others): (Vec<_>, Vec<_>) =
                tanks.into_iter().partition(|tank| named.contains(&&*tank.name));
            tanks =
                asked.into_iter().chain(others.into_iter().filter(|tank| takes_part(&tank.name))).collect();
        }
        let levels =
            tanks.into_iter().take(MOST_LEVELS).map(|tank| Level { tank: tank.name, points: tank.curve });
        let levels = levels.collect();
        let mut events: Vec<Told> =
            moments.into_iter().map(|it| Told { time: it.time, words: it.words, decisive: false }).collect();
        let words = format!("this decides it: the formula is {}", self.truth);
        let place = events.partition_point(|event| event.time <= decided * (1.0 + TOLERANCE));
        events.insert(place, Told { time: decided, words, decisive: true });
        Ok(Witness { found: true, events, levels, ..Witness::default() })
    }
}

/// The first time at which the run so far settles the query's formula.
fn decision(query: &Query, trace: &Trace) -> f64 {
    let Measure::Probability(formula) = &query.measure else { return query.at };
    let is_decided = |time: f64| {
        let mut signals = Signals::new(query.propositions.len());
        for (index, step) in trace.steps.iter().enumerate().take_while(|(_, step)| step.time <= time) {
            let next = trace.steps.get(index + 1).map_or(f64::INFINITY, |next| next.time);
            if next > step.time.max(query.at) {
                signals.observe(step.time, &step.truths);
            }
        }
        Satisfaction::new(formula, query.at, query.at)
            .decide(&mut Plain, &signals, Edge::after(time))
            .is_some()
    };
    if is_decided(query.at) {
        return query.at;
    }
    let time = first_where(query.at, query.at + query.lookahead(), &is_decided);
    // The search ends a tolerance away from the event, or from the window's end, that it stands for.
    let mut events = trace.steps.iter().map(|step| step.time);
    events
        .find(|event| (event - time).abs() <= 100.0 * TOLERANCE * time)
        .unwrap_or(significant(time, 8).parse().unwrap_or(time))
}

/// The least number above `low` at which `test` has turned true, or else `high`.
///
/// Halving the bit patterns takes 64 steps whatever the scale.
fn first_where(low: f64, high: f64, test: &dyn Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (low.abs().to_bits(), high.min(f64::MAX).to_bits());
    while high > low + 1 {
        let middle = low.midpoint(high);
        *(if test(f64::from_bits(middle)) { &mut high } else { &mut low }) = middle;
    }
    f64::from_bits(high)
}

/// The median of `law` between `from` and `to`, by bisection, which stays accurate far out in a tail.
fn median(law: &Distribution, from: f64, to: f64) -> f64 {
    let half = law.probability(from, to) / 2.0;
    first_where(from, to, &|delay| law.probability(from, delay) >= half)
}
