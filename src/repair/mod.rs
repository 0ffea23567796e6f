//! What a repair model means: its states and events, and what a query reads from them.

mod count;
mod diagram;
mod dynamics;
mod run;
mod term;

pub use count::states;
pub use diagram::{DecisionDiagram, levels};
pub use dynamics::{Dynamics, Event, Group, Groups, State};
pub use run::{Run, warm_up};
pub use term::{Op, Program, Term, Terms};

use crate::error::Result;
use crate::model::Instance;
use crate::model::plant::Plant;
use crate::reason::Reason;

/// The repair model that an instance's query is about.
pub fn plant(instance: &Instance) -> Result<&Plant> {
    instance.plant.as_ref().ok_or_else(|| Reason::NeedsRepairModel.into())
}
