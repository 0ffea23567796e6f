//! The one door for files: decodes any of them, and turns the earlier tools' formats into Polder text.
//!
//! A reader fills a [`net::Net`], `rules` makes it behave as in its own tool, and `text` writes it.
//! Nothing downstream knows a foreign format.

mod encoding;
mod fst;
pub mod laws;
mod net;
pub mod polish;
mod report;
mod rules;
mod sample;
pub mod text;
mod xml;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::error::{Diagnostic, Error, Result, list};
use crate::limits::Limits;
use crate::model::Model;
use encoding::Decoded;
use net::Net;
use report::{At, Report, diagnostic, span};
use text::Text;

/// The converted text has every note as a comment, so no more than these need telling.
const MOST_NOTES: usize = 20;

/// A kind of file that Polder reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// Polder's own language.
    Polder,
    /// The text format of the Fluid Survival Tool.
    Fst,
    /// The XML of HYPEG, hpnmg and HPnG.
    HpngXml,
    /// The XML of hybrid Petri nets with pressure-dependent transitions.
    Hppt,
    /// PNML place/transition nets.
    Pnml,
}

impl Format {
    fn description(self) -> &'static str {
        match self {
            Format::Polder => "Polder's language",
            Format::Fst => "the text format of the Fluid Survival Tool",
            Format::HpngXml => "HPnG XML",
            Format::Hppt => "HPpT XML",
            Format::Pnml => "PNML",
        }
    }
}

/// What the reader of a file may know besides its bytes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The file's name, for the title. The format is told by content alone.
    pub name: String,
    /// Answers to a file's ambiguities: a word such as `mean`, or `TRANSITION=WORD` for one transition.
    pub readings: Vec<String>,
}

/// A file as Polder text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Imported {
    /// The model. A file in Polder's language is only decoded.
    pub text: String,
    /// What the file was.
    pub format: Format,
    /// Where it had to be interpreted, with their places in the file.
    pub notes: Vec<Diagnostic>,
}

/// Reads a file of any format and encoding, for [`Model::parse`].
///
/// Errors and notes have the file's own line numbers. Their spans count bytes of its decoded text.
///
/// ```
/// let fst = b"1\n0 up 1 0 0\n1\n3 fails 0 1 0 0 exp(8)\n1\n0 arc up fails 1 1 0\n";
/// let (mut options, limits) = (polder::ReadOptions::default(), polder::Limits::default());
/// let question = polder::read(fst, &options, &limits).unwrap_err();
/// assert!(question.to_string().contains("is 8 its mean or its rate?"));
///
/// options.readings.push("mean".into());
/// let text = polder::read(fst, &options, &limits)?.text;
/// assert!(text.contains("random fails: up -> { after exponential(mean = 8), once }"));
/// # Ok::<(), polder::Error>(())
/// ```
pub fn read(bytes: &[u8], options: &Options, limits: &Limits) -> Result<Imported> {
    if bytes.len() > limits.file_size {
        return Err(limits.exceeded("file_size", "the file has", "bytes"));
    }
    let (text, decoded) = encoding::decode(bytes);
    if let Some(kind) = encoding::binary_kind(bytes, &text) {
        return Err(Diagnostic::error(format!("this is {kind}, not a model"))
            .hint("a model is plain text or XML")
            .into());
    }
    let (source, syntax) = tidy(text);
    let locate =
        |diagnostics: Vec<Diagnostic>| diagnostics.into_iter().map(|each| each.locate(&source)).collect();
    let converted = encoding_note(&source, decoded).and_then(|note| {
        let mut imported = convert(&source, syntax, options, limits)?;
        imported.notes.splice(0..0, note);
        Ok(imported)
    });
    match converted {
        Ok(imported) => Ok(Imported { notes: locate(imported.notes), ..imported }),
        Err(error) => Err(Error { diagnostics: locate(error.diagnostics), ..error }),
    }
}

/// The text of a file, as its reader sees it. A fix is an edit of this text, which can then be read again.
#[cfg(any(test, feature = "internals", target_arch = "wasm32"))]
pub fn decode(bytes: &[u8]) -> String {
    tidy(encoding::decode(bytes).0).0
}

#[derive(Clone, Copy)]
enum Syntax {
    Polder,
    Fst,
    Xml,
}

