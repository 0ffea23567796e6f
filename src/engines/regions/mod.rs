//! Region analysis: exact answers for runs that need one random delay, s.
//!
//! In a region the mode is fixed, and every level and clock is affine in s and t. The lower envelope of the next
//! events' lines cuts a region's interval of s, and each piece starts a child. `walker` searches that tree depth
//! first; the other files watch it to draw the diagram, judge a formula or add up a mean.
//!
//! | In the papers on hybrid Petri nets with a general transition | Here |
//! |---|---|
//! | general transition; its firing time s | `Runs::owner`; [`Affine::S`] |
//! | stochastic time diagram (STD) | [`Diagram`], made by a [`Plane`] |
//! | region | [`Region`] once it is kept, and `RegionView` while the search is in it |
//! | a region's discrete marking, drifts and transition flags | a mode of the [`Automaton`](crate::net::Automaton) |
//! | a level or a clock, linear in s and t | [`Level`]; on a region's boundary, [`Affine`] |
//! | event: a boundary is reached, a guard arc's weight is reached, a transition fires | [`Event`](crate::net::Event) |
//! | the boundary between two regions | `envelope::Line` |
//! | the regions that the line t = τ intersects, for a state-based property | `Snapshot` |
//! | Stochastic Time Logic (STL) with its until operator | `Verdicts` |
//! | the values of s that satisfy a formula | [`Satisfying`], and `Projection` for many times |
//! | integrating the density g(s) over them | `Runs::probability` |
//!
//! Beyond the papers, [`Branches`] are the outcomes of weighted ties, and a [`Section`](super::Section) fixes all delays but one.

mod affine;
mod branches;
mod diagram;
mod engine;
mod envelope;
mod failure;
mod instant;
mod integrand;
mod interval;
mod means;
mod odds;
mod plane;
mod projection;
mod region;
mod rounded;
mod snapshot;
#[cfg(test)]
mod tests;
mod verdicts;
mod visitor;
mod walker;

pub use affine::Affine;
pub use branches::Branches;
pub use diagram::{Diagram, Level, Region};
pub use engine::Regions;
pub use interval::Interval;
pub use plane::{Plane, Satisfying};
pub use projection::Solver;
