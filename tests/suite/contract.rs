//! Corners of the language and of the semantics, on small nets whose answers are known in closed form.

mod discrete;
mod fluid;
mod queries;

use crate::support::{check, value};

/// The exact engines for nets without tanks.
const DISCRETE: &[&str] = &["regions", "classes"];

/// The engines for nets with tanks. Simulation is exact where nothing is left to chance.
const CERTAIN: &[&str] = &["regions", "simulation"];

const REGIONS: &[&str] = &["regions"];

/// Asserts each (query, time, answer) with each method. In `text`, a `;` ends a line.
#[track_caller]
fn assert_answers(methods: &[&str], text: &str, cases: &[(&str, f64, f64)]) {
    let text = text.replace(';', "\n");
    for method in methods {
        for &(query, at, expected) in cases {
            let actual = value(&text, query, at, method);
            let is_close = (actual - expected).abs() <= 1e-9 * expected.abs().max(1.0);
            assert!(is_close, "{query} at {at} is {actual} by {method}, and should be {expected}");
        }
    }
}

#[track_caller]
fn assert_refused(text: &str, query: &str, at: f64, cause: &str) {
    let run = check(&text.replace(';', "\n"), query, at, "auto");
    assert!(run.status == 2 && run.stderr.contains(cause), "{}{}", run.stdout, run.stderr);
}
