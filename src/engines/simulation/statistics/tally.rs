//! What is kept of any number of runs: four numbers for each point.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Sampler;
use crate::engines::simulation::Streams;
use crate::error::{Error, Result};
use crate::model::compare;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Moments {
    pub mean: f64,
    /// The sum of the squared distances from the mean.
    pub scatter: f64,
    pub least: f64,
    pub most: f64,
}

impl Moments {
    /// Whether the runs differ by rounding at most.
    pub fn is_constant(&self) -> bool {
        compare(self.least, self.most).is_eq()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Tally {
    pub runs: u64,
    pub events: u64,
    pub points: Vec<Moments>,
}

/// Sums of distances from the first value, which do not cancel when the values lie close together.
#[derive(Clone, Copy)]
struct Sums {
    first: f64,
    linear: f64,
    square: f64,
    least: f64,
    most: f64,
}

impl Tally {
    /// Does the runs with these numbers, of which there is at least one.
    pub fn collect(sampler: &mut dyn Sampler, seed: u64, runs: Range<u64>, points: usize) -> Result<Self> {
        let (mut values, before) = (vec![0.0; points], sampler.events());
        sampler.run(Streams::new(seed, runs.start), &mut values)?;
        let begin = |&first: &f64| Sums { first, linear: 0.0, square: 0.0, least: first, most: first };
        let mut sums: Vec<Sums> = values.iter().map(begin).collect();
        for run in runs.start + 1..runs.end {
            sampler.run(Streams::new(seed, run), &mut values)?;
            for (sums, &value) in sums.iter_mut().zip(&values) {
                let distance = value - sums.first;
                sums.linear += distance;
                sums.square += distance * distance;
                sums.least = if value < sums.least { value } else { sums.least };
                sums.most = if value > sums.most { value } else { sums.most };
            }
        }
        if sums.iter().any(|sums| !(sums.square + sums.first).is_finite()) {
            return Err(Error::input("on some runs the query's value is undefined or too large to average"));
        }
        let n = (runs.end - runs.start) as f64;
        let moments = |sums: &Sums| Moments {
            mean: sums.first + sums.linear / n,
            scatter: (sums.square - sums.linear / n * sums.linear).max(0.0),
            least: sums.least,
            most: sums.most,
        };
        let events = sampler.events() - before;
        Ok(Self { runs: runs.end - runs.start, events, points: sums.iter().map(moments).collect() })
    }

    /// Adds other runs, by the update of Chan, Golub and LeVeque.
    pub fn merge(&mut self, other: &Tally) {
        if self.runs == 0 {
            return self.clone_from(other);
        }
        let share = other.runs as f64 / (self.runs + other.runs) as f64;
        for (mine, theirs) in self.points.iter_mut().zip(&other.points) {
            let distance = theirs.mean - mine.mean;
            mine.mean += distance * share;
            mine.scatter += theirs.scatter + distance * distance * share * self.runs as f64;
            mine.least = mine.least.min(theirs.least);
            mine.most = mine.most.max(theirs.most);
        }
        self.runs += other.runs;
        self.events += other.events;
    }
}
