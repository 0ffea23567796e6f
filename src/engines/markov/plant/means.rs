//! Means of a term: at a time, added up until then, or in the long run.
//!
//! Each independent group is solved alone and a decision diagram combines them. Only the integral of a
//! term that is no sum over groups needs their joint chain.

use super::{Problem, add, pointwise};
use crate::engines::markov::attempt::Attempt;
use crate::engines::markov::chain::Accuracy;
use crate::engines::markov::likeliest::Likeliest;
use crate::engines::markov::shares::When;
use crate::engines::markov::space::StateSpace;
use crate::engines::markov::transient::Transient;
use crate::error::Result;
use crate::numeric::Estimate;
use crate::repair::{DecisionDiagram, Op, Program, Term};

impl Problem<'_> {
    pub(super) fn mean(&mut self, term: Term, when: When, attempt: &mut Attempt) -> Result<Vec<Estimate>> {
        let mut total = vec![Estimate::default(); when.masses().len()];
        let summands = self.terms.summands(term);
        for cluster in self.clusters(summands, |&summand| vec![summand]) {
            let part = self.terms.make(Op::Sum, &cluster);
            total = pointwise(total, self.composed_mean(part, when, attempt)?, add);
        }
        Ok(total)
    }

    fn composed_mean(&mut self, term: Term, when: When, attempt: &mut Attempt) -> Result<Vec<Estimate>> {
        let groups = self.groups.around(self.terms.components(&[term]));
        let together = if matches!(when, When::Until(_)) { groups.len().max(1) } else { 1 };
        let (mut diagram, mut marginals, mut accuracy) =
            (DecisionDiagram::new(term), Vec::new(), Accuracy::default());
        for factor in groups.chunks(together) {
            let marginal = self.marginal(term, factor, when, &mut diagram, attempt)?;
            accuracy += marginal.accuracy;
            marginals.push(marginal.observed);
        }
        let (values, range) = (diagram.values(&self.terms), self.terms.range(term));
        // What the series cut off, or what underflows, may have gone to a state that was not built.
        let unseen = if range.is_finite() { range.high.max(-range.low) } else { 0.0 };
        let largest = values.iter().fold(unseen, |largest, value| value.abs().max(largest));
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
                    return Err(attempt.too_large());
                }
                estimate.low += lost * range.low.min(0.0);
                estimate.high += lost * range.high.max(0.0);
                most_lost = f64::max(most_lost, lost / mass);
            }
            if range.low >= 0.0 {
                estimate.low = estimate.low.max(0.0);
            }
            points.push(estimate);
        }
        attempt.lost += most_lost;
        Ok(points)
    }

    /// Adds the layer for `groups` to the diagram, and observes its classes followed by the states left out.
    fn marginal(
        &mut self,
        term: Term,
        groups: &[usize],
        when: When,
        diagram: &mut DecisionDiagram,
        attempt: &mut Attempt,
    ) -> Result<Transient> {
        let mut ctmc = self.ctmc(groups);
        let space = match when {
            When::LongRun
                if self.groups.all[groups[0]].crews > 0 && ctmc.states > self.limits.states as f64 =>
            {
                None
            }
            When::LongRun => {
                let recurrent = ctmc.generator.recurrent();
                StateSpace::complete(&mut ctmc.generator, &recurrent, attempt.most_states)?
            }
            When::At(times) | When::Until(times) => {
                // Without a bound on the term, no state is unlikely enough to leave out.
                let (last, is_bounded) =
                    (times.last().copied().unwrap_or(0.0), self.terms.range(term).is_finite());
                Some(Likeliest::from_start(&mut ctmc, last, is_bounded, attempt)?.space)
            }
        };
        let (space, dynamics) = (space.ok_or_else(|| attempt.too_large())?, ctmc.generator);
        let class_of =
            diagram.add_layer(&mut self.terms, |c| dynamics.slot(c), space.states(), attempt.most_states);
        let partition = |most| dynamics.blocks(&space.states().collect::<Vec<_>>(), most);
        space.shares(class_of.ok_or_else(|| attempt.too_large())?, when, &partition, attempt.aim)
    }
}
