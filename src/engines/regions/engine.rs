//! Region analysis as an [`Engine`].

use super::plane::{Plane, Satisfying};
use super::projection::{Projection, solve_from};
use crate::engines::witness::negated_if;
use crate::engines::{About, Budget, Cost, Delays, Engine, Memory, Solved, Story, Subject, Witness};
use crate::error::Result;
use crate::estimate::Method;
use crate::model::Instance;
use crate::note::Question;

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
            return solve_from(&mut memory.explored, instance, times, budget.limits).map(Solved::from);
        }
        if let Some(projection) = memory.shape.as_ref().and_then(|shape| shape.downcast_ref::<Projection>()) {
            return projection.evaluate(instance).map(Solved::from);
        }
        let projection = Projection::build(instance, times, budget.limits)?;
        let curve = projection.evaluate(instance)?;
        memory.shape = Some(Box::new(projection));
        Ok(curve.into())
    }

    fn witness(&self, instance: &Instance, truth: bool, end: f64, budget: &Budget) -> Result<Witness> {
        let instance = negated_if(!truth, instance);
        let mut plane = Plane::new(&instance, None, budget.limits)?;
        let intervals = plane.satisfying(instance.query()?.at)?;
        let likeliest = intervals.iter().max_by(|a, b| a.probability.total_cmp(&b.probability));
        let Some(&Satisfying { span, branch, owner, probability, .. }) =
            likeliest.filter(|it| it.probability > 0.0)
        else {
            return Ok(Witness::default());
        };
        let median = owner
            .map(|owner| &instance.net.transitions[owner])
            .and_then(|random| Some((random.declaration, random.distribution()?.median(span.from, span.to))));
        let trace = plane.trace(median.map_or(2.0 * end, |(_, delay)| delay), branch, end)?;
        let tie = (branch != 0).then(|| plane.branches().name(&instance, branch));
        let total = intervals.iter().map(|it| it.probability).sum();
        let delays = Delays { span: [span.from, span.to], median, tie, probability, total };
        Ok(Witness { story: Some(Story::Net(trace)), delays: Some(delays) })
    }
}
