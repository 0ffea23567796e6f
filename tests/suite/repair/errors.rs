//! Models and questions that have no answer, or no exact one.

use polder::{ErrorKind, Method, Model};

use super::study;

#[track_caller]
fn assert_refused(text: &str, message: &str, marked: &str) {
    let error = Model::parse(text).unwrap_err();
    let [diagnostic] = &error.diagnostics[..] else { panic!("not one error: {error}") };
    assert!(diagnostic.message.contains(message), "{error}");
    let span = diagnostic.span.unwrap();
    assert_eq!(&text[span.start..span.end], marked);
}

#[test]
fn bad_components() {
    assert_refused("component a = 2 { mttf 1, need 3 }", "`a` needs 3 copies, but has only 2", "3");
    assert_refused("component a { mttr 1 }", "has no `mttf`", "a");
    assert_refused("component a { mttf 0 }", "more than 0", "0");
    assert_refused("component a { mttf 1e-200 }", "between 1e-100 and 1e100", "1e-200");
    assert_refused("component a = 1.5 { mttf 1 }", "whole number", "1.5");
    assert_refused("component a = 70000 { mttf 1 }", "65535 copies at most", "70000");
    assert_refused("component a { mttf 1, standby 2 }", "between 0 and 1", "2");
}

#[test]
fn bad_units() {
    let with = |units: &str| format!("component a {{ mttf 1, mttr 1 }}\n{units}");
    assert_refused(&with("repair r: a\nrepair s: a"), "`a` is in two repair units, `r` and `s`", "a");
    assert_refused(&with("repair r: a + a"), "listed twice", "a");
    assert_refused(&with("repair r: 2*a"), "serves all copies", "2");
    assert_refused(&with("repair r: a { crews 0 }"), "the number of crews", "0");
    assert_refused(&with("repair r: a { strategy fastest }"), "no strategy `fastest`", "fastest");
    assert_refused("component a { mttf 1 }\nrepair r: a", "has no `mttr`", "a");
}

#[test]
fn bad_fault_trees() {
    let with = |systems: &str| format!("component a {{ mttf 1 }}\n{systems}");
    let circle = with("system s { fails a | t }\nsystem t { fails a & s }");
    assert_refused(&circle, "circular: `s` depends on `t` depends on `s`", "s");
    assert_refused(&with("system s { fails s }"), "circular", "s");
    assert_refused(&with("system s { fails !a }"), "with `|` and `&`", "!a");
    assert_refused(&with("system s"), "has no `fails`", "s");
    let tower: String = (0..5000).map(|i| format!("system s{i} {{ fails s{} }}\n", i + 1)).collect();
    assert_refused(&with(&format!("{tower}system s5000 {{ fails a }}")), "levels deep", "s0");
}

#[test]
fn bad_disasters() {
    let with = |body: &str| format!("component a = 2 {{ mttf 1 }}\ndisaster d: {body}");
    assert_refused(&with("3*a"), "`d` fails 3 copies of `a`, which has only 2", "3*a");
    assert_refused(&with("2*a + a"), "`d` fails 3 copies of `a`, which has only 2", "a");
}

#[test]
fn shared_systems_are_not_copied_out() {
    let ladder: String = (0..40).map(|i| format!("system s{} {{ fails s{i} & s{i} }}\n", i + 1)).collect();
    let text =
        format!("component a {{ mttf 1 }}\ncomponent b {{ mttf 1 }}\nsystem s0 {{ fails a & b }}\n{ladder}");
    super::assert_exact(&text, "E=? [ s40 ] { at 1 }", (-1.0_f64).exp(), 1e-13);
    super::assert_exact(&text, "P=? [ G[0, 1] s40 >= 1 ]", (-2.0_f64).exp(), 1e-13);
}

#[test]
fn a_division_by_zero_is_an_error_only_where_it_can_happen() {
    let text = "component a = 2 { mttf 1 }\n";
    let error = study(text, "E=? [ 1 / working(a) ] { at 1 }").check("it").unwrap_err();
    assert_eq!(error.kind, ErrorKind::Meaningless);
    assert_eq!(error.diagnostics[0].location.as_ref().unwrap().line, 2);
    super::assert_exact(text, "E=? [ 1 / working(a) ]", 0.5, 1e-15);
    super::assert_exact(
        text,
        "P=? [ working(a) > 0 & 1 / working(a) < 1 ] { at 1 }",
        (-2.0_f64).exp(),
        1e-13,
    );
}

#[test]
fn a_chain_past_the_limit_is_simulated_with_a_note() {
    let text = polder::example("water-treatment").unwrap();
    for (check, exact) in [
        ("S=? [ line_1 >= 1 ]", 0.7217089452799016),
        ("P=? [ F[0, 4] plant >= 1 ] { from all_pumps }", 0.6770003699990362),
    ] {
        let mut study = study(text, check);
        study.options.limits.states = 20;
        let answer = study.check("it").unwrap();
        assert_eq!(answer.method, Method::Simulation);
        assert!(answer.low < exact && exact < answer.high, "{answer:?}");
        assert!(answer.notes[0].contains("more than 20 states"), "{answer:?}");
        study.options.method = Some(Method::Markov);
        assert_eq!(study.check("it").unwrap_err().kind, ErrorKind::Limit);
    }
}
