//! The distribution of a general transition, as FST and HPnG spell it.

use crate::distribution::Distribution;
use crate::import::net::{Kind, Node};
use crate::import::report::{At, Reading, Report, diagnostic, excerpt, parse_number, span};
use crate::import::text::call;

const SPELLINGS: &str = "exp{rate}, uni{min,max}, norm{mean,sd}, foldednorm{mean,sd}, dtrm{delay}, or Polder's own, like gamma(shape = 2, scale = 3)";

/// The transition that `text` describes. It fires once.
pub fn read(text: &str, at: &At, node: &mut Node, report: &mut Report) -> Kind {
    let answer = report.answer(&node.name).filter(|answer| answer.contains(['{', '(']));
    let text = answer.unwrap_or(text);
    if answer.is_some() {
        node.note("the distribution was given on import");
    }
    let compact: String = text.split_whitespace().collect();
    let (family, arguments) = match compact.split_once('{') {
        Some((family, rest)) => (family.to_lowercase(), rest.strip_suffix('}')),
        None => (String::new(), None),
    };
    let mut law = Law { text, at, node, report };
    let law = match (family.as_str(), arguments) {
        ("dtrm", Some(list)) => {
            law.node.note("a general transition with a fixed delay is timed, fires once and loses every tie");
            return Kind::Timed { delay: law.numbers(list).map_or(1.0, |[delay]| delay), once: true };
        }
        ("exp", Some(list)) => law.named("exponential", ["rate"], list),
        ("uni", Some(list)) => law.named("uniform", ["min", "max"], list),
        ("norm", Some(list)) => {
            law.node.note("FST loses the mass of a normal delay below 0, whereas Polder truncates at 0 and renormalises");
            law.named("normal", ["mean", "sd"], list)
        }
        ("foldednorm", Some(list)) => law.named("folded_normal", ["mean", "sd"], list),
        ("foldednormal", Some(list)) => {
            law.node.note("read as mean and sd, although HPnG ignores them and always takes mean 2 and sd 1");
            law.named("folded_normal", ["mean", "sd"], list)
        }
        ("gamma", Some(list)) => law.gamma(list),
        ("gen", Some(cdf)) => law.general(cdf),
        _ => law.unbraced(&compact),
    };
    Kind::random(law, Some("once"))
}

/// Each reader gives `None` after it has reported a problem.
struct Law<'a, 'r> {
    text: &'a str,
    at: &'a At,
    node: &'a mut Node,
    report: &'a mut Report<'r>,
}

impl Law<'_, '_> {
    fn problem<T>(&mut self, what: &str, hint: &str) -> Option<T> {
        let message = format!("the distribution of `{}`, `{}`, {what}", self.node.name, excerpt(self.text));
        self.report.hinted(self.at, message, hint);
        None
    }

    fn numbers<const N: usize>(&mut self, list: &str) -> Option<[f64; N]> {
        let Some(numbers) = list.split(',').map(parse_number).collect::<Option<Vec<_>>>() else {
            return self
                .problem("has an argument that is not a number", &format!("the spellings are {SPELLINGS}"));
        };
        let given = numbers.len();
        numbers.try_into().ok().or_else(|| match given > N {
            true => self.problem("has too many numbers, or a decimal comma", "write a decimal point"),
            false => self.problem(&format!("needs {N} numbers"), &format!("the spellings are {SPELLINGS}")),
        })
    }

    fn named<const N: usize>(&mut self, family: &str, names: [&str; N], list: &str) -> Option<Distribution> {
        let arguments: Vec<_> = names.into_iter().zip(self.numbers::<N>(list)?).collect();
        self.build(family, &arguments)
    }

    fn build(&mut self, family: &str, arguments: &[(&str, f64)]) -> Option<Distribution> {
        self.report.distribution(self.at, &self.node.name, family, arguments)
    }

    /// Asks whether the last argument is `words[0]`, the likelier, or `words[1]`.
    fn either(
        &mut self,
        family: &str,
        known: Option<(&str, f64)>,
        words: [&'static str; 2],
        value: f64,
    ) -> Option<Distribution> {
        let arguments = |word| known.into_iter().chain([(word, value)]).collect::<Vec<_>>();
        let readings = words.map(|word| Reading {
            word,
            label: format!("{value} is the {word}"),
            edit: (self.at.clone(), call(family, &arguments(word))),
        });
        let (name, text, [first, second]) = (&self.node.name, excerpt(self.text), words);
        let question =
            format!("`{name}` has the distribution `{text}`: is {value} its {first} or its {second}?");
        let word = self.report.choose(self.at, name, question, readings)?;
        self.node.note(format!("in `{text}`, {value} is read as the {word}"));
        self.build(family, &arguments(word))
    }

    fn gamma(&mut self, list: &str) -> Option<Distribution> {
        let [shape, second] = self.numbers(list)?;
        self.either("gamma", Some(("shape", shape)), ["scale", "rate"], second)
    }

    fn general(&mut self, cdf: &str) -> Option<Distribution> {
        let bare = cdf.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(cdf);
        match bare.strip_prefix("1-exp(-s/").and_then(|rest| rest.strip_suffix(')')) {
            Some(mean) if parse_number(&mean.replace(',', ".")).is_some() => {
                self.named("exponential", ["mean"], mean)
            }
            _ => self
                .problem("is a formula other than `1 - exp(-s/mean)`", &format!("write one of {SPELLINGS}")),
        }
    }

    fn unbraced(&mut self, compact: &str) -> Option<Distribution> {
        let (family, list) =
            compact.strip_suffix(')').and_then(|open| open.split_once('(')).unwrap_or(("exp", compact));
        if let Some(arguments) = named_arguments(list) {
            return self.build(family, &arguments);
        }
        if family.eq_ignore_ascii_case("exp") && parse_number(&list.replace(',', ".")).is_some() {
            return match self.numbers(list)? {
                // As a mean, 1 is the same.
                [1.0] => self.build("exponential", &[("rate", 1.0)]),
                [value] => self.either("exponential", None, ["mean", "rate"], value),
            };
        }
        let name = &self.node.name;
        let found =
            if compact.is_empty() { String::new() } else { format!(", only `{}`", excerpt(self.text)) };
        let hint =
            format!("write one of {SPELLINGS}; the command also takes `--reading '{name}=exp{{0.1}}'`");
        let problem =
            diagnostic(self.at, format!("the general transition `{name}` has no distribution{found}"));
        self.report.push(problem.hint(hint).fix("Take exp{1} for now", span(self.at), " exp{1}"));
        None
    }
}

/// Arguments as Polder spells them.
fn named_arguments(list: &str) -> Option<Vec<(&str, f64)>> {
    let argument =
        |text| str::split_once(text, '=').and_then(|(name, value)| Some((name, parse_number(value)?)));
    list.split(',').map(argument).collect()
}
