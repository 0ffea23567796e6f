//! Follows one run until a formula is decided.

use super::{Edge, Plain, Satisfaction, Signals};
use crate::error::Result;
use crate::model::Formula;
use crate::net::Truth;

/// A run, one state at a time.
pub trait Timeline {
    /// When the present state ends, unless that is after `reach`.
    fn end(&mut self, reach: f64) -> Option<f64>;

    /// When the present state began, and the truth of each proposition in it.
    fn truths(&mut self) -> Result<(f64, &[Truth])>;

    fn step(&mut self) -> Result<()>;
}

/// Finds when a formula holds, between two times.
pub struct Follower<'a> {
    satisfaction: Satisfaction<'a, Plain>,
    signals: Signals<f64>,
    first: f64,
    /// The last time that the formula looks at.
    reach: f64,
    /// Whether a run must stop in the very state that decides it, whatever that costs.
    pub is_prompt: bool,
}

impl<'a> Follower<'a> {
    pub fn new(formula: &'a Formula, propositions: usize, first: f64, last: f64) -> Self {
        let (satisfaction, signals) = (Satisfaction::new(formula, first, last), Signals::new(propositions));
        Self { satisfaction, signals, first, reach: last + formula.lookahead(), is_prompt: false }
    }

    /// Takes a run that has just started as far as it matters, and gives the times at which the formula holds.
    pub fn follow(&mut self, run: &mut impl Timeline) -> Result<&[Edge<f64>]> {
        self.signals.rewind(0);
        let mut patience = 0;
        loop {
            let end = run.end(self.reach);
            if end.is_none_or(|end| end > self.first) {
                let (time, truths) = run.truths()?;
                self.signals.observe(time, truths);
            }
            let Some(end) = end else { return Ok(self.satisfaction.conclude(&mut Plain, &self.signals)) };
            // Judging takes time in proportion to the flips, so it is tried ever more seldom.
            if end > self.first && self.signals.count() >= patience {
                if self.satisfaction.decide(&mut Plain, &self.signals, Edge::before(end)).is_some() {
                    return Ok(&self.satisfaction.result);
                }
                if !self.is_prompt {
                    patience = self.signals.count() + 1 + self.signals.count() / 4;
                }
            }
            run.step()?;
        }
    }
}
