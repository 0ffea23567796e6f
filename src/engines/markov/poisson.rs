//! The weights with which uniformization mixes its steps.

/// Weights for a run of consecutive steps. They sum to 1, but for the default, which has none.
#[derive(Debug, Default)]
pub(super) struct Weights {
    first: usize,
    values: Vec<f64>,
}

impl Weights {
    /// The Poisson probabilities for `mean`, within `tail` of them in the sum of all differences.
    ///
    /// They grow outwards from the mode and are normalised afterwards, so nothing underflows, and a
    /// geometric series bounds each tail (Fox and Glynn, "Computing Poisson probabilities").
    pub fn poisson(mean: f64, tail: f64) -> Self {
        let negligible = |weight: f64, ratio: f64| weight * ratio <= (1.0 - ratio) * tail / 4.0;
        let mode = mean as usize;
        let (mut first, mut weight, mut values) = (mode, 1.0, vec![1.0]);
        while first > 0 && !negligible(weight, first as f64 / mean) {
            weight *= first as f64 / mean;
            values.push(weight);
            first -= 1;
        }
        values.reverse();
        let (mut next, mut weight) = (mode as f64 + 1.0, 1.0);
        while !negligible(weight, mean / next) {
            weight *= mean / next;
            values.push(weight);
            next += 1.0;
        }
        let total: f64 = values.iter().sum();
        values.iter_mut().for_each(|value| *value /= total);
        Self { first, values }
    }

    /// The share of the time that is spent after each step: n steps cut it into n + 1 like pieces.
    pub fn averaged(&self) -> Self {
        let mut values = vec![0.0; self.end()];
        let mut share = 0.0;
        for step in (0..self.end()).rev() {
            share += self.at(step) / (step + 1) as f64;
            values[step] = share;
        }
        Self { first: 0, values }
    }

    pub fn at(&self, step: usize) -> f64 {
        step.checked_sub(self.first).and_then(|index| self.values.get(index)).copied().unwrap_or(0.0)
    }

    /// The first step past the last weight.
    pub fn end(&self) -> usize {
        self.first + self.values.len()
    }
}
