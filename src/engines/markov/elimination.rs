//! Removes a chain's states one by one, from the last to the second.
//!
//! It never subtracts, so every result has a small relative error however stiff the chain is (Grassmann,
//! Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov chains").

use super::chain::{add_scaled, normalise};

pub(super) struct Elimination {
    /// No transition spans more states than this.
    band: usize,
    /// The rates between each state and the earlier ones, and its total to them, when it was removed.
    rates: Vec<f64>,
    exits: Vec<f64>,
}

impl Elimination {
    /// For an irreducible chain with these transitions: source, target and rate.
    pub fn new(states: usize, band: usize, transitions: impl Iterator<Item = (usize, usize, f64)>) -> Self {
        let mut this = Self { band, rates: vec![0.0; states * (2 * band + 1)], exits: vec![0.0; states] };
        for (from, to, rate) in transitions {
            let at = this.at(from, to);
            this.rates[at] += rate;
        }
        for last in (1..states).rev() {
            let mut onward = this.rates[this.row(last, last)].to_vec();
            this.exits[last] = onward.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            onward.iter_mut().for_each(|rate| *rate /= this.exits[last]);
            for from in this.earlier(last) {
                let (rate, row) = (this.rates[this.at(from, last)], this.row(from, last));
                if rate > 0.0 {
                    add_scaled(&mut this.rates[row], rate, &onward);
                }
            }
        }
        this
    }

    pub fn steady_state(&self) -> Vec<f64> {
        let mut x = vec![0.0; self.exits.len()];
        x[0] = 1.0;
        for (state, &exit) in self.exits.iter().enumerate().skip(1) {
            let inflow: f64 =
                self.earlier(state).map(|from| x[from] * self.rates[self.at(from, state)]).sum();
            if inflow > 1e50 * exit {
                // The first state can be too unlikely to measure the others by.
                x[..state].iter_mut().for_each(|mass| *mass *= exit / inflow);
                x[state] = 1.0;
            } else {
                x[state] = inflow / exit;
            }
        }
        normalise(&mut x);
        x
    }

    /// From each state, the mean of what is earned at the rates `rewards` until the first state is reached.
    pub fn until_first(&self, mut rewards: Vec<f64>) -> Vec<f64> {
        for last in (1..rewards.len()).rev() {
            for from in self.earlier(last) {
                rewards[from] += self.rates[self.at(from, last)] * rewards[last] / self.exits[last];
            }
        }
        rewards[0] = 0.0;
        for state in 1..rewards.len() {
            let onward: f64 =
                self.earlier(state).map(|to| self.rates[self.at(state, to)] * rewards[to]).sum();
            rewards[state] = (rewards[state] + onward) / self.exits[state];
        }
        rewards
    }

    fn at(&self, from: usize, to: usize) -> usize {
        from * (2 * self.band + 1) + self.band + to - from
    }

    fn earlier(&self, state: usize) -> std::ops::Range<usize> {
        state.saturating_sub(self.band)..state
    }

    /// Where the rates are from `from` to the states that are earlier than `state`.
    fn row(&self, from: usize, state: usize) -> std::ops::Range<usize> {
        self.at(from, self.earlier(state).start)..self.at(from, state)
    }
}
