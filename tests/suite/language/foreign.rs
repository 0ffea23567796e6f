//! What people bring along from other languages, and files that are no model.

use polder::Model;

use super::errors;
use crate::support::{assert_close, polder, value};

/// Its names lie one letter from words that other languages have.
const MODEL: &str = "place p1\nplace bin\nplace tide\nparam T = 3\ntank a\n";

#[track_caller]
fn assert_one(text: &str, words: &str) {
    let errors = errors(text);
    assert!(errors.len() == 1 && errors[0].contains(words), "{text}: {errors:?}");
}

/// The text after each fix of its first error.
fn fixed(text: &str) -> Vec<String> {
    let fixes = Model::parse(text).unwrap_err().diagnostics.remove(0).fixes;
    fixes
        .iter()
        .map(|fix| [&text[..fix.span.start], &fix.replacement, &text[fix.span.end..]].concat())
        .collect()
}

fn waiting(law: &str) -> String {
    format!("place waiting = 1\nrandom r: waiting -> {{ after {law} }}")
}

#[test]
fn a_distribution_without_names_is_shown_with_them() {
    for (law, words, fixes) in [
        ("uniform(0, 8)", "write `uniform(min = 0, max = 8)`", 1),
        ("uniform(0, max = 2 * 4)", "write `uniform(min = 0, max = 2 * 4)`", 1),
        ("normal(sd = 1, 5)", "write `normal(mean = 5, sd = 1)`", 1),
        ("gamma(2, 3)", "`gamma(shape = 2, scale = 3)` or `gamma(shape = 2, rate = 3)`", 2),
        ("gamma(2, rate = 3)", "write `gamma(shape = 2, rate = 3)`", 1),
        ("expolynomial(x, 0, 1)", "`expolynomial(density = x, min = 0, max = 1)`", 1),
        ("uniform(8)", "write `uniform(min = …, max = …)`", 0),
        ("triangular(1, 2, 3, 4)", "write `triangular(min = …, mode = …, max = …)`", 0),
        ("normal(mean = 5, variance = 4)", "no argument `variance`; write `normal(mean = 5, sd = …)`", 0),
        ("normal(maen = 5, sd = 4)", "did you mean `mean`?", 1),
    ] {
        assert_one(&waiting(law), words);
        let texts = fixed(&waiting(law));
        assert_eq!(texts.len(), fixes, "{law}");
        assert!(texts.iter().all(|text| Model::parse(text).is_ok()), "{texts:?}");
    }
    assert_close(value(&fixed(&waiting("uniform(0, 8)"))[0], "waiting", 2.0, "regions"), 0.75, 1e-12);
    for (text, rate) in fixed(&waiting("exponential(4)")).iter().zip([4.0_f64, 0.25]) {
        assert_close(value(text, "waiting", 1.0, "regions"), (-rate).exp(), 1e-12);
    }
}

#[test]
fn a_word_or_sign_that_the_language_lacks_is_not_taken_for_a_slip() {
    for (expression, words) in [
        ("sin(1)", "no function `sin`; arithmetic has only"),
        ("sin", "arithmetic has only"),
        ("cos(1)", "arithmetic has only"),
        ("date(1)", "arithmetic has only"),
        ("floor(a)", "arithmetic has only"),
        ("sqrt(2)", "`x^0.5`"),
        ("2 ** 3", "`^`"),
        ("abs(a)", "`max(x, -x)`"),
        ("T(1 + 2)", "a product is written with `*`"),
        ("time", "the time has no name"),
        ("2 * pi", "3.14159"),
        ("True", "`true`"),
        ("7 % 2", "no remainder"),
        ("7 mod 2", "arithmetic has only"),
        ("if(p1, 1, 2)", "counts as 1 or 0"),
        ("if p1 then 1 else 2", "counts as 1 or 0"),
        ("a > 1 ? 1 : 2", "counts as 1 or 0"),
        ("p1 <> 1", "`< <= = != >= >`"),
        ("p1 AND bin", "`&`"),
        ("~p1", "`!`"),
        ("1 // one", "`#`"),
        ("3 W", "no units"),
    ] {
        let text = format!("{MODEL}let x = {expression}");
        assert_one(&text, words);
        assert_eq!(fixed(&text), [""; 0], "{expression}");
    }
    assert_one("time = 3", "a line starts with a kind");
    for (slip, meant) in [("mni(1, 2)", "min"), ("Max(1, 2)", "max"), ("tied", "tide"), ("Time", "time")] {
        assert_one(&format!("{MODEL}place time\nlet x = {slip}"), &format!("did you mean `{meant}`?"));
    }
}

