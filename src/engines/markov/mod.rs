//! Continuous-time Markov chains: one solver for any [`Generator`], and the engine that hands it repair models.
//!
//! The solver is every file here but `plant/`, and knows no model. Of a large chain it builds only the states
//! that are likely enough to matter. The bound of each answer covers the states left out, the series that were
//! cut off, and an allowance for rounding.
//!
//! | Haverkort et al., *Evaluating Repair Strategies for a Water-Treatment Facility using Arcade* | Here |
//! |---|---|
//! | CTMC | [`Ctmc`] before it is built, `Chain` after |
//! | Basic components, repair units, spare management | `repair::Dynamics`, a [`Generator`] |
//! | Service level, cost as a reward | a `repair::Term` |
//! | Disaster, of a GOOD model | [`Ctmc::start`] |
//! | CSL's time-bounded until: reliability, survivability | `phases::odds` |
//! | CSL's steady state: availability | `When::LongRun` |
//! | CSRL's instantaneous and accumulated cost | `When::At`, `When::Until` |

mod attempt;
mod chain;
mod elimination;
mod generator;
mod likeliest;
mod phases;
mod plant;
mod poisson;
mod shares;
mod space;
mod squaring;
mod steady;
mod support;
mod taylor;
#[cfg(test)]
mod tests;
mod transient;
mod uniformization;

pub use generator::{Ctmc, Generator};
pub use taylor::Taylor;

use super::{About, Budget, Cost, Engine, Memory, Solved, Subject};
use crate::engines::{Curve, Question};
use crate::error::Result;
use crate::method::Method;
use crate::model::Instance;

pub struct Markov;

impl Engine for Markov {
    fn about(&self) -> &'static About {
        &About {
            method: Method::Markov,
            summary: "Exact, for repair models",
            cost: Cost::Numerical,
            subjects: &[Subject::RepairModel],
            questions: &[Question::Curve, Question::Deadlines, Question::Series],
        }
    }

    fn curve(&self, instance: &Instance, times: &[f64], budget: &Budget, _: &mut Memory) -> Result<Solved> {
        plant::solve(instance, times, budget.limits).map(Solved::from)
    }

    fn can_hold(&self, instance: &Instance, budget: &Budget) -> Result<Option<bool>> {
        plant::can_hold(instance, budget.limits)
    }

    fn tie(&self, instance: &Instance, budget: &Budget) -> Result<f64> {
        plant::tie(instance, budget.limits)
    }

    fn deadlines(&self, instance: &Instance, deadlines: &[f64], budget: &Budget) -> Result<Solved> {
        plant::over_deadlines(instance, deadlines, budget.limits).map(Solved::from)
    }

    fn series(&self, instances: &[Instance], budget: &Budget) -> Option<Curve> {
        plant::series(instances, budget.limits)
    }
}
