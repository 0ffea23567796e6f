//! `polder gas`, against the case study's reference values and closed forms.

use serde_json::{Value, json};

use super::reference::{number, reference};
use super::*;
use crate::support::{assert_close, polder};

fn gas(arguments: &[&str], input: &str) -> Value {
    polder(&[&["gas", "--json"], arguments].concat(), input).json()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn named<'a>(entries: &'a Value, name: &str) -> &'a Value {
    list(entries).iter().find(|entry| entry["name"] == name).unwrap()
}

#[test]
fn the_tables_hold_every_reference_case() {
    let report = gas(&["gas-maintenance"], "");
    assert_eq!(list(&report["situations"]).len(), 18);
    for case in list(&reference()["pressures"]["cases"]) {
        let shut = if list(&case["pipes_out"]).is_empty() { "All open" } else { "R12 shut" };
        let setup = format!("{shut}, {} mbar", case["supply_mbar"]);
        let is_it = |it: &&Value| {
            it["setup"] == setup && it["load"].as_str().unwrap().starts_with(case["load"].as_str().unwrap())
        };
        let situation = list(&report["situations"]).iter().find(is_it).unwrap();
        for node in ["A", "B", "C", "D", "E", "F", "G"] {
            assert_close(number(&situation["pressures"][node]), number(&case["newton_mbar"][node]), 6e-6);
        }
        assert_eq!(situation["unserved"], case["not_served"]);
        assert_eq!(number(&situation["unserved_demand"]), number(&case["demand_not_served_sm3h"]));
    }
    let target = &report["regulation_targets"][0];
    assert_eq!([&target["supply"], &target["load"]], ["A", "high load"]);
    assert_close(number(&target["pressure"]), 68.9485, 5e-5);
}

#[test]
fn the_course_is_that_of_the_reference_and_adds_up() {
    let report = gas(&["gas-maintenance"], "");
    assert_eq!(report["method"], "classes");
    for point in list(&reference()["maintenance"]["values"]) {
        let i = list(&report["times"]).iter().position(|time| number(time) == number(&point["t"])).unwrap();
        let nodes = number(&point["nodes_not_served"]);
        assert_close(number(&report["unserved_nodes"][i]["value"]), nodes, 1e-5);
        assert_close(
            number(&report["unserved_demand"][i]["value"]),
            number(&point["demand_not_served"]),
            1e-3,
        );
        let sum =
            |entries: &str, key: &str| list(&report[entries]).iter().map(|it| number(&it[key][i])).sum();
        assert_close(sum("nodes", "probability_unserved"), nodes, 1e-5);
        assert_close(sum("situations", "probability"), 1.0, 1e-6);
    }
    assert_close(number(&report["unsold"]["value"]), 3985.93, 1.73);
    assert_close(
        list(&report["nodes"]).iter().map(|node| number(&node["unsold"]["value"])).sum(),
        3985.93,
        1.73,
    );
    assert_eq!(number(&named(&report["nodes"], "F")["availability"]["value"]), 1.0);
}

#[test]
fn a_moment_just_before_the_evening_has_the_limit_from_the_left() {
    let report = gas(&["gas-maintenance", "--at", "7.9999999"], "");
    assert_eq!(report["times"], json!([7.9999999]));
    let expected = number(&reference()["maintenance"]["just_before_8"]["nodes_not_served"]);
    assert_close(number(&report["unserved_nodes"][0]["value"]), expected, 1e-5);
}

#[test]
fn the_ranking_agrees_with_the_reference_and_with_each_pipes_own_check() {
    let ranking = gas(&["gas-maintenance", "--rank"], "");
    let unsold = |name| number(&named(&ranking["pipes"], name)["unsold"]["value"]);
    assert_close(unsold("R12"), 3985.93, 1.73);
    assert_close(unsold("SD"), 1498.27, 1.19);
    assert_eq!(ranking["pipes"][0]["name"], "SA");
    assert_eq!(list(&ranking["pipes"]).len(), 15);
    let own =
        polder(&["check", "gas-maintenance", "--json", "--check=gas_not_sold", "--set=leaking=R61"], "");
    assert_close(unsold("R61"), number(&own.result()["value"]), 1e-3);
}

