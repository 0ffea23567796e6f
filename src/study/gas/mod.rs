//! A gas network under its maintenance procedure, after Carnevali, Paolieri, Tarani, Vicario and Tadano.
//!
//! The net gives the probability of each marking over time, and the network's steady state gives each marking
//! its rewards. Neither analysis grows with the size of the other.

pub mod report;
mod situations;
pub mod topology;
pub mod variants;

use super::Study;
use super::engine::Share;
use crate::engines::{Marking, Occupancy, Question};
use crate::error::{Diagnostic, Result};
use crate::gas::Solver;
use crate::method::Method;
use crate::model::Instance;
use crate::note::Note;

fn solver(instance: &Instance) -> Result<Solver<'_>> {
    Solver::new(instance).ok_or_else(|| {
        Diagnostic::error("the model has no gas network").hint("the example `gas-maintenance` has one").into()
    })
}

/// The notes say why it was sampled, unless that was asked for.
type Occupied = (Occupancy, Method, Vec<Note>);

impl Study {
    /// `times` ascend and end at the horizon.
    fn occupancy(&self, instance: &Instance, times: &[f64]) -> Result<Occupied> {
        self.options.validate()?;
        if instance.net.transitions.is_empty() {
            let tokens = instance.net.places.iter().map(|place| place.tokens).collect();
            let only = Marking { tokens, probability: vec![1.0; times.len()], sojourn: instance.horizon };
            return Ok((Occupancy::exact(vec![only], instance.horizon, 0.0), Method::Classes, Vec::new()));
        }
        self.choose(instance, Question::Occupancy, Share::ALL, &mut |engine, budget| {
            engine.occupancy(instance, times, budget)
        })
    }
}
