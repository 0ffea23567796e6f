//! Judges a state formula at one time, on the line along which that time cuts the regions.
//!
//! That needs no history, so the thresholds that only the formula reads need not end regions.

use std::cell::Cell;

use super::Affine;
use super::envelope::weighted_sum;
use super::odds::Piece;
use super::visitor::{RegionView, Runs, Visitor};
use crate::error::Result;
use crate::model::{Expr, Formula, Instance, Measure, Threshold};

pub struct Snapshot<'a> {
    condition: &'a Expr,
    pub pieces: Vec<Piece>,
    /// Whether the condition had no value, or a level was so near a threshold that only the way there tells its side.
    pub in_doubt: bool,
}

impl<'a> Snapshot<'a> {
    pub fn new(instance: &'a Instance, times: &[f64]) -> Option<Self> {
        let query = instance.query.as_ref()?;
        let (&Measure::Probability(Formula::State(proposition)), [_]) = (&query.measure, times) else {
            return None;
        };
        let are_fixed = !instance.net.thresholds.iter().any(Threshold::reads_marking);
        are_fixed.then(|| Self {
            condition: &query.propositions[proposition],
            pieces: Vec::with_capacity(8),
            in_doubt: false,
        })
    }
}

impl Visitor for Snapshot<'_> {
    type Mark = ();

    #[inline]
    fn region(&mut self, (): &mut (), region: &mut RegionView) -> Result<()> {
        if !region.is_last {
            return Ok(());
        }
        let (RegionView { mode, wait, values, .. }, automaton) = (&*region, &*region.automaton);
        let level = |tank: usize| match automaton.drifts(*mode)[tank] {
            0.0 => values[tank],
            drift => values[tank].after(wait, drift),
        };
        region.runs.span.pieces(|piece| {
            let (span, in_doubt) = (Cell::new(*piece), Cell::new(false));
            let side = |threshold: usize| {
                let (plane, mut rest) = (&automaton.hyperplanes(*mode)[threshold], span.get());
                let (sum, bound) = (weighted_sum(plane, &level), Affine::flat(plane.bound));
                let is_near = |s: f64| (sum.value - bound).at(s).abs() <= 1e3 * sum.error.at(s);
                let is_set = |&(tank, _): &(usize, f64)| level(tank).error == Affine::default();
                if is_near(rest.from)
                    && is_near(rest.to)
                    && !(sum.value == bound && plane.terms.iter().all(is_set))
                {
                    in_doubt.set(true);
                }
                let side = rest.side(sum, plane.bound);
                span.set(rest);
                side
            };
            let value = automaton.evaluate(self.condition, *mode, &side, &|_| f64::NAN);
            *piece = span.get();
            self.in_doubt |= in_doubt.get() || value.is_nan();
            self.pieces.push(Piece { runs: Runs { span: *piece, ..*region.runs }, holds: value != 0.0 });
        });
        Ok(())
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.pieces[..])
    }
}
