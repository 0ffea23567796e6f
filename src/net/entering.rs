//! Entering a mode: the sides that guards see just after the instant, and the transitions that are enabled.

use super::fault::meaningless;
use super::interner::Slice;
use super::key;
use super::mode::Mode;
use super::trajectory::heading;
use super::{Automaton, ModeId, Run, Side};
use crate::error::{Error, Result, list};
use crate::model::Variable;

/// Work and memory are accounted for after so many modes.
const ROUND: usize = 16;

impl Automaton<'_> {
    /// The mode of `marking` with the statuses and sides of the key that has been drafted.
    #[inline(always)]
    pub(super) fn mode(&mut self, marking: usize, run: &mut dyn Run) -> Result<ModeId> {
        key::set_marking(self.modes.keys.draft_mut(), marking);
        let key = self.modes.keys.intern();
        self.modes.keys.value(key).map_or_else(|| self.add_mode(marking, key, run), Ok)
    }

    #[inline(never)]
    fn add_mode(&mut self, marking: usize, key: usize, run: &mut dyn Run) -> Result<ModeId> {
        let (id, words) = (self.modes.all.len(), self.modes.keys.row(key));
        let touches = (0..self.modes.watched).any(|it| key::side(words, it) == Side::On);
        let (mut mode, mut by_trend) = (Mode { key, after: key, marking, touches, ..Mode::default() }, false);
        if touches || self.modes.guards_read_rates {
            let consulted_before = std::mem::take(&mut self.consulted);
            match self.agree(marking, key, run) {
                Ok((motion, after)) => (mode.motion, mode.after, mode.solved) = (motion, after, true),
                Err(error) if self.modes.guards_read_rates => return Err(error),
                // That time cannot pass here is no error while something fires at once.
                Err(_) => {}
            }
            (by_trend, self.consulted) = (self.consulted, self.consulted || consulted_before);
            if let Some(&known) = self.modes.by_trend.get(&(key, mode.after)).filter(|_| by_trend) {
                return Ok(known);
            }
        }
        (mode.enabled, mode.vanishing) = match self.markings.rows.value(marking) {
            Some(alike) => (self.modes[alike].enabled, self.modes[alike].vanishing),
            None => self.find_enabled(marking, mode.after, mode.motion)?,
        };
        self.modes.all.push(mode);
        if id % ROUND == ROUND - 1 {
            let net = &self.instance.net;
            self.spend(
                ROUND * (1000 + 10 * net.places.len() + 30 * (net.transitions.len() + net.flows.len())),
                0,
            )?;
        }
        if self.modes.marking_enables {
            self.markings.rows.set_value(marking, id);
        }
        if by_trend {
            self.modes.by_trend.insert((key, mode.after), id);
        } else {
            self.modes.keys.set_value(key, id);
        }
        Ok(id)
    }

    /// The enabled transitions, and whether one of them has no delay.
    #[inline]
    fn find_enabled(&mut self, marking: usize, after: usize, motion: usize) -> Result<(Slice, bool)> {
        let (row, start, mut vanishing) = (self.markings.row(marking), self.modes.enabled.len(), false);
        for (index, transition) in self.instance.net.transitions.iter().enumerate() {
            let side = |threshold: usize| key::side(self.modes.keys.row(after), threshold);
            if self.markings.has_concession(row, index) && self.guard_holds(index, row, motion, &side)? {
                self.modes.enabled.push(index);
                vanishing |= transition.is_instant();
            }
        }
        Ok((Slice::since(start, &self.modes.enabled), vanishing))
    }

    /// Repeats rates and sides until they agree, starting from drifts of 0. Gives the motion and the key of the sides.
    pub(super) fn agree(&mut self, marking: usize, key: usize, run: &mut dyn Run) -> Result<(usize, usize)> {
        let (mut tried, mut after) = (smallvec::SmallVec::<[usize; 4]>::new(), key);
        let mut motion = self.motions.solve(&self.markings, marking, self.modes.keys.row(key))?;
        loop {
            self.modes.keys.start(Some(key));
            for threshold in 0..self.modes.watched {
                if key::side(self.modes.keys.draft(), threshold) == Side::On {
                    let side = self.trend(marking, threshold, motion, run);
                    key::set_side(self.modes.keys.draft_mut(), threshold, side);
                }
            }
            let last = std::mem::replace(&mut after, self.modes.keys.intern());
            if after == last || !self.motions.read_sides {
                return Ok((motion, after));
            }
            tried.push(last);
            if let Some(round) =
                tried.iter().position(|&it| it == after).or((tried.len() > 1000).then_some(0))
            {
                let side = |key: usize, threshold| key::side(self.modes.keys.row(key), threshold);
                return Err(
                    self.chatter(&|it| tried[round..].iter().any(|&key| side(key, it) != side(after, it)))
                );
            }
            motion = self.motions.solve(&self.markings, marking, self.modes.keys.row(after))?;
        }
    }

    /// The side that levels on a threshold are about to be on.
    fn trend(&mut self, marking: usize, threshold: usize, motion: usize, run: &mut dyn Run) -> Side {
        let plane = &self.markings.hyperplanes(marking)[threshold];
        let (drifts, coefficients) = self.motions.drifts_and_coefficients(motion);
        let is_curved = plane.terms.iter().any(|&(tank, _)| coefficients[tank] > 0.0);
        match plane.terms[..] {
            _ if !is_curved => {
                self.motions.drift_of(plane, motion).0.partial_cmp(&0.0).map_or(Side::On, Side::from)
            }
            [(tank, weight)] => {
                heading(weight * drifts[tank], weight * coefficients[tank], plane.bound / weight)
            }
            _ => {
                self.consulted = true;
                run.trend(plane, drifts, coefficients)
            }
        }
    }

    #[cold]
    fn chatter(&self, wavers: &dyn Fn(usize) -> bool) -> Error {
        let (instance, net) = (self.instance, &self.instance.net);
        let is_wavering = |variable| matches!(variable, Variable::Side(threshold) if wavers(threshold));
        let flows = net.flows.iter().filter(|flow| flow.reads(&is_wavering));
        let outlets = net.outlets.iter().filter(|outlet| outlet.guard.reads(&is_wavering));
        let switched: Vec<usize> =
            flows.map(|it| it.declaration).chain(outlets.map(|it| it.declaration)).collect();
        let is_read = |tank: usize| {
            net.thresholds
                .iter()
                .enumerate()
                .any(|(i, it)| wavers(i) && it.terms.iter().any(|term| term.0 == tank))
        };
        let tanks =
            (0..net.tanks.len()).filter(|&tank| is_read(tank)).map(|tank| net.tanks[tank].declaration);
        let tanks = list(tanks.map(|tank| instance.name(tank)), "and");
        let message =
            |flows| format!("a guard switches {flows} on and off without end, at a threshold of {tanks}");
        let hint = "switch a place with two thresholds, one for on and one for off, or after a delay";
        meaningless(instance, &switched, &message, hint)
    }
}
