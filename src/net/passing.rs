//! Passing time in a mode: the levels that move, and the events that they head for.

use super::interner::Slice;
use super::key::{self, EMPTY, FULL};
use super::mode::Mode;
use super::resolution::require_resolution;
use super::trajectory::heading;
use super::{Automaton, Crossing, Curved, Event, Hyperplane, ModeId, Run, Side};
use crate::error::Result;
use crate::model::{Net, Variable};

impl Automaton<'_> {
    /// Works out what time does in `mode`, which must not be vanishing.
    pub(super) fn open(&mut self, id: ModeId, run: &mut dyn Run) -> Result<()> {
        let Mode { key, after, marking, touches, motion, solved, .. } = self.modes[id];
        let motion = match (solved, touches) {
            (true, _) => motion,
            // This failed when the mode was entered, and is an error now.
            (false, true) => self.agree(marking, key, run)?.0,
            (false, false) => self.motions.solve(&self.markings, marking, self.modes.keys.row(key))?,
        };
        let Self { instance, modes, markings, motions, .. } = self;
        let (net, hyperplanes, moving) =
            (&instance.net, markings.hyperplanes(marking), motions.moving(motion));
        let (words, mut steady) = (modes.keys.row(key), key == after && net.outlets.is_empty());
        let (drifts, coefficients) = motions.drifts_and_coefficients(motion);
        let starts = [modes.curved.len(), modes.crossings.len()];
        for &(tank, drift) in moving.of(&motions.moving) {
            steady = steady && key::status(words, net, tank) == 0;
            let (event, target) = if drift < 0.0 {
                (Event::Empty(tank), 0.0)
            } else {
                (Event::Full(tank), net.tanks[tank].capacity)
            };
            if target < f64::INFINITY {
                modes.crossings.push(Crossing { event, tank: Some(tank), target, drift });
            }
        }
        if !net.outlets.is_empty() {
            let curved = |tank: usize| Curved { tank, inflow: drifts[tank], coefficient: coefficients[tank] };
            let moves = |it: &Curved| it.coefficient > 0.0 && !rests(it, net, hyperplanes, words);
            modes.curved.extend((0..drifts.len()).map(curved).filter(moves));
        }
        let is_curved = |term: &(usize, f64)| modes.curved[starts[0]..].iter().any(|it| it.tank == term.0);
        let mut cancellation = 1.0f64;
        for (threshold, plane) in hyperplanes[..modes.watched].iter().enumerate() {
            let side = key::side(modes.keys.row(after), threshold).sign();
            let (drift, turnover) = motions.drift_of(plane, motion);
            if touches && drift != 0.0 && key::side(words, threshold) == Side::On {
                require_resolution(instance, plane, drift)?;
            }
            let (tank, target, drift) = match &plane.terms[..] {
                _ if side * drift >= 0.0 => continue,
                [(tank, weight)] => (Some(*tank), plane.bound / weight, drifts[*tank]),
                terms if !terms.iter().any(is_curved) => {
                    cancellation = cancellation.max(turnover / drift.abs());
                    (None, plane.bound, drift)
                }
                _ => continue,
            };
            modes.crossings.push(Crossing { event: Event::Threshold(threshold), tank, target, drift });
        }
        motions.cancel(cancellation);
        let mode = &mut modes.all[id];
        (mode.motion, mode.solved, mode.opened) = (motion, true, true);
        (mode.moving, mode.steady) = (moving, steady);
        mode.curved = Slice::since(starts[0], &modes.curved);
        mode.crossings = Slice::since(starts[1], &modes.crossings);
        Ok(())
    }

    /// Keeps what has been found if new nominal rates allow it, and else starts afresh.
    #[inline(never)]
    pub(super) fn take_in_rates(&mut self) {
        if !self.reopen().unwrap_or(false) {
            let watched = self.modes.watched;
            *self = Self::new(self.instance, &self.limits);
            self.modes.watched = watched;
        }
    }

    /// Whether the same levels still move, and leave thresholds to the same sides. Then no mode or instant changes.
    fn reopen(&mut self) -> Result<bool> {
        let (net, is_rate) = (&self.instance.net, |variable| matches!(variable, Variable::Rate(_)));
        if self.modes.guards_read_rates || !net.outlets.is_empty() || self.instance.query()?.reads(&is_rate) {
            return Ok(false);
        }
        let before = self.motions.restart(net);
        self.modes.crossings.clear();
        for id in 0..self.modes.all.len() {
            let Mode { key, after, marking, touches, solved, opened, moving, .. } = self.modes[id];
            self.modes[id].solved = touches;
            if touches {
                let agreed = self.agree(marking, key, &mut ())?;
                if !solved || agreed.1 != after {
                    return Ok(false);
                }
                self.modes[id].motion = agreed.0;
            }
            if opened {
                self.open(id, &mut ())?;
                let (old, new) = (moving.of(&before), self.moving(id));
                if old.len() != new.len() || old.iter().zip(new).any(|(old, new)| old.0 != new.0) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// Whether a mode's key gives a tank's level away, and its outlets take there just what it receives.
fn rests(curved: &Curved, net: &Net, hyperplanes: &[Hyperplane], key: &[u64]) -> bool {
    let on_threshold = |(threshold, plane): (usize, &Hyperplane)| match plane.terms[..] {
        [(tank, weight)] if tank == curved.tank && key::side(key, threshold) == Side::On => {
            Some((plane.bound / weight).max(0.0))
        }
        _ => None,
    };
    let level = match key::status(key, net, curved.tank) {
        FULL => Some(net.tanks[curved.tank].capacity),
        status if status & EMPTY != 0 => Some(0.0),
        _ => hyperplanes.iter().enumerate().find_map(on_threshold),
    };
    level.is_some_and(|level| heading(curved.inflow, curved.coefficient, level) == Side::On)
}
