//! The engines.

pub mod classes;
pub mod markov;
pub mod regions;
pub mod simulation;
