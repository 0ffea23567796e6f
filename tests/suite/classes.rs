//! Stochastic state classes against reference values, closed forms and simulation.

mod clocks;
mod formulas;
mod generated;
mod renewal;

use crate::support::{assert_cases, assert_close, check, polder, root, value};

/// Asserts that the bound holds `expected`, and is narrower than `width` (relative, above 1).
#[track_caller]
fn assert_within(text: &str, formula: &str, at: f64, expected: f64, width: f64) {
    let result = check(text, formula, at, "classes").result();
    let [low, value, high] = ["low", "value", "high"].map(|field| result[field].as_f64().unwrap());
    let size = expected.abs().max(1.0);
    // The closed form is rounded too.
    let holds = low - 1e-14 * size <= expected && expected <= high + 1e-14 * size;
    assert!(holds && (low..=high).contains(&value), "{formula} at {at}: {result}, expected {expected}");
    assert!(high - low <= width * size, "{formula} at {at}: {result} is too wide");
}

#[track_caller]
fn assert_exact(text: &str, formula: &str, at: f64, expected: f64) {
    assert_within(text, formula, at, expected, 1e-8);
}

/// Asserts that `--method classes` is an error with `reason`, and that `auto` simulates and says why.
#[track_caller]
fn assert_simulated(text: &str, formula: &str, at: f64, reason: &str) {
    let refused = check(text, formula, at, "classes");
    assert!(refused.status == 2 && refused.stderr.contains(reason), "{}{}", refused.stdout, refused.stderr);
    let at = at.to_string();
    let auto = polder(&["check", "-", "--json", "--runs", "100", "--formula", formula, "--at", &at], text);
    assert_eq!(auto.result()["method"], "simulation");
    assert!(auto.stderr.contains(reason), "{}", auto.stderr);
}

fn model(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("models/{name}.polder"))).unwrap()
}

/// A net whose token goes from `a` to `b` after `delay`.
fn single(delay: &str) -> String {
    format!("place a = 1\nplace b\nrandom go: a -> b {{ after {delay} }}\n")
}

#[test]
fn small_nets_match_the_reference() {
    assert_cases("stpn/cases.json", "classes");
}

#[test]
fn gas_maintenance_matches_the_reference() {
    assert_cases("gas-maintenance.json", "classes");
}

#[test]
fn each_family_has_its_distribution_function() {
    let e = |x: f64| (-x).exp();
    let cases = [
        ("uniform(min = 1, max = 5)", 0.25),
        ("exponential(rate = 0.7)", 1.0 - e(1.4)),
        ("erlang(k = 3, rate = 2)", 1.0 - 13.0 * e(4.0)),
        ("gamma(shape = 2, scale = 4)", 1.0 - 1.5 * e(0.5)),
        ("triangular(min = 0, mode = 1, max = 4)", 2.0 / 3.0),
        ("triangular(min = 1, mode = 3, max = 3)", 0.25),
        ("triangular(min = 0.3, mode = 0.1 + 0.2, max = 3.7)", 0.75),
        ("erlang(k = 200, rate = 100)", 0.5094034180072363),
        (
            "expolynomial(density = (x - 1) * exp(-x), min = 1, max = 9)",
            (1.0 - 2.0 * e(1.0)) / (1.0 - 9.0 * e(8.0)),
        ),
        ("expolynomial(density = exp(3 * x), min = 0, max = 2.5)", (e(-6.0) - 1.0) / (e(-7.5) - 1.0)),
        ("expolynomial(density = x^30, min = 0, max = 2.1)", (2.0_f64 / 2.1).powi(31)),
        (
            "expolynomial(density = 1000 * exp(-1000 * x) + 0.01 * exp(-0.01 * x), min = 0, max = 1e9)",
            1.0 - e(0.02) / 2.0,
        ),
    ];
    for (delay, expected) in cases {
        assert_exact(&single(delay), "b", 2.0, expected);
    }
}

#[test]
fn rates_that_nearly_cancel_lose_no_digits() {
    // As symbolic expolynomials these have coefficients of 1e20 and more.
    let text = "place a = 1\nplace b\nplace c\nplace d
        random first: a -> b { after expolynomial(density = exp(-x), min = 0, max = 50) }
        random second: b -> c { after expolynomial(density = exp(-(1 + 1e-12) * x), min = 0, max = 50) }
        random third: c -> d { after exponential(rate = 1 - 1e-12) }";
    assert_exact(text, "d", 2.0, 1.0 - 5.0 * (-2.0_f64).exp());
    let slow = single("expolynomial(density = x^5 * exp(-1e-15 * x), min = 0, max = 4)");
    assert_exact(&slow, "b", 2.0, 1.0 / 64.0);
}

#[test]
fn the_bound_covers_inputs_that_lose_digits() {
    let text = single("uniform(min = 1e6 + 0.1, max = 1e6 + 0.1001)");
    assert_within(&text, "b", 1e6 + 0.10005, 0.5, 1e-4);
}

