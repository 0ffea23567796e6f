//! From regions to numbers: the sets of s on which a formula holds, and their probability.

use super::Branches;
use super::failure::NEGLIGIBLE;
use super::means::Means;
use super::verdicts::Verdicts;
use super::visitor::Runs;
use super::walker::{Draws, Walk, Walker};
use crate::error::Result;
use crate::estimate::{Curve, Estimate};
use crate::limits::Limits;
use crate::logic::contains;
use crate::model::{Instance, Measure, Query, TOLERANCE};
use crate::net::Explored;
use crate::note::{Note, Reason};

/// The query of `instance` at each of the rising `times`.
pub fn solve(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Curve> {
    solve_from(&mut None, instance, times, limits)
}

/// The same, from the modes that an earlier instance has `explored`. It leaves its own there.
pub fn solve_from(
    explored: &mut Option<Explored>,
    instance: &Instance,
    times: &[f64],
    limits: &Limits,
) -> Result<Curve> {
    let mut walker = Walker::new(instance, limits)?;
    explored.take().into_iter().for_each(|explored| walker.automaton.adopt(explored));
    let query = instance.query()?;
    let mut walk = Walk { possible_only: true, ..Walk::up_to(reach(query, times)) };
    let (points, scale) = match &query.measure {
        Measure::Mean(mean) => {
            let mut means = Means::new(mean, times, walk.widest)?;
            walker.walk(&mut walk, &mut means)?;
            (means.estimates().collect(), Some(means.largest))
        }
        _ => {
            let mut verdicts = verdicts(query, times)?;
            walker.walk(&mut walk, &mut verdicts)?;
            let mut sets = Sets::default();
            sets.project(&verdicts, times, walk.widest);
            (sets.probabilities(instance).collect(), None)
        }
    };
    let curve = curve(points, lost(&walker.cut_off, instance), scale, walker.automaton.notes());
    *explored = Some(walker.automaton.into_explored());
    Ok(curve)
}

/// How far an analysis has to run.
pub(super) fn reach(query: &Query, times: &[f64]) -> f64 {
    times.last().unwrap_or(&0.0) + query.lookahead()
}

pub(super) fn verdicts<'a>(query: &'a Query, times: &[f64]) -> Result<Verdicts<'a>> {
    let Measure::Probability(formula) = &query.measure else {
        return Err(Reason::LongRun.into());
    };
    let [first, last] = [times.first(), times.last()].map(|time| *time.unwrap_or(&0.0));
    Ok(Verdicts::new(formula, query.propositions.len(), first, last))
}

fn lost(cut_off: &[Runs], instance: &Instance) -> f64 {
    cut_off.iter().map(|runs| runs.probability(instance)).sum()
}

/// Widens the bounds by what was cut off. `scale` is the size of a mean's values; a probability has none.
fn curve(mut points: Vec<Estimate>, lost: f64, scale: Option<f64>, mut notes: Vec<Note>) -> Curve {
    for point in &mut points {
        *point = match scale {
            Some(scale) => {
                Estimate { low: point.low - lost * scale, high: point.high + lost * scale, ..*point }
            }
            None => Estimate { high: point.high + lost, ..*point }.probability(),
        };
    }
    if lost > 0.0 {
        notes.push(Note::RunsCutOff { probability: lost });
    }
    Curve { points, notes }
}

/// For each time, the runs on which the formula holds.
#[derive(Default)]
struct Sets {
    runs: Vec<Runs>,
    /// Where the runs of each time end.
    ends: Vec<usize>,
}

impl Sets {
    fn project(&mut self, verdicts: &Verdicts, times: &[f64], widest: f64) {
        self.runs.clear();
        self.ends.clear();
        for &time in times {
            let start = self.runs.len();
            for leaf in &verdicts.leaves {
                leaf.runs.span.pieces(|span| {
                    if !contains(span, verdicts.holds(leaf), time) {
                        return;
                    }
                    let runs = Runs { span: *span, ..leaf.runs }.unbounded(widest);
                    match self.runs[start..].last_mut() {
                        Some(last)
                            if (last.span.to, last.branch, last.owner)
                                == (span.from, runs.branch, runs.owner) =>
                        {
                            last.span.to = runs.span.to;
                        }
                        _ => self.runs.push(runs),
                    }
                });
            }
            self.ends.push(self.runs.len());
        }
    }

    fn each(&self) -> impl Iterator<Item = &[Runs]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.runs[std::mem::replace(start, end)..end]))
    }

    /// The bound allows for the CDF's error, and for each end being off by the tolerance of times.
    fn probabilities(&self, instance: &Instance) -> impl Iterator<Item = Estimate> {
        let error = |runs: &Runs| {
            let distribution = runs.owner.and_then(|owner| instance.net.transitions[owner].distribution());
            let ends = [runs.span.from, runs.span.to].into_iter().filter(|&end| end > 0.0 && end.is_finite());
            let each = |end: f64| {
                distribution.map_or(0.0, |it| 1e-12 + TOLERANCE * (end * it.density(end)).min(1e6))
            };
            runs.weight * (ends.map(each).sum::<f64>() + if runs.branch > 0 { 1e-14 } else { 0.0 })
        };
        self.each().map(move |set| {
            Estimate::around(set.iter().map(|it| it.probability(instance)).sum(), set.iter().map(error).sum())
        })
    }
}

