//! The distribution as a polynomial in time, step by step, for whoever must integrate it against a density.
//!
//! The chain grows as probability reaches its states. Until a state has its row it keeps what flows in, and
//! that counts as cut off.

use super::Generator;
use super::chain::add_scaled;
use super::space::Builder;
use crate::error::Result;

/// The most events that any state expects in one step. The Taylor series then loses under two digits.
const STRIDE: f64 = 2.0;

pub struct Taylor<'g, G: Generator> {
    builder: Builder<'g, G>,
    /// By found state: its probability when the next step starts, and whether it has a row.
    x: Vec<f64>,
    is_built: Vec<bool>,
    /// A state gets its row once its part of a term is larger.
    noticeable: f64,
    fastest: f64,
}

/// The probabilities during a step, as a series in a time that runs from 0 to 1.
pub struct Series {
    /// By power, then by found state. There is just one where the probabilities no longer move.
    pub terms: Vec<Vec<f64>>,
    /// A bound on the integral of the series' residual in the forward equations.
    pub error: f64,
}

impl<'g, G: Generator> Taylor<'g, G> {
    pub fn new(generator: &'g mut G, start: &[u16], noticeable: f64) -> Result<Self> {
        let mut this = Self {
            builder: Builder::new(generator),
            x: vec![1.0],
            is_built: Vec::new(),
            noticeable,
            fastest: 0.0,
        };
        let start = this.builder.space.found.number(start);
        this.build(start)?;
        Ok(this)
    }

    pub fn generator(&self) -> &G {
        self.builder.generator
    }

    /// The coefficients of a weighted sum of probabilities, and a bound on their summed rounding. The `weights`
    /// name rows, which count in the order in which the generator was asked for them.
    pub fn weighted(&self, series: &Series, weights: &[(usize, f64)]) -> (Vec<f64>, f64) {
        let (mut sums, mut rounding) = (vec![0.0; series.terms.len()], 0.0);
        for (sum, term) in sums.iter_mut().zip(&series.terms) {
            for &(row, weight) in weights {
                let part = term.get(self.builder.space.built[row] as usize).map_or(0.0, |part| weight * part);
                *sum += part;
                rounding += f64::EPSILON * (sum.abs() + part.abs()) / 2.0;
            }
        }
        (sums, rounding)
    }

    /// The operations that one term takes.
    pub fn work(&self) -> usize {
        self.x.len() + self.builder.space.chain.work() as usize
    }

    /// The longest step that suits the states met so far.
    pub fn widest(&self) -> f64 {
        STRIDE / self.fastest
    }

    /// The probability in the states without a row.
    pub fn cut_off(&self) -> f64 {
        self.x.iter().zip(&self.is_built).filter(|(_, is_built)| !**is_built).map(|(x, _)| x.abs()).sum()
    }

    /// Goes on for the time `width`, with terms until one is below `allowed`. Stays where it is, and gives
    /// `None`, on meeting a state that is too fast for that width, if `can_retry`.
    pub fn step(&mut self, width: f64, allowed: f64, can_retry: bool) -> Result<Option<Series>> {
        let mut series = Series { terms: vec![self.x.clone()], error: 0.0 };
        loop {
            let last = &series.terms[series.terms.len() - 1];
            for (id, part) in last.iter().enumerate() {
                if !self.is_built[id] && part.abs() > self.noticeable {
                    self.build(id)?;
                }
            }
            if can_retry && width > 1.001 * self.widest() {
                return Ok(None);
            }
            let (chain, scale) = (&self.builder.space.chain, width / series.terms.len() as f64);
            let (mut next, mut gross) = (vec![0.0; self.x.len()], 0.0);
            for (row, exit) in chain.exits().iter().enumerate() {
                let id = self.builder.space.built[row] as usize;
                let flow = last.get(id).map_or(0.0, |part| part * scale);
                next[id] -= flow * exit;
                chain.spread(row, flow, &mut next);
                gross += flow.abs() * exit * (4 + chain.row(row).len()) as f64;
            }
            let size: f64 = next.iter().map(|part| part.abs()).sum();
            series.error += f64::EPSILON * gross;
            if size <= allowed.max(f64::EPSILON * gross) {
                series.error += size;
                self.x.fill(0.0);
                series.terms.iter().rev().for_each(|term| add_scaled(&mut self.x, 1.0, term));
                return Ok(Some(series));
            }
            series.error += f64::EPSILON * (size + if series.terms.len() == 1 { 1.0 } else { 0.0 });
            series.terms.push(next);
        }
    }

    fn build(&mut self, id: usize) -> Result<()> {
        self.builder.build(id, |_, found, next, [_, exit]| {
            self.fastest = self.fastest.max(exit);
            Ok(found.number(next))
        })?;
        self.x.resize(self.builder.space.found.len(), 0.0);
        self.is_built.resize(self.x.len(), false);
        self.is_built[id] = true;
        Ok(())
    }
}
