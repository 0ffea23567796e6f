//! Judges a state formula at one time, on the line along which that time cuts the regions.
//!
//! That needs no history, so the thresholds that only the formula reads need not end regions.

use std::cell::Cell;

use super::Affine;
use super::envelope::weighted_sum;
use super::visitor::{RegionView, Runs, Visitor};
use crate::error::Result;
use crate::model::{Expr, Formula, Instance, Measure, TOLERANCE, Threshold};
use crate::net::Side;

pub struct Snapshot<'a> {
    condition: &'a Expr,
    /// The runs on which it holds.
    pub holding: Vec<Runs>,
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
            holding: Vec::with_capacity(8),
            in_doubt: false,
        })
    }
}

impl Visitor for Snapshot<'_> {
    /// The fastest drift so far, which turns the tolerance of times into one of levels.
    type Mark = f64;

    #[inline]
    fn region(&mut self, fastest: &mut f64, region: &mut RegionView) -> Result<()> {
        let RegionView { mode, bottom, top, values, .. } = *region;
        let automaton = &*region.automaton;
        automaton
            .moving(mode)
            .iter()
            .for_each(|(_, drift)| *fastest = if drift.abs() > *fastest { drift.abs() } else { *fastest });
        if !region.is_last {
            return Ok(());
        }
        let (passed, drifts) = (top.plus(bottom * -1.0), automaton.drifts(mode));
        let level = |tank: usize| values[tank].plus(passed * drifts[tank]);
        region.runs.span.pieces(|piece| {
            let (span, in_doubt) = (Cell::new(*piece), Cell::new(false));
            let side = |threshold: usize| {
                let (plane, mut rest) = (&automaton.hyperplanes(mode)[threshold], span.get());
                let ((sum, size), bound) = (weighted_sum(plane, level), Affine::flat(plane.bound));
                let (excess, size) = (sum - bound, size + bound.abs());
                let swing =
                    plane.terms.iter().map(|term| term.1.abs()).sum::<f64>() * *fastest * top.constant;
                let is_near = |s: f64| excess.at(s).abs() <= 100.0 * TOLERANCE * (size.at(s) + swing);
                in_doubt.set(in_doubt.get() || (is_near(rest.from) && is_near(rest.to) && sum != bound));
                let side = Side::from(rest.sign(excess, size * (0.5 * TOLERANCE)));
                span.set(rest);
                side
            };
            let value = automaton.evaluate(self.condition, mode, &side, &|_| f64::NAN);
            *piece = span.get();
            self.in_doubt |= in_doubt.get() || value.is_nan();
            if value != 0.0 {
                self.holding.push(Runs { span: *piece, ..*region.runs });
            }
        });
        Ok(())
    }
}
