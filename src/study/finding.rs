//! What an exact answer says beyond its digits: a small complement, and whether a bound holds.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::{Study, engine};
use crate::method::Method;
use crate::model::{Bound, Instance, Measure, ROUNDING};
use crate::note::Note;
use crate::numeric::Estimate;
use crate::numeric::digits::{magnitude, rounded};

/// A probability this close to 1 has its complement worked out apart.
const NEAR: f64 = 1e-6;

pub(super) struct Finding<'a> {
    study: &'a Study,
    instance: &'a Instance,
    method: Method,
    is_probability: bool,
    pub estimate: Estimate,
    complement: Option<Estimate>,
}

impl<'a> Finding<'a> {
    pub fn new(study: &'a Study, instance: &'a Instance, method: Method, mut estimate: Estimate) -> Self {
        let is_probability =
            instance.query.as_ref().is_some_and(|it| !matches!(it.measure, Measure::Mean(_)));
        let mut complement = None;
        if is_probability && !method.is_sampled() && estimate.value > 1.0 - NEAR && estimate.low < 1.0 {
            complement = study.follow_up((&instance.negated(), method), &engine::estimate);
        }
        if let Some(rest) = complement.filter(|it| it.high - it.low < estimate.high - estimate.low) {
            let (low, high) = ((1.0 - rest.high).next_down(), (1.0 - rest.low).next_up());
            estimate = Estimate { value: 1.0 - rest.value, low, high }.probability();
        }
        Self { study, instance, method, is_probability, estimate, complement }
    }

    /// With the digits that its bounds support, if there are any.
    pub fn complement(&self) -> Option<f64> {
        let rest = self.complement.filter(|it| it.high - it.low < 0.1 * it.value)?;
        Some(rounded(
            rest.value,
            (magnitude(rest.value) - magnitude(rest.high - rest.low)).clamp(1.0, 15.0) as usize,
        ))
    }

    /// Whether the answer meets the bound, if that is certain. A note explains what the digits do not.
    pub fn verdict(&mut self, bound: Bound, notes: &mut Vec<Note>) -> Option<bool> {
        let holds = self.decide(bound);
        let is_extreme = self.is_probability && (bound.value == 0.0 || bound.value == 1.0);
        let looks_equal =
            (self.estimate.low..=self.estimate.high).contains(&bound.value) && self.complement().is_none();
        match holds {
            None => notes.push(Note::BoundInError),
            Some(holds) if is_extreme && looks_equal && holds != bound.comparison.holds(Equal) => {
                notes.push(Note::NotQuite { bound: bound.value });
            }
            Some(_) => {}
        }
        holds
    }

    fn decide(&mut self, bound: Bound) -> Option<bool> {
        let holds = |order| bound.comparison.holds(order);
        let inwards = match bound.value {
            0.0 if self.is_probability => Greater,
            1.0 if self.is_probability => Less,
            _ => return self.order(bound.value).map(holds),
        };
        if holds(inwards) == holds(Equal) {
            return Some(holds(Equal));
        }
        let can_differ = self.can_differ(inwards == Less)?;
        if !can_differ {
            (self.estimate, self.complement) = (Estimate::around(bound.value, 0.0), None);
        }
        Some(holds(if can_differ { inwards } else { Equal }))
    }

    /// Whether the probability is above 0, or with `from_one` below 1. What can happen decides that, not rounding.
    fn can_differ(&self, from_one: bool) -> Option<bool> {
        let Estimate { low, high, .. } = self.estimate;
        let (least, most) = match self.complement {
            _ if !from_one => (low, high),
            Some(rest) => (rest.low, rest.high),
            None => (1.0 - high, 1.0 - low),
        };
        if least > 0.0 || most == 0.0 {
            return Some(least > 0.0);
        }
        let instance = if from_one { &self.instance.negated() } else { self.instance };
        self.study.follow_up((instance, self.method), &|engine, instance, budget| {
            engine.can_hold(instance, budget)
        })?
    }

    /// How the answer compares with a number. One inside the bounds is a tie only if it is one on paper.
    fn order(&self, number: f64) -> Option<Ordering> {
        let (Estimate { value, low, high }, rounding) = (self.estimate, ROUNDING * number.abs());
        if low > number + rounding || high < number - rounding {
            return Some(value.total_cmp(&number));
        }
        if low == high {
            return Some(Equal);
        }
        let tie = self
            .study
            .follow_up((self.instance, self.method), &|it, instance, budget| it.tie(instance, budget))?;
        let is_close =
            (value - number).abs() <= tie * number.abs() && high - low <= 1e-9 * number.abs().max(1.0);
        (tie > 0.0 && is_close).then_some(Equal)
    }
}
