//! A finite continuous-time Markov chain, and how well something about it is known.

/// The transitions of a chain, row by row. A state without any is absorbing.
#[derive(Debug)]
pub(super) struct Chain {
    starts: Vec<usize>,
    targets: Vec<u32>,
    rates: Vec<f64>,
    exits: Vec<f64>,
}

impl Chain {
    pub fn new() -> Self {
        Self { starts: vec![0], targets: Vec::new(), rates: Vec::new(), exits: Vec::new() }
    }

    /// Appends a state with its transitions, none of which may lead to itself.
    pub fn push(&mut self, row: impl IntoIterator<Item = (usize, f64)>) {
        let mut exit = 0.0;
        for (target, rate) in row {
            self.targets.push(target as u32);
            self.rates.push(rate);
            exit += rate;
        }
        self.starts.push(self.targets.len());
        self.exits.push(exit);
    }

    /// Renames the target of every transition.
    pub fn retarget(&mut self, name: impl Fn(usize) -> usize) {
        for target in &mut self.targets {
            *target = name(*target as usize) as u32;
        }
    }

    pub fn states(&self) -> usize {
        self.exits.len()
    }

    /// The operations in one product of a vector with the chain.
    pub fn work(&self) -> f64 {
        (self.targets.len() + self.states()) as f64
    }

    pub fn row(&self, state: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let span = self.starts[state]..self.starts[state + 1];
        self.targets[span.clone()]
            .iter()
            .zip(&self.rates[span])
            .map(|(&target, &rate)| (target as usize, rate))
    }

    /// Source, target and rate.
    pub fn transitions(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        (0..self.states()).flat_map(|from| self.row(from).map(move |(to, rate)| (from, to, rate)))
    }

    /// The total rate out of each state.
    pub fn exits(&self) -> &[f64] {
        &self.exits
    }

    /// The rate at which probability flows into each state under the distribution `x`.
    pub fn inflow(&self, x: &[f64]) -> Vec<f64> {
        let mut inflow = vec![0.0; x.len()];
        for (state, mass) in x.iter().enumerate() {
            for (target, rate) in self.row(state) {
                inflow[target] += mass * rate;
            }
        }
        inflow
    }
}

/// The error of a computed distribution: each entry may be off by `relative` times itself, and all
/// of them together by a further `absolute`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Accuracy {
    pub absolute: f64,
    pub relative: f64,
}

impl std::ops::AddAssign for Accuracy {
    fn add_assign(&mut self, other: Self) {
        self.absolute += other.absolute;
        self.relative += other.relative;
    }
}

/// Adds `factor` times `x` to `sum`.
pub(super) fn add_scaled(sum: &mut [f64], factor: f64, x: &[f64]) {
    for (sum, x) in sum.iter_mut().zip(x) {
        *sum += factor * x;
    }
}

/// Scales `x` to a sum of 1, and returns the sum that it had.
pub(super) fn normalise(x: &mut [f64]) -> f64 {
    let total: f64 = x.iter().sum();
    x.iter_mut().for_each(|mass| *mass /= total);
    total
}
