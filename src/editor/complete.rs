//! What could be typed at a place: kinds, options, names, functions and operators.

use serde::Serialize;

use super::position::{Expected, is_name, positions};
use super::reference::{self, Entry, FUNCTIONS, HEADERS, OPERATORS, QUERIES, STRATEGIES};
use crate::distribution::FAMILIES;
use crate::language::lexer::Lexeme;
use crate::language::{FLAGS, Kind, Shape, quote_name};

#[derive(Debug, Serialize)]
pub struct Suggestions {
    /// Where the word that is being typed starts.
    pub start: usize,
    pub items: Vec<Suggestion>,
}

#[derive(Debug, Serialize)]
pub struct Suggestion {
    pub label: String,
    pub detail: &'static str,
    pub help: &'static str,
    /// What to insert. `${text}` marks a field to fill in, and a backslash makes a brace plain.
    pub snippet: String,
}

/// The suggestions for the caret at the byte `at`. None in a comment, a text, a number or a new name.
pub fn complete(text: &str, at: usize) -> Option<Suggestions> {
    let positions = positions(text);
    let here = positions.iter().find(|it| match it.token.lexeme {
        Lexeme::Symbol(_) | Lexeme::LineEnd => at < it.token.span.end,
        _ => at <= it.token.span.end,
    })?;
    let inside = here.token.span.start < at;
    if inside && !is_name(here.token.lexeme) {
        return None;
    }
    // The token that ends a declaration no longer has its kind.
    let kind = positions.iter().rfind(|it| it.token.span.start < at).and_then(|it| it.kind);
    let items = match here.expected {
        Expected::NewName => return None,
        Expected::Keyword => keywords(),
        Expected::Option(words) => options(kind?, words),
        Expected::Query => entries(QUERIES, "query").collect(),
        Expected::Arc => names(text, arc_ends(kind?)),
        Expected::ValueOf("after") if kind == Some(Kind::Random) => distributions(),
        Expected::ValueOf("strategy") => {
            entries(STRATEGIES, "strategy").chain(names(text, &[Kind::Param])).collect()
        }
        Expected::ValueOf("from") => names(text, &[Kind::Disaster]),
        Expected::ValueOf("with") => names(text, &[Kind::Param]),
        Expected::ValueOf("set") => names(text, &[Kind::Place]),
        Expected::ValueOf("among" | "label") => return None,
        Expected::ArgumentOf(function) => arguments(function).unwrap_or_else(|| operands(text, kind)),
        Expected::ValueOf(_) | Expected::Operand => operands(text, kind),
    };
    Some(Suggestions { start: if inside { here.token.span.start } else { at }, items })
}

fn entries(entries: &'static [Entry], detail: &'static str) -> impl Iterator<Item = Suggestion> {
    entries.iter().map(move |entry| Suggestion {
        label: entry.word.to_owned(),
        detail,
        help: entry.help,
        snippet: entry.snippet.to_owned(),
    })
}

fn keywords() -> Vec<Suggestion> {
    let kinds =
        Kind::all().flat_map(|kind| entries(std::slice::from_ref(reference::kind(kind)), kind.noun()));
    let plain = |item: Suggestion| Suggestion {
        detail: if item.label == item.detail { "" } else { item.detail },
        ..item
    };
    kinds.map(plain).chain(entries(HEADERS, "")).collect()
}

fn options(kind: Kind, words: &[&str]) -> Vec<Suggestion> {
    let suggestion = |word: &&str| Suggestion {
        label: (*word).to_owned(),
        detail: "option",
        help: reference::option(kind, word).map_or("", |option| option.help),
        snippet: if FLAGS.contains(word) { (*word).to_owned() } else { format!("{word} ") },
    };
    words.iter().map(suggestion).collect()
}

fn arc_ends(kind: Kind) -> &'static [Kind] {
    match (kind, kind.shape()) {
        (Kind::Flow | Kind::Overflow | Kind::Outlet, _) => &[Kind::Tank],
        (Kind::Pipe, _) => &[Kind::Supply, Kind::Node],
        (Kind::Outage, _) => &[Kind::Pipe, Kind::Param],
        (_, Shape::List) => &[Kind::Component],
        _ => &[Kind::Place],
    }
}

fn names(text: &str, kinds: &[Kind]) -> Vec<Suggestion> {
    let declarations = super::declarations(text);
    let suggestion = |declaration: &crate::language::Declaration| {
        let label = quote_name(&declaration.name.text).into_owned();
        let snippet = label.replace('{', "\\{").replace('}', "\\}");
        Suggestion { label, detail: declaration.kind.noun(), help: "", snippet }
    };
    declarations.iter().filter(|it| kinds.contains(&it.kind)).map(suggestion).collect()
}

fn distributions() -> Vec<Suggestion> {
    let suggestion = |family: &crate::distribution::Family| {
        let arguments: Vec<String> =
            family.arguments.iter().map(|names| format!("{} = ${{}}", names[0])).collect();
        let snippet = format!("{}({})", family.name, arguments.join(", "));
        Suggestion { label: family.name.to_owned(), detail: "distribution", help: family.summary, snippet }
    };
    FAMILIES.iter().map(suggestion).collect()
}

fn arguments(function: &str) -> Option<Vec<Suggestion>> {
    let family = FAMILIES.iter().find(|family| family.name == function)?;
    let suggestion = |name: &&str| Suggestion {
        label: (*name).to_owned(),
        detail: "argument",
        help: family.summary,
        snippet: format!("{name} = "),
    };
    Some(family.arguments.iter().copied().flatten().map(suggestion).collect())
}

fn operands(text: &str, kind: Option<Kind>) -> Vec<Suggestion> {
    let unreadable =
        [Kind::Check, Kind::Immediate, Kind::Timed, Kind::Random, Kind::Disaster, Kind::Gas, Kind::Outage];
    let readable: Vec<Kind> = Kind::all().filter(|kind| !unreadable.contains(kind)).collect();
    let mut items = names(text, &readable);
    items.extend(entries(FUNCTIONS, "function"));
    if kind == Some(Kind::Check) {
        items.extend(entries(OPERATORS, "operator"));
    }
    items
}
