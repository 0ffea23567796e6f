//! How likely each marking is over time, from sampled runs.

use rustc_hash::FxHashMap;

use super::record::walk;
use super::walker::Walker;
use super::{Moments, Price, Quantity, Sampling, Scope, Streams, Tally, intervals};
use crate::distribution::critical_value;
use crate::engines::occupancy::{Evidence, Marking, Occupancy};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::model::{Instance, compare};
use crate::numeric::Estimate;

/// The number of runs, where the net must be simulated and the options give none. Long runs get fewer.
const RUNS: u64 = 20_000;
/// Every run is kept, so that any reward can be given its interval afterwards.
const MOST_RUNS: u64 = 2_000_000;

pub fn sample(instance: &Instance, times: &[f64], options: &Sampling, limits: &Limits) -> Result<Occupancy> {
    let (risk, horizon) = (1.0 - options.confidence, instance.horizon);
    // That many runs give every probability the precision.
    let enough = |precision: f64| (0.5 * critical_value(risk, RUNS as f64) / precision).powi(2).ceil() as u64;
    let count = options.runs.or(options.precision.map(enough)).unwrap_or(RUNS);
    if count > MOST_RUNS {
        return Err(Error::input(format!(
            "a report on a gas network takes {MOST_RUNS} runs at most, not {count}"
        )));
    }
    let mut numbers: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
    let mut markings: Vec<Marking> = Vec::new();
    let mut visit = |path: &mut Vec<(usize, f64)>, walker: &Walker| {
        let (entered, tokens) = (walker.now, walker.automaton.tokens(walker.mode));
        let number = numbers.get(tokens).copied().unwrap_or_else(|| {
            markings.push(Marking {
                tokens: tokens.to_vec(),
                probability: vec![0.0; times.len()],
                sojourn: 0.0,
            });
            *numbers.entry(tokens.to_vec()).or_insert(markings.len() - 1)
        });
        // Until the run leaves, it counts as staying to the horizon. Probabilities are kept as their steps.
        let first = times.partition_point(|&time| compare(time, entered).is_lt());
        let rest = (horizon - entered).max(0.0);
        if let Some((left, stay)) = path.last_mut() {
            *stay -= rest;
            markings[*left].probability.get_mut(first).into_iter().for_each(|step| *step -= 1.0);
        }
        markings[number].probability.get_mut(first).into_iter().for_each(|step| *step += 1.0);
        let before = path.iter().position(|&(it, _)| it == number).map_or(0.0, |i| path.swap_remove(i).1);
        path.push((number, before + rest));
    };
    let (mut walker, mut runs, mut events) = (Walker::new(instance, limits), Vec::new(), 0);
    let price = (options.runs.is_none() && options.precision.is_none()).then(|| Price::of_net(instance, 0));
    for run in 0..count {
        if price.is_some_and(|price| run > 1 && run >= price.affordable(run, events)) {
            break;
        }
        let mut path = Vec::new();
        walk(&mut walker, Streams::new(options.seed, run), horizon, &mut |walker| visit(&mut path, walker))?;
        events += walker.instants() as u64;
        runs.push(path);
    }
    let count = runs.len() as u64;

    runs.iter().flatten().for_each(|&(number, stay)| markings[number].sojourn += stay / count as f64);
    for marking in &mut markings {
        let mut present = 0.0;
        for step in &mut marking.probability {
            present += *step;
            *step = present / count as f64;
        }
    }
    Ok(Occupancy { markings, horizon, runs: Some(count), evidence: Box::new(Stays { runs, risk }) })
}

struct Stays {
    /// For each run, the markings that it passed and the time spent in each.
    runs: Vec<Vec<(usize, f64)>>,
    risk: f64,
}

impl Stays {
    fn intervals(&self, points: Vec<Moments>, most: f64) -> Vec<Estimate> {
        let tally = Tally { runs: self.runs.len() as u64, events: 0, points };
        intervals(&tally, Quantity::Mean, &Scope::within([0.0, most]), self.risk)
    }
}

impl Evidence for Stays {
    fn curve(&self, moments: Vec<(f64, f64)>, most: f64) -> Vec<Estimate> {
        let runs = self.runs.len() as f64;
        let point = |(mean, variance)| Moments { mean, scatter: runs * variance, least: 0.0, most };
        self.intervals(moments.into_iter().map(point).collect(), most)
    }

    fn accumulated(&self, mean: f64, reward: &[f64], most: f64) -> Estimate {
        let mut moments = Moments { mean, ..Moments::default() };
        for path in &self.runs {
            let total: f64 = path.iter().map(|&(marking, stay)| stay * reward[marking]).sum();
            moments.scatter += (total - mean) * (total - mean);
            moments.most = moments.most.max(total);
        }
        self.intervals(vec![moments], most)[0]
    }
}
