//! How likely each marking is over time, and the rewards that follow from that.

use rustc_hash::FxHashMap;

use crate::distribution::critical_value;
use crate::engines::classes;
use crate::engines::simulation::{self, Moments, Quantity, Tally};
use crate::error::{Error, ErrorKind, Result};
use crate::estimate::{Estimate, Method};
use crate::model::{Instance, compare};
use crate::study::Study;

/// The number of runs, where the net must be simulated and the options give none.
const RUNS: u64 = 20_000;
/// Every run is kept, so that any reward can be given its interval afterwards.
const MOST_RUNS: u64 = 2_000_000;

pub struct Marking {
    pub tokens: Vec<u32>,
    /// At each of the times.
    pub probability: Vec<f64>,
    /// The mean time spent in it up to the horizon.
    pub sojourn: f64,
}

enum Evidence {
    /// With a bound on the probability that is misplaced at any one time.
    Exact(f64),
    /// For each run, the markings that it passed and the time spent in each.
    Sampled { runs: Vec<Vec<(usize, f64)>>, risk: f64 },
}

pub struct Occupancy {
    /// Only those that the net reaches by the horizon.
    pub markings: Vec<Marking>,
    pub horizon: f64,
    /// Why it was sampled, unless that was asked for.
    pub reason: Option<String>,
    evidence: Evidence,
}

impl Study {
    /// By state classes where they apply, and else by simulation. `times` ascend and end at the horizon.
    pub(super) fn occupancy(&self, instance: &Instance, times: &[f64]) -> Result<Occupancy> {
        self.options.validate()?;
        let exact = |markings, error| Occupancy {
            markings,
            horizon: instance.horizon,
            reason: None,
            evidence: Evidence::Exact(error),
        };
        if instance.net.transitions.is_empty() {
            let tokens = instance.net.places.iter().map(|place| place.tokens).collect();
            let only = Marking { tokens, probability: vec![1.0; times.len()], sojourn: instance.horizon };
            return Ok(exact(vec![only], 0.0));
        }
        let found = match self.options.method {
            Some(Method::Simulation) => return self.sample(instance, times),
            Some(Method::Classes) | None => classes::markings(instance, times, &self.options.limits),
            Some(other) => {
                let message = format!(
                    "`{}` gives no report on a gas network; `classes` and `simulation` do",
                    other.name()
                );
                return Err(Error::not_applicable(message));
            }
        };
        match found {
            Ok(found) => {
                let markings = found.rows.into_iter().map(|row| Marking {
                    sojourn: row.sojourn.last().map_or(0.0, |sojourn| sojourn.max(0.0)),
                    probability: row.probability.into_iter().map(|p| p.clamp(0.0, 1.0)).collect(),
                    tokens: row.tokens,
                });
                let reached = |it: &Marking| it.sojourn > 0.0 || it.probability.iter().any(|&p| p > 0.0);
                Ok(exact(markings.filter(reached).collect(), found.error))
            }
            Err(error)
                if self.options.method.is_none()
                    && matches!(error.kind, ErrorKind::NotApplicable | ErrorKind::Limit) =>
            {
                let reason = Some(format!("`classes` gave no answer: {}", error.message()));
                Ok(Occupancy { reason, ..self.sample(instance, times)? })
            }
            Err(error) => Err(error),
        }
    }

