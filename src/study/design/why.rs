//! A typical run on which a check fails, or which has the less likely outcome.

use serde::Serialize;

use super::fold::{Told, fold};
use crate::engines::{Budget, Delays, Engine, Question, Sampling, Story};
use crate::error::{Diagnostic, Result};
use crate::explain::diagram::Survey;
use crate::explain::{Run, time_unit};
use crate::language::Comparison;
use crate::logic::{Edge, Plain, Satisfaction, Signals};
use crate::model::{Bound, Instance, Measure, Query, TOLERANCE, compare};
use crate::net::{Step, Trace};
use crate::note::worded;
use crate::numeric::Estimate;
use crate::numeric::digits::{rounded, significant};
use crate::numeric::root::first_where;
use crate::study::Study;
use crate::study::engine::{Share, estimate};

/// More curves than this cannot be told apart.
const MOST_LEVELS: usize = 8;

/// One run, as the answer to "why does it fail?".
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Witness {
    pub found: bool,
    /// The formula's value on the run that was looked for.
    pub truth: bool,
    /// Why this run was picked, or why there is none.
    pub summary: String,
    /// The run's one random delay, unless it was sampled.
    pub delay: Option<f64>,
    /// Which of the diagram's branches the run lies in, as `regions --branch` counts them.
    pub branch: usize,
    pub seed: Option<u64>,
    pub unit: Option<String>,
    /// The whole story.
    pub events: Vec<Told>,
    /// The tanks that play a part.
    pub levels: Vec<Level>,
    /// Why the run is a sampled one.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "WitnessLevel"))]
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
    /// A run that counts against the check's bound or, without one, has the less likely outcome. With `opposite`, a
    /// run of the other kind.
    pub(crate) fn why(&self, check: &str, opposite: bool) -> Result<Witness> {
        let instance = self.instance(Some(check))?;
        let (check, query) = (self.model.check(check)?, instance.query()?);
        if !matches!(query.measure, Measure::Probability(_)) {
            let hint = "ask with a formula, as in `--formula 'G[0, 10] level > 1'`";
            return Err(Diagnostic::error("only a probability `P` has runs that fail").hint(hint).into());
        }
        let reach = query.at + query.lookahead();
        let end = if reach > 0.0 { reach } else { instance.horizon };
        let ((found, truth, odds), method, notes) =
            self.choose(&instance, Question::Witness, Share::ALL, &mut |engine, budget| {
                let odds = query.bound.is_none().then(|| odds(engine, &instance, budget)).transpose()?;
                let is_bad = odds.map_or(self.has_upper_bound(check), |it| compare(it.value, 0.5).is_lt());
                let truth = is_bad != opposite;
                Ok((engine.witness(&instance, truth, end, budget)?, truth, odds))
            })?;
        let search = Search { study: self, check, instance, truth, end };
        let mut witness = match found.story {
            Some(Story::Net(trace)) => search.told(trace)?,
            Some(Story::RepairModel(events)) => {
                let mut events: Vec<Told> = events.into_iter().map(|it| Told::event(it.0, it.1)).collect();
                fold(&mut events, &[]);
                Witness { found: true, events, ..Witness::default() }
            }
            None => Witness::default(),
        };
        witness.seed = method.is_sampled().then(|| self.seed());
        witness.summary = match (&found.delays, witness.seed) {
            (Some(delays), _) => search.summary(delays),
            (None, None) => format!("the formula is {} with probability 1, so there is no such run.", !truth),
            (None, Some(seed)) if witness.found => {
                format!("the formula is {truth} on this run, the first such to be sampled with seed {seed}.")
            }
            (None, Some(seed)) => {
                format!("the formula is {} on every run that was sampled with seed {seed}.", !truth)
            }
        };
        if let Some(Estimate { low, high, .. }) = odds.filter(|_| witness.found) {
            let rank = if opposite { "more" } else { "less" };
            witness.summary += &match low <= 0.5 && 0.5 <= high {
                true => " The two outcomes are about as likely.".to_owned(),
                false => format!(" Of the two outcomes, {truth} is the {rank} likely."),
            };
        }
        if let Some(Delays { median, tie, .. }) = found.delays {
            witness.delay = median.map(|(_, delay)| delay);
            match tie.map_or(Ok(0), |tie| search.drawn_branch(&tie)) {
                Ok(branch) => witness.branch = branch,
                Err(error) => witness.summary += &format!(" No diagram shows it: {}.", error.message()),
            }
        }
        Ok(Witness {
            truth,
            unit: time_unit(&self.model).map(str::to_owned),
            notes: worded(&notes),
            ..witness
        })
    }
}

