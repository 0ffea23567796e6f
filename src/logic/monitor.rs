//! Judges a formula along a run from a finite summary of its past, which an engine makes part of its state.

use smallvec::SmallVec;

use super::{Path, Until};
use crate::error::Result;
use crate::numbering::Numbering;

/// Stands for the truths of those untils that a run has decided so far. The default is none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct History(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Open(History),
    Decided(bool),
}

/// The ends of the windows cut time into phases. Within one, each until reacts to a state in a fixed way.
pub struct Monitor<C> {
    path: Path<C>,
    untils: Vec<Until<C>>,
    /// When each phase starts, counted from the time at which the formula is judged. Ascending, from 0.
    pub phases: Vec<f64>,
    /// When the last window closes. That starts no phase, so one pass can stop at each of many deadlines.
    pub end: f64,
    histories: Numbering<SmallVec<[Option<bool>; 16]>>,
}

impl<C: Copy> Monitor<C> {
    pub fn new(path: Path<C>) -> Self {
        let untils = path.untils();
        let end = untils.iter().map(|until| until.to).fold(0.0, f64::max);
        let ends = untils.iter().map(|until| until.to).filter(|&to| to < end);
        let mut phases: Vec<f64> = untils.iter().map(|until| until.from).chain(ends).chain([0.0]).collect();
        phases.sort_unstable_by(f64::total_cmp);
        phases.dedup();
        let mut histories = Numbering::default();
        histories.number(SmallVec::from_elem(None, untils.len()));
        Self { path, untils, phases, end, histories }
    }

    /// Takes in a state that a run is in at the start of `phase`, or enters during it. The same state once
    /// more changes nothing. Only the conditions that still matter are asked of `holds`.
    pub fn observe(
        &mut self,
        phase: usize,
        history: History,
        mut holds: impl FnMut(C) -> Result<bool>,
    ) -> Result<Verdict> {
        let (since, known) = (self.phases[phase], &self.histories[history.0 as usize]);
        let mut news = None;
        for (index, until) in self.untils.iter().enumerate().filter(|&(index, _)| known[index].is_none()) {
            let is_met = until.from <= since && holds(until.right)?;
            if is_met || until.to <= since || !holds(until.left)? {
                news.get_or_insert_with(|| SmallVec::from_slice(known))[index] = Some(is_met);
            }
        }
        let Some(truths) = news else { return Ok(Verdict::Open(history)) };
        let verdict = self.path.truth(&mut truths.iter().copied()).map(Verdict::Decided);
        Ok(verdict.unwrap_or_else(|| Verdict::Open(History(self.histories.number(truths) as u32))))
    }

    /// The formula's truth on a run that is still open when the last window closes.
    pub fn holds_at_end(&self, history: History) -> bool {
        let mut truths = self.histories[history.0 as usize].iter().map(|truth| truth.or(Some(false)));
        self.path.truth(&mut truths) == Some(true)
    }
}
