//! Stochastic Time Logic on one run: from when its propositions hold to when a formula does.
//!
//! Times are plain numbers in a simulated run, and affine in s along a path of regions.

mod satisfaction;
mod signals;
mod times;

pub use satisfaction::Satisfaction;
pub use signals::Signals;
pub use times::{Edge, Order, Plain, contains};
