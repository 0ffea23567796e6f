//! Numbers, formulas and lists as people read them. Names stand between backticks.

use crate::error::phrase;
use crate::model::Model;
use crate::numeric::digits::typeset;

const DIGITS: usize = 4;

pub fn number(value: f64) -> String {
    typeset(value, DIGITS)
}

/// Two numbers, with as many digits as it takes to tell them apart.
pub fn distinct(a: f64, b: f64) -> (String, String) {
    let digits = (DIGITS..13).find(|&digits| typeset(a, digits) != typeset(b, digits));
    (typeset(a, digits.unwrap_or(DIGITS)), typeset(b, digits.unwrap_or(DIGITS)))
}

/// A sum of multiples, such as `3 + 2s − t`. The constant has the name "".
pub fn linear<'a>(terms: impl IntoIterator<Item = (f64, &'a str)>, digits: usize) -> String {
    let mut terms: Vec<(f64, &str)> = terms.into_iter().filter(|&(factor, _)| factor != 0.0).collect();
    if let Some(first) = terms.iter().position(|&(factor, _)| factor > 0.0) {
        terms[..=first].rotate_right(1);
    }
    let mut text = String::new();
    for (factor, name) in terms {
        text += match (text.is_empty(), factor < 0.0) {
            (true, false) => "",
            (true, true) => "−",
            (false, false) => " + ",
            (false, true) => " − ",
        };
        let size = typeset(factor.abs(), digits);
        if size != "1" || name.is_empty() {
            text += &size;
            text += if name.len() > 1 || (size.contains('e') && !name.is_empty()) { " " } else { "" };
        }
        text += name;
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// `a, b and c`. Past `most` items, the rest are counted.
pub fn enumerate(items: Vec<String>, most: usize) -> String {
    phrase(items, most, "and")
}

/// The unit of time, where the labels of the parameters agree on one: "Rain starts at (h)".
///
/// The language itself has no units.
pub fn time_unit(model: &Model) -> Option<&str> {
    const UNITS: [&str; 14] = [
        "ms", "s", "seconds", "min", "minutes", "h", "hours", "d", "days", "weeks", "months", "y", "yr",
        "years",
    ];
    let labels = model.parameters().iter().filter_map(|parameter| parameter.label.as_deref());
    let mut units = labels
        .filter_map(|label| Some(label.strip_suffix(')')?.rsplit_once('(')?.1))
        .filter(|unit| UNITS.contains(unit));
    let first = units.next()?;
    units.all(|unit| unit == first).then_some(first)
}
