//! Means and integrals, added up region by region: expectation is linear, so no path has to be remembered.

use std::cell::Cell;

use super::integrand::{Integrand, Reading};
use super::rounded::Rounded;
use super::visitor::{RegionView, Runs, Visitor};
use super::walker::{Draws, Walk};
use super::{Affine, Interval};
use crate::error::Result;
use crate::logic::Order;
use crate::model::{Expr, Instance, Mean};
use crate::net;
use crate::numeric::{Ball, Estimate};
use crate::reason::Reason;

/// The work of one evaluation of an expression.
const EVALUATION: usize = 400;

pub struct Means<'a> {
    mean: &'a Mean,
    times: &'a [f64],
    widest: f64,
    /// Whether the bounds are wanted. A slice is one sample among many.
    is_bounded: bool,
    /// What counts at each time alone.
    at: Vec<Ball>,
    /// What counts from each time on: integrals over whole regions.
    since: Vec<Ball>,
    /// The probability of the runs that may lie in a region which rounding has hidden.
    hidden: f64,
    /// See [`Engine::tie`](crate::engines::Engine::tie).
    pub tie: f64,
}

/// Lowering turns the other kinks into thresholds. These would take many panels in each direction.
fn has_hidden_kink(expr: &Expr) -> bool {
    (matches!(expr, Expr::Min(_) | Expr::Max(_)) && expr.reads_levels())
        || expr.operands().iter().any(has_hidden_kink)
}

impl<'a> Means<'a> {
    pub fn new(mean: &'a Mean, times: &'a [f64], walk: &Walk) -> Result<Self> {
        if mean.accumulated.iter().chain([&mean.instant]).any(has_hidden_kink) {
            return Err(Reason::Kink.into());
        }
        let (totals, is_bounded) = (vec![Ball::default(); times.len()], matches!(walk.draws, Draws::One));
        let (widest, tie) = (walk.widest, f64::INFINITY);
        Ok(Self { mean, times, widest, is_bounded, at: totals.clone(), since: totals, hidden: 0.0, tie })
    }

    /// At each time, over the runs that were followed.
    pub fn totals(&self) -> impl Iterator<Item = Ball> {
        self.at.iter().zip(&self.since).scan(Ball::default(), |running, (&at, &since)| {
            *running = *running + since;
            Some(*running + at)
        })
    }

    /// The same over all runs, of which some of probability `lost` were not followed.
    pub fn estimates(&self, instance: &Instance, lost: f64) -> Result<Vec<Estimate>> {
        let end = self.times.last().copied().unwrap_or(0.0);
        let unseen = net::range::carried(instance, self.mean, end, lost + self.hidden)?;
        Ok(self.totals().map(|total| Estimate::around(total.middle, total.radius).plus(unseen)).collect())
    }

    /// E[the reading of `expr` after `length`; s in span], times the branch's probability.
    fn expect(
        &mut self,
        region: &mut RegionView,
        span: Interval,
        expr: &Expr,
        (reading, length): (Reading, Rounded),
    ) -> Result<Ball> {
        let (instance, runs) = (region.automaton.instance, Runs { span, ..*region.runs });
        if !runs.unbounded(self.widest).can_happen(instance) {
            return Ok(Ball::default());
        }
        let allowed = region.automaton.work_left() / EVALUATION;
        let integrand = Integrand { region, expr, length, reading, allowance: Cell::new(allowed) };
        let (total, is_constant) = (self.integrate(&integrand, runs), integrand.is_constant());
        let spent = allowed + 1 - integrand.allowance.get();
        if !total.is_finite() && spent <= allowed {
            // The expression may have no value at all here.
            let level = |tank: usize| integrand.level(tank, 0.5).value.at(span.middle()).max(0.0);
            region.automaton.value(expr, region.mode, false, &level)?;
            let is_crude =
                reading == Reading::Integral && integrand.over(Ball::exact(span.middle())).is_finite();
            return Err(if is_crude && !is_constant {
                Reason::Unbounded.into()
            } else {
                net::diverges(instance)
            });
        }
        region.automaton.spend(spent * EVALUATION, 0)?;
        if runs.are_unresolved(0.5 * self.widest) {
            return Err(net::unresolved(instance, &[]));
        }
        Ok(total)
    }

