//! What single runs do: coincidences, repeated delays, and nets without a meaning.

use polder::ErrorKind;

use super::{ask, assert_covered, assert_values, study};

#[test]
fn times_that_coincide_on_paper_make_one_instant() {
    let text = "place a = 1\nplace b\nplace c\nplace late
        timed first: a -> b { after 0.1 }
        timed second: b -> c { after 0.2, priority 1 }
        timed whole: -> late { after 0.3, once, when !c }
        tank level { capacity 1 }
        flow fill: -> level { rate 0.7, when !c }";
    assert_values(
        text,
        &[
            ("c & !late", 0.3, 1.0),
            ("F[0, 9] late", 0.0, 0.0),
            ("F[0, 9] level >= 0.21", 0.0, 1.0),
            ("F[0, 9] level > 0.21", 0.0, 0.0),
        ],
    );
}

#[test]
fn a_slow_leak_in_a_huge_tank_still_coincides() {
    let text = "tank lake = 1000000\nplace leaking = 1
        flow leak: lake -> { rate 0.001, when leaking }
        timed plug: leaking -> { after 3 }";
    assert_values(text, &[("F[0, 9] lake <= 999999.997", 0.0, 1.0), ("F[0, 9] lake < 999999.997", 0.0, 0.0)]);
}

#[test]
fn repeated_firings_make_a_poisson_process() {
    let text = "place n\nrandom arrival: -> n { after exponential(rate = 2) }";
    let none = (-2f64).exp();
    assert_covered(
        text,
        &[
            ("E=? [ n ]", 5.0, 10.0),
            ("E=? [ integral(n) ]", 3.0, 9.0),
            ("n = 2", 1.0, 2.0 * none),
            // The first arrival comes by 1, and no other in the half unit after it.
            ("F[0, 1] G[0, 0.5] n = 1", 0.0, (1.0 - none) * (-1f64).exp()),
        ],
    );
}

#[test]
fn delays_far_below_the_rounding_of_the_time_keep_their_order() {
    // These Weibull delays are exponential ones to the power 100, so the race goes 2 to 1.
    let text = "place go\nplace a\nplace b
        timed open: -> go { after 1, once }
        random x: go -> a { after weibull(shape = 0.01, scale = 2^-100) }
        random y: go -> b { after weibull(shape = 0.01, scale = 1) }";
    assert_covered(text, &[("a", 1e40, 2.0 / 3.0), ("go", 1.0, 1.0), ("F[0, 2] go", 0.0, 1.0)]);
}

#[test]
fn infinitely_many_events_are_refused_with_their_time() {
    let text = "tank a = 1\ntank b = 1\nplace left = 1\nplace right
        flow fill_a: -> a { rate 3, when left }\nflow fill_b: -> b { rate 3, when right }
        flow drain_a: a -> { rate 2 }\nflow drain_b: b -> { rate 2 }
        immediate to_b: left -> right { when b <= 0 }
        immediate to_a: right -> left { when a <= 0 }";
    let error = ask(&study(text), "left", 5.0).unwrap_err();
    assert_eq!(error.kind, ErrorKind::Meaningless);
    assert!(
        error.to_string().contains("at time 1.9999") && error.to_string().contains("infinitely many"),
        "{error}"
    );
    assert_values(text, &[("E=? [ a + b ]", 1.5, 0.5)]);
}

#[test]
fn a_run_with_too_many_events_names_the_limit() {
    let mut study = study("place p = 1\nrandom tick: p -> p { after exponential(rate = 1e9) }");
    study.options.limits.set("events", 1000).unwrap();
    let error = ask(&study, "p", 1.0).unwrap_err();
    assert!(error.kind == ErrorKind::Limit && error.to_string().contains("--limit events="), "{error}");
}
