//! The language: what it accepts, how it groups, and what it says about mistakes.

mod cost;
mod foreign;

use polder::{ErrorKind, Model};

use crate::support::{assert_close, value};

/// Each error as "line:column message; hint".
fn errors(text: &str) -> Vec<String> {
    let described = |it: &polder::Diagnostic| {
        let place = it.location.as_ref().unwrap();
        format!("{}:{} {}; {}", place.line, place.column, it.message, it.hint.as_deref().unwrap_or(""))
    };
    Model::parse(text).unwrap_err().diagnostics.iter().map(described).collect()
}

#[test]
fn all_errors_come_at_once_and_none_follows_from_another() {
    let text = "tank sewer { capacty 3 }\r\nflow f: -> sewr { rate 1 }\r\ntnak x\r\nplace p = (1 +\r\n\
                flow g: x -> { rate p }\r\ntimed t: p -> { after -1 }";
    assert_eq!(
        errors(text),
        [
            "1:14 a tank has no option `capacty`; did you mean `capacity`?",
            "2:12 no tank `sewr`; did you mean `sewer`?",
            "3:1 no kind of declaration `tnak`; did you mean `tank`?",
            "4:11 this `(` is never closed; add `)`",
            "6:23 a delay must not be negative, but is -1; ",
        ]
    );
}

#[test]
fn each_mistake_is_named() {
    for (text, words) in [
        ("tank a { capacity -1 }", "a capacity must not be negative"),
        ("tank a = 3 { capacity 2 }", "above its capacity of 2"),
        ("param z = 0\ntank a = 1 / z", "2:10 division by zero"),
        ("tank a = 1,5", "`1,5` has a decimal comma"),
        ("tank a\nflow f: -> a { rate 0,5 }", "`0,5` has a decimal comma"),
        ("random r: -> { after exponential(mean = 2,5) }", "decimal comma"),
        ("random r: -> { after exponential(3) }", "takes named arguments"),
        ("random r: -> { after uniform(min = 3, max = 1) }", "1:22"),
        ("random r: -> { after expolynomial(density = x^0.5, min = 0, max = 1) }", "not an expolynomial"),
        ("random r: -> { after 3 }", "needs a distribution"),
        ("timed t: -> { after exponential(mean = 1) }", "is a distribution"),
        ("timed t: ->", "has no `after`"),
        ("place a = 0.5", "whole number"),
        ("place a\ntank a", "declared twice"),
        ("place a\nflow f: a -> { rate 1 }", "`a` is a place, and no tank"),
        ("tank a\nflow f: a -> { rate a }", "a rate cannot read a tank's level"),
        ("tank a\ncheck c: P=? [ a ]", "did you mean `a > 0`?"),
        ("tank a\ncheck c: P=? [ a * a > 1 ]", "not linear"),
        ("tank a\ncheck c: P=? [ 1 < a < 2 ]", "cannot be chained"),
        ("place a\ncheck c: P=? [ F a ]", "needs a window"),
        ("place a\ncheck c: P=? [ F[2, 1] a ]", "ends before it starts"),
        ("place a\ncheck c: P>=90 [ a ]", "between 0 and 1"),
        ("place a\ncheck c: S=? [ a ]", "for repair models"),
        ("let a = b\nlet b = a", "in terms of itself"),
        ("param p = x { among y | z }", "has no choice `x`"),
        ("tank a\noutlet o: a -> { area 1 }", "no `area`"),
        ("tank a { capacity 1\nplace b", "1:8 this `{` is never closed"),
        ("title \"open", "never closed"),
        ("polder 2\nwidget w", "newer"),
    ] {
        let errors = errors(text);
        assert!(errors.len() == 1 && errors[0].contains(words), "{text}: {errors:?}");
    }
}

