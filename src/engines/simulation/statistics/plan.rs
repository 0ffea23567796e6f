//! The stopping rules: a fixed number of runs, runs until a precision is met, and a sequential test.
//!
//! Runs go in rounds, and only the end of a round decides whether there is another and how long it is.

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
const FIRST_ROUND: u64 = 256;
/// A mean's interval cannot allow for outcomes that no run has shown, so rare ones get a chance first.
const FIRST_ROUND_OF_MEANS: u64 = 8192;
/// A test whose bound is still inside the interval after this many runs is undecided.
const TEST_RUNS: u64 = 1_000_000;
/// Where the user named no precision, the default one is given up here.
const PATIENCE: u64 = 10_000_000;
/// A precision that needs more runs than this is refused.
const HOPELESS: f64 = 1e12;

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
        let first = if target.quantity == Quantity::Mean { FIRST_ROUND_OF_MEANS } else { FIRST_ROUND };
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
            let (least, most) =
                if self.target.quantity == Quantity::Mean { (point.least, point.most) } else { (0.0, 1.0) };
            let skew = reach * (most - point.mean).max(point.mean - least);
            (critical / reach).powi(2) * (point.scatter / tally.runs as f64 + skew)
        };
        tally.points.iter().map(needed).fold(self.standing.goal as f64, f64::max)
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
            let constant = self.standing.tally.points.iter().all(|point| point.least == point.most);
            if self.target.quantity == Quantity::Mean && constant && runs > 1 {
                notes.push(Note::AllRunsAlike { runs });
            }
        }
        Solved { curve: Curve { points, notes }, runs: Some(runs), holds }
    }

    /// Starts another round, unless a rule says stop.
    fn review(&mut self) -> Result<()> {
        let (points, runs) = (self.intervals(), self.runs());
        let shortfall = self.shortfall(&points);
        if shortfall > 1.0 {
            let expected = match self.target.quantity {
                Quantity::Event => runs as f64 * shortfall * shortfall,
                _ => self.forecast(&self.standing.tally),
            };
            self.standing.expected = expected;
            let most = if self.options.precision.is_some() { u64::MAX } else { PATIENCE };
            // An interval that has seen no spread yet narrows with the runs and not with their root.
            let spread = self.standing.tally.points.iter().any(|point| point.scatter > 0.0);
            if most > PATIENCE && (if spread { expected } else { runs as f64 * shortfall }) > HOPELESS {
                let message = format!("that precision would take more than {HOPELESS:e} runs");
                let diagnostic = Diagnostic::error(message).hint("ask for less, or give a number of runs");
                return Err(Error::new(ErrorKind::Limit, diagnostic));
            }
            self.extend(((expected * 1.005) as u64).clamp(runs + runs / 100 + 16, 4 * runs).min(most));
        } else if self.is_worth_testing() && self.verdict(&points).is_none() && runs < TEST_RUNS {
            self.standing.looks += 1;
            self.standing.expected = TEST_RUNS as f64;
            self.extend((2 * runs).min(TEST_RUNS));
        }
        Ok(())
    }

    fn extend(&mut self, goal: u64) {
        self.standing.batch = (goal.saturating_sub(self.runs()) / 64).clamp(32, 2048);
        self.standing.goal = goal;
    }

    /// No number of runs shows that a probability is exactly 0 or 1.
    fn is_worth_testing(&self) -> bool {
        let inner = |value: f64| self.target.quantity == Quantity::Mean || (value > 0.0 && value < 1.0);
        self.options.runs.is_none() && self.target.bound.is_some_and(|bound| inner(bound.value))
    }

    /// The chance that the interval may miss. A test stops on what it sees, so its looks share the risk:
    /// ½, ⅙, 1⁄12 and so on add up to 1.
    fn risk(&self) -> f64 {
        let look = f64::from(self.standing.looks + 1);
        (1.0 - self.options.confidence) / if self.is_worth_testing() { look * (look + 1.0) } else { 1.0 }
    }

    fn intervals(&self) -> Vec<Estimate> {
        intervals(&self.standing.tally, self.target.quantity, self.risk())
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
        let (bound, point) = (self.target.bound?, points.first()?);
        let [low, high] =
            [point.low, point.high].map(|end| bound.comparison.holds(compare(end, bound.value)));
        (low == high && !(point.low < bound.value && bound.value < point.high)).then_some(low)
    }
}
