//! A gas network under its maintenance procedure, after Carnevali, Paolieri, Tarani, Vicario and Tadano.
//!
//! The net gives the probability of each marking over time, and the network's steady state gives each marking
//! its rewards. Neither analysis grows with the size of the other.

mod occupancy;
mod report;
mod situations;
mod topology;
mod variants;

#[cfg(feature = "cli")]
pub use {report::Report, topology::Role, variants::Variant};

use crate::error::{Diagnostic, Result};
use crate::gas::Solver;
use crate::model::Instance;

fn solver(instance: &Instance) -> Result<Solver<'_>> {
    Solver::new(instance).ok_or_else(|| {
        Diagnostic::error("the model has no gas network").hint("the example `gas-maintenance` has one").into()
    })
}
