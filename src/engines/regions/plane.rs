//! The plane of s and t of one instance, for people to look at: its diagram, sets and single runs.

use super::projection::{reach, verdicts};
use super::verdicts::Verdicts;
use super::visitor::{RegionView, Runs, Stateless, Visitor};
use super::walker::{Draws, Walk, Walker};
use super::{Affine, Branches, Diagram, Interval};
use crate::engines::Section;
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;
use crate::logic::{Order, contains};
use crate::model::{Formula, Instance};
use crate::net::{Automaton, Event, Outcome, Trace};
use crate::numeric::Sort;

/// Delays for which a formula holds on one branch. `span.to` may be infinite, or equal to `span.from`.
#[derive(Clone, Debug, PartialEq)]
pub struct Satisfying {
    pub span: Interval,
    /// Whether each end belongs to it.
    pub closed: [bool; 2],
    pub branch: usize,
    /// The transition whose delay is s. With none, no delay has been drawn and `span` is everything.
    pub owner: Option<usize>,
    /// Of s lying in `span`, times that of the branch.
    pub probability: f64,
}

impl Satisfying {
    fn open(runs: &Runs, instance: &Instance) -> Self {
        let Runs { span, branch, owner, .. } = *runs;
        Self { span, closed: [false; 2], branch, owner, probability: runs.probability(instance) }
    }
}

/// The `pieces` that hold, by branch. One that passes `joins` is taken into the one that it continues.
fn joined(pieces: &[(Runs, bool)], joins: &dyn Fn(&Runs) -> bool) -> Vec<Runs> {
    let mut holding: Vec<Runs> = pieces.iter().filter(|(_, holds)| *holds).map(|(runs, _)| *runs).collect();
    holding.order_by_key(|runs| runs.branch);
    holding.dedup_by(|next, kept| joins(next) && kept.absorb(next));
    holding
}

/// A trapezoid in which a formula holds. It may be a line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "the page reads it"))]
pub struct Patch {
    pub span: Interval,
    pub bottom: Affine,
    pub top: Affine,
    pub branch: usize,
}

/// All that one plane gives shares its numbers of modes and branches.
pub struct Plane<'a> {
    walker: Walker<'a>,
    section: Option<Section>,
}

impl<'a> Plane<'a> {
    pub fn new(instance: &'a Instance, section: Option<Section>, limits: &Limits) -> Result<Self> {
        Walker::admit(instance).map(|()| Self { walker: Walker::new(&mut None, instance, limits), section })
    }

