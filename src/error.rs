//! Errors and notes, each with its place in the text and its cause.

use std::fmt;

use serde::Serialize;

use crate::reason::Reason;

/// The result of anything that reads or analyses a model.
pub type Result<T> = std::result::Result<T, Error>;

/// A range of bytes in a model's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// From the start of this span to the end of `last`.
    pub(crate) fn to(self, last: Span) -> Self {
        Self::new(self.start, last.end)
    }
}

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// There is no answer.
    Error,
    /// There is an answer, and this is worth knowing about it.
    Note,
}

/// A place in a text, as people count it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Location {
    /// What the text is, where it is not the model's file: `--formula`, say.
    pub origin: Option<String>,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// How many characters of this line are meant.
    pub length: usize,
    /// The line itself. A very long one ends soon after the place.
    pub text: String,
}

impl Location {
    /// Finds `span` in `text`, whose lines may end in LF, CRLF or CR.
    pub(crate) fn find(text: &str, span: Span) -> Self {
        const CONTEXT: usize = 200;
        let boundary = |at: usize| (0..=at.min(text.len())).rfind(|&i| text.is_char_boundary(i)).unwrap_or(0);
        let start = boundary(span.start);
        let before = &text[..start];
        let (mut line, mut line_start, mut previous) = (1, 0, 0);
        for (i, byte) in before.bytes().enumerate().filter(|&(_, byte)| byte == b'\n' || byte == b'\r') {
            line += usize::from((previous, byte, line_start) != (b'\r', b'\n', i));
            (line_start, previous) = (i + 1, byte);
        }
        let lead = before[line_start..].trim_start_matches('\u{feff}');
        let rest = &text[start..boundary(start + CONTEXT)];
        let rest = rest.split(['\n', '\r']).next().unwrap_or_default();
        let marked = boundary(span.end).saturating_sub(start).min(rest.len());
        let (column, length) = (lead.chars().count() + 1, rest[..marked].chars().count());
        Self { origin: None, line, column, length, text: format!("{lead}{rest}") }
    }
}

/// An edit that would mend an error.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Fix {
    /// What the edit does, for a button.
    pub label: String,
    /// The text to replace.
    pub span: Span,
    /// What takes its place.
    pub replacement: String,
}

/// One error or note.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or note.
    pub severity: Severity,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// The place in bytes.
    pub span: Option<Span>,
    /// The place as line and column.
    pub location: Option<Location>,
    /// Edits to choose from.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, message, hint: None, span: None, location: None, fixes: Vec::new() }
    }

    pub(crate) fn note(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    pub(crate) fn at(self, span: Span) -> Self {
        Self { span: Some(span), ..self }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn fix(
        mut self,
        label: impl Into<String>,
        span: Span,
        replacement: impl Into<String>,
    ) -> Self {
        self.fixes.push(Fix { label: label.into(), span, replacement: replacement.into() });
        self
    }

    /// Offers `meant` in place of what stands at `span`.
    pub(crate) fn suggest(self, span: Span, meant: &str) -> Self {
        self.hint(format!("did you mean `{meant}`?")).fix(format!("Write {meant}"), span, meant)
    }

    /// Offers the one of `known` that `word` most likely misspells, or else gives the `hint`.
    pub(crate) fn misspelt<'a>(
        self,
        word: &str,
        known: impl IntoIterator<Item = &'a str>,
        hint: String,
    ) -> Self {
        match (closest(word, known), self.span) {
            (Some(meant), Some(span)) => self.suggest(span, meant),
            (Some(meant), None) => self.hint(format!("did you mean `{meant}`?")),
            (None, _) => self.hint(hint),
        }
    }

    /// Works out the line and column of the span in `text`.
    pub(crate) fn locate(self, text: &str) -> Self {
        Self { location: self.span.map(|span| Location::find(text, span)), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(location) = &self.location {
            write!(f, "line {}, column {}: ", location.line, location.column)?;
        }
        f.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(f, "; {hint}"))
    }
}

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text, a value or a request is wrong.
    Input,
    /// The model reads well, but its behaviour is not defined.
    Meaningless,
    /// This engine cannot answer; another may.
    NotApplicable,
    /// The work outgrew one of the [`Limits`](crate::Limits).
    Limit,
}

/// All that is wrong at once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "FailureData"))]
#[non_exhaustive]
pub struct Error {
    /// The sort of trouble.
    pub kind: ErrorKind,
    /// At least one, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Why an engine gave no answer, where another may.
    #[serde(skip)]
    pub(crate) reason: Option<Box<Reason>>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, diagnostic: Diagnostic) -> Self {
        Self { kind, diagnostics: vec![diagnostic], reason: None }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, Diagnostic::error(message))
    }

    pub(crate) fn not_applicable(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::NotApplicable, Diagnostic::error(message))
    }

    /// The first cause, without its place.
    pub(crate) fn message(&self) -> &str {
        self.diagnostics.first().map_or("", |diagnostic| &diagnostic.message)
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::new(ErrorKind::Input, diagnostic)
    }
}

impl From<Reason> for Error {
    fn from(reason: Reason) -> Self {
        let kind = if reason.is_limit() { ErrorKind::Limit } else { ErrorKind::NotApplicable };
        let diagnostic = Diagnostic { hint: reason.remedy(), ..Diagnostic::error(reason.to_string()) };
        Self { kind, diagnostics: vec![diagnostic], reason: Some(Box::new(reason)) }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

/// The candidate that `word` most likely misspells.
pub(crate) fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 60;
    let word = word.to_lowercase();
    let allowed = (word.chars().count() / 3).max(1);
    candidates
        .into_iter()
        .filter(|candidate| word.len() <= LONGEST && candidate.len().abs_diff(word.len()) <= 2 * allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed && distance < word.chars().count())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// Names in backticks as a phrase, such as "`a`, `b` and `c`". A long list is cut short.
pub(crate) fn list<'a>(names: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    phrase(names.into_iter().map(|name| format!("`{name}`")).collect(), 11, conjunction)
}

/// `a, b and c`. Past `most` items, the rest are counted.
pub(crate) fn phrase(mut items: Vec<String>, most: usize, conjunction: &str) -> String {
    if items.len() > most + 1 {
        let more = format!("{} more", items.len() - most);
        items.truncate(most);
        items.push(more);
    }
    match items.split_last() {
        Some((last, first)) if !first.is_empty() => format!("{} {conjunction} {last}", first.join(", ")),
        _ => items.concat(),
    }
}
