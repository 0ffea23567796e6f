//! Numbers, tables and CSV as the command prints them.

use crate::method::Method;
use crate::numeric::Estimate;
use crate::numeric::digits::{bounded, interval, round_up, significant};

const DIGITS: [f64; 9] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0];

/// `text` without the control characters by which a model could steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control(), " ")
}

/// A value with as many digits as its bounds support, and eight at most.
pub fn value(estimate: Estimate) -> String {
    bounded(estimate, 8)
}

/// How a value was obtained and how sure it is.
pub fn provenance(method: Method, low: f64, high: f64, confidence: f64) -> String {
    match method {
        _ if method.is_sampled() => {
            format!("{}, {} interval {}", method.name(), percent(confidence), interval(low, high))
        }
        _ if high == low => format!("{}, exact", method.name()),
        _ if (Estimate { value: low, low, high }).is_sharp() => {
            format!("{}, exact to ±{:.0e}", method.name(), round_up((high - low).max(1e-300), &DIGITS))
        }
        _ => format!("{}, somewhere from {}", method.name(), interval(low, high)),
    }
}

pub fn percent(share: f64) -> String {
    format!("{}%", significant(100.0 * share, 10))
}

/// `3 regions`, `1 region`.
pub fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).to_vec()
}

/// Rows in aligned columns, each ending in a line end.
pub fn table(rows: &[Vec<String>]) -> String {
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max();
    let widths: Vec<usize> = (0..).map_while(width).collect();
    let mut text = String::new();
    for row in rows {
        let shown = row.iter().zip(&widths).filter(|(_, width)| **width > 0);
        let padded =
            |(cell, width): (&String, &usize)| printable(cell) + &" ".repeat(width - cell.chars().count());
        text += shown.map(padded).collect::<Vec<_>>().join("  ").trim_end();
        text.push('\n');
    }
    text
}

/// A user's text as a CSV field that a spreadsheet will not run as a formula.
pub fn csv_text(text: &str) -> String {
    let risky = text.starts_with(['=', '+', '-', '@', '\t', '\r']) && text.parse::<f64>().is_err();
    let text = if risky { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
