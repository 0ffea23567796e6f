use std::collections::BTreeMap;

use super::highlight::Style;
use super::*;
use crate::examples;
use crate::language::{HEADERS, Kind};

const MODEL: &str = "param inflow = 2 { range 1..4 }\nparam season = dry { among dry | wet }\nplace on = 1\n\
    tank `écluse` { capacity 5 * inflow }\ntank basin\nflow pump: -> basin { rate inflow, when on }\n";

/// The labels offered where `‸` stands in a line after the model.
fn offered(line: &str) -> Vec<String> {
    let text = format!("{MODEL}{line}");
    let suggestions = complete(&text.replace('‸', ""), text.find('‸').unwrap());
    suggestions.into_iter().flat_map(|it| it.items).map(|item| item.label).collect()
}

fn help(line: &str) -> Option<(String, &'static str)> {
    let text = format!("{MODEL}{line}");
    describe(&text.replace('‸', ""), text.find('‸').unwrap()).map(|help| (help.code, help.text))
}

fn asked(check: &str) -> String {
    let values = BTreeMap::from([("inflow".to_owned(), "3".to_owned())]);
    outline(&format!("{MODEL}check c: {check}"), &values).unwrap().checks.remove(0).question
}

#[test]
fn every_word_of_the_language_has_help() {
    for kind in Kind::all() {
        assert_eq!(reference::kind(kind).word, kind.word());
        for word in kind.options() {
            assert!(reference::option(kind, word).is_some(), "{word} of {kind:?}");
        }
    }
    assert_eq!(reference::HEADERS.iter().map(|entry| entry.word).collect::<Vec<_>>(), HEADERS);
    let listed: Vec<_> =
        chapters().into_iter().flat_map(|chapter| chapter.entries).map(|it| it.word).collect();
    assert!(Kind::all().all(|kind| listed.contains(&kind.word())));
}

#[test]
fn every_kinds_example_parses() {
    for kind in Kind::all() {
        let example = reference::kind(kind).summary().0;
        let syntax = language::parse(&example, &Limits::default()).unwrap();
        assert_eq!(syntax.diagnostics, [], "{example}");
        assert_eq!(syntax.file.declarations[0].kind, kind);
    }
}

#[test]
fn completion_offers_what_fits_the_place() {
    assert!(offered("ta‸").contains(&"tank".to_owned()));
    assert_eq!(offered("tank t { ‸ }"), ["capacity", "area"]);
    assert_eq!(offered("tank t {\n  area 1\n  ca‸\n}"), ["capacity", "area"]);
    assert_eq!(offered("flow f: ‸"), ["écluse", "basin"]);
    assert_eq!(offered("flow f: basin[‸] ->"), ["priority", "share"]);
    assert_eq!(offered("timed t: on -> 2*o‸\n"), ["on"]);
    assert_eq!(offered("random r: on -> { after normal(mean = 1, ‸) }"), ["mean", "sd"]);
    assert_eq!(offered("random r: on -> { after ‸ }")[0], "exponential");
    assert_eq!(offered("check c: P=? [ true ] { with ‸ }"), ["inflow", "season"]);
    assert!(offered("check c: P=? [ ‸ ]").contains(&"F".to_owned()));
    assert!(!offered("let x = ‸").contains(&"F".to_owned()));
    assert_eq!(offered("tank open { capacity (\ntank t { ‸ }"), ["capacity", "area"]);
}

#[test]
fn completion_keeps_out_of_free_text() {
    for line in ["tank ne‸", "tank ‸", "# ta‸", "title \"ta‸\"", "title \"ta‸", "horizon 1‸"] {
        assert_eq!(offered(line), [""; 0], "{line}");
    }
}

#[test]
fn help_follows_the_meaning_of_a_word() {
    assert_eq!(help("let x = éc‸luse").unwrap().0, "tank `écluse` { capacity 5 * inflow }");
    assert_eq!(help("flow f: -> { ra‸te 1 }").unwrap().0, "rate 2");
    assert_eq!(help("flow f: -> { rate ra‸te(pump) }").unwrap().0, "rate(flow)");
    assert_eq!(help("random r: -> { after gamma(ra‸te = 1) }").unwrap().0, "gamma(shape, scale | rate)");
    assert!(help("check c: P=? [ on ‸U[0, 1] on ]").unwrap().1.starts_with("Until"));
    assert_eq!(help("let x = unkn‸own"), None);
}

#[test]
fn words_are_coloured_by_their_role() {
    let text = "param rate = 1\nflow tank: -> F { rate rate } # é\ncheck c: P=? [ F[0, 1] F > 0 ]\ntank F";
    let styles: Vec<_> = highlight(text).into_iter().filter(|(_, style)| *style != Style::Operator).collect();
    let found = |word: &str| -> Vec<Style> {
        styles.iter().filter(|(span, _)| &text[span.start..span.end] == word).map(|it| it.1).collect()
    };
    assert_eq!(found("rate"), [Style::Declared, Style::Option, Style::Parameter]);
    assert_eq!(found("tank"), [Style::Declared, Style::Keyword]);
    assert_eq!(found("F"), [Style::Keyword, Style::Declared]);
    assert_eq!(found("# é"), [Style::Comment]);
}

#[test]
fn every_beginning_of_a_model_can_be_edited() {
    let text = format!("{MODEL}check c: P>=0.5 [ F<=3 (basin > 1) ] {{ at 1 }} # é");
    for (end, _) in text.char_indices() {
        let typed = &text[..end];
        assert!(highlight(typed).windows(2).all(|pair| pair[0].0.end <= pair[1].0.start));
        assert!(complete(typed, end).is_none_or(|suggestions| typed.is_char_boundary(suggestions.start)));
        assert!(describe(typed, end).is_none_or(|help| help.span.end == end));
    }
}

#[test]
fn questions_read_as_english() {
    for (check, question) in [
        ("P=? [ basin > 0 ] { at 8 }", "How likely is it that `basin` is above 0 at time 8?"),
        (
            "P=? [ F<=10 basin >= 2/3 ]",
            "How likely is it that `basin` is at least 2/3 at some time up to 10?",
        ),
        (
            "P=? [ basin < 1 U[inflow, inflow + 30] !on ]",
            "How likely is it that `basin` stays below 1 until `on` does not hold, at some time between 3 and 33?",
        ),
        (
            "P>=0.9 [ G[0, 5] (basin < 1 => F[0, 2] on) ]",
            "How likely is it that at all times up to 5, if `basin` is below 1, then `on` holds at some time \
             in the next 2? It should be at least 0.9.",
        ),
        (
            "E=? [ integral(basin) ] { at inflow, with inflow = 4 }",
            "With `inflow` set to 4, what is the expected total of `basin` up to time 4?",
        ),
    ] {
        assert_eq!(asked(check), question);
    }
}

#[test]
fn values_that_no_longer_fit_are_passed_over() {
    let asked = [("inflow", "3.5"), ("season", "monsoon"), ("gone", "1")];
    let asked = asked.map(|(name, value)| (name.to_owned(), value.to_owned())).into();
    let parameters = outline(MODEL, &asked).unwrap().parameters;
    let found: Vec<_> = parameters.iter().map(|it| (&*it.value, &*it.initial, it.moved)).collect();
    assert_eq!(found, [("3.5", "2", true), ("dry", "dry", false)]);
}

#[test]
fn every_example_has_what_the_gallery_shows() {
    for example in examples::ALL {
        let outline = outline(example.text, &BTreeMap::new()).unwrap();
        assert!(outline.title.is_some() && outline.about.is_some(), "{}", example.name);
    }
}
