//! Picks the diagram that a model can have: exact, an exact slice, or sampled.

use std::cell::Cell;

use serde::Deserialize;

use super::density::{RandomDelay, shares};
use super::sampled::Samples;
use super::slice::{Slice, random, redraws, redraws_on, section};
use super::{Branch, Choice, Diagram, Summary, parts, require_drawable};
use crate::engines::regions::{Branches, Interval, Satisfying};
use crate::engines::{Draws, Followed, Section, follow};
use crate::error::{ErrorKind, Result};
use crate::explain::diagram::{Description, Detail, Region, Shape, Sum, Survey};
use crate::explain::event::Cause;
use crate::explain::{Run, time_unit};
use crate::limits::Limits;
use crate::model::{Formula, Instance, Measure, Model, Values};
use crate::net::Trace;
use crate::numeric::digits::{round_up, rounded};

/// A list that is longer than this is of no use for choosing.
const MOST_BRANCHES: usize = 200;

/// A model with its parameter values and the chosen check.
pub struct Subject<'a> {
    pub model: &'a Model,
    pub values: &'a Values,
    pub check: Option<usize>,
    pub seed: u64,
    pub limits: &'a Limits,
}

/// Which run is wanted: the sampled one with this number, or else the diagram's run at `delay`.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Which {
    pub delay: Option<f64>,
    pub choice: Choice,
    pub sample: Option<u64>,
}