/// The probability of the formula, just sharp enough to tell on which side of ½ it lies.
fn odds(engine: &dyn Engine, instance: &Instance, budget: &Budget) -> Result<Estimate> {
    let mut instance = instance.clone();
    instance
        .query
        .iter_mut()
        .for_each(|it| it.bound = Some(Bound { comparison: Comparison::Less, value: 0.5 }));
    let sampling = &|| Sampling { precision: Some(0.5), ..(budget.sampling)() };
    let budget = Budget { sampling, plain: true, ..*budget };
    estimate(engine, &instance, &budget)
}

impl Search<'_> {
    fn summary(&self, Delays { span, median, tie, probability, total }: &Delays) -> String {
        let mut summary = format!("the formula is {}", self.truth);
        if let Some((random, _)) = median {
            let [from, to] = span.map(|end| significant(end, 4));
            summary += &format!(" where the delay of `{}` is ", self.instance.name(*random));
            summary += &match (span[0] > 0.0, span[1].is_finite()) {
                (true, true) => format!("between {from} and {to}"),
                (true, false) => format!("above {from}"),
                (false, true) => format!("below {to}"),
                (false, false) => "anything".to_owned(),
            };
        }
        summary.extend(tie.iter().map(|tie| format!(" after a tie that goes to `{tie}`")));
        summary += &format!(", which has probability {}", significant(*probability, 4));
        if *total > probability * (1.0 + 1e-4) {
            summary += &format!(" of the {} in all", significant(*total, 4));
        }
        summary.extend(
            median.map(|(_, s)| format!(". This run has the median such delay, {}", significant(s, 4))),
        );
        summary + "."
    }

    /// The first branch of the drawn diagram that descends from the one called `name`.
    fn drawn_branch(&self, name: &str) -> Result<usize> {
        let survey = Survey::new(&self.instance, None, &self.study.options.limits)?;
        let branches = survey.plane.branches();
        let descends =
            |&leaf: &usize| branches.lineage(leaf).any(|it| branches.name(&self.instance, it) == name);
        Ok(survey.leaves.iter().position(descends).unwrap_or(0))
    }

    /// The run up to a little after the moment that decides the formula.
    fn told(&self, mut trace: Trace) -> Result<Witness> {
        let query = self.instance.query()?;
        let decided = decision(query, &trace);
        trace.end = self.end.min(if decided > 0.0 { Story::EPILOGUE * decided } else { trace.end });
        trace.steps.retain(|step| step.time <= trace.end * (1.0 + TOLERANCE));
        let Run { instants, mut tanks, .. } = Run::new(&self.instance, &trace, None);
        let mut named = Vec::new();
        self.study.question(self.check).operand.names(&mut |name| named.push(&*name.text));
        let takes_part = |name: &String| instants.iter().any(|instant| instant.elements.contains(name));
        if tanks.iter().any(|tank| named.contains(&&*tank.name) || takes_part(&tank.name)) {
            let (asked, others): (Vec<_>, Vec<_>) =
                tanks.into_iter().partition(|tank| named.contains(&&*tank.name));
            tanks =
                asked.into_iter().chain(others.into_iter().filter(|tank| takes_part(&tank.name))).collect();
        }
        let levels =
            tanks.into_iter().take(MOST_LEVELS).map(|tank| Level { tank: tank.name, points: tank.curve });
        let levels = levels.collect();
        let mut events: Vec<Told> = instants.into_iter().map(|it| Told::event(it.time, it.words)).collect();
        let words = format!("this decides it: the formula is {}", self.truth);
        let place = events.partition_point(|event| event.time <= decided * (1.0 + TOLERANCE));
        events.insert(place, Told { decisive: true, ..Told::event(decided, words) });
        fold(&mut events, &turns(query, &trace.steps[..place]));
        Ok(Witness { found: true, events, levels, ..Witness::default() })
    }
}

/// For each proposition, the first and the last of the steps at which it changes where the formula looks.
fn turns(query: &Query, steps: &[Step]) -> Vec<usize> {
    let of = |proposition: usize| {
        let truth = |index: usize| steps[index].truths.get(proposition).map(|it| (it.at, it.after));
        let changes = |&index: &usize| {
            let pair = truth(index - 1).zip(truth(index));
            steps[index].time >= query.at && pair.is_some_and(|((_, old), new)| new != (old, old))
        };
        let mut all = (1..steps.len()).filter(changes);
        [all.next(), all.next_back()]
    };
    (0..query.propositions.len()).flat_map(of).flatten().collect()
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
    events.find(|event| (event - time).abs() <= 100.0 * TOLERANCE * time).unwrap_or(rounded(time, 8))
}