    pub fn automaton(&self) -> &Automaton<'a> {
        &self.walker.automaton
    }

    pub fn branches(&self) -> &Branches {
        &self.walker.branches
    }

    fn walk<V: Visitor + ?Sized>(&mut self, walk: Walk, visitor: &mut V) -> Result<()> {
        let delays = self.section.as_ref().map_or(&[][..], |section| &section.delays);
        let others = &mut |transition: usize, _| delays[transition];
        let draws =
            self.section.as_ref().map_or(Draws::One, |section| Draws::Slice { free: section.free, others });
        self.walker.walk(&mut Walk { draws, ..walk }, visitor)
    }

    /// The regions with s and t up to `horizon`. Delays that the distribution rules out may leave a gap.
    pub fn diagram(&mut self, horizon: f64) -> Result<Diagram> {
        let mut diagram = Diagram::new(horizon);
        self.walk(Walk { widest: horizon, ..Walk::up_to(horizon) }, &mut diagram)?;
        Ok(diagram)
    }

    /// The run with delay `s` that takes the way to `branch`.
    pub fn trace(&mut self, s: f64, branch: usize, horizon: f64) -> Result<Trace> {
        let towards = Some(branch.min(self.branches().all.len() - 1));
        let mut tracer =
            Tracer { trace: Trace { steps: Vec::new(), end: horizon }, events: Vec::new(), outcome: None };
        self.walk::<Stateless>(Walk { only: Some(s), towards, ..Walk::up_to(horizon) }, &mut tracer)?;
        Ok(tracer.trace)
    }

    /// Where `formula` holds, with t up to `horizon`. It reads the propositions of the instance's query.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "the page reads it"))]
    pub fn truth_set(&mut self, formula: &Formula, horizon: f64) -> Result<Vec<Patch>> {
        let mut verdicts =
            Verdicts::new(formula, self.automaton().instance.query()?.propositions.len(), 0.0, horizon);
        self.walk(Walk::up_to(horizon + formula.lookahead()), &mut verdicts)?;
        let (mut patches, ceiling) = (Vec::new(), Affine::flat(horizon));
        for leaf in &verdicts.leaves {
            for edges in verdicts.holds(leaf).chunks_exact(2) {
                leaf.runs.span.pieces(|span| {
                    if span.compare(edges[0].time, ceiling).is_lt() {
                        let (bottom, top) = (edges[0].time, edges[1].time);
                        let top = if span.compare(top, ceiling).is_lt() { top } else { ceiling };
                        patches.push(Patch { span: *span, bottom, top, branch: leaf.runs.branch });
                    }
                });
            }
        }
        Ok(patches)
    }

    /// The delays for which the query's formula holds at `time`, by branch and then from left to right.
    pub fn satisfying(&mut self, time: f64) -> Result<Vec<Satisfying>> {
        let pieces = self.judge(time, None)?;
        // Between pieces, and only there, a single delay can behave unlike its neighbours.
        let mut cuts: Vec<f64> = pieces.iter().map(|(runs, _)| runs.span.from).collect();
        cuts.sort_unstable_by(f64::total_cmp);
        cuts.dedup();
        let mut alone = |&s: &f64| match self.judge(time, Some(s)) {
            Err(error) if error.kind == ErrorKind::Limit => Err(error),
            other => Ok(other.unwrap_or_default()),
        };
        let points: Vec<Vec<(Runs, bool)>> = cuts.iter().map(&mut alone).collect::<Result<_>>()?;
        let (instance, branches) = (self.automaton().instance, self.branches());
        let related = |a: usize, b: usize| branches.lineage(a.max(b)).any(|it| it == a.min(b));
        let holds_at = |s: f64, branch: usize| {
            let found = cuts.binary_search_by(|cut| cut.total_cmp(&s)).map_or(&[][..], |cut| &points[cut]);
            let mut runs = found.iter().filter(|(runs, _)| related(runs.branch, branch)).peekable();
            runs.peek().is_some() && runs.all(|(_, holds)| *holds)
        };
        let holding = joined(&pieces, &|next| holds_at(next.span.from, next.branch));
        let interval = |runs: &Runs, closed| Satisfying { closed, ..Satisfying::open(runs, instance) };
        let ends = |runs: &Runs| [runs.span.from, runs.span.to].map(|end| holds_at(end, runs.branch));
        let mut intervals: Vec<Satisfying> = holding.iter().map(|runs| interval(runs, ends(runs))).collect();
        for (&s, runs) in cuts.iter().zip(&points) {
            let covers = |it: &Runs, branch| {
                (it.span.from..=it.span.to).contains(&s)
                    && related(it.branch, branch)
                    && holds_at(s, it.branch)
            };
            let alone = runs
                .iter()
                .filter(|(runs, holds)| *holds && !holding.iter().any(|it| covers(it, runs.branch)));
            let point = |(runs, _): &(Runs, bool)| Runs { span: Interval::new(s, s), ..*runs };
            intervals
                .extend(alone.map(|it| Satisfying { probability: 0.0, ..interval(&point(it), [true; 2]) }));
        }
        intervals.order_by(|a, b| a.branch.cmp(&b.branch).then(a.span.from.total_cmp(&b.span.from)));
        Ok(intervals)
    }

    /// The same, but blind to single delays, each of which costs a run of its own. The likeliest's median does satisfy.
    pub fn stretches(&mut self, time: f64) -> Result<Vec<Satisfying>> {
        let (instance, pieces) = (self.automaton().instance, self.judge(time, None)?);
        let mut stretches = joined(&pieces, &|_| true);
        let likeliest =
            stretches.iter_mut().max_by(|a, b| a.probability(instance).total_cmp(&b.probability(instance)));
        // A single delay inside may behave otherwise. If that is the median, the stretch counts as two.
        let mut half = None;
        if let Some(runs) = likeliest
            && let Some(median) =
                runs.distribution(instance).map(|it| it.median(runs.span.from, runs.span.to))
            && self.judge(time, Some(median)).is_ok_and(|found| found.iter().all(|it| !it.1))
        {
            half = Some(Runs { span: Interval::new(runs.span.from, median), ..*runs });
            runs.span.from = median;
        }
        Ok(stretches.iter().chain(&half).map(|runs| Satisfying::open(runs, instance)).collect())
    }

    /// Sets of runs, each with whether the formula holds on it at `time`.
    fn judge(&mut self, time: f64, only: Option<f64>) -> Result<Vec<(Runs, bool)>> {
        let query = self.automaton().instance.query()?;
        let (mut verdicts, walk) =
            (verdicts(query, &[time])?, Walk { only, ..Walk::up_to(reach(query, &[time])) });
        let (widest, mut pieces) = (walk.widest, Vec::new());
        self.walk(walk, &mut verdicts)?;
        for leaf in &verdicts.leaves {
            leaf.runs.span.pieces(|span| {
                let holds = contains(span, verdicts.holds(leaf), time);
                pieces.push((Runs { span: *span, ..leaf.runs }.unbounded(widest), holds));
            });
        }
        Ok(pieces)
    }
}

/// Writes out a walk that has one path.
struct Tracer {
    trace: Trace,
    events: Vec<Event>,
    outcome: Option<Outcome>,
}

impl Visitor for Tracer {
    type Mark = ();

    fn instant(&mut self, (): &mut (), _: &Automaton, outcome: &Outcome) {
        self.outcome = Some(*outcome);
    }

    fn region(&mut self, (): &mut (), region: &mut RegionView) -> Result<()> {
        let RegionView { ref automaton, bottom, values, .. } = *region;
        let levels = values[..automaton.instance.net.tanks.len()].iter().map(|level| level.value.constant);
        let step =
            self.outcome.map(|it| automaton.step(bottom.value.constant, &self.events, &it, levels.collect()));
        self.trace.steps.extend(step);
        self.events = region.events.to_vec();
        Ok(())
    }
}
