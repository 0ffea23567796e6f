//! The distribution of a general transition, as FST and HPnG spell it.

use crate::distribution::Distribution;
use crate::error::{Diagnostic, Fix, Span};
use crate::import::net::{Kind, Node, Policy};
use crate::import::report::{Report, excerpt, looks_like_number, parse_number};
use crate::import::spellings::SPELLINGS;
use crate::import::text::call;

const USUAL: &str = "exp{rate}, uni{min,max}, norm{mean,sd}, foldednorm{mean,sd}, dtrm{delay}, or Polder's own, like gamma(shape = 2, scale = 3)";

/// The transition that `text` describes.
pub fn read(text: &str, at: Span, policy: Policy, node: &mut Node, report: &Report) -> Kind {
    let answer = report.answer(&node.name).filter(|answer| answer.contains(['{', '(']));
    let text = answer.unwrap_or(text);
    if answer.is_some() {
        node.note("the distribution was given on import");
    }
    let compact: String = text.split_whitespace().collect();
    let braced = compact.strip_suffix('}').and_then(|open| open.split_once('{'));
    let (mut word, list) = braced.map_or((String::new(), ""), |(word, list)| (word.to_lowercase(), list));
    if word == "foldednormal" {
        node.note("read as mean and sd, although HPnG ignores them and always takes mean 2 and sd 1");
        word = "foldednorm".into();
    }
    let mut column = Column { text, at, node, report };
    let delay = match (word.as_str(), SPELLINGS.iter().find(|it| it.fst == Some(&word))) {
        (_, Some(spelling)) => column.numbers(list, spelling.parameters.len()).and_then(|values| {
            if spelling.truncated {
                column.node.note("FST loses the mass of a normal delay below 0, whereas Polder truncates at 0 and renormalises");
            }
            column.build(spelling.family, &spelling.arguments(&values))
        }),
        ("dtrm", _) => {
            column.node.note("a general transition with a fixed delay is timed, fires once and loses every tie");
            return Kind::Timed { delay: column.numbers(list, 1).map_or(1.0, |it| it[0]), once: true };
        }
        ("gamma", _) => column.gamma(list),
        ("gen", _) => column.general(list),
        _ => column.unbraced(&compact),
    };
    Kind::random(delay, policy)
}

/// The text of a distribution. Each reader gives `None` after it has reported a problem.
struct Column<'a> {
    text: &'a str,
    at: Span,
    node: &'a mut Node,
    report: &'a Report<'a>,
}

impl Column<'_> {
    fn refuse<T>(&self, what: &str, hint: &str) -> Option<T> {
        let message = format!("the distribution of `{}`, `{}`, {what}", self.node.name, excerpt(self.text));
        self.report.refuse(self.at, message, hint)
    }

    fn numbers(&self, list: &str, count: usize) -> Option<Vec<f64>> {
        let misspelt = |what: &str| self.refuse(what, &format!("the spellings are {USUAL}"));
        match list.split(',').map(parse_number).collect::<Option<Vec<_>>>() {
            None => misspelt("has an argument that is not a number"),
            Some(numbers) if numbers.len() < count => misspelt(&format!("needs {count} numbers")),
            Some(numbers) if numbers.len() == count => Some(numbers),
            Some(_) => self.refuse("has too many numbers, or a decimal comma", "write a decimal point"),
        }
    }

    fn build(&self, family: &str, arguments: &[(&str, f64)]) -> Option<Distribution> {
        self.report.delay(self.at, &self.node.name, family, arguments)
    }

    /// Asks whether the last argument is `words[0]`, the likelier, or `words[1]`.
    fn either(
        &mut self,
        family: &str,
        known: &[(&str, f64)],
        words: [&'static str; 2],
        value: f64,
    ) -> Option<Distribution> {
        let arguments = |word| [known, &[(word, value)]].concat();
        let settle = |word| {
            let replacement = call(family, &arguments(word));
            Fix { label: format!("{value} is the {word}"), span: self.at, replacement }
        };
        let (name, text, [first, second]) = (&self.node.name, excerpt(self.text), words);
        let question =
            format!("`{name}` has the distribution `{text}`: is {value} its {first} or its {second}?");
        let word = self.report.choose(name, Diagnostic::error(question).at(self.at), words, &settle)?;
        self.node.note(format!("in `{text}`, {value} is read as the {word}"));
        self.build(family, &arguments(word))
    }

    fn gamma(&mut self, list: &str) -> Option<Distribution> {
        let values = self.numbers(list, 2)?;
        self.either("gamma", &[("shape", values[0])], ["scale", "rate"], values[1])
    }

    fn general(&self, cdf: &str) -> Option<Distribution> {
        let bare = cdf.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(cdf);
        let mean = bare.strip_prefix("1-exp(-s/").and_then(|rest| rest.strip_suffix(')'));
        match mean.filter(|mean| looks_like_number(mean)) {
            Some(mean) => self.build("exponential", &[("mean", self.numbers(mean, 1)?[0])]),
            None => {
                self.refuse("is a formula other than `1 - exp(-s/mean)`", &format!("write one of {USUAL}"))
            }
        }
    }

    fn unbraced(&mut self, compact: &str) -> Option<Distribution> {
        let (family, list) =
            compact.strip_suffix(')').and_then(|open| open.split_once('(')).unwrap_or(("exp", compact));
        if let Some(arguments) = list.split(',').map(named_argument).collect::<Option<Vec<_>>>() {
            return self.build(family, &arguments);
        }
        if family.eq_ignore_ascii_case("exp") && looks_like_number(list) {
            return match self.numbers(list, 1)?[0] {
                // As a mean, 1 is the same.
                1.0 => self.build("exponential", &[("rate", 1.0)]),
                value => self.either("exponential", &[], ["mean", "rate"], value),
            };
        }
        let name = &self.node.name;
        let found =
            if compact.is_empty() { String::new() } else { format!(", only `{}`", excerpt(self.text)) };
        let hint = format!("write one of {USUAL}; the command also takes `--reading '{name}=exp{{0.1}}'`");
        let problem =
            Diagnostic::error(format!("the general transition `{name}` has no distribution{found}"));
        self.report.push(problem.at(self.at).hint(hint).fix("Take exp{1} for now", self.at, " exp{1}"));
        None
    }
}

/// An argument as Polder spells it.
fn named_argument(text: &str) -> Option<(&str, f64)> {
    text.split_once('=').and_then(|(name, value)| Some((name, parse_number(value)?)))
}