impl Subject<'_> {
    /// A check about a repair model says nothing about the net beside it, and is left out.
    pub fn instance(&self) -> Result<Instance> {
        let instance = self.model.instantiate(self.values, self.check)?;
        if instance.plant.is_none() {
            return Ok(instance);
        }
        Ok(Instance { plant: None, ..self.model.instantiate(self.values, None)? })
    }

    pub fn diagram(&self, choice: &Choice) -> Result<Diagram> {
        let (mut instance, mut parts) = (self.instance()?, Vec::new());
        if let (Some(_), Some(check), Some(_)) = (choice.part, self.check, formula(&instance)) {
            (instance, parts) = self.model.subformulas(self.values, check)?;
        }
        let part = choice.part.and_then(|part| parts.get(part)).map(|(_, part)| part).or(formula(&instance));
        let mut diagram = if instance.net.outlets.is_empty() {
            self.exact(&instance, choice, part)?
        } else {
            self.sampled(&instance, choice, part)?
        };
        diagram.summary.parts = parts::describe(&instance, &parts);
        Ok(diagram)
    }

    pub fn run(&self, Which { delay, choice, sample }: &Which) -> Result<Run> {
        let instance = self.instance()?;
        let (horizon, limits) = (instance.horizon, self.limits);
        let described = |trace: &Trace, delay| {
            require_drawable(&instance, trace.steps.len(), "events on this run")?;
            Ok(Run::new(&instance, trace, delay))
        };
        if let Some(number) = *sample {
            let draws = Draws::Sampled { seed: self.seed, number };
            return described(&follow(&instance, draws, horizon, limits)?.trace, None);
        }
        let slice = section(&instance, choice);
        let law = slice.as_ref().and_then(|slice| instance.net.transitions[slice.free].distribution());
        let s = delay.or(law.map(|law| rounded(law.quantile(0.5).min(1e300), 2))).unwrap_or(0.0);
        let (trace, sliced) = if instance.net.outlets.is_empty() {
            let (mut survey, section) = self.survey(&instance, choice)?;
            let branch = chosen(&survey, choice).1;
            (survey.plane.trace(s, branch, horizon)?, section.is_some())
        } else {
            let trace =
                follow(&instance, Draws::Given { section: slice.as_ref(), s }, horizon, limits)?.trace;
            let draws_again = slice.as_ref().is_some_and(|it| redraws_on(&instance, it.free, &trace));
            (trace, draws_again || random(&instance).count() > 1)
        };
        Ok(Run { sliced, ..described(&trace, law.map(|_| s))? })
    }

    /// The whole diagram where runs need one delay at most, and a slice where they do not.
    fn survey<'a>(&self, instance: &'a Instance, choice: &Choice) -> Result<(Survey<'a>, Option<Section>)> {
        match Survey::new(instance, None, self.limits) {
            Err(error) if error.kind == ErrorKind::NotApplicable => {
                let section = section(instance, choice).ok_or(error)?;
                Ok((Survey::new(instance, Some(section.clone()), self.limits)?, Some(section)))
            }
            whole => Ok((whole?, None)),
        }
    }

    fn exact(&self, instance: &Instance, choice: &Choice, part: Option<&Formula>) -> Result<Diagram> {
        let (mut survey, section) = self.survey(instance, choice)?;
        require_drawable(instance, survey.diagram.regions.len(), "regions")?;
        let mut notes = Vec::new();
        // The set looks further ahead than the check does, and may run into trouble that the check never meets.
        let patches = part.map(|part| survey.plane.truth_set(part, instance.horizon)).transpose();
        let patches = patches.unwrap_or_else(|error| {
            notes.push(format!("The formula's set cannot be drawn: {}.", error.message()));
            None
        });
        let ((branch, leaf), branches) = (chosen(&survey, choice), survey.plane.branches());
        let shown = branches.shown(leaf);
        let truth = patches.map(|patches| {
            let patches =
                patches.into_iter().filter(|it| shown[it.branch] && it.span.from < instance.horizon);
            patches.map(|it| Shape::trapezoid(it.span.from, it.span.to, it.bottom, it.top)).collect()
        });
        let owners = survey.diagram.regions.iter().filter(|it| shown[it.branch]).map(|it| it.owner);
        let later = survey.satisfying.iter().flatten().filter(|it| shown[it.branch]).map(|it| it.owner);
        let owner = section.as_ref().map(|it| it.free).or_else(|| owners.chain(later).flatten().next());
        if survey.leaves.len() > MOST_BRANCHES {
            notes.push(format!("The first {MOST_BRANCHES} of {} branches are listed.", survey.leaves.len()));
        }
        let listed = survey.leaves.iter().take(MOST_BRANCHES).map(|&leaf| Branch {
            name: branches.name(instance, leaf),
            probability: branches.all[leaf].probability,
        });
        let summary = Summary {
            branches: listed.collect(),
            branch,
            slice: section.map(|section| Slice::new(instance, &section, redraws(&survey, section.free))),
            sum: survey.sum(&shown),
            notes,
            ..Summary::default()
        };
        let detail = if choice.rivals { Detail::Rivals } else { Detail::Levels };
        Ok(assemble(instance, owner, summary, survey.describe(&shown, detail)?, truth))
    }

    fn sampled(&self, instance: &Instance, choice: &Choice, part: Option<&Formula>) -> Result<Diagram> {
        let section = section(instance, choice);
        let owner = section.as_ref().map(|section| section.free);
        let for_part = part.filter(|&part| Some(part) != formula(instance)).map(|part| {
            let mut copy = instance.clone();
            copy.query.iter_mut().for_each(|query| query.measure = Measure::Probability(part.clone()));
            copy
        });
        let reach = instance.query.as_ref().map_or(0.0, |it| it.at + it.lookahead()).max(instance.horizon);
        let (draws_again, steps) = (Cell::new(false), Cell::new(0));
        let run = |s: f64| {
            let draws = Draws::Given { section: section.as_ref(), s };
            let run = |it| follow(it, draws, instance.horizon, self.limits);
            let (own, part) = (run(instance)?, for_part.as_ref().map(run).transpose()?);
            steps.set(steps.get() + own.trace.steps.len());
            require_drawable(instance, steps.get(), "events on the sampled runs")?;
            // A later delay counts even where it only starts above the diagram.
            let longer = (reach > instance.horizon)
                .then(|| follow(instance, draws, reach, self.limits))
                .transpose()?;
            let trace = &longer.as_ref().unwrap_or(&own).trace;
            draws_again.set(draws_again.get() || owner.is_some_and(|free| redraws_on(instance, free, trace)));
            let spans = part.map_or(own.spans, |part| part.spans);
            Ok(Followed { spans, ..own })
        };
        let samples = Samples::take(focus(instance, owner), reach, &run)?;
        let law = owner.and_then(|owner| instance.net.transitions[owner].distribution());
        let intervals = samples.intervals().map(|(from, to)| Satisfying {
            span: Interval::new(from, to),
            closed: [from == 0.0, false],
            branch: 0,
            owner,
            probability: law.map_or(1.0, |law| law.probability(from, to)),
        });
        let intervals: Vec<Satisfying> = intervals.collect();
        let at = instance.query.as_ref().map(|query| query.at).filter(|_| part.is_some());
        let note = format!(
            "Outlets bend the levels, so these regions are sampled from {} runs. A very narrow one may be \
             missing, and any weighted tie goes one way only.",
            samples.runs
        );
        let summary = Summary {
            samples: Some(samples.runs),
            slice: section
                .filter(|_| draws_again.get() || random(instance).count() > 1)
                .map(|it| Slice::new(instance, &it, draws_again.get())),
            sum: at.map(|at| Sum::new(instance, at, &intervals, &Branches::default(), &[true])),
            notes: vec![note],
            ..Summary::default()
        };
        Ok(assemble(instance, owner, summary, samples.describe(instance), part.map(|_| samples.truth())))
    }
}