#[test]
fn operators_group_as_documented() {
    let text = "place yes = 1\nplace no\nplace later\ntimed t: -> later { after 1, once }";
    for (expression, expected) in [
        ("E=? [ -2^2 ]", -4.0),
        ("E=? [ 2^3^2 ]", 512.0),
        ("E=? [ 8 / 4 * 2 - 1 - 1 ]", 2.0),
        ("E=? [ 2^-1 ]", 0.5),
        ("!yes > 1", 1.0),
        ("yes | no & no", 1.0),
        ("no => no => no", 1.0),
        ("no & F[0, 1] later | yes", 0.0),
        ("F[1, 1] later U[0, 0] later", 1.0),
        ("no => no U[0, 1] later & yes", 1.0),
        ("not no and (no or yes) && ¬no ∧ yes == 1 ∧ (no ≥ 1 ∨ no ≤ 0 || no)", 1.0),
        ("F<=1 later", 1.0),
        ("G<=0.5 (!later)", 1.0),
        ("0.1 + 0.2 = 0.3 & 0.1 + 0.2 - 0.3 = 0", 1.0),
    ] {
        assert_eq!(value(text, expression, 0.0, "regions"), expected, "{expression}");
    }
}

#[test]
fn no_word_is_reserved() {
    let text = "place F = 11\nplace G\nplace U = 1\nplace place = 2\nparam min = 3\nplace `a b``c` = 4\nplace Füllstand = 5";
    assert_eq!(value(text, "F<=10", 0.0, "regions"), 0.0);
    assert_eq!(value(text, "F[0, 1] F > 10 & (U U[0, 1] !G)", 0.0, "regions"), 1.0);
    assert_eq!(value(text, "E=? [ min(min, place) + `a b``c` + Füllstand ]", 0.0, "regions"), 11.0);
}

#[test]
fn choices_named_expressions_and_with() {
    let text = "
        check c: E=? [ twice ] { with speed = fast, with base = base + 1 }
        let twice = 2 * pace
        let pace = base * (1 + 9 * (speed = fast))
        param speed = slow { among slow | fast }
        param base = 1";
    assert_eq!(value(text, "E=? [ twice ]", 0.0, "regions"), 2.0);
    assert_eq!(crate::support::polder(&["check", "-", "--json"], text).result()["value"], 40.0);
}

#[test]
fn a_density_is_multiplied_out_and_normalised() {
    let text = "place a = 1\nrandom r: a -> { after expolynomial(density = 5 * (x - 1) / exp(x), min = 1, max = inf) }";
    assert_close(value(text, "a", 3.0, "regions"), 3.0 * (-2.0f64).exp(), 1e-12);
}

#[test]
fn text_from_slides_reads_like_clean_text() {
    let text = "\u{feff}title “A ‘big’ pump”\rtank\u{a0}a\t= 5e−1\r\nflow f: a –> {\n rate 3 − 2.75\n}";
    assert_eq!(Model::parse(text).unwrap().title(), Some("A ‘big’ pump"));
    assert_eq!(value(text, "E=? [ a ]", 1.0, "regions"), 0.25);
}

#[test]
fn depth_and_blow_up_meet_a_limit_and_length_does_not() {
    let doubling: String = (1..60).map(|i| format!("let a{i} = a{0} + a{0}\n", i - 1)).collect();
    let chained: String = (0..5000).map(|i| format!("let a{i} = a{} + 1\n", i + 1)).collect();
    for text in [
        format!("let a = {}1", "(".repeat(100_000)),
        format!("place a0\n{doubling}"),
        format!("{chained}place a5000"),
    ] {
        assert_eq!(Model::parse(&text).unwrap_err().kind, ErrorKind::Limit);
    }
    assert_eq!(
        value(&format!("place p = 1\nlet a = p{}", " + p".repeat(50_000)), "E=? [ a ]", 0.0, "regions"),
        50_001.0
    );
}

#[test]
fn the_manuals_first_model_has_its_closed_form() {
    for page in ["README.md", "docs/language.md"] {
        let page = std::fs::read_to_string(crate::support::root().join(page)).unwrap();
        let model = page.split("```polder").nth(1).unwrap().split("```").next().unwrap();
        // After a jam the cellar takes 10/3 hours to reach 10.
        let expected = (-((8.0 - 10.0 / 3.0) / 20.0f64).powi(2)).exp();
        let result = crate::support::polder(&["check", "-", "--json"], model).result();
        assert_close(result["value"].as_f64().unwrap(), expected, 1e-12);
    }
}
