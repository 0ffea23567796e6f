//! The stopping rules: a fixed number of runs, runs until a precision is met, and a sequential test.
//!
//! Runs go in rounds, and only the end of a round decides whether there is another and how long it is.

use std::cmp::Ordering;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::interval::intervals;
use super::{Moments, Quantity, Sampling, Solved, Tally, Target};
use crate::distribution::critical_value;
use crate::engines::Curve;
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::model::compare;
use crate::note::Note;
use crate::numeric::Estimate;

const DEFAULT_PRECISION: f64 = 0.005;
/// Rounds grow from this one, so that long runs show their cost before many of them are under way.
const PILOT_RUNS: u64 = 4;
const LEAST_RUNS: u64 = 256;
/// A mean's interval cannot allow for outcomes that no run has shown, so rare ones get a chance first.
const LEAST_RUNS_OF_MEANS: u64 = 8192;
/// A test whose bound is still inside the interval after this many runs is undecided.
const TEST_RUNS: u64 = 1_000_000;
/// The same for a bound that only a witness can decide.
const WITNESS_RUNS: u64 = 100_000;
/// A precision that needs more runs than this is refused.
const HOPELESS: f64 = 1e12;
/// What adding up the stretches of a long run may lose, relative to the sum.
const ROUNDING: f64 = 1e-9;

/// How far a plan has come. It can travel between the page and its workers.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Standing {
    tally: Tally,
    /// The runs at the end of this round, and in each of its batches.
    goal: u64,
    batch: u64,
    /// The runs that will probably be needed in all.
    expected: f64,
    /// How often the test has looked at the interval and gone on.
    looks: u32,
}

/// Decides which runs to do, and what they say.
#[derive(Clone, Debug)]
pub struct Plan {
    target: Target,
    options: Sampling,
    pub standing: Standing,
}

impl Plan {
    pub fn new(target: &Target, options: &Sampling) -> Result<Self> {
        options.validate()?;
        let target = Target { bound: target.bound.filter(|_| target.points == 1), ..*target };
        let mut plan = Self { target, options: *options, standing: Standing::default() };
        let first = if options.precision.is_some() { plan.least_runs() } else { PILOT_RUNS };
        plan.extend(options.runs.unwrap_or(first));
        plan.standing.expected = options.runs.map_or(f64::INFINITY, |runs| runs as f64);
        Ok(plan)
    }

    pub fn runs(&self) -> u64 {
        self.standing.tally.runs
    }

    pub fn is_done(&self) -> bool {
        self.runs() >= self.standing.goal
    }

    /// About what share of the work is done.
    pub fn fraction(&self) -> f64 {
        let Standing { goal, expected, .. } = self.standing;
        if self.is_done() { 1.0 } else { self.runs() as f64 / expected.max(goal as f64) }
    }

    /// What is left of this round.
    pub fn batches(&self) -> impl Iterator<Item = Range<u64>> + use<> {
        let Standing { goal, batch, .. } = self.standing;
        (self.runs()..goal)
            .step_by(batch as usize)
            .map(move |start| start..goal.min(start.saturating_add(batch)))
    }

    /// Takes the tally of the first of the [`batches`](Self::batches).
    pub fn absorb(&mut self, batch: &Tally) -> Result<()> {
        self.standing.tally.merge(batch);
        if self.is_done() && self.options.runs.is_none() { self.review() } else { Ok(()) }
    }

    /// About how many runs like those of `tally` this plan would need.
    pub fn forecast(&self, tally: &Tally) -> f64 {
        let critical = critical_value(self.risk(), f64::INFINITY);
        let needed = |point: &Moments| {
            let reach = self.precision() * point.mean.abs().max(1.0);
            let [least, most] = self.target.scope.extremes(point);
            let skew = reach * (most - point.mean).max(point.mean - least);
            (critical / reach).powi(2) * (point.scatter / tally.runs as f64 + skew)
        };
        tally.points.iter().map(needed).fold(self.least_runs() as f64, f64::max)
    }

    /// What the runs so far say.
    pub fn report(&self) -> Solved {
        let points = self.intervals();
        let (runs, holds) = (self.runs(), self.verdict(&points));
        let mut notes = Vec::new();
        if self.is_done() {
            if let (Some(bound), None) = (self.target.bound, holds) {
                notes.push(Note::BoundInInterval { runs, bound: bound.value });
            }
            if self.options.runs.is_none() && self.shortfall(&points) > 1.0 {
                notes.push(Note::StillWide { runs });
            }
            if self.target.quantity == Quantity::Mean && runs > 1 {
                notes.extend(self.doubt(&points));
            }
        }
        Solved { curve: Curve { points, notes }, runs: Some(runs), holds }
    }

