//! Repair models.

mod closed_forms;
mod errors;
mod generated;
mod paper;
mod strategies;
mod unlumped;

use polder::{Answer, Method, Model, Study};

/// A study of `text` with one more check, called `it`.
#[track_caller]
fn study(text: &str, check: &str) -> Study {
    let model = Model::parse(&format!("{text}check it: {check}"))
        .unwrap_or_else(|error| panic!("{text}{check}: {error}"));
    let mut study = Study::new(&model);
    study.options.seed = Some(1);
    study
}

#[track_caller]
fn answer(text: &str, check: &str) -> Answer {
    study(text, check).check("it").unwrap_or_else(|error| panic!("{text}{check}: {error}"))
}

/// The Markov chain gives `expected` within `tolerance`, and with a narrow bound that holds.
#[track_caller]
fn assert_exact(text: &str, check: &str, expected: f64, tolerance: f64) {
    let found = answer(text, check);
    let context = format!("{text}{check}: {found:?}, expected {expected:e}");
    assert_eq!(found.method, Method::Markov, "{context}");
    assert!((found.value - expected).abs() <= tolerance, "{context}");
    // The expected value has an error of its own.
    let slack = tolerance.min(1e-11 * expected.abs().max(1.0));
    assert!(found.low - slack <= expected && expected <= found.high + slack, "{context}");
    assert!(found.high - found.low <= 1e-8 * expected.abs().max(100.0), "{context}");
}
