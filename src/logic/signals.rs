//! When each proposition has held on the run so far.

use super::Edge;
use crate::net::Truth;

pub struct Signals<T> {
    /// For each proposition, where its truth flips. It starts false.
    flips: Vec<Vec<Edge<T>>>,
    /// The proposition of each flip, in order, so that a search can take them back.
    log: Vec<usize>,
}

impl<T: Copy> Signals<T> {
    pub fn new(propositions: usize) -> Self {
        Self { flips: (0..propositions).map(|_| Vec::new()).collect(), log: Vec::new() }
    }

    /// Notes the truths at `time` and just after it. Times must rise strictly.
    #[inline]
    pub fn observe(&mut self, time: T, truths: &[Truth]) {
        for (proposition, (flips, truth)) in self.flips.iter_mut().zip(truths).enumerate() {
            for (holds, after) in [(truth.at, false), (truth.after, true)] {
                if holds != (flips.len() % 2 == 1) {
                    flips.push(Edge { time, after });
                    self.log.push(proposition);
                }
            }
        }
    }

    /// How many flips there have been.
    pub fn count(&self) -> usize {
        self.log.len()
    }

    /// Goes back to when there had been `count` flips.
    pub fn rewind(&mut self, count: usize) {
        for proposition in self.log.drain(count..) {
            self.flips[proposition].pop();
        }
    }

    /// The propositions that have flipped from number `since` on, each with its truth now.
    pub(super) fn news(&self, since: usize) -> impl Iterator<Item = (usize, bool)> {
        self.log[since..].iter().map(|&proposition| (proposition, self.flips[proposition].len() % 2 == 1))
    }

    pub(super) fn flips(&self, proposition: usize) -> &[Edge<T>] {
        &self.flips[proposition]
    }
}
