//! From regions to numbers: the sets of s on which a formula holds, and their probability.

use super::Branches;
use super::failure::NEGLIGIBLE;
use super::means::Means;
use super::odds::{Piece, estimate, joined};
use super::snapshot::Snapshot;
use super::verdicts::Verdicts;
use super::visitor::{Runs, Stateless};
use super::walker::{Draws, Walk, Walker};
use crate::engines::Curve;
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;
use crate::logic::contains;
use crate::model::{Instance, Measure, Query};
use crate::net::{self, Explored};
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
            let (pieces, lost) = (&mut snapshot.pieces, walker.automaton.neglected());
            pieces.iter_mut().for_each(|piece| piece.runs = piece.runs.unbounded(walk.widest));
            let curve = curve(vec![estimate(pieces, lost, instance)], lost, walker.automaton.notes());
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
    let means = solver.walk(Draws::One, true)?;
    let lost = solver.lost();
    let points = match means {
        Some(means) => means.estimates(instance, lost)?,
        None => solver.sets.probabilities(instance, lost),
    };
    let curve = curve(points, lost, solver.notes());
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

/// The probability of the runs that were `cut_off`. It is 0 only if none of them can happen.
fn lost(cut_off: &[Runs], instance: &Instance) -> f64 {
    let possible = cut_off.iter().filter(|runs| runs.can_happen(instance));
    possible.fold(0.0, |sum, runs| sum + runs.probability(instance) * (1.0 + 1e-6) + f64::MIN_POSITIVE)
}

fn curve(points: Vec<Estimate>, lost: f64, mut notes: Vec<Note>) -> Curve {
    notes.extend((lost > 0.0).then_some(Note::RunsCutOff { probability: lost }));
    Curve { points, notes }
}

/// For each time, the runs on which the formula holds and those on which it fails.
#[derive(Default)]
struct Sets {
    pieces: Vec<Piece>,
    /// Where the pieces of each time end.
    ends: Vec<usize>,
}

impl Sets {
    fn project(
        &mut self,
        verdicts: &Verdicts,
        times: &[f64],
        walk: &Walk,
        walker: &mut Walker,
    ) -> Result<()> {
        let instance = walker.automaton.instance;
        self.pieces.clear();
        self.ends.clear();
        for &time in times {
            let (pieces, start) = (&mut self.pieces, self.ends.last().copied().unwrap_or(0));
            for leaf in &verdicts.leaves {
                leaf.runs.span.pieces(|span| {
                    let holds = contains(span, verdicts.holds(leaf), time);
                    pieces.push(Piece {
                        runs: Runs { span: *span, ..leaf.runs }.unbounded(walk.widest),
                        holds,
                    });
                });
            }
            let is_unresolved = |it: &Piece| it.runs.are_unresolved(walk.end) && it.runs.can_happen(instance);
            if pieces[start..].iter().any(is_unresolved) {
                return Err(net::unresolved(instance, &[]));
            }
            self.ends.push(pieces.len());
            if times.len() > 1 {
                walker.automaton.spend(200 * (pieces.len() - start), size_of_val(&pieces[..]))?;
            }
        }
        Ok(())
    }

    fn each(&self) -> impl Iterator<Item = &[Piece]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.pieces[std::mem::replace(start, end)..end]))
    }

    fn probabilities(&self, instance: &Instance, lost: f64) -> Vec<Estimate> {
        let mut points = Vec::with_capacity(self.ends.len());
        self.each().for_each(|pieces| points.push(estimate(pieces, lost, instance)));
        points
    }
}

/// The satisfying sets of a `P` query. They do not depend on the distribution, so they serve while only that changes.
pub struct Projection {
    sets: Sets,
    cut_off: Vec<Runs>,
    neglected: f64,
    relied_on: Vec<(usize, f64)>,
    notes: Vec<Note>,
}

