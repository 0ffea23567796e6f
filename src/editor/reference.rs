//! The language's words with their help: the source of completion, hover and the page's reference.

use serde::Serialize;

use crate::distribution::{FAMILIES, Family};
use crate::language::Kind;
use crate::language::kind::{ARC_HELP, Entry};

mod entries;

use entries::NOTATION;
pub use entries::{FUNCTIONS, HEADERS, OPERATORS, QUERIES, STRATEGIES};

impl Entry {
    /// The example without its marks, and the help.
    pub fn summary(&self) -> (String, &'static str) {
        let mut parts = self.snippet.split("${");
        let first = parts.next().unwrap_or_default().to_owned();
        (parts.fold(first, |example, part| example + &part.replacen('}', "", 1)), self.help)
    }
}

pub fn kind(kind: Kind) -> &'static Entry {
    &kind.help().0
}

/// The options of `kind`, and those of its arcs.
fn options(kind: Kind) -> impl Iterator<Item = &'static Entry> {
    kind.help().1.iter().chain(if kind == Kind::Flow { ARC_HELP } else { &[] })
}

pub fn option(kind: Kind, word: &str) -> Option<&'static Entry> {
    options(kind).find(|entry| entry.word == word)
}

pub fn family(name: &str) -> Option<&'static Family> {
    FAMILIES.iter().find(|family| family.name == name)
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Chapter {
    pub title: &'static str,
    pub entries: Vec<Article>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Article {
    pub word: &'static str,
    pub example: String,
    pub help: &'static str,
    pub options: Vec<Article>,
}

impl From<&Entry> for Article {
    fn from(entry: &Entry) -> Self {
        Article { word: entry.word, example: entry.summary().0, help: entry.help, options: Vec::new() }
    }
}

/// The whole reference, to be read from top to bottom.
pub fn chapters() -> Vec<Chapter> {
    let articles = |entries: &[Entry]| entries.iter().map(Article::from).collect::<Vec<_>>();
    let with_options =
        |it: Kind| Article { options: options(it).map(Article::from).collect(), ..kind(it).into() };
    let kinds = |first: Kind, last: Kind| {
        Kind::all().take(last as usize + 1).skip(first as usize).map(with_options).collect::<Vec<_>>()
    };
    let distributions = FAMILIES.iter().map(|family| Article {
        word: family.name,
        example: family.signature(),
        help: family.summary,
        options: Vec::new(),
    });
    let chapter =
        |title, parts: Vec<Vec<Article>>| Chapter { title, entries: parts.into_iter().flatten().collect() };
    vec![
        chapter("Nets", vec![kinds(Kind::Param, Kind::Outlet)]),
        chapter("Questions", vec![kinds(Kind::Check, Kind::Check), articles(QUERIES), articles(OPERATORS)]),
        chapter("The file", vec![articles(HEADERS), articles(NOTATION)]),
        chapter("Functions", vec![articles(FUNCTIONS)]),
        chapter("Distributions", vec![distributions.collect()]),
        chapter("Repair models", vec![kinds(Kind::Component, Kind::Disaster), articles(STRATEGIES)]),
        chapter("Gas networks", vec![kinds(Kind::Gas, Kind::Outage)]),
    ]
}
