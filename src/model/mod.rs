//! A model with its names resolved, and its instances for given parameter values.

mod expr;
mod query;

pub use expr::*;
pub use query::*;

/// A parsed model.
pub struct Model;
