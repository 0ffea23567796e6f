//! The colour of each token.

use std::collections::BTreeMap;

use super::position::{Expected, Position, positions};
use super::reference::family;
use crate::error::Span;
use crate::language::lexer::Lexeme;
use crate::language::{HEADERS, Kind};

/// The page lists its classes in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Keyword,
    Declared,
    Option,
    Function,
    Parameter,
    Number,
    Text,
    Comment,
    Operator,
}

/// The tokens that have a style, in the order of the text.
pub fn highlight(text: &str) -> Vec<(Span, Style)> {
    let positions = positions(text);
    let declared: BTreeMap<&str, Option<Kind>> = positions
        .iter()
        .filter(|it| it.expected == Expected::NewName)
        .map(|it| (it.source, it.kind))
        .collect();
    let styled = |pair: &[Position]| Some((pair[0].token.span, style(&pair[0], &pair[1], &declared)?));
    positions.windows(2).filter_map(styled).collect()
}

fn style(here: &Position, next: &Position, declared: &BTreeMap<&str, Option<Kind>>) -> Option<Style> {
    let word = here.source;
    let kind = declared.get(word).copied().flatten();
    Some(match (here.token.lexeme, here.expected, next.token.lexeme) {
        (Lexeme::Number, ..) => Style::Number,
        (Lexeme::Text, ..) => Style::Text,
        (Lexeme::Comment, ..) => Style::Comment,
        (Lexeme::Symbol(_), ..) => Style::Operator,
        (lexeme, ..) if !lexeme.is_name() => return None,
        (_, Expected::Keyword, _) if here.kind.is_some() || HEADERS.contains(&word) => Style::Keyword,
        (_, Expected::NewName, _) => Style::Declared,
        (_, Expected::Option(words), _) if words.contains(&word) => Style::Option,
        (_, Expected::Query, _) => Style::Keyword,
        (_, Expected::Keyword | Expected::Option(_), _) => return None,
        (_, _, Lexeme::Symbol("(")) if !matches!(word, "not" | "and" | "or") => Style::Function,
        (_, Expected::ArgumentOf(function), Lexeme::Symbol("=")) if family(function).is_some() => {
            Style::Option
        }
        (_, _, Lexeme::Symbol("[")) if here.kind == Some(Kind::Check) && matches!(word, "U" | "F" | "G") => {
            Style::Keyword
        }
        _ if kind == Some(Kind::Param) => Style::Parameter,
        _ if kind.is_none() && matches!(word, "U" | "F" | "G" | "not" | "and" | "or") => Style::Keyword,
        _ if matches!(word, "true" | "false" | "inf") => Style::Number,
        _ => return None,
    })
}
