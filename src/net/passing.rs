//! Passing time in a mode: the levels that move, and the events that they head for.

use super::interner::Slice;
use super::mode::{Mode, STATUS};
use super::motion::{EMPTY, FULL};
use super::trajectory::heading;
use super::{Automaton, Crossing, Curved, Event, Form, ModeId, Side};
use crate::error::Result;

impl Automaton<'_> {
    /// Works out what time does in `mode`, which must not be vanishing.
    #[inline]
    pub(super) fn open(&mut self, mode: ModeId) -> Result<()> {
        if self.modes[mode].opened { Ok(()) } else { self.open_first(mode) }
    }

    fn open_first(&mut self, id: ModeId) -> Result<()> {
        let Self { instance, modes, markings, motions, .. } = self;
        let Mode { key, marking, touches, mut motion, solved, .. } = modes[id];
        if let Some(failure) = &modes[id].failure {
            return Err((**failure).clone());
        }
        let (key, forms) = (modes.keys.row(key), markings.forms(marking));
        let (status, exact) = key[STATUS..].split_at(modes.tanks);
        let sides = &modes.sides[id * modes.thresholds..][..modes.thresholds];
        if !solved {
            motion = motions.solve(markings, marking, status, sides)?;
        }
        let starts = [modes.moving.len(), modes.curved.len(), modes.crossings.len(), modes.later.len()];
        modes.later.extend_from_slice(&key[..STATUS + modes.tanks]);
        modes.later.extend(sides.iter().map(|&side| side as u8));
        let (drifts, coefficients) = (motions.drifts(motion), motions.coefficients(motion));
        for (tank, (&drift, &coefficient)) in drifts.iter().zip(coefficients).enumerate() {
            if drift == 0.0 && coefficient == 0.0 {
                continue;
            }
            let capacity = instance.net.tanks[tank].capacity;
            if coefficient > 0.0 {
                let level =
                    known_level(tank, status[tank], capacity, forms, if touches { exact } else { &[] });
                if level.is_some_and(|level| heading(drift, coefficient, level) == Side::On) {
                    continue;
                }
                modes.curved.push(Curved { tank, inflow: drift, coefficient });
            } else {
                modes.moving.push((tank, drift));
                let (event, target) =
                    if drift < 0.0 { (Event::Empty(tank), 0.0) } else { (Event::Full(tank), capacity) };
                modes.crossings.extend(target.is_finite().then_some(Crossing {
                    event,
                    tank: Some(tank),
                    target,
                    drift,
                }));
            }
            modes.later[starts[3] + STATUS + tank] = 0;
        }
        let straight = |form: &Form| {
            modes.curved[starts[1]..].iter().all(|it| form.terms.iter().all(|term| term.0 != it.tank))
        };
        let slope = |&(tank, weight): &(usize, f64)| {
            if coefficients[tank] == 0.0 { weight * drifts[tank] } else { 0.0 }
        };
        for (threshold, (form, side)) in forms.iter().zip(sides).enumerate() {
            let event = Event::Threshold(threshold);
            let crossing = match form.terms[..] {
                [(tank, weight)]
                    if coefficients[tank] == 0.0 && side.sign() * weight * drifts[tank] < 0.0 =>
                {
                    Crossing { event, tank: Some(tank), target: form.bound / weight, drift: drifts[tank] }
                }
                [_, _, ..]
                    if side.sign() * Side::of_sum(form.terms.iter().map(slope)).sign() < 0.0
                        && straight(form) =>
                {
                    Crossing {
                        event,
                        tank: None,
                        target: form.bound,
                        drift: form.terms.iter().map(slope).sum(),
                    }
                }
                _ => continue,
            };
            modes.crossings.push(crossing);
        }
        let mode = &mut modes.all[id];
        (mode.motion, mode.solved, mode.opened) = (motion, true, true);
        mode.moving = Slice::since(starts[0], &modes.moving);
        mode.curved = Slice::since(starts[1], &modes.curved);
        mode.crossings = Slice::since(starts[2], &modes.crossings);
        mode.later = Slice::since(starts[3], &modes.later);
        Ok(())
    }
}

/// A tank's level, where a mode's key gives it away.
fn known_level(tank: usize, status: u8, capacity: f64, forms: &[Form], sides: &[u8]) -> Option<f64> {
    if status & (EMPTY | FULL) != 0 {
        return Some(if status & EMPTY != 0 { 0.0 } else { capacity });
    }
    forms.iter().zip(sides).find_map(|(form, &side)| match form.terms[..] {
        [(own, weight)] if own == tank && side == Side::On as u8 => Some((form.bound / weight).max(0.0)),
        _ => None,
    })
}
