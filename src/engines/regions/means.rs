//! Means and integrals, added up region by region: expectation is linear, so no path has to be remembered.

use super::visitor::{RegionView, Runs, Visitor};
use super::{Affine, Interval};
use crate::error::Result;
use crate::logic::Order;
use crate::model::{Expr, Mean, TOLERANCE};
use crate::numeric::Estimate;
use crate::numeric::quadrature::integral;
use crate::reason::Reason;

/// A sum, and a bound on its error.
#[derive(Clone, Copy, Default)]
struct Total {
    value: f64,
    error: f64,
}

impl std::ops::AddAssign for Total {
    fn add_assign(&mut self, other: Self) {
        self.value += other.value;
        self.error += other.error;
    }
}

pub struct Means<'a> {
    mean: &'a Mean,
    times: &'a [f64],
    widest: f64,
    /// What counts at each time alone.
    at: Vec<Total>,
    /// What counts from each time on: integrals over whole regions.
    since: Vec<Total>,
    /// The largest value seen, which stands in for those of runs that were cut off.
    pub largest: f64,
}

/// Which value of a region is wanted.
#[derive(Clone, Copy)]
enum Part {
    At { time: f64, entering: bool },
    IntegralUpTo(Affine),
}

/// Lowering turns the other kinks into thresholds. Quadrature could step over one of these.
fn has_hidden_kink(expr: &Expr) -> bool {
    (matches!(expr, Expr::Min(_) | Expr::Max(_)) && expr.reads_levels())
        || expr.operands().iter().any(has_hidden_kink)
}

impl<'a> Means<'a> {
    pub fn new(mean: &'a Mean, times: &'a [f64], widest: f64) -> Result<Self> {
        if mean.accumulated.iter().chain([&mean.instant]).any(has_hidden_kink) {
            return Err(Reason::Kink.into());
        }
        let totals = vec![Total::default(); times.len()];
        Ok(Self { mean, times, widest, at: totals.clone(), since: totals, largest: 0.0 })
    }

    pub fn estimates(&self) -> impl Iterator<Item = Estimate> {
        self.at.iter().zip(&self.since).scan(Total::default(), |running, (at, since)| {
            *running += *since;
            Some(Estimate::around(running.value + at.value, running.error + at.error))
        })
    }

    /// E[part; s in span], times the branch's probability.
    fn expect(&mut self, region: &RegionView, span: Interval, expr: &Expr, part: Part) -> Result<Total> {
        let (automaton, mode, is_linear) = (&*region.automaton, region.mode, expr.is_linear());
        let level = |tank: usize, s: f64, time: f64| {
            (region.values[tank].at(s) + automaton.drifts(mode)[tank] * (time - region.bottom.at(s))).max(0.0)
        };
        let failure = std::cell::OnceCell::new();
        let at = |s: f64, time: f64, entering: bool| {
            let value = automaton.value(expr, mode, entering, &|tank| level(tank, s, time));
            value.map_err(|error| failure.set(error)).unwrap_or(0.0)
        };
        let value = |s: f64| match part {
            Part::At { time, entering } => at(s.min(self.widest), time, entering),
            Part::IntegralUpTo(top) => {
                let s = s.min(self.widest);
                let (from, to) = (region.bottom.at(s), top.at(s));
                if is_linear {
                    (to - from) * at(s, from.midpoint(to), false)
                } else {
                    integral(from, to, &mut |time| at(s, time, false))
                }
            }
        };
        let runs = Runs { span, ..*region.runs }.unbounded(self.widest);
        // A linear expression gives a polynomial of degree 2 at most, so three equal values mean a constant.
        let samples = [0.25, 0.5, 0.75].map(|share| value(span.from + share * (span.to - span.from)));
        let varies = !is_linear || samples.iter().any(|&sample| sample != samples[0]);
        let probability = runs.probability(automaton.instance);
        let (sum, error) = match runs.distribution(automaton.instance).filter(|_| varies && probability > 0.0)
        {
            Some(distribution) => distribution.integrate(runs.span.from, runs.span.to, &value),
            None => (samples[0] * probability / runs.weight, 0.0),
        };
        let size = samples.iter().fold(0.0, |size: f64, sample| size.max(sample.abs()));
        self.largest = self.largest.max(size);
        let accuracy = if is_linear || matches!(part, Part::At { .. }) { TOLERANCE } else { 1e-9 };
        match failure.into_inner() {
            Some(error) => Err(error),
            None => Ok(Total {
                value: runs.weight * sum,
                error: runs.weight * error + accuracy * size * probability,
            }),
        }
    }

    /// What the runs with the smallest s add at `time`. Cuts `span` to those that meet the region alike.
    fn add_at(&mut self, region: &RegionView, span: &mut Interval, time: f64) -> Result<Total> {
        let (mut total, mean, flat) = (Total::default(), self.mean, Affine::flat(time));
        let begun = span.compare(region.bottom, flat);
        if begun.is_gt() {
            return Ok(total);
        }
        let lasts = region.is_last || span.compare(region.top, flat).is_gt();
        if lasts && mean.instant != Expr::ZERO {
            total += self.expect(region, *span, &mean.instant, Part::At { time, entering: begun.is_eq() })?;
        }
        if let Some(accumulated) = mean.accumulated.as_ref().filter(|_| begun.is_lt()) {
            total += self.expect(
                region,
                *span,
                accumulated,
                Part::IntegralUpTo(if lasts { flat } else { region.top }),
            )?;
        }
        Ok(total)
    }
}

impl Visitor for Means<'_> {
    type Mark = ();

    fn region(&mut self, (): &mut (), region: &mut RegionView) -> Result<()> {
        let span = region.runs.span;
        let is_later = |a: Affine, b: Affine| span.later(a, b) == [true; 2];
        let first = self.times.partition_point(|&time| is_later(region.bottom, Affine::flat(time)));
        let past =
            self.times.partition_point(|&time| region.is_last || !is_later(Affine::flat(time), region.top));
        for index in first..past {
            let mut rest = span;
            while rest.from < span.to {
                let total = self.add_at(region, &mut rest, self.times[index])?;
                self.at[index] += total;
                rest = Interval { from: rest.to, to: span.to };
            }
        }
        if let Some(accumulated) = self.mean.accumulated.as_ref().filter(|_| past < self.times.len()) {
            let total = self.expect(region, span, accumulated, Part::IntegralUpTo(region.top))?;
            self.since[past] += total;
        }
        Ok(())
    }
}
