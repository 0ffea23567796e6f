//! Each engine's bounds against exact arithmetic, and the inputs on which doubles go wrong.

mod budgets;
mod chains;
mod cone;
mod exact;
mod long_runs;
mod tanks;

use polder::{Answer, Method, Model, Study};

use crate::support::{assert_cases, polder};

const FAILING: &str = "place up = 1\nrandom fail: up -> { after exponential(rate = 1) }";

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
    for (text, query) in [(FAILING, "F[0, 50] !up"), ("component u { mttf 1 }", "F[0, 50] failed(u) = 1")] {
        let rest = answer(text, query, 0.0, None).unwrap().complement.unwrap();
        assert!((rest / (-50f64).exp() - 1.0).abs() < 1e-5, "{rest}");
        assert!(printed(text, query, "0").contains("= 1 − 1.929e-22 "));
    }
    assert_eq!(answer(FAILING, "F[0, 5] !up", 0.0, None).unwrap().complement, None);
}

#[test]
fn a_wide_bound_is_not_called_exact() {
    let text = "place up = 1\nrandom fail: up -> { after exponential(mean = 5) }\ntank x = 1e13\nflow f: -> x { rate 1, when up }";
    let line = printed(text, "x > 1e13 + 5", "20");
    assert!(line.contains("somewhere from 0.36") && !line.contains("exact"), "{line}");
}

#[test]
fn a_bound_is_printed_as_it_was_written() {
    for bound in ["0.999999999999", "0.9999999999999999", "0.3"] {
        let line = printed(FAILING, &format!("P>={bound} [ F[0, 50] !up ]"), "0");
        assert!(line.contains(&format!(">= {bound} ")), "{line}");
    }
}

/// e^-900 is below the smallest double, and e^-50 is not.
#[test]
fn a_verdict_that_the_digits_do_not_show_is_explained() {
    for (query, holds, is_explained) in [
        ("P>0 [ G[0, 900] up ]", true, true),
        ("P>=1 [ F[0, 900] !up ]", false, true),
        ("P>0 [ G[0, 50] up ]", true, false),
        ("P>=1 [ F[0, 50] !up ]", false, false),
        ("P>=0 [ G[0, 900] up ]", true, false),
        ("P>0 [ up = 2 ]", false, false),
    ] {
        let answer = answer(FAILING, query, 0.0, None).unwrap();
        let has_note = answer.notes.iter().any(|note| note.contains("not quite"));
        assert_eq!((answer.holds, has_note), (Some(holds), is_explained), "{query}");
    }
}

#[test]
fn a_rare_state_with_a_huge_cost_gets_a_sharp_mean() {
    let text = "component u = 4 { mttf 100000, mttr 1 }\nrepair crew: u { strategy dedicated }";
    let down = -(-10.0001f64).exp_m1() / 100001.0;
    for base in [0.0, 5.0] {
        let answer = answer(text, &format!("E=? [ {base} + 1e20 * (failed(u) = 4) ]"), 10.0, None).unwrap();
        let truth = base + 1e20 * down.powi(4);
        assert!(answer.low <= truth && truth <= answer.high && answer.high - answer.low < 1e-5, "{answer:?}");
    }
}
