//! The flags that several commands share, and how their values are written.

use std::path::PathBuf;

use clap::Args;

use crate::error::{Diagnostic, Result, list};
use crate::numeric::digits::rounded;
use crate::study::Study;

#[derive(Args)]
pub struct Formula {
    /// A formula whose probability is wanted, or a whole query such as "E=? [ tank ]"
    #[arg(long, value_name = "F", allow_hyphen_values = true)]
    formula: Option<String>,
    /// The time at which the formula is judged [default: 0]
    #[arg(long, value_name = "T", requires = "formula", value_parser = time, allow_negative_numbers = true)]
    at: Option<f64>,
}

impl Formula {
    /// Adds the formula as a check, if there is one, and returns its name.
    pub fn add(&self, study: &mut Study) -> Result<Option<String>> {
        self.formula.as_ref().map(|formula| study.add_check(formula, self.at.unwrap_or(0.0))).transpose()
    }
}

/// One check, by name or as a formula.
#[derive(Args)]
pub struct Question {
    /// One of the model's checks
    #[arg(long, value_name = "NAME", conflicts_with = "formula")]
    check: Option<String>,
    #[command(flatten)]
    formula: Formula,
}

impl Question {
    /// The name of the check that was asked for.
    pub fn named(&self, study: &mut Study) -> Result<Option<String>> {
        Ok(self.formula.add(study)?.or(self.check.clone()))
    }

    /// The same, or else the model's only check.
    pub fn needed(&self, study: &mut Study) -> Result<String> {
        if let Some(name) = self.named(study)? {
            return study.model().check(&name).map(|_| name);
        }
        match study.model().checks().collect::<Vec<_>>()[..] {
            [] => Err(no_check().into()),
            [only] => Ok(only.to_owned()),
            ref several => {
                let hint = format!("give `--check` one of {}", list(several.iter().copied(), "and"));
                Err(Diagnostic::error("the model has several checks").hint(hint).into())
            }
        }
    }
}

pub fn no_check() -> Diagnostic {
    Diagnostic::error("the model has no check").hint("add one, or ask with `--formula`")
}

#[derive(Args)]
pub struct Repeat {
    /// Do the analysis N times and print once, for benchmarks
    #[arg(long, value_name = "N", default_value = "1", value_parser = positive_count, help_heading = "Limits")]
    repeat: usize,
}

impl Repeat {
    pub fn run<T>(&self, mut work: impl FnMut() -> Result<T>) -> Result<T> {
        self.before(&mut work)?;
        work()
    }

    /// Does `work` all but the last time.
    pub fn before<T>(&self, mut work: impl FnMut() -> Result<T>) -> Result<()> {
        (1..self.repeat).try_for_each(|_| work().map(|result| drop(std::hint::black_box(result))))
    }
}

type Parsed<T> = std::result::Result<T, String>;

pub fn number(text: &str) -> Parsed<f64> {
    let value = crate::language::lexer::number_value(text.trim());
    match value.is_finite() {
        true => Ok(value),
        false if text.contains(',') => Err(format!("`{text}` is not a number: write decimals with a point")),
        false => Err(format!("`{text}` is not a number")),
    }
}

/// A number, or a percentage.
pub fn share(text: &str) -> Parsed<f64> {
    match text.trim().strip_suffix('%') {
        Some(percent) => Ok(rounded(number(percent)? / 100.0, 15)),
        None => number(text),
    }
}

pub fn time(text: &str) -> Parsed<f64> {
    number(text).and_then(|time| if time >= 0.0 { Ok(time) } else { Err("time starts at 0".to_owned()) })
}

/// A whole number, which may be written as `1e6`.
pub fn count(text: &str) -> Parsed<usize> {
    let whole = |value: &f64| value.fract() == 0.0 && *value >= 0.0;
    number(text)
        .ok()
        .filter(whole)
        .map(|value| value as usize)
        .ok_or(format!("`{text}` is not a whole number"))
}

pub fn positive_count(text: &str) -> Parsed<usize> {
    count(text).and_then(|count| if count > 0 { Ok(count) } else { Err("it must be at least 1".to_owned()) })
}

/// `NAME=VALUE`. Backticks may quote the name, as in a model.
pub fn assignment(text: &str) -> Parsed<(String, String)> {
    let quoted = text.strip_prefix('`').and_then(|rest| rest.split_once("`="));
    let (name, value) = quoted.or(text.rsplit_once('=')).ok_or("write it as NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// `LO..HI`
pub fn range(text: &str) -> Parsed<(f64, f64)> {
    let ends = text.split_once("..").filter(|(_, high)| !high.starts_with(".."));
    let (low, high) = ends.filter(|_| !text.contains("...")).ok_or("write a range as LO..HI")?;
    Ok((number(low)?, number(high)?))
}

pub fn svg_path(text: &str) -> Parsed<PathBuf> {
    let path = PathBuf::from(text);
    // This also keeps a slip from overwriting the model.
    match path.extension() {
        Some(extension) if !extension.eq_ignore_ascii_case("svg") => {
            Err("plots are SVG: end the name in .svg".to_owned())
        }
        _ => Ok(path),
    }
}
