//! Region analysis as an [`Engine`].

use super::plane::{Plane, Satisfying};
use super::projection::{Projection, Solver, solve};
use crate::engines::{
    About, Budget, Cost, Delays, Engine, Memory, Question, Solved, Story, Subject, Witness,
};
use crate::error::Result;
use crate::method::Method;
use crate::model::{Instance, Measure};

pub struct Regions;

impl Engine for Regions {
    fn about(&self) -> &'static About {
        &About {
            method: Method::Regions,
            summary: "Exact, for nets with one random delay on each run",
            cost: Cost::Instant,
            subjects: &[Subject::Net],
            questions: &[Question::Curve, Question::Witness],
        }
    }

    fn curve(
        &self,
        instance: &Instance,
        times: &[f64],
        budget: &Budget,
        memory: &mut Memory,
    ) -> Result<Solved> {
        if !memory.redraws {
            return solve(&mut memory.explored, instance, times, budget.limits).map(Solved::from);
        }
        // A mean needs the regions themselves.
        if memory.shape.is_none() && !matches!(instance.query()?.measure, Measure::Mean(_)) {
            memory.shape = Some(Box::new(Projection::build(instance, times, budget.limits)?));
        }
        let kept =
            memory.shape.as_ref().and_then(|shape| shape.downcast_ref::<Projection>()?.evaluate(instance));
        kept.map_or_else(|| solve(&mut None, instance, times, budget.limits), Ok).map(Solved::from)
    }

    fn can_hold(&self, instance: &Instance, budget: &Budget) -> Result<Option<bool>> {
        Solver::new(&mut None, instance, &[instance.query()?.at], budget.limits)?.can_hold()
    }

    fn tie(&self, instance: &Instance, budget: &Budget) -> Result<f64> {
        Solver::new(&mut None, instance, &[instance.query()?.at], budget.limits)?.tie()
    }

    fn witness(&self, instance: &Instance, truth: bool, end: f64, budget: &Budget) -> Result<Witness> {
        let instance = if truth { instance.clone() } else { instance.negated() };
        let mut plane = Plane::new(&instance, None, budget.limits)?;
        let intervals = plane.stretches(instance.query()?.at)?;
        let likeliest = intervals.iter().max_by(|a, b| a.probability.total_cmp(&b.probability));
        let Some(&Satisfying { span, branch, owner, probability, .. }) =
            likeliest.filter(|it| it.probability > 0.0)
        else {
            return Ok(Witness::default());
        };
        let median = owner.map(|owner| &instance.net.transitions[owner]).and_then(|random| {
            Some((random.declaration, random.distribution()?.median(span.from, span.to).min(1e300)))
        });
        let trace = plane.trace(median.map_or(2.0 * end, |(_, delay)| delay), branch, end)?;
        let tie = (branch != 0).then(|| plane.branches().name(&instance, branch));
        let total = intervals.iter().map(|it| it.probability).sum();
        let delays = Delays { span: [span.from, span.to], median, tie, probability, total };
        Ok(Witness { story: Some(Story::Net(trace)), delays: Some(delays) })
    }
}