/// `a` hangs on `p` and `b` on `q`. The failure comes after `delay`, and lasts.
fn two_loads(delay: &str, more: &str) -> String {
    format!(
        "{GAS}horizon 4\nparam which = p {{ among pipes() }}\nplace broken\nplace whole = 1\n\
         random breaks: whole -> broken {{ after {delay} }}\noutage o: which {{ when broken }}\n\
         supply s {{ pressure 50 }}\nnode a {{ demand 6 }}\nnode b {{ demand 10 }}\n{}{}{more}",
        pipe("p", "s -> a", ""),
        pipe("q", "s -> b", ""),
    )
}

#[test]
fn a_delay_that_classes_cannot_take_is_sampled_with_intervals() {
    // This Weibull delay has P(delay > t) = exp(-√t), whose integral up to 4 is 2 - 6/e².
    let text = two_loads("weibull(shape = 0.5, scale = 1)", "");
    let run = polder(&["gas", "-", "--json", "--seed", "1", "--at", "1"], &text);
    assert!(run.stderr.contains("`classes` gave no answer"), "{}", run.stderr);
    let report = run.json();
    assert_eq!(report["method"], "simulation");
    let encloses = |estimate: &Value, expected: f64| {
        let (low, high) = (number(&estimate["low"]), number(&estimate["high"]));
        assert!(
            low < expected && expected < high && high - low < 0.06 * expected,
            "{estimate}, not {expected}"
        );
    };
    let up = 2.0 - 6.0 * (-2.0_f64).exp();
    encloses(&report["unserved_demand"][0], 6.0 * (1.0 - (-1.0_f64).exp()));
    encloses(&report["unsold"], 6.0 * (4.0 - up));
    encloses(&named(&report["nodes"], "a")["availability"], up / 4.0);
}

#[test]
fn a_procedure_that_reads_the_network_is_solved_anew_for_each_pipe() {
    // Only an outage of `b` is noticed, and then it is over after 1 h.
    let text = two_loads("uniform(min = 0, max = 2)", "timed mend: broken -> { after 1, when !served(b) }");
    let ranking = gas(&["-", "--rank"], &text);
    assert_close(number(&named(&ranking["pipes"], "p")["unsold"]["value"]), 6.0 * 3.0, 1e-6);
    assert_close(number(&named(&ranking["pipes"], "q")["unsold"]["value"]), 10.0, 1e-6);

    let text = two_loads("uniform(min = 0, max = 2)", "timed mend: broken -> { after 1, when which = q }");
    assert_eq!(gas(&["-", "--rank"], &text)["pipes"][0]["name"], "p");
}

#[test]
fn a_pipe_whose_failure_leaves_no_steady_state_ranks_first() {
    let thread = "pipe thread: s -> a { length 5000, diameter 0.004, roughness 0 }";
    let ranking = gas(&["-", "--rank"], &two_loads("uniform(min = 0, max = 2)", thread));
    assert!(ranking["pipes"][0]["error"].as_str().unwrap().contains("no steady state with `p` shut"));
    assert_close(number(&ranking["pipes"][1]["unsold"]["value"]), 30.0, 1e-6);
}

#[test]
fn the_text_marks_unserved_nodes_and_a_network_without_a_net_has_one() {
    let run = polder(&["gas", "gas-maintenance"], "");
    let lines: Vec<String> =
        run.stdout.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in
        ["B 38.81 -10.36* -4.06* 2.23* 8.53* 14.82*", "medium load 0 488 300 0 0 0", "A high load 68.9485"]
    {
        assert!(lines.iter().any(|it| it == line), "{line} is not in\n{}", run.stdout);
    }
    assert!(run.stderr.contains("below 0"));

    let run = polder(&["gas", "-"], "node alone { demand 3 }");
    assert!(run.status == 0 && run.stdout.contains("offline*"), "{}{}", run.stdout, run.stderr);
    assert!(polder(&["gas", "reservoir"], "").stderr.contains("no gas network"));
}
