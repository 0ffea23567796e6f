//! The values that a parameter takes in a sweep.

use std::fmt;

use serde::Serialize;

use super::Study;
use crate::error::{Diagnostic, Error, Result};
use crate::numeric::digits::{decimal, in_full, rounded};

/// A parameter's value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// A number.
    Number(f64),
    /// One of its choices.
    Word(String),
}

impl Value {
    /// The number, unless it is a word.
    pub fn number(&self) -> Option<f64> {
        if let Value::Number(number) = self { Some(*number) } else { None }
    }
}

/// Writes the value as [`Study::set`] takes it, with every digit.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Number(number) => f.write_str(&in_full(*number)),
            Value::Word(word) => f.write_str(word),
        }
    }
}

/// One axis of a sweep.
#[derive(Clone, Debug, PartialEq)]
pub struct Over {
    pub(super) parameter: String,
    range: Option<(f64, f64)>,
    count: Option<usize>,
    list: Option<Vec<String>>,
}

impl Over {
    /// The parameter's choices, or its whole range: at each step if it has one, and otherwise at 21 points.
    pub fn parameter(name: &str) -> Self {
        Self { parameter: name.to_owned(), range: None, count: None, list: None }
    }

    /// From `from` to `to`, in place of the parameter's own range.
    pub fn between(self, from: f64, to: f64) -> Self {
        Self { range: Some((from, to)), ..self }
    }

    /// At `count` evenly spaced points, both ends included.
    pub fn points(self, count: usize) -> Self {
        Self { count: Some(count), ..self }
    }

    /// At just these numbers or choices.
    pub fn at<T: ToString>(self, values: impl IntoIterator<Item = T>) -> Self {
        Self { list: Some(values.into_iter().map(|value| value.to_string()).collect()), ..self }
    }
}

const DEFAULT_POINTS: usize = 21;
/// A step that cuts the range finer than this is only there for the slider.
const MOST_STEPS: f64 = 200.0;

/// `count` evenly spaced numbers, both ends included, that are as round as they are on paper.
pub fn evenly(from: f64, to: f64, count: usize) -> Vec<f64> {
    let last = count.saturating_sub(1);
    let inside = |i: usize| {
        let share = i as f64 / last as f64;
        let exact = from * (1.0 - share) + to * share;
        let lost = (from.abs().max(to.abs()) / exact.abs()).log10().round();
        if lost < 13.0 { rounded(exact, 14 - lost as usize) } else { 0.0 }
    };
    let point = |i: usize| match i {
        0 => from,
        _ if i == last => to,
        _ => inside(i),
    };
    (0..count).map(point).collect()
}

impl Study {
    /// The values that `over` stands for.
    pub(super) fn values_of(&self, over: &Over, check: usize) -> Result<Vec<Value>> {
        let index = self.model.parameter(&over.parameter)?;
        let parameter = &self.model.parameters()[index];
        let name = &over.parameter;
        if over.count == Some(0) || over.list.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::input(format!("the sweep over `{name}` has no points")));
        }
        if let Some(list) = &over.list {
            return list.iter().map(|text| self.value_of(index, text)).collect();
        }
        if !parameter.choices.is_empty() && over.range.is_none() && over.count.is_none() {
            return Ok(parameter.choices.iter().map(|word| Value::Word(word.to_string())).collect());
        }
        let (from, to) = self.range_of(index, over.range)?;
        let numbers = match over.count {
            Some(count) if count > self.options.limits.sweep_points => return Err(self.too_many_points()),
            Some(count) => evenly(from, to, count),
            None => {
                let step = parameter.step.filter(|step| (to - from).abs() / step <= MOST_STEPS);
                match step.or_else(|| self.takes_whole_numbers(index, (from, to), check).then_some(1.0)) {
                    Some(step) => stepped(from, to, step, MOST_STEPS as usize + 1),
                    None => evenly(from, to, if from == to { 1 } else { DEFAULT_POINTS }),
                }
            }
        };
        Ok(numbers.into_iter().map(Value::Number).collect())
    }

    /// Reads `text` as `--set` would.
    pub(super) fn value_of(&self, index: usize, text: &str) -> Result<Value> {
        let parameter = &self.model.parameters()[index];
        let mut values = self.values.clone();
        self.model.set(&mut values, &parameter.name, text)?;
        Ok(if parameter.choices.is_empty() {
            Value::Number(self.model.value(&values, index))
        } else {
            Value::Word(text.trim().to_owned())
        })
    }

    /// The range that was asked for, or else the parameter's own.
    pub(super) fn range_of(&self, index: usize, asked: Option<(f64, f64)>) -> Result<(f64, f64)> {
        let parameter = &self.model.parameters()[index];
        let name = &parameter.name;
        if !parameter.choices.is_empty() {
            let hint = format!("compare its choices with `polder sweep --over {name}`");
            return Err(Diagnostic::error(format!("`{name}` is a choice of words, not a number"))
                .hint(hint)
                .into());
        }
        let Some((from, to)) = asked.or(parameter.range) else {
            let hint = format!("add `{{ range LO..HI }}` to it, or ask for `{name}=LO..HI`");
            return Err(Diagnostic::error(format!("`{name}` has no range")).hint(hint).into());
        };
        if !(to - from).is_finite() {
            return Err(Error::input(format!(
                "`{name}` cannot run from {} to {}",
                decimal(from),
                decimal(to)
            )));
        }
        Ok((from, to))
    }

    /// Whether the model refuses fractions for this parameter, as it does for tokens and crews.
    pub(super) fn takes_whole_numbers(&self, index: usize, (from, to): (f64, f64), check: usize) -> bool {
        let accepts = |number: f64| {
            let mut values = self.values.clone();
            values.set_number(index, number);
            self.model.instantiate(&values, Some(check)).is_ok()
        };
        let middle = ((from + to) / 2.0).floor();
        let whole = from.fract() == 0.0 && to.fract() == 0.0;
        whole && !accepts(middle + std::f64::consts::FRAC_1_PI) && accepts(middle) && accepts(middle + 1.0)
    }

    pub(crate) fn too_many_points(&self) -> Error {
        self.options.limits.exceeded("sweep_points", "the sweep has", "points")
    }
}

/// At most `most` numbers from `from` towards `to`, each a whole number of steps from the start.
pub(super) fn stepped(from: f64, to: f64, step: f64, most: usize) -> Vec<f64> {
    let steps = ((to - from).abs() / step + 1e-9).floor();
    let at = |taken: f64| from + (taken * step).copysign(to - from);
    if steps < most as f64 {
        return evenly(from, rounded(at(steps), 14), steps as usize + 1);
    }
    evenly(0.0, steps, most).into_iter().map(|taken| at(taken.round())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grids_are_as_round_as_on_paper() {
        assert_eq!(evenly(0.1, 4.0, 40), Vec::from_iter((1..=40).map(|i| f64::from(i) / 10.0)));
        assert_eq!(evenly(-0.3, 0.6, 10), Vec::from_iter((-3..=6).map(|i| f64::from(i) / 10.0)));
        assert_eq!(evenly(2.0, 1.0, 3), [2.0, 1.5, 1.0]);
        assert_eq!(evenly(7.0, 9.0, 1), [7.0]);
        assert_eq!(stepped(0.0, 0.35, 0.1, 100), [0.0, 0.1, 0.2, 0.3]);
        assert_eq!(stepped(1.0, 100.0, 1.0, 4), [1.0, 34.0, 67.0, 100.0]);
    }
}
