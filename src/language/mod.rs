//! The model language: from text to declarations, with every syntax error and its place.

mod cursor;
mod expression;
pub mod foreign;
pub mod kind;
pub mod lexer;
mod options;
mod parser;
mod symbols;
pub mod syntax;

pub use kind::{ARC_OPTIONS, ASSIGNMENTS, FLAGS, HEADERS, Kind, Shape};
pub use lexer::{quote_name, quote_text};
pub use parser::{parse, parse_check};
pub use symbols::Symbols;
pub use syntax::{Comparison, Declaration, Name, Node, Term};

/// Past this many errors a text is no model, and looking for more would only take time.
pub const MOST_ERRORS: usize = 100;
