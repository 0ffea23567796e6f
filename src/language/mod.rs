//! The model language: from text to declarations, with every syntax error and its place.

mod kind;
pub mod syntax;

pub use kind::{ARC_OPTIONS, ASSIGNMENTS, FLAGS, HEADERS, Kind, Shape};
pub use syntax::{Comparison, Declaration, Name, Node, Term};
