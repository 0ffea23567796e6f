//! The study module.

/// All that the crate exports from here.
pub mod api {}
