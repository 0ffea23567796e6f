//! Confidence intervals.

use rustc_hash::FxHashMap;

use super::tally::Moments;
use super::{Quantity, Scope, Tally};
use crate::distribution::{beta_quantile, critical_value};
use crate::numeric::Estimate;

/// With this many runs, a mean beyond all of their values can only come from outcomes that none has shown.
const MANY_RUNS: u64 = 30;

/// An interval for each point that misses its true value with probability `risk` at most.
pub fn intervals(tally: &Tally, quantity: Quantity, scope: &Scope, risk: f64) -> Vec<Estimate> {
    let runs = tally.runs as f64;
    if quantity == Quantity::Event {
        let mut known = FxHashMap::default();
        let interval = |point: &Moments| {
            let hits = (point.mean * runs).round().abs();
            *known.entry(hits as u64).or_insert_with(|| clopper_pearson(hits, runs, risk))
        };
        return tally.points.iter().map(interval).collect();
    }
    let critical = critical_value(risk, (runs - 1.0).max(1.0));
    let interval = |point: &Moments| {
        let extremes = scope.extremes(point);
        let Estimate { value, low, high } = match tally.runs {
            1 => Estimate::around(point.mean, f64::INFINITY),
            _ => skewed(point, extremes, runs, critical),
        };
        let possible = |it: f64| it.max(scope.range[0]).min(scope.range[1]);
        let [least, most] = if tally.runs < MANY_RUNS { scope.range } else { extremes.map(possible) };
        let [value, low, high] = [value, low, high].map(|it| it.max(least).min(most));
        Estimate { value, low, high }
    };
    tally.points.iter().map(interval).collect()
}

/// Clopper and Pearson's interval. It keeps its confidence for every probability and number of runs.
fn clopper_pearson(hits: f64, runs: f64, risk: f64) -> Estimate {
    let (tail, misses) = (risk / 2.0, runs - hits);
    let low = if hits == 0.0 { 0.0 } else { beta_quantile(hits, misses + 1.0, tail, 1.0 - tail) };
    let high = if misses == 0.0 { 1.0 } else { beta_quantile(hits + 1.0, misses, 1.0 - tail, tail) };
    Estimate { value: hits / runs, low, high }
}

/// Student's interval, widened as Wilson's is: the mean can only be off by h if values at the end of the
/// range were drawn too seldom, and those would add h times their distance to the variance.
fn skewed(point: &Moments, [least, most]: [f64; 2], runs: f64, critical: f64) -> Estimate {
    let weight = critical * critical / runs;
    let variance = point.scatter / (runs - 1.0).max(1.0);
    let reach = |distance: f64| {
        let shift = 0.5 * weight * distance.max(0.0);
        shift + (shift * shift + weight * variance).sqrt()
    };
    let value = point.mean;
    Estimate { value, low: value - reach(value - least), high: value + reach(most - value) }
}
