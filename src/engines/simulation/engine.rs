//! Simulation as an [`Engine`].

use super::{occupancy, plant, record};
use crate::engines::{
    About, Budget, Cost, Draws, Engine, Followed, Memory, Occupancy, Question, Solved, Story, Subject,
    Witness,
};
use crate::error::Result;
use crate::limits::Limits;
use crate::method::Method;
use crate::model::Instance;

pub struct Simulation;

impl Engine for Simulation {
    fn about(&self) -> &'static About {
        &About {
            method: Method::Simulation,
            summary: "Any model, with a confidence interval",
            cost: Cost::Sampled,
            subjects: &[Subject::Net, Subject::RepairModel],
            questions: &[
                Question::Curve,
                Question::Deadlines,
                Question::Occupancy,
                Question::Witness,
                Question::Run,
            ],
        }
    }

    fn curve(&self, instance: &Instance, times: &[f64], budget: &Budget, _: &mut Memory) -> Result<Solved> {
        super::solve(instance, times, &(budget.sampling)(), budget)
    }

    fn deadlines(&self, instance: &Instance, deadlines: &[f64], budget: &Budget) -> Result<Solved> {
        plant::over_deadlines(instance, deadlines, &(budget.sampling)(), budget.limits)
    }

    fn occupancy(&self, instance: &Instance, times: &[f64], budget: &Budget) -> Result<Occupancy> {
        occupancy::sample(instance, times, &(budget.sampling)(), budget.limits)
    }

    fn witness(&self, instance: &Instance, truth: bool, _: f64, budget: &Budget) -> Result<Witness> {
        let (failing, seed) =
            (if truth { instance.negated() } else { instance.clone() }, (budget.sampling)().seed);
        let story = match Subject::of(instance) {
            Subject::Net => record::failing_run(&failing, seed, budget.limits)?.map(|(_, it)| Story::Net(it)),
            Subject::RepairModel => {
                plant::failing_run(&failing, seed, budget.limits)?.map(Story::RepairModel)
            }
        };
        Ok(Witness { story, delays: None })
    }

    fn run(&self, instance: &Instance, draws: Draws, horizon: f64, limits: &Limits) -> Result<Followed> {
        match draws {
            Draws::Given { section, s } => record::run_with_delay(instance, section, s, horizon, limits),
            Draws::Sampled { seed, number } => {
                let trace = record::trace(instance, seed, number, horizon, limits)?;
                Ok(Followed { trace, holds: None, spans: Vec::new() })
            }
        }
    }
}
