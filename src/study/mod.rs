//! Picks an engine, and answers checks, curves, sweeps and design questions with it.

mod digits;

pub use digits::significant;

pub mod api {}
