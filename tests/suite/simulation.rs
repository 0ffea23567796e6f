//! The simulator, through the public API and the command.

mod generated;
mod intervals;
mod outlets;
mod runs;
mod sampling;

use polder::{Answer, Method, Model, Result, Study};

use crate::support::assert_cases;

/// A study that simulates with a fixed seed, on one thread.
fn study(text: &str) -> Study {
    let mut study = Study::new(&Model::parse(text).unwrap_or_else(|error| panic!("{error}\n{text}")));
    (study.options.method, study.options.seed) = (Some(Method::Simulation), Some(1));
    study.options.threads = Some(1);
    study
}

fn ask(study: &Study, query: &str, at: f64) -> Result<Answer> {
    let mut study = study.clone();
    let name = study.add_check(query, at)?;
    study.check(&name)
}

/// Checks queries on a net in which chance has no part.
#[track_caller]
fn assert_values(text: &str, cases: &[(&str, f64, f64)]) {
    let mut study = study(text);
    study.options.runs = Some(2);
    for &(query, at, expected) in cases {
        let found = ask(&study, query, at).unwrap_or_else(|error| panic!("{query} at {at}: {error}")).value;
        assert!(
            (found - expected).abs() <= 1e-9 * expected.abs(),
            "{query} at {at} is {found}, not {expected}"
        );
    }
}

/// Checks that the 99.9% interval from 5,000 runs holds each expected value.
#[track_caller]
fn assert_covered(text: &str, cases: &[(&str, f64, f64)]) {
    let mut study = study(text);
    (study.options.runs, study.options.confidence) = (Some(5000), 0.999);
    for &(query, at, expected) in cases {
        let Answer { low, high, .. } = ask(&study, query, at).unwrap();
        assert!(low <= expected && expected <= high, "{query} at {at}: {expected} is not in {low}..{high}");
    }
}

#[test]
fn the_water_tower_matches_its_reference() {
    assert_cases("water-tower.json", "auto");
}

#[test]
fn the_examples_match_their_reference() {
    assert_cases("examples.json", "simulation");
}

#[test]
fn random_nets_match_their_reference() {
    assert_cases("random-nets.json", "simulation");
}

#[test]
fn nets_without_tanks_match_their_reference() {
    assert_cases("stpn/cases.json", "simulation");
}
