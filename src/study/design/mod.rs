//! Design questions: which value meets a target, which parameter matters most, and how it fails.

mod fold;
mod profile;
mod sensitivity;
mod solve;
pub mod why;

pub use sensitivity::{Extreme, Influence, Sensitivity};
pub use solve::{Crossing, Solutions};
