//! Gas networks: from the tokens of a net to pressures, rates and the lack of service.

mod hydraulics;
mod solver;
mod state;

pub use solver::{Boundary, Solver};
pub use state::State;