    fn integrate(&mut self, integrand: &Integrand, runs: Runs) -> Ball {
        let (instance, all, span) =
            (integrand.region.automaton.instance, runs.unbounded(self.widest), runs.span);
        let at = |s: f64| integrand.over(Ball::exact(s));
        let weighed = |runs: Runs, s: f64| match runs.mass(instance) {
            (0.0, 0.0) => Ball::default(),
            (mass, error) => Ball::new(mass, error) * at(s),
        };
        let mut total = match runs.distribution(instance).filter(|_| !integrand.is_constant()) {
            Some(distribution) => {
                let beyond = Runs { span: Interval::new(span.to, all.span.to), ..runs };
                let inside = distribution.integrate(span.from, span.to, &|s| integrand.over(s));
                let weight = Runs { owner: None, ..runs }.mass(instance);
                Ball::new(weight.0, weight.1) * inside + weighed(beyond, span.to)
            }
            None => weighed(all, span.from),
        };
        if self.is_bounded {
            let are_sharp = all.are_sharp(instance);
            for (sliver, share) in all.slivers(instance, are_sharp).into_iter().zip([1e-9, 1.0 - 1e-9]) {
                if sliver > 0.0 {
                    // A region on either side may have the runs, and each counts only its own side.
                    total.radius += 2.0 * sliver * at(span.from + share * (span.to - span.from)).middle.abs();
                    self.hidden += if are_sharp { 0.0 } else { sliver };
                }
            }
            self.tie = self.tie.min(all.tie(instance));
        }
        total
    }

    /// What the runs with the smallest s add at `time`. Cuts `span` to those that meet the region alike.
    fn add_at(&mut self, region: &mut RegionView, span: &mut Interval, time: f64) -> Result<Ball> {
        let (mut total, mean, flat) = (Ball::default(), self.mean, Affine::flat(time));
        let begun = span.compare(region.bottom.value, flat);
        if begun.is_gt() {
            return Ok(total);
        }
        let lasts = region.is_last || span.compare(region.top, flat).is_gt();
        let wait =
            if lasts { region.bottom.until(time, 1.0, region.automaton.roughness()) } else { *region.wait };
        if lasts && mean.instant != Expr::ZERO {
            let length = if begun.is_eq() { Rounded::default() } else { wait.length() };
            total =
                self.expect(region, *span, &mean.instant, (Reading::At { entering: begun.is_eq() }, length))?;
        }
        if let Some(accumulated) = mean.accumulated.as_ref().filter(|_| begun.is_lt()) {
            total = total + self.expect(region, *span, accumulated, (Reading::Integral, wait.length()))?;
        }
        Ok(total)
    }
}

impl Visitor for Means<'_> {
    type Mark = ();

    fn region(&mut self, (): &mut (), region: &mut RegionView) -> Result<()> {
        let span = region.runs.span;
        let is_later = |a: Affine, b: Affine| span.later(a, b) == [true; 2];
        let first = self.times.partition_point(|&time| is_later(region.bottom.value, Affine::flat(time)));
        let past =
            self.times.partition_point(|&time| region.is_last || !is_later(Affine::flat(time), region.top));
        for index in first..past {
            let mut rest = span;
            while rest.from < rest.to {
                let mut piece = rest;
                self.at[index] = self.at[index] + self.add_at(region, &mut piece, self.times[index])?;
                rest = rest.beyond(&piece);
            }
        }
        if let Some(accumulated) = self.mean.accumulated.as_ref().filter(|_| past < self.times.len()) {
            let whole = (Reading::Integral, region.wait.length());
            self.since[past] = self.since[past] + self.expect(region, span, accumulated, whole)?;
        }
        Ok(())
    }
}
