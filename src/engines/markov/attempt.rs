//! Builds more and more of the chains until what is left out no longer matters.

use super::transient::Aim;
use crate::engines::Curve;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::note::Note;
use crate::numeric::Estimate;

/// The probability that may be left out, and the most that is accepted for a drawing or at the limit of states.
pub(super) const TOLERANCE: f64 = 1e-10;
pub(super) const ROUGH: f64 = 1e-7;

/// Small answers are refined to this relative error, down to `SMALLEST`, as far as that is cheap.
const RELATIVE: f64 = 1e-6;
const SMALLEST: f64 = 1e-60;
const CHEAP_STATES: usize = 50_000;
const CHEAP_WORK: f64 = 2e8;

/// What a state takes with its transitions and its share of the vectors, and the operations in a step along one.
const STATE_BYTES: usize = 500;
const STEP_WORK: f64 = 3.0;

/// What one attempt at a query may spend, and what it has found so far.
pub(super) struct Attempt<'a> {
    limits: &'a Limits,
    pub aim: Aim,
    pub most_states: usize,
    /// The weight of the states that may be left out.
    pub neglect: f64,
    /// The probability of the states that were left out.
    pub lost: f64,
    pub states: usize,
    /// Whether some chain was cut short at `most_states`.
    pub full: bool,
}

impl<'a> Attempt<'a> {
    pub fn first(limits: &'a Limits, tolerance: f64) -> Self {
        let aim = Aim { tolerance, work: limits.operations() as f64 / STEP_WORK, bytes: limits.memory };
        Self {
            limits,
            aim,
            most_states: limits.states.min(limits.memory / STATE_BYTES),
            neglect: tolerance,
            lost: 0.0,
            states: 0,
            full: false,
        }
    }

    /// Repeats `solve` with more and more effort until its answer is sharp.
    pub fn refine(mut self, solve: &mut dyn FnMut(&mut Attempt) -> Result<Vec<Estimate>>) -> Result<Curve> {
        let (mut good_enough, mut last_width) = (None, f64::INFINITY);
        loop {
            (self.lost, self.states, self.full) = (0.0, 0, false);
            let points = match solve(&mut self) {
                Err(error) if error.kind == ErrorKind::Limit => return good_enough.ok_or(error),
                other => other?,
            };
            let Self { aim: Aim { tolerance, .. }, lost, states, full, .. } = self;
            let largest = points.iter().map(|point| point.value.abs()).fold(0.0, f64::max);
            let width = points.iter().map(|point| point.high - point.low).fold(0.0, f64::max);
            // A large reward magnifies what is left out. Where less of that did not help, rounding is the cause.
            let magnified = if width < 0.5 * last_width { (width / tolerance).max(1.0) } else { 1.0 };
            let wanted = (largest * RELATIVE / magnified).max(SMALLEST);
            if lost <= ROUGH && !(full && lost > tolerance && good_enough.is_some()) {
                let notes = (lost > 0.0).then_some(Note::LikeliestStates { states, lost });
                good_enough = Some(Curve { points, notes: notes.into_iter().collect() });
            }
            if lost > tolerance && !full && self.neglect > 0.0 {
                self.neglect *= (tolerance / lost / 8.0).max(1e-8);
            } else if wanted < tolerance && states <= CHEAP_STATES && !full {
                self.neglect *= wanted / 2.0 / tolerance;
                last_width = width;
                self.aim = Aim { tolerance: wanted / 2.0, work: self.aim.work.min(CHEAP_WORK), ..self.aim };
                self.most_states = self.most_states.min(CHEAP_STATES);
            } else {
                return good_enough.ok_or_else(|| self.too_large());
            }
        }
    }

    pub fn too_large(&self) -> Error {
        let bytes = self.limits.states.saturating_mul(STATE_BYTES);
        self.limits
            .allow(0, bytes)
            .err()
            .unwrap_or_else(|| self.limits.exceeded("states", "the Markov chain has", "states"))
    }
}
