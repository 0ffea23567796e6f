//! Builds more and more of the chains until what is left out no longer matters.

use super::space::{End, Extent, Space};
use super::transient::Aim;
use crate::error::{Error, ErrorKind, Result};
use crate::estimate::{Curve, Estimate};
use crate::limits::Limits;
use crate::note::{Note, Reason};
use crate::repair::Dynamics;

/// The probability that may be left out, and the most that is accepted for a drawing or at the limit of states.
pub(super) const TOLERANCE: f64 = 1e-10;
pub(super) const ROUGH: f64 = 1e-7;

/// Small answers are refined to this relative error, down to `SMALLEST`, as far as that is cheap.
const RELATIVE: f64 = 1e-6;
const SMALLEST: f64 = 1e-60;
const CHEAP_STATES: usize = 50_000;
const CHEAP_WORK: f64 = 2e8;

/// The operations after which a time counts as out of reach.
const MOST_WORK: f64 = 1e10;

/// What one attempt at a query may spend, and what it has found so far.
pub(super) struct Effort {
    pub aim: Aim,
    pub most_states: usize,
    neglect: f64,
    /// The probability of the states that were left out.
    pub lost: f64,
    states: usize,
    full: bool,
}

impl Effort {
    pub fn first(limits: &Limits, tolerance: f64) -> Self {
        let aim = Aim { tolerance, work: MOST_WORK };
        Self { aim, most_states: limits.states, neglect: tolerance, lost: 0.0, states: 0, full: false }
    }

    /// How much to build of a chain that has at most `states` and runs for `duration`.
    pub fn extent(&self, dynamics: &Dynamics, states: f64, duration: f64) -> Extent {
        // A stiff chain is solved by squaring, whose cost is cubic in the states.
        let least = if dynamics.quickest_repair() * duration > 1e5 { 64 } else { 1000 };
        // Weights follow single paths, but every return to a sound plant is another chance to take them.
        let failures: f64 = dynamics.events(&dynamics.recurrent()).map(|(_, rate)| rate).sum();
        let neglect = self.neglect / (1.0 + failures * duration).min(1e9);
        let most = self.most_states;
        Extent { duration, neglect, least, most, trial: if states > most as f64 { most / 8 } else { most } }
    }

    pub fn count(&mut self, space: &Space, limits: &Limits) -> Result<()> {
        self.states += space.states().len();
        self.full |= space.end == End::Full;
        if space.end == End::Hopeless { Err(too_large(limits)) } else { Ok(()) }
    }

    fn curve(&self, points: Vec<Estimate>) -> Curve {
        let note = Note::LikeliestStates { states: self.states, lost: self.lost };
        Curve { points, notes: if self.lost > 0.0 { vec![note] } else { Vec::new() } }
    }
}

/// Repeats `attempt` with more effort until its answer is sharp.
pub(super) fn refine(
    limits: &Limits,
    tolerance: f64,
    mut attempt: impl FnMut(&mut Effort) -> Result<Vec<Estimate>>,
) -> Result<Curve> {
    let Effort { mut aim, mut most_states, mut neglect, .. } = Effort::first(limits, tolerance);
    let mut good_enough = None;
    loop {
        let mut effort = Effort { aim, most_states, neglect, lost: 0.0, states: 0, full: false };
        let points = match attempt(&mut effort) {
            Ok(_) if effort.full && effort.lost > aim.tolerance && good_enough.is_some() => {
                Err(too_large(limits))
            }
            Ok(_) if effort.full && effort.lost > ROUGH => Err(too_large(limits)),
            other => other,
        };
        let points = match points {
            Err(error) if error.kind == ErrorKind::Limit => return good_enough.ok_or(error),
            other => other?,
        };
        let largest = points.iter().map(|point| point.value.abs()).fold(0.0, f64::max);
        let wanted = (largest * RELATIVE).max(SMALLEST);
        if effort.lost <= ROUGH {
            good_enough = Some(effort.curve(points));
        }
        if effort.lost > aim.tolerance && !effort.full && neglect > 0.0 {
            neglect *= (aim.tolerance / effort.lost / 8.0).max(1e-8);
        } else if wanted < aim.tolerance && effort.states <= CHEAP_STATES && !effort.full {
            neglect *= wanted / 2.0 / aim.tolerance;
            (aim, most_states) =
                (Aim { tolerance: wanted / 2.0, work: CHEAP_WORK }, most_states.min(CHEAP_STATES));
        } else {
            return good_enough.ok_or_else(|| too_large(limits));
        }
    }
}

pub(super) fn too_large(limits: &Limits) -> Error {
    limits.exceeded("states", "the Markov chain has", "states")
}

/// For a chain that no numerical method here can solve in fair time.
pub(super) fn too_slow(states: usize) -> Error {
    Reason::SlowChain { states }.into()
}
