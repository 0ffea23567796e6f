//! Numerical methods, one of each. They know nothing of nets, and each says what it guarantees.

pub mod digits;
pub mod quadrature;
pub mod root;
pub mod sparse;
pub mod special;
#[cfg(test)]
mod tests;