#[test]
fn a_tiny_probability_keeps_its_digits() {
    let part = |i| {
        format!(
            "place up{i} = 1\nplace down{i}
            random fail{i}: up{i} -> down{i} {{ after exponential(rate = 1e-6) }}
            random mend{i}: down{i} -> up{i} {{ after uniform(min = 1, max = 3) }}\n"
        )
    };
    let text: String = (0..3).map(part).collect();
    assert_close(value(&text, "down0 & down1 & down2", 5.0, "classes") / 8e-18, 1.0, 1e-4);
}

#[test]
fn ten_clocks_run_at_once() {
    let job =
        |i| format!("place p{i} = 1\nrandom t{i}: p{i} -> done {{ after uniform(min = 0, max = {i}) }}\n");
    let text = "place done\n".to_string() + &(3..13).map(job).collect::<String>();
    assert_exact(&text, "done = 10", 4.0, (5..13).map(|i| 4.0 / f64::from(i)).product());
    assert_exact(&text, "E=? [ done ]", 2.0, (3..13).map(|i| 2.0 / f64::from(i)).sum());
}

#[test]
fn clocks_that_start_at_different_random_times_are_independent() {
    let line = |i| {
        format!(
            "place a{i} = 1\nplace b{i}
            random wait{i}: a{i} -> b{i} {{ after uniform(min = 0, max = 1) }}
            random work{i}: b{i} -> done {{ after triangular(min = 0, mode = 0, max = 2) }}\n"
        )
    };
    // One line is done by 2 with probability ∫ 1 − (u/2)² du = 11/12.
    let text = "place done\n".to_string() + &(0..3).map(line).collect::<String>();
    assert_exact(&text, "done = 3", 2.0, (11.0_f64 / 12.0).powi(3));
}

#[test]
fn means_and_integrals_combine() {
    let text = single("uniform(min = 1, max = 3)");
    assert_exact(&text, "E=? [ 5 * b - 2 * a ]", 2.5, 3.25);
    assert_exact(&text, "E=? [ integral(a) ]", 2.0, 1.75);
    assert_exact(&text, "E=? [ integral(a) ]", 100.0, 2.0);
    assert_exact(&text, "E=? [ 10 * b - integral(4 * b) ]", 2.0, 4.0);
    assert_exact(&text, "E=? [ a + integral(a) ]", 0.0, 1.0);
}

#[test]
fn the_unit_of_time_does_not_matter() {
    for unit in [1e-9, 1.0 / 3600.0, 1.0 / 7.0, std::f64::consts::PI, 86_400.0, 1e12] {
        let text = format!(
            "param u = {unit:e}\nplace a = 1\nplace b\nplace c
            random go: a -> b {{ after uniform(min = 1 * u, max = 3 * u) }}
            timed rest: b -> c {{ after 0.5 * u }}
            random fail: b -> {{ after exponential(mean = 2 * u) }}"
        );
        assert_exact(&text, "c", 2.5 * unit, 0.5 * (-0.25_f64).exp());
    }
}

#[test]
fn a_curve_agrees_with_single_times() {
    let run = polder(
        &["sweep", "timeout", "--check", "running_late", "--times", "0..4:21", "--method", "classes"],
        "",
    );
    let mut rows = run.stdout.lines().map(|line| line.split(',').collect::<Vec<_>>());
    let column = rows.next().unwrap().iter().position(|&name| name == "value").unwrap();
    let values: Vec<f64> = rows.map(|row| row[column].parse().unwrap()).collect();
    // Two thirds of the jobs are late at 2, to the instant, and the retry ends half of those per unit of time.
    for (index, expected) in [(0, 0.0), (9, 0.0), (10, 2.0 / 3.0), (13, 0.7 * 2.0 / 3.0), (20, 0.0)] {
        assert_close(values[index], expected, 1e-9);
    }
}

#[test]
fn what_is_out_of_reach_is_simulated_with_the_reason() {
    let second = "place c\nrandom on: b -> c { after uniform(min = 0, max = 1) }";
    assert_simulated(&(single("weibull(shape = 2, scale = 1)") + second), "c", 1.0, "weibull");
    let uniform = single("uniform(min = 0, max = 1)") + second;
    assert_simulated(
        &format!("{uniform}\ntank t\nflow f: -> t {{ rate 1, when b }}"),
        "t > 0.5",
        1.0,
        "tank",
    );
    assert_simulated(&uniform, "F[0, 1] G[0, 0.5] b", 0.0, "inside another");
}

#[test]
fn too_many_classes_name_the_limit() {
    let arguments =
        ["check", "gas-maintenance", "--check", "finished", "--method", "classes", "--limit", "classes=20"];
    let run = polder(&arguments, "");
    assert!(run.status == 2 && run.stderr.contains("--limit classes="), "{}", run.stderr);
}
