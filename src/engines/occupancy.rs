//! How likely each marking is over time, and the rewards that follow from that.

use crate::numeric::Estimate;

pub struct Marking {
    pub tokens: Vec<u32>,
    /// At each of the times.
    pub probability: Vec<f64>,
    /// The mean time spent in it up to the horizon.
    pub sojourn: f64,
}

pub struct Occupancy {
    /// Only those that the net reaches by the horizon.
    pub markings: Vec<Marking>,
    pub horizon: f64,
    /// The number of runs, if any were sampled.
    pub runs: Option<u64>,
    pub evidence: Box<dyn Evidence>,
}

/// Puts bounds on the mean of a reward that is given for each marking, from 0 to `most`.
pub trait Evidence: Sync {
    /// For the reward's mean and variance at each time.
    fn curve(&self, moments: Vec<(f64, f64)>, most: f64) -> Vec<Estimate>;

    /// For the reward's integral up to the horizon, which is `most` at most.
    fn accumulated(&self, mean: f64, reward: &[f64], most: f64) -> Estimate;
}

/// A bound on the probability that is misplaced at any one time.
struct Misplaced(f64);

impl Evidence for Misplaced {
    fn curve(&self, moments: Vec<(f64, f64)>, most: f64) -> Vec<Estimate> {
        moments.into_iter().map(|(mean, _)| self.accumulated(mean, &[], most)).collect()
    }

    fn accumulated(&self, mean: f64, _: &[f64], most: f64) -> Estimate {
        Estimate { value: mean, low: (mean - self.0 * most).max(0.0), high: mean + self.0 * most }
    }
}

impl Occupancy {
    /// `error` bounds the summed error of all probabilities at any one time.
    pub fn exact(markings: Vec<Marking>, horizon: f64, error: f64) -> Self {
        Self { markings, horizon, runs: None, evidence: Box::new(Misplaced(error)) }
    }

    /// The mean at each of the times of a reward that is given for each marking and is not negative.
    pub fn curve(&self, reward: &[f64]) -> Vec<Estimate> {
        let most = reward.iter().copied().fold(0.0, f64::max);
        let point = |time: usize| {
            let mean = self.weigh(reward, |marking, it| marking.probability[time] * it);
            let scatter = |marking: &Marking, it: f64| marking.probability[time] * (it - mean) * (it - mean);
            (mean, self.weigh(reward, scatter))
        };
        let times = self.markings.first().map_or(0, |marking| marking.probability.len());
        self.evidence.curve((0..times).map(point).collect(), most)
    }

    /// The mean of such a reward's integral up to the horizon.
    pub fn accumulated(&self, reward: &[f64]) -> Estimate {
        let most = self.horizon * reward.iter().copied().fold(0.0, f64::max);
        self.evidence.accumulated(self.weigh(reward, |marking, it| marking.sojourn * it), reward, most)
    }

    fn weigh(&self, reward: &[f64], term: impl Fn(&Marking, f64) -> f64) -> f64 {
        self.markings.iter().zip(reward).fold(0.0, |sum, (marking, &it)| sum + term(marking, it))
    }
}
