//! `F`, `G` and `U`, with any window and `at`.

use super::{assert_exact, model, single};

/// `b` holds from a time uniform on [0, 4], for 1.
fn visit() -> String {
    single("uniform(min = 0, max = 4)") + "place c\ntimed leave: b -> c { after 1 }\n"
}

#[test]
fn windows_count_from_at() {
    assert_exact(&visit(), "F[0, 2] b", 0.0, 0.5);
    assert_exact(&visit(), "F[2, 3] b", 0.0, 0.5);
    assert_exact(&visit(), "F[0.5, 1] b", 1.5, 1.5 / 4.0);
    assert_exact(&visit(), "F[1, 1] b", 1.0, 0.25);
    assert_exact(&visit(), "G[0, 0.25] b", 2.0, 0.75 / 4.0);
    assert_exact(&visit(), "G[1, 2] !b", 0.0, 0.5);
}

#[test]
fn until_needs_its_left_side_from_at_on() {
    assert_exact(&visit(), "a U[2, 3] b", 0.0, 0.25);
    assert_exact(&visit(), "a U[0, 1] b", 2.0, 0.5);
    assert_exact(&visit(), "b U[0, 0.5] c", 2.0, 1.5 / 4.0);
    assert_exact(&visit(), "!c U[1, 2] b", 1.0, 0.5);
}

#[test]
fn boolean_combinations_are_judged_on_one_run() {
    assert_exact(&visit(), "(F[0, 3] b) & G[0, 2] !c", 0.0, 0.5);
    assert_exact(&visit(), "(F[0, 1] b) | G[0, 3] a", 0.0, 0.5);
    assert_exact(&visit(), "a => F[0, 1] b", 1.0, 0.5);
    assert_exact(&visit(), "(F[1, 1] b) & !F[1.5, 1.5] b", 1.0, 0.125);
}

#[test]
fn windows_are_closed_and_see_the_state_after_all_firings() {
    // `late` starts at exactly 2, for two thirds of the jobs.
    let text = model("timeout");
    assert_exact(&text, "F[0, 2] late", 0.0, 2.0 / 3.0);
    assert_exact(&text, "F[0, 1.999] late", 0.0, 0.0);
    assert_exact(&text, "job U[2, 3] late", 0.0, 2.0 / 3.0);
    assert_exact(&text, "job U[2.001, 3] late", 0.0, 0.0);
    assert_exact(&text, "F[0, 1] job", 2.0, 0.0);
    assert_exact(&text, "(F[0, 2] late) & F[0, 3] true", 0.0, 2.0 / 3.0);
}

#[test]
fn windows_cut_across_regenerations() {
    // Exponential times that are written so that they run as general clocks.
    let text = "place up = 1\nplace down
        random fail: up -> down { after expolynomial(density = exp(-x), min = 0, max = 60) }
        random mend: down -> up { after exponential(rate = 2) }";
    let up = |time: f64| (2.0 + (-3.0 * time).exp()) / 3.0;
    assert_exact(text, "G[1, 3] up", 0.5, up(1.5) * (-2.0_f64).exp());
    assert_exact(text, "up & F[2, 2] up", 1.0, up(1.0) * up(2.0));
}
