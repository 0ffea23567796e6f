//! Region analysis: exact answers for runs that need one random delay, s.
//!
//! In a region the mode is fixed, and every level and clock is affine in s and t. The lower envelope of the next
//! events' lines cuts a region's interval of s, and each piece starts a child. `walker` searches that tree depth
//! first; the other files watch it to draw the diagram, judge a formula or add up a mean.

mod affine;
mod branches;
mod diagram;
mod engine;
mod envelope;
mod failure;
mod instant;
mod means;
mod plane;
mod projection;
mod stretch;
#[cfg(test)]
mod tests;
mod verdicts;
mod visitor;
mod walker;

pub use affine::{Affine, Interval};
pub use branches::Branches;
pub use diagram::{Diagram, Level, Region};
pub use engine::Regions;
pub use plane::{Plane, Satisfying, Section};
pub use projection::Slicer;
#[cfg(test)]
pub use projection::solve;
