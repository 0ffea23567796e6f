//! The edits that the page offers as buttons.

use polder::{Limits, ReadOptions};

use super::hpng::waiting;
use super::{assert_has, converted, edited, sample};

/// The converted text after each fix of the file's first problem.
fn after_each_fix(file: &str) -> Vec<String> {
    let error = polder::read(file.as_bytes(), &ReadOptions::default(), &Limits::default()).unwrap_err();
    let apply =
        |fix: &polder::Fix| [&file[..fix.span.start], &fix.replacement, &file[fix.span.end..]].concat();
    error.diagnostics[0].fixes.iter().map(|fix| converted(apply(fix)).stdout).collect()
}

#[test]
fn each_fix_gives_a_file_that_loads_with_that_reading() {
    let fst = |old, new| edited(&sample("cistern.hpng"), old, new);
    let cases: [(String, &[&str]); 9] = [
        (fst("exp{0.25}", "exp(3)"), &["exponential(mean = 3)", "exponential(rate = 3)"]),
        (fst("exp{0.25}", "gamma{2, 3}"), &["gamma(shape = 2, scale = 3)", "gamma(shape = 2, rate = 3)"]),
        (fst("exp{0.25}", "tba"), &["exponential(rate = 1)"]),
        (fst(" 0 exp{0.25}", ""), &["exponential(rate = 1)"]),
        (fst("2.5 na", "2,75 na"), &["rate 2.75"]),
        (waiting("weibull alpha=3 beta=2"), &["shape = 3, scale = 0.5", "shape = 3, scale = 2"]),
        (waiting("pareto alpha=3 beta=2"), &["shape = 3, min = 2", "shape = 2, min = 3"]),
        (waiting("exp mean=1,5"), &["mean = 1.5"]),
        (
            "<HPnG><transitions><generalTransition id='g' cdf='EXP(2)'/></transitions></HPnG>".into(),
            &["mean = 2), once", "rate = 2), once"],
        ),
    ];
    for (file, expected) in cases {
        let texts = after_each_fix(&file);
        assert_eq!(texts.len(), expected.len(), "{file}");
        texts.iter().zip(expected).for_each(|(text, part)| assert_has(text, &[part]));
    }
}
