//! Formulas, means and bounds.

use super::{DISCRETE, REGIONS, assert_answers};
use crate::support::check;

/// `x` rises at rate 1 until a time that is uniform on [0, 4].
const RAMP: &str = "place up = 1; random fail: up -> { after uniform(min = 0, max = 4) }
    tank x; flow f: -> x { rate 1, when up }";

#[test]
fn comparisons_tell_touching_from_passing() {
    let cases = [
        ("x = 2", 2.0, 0.5),
        ("x > 2", 2.0, 0.0),
        ("G[0, 9] x != 1", 0.0, 0.25),
        ("x <= 1 U[0, 9] x >= 1", 0.0, 0.75),
        // There is no first time with x > 1.
        ("x <= 1 U[0, 9] x > 1", 0.0, 0.0),
        ("x * up > 1", 2.0, 0.5),
        ("min(x, 2) >= 2", 4.0, 0.5),
        ("x - x > 0", 4.0, 0.0),
    ];
    assert_answers(REGIONS, RAMP, &cases);
}

#[test]
fn nested_windows_count_from_where_they_are_judged() {
    let cases = [
        ("F[0, 2] G[0, 1] (x > 1 & up)", 0.0, 0.5),
        ("G[0, 1] F[0, 1] x >= 1", 0.0, 0.75),
        ("G[0, 1] F[0, 1] x > 1", 0.0, 0.0),
        ("(F[0, 2] !up) U[0, 2] x >= 2", 1.0, 0.25),
        ("F[0, 0] up", 1.0, 0.75),
    ];
    assert_answers(REGIONS, RAMP, &cases);
}

#[test]
fn a_far_horizon_costs_no_accuracy() {
    assert_answers(REGIONS, RAMP, &[("F[0, 1e300] x > 3", 0.0, 0.25), ("x > 3", 1e15, 0.25)]);
}

#[test]
fn means_need_not_be_linear() {
    let cases = [
        ("E=? [ x^2 ]", 4.0, 16.0 / 3.0),
        ("E=? [ x^0.5 ]", 4.0, 4.0 / 3.0),
        ("E=? [ 1 / (1 + x) ]", 4.0, 5.0_f64.ln() / 4.0),
        ("E=? [ (x > 1) * x ]", 4.0, 15.0 / 8.0),
        ("E=? [ max(x - 3, 0) ]", 9.0, 1.0 / 8.0),
        ("E=? [ integral(x > 1) ]", 4.0, 2.25),
        ("E=? [ integral(x^2) ]", 2.0, 2.0),
        ("E=? [ integral(min(x, 1)) ]", 1.0, 11.0 / 24.0),
        ("E=? [ 2 * integral(up) - integral(1) ]", 4.0, 0.0),
    ];
    assert_answers(REGIONS, RAMP, &cases);
}

#[test]
fn regions_refuse_a_kink_that_quadrature_could_miss() {
    let run = check(&RAMP.replace(';', "\n"), "E=? [ max(x * x - 15.9, 0) ]", 4.0, "regions");
    assert_eq!(run.status, 2, "{}", run.stdout);
}

#[test]
fn a_probability_that_equals_its_bound_on_paper_does() {
    let text = "place up = 1\nrandom fail: up -> { after uniform(min = 0, max = 4) }";
    let cases = [
        ("P>=0.7 [ up ]", 1.2, true),
        ("P>0.7 [ up ]", 1.2, false),
        ("P<=0.7 [ up ]", 1.2, true),
        ("P>=1 [ !up ]", 4.0, true),
        ("P>0 [ up ]", 4.0, false),
        ("P<1 [ F[0, 5] !up ]", 0.0, false),
    ];
    for method in DISCRETE {
        for (query, at, holds) in cases {
            assert_eq!(check(text, query, at, method).result()["holds"], holds, "{query} by {method}");
        }
    }
}

#[test]
fn a_name_wins_over_an_operator_unless_a_window_follows() {
    assert_answers(DISCRETE, "place F = 30", &[("F<=10", 0.0, 0.0), ("F[0, 1] F>=10", 0.0, 1.0)]);
    assert_answers(DISCRETE, "place U = 1; place G", &[("U U[0, 1] G", 0.0, 0.0)]);
    assert_answers(DISCRETE, "place P = 1; place E = 2", &[("P>=1", 0.0, 1.0), ("P = 1 & E > 1", 0.0, 1.0)]);
}

#[test]
fn the_variable_of_a_density_hides_a_name() {
    let text =
        "param x = 7; place a = 1; random r: a -> { after expolynomial(density = x, min = 0, max = 2) }";
    assert_answers(DISCRETE, text, &[("a", 1.0, 0.75)]);
}
