//! The density of s, and how much of it counts towards the answer.

use serde::{Deserialize, Serialize};

use crate::distribution::Distribution;
use crate::explain::diagram::{Point, Term};
use crate::explain::wording::number;
use crate::numeric::Sort;
use crate::plot::Share;

const POINTS: usize = 200;

/// The random delay s.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct RandomDelay {
    pub transition: String,
    pub distribution: String,
    pub median: f64,
    /// The probability that lies to the right of the curve.
    pub beyond: f64,
    pub density: Vec<Point>,
}

impl RandomDelay {
    /// The curve runs from 0 to `width`, with upright edges where the support ends.
    pub fn new(transition: &str, distribution: &Distribution, width: f64) -> Self {
        let (low, high) = distribution.support();
        let share = |i: usize| i as f64 / POINTS as f64;
        // Even steps follow the tails, and quantiles follow a narrow peak.
        let mut places: Vec<f64> = (0..=POINTS).map(|i| width * share(i)).collect();
        let [first, last] = [0.0005, 0.9995].map(|p| distribution.quantile(p));
        places.extend((0..=POINTS).map(|i| first + (last - first) * share(i)));
        places.extend((1..20).map(|i| distribution.quantile(f64::from(i) / 20.0)));
        places.extend([low, high].into_iter().flat_map(|end| [end * (1.0 - 1e-12), end * (1.0 + 1e-12)]));
        places.retain(|s| (0.0..=width).contains(s));
        places.sort_unstable_by(f64::total_cmp);
        // A density may have a pole at either end.
        let body = (1..20).map(|i| distribution.density(distribution.quantile(f64::from(i) / 20.0)));
        let ceiling = 2.0 * body.fold(0.0, f64::max);
        let arguments =
            distribution.arguments().iter().map(|(name, value)| format!("{name} {}", number(*value)));
        Self {
            transition: transition.to_owned(),
            distribution: format!("{}({})", distribution.family(), arguments.collect::<Vec<_>>().join(", ")),
            median: distribution.quantile(0.5),
            beyond: distribution.survival(width),
            density: places.into_iter().map(|s| [s, distribution.density(s).min(ceiling)]).collect(),
        }
    }
}

/// The weights of the terms, added up at each s.
pub fn shares<'a>(terms: impl Iterator<Item = &'a Term>) -> Vec<Share> {
    let mut ends: Vec<(f64, f64)> =
        terms.flat_map(|it| [(it.from, it.weight), (it.to, -it.weight)]).collect();
    ends.order_by(|a, b| a.0.total_cmp(&b.0));
    let (mut shares, mut share) = (Vec::<Share>::new(), 0.0);
    for pair in ends.windows(2) {
        let (from, to) = (pair[0].0, pair[1].0);
        share += pair[0].1;
        match shares.last_mut() {
            _ if from == to || share < 1e-12 => {}
            Some(last) if last.to == from && (last.share - share).abs() < 1e-12 => last.to = to,
            _ => shares.push(Share { from, to, share }),
        }
    }
    shares
}
