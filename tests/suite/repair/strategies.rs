//! `polder strategies`

use serde_json::Value;

use crate::support::{assert_close, polder};

fn row<'a>(report: &'a Value, name: &str) -> &'a Value {
    report["strategies"].as_array().unwrap().iter().find(|row| row["name"] == name).unwrap()
}

fn number(row: &Value, measure: &str) -> f64 {
    row[measure]["value"].as_f64().unwrap()
}

#[test]
fn the_table_has_the_reference_values_and_the_papers_levels() {
    let arguments =
        ["strategies", "water-treatment", "--check", "line_2_recovers", "--deadline", "20", "--json"];
    let report = polder(&arguments, "").json();
    let levels: Vec<f64> = serde_json::from_value(report["levels"].clone()).unwrap();
    assert_eq!(levels, [1.0 / 3.0, 0.5, 2.0 / 3.0, 1.0]);
    for (name, availability, recovery, cost) in [
        ("DED", 0.818631742441318, 0.806915199386225, 250.3740558657495),
        ("FCFS-2", 0.8186222458278491, 0.6745724330654859, 128.67370371557243),
        ("FFF-1", 0.809803693831079, 0.050928573568481725, 185.00927007881924),
    ] {
        assert_close(number(row(&report, name), "availability"), availability, 1e-8);
        assert_close(number(row(&report, name), "recovery"), recovery, 1e-8);
        assert_close(number(row(&report, name), "cost"), cost, 2e-6);
    }
    assert_eq!(row(&report, "DED")["states"], 96.0);
    let rows = report["strategies"].as_array().unwrap().iter();
    let unbeaten: Vec<&Value> = rows.filter(|row| row["unbeaten"] == true).map(|row| &row["name"]).collect();
    assert_eq!(unbeaten, ["DED", "FRF-2"]);
}

#[test]
fn sampled_figures_enclose_the_exact_ones() {
    let flags =
        ["--method", "simulation", "--runs", "2000", "--seed", "1", "--confidence", "0.9999", "--json"];
    let report = polder(&[&["strategies", "two-pumps"][..], &flags].concat(), "").json();
    for (name, measure, exact) in [
        ("FCFS-1", "availability", 60.0 / 61.0),
        ("FCFS-1", "recovery", 1.0 - (-2.0_f64).exp()),
        ("DED", "recovery", 1.0 - (-4.0_f64).exp()),
    ] {
        let figure = &row(&report, name)[measure];
        assert_eq!(figure["method"], "simulation");
        assert!(
            figure["low"].as_f64().unwrap() < exact && exact < figure["high"].as_f64().unwrap(),
            "{figure}"
        );
    }
}

#[test]
fn units_that_differ_get_a_row_as_written() {
    let text = "component a { mttf 4, mttr 1 }\ncomponent b { mttf 9, mttr 1 }
                repair r: a\nrepair s: b { strategy none }\nsystem both { fails a & b }";
    let report = polder(&["strategies", "-", "--json"], text).json();
    assert_close(number(row(&report, "FCFS-1"), "availability"), 0.8 * 0.9, 1e-12);
    assert_eq!(number(row(&report, "Own"), "availability"), 0.0);
}

#[test]
fn bad_requests_are_refused() {
    for (arguments, message) in [
        (&["two-pumps", "--system", "stattion"][..], "no system `stattion`"),
        (&["two-pumps", "--from", "fire"], "no disaster `fire`"),
        (&["two-pumps", "--level", "3/2"], "1 at most"),
        (&["reservoir"], "no components"),
    ] {
        let run = polder(&[&["strategies"], arguments].concat(), "");
        assert_eq!(run.status, 2);
        assert!(run.stderr.contains(message), "{}", run.stderr);
    }
}
