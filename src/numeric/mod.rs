//! Numerical methods, one of each. They know nothing of nets, and each says what it guarantees.

mod ball;
#[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "the page prints bounds in its own way"))]
pub mod digits;
mod estimate;
pub mod quadrature;
pub mod root;
mod sort;
pub mod sparse;
pub mod special;
#[cfg(test)]
mod tests;

pub use ball::Ball;
pub use estimate::Estimate;
pub use sort::{Sort, distinct};
