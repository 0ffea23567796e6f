//! From regions to numbers: the sets of s on which a formula holds, and their probability.

use super::Branches;
use super::failure::NEGLIGIBLE;
use super::means::Means;
use super::snapshot::Snapshot;
use super::verdicts::Verdicts;
use super::visitor::{Runs, Stateless};
use super::walker::{Draws, Walk, Walker};
use crate::engines::Curve;
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;
use crate::logic::contains;
use crate::model::{Instance, Measure, Query, TOLERANCE};
use crate::net::Explored;
use crate::note::Note;
use crate::numeric::Estimate;
use crate::reason::Reason;

/// The query of `instance` at each of the rising `times`.
///
/// It starts from the modes that an earlier instance has `explored`, and leaves its own there.
pub fn solve(
    explored: &mut Option<Explored>,
    instance: &Instance,
    times: &[f64],
    limits: &Limits,
) -> Result<Curve> {
    let Some(mut snapshot) = Snapshot::new(instance, times) else {
        return solve_by_paths(explored, instance, times, limits);
    };
    Walker::admit(instance)?;
    let mut walker = Walker::new(explored, instance, limits);
    walker.automaton.ignore_query_thresholds();
    let mut walk = Walk { possible_only: true, ..Walk::up_to(times[0]) };
    match walker.walk(&mut walk, &mut snapshot) {
        Err(error) if error.kind == ErrorKind::Limit => Err(error),
        Ok(()) if !snapshot.in_doubt && walker.cut_off.is_empty() => {
            let set = &mut snapshot.holding;
            set.dedup_by(|next, kept| kept.absorb(next));
            set.iter_mut().for_each(|runs| *runs = runs.unbounded(walk.widest));
            let curve = curve(vec![estimate(set, instance)], 0.0, None, walker.automaton.notes());
            *explored = Some(walker.automaton.into_explored());
            Ok(curve)
        }
        // Whole paths settle a doubt, and tell whether the answer hangs on runs that failed.
        _ => solve_by_paths(&mut None, instance, times, limits),
    }
}

fn solve_by_paths(
    explored: &mut Option<Explored>,
    instance: &Instance,
    times: &[f64],
    limits: &Limits,
) -> Result<Curve> {
    let mut solver = Solver::new(explored, instance, times, limits)?;
    let (points, scale) = match solver.walk(Draws::One, true)? {
        Some(means) => (means.estimates().collect(), Some(means.largest)),
        None => (solver.sets.probabilities(instance), None),
    };
    let curve = curve(points, probability(&solver.walker.cut_off, instance), scale, solver.notes());
    *explored = Some(solver.walker.automaton.into_explored());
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

fn probability(set: &[Runs], instance: &Instance) -> f64 {
    set.iter().map(|runs| runs.probability(instance)).sum()
}

/// The bound allows for the CDF's error, and for each end being off by the tolerance of times.
fn estimate(set: &[Runs], instance: &Instance) -> Estimate {
    let error = |runs: &Runs| {
        let ends = [runs.span.from, runs.span.to].into_iter().filter(|&end| end > 0.0 && end.is_finite());
        let each = |end: f64| {
            runs.distribution(instance).map_or(0.0, |it| 1e-12 + TOLERANCE * (end * it.density(end)).min(1e6))
        };
        runs.weight * (ends.map(each).sum::<f64>() + if runs.branch > 0 { 1e-14 } else { 0.0 })
    };
    Estimate::around(probability(set, instance), set.iter().map(error).sum())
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
                    if !self.runs[start..].last_mut().is_some_and(|last| last.absorb(&runs)) {
                        self.runs.push(runs);
                    }
                });
            }
            self.ends.push(self.runs.len());
        }
    }

    fn each(&self) -> impl Iterator<Item = &[Runs]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.runs[std::mem::replace(start, end)..end]))
    }

    fn probabilities(&self, instance: &Instance) -> Vec<Estimate> {
        let mut points = Vec::with_capacity(self.ends.len());
        self.each().for_each(|set| points.push(estimate(set, instance)));
        points
    }
}

