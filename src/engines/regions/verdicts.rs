//! Judges a formula along each path, and ends the path as soon as it is decided.

use super::visitor::{RegionView, Runs, Visitor};
use super::{Affine, Interval};
use crate::error::Result;
use crate::logic::{Edge, Satisfaction, Signals};
use crate::model::{COINCIDENCE, Formula};
use crate::net::{Automaton, ModeId, Slice};

/// Runs on which the formula holds at the same times, up to those being affine in s.
pub struct Leaf {
    pub runs: Runs,
    holds: Slice,
}

pub struct Verdicts<'a> {
    satisfaction: Satisfaction<'a, Interval>,
    signals: Signals<Affine>,
    first: f64,
    /// They cover all runs but those that were cut off, each branch from left to right.
    pub leaves: Vec<Leaf>,
    edges: Vec<Edge<Affine>>,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    flips: usize,
    /// The regions that have been observed.
    steps: usize,
    /// Judging costs as much as there are flips, so the next try waits until there are this many.
    patience: usize,
}

impl<'a> Verdicts<'a> {
    /// For the times from `first` to `last`.
    pub fn new(formula: &'a Formula, propositions: usize, first: f64, last: f64) -> Self {
        let (satisfaction, signals) = (Satisfaction::new(formula, first, last), Signals::new(propositions));
        Self { satisfaction, signals, first, leaves: Vec::with_capacity(12), edges: Vec::with_capacity(24) }
    }

    pub fn clear(&mut self) {
        self.leaves.clear();
        self.edges.clear();
    }

    /// When the formula holds on a leaf's runs.
    pub fn holds(&self, leaf: &Leaf) -> &[Edge<Affine>] {
        leaf.holds.of(&self.edges)
    }

    /// Makes a leaf of the runs with the smallest s, if the formula is decided for them. Cuts `runs` to those.
    fn decide(&mut self, runs: &mut Runs, known: Option<Edge<Affine>>, since: usize) -> bool {
        let holds = match known {
            Some(known) => self.satisfaction.react(&mut runs.span, &self.signals, known, since),
            None => Some(self.satisfaction.conclude(&mut runs.span, &self.signals)),
        };
        let leaf = holds
            .map(|holds| Leaf { runs: *runs, holds: Slice::append(&mut self.edges, holds.iter().copied()) });
        leaf.map(|leaf| self.leaves.push(leaf)).is_some()
    }
}

impl Visitor for Verdicts<'_> {
    type Mark = Progress;

    #[inline]
    fn region(&mut self, mark: &mut Progress, region: &mut RegionView) -> Result<()> {
        let (span, bottom) = (region.runs.span, region.bottom.value);
        let is_later_than = |time: Affine| span.later(region.top, time) != [false; 2];
        if !region.is_last && mark.steps == 0 && !is_later_than(Affine::flat(self.first)) {
            return Ok(());
        }
        if !region.is_last && !is_later_than(bottom) {
            // Time does pass here, but too little to show beside the time so far.
            let brief = region.wait.value - region.wait.error * COINCIDENCE;
            if mark.steps > 0 && brief.at(span.middle()) > 0.0 {
                self.signals.rewind(mark.flips);
                self.signals.observe(bottom, region.automaton.truths(region.mode)?);
                region.runs.span.tied =
                    if self.signals.count() > mark.flips { f64::INFINITY } else { span.tied };
            }
            return Ok(());
        }
        self.signals.rewind(mark.flips);
        self.signals.observe(bottom, region.automaton.truths(region.mode)?);
        let has_news = mark.steps > 0 && self.signals.count() > mark.flips.max(mark.patience);
        let earlier = std::mem::replace(&mut mark.flips, self.signals.count());
        mark.steps += 1;
        // Time alone can decide too, by closing a window.
        let is_routine = mark.steps >= 8 && mark.steps.is_power_of_two();
        if region.is_last || has_news || is_routine {
            let since = if is_routine { mark.flips } else { earlier };
            mark.patience = mark.flips + mark.flips / 8;
            while region.runs.span.from < span.to {
                let mut piece = *region.runs;
                if !self.decide(&mut piece, (!region.is_last).then_some(Edge::before(region.top)), since) {
                    break;
                }
                region.runs.span = region.runs.span.beyond(&piece.span);
            }
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.leaves[..]) + size_of_val(&self.edges[..])
    }

    fn salvage(
        &mut self,
        mark: Progress,
        automaton: &mut Automaton,
        runs: &mut Runs,
        time: Affine,
        mode: Option<ModeId>,
    ) -> bool {
        self.signals.rewind(mark.flips);
        let truths = mode.and_then(|mode| automaton.truths(mode).ok());
        let observed = truths.map(|truths| self.signals.observe(time, truths)).is_some();
        (observed || mark.steps > 0)
            && self.decide(runs, Some(Edge { time, after: observed }), self.signals.count())
    }
}