/// The satisfying sets of a query. They do not depend on the distribution, so they serve while only that changes.
pub struct Projection {
    /// None for a mean, which needs the regions themselves.
    sets: Option<Sets>,
    cut_off: Vec<Runs>,
    relied_on: Vec<(usize, f64)>,
    notes: Vec<Note>,
    times: Vec<f64>,
    limits: Limits,
}

impl Projection {
    pub fn build(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Self> {
        let (mut walker, query) = (Walker::new(instance, limits)?, instance.query()?);
        let mut sets = None;
        if !matches!(query.measure, Measure::Mean(_)) {
            let (mut walk, mut verdicts) = (Walk::up_to(reach(query, times)), verdicts(query, times)?);
            walker.walk(&mut walk, &mut verdicts)?;
            sets.insert(Sets::default()).project(&verdicts, times, walk.widest);
        }
        let (notes, Walker { cut_off, relied_on, .. }) = (walker.automaton.notes(), walker);
        Ok(Self { sets, cut_off, relied_on, notes, times: times.to_vec(), limits: *limits })
    }

    /// The answers for an instance that differs from the one it was built from in its distributions alone.
    pub fn evaluate(&self, instance: &Instance) -> Result<Curve> {
        let lost = lost(&self.cut_off, instance);
        let is_no_shorter = |&(transition, shortest): &(usize, f64)| {
            instance.net.transitions[transition].distribution().is_some_and(|it| it.support().0 >= shortest)
        };
        match self.sets.as_ref().filter(|_| lost <= NEGLIGIBLE && self.relied_on.iter().all(is_no_shorter)) {
            Some(sets) => Ok(curve(sets.probabilities(instance).collect(), lost, None, self.notes.clone())),
            None => solve(instance, &self.times, &self.limits),
        }
    }
}

/// Answers a query exactly over one delay while all others are given, again and again.
pub struct Slicer<'a> {
    walker: Walker<'a>,
    /// None for a mean.
    verdicts: Option<Verdicts<'a>>,
    sets: Sets,
    times: &'a [f64],
    limits: Limits,
}

impl<'a> Slicer<'a> {
    pub fn new(instance: &'a Instance, times: &'a [f64], limits: &Limits) -> Result<Self> {
        let (walker, query) = (Walker::new(instance, limits)?, instance.query()?);
        let verdicts =
            if matches!(query.measure, Measure::Mean(_)) { None } else { Some(verdicts(query, times)?) };
        Ok(Self { walker, verdicts, sets: Sets::default(), times, limits: *limits })
    }

    /// Writes the query's value at each time, given every delay but the first of `free`.
    ///
    /// `others(transition, n)` is that transition's n-th delay, from 0. It is asked again on each path.
    pub fn evaluate(
        &mut self,
        free: usize,
        others: &mut dyn FnMut(usize, usize) -> f64,
        values: &mut [f64],
    ) -> Result<()> {
        const MOST_BYTES: usize = 32 << 20;
        let instance = self.walker.automaton.instance;
        if self.walker.automaton.bytes() > MOST_BYTES {
            self.walker = Walker::new(instance, &self.limits)?;
        } else if self.walker.branches.all.len() > 1000 {
            self.walker.branches = Branches::default();
        }
        let query = instance.query()?;
        let mut walk = Walk {
            draws: Draws::Slice { free, others },
            possible_only: true,
            ..Walk::up_to(reach(query, self.times))
        };
        if let Some(verdicts) = &mut self.verdicts {
            verdicts.clear();
            self.walker.walk(&mut walk, verdicts)?;
            self.sets.project(verdicts, self.times, walk.widest);
            for (value, set) in values.iter_mut().zip(self.sets.each()) {
                *value = set.iter().map(|runs| runs.probability(instance)).sum::<f64>().clamp(0.0, 1.0);
            }
        } else if let Measure::Mean(mean) = &query.measure {
            let mut means = Means::new(mean, self.times, walk.widest)?;
            self.walker.walk(&mut walk, &mut means)?;
            values.iter_mut().zip(means.estimates()).for_each(|(value, estimate)| *value = estimate.value);
        }
        Ok(())
    }

    /// The regions that the last `evaluate` went through: a measure of its work that no clock affects.
    pub fn regions(&self) -> usize {
        self.walker.regions()
    }

    pub fn notes(&self) -> Vec<Note> {
        self.walker.automaton.notes()
    }
}