impl Projection {
    pub fn build(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Self> {
        let mut solver = Solver::new(&mut None, instance, times, limits)?;
        solver.walk(Draws::One, false)?;
        let Solver { walker: Walker { automaton, cut_off, relied_on, .. }, sets, .. } = solver;
        Ok(Self { sets, cut_off, neglected: automaton.neglected(), relied_on, notes: automaton.notes() })
    }

    /// The answers for an instance that differs from the one it was built from in its distributions alone.
    ///
    /// There are none if those make runs matter that were not followed.
    pub fn evaluate(&self, instance: &Instance) -> Option<Curve> {
        let lost = lost(&self.cut_off, instance) + self.neglected;
        let is_no_shorter = |&(transition, shortest): &(usize, f64)| {
            instance.net.transitions[transition].distribution().is_some_and(|it| it.support().0 >= shortest)
        };
        (lost <= NEGLIGIBLE && self.relied_on.iter().all(is_no_shorter))
            .then(|| curve(self.sets.probabilities(instance, lost), lost, self.notes.clone()))
    }
}

/// Answers a query exactly over one delay: once, or again and again while all other delays are given.
pub struct Solver<'a> {
    walker: Walker<'a>,
    /// None for a mean.
    verdicts: Option<Verdicts<'a>>,
    sets: Sets,
    times: &'a [f64],
    /// The notes of automata that have been replaced.
    notes: Vec<Note>,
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
        Ok(Self {
            walker: Walker::new(explored, instance, limits),
            verdicts,
            sets: Sets::default(),
            times,
            notes: Vec::new(),
        })
    }

    /// Gives the sums of a mean, or else fills `sets`.
    fn walk(&mut self, draws: Draws, possible_only: bool) -> Result<Option<Means<'a>>> {
        let query = self.walker.automaton.instance.query()?;
        let mut walk = Walk { draws, possible_only, ..Walk::up_to(reach(query, self.times)) };
        if let Measure::Mean(mean) = &query.measure {
            if cfg!(first_screen) {
                return Err(Reason::Missing.into());
            }
            let mut means = Means::new(mean, self.times, &walk)?;
            return self.walker.walk::<Stateless>(&mut walk, &mut means).map(|()| Some(means));
        }
        if let Some(verdicts) = &mut self.verdicts {
            verdicts.clear();
            self.walker.walk(&mut walk, verdicts)?;
            self.sets.project(verdicts, self.times, &walk, &mut self.walker)?;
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
            self.notes = self.notes();
            self.walker = Walker::new(&mut None, instance, &self.walker.automaton.limits);
        } else if self.walker.branches.all.len() > 1000 {
            self.walker.branches = Branches::default();
        }
        self.walker.automaton.work = 0;
        let means = self.walk(Draws::Slice { free, others }, true)?;
        let holding =
            |pieces| joined(pieces, true).filter(|it| it.holds).map(|it| it.runs.probability(instance));
        let probabilities =
            self.sets.each().map(|pieces| holding(pieces).fold(0.0, |sum, it| sum + it).min(1.0));
        let all = probabilities.chain(means.iter().flat_map(Means::totals).map(|total| total.middle));
        values.iter_mut().zip(all).for_each(|(value, found)| *value = found);
        Ok(())
    }

    /// The probability of the runs that the last walk did not follow to the end.
    fn lost(&self) -> f64 {
        lost(&self.walker.cut_off, self.walker.automaton.instance) + self.walker.automaton.neglected()
    }

    /// See [`Engine::can_hold`](crate::engines::Engine::can_hold). That it cannot shows in the bounds.
    pub fn can_hold(mut self) -> Result<Option<bool>> {
        self.walk(Draws::One, true)?;
        let is_clear = |runs: &Runs| runs.span.to - runs.span.from > runs.span.blur[0] + runs.span.blur[1];
        let counts =
            |it: &Piece| it.holds && it.runs.can_happen(self.walker.automaton.instance) && is_clear(&it.runs);
        Ok(self.sets.pieces.iter().any(counts).then_some(true))
    }

    /// See [`Engine::tie`](crate::engines::Engine::tie).
    pub fn tie(mut self) -> Result<f64> {
        let means = self.walk(Draws::One, true)?;
        let ties =
            joined(&self.sets.pieces, true).map(|piece| piece.runs.tie(self.walker.automaton.instance));
        let tie = ties.fold(means.map_or(f64::INFINITY, |means| means.tie), f64::min);
        Ok(if self.lost() > 0.0 { 0.0 } else { tie })
    }

    /// The regions that the last `evaluate` went through: a measure of its work that no clock affects.
    pub fn regions(&self) -> usize {
        self.walker.regions
    }

    pub fn notes(&self) -> Vec<Note> {
        self.walker.automaton.notes_or(&self.notes)
    }
}
