//! The engines' results for people: diagrams, runs and nets as plain data, with their events in words.

pub mod diagram;
mod event;
#[cfg(any(target_arch = "wasm32", test))]
pub mod page;
mod run;
mod wording;

pub use run::Run;
pub use wording::time_unit;
