//! A finite continuous-time Markov chain, and how well something about it is known.

/// The transitions of a chain, row by row. A state without any is absorbing.
#[derive(Debug)]
pub(super) struct Chain {
    starts: Vec<usize>,
    targets: Vec<u32>,
    rates: Vec<f64>,
    exits: Vec<f64>,
}

impl Default for Chain {
    fn default() -> Self {
        Self { starts: vec![0], targets: Vec::new(), rates: Vec::new(), exits: Vec::new() }
    }
}

impl Chain {
    /// Adds a transition to the row in hand. It may not lead to that row's own state.
    pub fn add(&mut self, target: usize, rate: f64) {
        self.targets.push(target as u32);
        self.rates.push(rate);
    }

    /// Ends the row in hand, whose rates add up to `exit`.
    pub fn end_row(&mut self, exit: f64) {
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

    #[inline(always)]
    pub fn row(&self, state: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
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

    /// Adds `mass` times each rate out of `state` to the sum of its target.
    #[inline(always)]
    pub fn spread(&self, state: usize, mass: f64, sums: &mut [f64]) {
        self.row(state).for_each(|(target, rate)| sums[target] += mass * rate);
    }

    /// The rate at which probability flows into each state under the distribution `x`.
    pub fn inflow(&self, x: &[f64]) -> Vec<f64> {
        let mut inflow = vec![0.0; x.len()];
        x.iter().enumerate().for_each(|(state, &mass)| self.spread(state, mass, &mut inflow));
        inflow
    }

    /// The distribution that is all in one state.
    pub fn certainly(&self, state: usize) -> Vec<f64> {
        (0..self.states()).map(|other| f64::from(other == state)).collect()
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

/// The sums of `x` over so many `classes` of states.
pub(super) fn lumped(x: &[f64], class_of: &[usize], classes: usize) -> Vec<f64> {
    let mut sums = vec![0.0; classes];
    class_of.iter().zip(x).for_each(|(&class, mass)| sums[class] += mass);
    sums
}

/// Scales `x` to a sum of 1, and returns the sum that it had.
pub(super) fn normalise(x: &mut [f64]) -> f64 {
    let total: f64 = x.iter().sum();
    x.iter_mut().for_each(|mass| *mass /= total);
    total
}
