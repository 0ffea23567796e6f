//! Help on the word at a place.

use serde::Serialize;

use super::position::{Expected, Position, positions};
use super::reference::{self, FUNCTIONS, HEADERS, OPERATORS, QUERIES, STRATEGIES};
use crate::error::Span;
use crate::language::Kind;
use crate::language::kind::Entry;
use crate::language::lexer::{Lexeme, unquote};

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Help {
    pub span: Span,
    /// The word's declaration, or an example of its use.
    pub code: String,
    pub text: &'static str,
}

/// The help on the word at the byte `at`, if there is any.
pub fn describe(text: &str, at: usize) -> Option<Help> {
    let positions = positions(text);
    let touches =
        |it: &Position| it.token.lexeme.is_name() && (it.token.span.start..=it.token.span.end).contains(&at);
    let index = positions.iter().position(touches)?;
    let (here, next) = (&positions[index], positions[index + 1].token.lexeme);
    let word = here.source;
    let found =
        |entries: &'static [Entry]| entries.iter().find(|entry| entry.word == word).map(Entry::summary);
    let (code, text) = match (here.expected, next) {
        (Expected::Keyword, _) => {
            here.kind.map(|kind| reference::kind(kind).summary()).or_else(|| found(HEADERS))
        }
        (Expected::Option(_), _) => reference::option(here.kind?, word).map(Entry::summary),
        (Expected::Query, _) => QUERIES.iter().find(|entry| entry.word.starts_with(word)).map(Entry::summary),
        (_, Lexeme::Symbol("(")) => distribution(word).or_else(|| found(FUNCTIONS)),
        (_, Lexeme::Symbol("[")) if here.kind == Some(Kind::Check) => found(OPERATORS),
        (Expected::ArgumentOf(function), Lexeme::Symbol("=")) => {
            distribution(function).or_else(|| declaration(text, here))
        }
        _ => declaration(text, here).or_else(|| found(OPERATORS)).or_else(|| found(STRATEGIES)),
    }?;
    Some(Help { span: here.token.span, code, text })
}

fn distribution(name: &str) -> Option<(String, &'static str)> {
    reference::family(name).map(|family| (family.signature(), family.summary))
}

fn declaration(text: &str, here: &Position) -> Option<(String, &'static str)> {
    const LONGEST: usize = 300;
    let name =
        if here.token.lexeme == Lexeme::Quoted { unquote(here.source) } else { here.source.to_owned() };
    // A check may share its name with what it asks about.
    let wants_check = here.expected == Expected::NewName && here.kind == Some(Kind::Check);
    let declarations = super::declarations(text);
    let found =
        declarations.iter().find(|it| *it.name.text == name && (it.kind == Kind::Check) == wants_check)?;
    let code = text[found.span.start..found.span.end].chars().take(LONGEST).collect();
    Some((code, reference::kind(found.kind).help))
}