    fn sample(&self, instance: &Instance, times: &[f64]) -> Result<Occupancy> {
        let (risk, horizon) = (1.0 - self.options.confidence, instance.horizon);
        // That many runs give every probability the precision.
        let enough =
            |precision: f64| (0.5 * critical_value(risk, RUNS as f64) / precision).powi(2).ceil() as u64;
        let count = self.options.runs.or(self.options.precision.map(enough)).unwrap_or(RUNS);
        if count > MOST_RUNS {
            return Err(Error::input(format!(
                "a report on a gas network takes {MOST_RUNS} runs at most, not {count}"
            )));
        }
        let mut numbers: FxHashMap<Vec<u32>, usize> = FxHashMap::default();
        let mut markings: Vec<Marking> = Vec::new();
        let mut runs: Vec<Vec<(usize, f64)>> = Vec::new();
        let mut visit = |run: u64, entered: f64, tokens: &[u32]| {
            let number = numbers.get(tokens).copied().unwrap_or_else(|| {
                markings.push(Marking {
                    tokens: tokens.to_vec(),
                    probability: vec![0.0; times.len()],
                    sojourn: 0.0,
                });
                *numbers.entry(tokens.to_vec()).or_insert(markings.len() - 1)
            });
            runs.resize_with(run as usize + 1, Vec::new);
            let path = &mut runs[run as usize];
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
        simulation::visit_markings(instance, self.seed(), count, horizon, &self.options.limits, &mut visit)?;

        runs.iter().flatten().for_each(|&(number, stay)| markings[number].sojourn += stay / count as f64);
        for marking in &mut markings {
            let mut present = 0.0;
            for step in &mut marking.probability {
                present += *step;
                *step = present / count as f64;
            }
        }
        let evidence = Evidence::Sampled { runs, risk };
        Ok(Occupancy { markings, horizon, reason: None, evidence })
    }
}

impl Occupancy {
    /// The number of runs, if any were sampled.
    pub fn runs(&self) -> Option<u64> {
        if let Evidence::Sampled { runs, .. } = &self.evidence { Some(runs.len() as u64) } else { None }
    }

    pub fn method(&self) -> Method {
        if self.runs().is_some() { Method::Simulation } else { Method::Classes }
    }

    /// The mean at each of the times of a reward that is given for each marking and is not negative.
    pub fn curve(&self, reward: &[f64]) -> Vec<Estimate> {
        let most = reward.iter().fold(0.0, |most: f64, &it| most.max(it));
        let times = 0..self.markings.first().map_or(0, |marking| marking.probability.len());
        let expect = |time: usize, of: &dyn Fn(f64) -> f64| {
            self.markings
                .iter()
                .zip(reward)
                .fold(0.0, |sum, (marking, &it)| sum + marking.probability[time] * of(it))
        };
        match &self.evidence {
            Evidence::Exact(error) => {
                times.map(|time| bounded(expect(time, &|it| it), error * most)).collect()
            }
            Evidence::Sampled { runs, risk } => {
                let moments = |time| {
                    let mean = expect(time, &|it| it);
                    let scatter = runs.len() as f64 * expect(time, &|it| (it - mean) * (it - mean));
                    Moments { mean, scatter, least: 0.0, most }
                };
                let tally = Tally { runs: runs.len() as u64, points: times.map(moments).collect() };
                simulation::intervals(&tally, Quantity::Mean, *risk)
            }
        }
    }

    /// The mean of such a reward's integral up to the horizon.
    pub fn accumulated(&self, reward: &[f64]) -> Estimate {
        let mean =
            self.markings.iter().zip(reward).fold(0.0, |sum, (marking, it)| sum + marking.sojourn * it);
        match &self.evidence {
            Evidence::Exact(error) => {
                bounded(mean, error * self.horizon * reward.iter().fold(0.0, |most: f64, &it| most.max(it)))
            }
            Evidence::Sampled { runs, risk } => {
                let mut moments = Moments { mean, ..Moments::default() };
                for path in runs {
                    let total: f64 = path.iter().map(|&(marking, stay)| stay * reward[marking]).sum();
                    moments.scatter += (total - mean) * (total - mean);
                    moments.most = moments.most.max(total);
                }
                let tally = Tally { runs: runs.len() as u64, points: vec![moments] };
                simulation::intervals(&tally, Quantity::Mean, *risk)[0]
            }
        }
    }
}

fn bounded(value: f64, error: f64) -> Estimate {
    Estimate { value, low: (value - error).max(0.0), high: value + error }
}