#[test]
fn prisms_queries_are_pointed_to_ours() {
    for (query, words) in [
        ("P=? [ F>=0 p1 ]", "write `F[0, END]`"),
        ("P=? [ G>2*T (a > 1) ]", "write `G[2*T, END]`"),
        ("P=? [ bin U>=T p1 ]", "write `U[T, END]`"),
        ("P=? [ F=3 p1 ]", "`F[3, 3]`"),
        ("P=? [ F=T !p1 ]", "`F[T, T]`"),
        ("P=? [ F<3 p1 ]", "`F<=3`"),
        ("P=? [ F \"down\" ]", "needs a window"),
        ("P=? [ X p1 ]", "`U`, `F` and `G`"),
        ("P=? [ bin W p1 ]", "`U`, `F` and `G`"),
        ("P=? [ F<=1 P=? [ p1 ] ]", "cannot stand inside"),
        ("R=? [ C<=10 ]", "`E=? [ integral(e) ]`"),
        ("R{\"cost\"}=? [ I=10 ]", "`E=? [ e ]`"),
        ("Rmax<=5 [ C<=10 ]", "a reward is a mean"),
        ("Pmax=? [ F<=3 p1 ]", "write `P`"),
        ("Pmin>=0.5 [ F<=3 p1 ]", "write `P`"),
        ("Q=? [ p1 ]", "a query looks like"),
    ] {
        assert_one(&format!("{MODEL}check c: {query}"), words);
        let run = polder(&["check", "-", "--formula", query], MODEL);
        assert!(run.status == 2 && run.stderr.contains(words), "{query}: {}", run.stderr);
    }
    assert_one(&format!("{MODEL}P=? [ p1 ]"), "`check name: P=? [ formula ]`");
    let text = waiting("uniform(min = 0, max = 8)") + "\ncheck c: P=? [ F=2 waiting ]";
    assert_eq!(polder(&["check", "-", "--json"], &fixed(&text)[0]).result()["value"], 0.75);
    // A choice may be called `F`.
    assert_eq!(value("param grade = F { among F | G }", "F = grade & !(G = grade)", 0.0, "regions"), 1.0);
}

#[test]
fn a_file_that_is_no_model_gets_one_error() {
    let rows = |row: &str| row.repeat(300);
    for text in [
        format!("time,level\n{}", rows("1,2.5\n")),
        format!("time level\n{}", rows("1 2.5\n")),
        format!("kind;size\n{}", rows("tank;3\npipe;4\n")),
        rows("pipe A,100,0.1\n"),
        "a,b\n1,2\n".to_owned(),
        format!("Dear all,\n\ncheck the pumps.\n{}", rows("They are old.\n")),
        "ctmc\nconst int N = 2;\nmodule m\n  x : [0..N];\n  [] x<N -> 1 : (x'=x+1);\nendmodule".to_owned(),
        rows("{\"level\": 1}\n"),
    ] {
        assert_one(&text, "this is not a model");
    }
    for (text, count) in [("tnak a\nplce b", 2), ("// one\n// two\ntank a\nflow f: -> b { rate 1 }", 3)] {
        assert_eq!(errors(text).len(), count, "{text}");
    }
    assert_eq!(errors(&(rows("A licence.\n") + &rows("tank a\n"))).len(), 100);
}
