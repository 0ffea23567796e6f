//! Nets that set the boundary conditions, and guards that read the network.

use super::*;
use crate::support::{assert_close, check, value};

/// A load behind two pipes. An exponential failure with mean 4 takes `p` out.
fn failing(outage: &str) -> String {
    let net = "place broken\nrandom breaks: -> broken { after exponential(mean = 4), when !broken }\n";
    let nodes = "supply s { pressure 50 }\nnode a { demand 6, needs 20 }\n";
    format!("{GAS}{net}{nodes}{}{}{outage}", pipe("p", "s -> a", ""), pipe("q", "s -> a", ""))
}

#[test]
fn outages_and_guards_of_pipes_shut_them_alike() {
    let broken = 1.0 - (-0.5_f64).exp();
    let models = [
        failing("outage o: p { when broken }"),
        failing("param which = p { among pipes() }\noutage o: which { when broken }"),
        failing("outage o: p { when broken > 5 }\noutage again: p { when broken }"),
        failing("").replacen("1e-5\n", "1e-5, when !broken", 1),
    ];
    for text in models {
        assert_close(mean_at(&text, "rate(q)", 2.0).unwrap().value, 3.0 + 3.0 * broken, 1e-9);
    }
}

#[test]
fn every_engine_adds_up_the_gas_that_is_unsold() {
    let text = failing("outage o: p + q { when broken }");
    let expected = 6.0 * (2.0 - 4.0 * (1.0 - (-0.5_f64).exp()));
    for (method, tolerance) in [("auto", 1e-8), ("classes", 1e-8), ("simulation", 0.03)] {
        assert_close(value(&text, "E=? [ integral(unserved_demand()) ]", 2.0, method), expected, tolerance);
    }
}

#[test]
fn a_guard_steers_the_supply_by_the_regulation_target() {
    let (rate, loss) = turbulent(15_000.0);
    let target = after(20.0, -loss);
    let text = format!(
        "{GAS}place steps\nsupply s {{ pressure 20 + steps }}\nnode a {{ demand {rate}, needs 20 }}\n{}\
         timed raise: -> steps {{ after 1, when pressure(s) < regulation_target(s) }}",
        pipe("p", "s -> a", "")
    );
    let steps = (target - 20.0).ceil();
    assert!(steps > 5.0);
    for method in ["regions", "classes", "simulation"] {
        assert_eq!(value(&text, "E=? [ steps ]", 100.0, method), steps, "{method}");
        assert_close(value(&text, "E=? [ integral(1 - served(a)) ]", 100.0, method), steps, 1e-9);
    }
}

#[test]
fn a_marking_that_no_time_is_spent_in_needs_no_steady_state() {
    let text = format!(
        "{GAS}place surge = 1\nimmediate settles: surge ->\nsupply s {{ pressure 50 }}\n\
         node a {{ demand 2 + 1e6 * surge }}\n{}",
        pipe("p", "s -> a", "")
    );
    assert_close(read(&text, "pressure(a)"), after(50.0, laminar_loss(2.0)), 1e-11);
}

#[test]
fn an_option_that_goes_wrong_in_a_marking_names_that_marking() {
    let text = failing("").replace("demand 6", "demand 6 - 7 * broken");
    let run = check(&text, "E=? [ unserved_nodes() ]", 2.0, "auto");
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("a demand must not be negative, but is -1"), "{}", run.stderr);
    assert!(run.stderr.contains("`broken = 1`"), "{}", run.stderr);
}
