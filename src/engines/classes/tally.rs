//! Adds up functions of time at the times that were asked for.

use std::ops::Range;

use super::curve::{Measure, Piece, convolve};
use super::effort::Effort;
use super::grid::Tick;
use crate::error::Result;

/// A function's value at each of some ascending times and, if wanted, its integral from 0 to each.
pub struct Tally<'a> {
    times: &'a [Tick],
    pub values: Vec<Sum>,
    integrals: Option<Integrals>,
}

struct Integrals {
    /// Of the pieces that go on at each time.
    partial: Vec<Sum>,
    /// Of the pieces that have ended since the time before.
    ended: Vec<Sum>,
}

#[derive(Clone, Copy, Default)]
pub struct Sum {
    pub value: f64,
    pub error: f64,
}

impl Sum {
    fn add(&mut self, value: f64, error: f64) {
        self.value += value;
        self.error += error + f64::EPSILON * self.value.abs();
    }
}

/// The indices of the `times` from `lo` up to but without `hi`.
pub fn within(times: &[Tick], lo: Tick, hi: Tick) -> Range<usize> {
    times.partition_point(|&time| time < lo)..times.partition_point(|&time| time < hi)
}

impl<'a> Tally<'a> {
    pub fn new(times: &'a [Tick], integrate: bool) -> Self {
        let zeros = || vec![Sum::default(); times.len()];
        Self {
            times,
            values: zeros(),
            integrals: integrate.then(|| Integrals { partial: zeros(), ended: zeros() }),
        }
    }

    pub fn add(&mut self, piece: &Piece) {
        let (inside, error) = (within(self.times, piece.lo, piece.hi), piece.slack + piece.rounding());
        for i in inside.clone() {
            self.values[i].add(piece.at(self.times[i]), error);
        }
        let Some(Integrals { partial, ended }) = &mut self.integrals else { return };
        if let Some(sum) = ended.get_mut(inside.end) {
            sum.add(piece.area(), error * piece.width());
        }
        if !inside.is_empty() {
            let integral = piece.antiderivative();
            let error = integral.slack + integral.rounding();
            inside.for_each(|i| partial[i].add(integral.at(self.times[i]), error));
        }
    }

    /// Adds the convolution of `entries` with the function of `pieces`.
    pub fn add_convolution(&mut self, entries: &Measure, pieces: &[Piece], effort: &Effort) -> Result<()> {
        let (times, integrate) = (self.times, self.integrals.is_some());
        let wanted = |lo, hi| !within(times, lo, if integrate { Tick::MAX } else { hi }).is_empty();
        for piece in pieces {
            effort.spend(200 * entries.atoms.len() + 2000 * entries.pieces.len())?;
            for &(time, weight) in &entries.atoms {
                if wanted(time + piece.lo, time + piece.hi) {
                    self.add(&piece.clone().shifted(time).scaled(weight));
                }
            }
            entries.pieces.iter().for_each(|entry| convolve(entry, piece, wanted, |part| self.add(&part)));
        }
        Ok(())
    }

    /// The integrals, in a unit of time of which a tick is `tick`. Empty where they were not wanted.
    pub fn integrals(&self, tick: f64) -> Vec<Sum> {
        let Some(Integrals { partial, ended }) = &self.integrals else { return Vec::new() };
        let mut before = Sum::default();
        let totals = partial.iter().zip(ended).map(|(&(mut total), ended)| {
            before.add(ended.value, ended.error);
            total.add(before.value, before.error);
            Sum { value: total.value * tick, error: total.error * tick }
        });
        totals.collect()
    }
}