/// Undoes what word processors do to a foreign file. Polder's own lexer needs no such help.
fn tidy(text: String) -> (String, Syntax) {
    let plain: String = text.chars().filter_map(encoding::plain).collect();
    if plain.trim_start().starts_with('<') {
        (xml::straighten(&plain), Syntax::Xml)
    } else if fst::starts_with_count(&plain) {
        (plain, Syntax::Fst)
    } else {
        (text, Syntax::Polder)
    }
}

fn encoding_note(source: &str, decoded: Decoded) -> Result<Option<Diagnostic>> {
    let first = |test: fn(char) -> bool| {
        source.char_indices().find(|&(_, c)| test(c)).map(|(i, c)| i..i + c.len_utf8())
    };
    match decoded {
        Decoded::Sure => Ok(None),
        Decoded::Guessed if encoding::declares_western(source) => Ok(None),
        Decoded::Guessed => Ok(first(|c| !c.is_ascii() && c.is_alphabetic()).map(|at| {
            let note = Diagnostic::note("the file is not UTF-8, so it is read as Windows-1252").at(span(&at));
            note.hint("if this letter is wrong, save the file as UTF-8")
        })),
        Decoded::Broken => {
            let at = first(|c| c == char::REPLACEMENT_CHARACTER).unwrap_or_default();
            let problem = diagnostic(&at, "the file is marked as Unicode, but here it is not");
            Err(problem.hint("it may be damaged or cut short: save it again as UTF-8").into())
        }
    }
}

fn convert(source: &str, syntax: Syntax, options: &Options, limits: &Limits) -> Result<Imported> {
    let mut report = Report::new(&options.readings);
    let (format, mut net) = match syntax {
        Syntax::Polder if source.trim().is_empty() => return Err(Error::input("the file is empty")),
        Syntax::Polder => {
            return Ok(Imported { text: source.to_owned(), format: Format::Polder, notes: Vec::new() });
        }
        Syntax::Fst => (Format::Fst, fst::read(source, limits, &mut report)?),
        Syntax::Xml => xml::read(source, limits, &mut report)?,
    };
    report.finish()?;
    polish::polish(&mut net);
    let file = options.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let mut titles = [net.title.as_deref().unwrap_or_default(), stem].into_iter();
    let title = titles.find(|title| title.contains(char::is_alphanumeric)).unwrap_or("Imported net");
    let text = Text::new(&net, title, &format!("Converted from {}.", format.description()));
    verify(&text, limits)?;
    Ok(Imported { text: text.text, format, notes: notes(&net) })
}

/// Holds the net to the language's rules, such as a level within its capacity, and blames the source.
fn verify(text: &Text, limits: &Limits) -> Result<()> {
    let blame = |problem: Diagnostic| {
        let origin = problem.span.and_then(|place| text.origin(place.start));
        Diagnostic { span: origin.map(span), fixes: Vec::new(), ..problem }
    };
    let outcome = Model::parse_with(&text.text, limits);
    outcome
        .map(drop)
        .map_err(|error| Error { diagnostics: error.diagnostics.into_iter().map(blame).collect(), ..error })
}

/// Each note once, at its first place, with the nodes that it is about.
fn notes(net: &Net) -> Vec<Diagnostic> {
    let nodes = net.places.iter().map(|place| &place.node).chain(net.transitions.iter().map(|t| &t.node));
    let of_nodes =
        nodes.flat_map(|node| node.notes.iter().map(move |note| (&node.at, note, Some(node.name.as_str()))));
    let mut grouped: FxHashMap<&String, (&At, Vec<&str>)> = FxHashMap::default();
    for (at, note, name) in net.notes.iter().map(|(at, note)| (at, note, None)).chain(of_nodes) {
        let (_, names) = grouped.entry(note).or_insert((at, Vec::new()));
        names.extend(name.filter(|name| names.last() != Some(name)));
    }
    let mut grouped: Vec<_> = grouped.into_iter().collect();
    grouped.sort_by_key(|&(note, (at, _))| (at.start, note));
    let more = grouped.len().saturating_sub(MOST_NOTES);
    let told = grouped.into_iter().take(MOST_NOTES).map(|(note, (at, names))| {
        let message = if names.is_empty() { note.clone() } else { format!("{}: {note}", list(names, "and")) };
        Diagnostic::note(message).at(span(at))
    });
    told.chain(
        (more > 0)
            .then(|| Diagnostic::note(format!("{more} more notes are comments in the converted model"))),
    )
    .collect()
}
