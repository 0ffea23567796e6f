//! Numbers, tables and CSV as the command prints them.

use crate::estimate::Method;
use crate::study::significant;

/// `text` without the control characters by which a model could steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control(), " ")
}

/// A value with eight digits, or with fewer where its interval is too wide for them to mean anything.
pub fn value(value: f64, low: f64, high: f64) -> String {
    let magnitude = |x: f64| x.abs().log10().floor();
    let meant = magnitude(value) - magnitude((high - low) / 2.0) + 2.0;
    let mut digits = if meant.is_nan() { 8.0 } else { meant.clamp(2.0, 8.0) };
    // Being close to 1 is not being certain.
    if value < 1.0 && (high < 1.0 - 1e-13 || high - low > 1e-9) {
        digits = digits.max(-magnitude(1.0 - value) + 1.0);
    }
    significant(value, digits.min(15.0) as usize)
}

/// An interval, rounded outwards to two digits of its width.
pub fn interval(low: f64, high: f64) -> String {
    let unit = 10f64.powf(((high - low) / 2.0).log10().floor() - 1.0);
    let [low, high] = if unit.is_normal() {
        [(low / unit).floor() * unit, (high / unit).ceil() * unit]
    } else {
        [low, high]
    };
    format!("{} to {}", significant(low, 12), significant(high, 12))
}

/// How a value was obtained and how sure it is.
pub fn provenance(method: Method, low: f64, high: f64, confidence: f64) -> String {
    match method {
        Method::Simulation => format!("simulation, {} interval {}", percent(confidence), interval(low, high)),
        _ if high == low => format!("{}, exact", method.name()),
        _ => format!("{}, exact to ±{:.0e}", method.name(), (high - low) * 0.75),
    }
}

pub fn percent(share: f64) -> String {
    format!("{}%", significant(100.0 * share, 10))
}

/// `3 regions`, `1 region`.
pub fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_follow_the_error() {
        assert_eq!(value(0.621_509_463_2, 0.621_509_463_2, 0.621_509_463_21), "0.62150946");
        assert_eq!(value(0.621_509, 0.6165, 0.6264), "0.6215");
        assert_eq!(value(0.999_999_999_93, 0.999_999_999_929, 0.999_999_999_931), "0.99999999993");
        assert_eq!(value(1.0 - 1e-16, 1.0 - 1e-12, 1.0), "1");
        assert_eq!(value(0.0, 0.0, 0.004), "0");
        assert_eq!(interval(0.616_58, 0.626_41), "0.6165 to 0.6265");
    }
}