/// The satisfying sets of a `P` query. They do not depend on the distribution, so they serve while only that changes.
pub struct Projection {
    sets: Sets,
    cut_off: Vec<Runs>,
    relied_on: Vec<(usize, f64)>,
    notes: Vec<Note>,
}

impl Projection {
    pub fn build(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Self> {
        let mut solver = Solver::new(&mut None, instance, times, limits)?;
        solver.walk(Draws::One, false)?;
        let (notes, Solver { walker: Walker { cut_off, relied_on, .. }, sets, .. }) =
            (solver.notes(), solver);
        Ok(Self { sets, cut_off, relied_on, notes })
    }

    /// The answers for an instance that differs from the one it was built from in its distributions alone.
    ///
    /// There are none if those make runs matter that were not followed.
    pub fn evaluate(&self, instance: &Instance) -> Option<Curve> {
        let lost = probability(&self.cut_off, instance);
        let is_no_shorter = |&(transition, shortest): &(usize, f64)| {
            instance.net.transitions[transition].distribution().is_some_and(|it| it.support().0 >= shortest)
        };
        (lost <= NEGLIGIBLE && self.relied_on.iter().all(is_no_shorter))
            .then(|| curve(self.sets.probabilities(instance), lost, None, self.notes.clone()))
    }
}

/// Answers a query exactly over one delay: once, or again and again while all other delays are given.
pub struct Solver<'a> {
    walker: Walker<'a>,
    /// None for a mean.
    verdicts: Option<Verdicts<'a>>,
    sets: Sets,
    times: &'a [f64],
}

impl<'a> Solver<'a> {
    pub fn new(
        explored: &mut Option<Explored>,
        instance: &'a Instance,
        times: &'a [f64],
        limits: &Limits,
    ) -> Result<Self> {
        Walker::admit(instance)?;
        let query = instance.query()?;
        let verdicts =
            if matches!(query.measure, Measure::Mean(_)) { None } else { Some(verdicts(query, times)?) };
        Ok(Self { walker: Walker::new(explored, instance, limits), verdicts, sets: Sets::default(), times })
    }

    /// Gives the sums of a mean, or else fills `sets`.
    fn walk(&mut self, draws: Draws, possible_only: bool) -> Result<Option<Means<'a>>> {
        let query = self.walker.automaton.instance.query()?;
        let mut walk = Walk { draws, possible_only, ..Walk::up_to(reach(query, self.times)) };
        if let Measure::Mean(mean) = &query.measure {
            let mut means = Means::new(mean, self.times, walk.widest)?;
            return self.walker.walk::<Stateless>(&mut walk, &mut means).map(|()| Some(means));
        }
        if let Some(verdicts) = &mut self.verdicts {
            verdicts.clear();
            self.walker.walk(&mut walk, verdicts)?;
            self.sets.project(verdicts, self.times, walk.widest);
        }
        Ok(None)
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
            self.walker = Walker::new(&mut None, instance, &self.walker.limits);
        } else if self.walker.branches.all.len() > 1000 {
            self.walker.branches = Branches::default();
        }
        let means = self.walk(Draws::Slice { free, others }, true)?;
        let probabilities = self.sets.each().map(|set| probability(set, instance).clamp(0.0, 1.0));
        let all = probabilities.chain(means.iter().flat_map(Means::estimates).map(|estimate| estimate.value));
        values.iter_mut().zip(all).for_each(|(value, found)| *value = found);
        Ok(())
    }

    /// The regions that the last `evaluate` went through: a measure of its work that no clock affects.
    pub fn regions(&self) -> usize {
        self.walker.regions
    }

    pub fn notes(&self) -> Vec<Note> {
        self.walker.automaton.notes()
    }
}
