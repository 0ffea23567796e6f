//! Means of a term: at a time, added up until then, or in the long run.
//!
//! Each independent group is solved alone and a decision diagram combines them. Only the integral of a
//! term that is no sum over groups needs their joint chain.

use super::Problem;
use super::chain::Accuracy;
use super::effort::{Effort, too_large, too_slow};
use super::space::{Extent, Progress, Space};
use super::steady::steady_state;
use super::transient::{Transient, Watch, transient};
use crate::error::Result;
use crate::estimate::Estimate;
use crate::repair::{Diagram, Op, Program, Term};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum When<'a> {
    At(&'a [f64]),
    Until(&'a [f64]),
    LongRun,
}

impl When<'_> {
    /// The total mass of each point's distribution.
    fn masses(self) -> Vec<f64> {
        match self {
            When::At(times) => vec![1.0; times.len()],
            When::Until(times) => times.to_vec(),
            When::LongRun => vec![1.0],
        }
    }
}

pub(super) fn add(a: Estimate, b: Estimate) -> Estimate {
    let rounding =
        if a.low == a.high && b.low == b.high { 0.0 } else { f64::EPSILON * (a.value.abs() + b.value.abs()) };
    Estimate { value: a.value + b.value, low: a.low + b.low - rounding, high: a.high + b.high + rounding }
}

impl Problem<'_> {
    pub(super) fn mean(&mut self, term: Term, when: When, effort: &mut Effort) -> Result<Vec<Estimate>> {
        let mut total = vec![Estimate::default(); when.masses().len()];
        let summands = self.terms.summands(term);
        for cluster in self.clusters(summands, |&summand| vec![summand]) {
            let part = self.terms.make(Op::Sum, &cluster);
            let means = self.composed_mean(part, when, effort)?;
            total.iter_mut().zip(means).for_each(|(total, mean)| *total = add(*total, mean));
        }
        Ok(total)
    }

    fn composed_mean(&mut self, term: Term, when: When, effort: &mut Effort) -> Result<Vec<Estimate>> {
        let groups = self.groups.around(self.terms.components(&[term]));
        let together = if matches!(when, When::Until(_)) { groups.len().max(1) } else { 1 };
        let (mut diagram, mut marginals, mut accuracy) =
            (Diagram::new(term), Vec::new(), Accuracy::default());
        for factor in groups.chunks(together) {
            let marginal = self.marginal(term, factor, when, &mut diagram, effort)?;
            accuracy += marginal.accuracy;
            marginals.push(marginal.observed);
        }
        let (values, range) = (diagram.values(&self.terms), self.terms.range(term));
        let largest = values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let (mut points, mut most_lost) = (Vec::new(), 0.0);
        for (point, mass) in when.masses().into_iter().enumerate() {
            let shares = diagram.distribution(marginals.iter().map(|marginal| &marginal[point][..]));
            let (mut mean, mut size) = (0.0, 0.0);
            for (share, &value) in shares.into_iter().zip(&values).filter(|&(share, _)| share > 0.0) {
                // A constant has no chain to carry the length of the time.
                let part = if groups.is_empty() { mass } else { share } * Program::defined(value)?;
                (mean, size) = (mean + part, size + part.abs());
            }
            let mut estimate =
                Estimate::around(mean, accuracy.relative * size + accuracy.absolute * mass * largest);
            let lost: f64 = marginals.iter().filter_map(|marginal| marginal[point].last()).sum();
            if lost > 0.0 {
                if !range.is_finite() {
                    return Err(too_large(self.limits));
                }
                estimate.low += lost * range.low.min(0.0);
                estimate.high += lost * range.high.max(0.0);
                most_lost = f64::max(most_lost, lost / mass);
            }
            points.push(estimate);
        }
        effort.lost += most_lost;
        Ok(points)
    }

    /// Adds the layer for `groups` to the diagram, and observes its classes followed by the states left out.
    fn marginal(
        &mut self,
        term: Term,
        groups: &[usize],
        when: When,
        diagram: &mut Diagram,
        effort: &mut Effort,
    ) -> Result<Transient> {
        let dynamics = self.dynamics(groups);
        let space = match when {
            When::LongRun => {
                if self.groups.all[groups[0]].crews > 0 && self.states(groups) > self.limits.states as f64 {
                    return Err(too_large(self.limits));
                }
                Space::complete(&dynamics, &dynamics.recurrent(), effort.most_states)
                    .ok_or_else(|| too_large(self.limits))?
            }
            When::At(times) | When::Until(times) => {
                let extent =
                    effort.extent(&dynamics, self.states(groups), times.last().copied().unwrap_or(0.0));
                // Without a bound on the term, no state is unlikely enough to leave out.
                let neglect = if self.terms.range(term).is_finite() { extent.neglect } else { 0.0 };
                let start = dynamics.start(self.from);
                let seeds = [(0, &start[..], 1.0)].into_iter();
                Space::likely(&dynamics, seeds, Extent { neglect, ..extent }, &mut |mark, _| {
                    Ok(Progress::Open(mark))
                })?
            }
        };
        effort.count(&space, self.limits)?;
        let states = space.states().map(|(_, state, _)| state);
        let class_of = (diagram.add_layer(&mut self.terms, |c| dynamics.slot(c), states, effort.most_states))
            .ok_or_else(|| too_large(self.limits))?;
        let classes = class_of.iter().max().map_or(0, |last| last + 1);
        let observe = |x: &[f64]| {
            let mut sums = vec![0.0; classes];
            class_of.iter().zip(x).for_each(|(&class, mass)| sums[class] += mass);
            sums.push(x[class_of.len()..].iter().sum());
            sums
        };
        let solved = match when {
            When::LongRun => {
                let partition = |most| {
                    dynamics.blocks(&space.states().map(|(_, state, _)| state).collect::<Vec<_>>(), most)
                };
                steady_state(&space.chain, &partition)
                    .map(|(x, accuracy)| Transient { observed: vec![observe(&x)], accuracy })
            }
            When::At(times) | When::Until(times) => {
                let watch = Watch {
                    times,
                    accumulate: matches!(when, When::Until(_)),
                    observe: &observe,
                    aim: effort.aim,
                };
                transient(&space.chain, &space.start(), watch)
            }
        };
        let mut solved = solved.ok_or_else(|| too_slow(class_of.len()))?;
        solved.accuracy.relative += f64::EPSILON * class_of.len() as f64;
        Ok(solved)
    }
}
