//! What a reader has to tell the user, and what the user has already answered.

use std::cell::RefCell;

use crate::distribution::Distribution;
use crate::error::{Diagnostic, Error, ErrorKind, Fix, Result, Span};
use crate::limits::Limits;
use crate::numeric::Sort;

/// Enough to fix a file in a few rounds, and few enough that a wrong file is refused quickly.
const MOST_PROBLEMS: usize = 20;

/// What a number may be. None is infinite.
#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Real,
    /// Not negative.
    Amount,
    /// Whole and not negative. It may be spelt as a real, like `1.0E0`.
    Count,
}

/// Collects problems, so that a reader can go on and show several at once. Every row and element shares it.
pub struct Report<'a> {
    pub limits: &'a Limits,
    readings: &'a [String],
    problems: RefCell<Vec<Diagnostic>>,
    /// Notes that belong to no place or transition.
    pub notes: RefCell<Vec<(Span, String)>>,
}

impl<'a> Report<'a> {
    pub fn new(readings: &'a [String], limits: &'a Limits) -> Self {
        Report { limits, readings, problems: RefCell::default(), notes: RefCell::default() }
    }

    pub fn note(&self, at: Span, note: String) {
        self.notes.borrow_mut().push((at, note));
    }

    pub fn problem(&self, at: Span, message: String) {
        self.push(Diagnostic::error(message).at(at));
    }

    pub fn hinted(&self, at: Span, message: String, hint: &str) {
        self.push(Diagnostic::error(message).at(at).hint(hint));
    }

    /// Reports why there is nothing to give.
    pub fn refuse<T>(&self, at: Span, message: String, hint: &str) -> Option<T> {
        self.hinted(at, message, hint);
        None
    }

    pub fn push(&self, problem: Diagnostic) {
        let mut problems = self.problems.borrow_mut();
        if problems.len() < MOST_PROBLEMS {
            problems.push(problem);
        }
    }

    pub fn finish(&self) -> Result<()> {
        let mut diagnostics = self.problems.take();
        diagnostics.order_by_key(|problem| problem.span.map(|span| span.start));
        if diagnostics.is_empty() {
            Ok(())
        } else {
            Err(Error { kind: ErrorKind::Input, diagnostics, reason: None })
        }
    }

    /// The refusal for a limit that the source outgrows at `at`.
    pub fn exceeded(&self, name: &str, unit: &str, at: Span) -> Error {
        let mut error = self.limits.exceeded(name, "the file has", unit);
        error.diagnostics[0].span = Some(at);
        error
    }

    /// What the user gave for this transition alone, as `NAME=ANSWER`.
    pub fn answer(&self, transition: &str) -> Option<&'a str> {
        self.readings.iter().rev().find_map(|reading| reading.strip_prefix(transition)?.strip_prefix('='))
    }

    /// Which of two `words` the user chose with `--reading`, if any.
    pub fn reading(&self, transition: &str, words: [&'static str; 2]) -> Option<&'static str> {
        let find = |word: &str| words.into_iter().find(|&known| known == word);
        match self.answer(transition) {
            Some(word) => find(word),
            None => self.readings.iter().rev().find_map(|word| find(word)),
        }
    }

    /// The same where a choice is needed. Without one, the question becomes a problem, and `settle` gives
    /// the edit of the source that picks a word for good.
    pub fn choose(
        &self,
        transition: &str,
        question: Diagnostic,
        words: [&'static str; 2],
        settle: &dyn Fn(&'static str) -> Fix,
    ) -> Option<&'static str> {
        let chosen = self.reading(transition, words);
        if chosen.is_none() {
            let [first, second] = words;
            let hint =
                format!("pick a reading; the command takes `--reading {first}` or `--reading {second}`");
            self.push(Diagnostic { fixes: words.map(settle).into(), ..question.hint(hint) });
        }
        chosen
    }

    pub fn delay(&self, at: Span, of: &str, family: &str, arguments: &[(&str, f64)]) -> Option<Distribution> {
        let refuse = |why| self.problem(at, format!("the delay of `{of}`: {why}"));
        Distribution::new(family, arguments).map_err(refuse).ok()
    }

    /// The number in `text`, or one in its stead after a problem. `what` is like "the rate of `pump`".
    pub fn number(&self, text: &str, at: Span, domain: Domain, what: &dyn Fn() -> String) -> f64 {
        let complain = |fault: String| self.problem(at, format!("{} {fault}", what()));
        let text = text.trim();
        let Some(signed) = parse_number(text) else {
            if looks_like_number(text) {
                let pointed = text.replace(',', ".");
                let message = format!("{} is `{}`, with a decimal comma", what(), excerpt(text));
                let hint = "write a decimal point, and no separator between thousands";
                let problem = Diagnostic::error(message).at(at).hint(hint);
                self.push(problem.fix(format!("Write {pointed}"), at, pointed));
            } else {
                complain(format!("must be a number, but is `{}`", excerpt(text)));
            }
            return 1.0;
        };
        let number = if domain == Domain::Real { signed } else { signed.abs() };
        if number != signed {
            complain(format!("is negative: {signed}"));
        }
        if domain == Domain::Count && number.fract() != 0.0 {
            complain(format!("must be a whole number, but is {number}"));
        }
        number
    }
}

pub fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// Whether `text` is a number if a comma may stand for its point.
pub fn looks_like_number(text: &str) -> bool {
    parse_number(&text.replace(',', ".")).is_some()
}

/// A problem after which reading cannot go on.
pub fn fatal(at: Span, message: impl Into<String>, hint: &str) -> Error {
    Diagnostic::error(message).at(at).hint(hint).into()
}

/// The start of a text, short enough for a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
