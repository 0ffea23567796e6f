//! What a reader has to tell the user, and what the user has already answered.

use std::ops::Range;

use crate::distribution::Distribution;
use crate::error::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::limits::Limits;

/// Enough to fix a file in a few rounds, and few enough that a wrong file is refused quickly.
const MOST_PROBLEMS: usize = 20;

/// Bytes of the foreign source.
pub type At = Range<usize>;

/// Names a number for a message, like "the rate of `pump`".
type What<'a> = &'a dyn Fn() -> String;

/// One of a report's readers of numbers.
pub type Reader<'r> = fn(&mut Report<'r>, &str, &At, What) -> f64;

/// One way to read an ambiguous passage.
pub struct Reading {
    /// Picks it in `--reading`.
    pub word: &'static str,
    pub label: String,
    /// The edit of the source that settles it for good.
    pub edit: (At, String),
}

/// Collects problems, so that a reader can go on and show several at once.
pub struct Report<'a> {
    readings: &'a [String],
    problems: Vec<Diagnostic>,
}

impl<'a> Report<'a> {
    pub fn new(readings: &'a [String]) -> Self {
        Report { readings, problems: Vec::new() }
    }

    pub fn problem(&mut self, at: &At, message: impl Into<String>) {
        self.push(diagnostic(at, message));
    }

    pub fn hinted(&mut self, at: &At, message: impl Into<String>, hint: impl Into<String>) {
        self.push(diagnostic(at, message).hint(hint));
    }

    pub fn push(&mut self, problem: Diagnostic) {
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(problem);
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        match std::mem::take(&mut self.problems) {
            none if none.is_empty() => Ok(()),
            mut diagnostics => {
                diagnostics.sort_by_key(|problem| problem.span.map(|span| span.start));
                Err(Error { kind: ErrorKind::Input, diagnostics, reason: None })
            }
        }
    }

    /// What the user gave for this transition alone, as `NAME=ANSWER`.
    pub fn answer(&self, transition: &str) -> Option<&'a str> {
        self.readings.iter().rev().find_map(|reading| reading.strip_prefix(transition)?.strip_prefix('='))
    }

    /// The word of the reading that the user chose. Without a choice, the question becomes a problem.
    pub fn choose(
        &mut self,
        at: &At,
        transition: &str,
        question: String,
        readings: [Reading; 2],
    ) -> Option<&'static str> {
        let find = |word: &str| readings.iter().map(|reading| reading.word).find(|&known| known == word);
        let chosen = match self.answer(transition) {
            Some(word) => find(word),
            None => self.readings.iter().rev().find_map(|word| find(word)),
        };
        if chosen.is_none() {
            let [first, second] = readings.each_ref().map(|reading| reading.word);
            let hint =
                format!("pick a reading; the command takes `--reading {first}` or `--reading {second}`");
            let asked = readings.into_iter().fold(diagnostic(at, question).hint(hint), |asked, reading| {
                asked.fix(reading.label, span(&reading.edit.0), reading.edit.1)
            });
            self.push(asked);
        }
        chosen
    }

    pub fn distribution(
        &mut self,
        at: &At,
        transition: &str,
        family: &str,
        arguments: &[(&str, f64)],
    ) -> Option<Distribution> {
        let refuse = |why| self.problem(at, format!("the delay of `{transition}`: {why}"));
        Distribution::new(family, arguments).map_err(refuse).ok()
    }

    /// A finite number, or 1 in its stead after a problem.
    pub fn number(&mut self, text: &str, at: &At, what: What) -> f64 {
        let text = text.trim();
        if let Some(number) = parse_number(text) {
            return number;
        }
        let pointed = text.replace(',', ".");
        if parse_number(&pointed).is_some() {
            let message = format!("{} is `{}`, with a decimal comma", what(), excerpt(text));
            let problem =
                diagnostic(at, message).hint("write a decimal point, and no separator between thousands");
            self.push(problem.fix(format!("Write {pointed}"), span(at), pointed));
        } else {
            self.problem(at, format!("{} must be a number, but is `{}`", what(), excerpt(text)));
        }
        1.0
    }

    /// A number that is not negative.
    pub fn amount(&mut self, text: &str, at: &At, what: What) -> f64 {
        let number = self.number(text, at, what);
        if number < 0.0 {
            self.problem(at, format!("{} is negative: {number}", what()));
        }
        number.abs()
    }

    /// A whole number that is not negative. It may be spelt as a real, like `1.0E0`.
    pub fn count(&mut self, text: &str, at: &At, what: What) -> f64 {
        let number = self.amount(text, at, what);
        if number.fract() != 0.0 {
            self.problem(at, format!("{} must be a whole number, but is {number}", what()));
        }
        number
    }
}

pub fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

pub fn diagnostic(at: &At, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(message).at(span(at))
}

/// The refusal for a limit that the source outgrows at `at`.
pub fn exceeded(limits: &Limits, name: &str, unit: &str, at: &At) -> Error {
    let mut error = limits.exceeded(name, "the file has", unit);
    error.diagnostics[0].span = Some(span(at));
    error
}

pub fn span(at: &At) -> Span {
    Span::new(at.start, at.end)
}

/// The start of a text, short enough for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