    /// Why the intervals of a mean may be too narrow.
    fn doubt(&self, points: &[Estimate]) -> Option<Note> {
        let Tally { runs, points: ref moments, .. } = self.standing.tally;
        if moments.iter().all(Moments::is_constant) {
            return Some(Note::AllRunsAlike { runs });
        }
        // Where a curve sets out, few runs have moved yet, and their band is too thin to matter.
        let widest = points.iter().map(|it| it.high - it.low).fold(0.0, f64::max);
        let mut wide = moments.iter().zip(points).filter(|(_, it)| it.high - it.low >= 0.1 * widest);
        wide.any(|(it, _)| self.target.scope.has_heavy_tail(it, runs)).then_some(Note::HeavyTail { runs })
    }

    /// Starts another round, unless a rule says stop. Only a precision that was asked for may exceed the budget.
    fn review(&mut self) -> Result<()> {
        let runs = self.runs();
        let affordable = self.target.price.affordable(runs, self.standing.tally.events);
        if runs < self.least_runs() {
            self.extend((4 * runs).min(self.least_runs()).min(affordable));
            return Ok(());
        }
        let points = self.intervals();
        let shortfall = self.shortfall(&points);
        let patience = affordable.min(if self.target.seeks_witness() { WITNESS_RUNS } else { TEST_RUNS });
        if shortfall > 1.0 {
            let expected = match self.target.quantity {
                Quantity::Event => runs as f64 * shortfall * shortfall,
                _ => self.forecast(&self.standing.tally),
            };
            let is_asked = self.options.precision.is_some();
            let most = if is_asked { u64::MAX } else { affordable };
            self.standing.expected = expected.min(most as f64);
            // An interval that has seen no spread yet narrows with the runs and not with their root.
            let spread = self.standing.tally.points.iter().any(|point| point.scatter > 0.0);
            if is_asked && (if spread { expected } else { runs as f64 * shortfall }) > HOPELESS {
                let message = format!("that precision would take more than {HOPELESS:e} runs");
                let diagnostic = Diagnostic::error(message).hint("ask for less, or give a number of runs");
                return Err(Error::new(ErrorKind::Limit, diagnostic));
            }
            self.extend(((expected * 1.005) as u64).clamp(runs + runs / 100 + 16, 4 * runs).min(most));
        } else if self.is_test() && self.verdict(&points).is_none() && runs < patience {
            self.standing.looks += 1;
            self.standing.expected = patience as f64;
            self.extend((2 * runs).min(patience));
        }
        Ok(())
    }

    fn extend(&mut self, goal: u64) {
        self.standing.batch = (goal.saturating_sub(self.runs()) / 64).clamp(32, 2048);
        self.standing.goal = goal;
    }

    fn least_runs(&self) -> u64 {
        if self.target.quantity == Quantity::Mean { LEAST_RUNS_OF_MEANS } else { LEAST_RUNS }
    }

    fn is_test(&self) -> bool {
        self.options.runs.is_none() && self.target.bound.is_some()
    }

    /// The chance that the interval may miss. A test stops on what it sees, so its looks share the risk:
    /// ½, ⅙, 1⁄12 and so on add up to 1.
    fn risk(&self) -> f64 {
        let look = f64::from(self.standing.looks + 1);
        (1.0 - self.options.confidence) / if self.is_test() { look * (look + 1.0) } else { 1.0 }
    }

    fn intervals(&self) -> Vec<Estimate> {
        intervals(&self.standing.tally, self.target.quantity, &self.target.scope, self.risk())
    }

    fn precision(&self) -> f64 {
        self.options.precision.unwrap_or(DEFAULT_PRECISION)
    }

    /// How many times too wide the worst interval is.
    fn shortfall(&self, points: &[Estimate]) -> f64 {
        let reach = |p: &Estimate| (p.high - p.value).max(p.value - p.low) / p.value.abs().max(1.0);
        points.iter().map(reach).fold(0.0, f64::max) / self.precision()
    }

    fn verdict(&self, points: &[Estimate]) -> Option<bool> {
        let (bound, point, seen) = (self.target.bound?, points.first()?, self.standing.tally.points.first()?);
        // No number of runs shows that a value is exactly the bound, so an interval that ends there leaves open all
        // that can be. But if nothing can lie beyond the bound, one run that is off it takes the value off it too.
        let order = |end: f64, limit: f64, farthest: f64| match compare(limit, bound.value) {
            Ordering::Equal if (farthest - limit).abs() > ROUNDING * limit.abs() => compare(farthest, limit),
            Ordering::Equal => Ordering::Equal,
            beyond => Some(compare(end, bound.value)).filter(|it| it.is_ne()).unwrap_or(beyond),
        };
        let [lowest, highest] = self.target.scope.range;
        let orders = order(point.low, lowest, seen.most)..=order(point.high, highest, seen.least);
        let holds = bound.comparison.holds(*orders.start());
        let all = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
        all.filter(|it| orders.contains(it)).all(|it| bound.comparison.holds(it) == holds).then_some(holds)
    }
}
