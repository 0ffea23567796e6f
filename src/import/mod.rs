//! The one door for files: decodes any of them, and turns the earlier tools' formats into Polder text.
//!
//! A reader fills a [`net::Net`], `rules` makes it behave as in its own tool, and `text` writes it.
//! Nothing downstream knows a foreign format.

mod encoding;
mod fst;
mod net;
pub mod polish;
mod report;
mod rules;
mod sample;
pub mod spellings;
pub mod text;
mod xml;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::error::{Diagnostic, Error, Result, Span, list};
use crate::limits::Limits;
use crate::model::Model;
use crate::numeric::Sort;
use encoding::Decoded;
use net::Net;
use report::{Report, fatal};
use text::Text;

/// The converted text has every note as a comment, so no more than these need telling.
const MOST_NOTES: usize = 20;

/// A kind of file that Polder reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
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

/// A foreign file's format, what the converted model calls that, and the net.
type Foreign = (Format, &'static str, Net);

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
    let (source, reader) = tidy(text);
    let locate =
        |diagnostics: Vec<Diagnostic>| diagnostics.into_iter().map(|each| each.locate(&source)).collect();
    let converted = encoding_note(&source, decoded).and_then(|note| {
        let mut imported = convert(&source, reader, options, limits)?;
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

type Reader = fn(&str, &Report) -> Result<Foreign>;

/// Finds a foreign file's reader, and undoes what word processors do to the file.
/// Polder's own lexer needs no such help.
fn tidy(text: String) -> (String, Option<Reader>) {
    let plain: String = text.chars().filter_map(encoding::plain).collect();
    if plain.trim_start().starts_with('<') {
        (xml::straighten(&plain), Some(xml::read))
    } else if fst::starts_with_count(&plain) {
        (plain, Some(fst::read))
    } else {
        (text, None)
    }
}

fn encoding_note(source: &str, decoded: Decoded) -> Result<Option<Diagnostic>> {
    let first = |test: fn(char) -> bool| {
        source.char_indices().find(|&(_, c)| test(c)).map(|(i, c)| Span::new(i, i + c.len_utf8()))
    };
    match decoded {
        Decoded::Sure => Ok(None),
        Decoded::Guessed if encoding::declares_western(source) => Ok(None),
        Decoded::Guessed => Ok(first(|c| !c.is_ascii() && c.is_alphabetic()).map(|at| {
            let note = Diagnostic::note("the file is not UTF-8, so it is read as Windows-1252").at(at);
            note.hint("if this letter is wrong, save the file as UTF-8")
        })),
        Decoded::Broken => {
            let at = first(|c| c == char::REPLACEMENT_CHARACTER).unwrap_or_default();
            let hint = "it may be damaged or cut short: save it again as UTF-8";
            Err(fatal(at, "the file is marked as Unicode, but here it is not", hint))
        }
    }
}

fn convert(source: &str, reader: Option<Reader>, options: &Options, limits: &Limits) -> Result<Imported> {
    let Some(reader) = reader else {
        let imported = Imported { text: source.to_owned(), format: Format::Polder, notes: Vec::new() };
        return if source.trim().is_empty() { Err(Error::input("the file is empty")) } else { Ok(imported) };
    };
    let report = Report::new(&options.readings, limits);
    let (format, description, mut net) = reader(source, &report)?;
    report.finish()?;
    let general = report.notes.take();
    polish::polish(&mut net);
    let file = options.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let title = net.title.as_deref().into_iter().chain([stem]).find(|it| it.contains(char::is_alphanumeric));
    let title = title.unwrap_or("Imported net");
    let text = Text::new(&net, &general, title, &format!("Converted from {description}."));
    verify(&text, limits)?;
    Ok(Imported { text: text.text, format, notes: notes(&mut net, &general) })
}

/// Holds the net to the language's rules, such as a level within its capacity, and blames the source.
fn verify(text: &Text, limits: &Limits) -> Result<()> {
    let blame = |problem: Diagnostic| {
        let origin = problem.span.and_then(|place| text.origin(place.start));
        Diagnostic { span: origin, fixes: Vec::new(), ..problem }
    };
    let outcome = Model::parse_with(&text.text, limits);
    outcome
        .map(drop)
        .map_err(|error| Error { diagnostics: error.diagnostics.into_iter().map(blame).collect(), ..error })
}

/// Each note once, at its first place, with the nodes that it is about.
fn notes(net: &mut Net, general: &[(Span, String)]) -> Vec<Diagnostic> {
    let nodes = net.nodes().map(|node| &*node);
    let of_nodes =
        nodes.flat_map(|node| node.notes.iter().map(move |note| (node.at, note, Some(node.name.as_str()))));
    let mut grouped: FxHashMap<&String, (Span, Vec<&str>)> = FxHashMap::default();
    for (at, note, name) in general.iter().map(|(at, note)| (*at, note, None)).chain(of_nodes) {
        let (_, names) = grouped.entry(note).or_insert((at, Vec::new()));
        names.extend(name.filter(|name| names.last() != Some(name)));
    }
    let mut grouped: Vec<_> = grouped.into_iter().collect();
    grouped.order_by_key(|&(note, (at, _))| (at.start, note));
    let more = grouped.len().saturating_sub(MOST_NOTES);
    let told = grouped.into_iter().take(MOST_NOTES).map(|(note, (at, names))| {
        let message = if names.is_empty() { note.clone() } else { format!("{}: {note}", list(names, "and")) };
        Diagnostic::note(message).at(at)
    });
    let rest = Diagnostic::note(format!("{more} more notes are comments in the converted model"));
    told.chain((more > 0).then_some(rest)).collect()
}
