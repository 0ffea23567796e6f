//! What an editor needs to know of a text: its outline, colours, completions and help.
//!
//! All but the outline also work on a text with errors, which is what they mostly get.

mod complete;
mod describe;
mod highlight;
mod outline;
mod position;
mod question;
mod reference;
#[cfg(test)]
mod tests;

pub use complete::{Suggestions, complete};
pub use describe::{Help, describe};
pub use highlight::highlight;
pub use outline::{Outline, outline};
pub use reference::{Chapter, chapters};

use crate::language::{self, Declaration};
use crate::limits::Limits;

/// The declarations that can be made out. None in a text that is past a limit.
fn declarations(text: &str) -> Vec<Declaration> {
    language::parse(text, &Limits::default()).map(|syntax| syntax.file.declarations).unwrap_or_default()
}
