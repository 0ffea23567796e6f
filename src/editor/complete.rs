//! What could be typed at a place: kinds, options, names, functions and operators.

use serde::Serialize;

use super::position::{Expected, positions};
use super::reference::{self, FUNCTIONS, HEADERS, OPERATORS, QUERIES, STRATEGIES};
use crate::distribution::{FAMILIES, Family};
use crate::language::kind::Entry;
use crate::language::lexer::Lexeme;
use crate::language::{Declaration, FLAGS, Kind, Shape, quote_name};

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Suggestions {
    /// Where the word that is being typed starts.
    pub start: usize,
    pub items: Vec<Suggestion>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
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
    if inside && !here.token.lexeme.is_name() {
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
        Expected::ValueOf("after") if kind == Some(Kind::Random) => {
            FAMILIES.iter().map(distribution).collect()
        }
        Expected::ValueOf("strategy") => {
            entries(STRATEGIES, "strategy").chain(names(text, &[Kind::Param])).collect()
        }
        Expected::ValueOf("from") => names(text, &[Kind::Disaster]),
        Expected::ValueOf("with") => names(text, &[Kind::Param]),
        Expected::ValueOf("set") => names(text, &[Kind::Place]),
        Expected::ValueOf("among" | "label") => return None,
        Expected::ArgumentOf(name) => reference::family(name).map_or_else(|| operands(text, kind), arguments),
        Expected::ValueOf(_) | Expected::Operand => operands(text, kind),
    };
    Some(Suggestions { start: if inside { here.token.span.start } else { at }, items })
}

fn suggest(label: &str, detail: &'static str, help: &'static str, snippet: String) -> Suggestion {
    Suggestion { label: label.to_owned(), detail, help, snippet }
}

fn entries(entries: &'static [Entry], detail: &'static str) -> impl Iterator<Item = Suggestion> {
    entries.iter().map(move |entry| suggest(entry.word, detail, entry.help, entry.snippet.to_owned()))
}

fn keywords() -> Vec<Suggestion> {
    let detail = |kind: Kind| if kind.noun() == kind.word() { "" } else { kind.noun() };
    let kinds = Kind::all().flat_map(|it| entries(std::slice::from_ref(reference::kind(it)), detail(it)));
    kinds.chain(entries(HEADERS, "")).collect()
}

fn options(kind: Kind, words: &[&str]) -> Vec<Suggestion> {
    let help = |word| reference::option(kind, word).map_or("", |option| option.help);
    let snippet = |word: &str| if FLAGS.contains(&word) { word.to_owned() } else { format!("{word} ") };
    words.iter().map(|word| suggest(word, "option", help(word), snippet(word))).collect()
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
    let suggestion = |declaration: &Declaration| {
        let label = quote_name(&declaration.name.text);
        suggest(&label, declaration.kind.noun(), "", label.replace('{', "\\{").replace('}', "\\}"))
    };
    super::declarations(text).iter().filter(|it| kinds.contains(&it.kind)).map(suggestion).collect()
}

fn distribution(family: &Family) -> Suggestion {
    let arguments: Vec<_> = family.arguments.iter().map(|names| format!("{} = ${{}}", names[0])).collect();
    suggest(family.name, "distribution", family.summary, format!("{}({})", family.name, arguments.join(", ")))
}

fn arguments(family: &Family) -> Vec<Suggestion> {
    let names = family.arguments.iter().copied().flatten();
    names.map(|name| suggest(name, "argument", family.summary, format!("{name} = "))).collect()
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