fn formula(instance: &Instance) -> Option<&Formula> {
    if let Measure::Probability(formula) = &instance.query.as_ref()?.measure { Some(formula) } else { None }
}

/// The chosen branch's place in the list, and its number.
fn chosen(survey: &Survey, choice: &Choice) -> (usize, usize) {
    let place = if choice.branch < survey.leaves.len().min(MOST_BRANCHES) { choice.branch } else { 0 };
    (place, survey.leaves[place])
}

/// A round s that nearly all delays stay below, or else the horizon.
fn focus(instance: &Instance, owner: Option<usize>) -> f64 {
    let law = owner.and_then(|owner| instance.net.transitions[owner].distribution());
    let likely = law.map(|law| round_up(1.1 * law.quantile(0.999), &[1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0]));
    likely.filter(|&s| s > 0.0 && s < 0.8 * instance.horizon).unwrap_or(instance.horizon)
}

/// Fills in what is the same for every kind of diagram.
fn assemble(
    instance: &Instance,
    owner: Option<usize>,
    mut summary: Summary,
    diagram: Description,
    truth: Option<Vec<Shape>>,
) -> Diagram {
    let terms = || summary.sum.iter().flat_map(|sum| &sum.terms);
    let is_drawn = |own: Option<usize>| own.is_none() || own == owner;
    if terms().any(|term| !is_drawn(term.owner)) {
        summary
            .notes
            .push("On some runs s is the delay of another transition, whose density is not drawn.".into());
    }
    let reached = |region: &Region| match diagram.happenings[region.entry].cause {
        Cause::Level(tank, _) => Some(tank),
        _ => None,
    };
    let law = random(instance).find(|it| Some(it.0) == owner);
    let summary = Summary {
        horizon: instance.horizon,
        focus: focus(instance, owner),
        unit: time_unit(&instance.model).map(str::to_owned),
        regions: diagram.regions.len(),
        tanks: diagram.tanks.clone(),
        eventful: diagram.regions.iter().filter_map(reached).min(),
        delay: law.map(|(_, name, distribution)| RandomDelay::new(name, distribution, instance.horizon)),
        shares: shares(terms().filter(|term| is_drawn(term.owner))),
        ..summary
    };
    Diagram { summary, diagram, truth }
}
