//! Region analysis against the reference cases and closed forms.

use crate::support::{assert_cases, assert_close, check, polder, value};

/// A tank fills at rate 1 until s, which is exponential with mean 2, and then stands still.
const FILLING: &str = "
place on = 1
tank x
flow fill: -> x { rate 1, when on }
random stop: on -> { after exponential(mean = 2) }
";

#[track_caller]
fn assert_exact(text: &str, query: &str, at: f64, expected: f64) {
    let result = check(text, query, at, "regions").result();
    let [value, low, high] = ["value", "low", "high"].map(|field| result[field].as_f64().unwrap());
    assert_close(value, expected, 1e-10);
    assert!(
        low - 1e-15 <= expected && expected <= high + 1e-15 && high - low < 1e-7,
        "{low}..{high} for {expected}"
    );
}

fn survival(time: f64) -> f64 {
    (-time / 2.0).exp()
}

#[test]
fn examples() {
    assert_cases("examples.json", "regions");
}

#[test]
fn random_nets() {
    assert_cases("random-nets.json", "regions");
}

#[test]
fn means() {
    let mean = 2.0 * (1.0 - survival(3.0));
    assert_exact(FILLING, "E=? [ x ]", 3.0, mean);
    assert_exact(FILLING, "E=? [ integral(on) ]", 3.0, mean);
    assert_exact(FILLING, "E=? [ 2 * integral(rate(fill)) / 4 - x ]", 3.0, -mean / 2.0);
    assert_exact(FILLING, "E=? [ integral(x) ]", 3.0, 6.0 - 2.0 * mean);
    assert_exact(FILLING, "E=? [ x^2 ]", 3.0, 8.0 - 20.0 * survival(3.0));
    assert_exact(FILLING, "E=? [ max(0, x - 1) ]", 3.0, 2.0 * (survival(1.0) - survival(3.0)));
    assert_exact(FILLING, "E=? [ integral(x > 1) ]", 3.0, 2.0 * survival(1.0));
    assert_exact(FILLING, "E=? [ x >= 3 ]", 3.0, survival(3.0));
    assert_exact(FILLING, "E=? [ x > 3 ]", 3.0, 0.0);
    assert_exact(FILLING, "E=? [ integral(exp(x) * on) ]", 3.0, 2.0 * (1.5f64.exp() - 1.0));
}

#[test]
fn comparisons_of_several_levels() {
    let text = format!("{FILLING}tank y\nflow slow: -> y {{ rate 0.5 }}");
    assert_exact(&text, "x > y", 4.0, survival(2.0));
    assert_exact(&text, "F[1, 4] x + 2 * y = 3 * x", 0.0, survival(0.5) - survival(2.0));
    assert_exact(&text, "min(x, y) >= 1.5", 4.0, survival(1.5));
    assert_exact(&text, "max(x, y) <= 3", 4.0, 1.0 - survival(3.0));
    assert_exact(&text, "x > 1 + 5 * on", 4.0, survival(1.0) - survival(4.0));
}

#[test]
fn nested_formulas() {
    assert_exact(FILLING, "F[0, 2] G[0, 1] (on & x >= 1)", 0.0, survival(2.0));
    assert_exact(FILLING, "G[0, 3] (on => F[0, 1] !on)", 0.0, 1.0 - survival(1.0));
    assert_exact(FILLING, "(F[1, 1] on) U[0, 9] x >= 2", 0.0, survival(3.0));
    assert_exact(FILLING, "x < 2 U[1, 5] !on", 0.0, 1.0 - survival(2.0));
}

#[test]
fn a_delay_may_start_late_pause_or_never_start() {
    let text = "
        place a = 1
        place day
        place night = 1
        timed dawn: night -> day { after 1 }
        timed dusk: day -> night { after 2 }
        random work: a -> { after exponential(mean = 2), when day }
        random idle: a -> { after exponential(mean = 1), when a > 1 }";
    assert_exact(text, "a", 0.5, 1.0);
    assert_exact(text, "a", 3.5, survival(2.0));
    assert_exact(text, "a", 5.5, survival(3.5));
}

#[test]
fn each_branch_may_have_its_own_delay() {
    let text = "
        place coin = 1
        place a
        place b
        immediate heads: coin -> a { weight 3 }
        immediate tails: coin -> b
        random quick: a -> { after uniform(min = 0, max = 2) }
        random slow: b -> { after exponential(mean = 2) }";
    assert_exact(text, "a | b", 1.0, 0.75 * 0.5 + 0.25 * survival(1.0));
}

const CYCLE: &str = "
place up = 1
place down
random fail: up -> down { after uniform(min = 2, max = 3) }
timed mend: down -> up { after 1 }
";

#[test]
fn a_second_delay_gets_a_message_only_where_it_matters() {
    assert_exact(CYCLE, "up", 3.25, 0.25);
    assert_exact(CYCLE, "F[0, 100] down", 0.0, 1.0);
    let refused = check(CYCLE, "up", 6.0, "regions");
    assert_eq!(refused.status, 2);
    assert!(refused.stderr.contains("`fail` needs a second random delay"), "{}", refused.stderr);
}

#[test]
fn a_kept_satisfying_set_gives_way_when_a_second_delay_comes_to_matter() {
    let text = format!(
        "param least = 2\n{}check up: P=? [ up ] {{ at 3.25 }}",
        CYCLE.replace("min = 2", "min = least")
    );
    let sweep = |over| polder(&["sweep", "-", "--check", "up", "--method", "regions", "--over", over], &text);
    assert_eq!(sweep("least=2..2.5:2").status, 0);
    assert!(sweep("least=2..0.5:2").stderr.contains("second random delay"));
}

#[test]
fn an_analysis_stops_where_its_query_is_decided() {
    let text = format!("{FILLING}place tick = 1\ntimed clock: tick -> tick {{ after 0.001 }}");
    assert_close(value(&text, "F[0, 1e9] (x >= 0.002 | !on)", 0.0, "regions"), 1.0, 1e-12);
}

#[test]
fn an_analysis_that_outgrows_a_limit_names_it() {
    for limit in ["regions", "events"] {
        let text = "place tick = 1\ntimed clock: tick -> tick { after 0.001 }";
        let flag = format!("{limit}=100");
        let run = polder(
            &["check", "-", "--formula", "tick", "--at", "1", "--method", "regions", "--limit", &flag],
            text,
        );
        assert_eq!(run.status, 2);
        assert!(run.stderr.contains(&format!("--limit {limit}=")), "{}", run.stderr);
    }
}

#[test]
fn delays_that_the_distribution_rules_out_are_not_followed() {
    let text = "
        place a = 1
        place early = 1
        place spun
        timed late: early -> { after 1 }
        random r: a -> { after uniform(min = 2, max = 4) }
        immediate left: -> spun { when early & !a }
        immediate right: -> 2*spun { when early & !a }";
    assert_exact(text, "a", 3.0, 0.5);
    assert_exact(text, "a", 0.9, 1.0);
}

#[test]
fn a_level_that_stops_on_a_threshold_late_in_a_run_is_on_it() {
    let text = "place idle = 1\nplace on\ntank x\nflow fill: -> x { rate 1, when on }
        timed start: idle -> on { after 1e7 }\ntimed stop: on -> { after 0.1 }";
    assert_eq!(value(text, "x = 0.1", 2e7, "regions"), 1.0);
}
