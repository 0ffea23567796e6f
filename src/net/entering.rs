//! Entering a mode: the sides that guards see just after the instant, and the transitions that are enabled.

use super::interner::Slice;
use super::mode::{Mode, STATUS};
use super::trajectory::heading;
use super::{Automaton, ModeId, Run, Side};
use crate::error::{Diagnostic, Error, ErrorKind, Result, list};
use crate::model::{Expr, Variable};

impl Automaton<'_> {
    /// The mode of `marking` with the statuses and sides in `key`.
    pub(super) fn mode(&mut self, marking: usize, key: &mut [u8], run: &mut dyn Run) -> Result<ModeId> {
        key[..STATUS].copy_from_slice(&(marking as u32).to_le_bytes());
        let (number, new) = self.modes.keys.intern(key);
        if new {
            self.modes.by_key.push(None);
        } else if let Some(mode) = self.modes.by_key[number] {
            return Ok(mode);
        }
        let (id, exact) = (self.modes.all.len(), &key[STATUS + self.modes.tanks..]);
        // What an earlier attempt left behind goes.
        self.modes.sides.truncate(id * self.modes.thresholds);
        self.modes.sides.extend(exact.iter().map(|&side| Side::ALL[usize::from(side)]));
        let mut mode =
            Mode { key: number, marking, touches: exact.contains(&(Side::On as u8)), ..Mode::default() };
        let consulted_before = std::mem::take(&mut self.consulted);
        if mode.touches || self.modes.guards_read_rates {
            match self.agree(marking, key, run) {
                Ok(motion) => (mode.motion, mode.solved) = (motion, true),
                Err(error) if self.modes.guards_read_rates => return Err(error),
                Err(error) => mode.failure = Some(Box::new(error)),
            }
        }
        let trend = self.consulted.then(|| (number, self.modes.sides_after(id).to_vec()));
        self.consulted |= consulted_before;
        if let Some(&known) = trend.as_ref().and_then(|trend| self.modes.by_trend.get(trend)) {
            return Ok(known);
        }
        mode.enabled = self.find_enabled(&mode, id)?;
        self.modes.all.push(mode);
        match trend {
            Some(trend) => drop(self.modes.by_trend.insert(trend, id)),
            None => self.modes.by_key[number] = Some(id),
        }
        Ok(id)
    }

    fn find_enabled(&mut self, mode: &Mode, id: ModeId) -> Result<Slice> {
        let (row, start) = (self.markings.row(mode.marking), self.modes.enabled.len());
        for index in 0..self.instance.net.transitions.len() {
            let side = |threshold: usize| self.modes.sides_after(id)[threshold];
            if self.markings.has_concession(row, index) && self.guard_holds(index, row, mode.motion, &side)? {
                self.modes.enabled.push(index);
            }
        }
        Ok(Slice::since(start, &self.modes.enabled))
    }

    /// Repeats rates and sides until they agree, starting from drifts of 0. The sides are the last in their store.
    fn agree(&mut self, marking: usize, key: &[u8], run: &mut dyn Run) -> Result<usize> {
        let (status, exact) = key[STATUS..].split_at(self.modes.tanks);
        let start = self.modes.sides.len() - exact.len();
        let mut tried: smallvec::SmallVec<[Side; 64]> = smallvec::SmallVec::new();
        let error = loop {
            tried.extend_from_slice(&self.modes.sides[start..]);
            let motion = match self.motions.solve(&self.markings, marking, status, &self.modes.sides[start..])
            {
                Ok(motion) => motion,
                Err(error) => break error,
            };
            for threshold in (0..exact.len()).filter(|&threshold| exact[threshold] == Side::On as u8) {
                self.modes.sides[start + threshold] = self.trend(marking, threshold, motion, run);
            }
            let (sides, rounds) = (&self.modes.sides[start..], tried.len() / exact.len().max(1));
            if tried.ends_with(sides) {
                return Ok(motion);
            }
            if let Some(round) =
                tried.chunks(exact.len()).position(|it| it == sides).or((rounds > 1000).then_some(0))
            {
                let cycle = &tried[round * exact.len()..];
                break self.chatter(&|threshold| {
                    cycle.chunks(exact.len()).any(|it| it[threshold] != sides[threshold])
                });
            }
        };
        self.modes.sides[start..].copy_from_slice(&tried[..exact.len()]);
        Err(error)
    }

    /// The side that levels on a threshold are about to be on.
    fn trend(&mut self, marking: usize, threshold: usize, motion: usize, run: &mut dyn Run) -> Side {
        let form = &self.markings.forms(marking)[threshold];
        let (drifts, coefficients) = (self.motions.drifts(motion), self.motions.coefficients(motion));
        let is_curved = form.terms.iter().any(|&(tank, _)| coefficients[tank] > 0.0);
        match form.terms[..] {
            _ if !is_curved => Side::of_sum(form.terms.iter().map(|&(tank, weight)| weight * drifts[tank])),
            [(tank, weight)] => {
                heading(weight * drifts[tank], weight * coefficients[tank], form.bound / weight)
            }
            _ => {
                self.consulted = true;
                run.trend(form, drifts, coefficients)
            }
        }
    }

    fn chatter(&self, wavers: &dyn Fn(usize) -> bool) -> Error {
        let (instance, net) = (self.instance, &self.instance.net);
        let steered =
            |expr: &Expr| expr.reads(&|it| matches!(it, Variable::Side(threshold) if wavers(threshold)));
        let flows =
            net.flows.iter().filter(|flow| steered(&flow.guard) || flow.rate.as_ref().is_some_and(steered));
        let outlets = net.outlets.iter().filter(|outlet| steered(&outlet.guard));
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
        let message = format!(
            "a guard switches {} on and off without end, at a threshold of {}",
            list(switched.iter().map(|&flow| instance.name(flow)), "and"),
            list(tanks.map(|tank| instance.name(tank)), "and"),
        );
        let hint = "switch a place with two thresholds, one for on and one for off, or after a delay";
        instance.error(
            ErrorKind::Meaningless,
            switched.first().copied().unwrap_or(0),
            Diagnostic::error(message).hint(hint),
        )
    }
}
