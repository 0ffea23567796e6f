//! The language's words with their help: the source of completion, hover and the page's reference.

use serde::Serialize;

use crate::distribution::FAMILIES;
use crate::language::{ARC_OPTIONS, Kind};

mod entries;

pub use entries::{FUNCTIONS, HEADERS, OPERATORS, QUERIES, STRATEGIES};
use entries::{KINDS, NOTATION, OPTIONS};

pub struct Entry {
    pub word: &'static str,
    /// An example of use. `${text}` marks a part that completion leaves to be filled in.
    pub snippet: &'static str,
    pub help: &'static str,
}

impl Entry {
    /// The example without its marks, and the help.
    pub fn summary(&self) -> (String, &'static str) {
        let mut parts = self.snippet.split("${");
        let first = parts.next().unwrap_or_default().to_owned();
        (parts.fold(first, |example, part| example + &part.replacen('}', "", 1)), self.help)
    }
}

pub fn kind(kind: Kind) -> &'static Entry {
    &KINDS[kind as usize]
}

/// What `word` means among the options of `kind`, or of its arcs.
pub fn option(kind: Kind, word: &str) -> Option<&'static Entry> {
    let fits = |(kinds, entry): &&(&[Kind], Entry)| entry.word == word && kinds.contains(&kind);
    OPTIONS.iter().find(fits).map(|(_, entry)| entry)
}

#[derive(Serialize)]
pub struct Chapter {
    pub title: &'static str,
    pub entries: Vec<Article>,
}

#[derive(Serialize)]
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
    let with_options = |it: Kind| {
        let arcs = if it == Kind::Flow { &ARC_OPTIONS[..] } else { &[] };
        let options = it.options().iter().chain(arcs).filter_map(|word| option(it, word));
        Article { options: options.map(Article::from).collect(), ..kind(it).into() }
    };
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
