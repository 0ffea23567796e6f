//! From declarations as written to elements and expressions with their constants folded.

mod definition;
mod delay;
mod expression;
mod function;
mod net;
mod query;
mod threshold;
pub(super) mod traits;

pub(super) use definition::{Definition, NODES_PER_ELEMENT};
pub(super) use threshold::Thresholds;

use super::Expr;

/// Stands in for an expression whose error has been reported.
const FAILED: Expr = Expr::Constant(f64::NAN);

fn has_failed(expr: &Expr) -> bool {
    expr.constant().is_some_and(f64::is_nan)
}
