//! Each engine's bounds against exact arithmetic, and the inputs on which doubles go wrong.

mod budgets;
mod chains;
mod cone;
mod exact;
mod long_runs;
mod tanks;

use polder::{Answer, Method, Model, Study};

use crate::support::{assert_cases, polder};

fn answer(text: &str, query: &str, at: f64, method: Option<Method>) -> polder::Result<Answer> {
    let mut study = Study::new(&Model::parse(text)?);
    (study.options.method, study.options.seed) = (method, Some(1));
    if method == Some(Method::Simulation) {
        (study.options.runs, study.options.confidence) = (Some(400), 0.99999);
    }
    let name = study.add_check(query, at)?;
    study.check(&name)
}

#[test]
fn the_edge_cases_hold() {
    assert_cases("edges.json", "auto");
}

/// Their values are closed forms.
#[test]
fn others_of_their_kinds_hold() {
    assert_cases("edge-kinds.json", "auto");
}

fn printed(text: &str, query: &str, at: &str) -> String {
    polder(&["check", "-", "--formula", query, "--at", at], text).stdout
}

#[test]
fn a_probability_near_one_keeps_its_complement() {
    let (net, plant) =
        ("place up = 1\nrandom fail: up -> { after exponential(rate = 1) }", "component u { mttf 1 }");
    for (text, query) in [(net, "F[0, 50] !up"), (plant, "F[0, 50] failed(u) = 1")] {
        let rest = answer(text, query, 0.0, None).unwrap().complement.unwrap();
        assert!((rest / (-50f64).exp() - 1.0).abs() < 1e-5, "{rest}");
        assert!(printed(text, query, "0").contains("= 1 − 1.929e-22 "));
    }
    assert_eq!(answer(net, "F[0, 5] !up", 0.0, None).unwrap().complement, None);
}

#[test]
fn a_wide_bound_is_not_called_exact() {
    let text = "place up = 1\nrandom fail: up -> { after exponential(mean = 5) }\ntank x = 1e13\nflow f: -> x { rate 1, when up }";
    let line = printed(text, "x > 1e13 + 5", "20");
    assert!(line.contains("somewhere from 0.36") && !line.contains("exact"), "{line}");
}
