//! Numbers the names of a model, and remembers which of them are declared.

use rustc_hash::FxHashMap;

use super::Name;
use crate::error::Span;

#[derive(Clone, Debug, Default)]
pub struct Symbols {
    numbers: FxHashMap<Box<str>, usize>,
    declared: Vec<bool>,
}

impl Symbols {
    pub fn find(&self, text: &str) -> Option<usize> {
        self.numbers.get(text).copied()
    }

    pub(super) fn name(&mut self, text: &str, span: Span) -> Name {
        let symbol = self.find(text).unwrap_or_else(|| {
            self.numbers.insert(text.into(), self.declared.len());
            self.declared.push(false);
            self.declared.len() - 1
        });
        Name { text: text.into(), span, symbol }
    }

    pub(super) fn declare(&mut self, name: &Name) {
        self.declared[name.symbol] = true;
    }

    /// A declared name wins over a word of the language, such as `F` or `not`.
    pub(super) fn is_declared(&self, text: &str) -> bool {
        self.find(text).is_some_and(|symbol| self.declared[symbol])
    }

    pub fn count(&self) -> usize {
        self.declared.len()
    }
}
