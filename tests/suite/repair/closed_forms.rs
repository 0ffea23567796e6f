//! Small models whose answers are known.

use super::{answer, assert_exact};

/// The chance that two hot copies with one crew are never both down until `t`.
fn pair_survives(failure: f64, repair: f64, t: f64) -> f64 {
    let (sum, product) = (3.0 * failure + repair, 2.0 * failure * failure);
    let fast = -(sum + (sum * sum - 4.0 * product).sqrt()) / 2.0;
    let slow = product / fast;
    (slow * (fast * t).exp() - fast * (slow * t).exp()) / (slow - fast)
}

fn pair(mttf: f64, mttr: f64) -> String {
    format!(
        "component p = 2 {{ mttf {mttf:e}, mttr {mttr:e}, need 1 }}\nrepair r: p {{ strategy first_come }}\n"
    )
}

#[test]
fn the_class_example_matches_its_comments() {
    let study = polder::Study::new(&polder::Model::parse(polder::example("two-pumps").unwrap()).unwrap());
    let expected = [
        ("available", 60.0 / 61.0),
        ("recovers", 1.0 - (-2.0_f64).exp()),
        ("dry_for_a_month", pair_survives(0.1, 1.0, 30.0)),
        ("daily_cost", 12.0 + 720.0 / 61.0),
    ];
    for (check, value) in expected {
        crate::support::assert_close(study.check(check).unwrap().value, value, 1e-11);
    }
}

#[test]
fn one_component() {
    let text = "component a { mttf 4, mttr 1, cost 10 }\nrepair r: a { strategy dedicated, busy_cost 5 }\n";
    let decay = (-1.25 * 2.0_f64).exp();
    assert_exact(text, "P=? [ a = 1 ] { at 2 }", 0.8 + 0.2 * decay, 1e-13);
    assert_exact(
        text,
        "E=? [ integral(cost(r)) ] { at 2 }",
        15.0 * 0.2 * (2.0 - (1.0 - decay) / 1.25),
        1e-12,
    );
    assert_exact(text, "P=? [ G[2, 5] a = 1 ]", (0.8 + 0.2 * decay) * (-0.75_f64).exp(), 1e-13);
    assert_exact(text, "P=? [ F[2, 2] a = 1 ]", 0.8 + 0.2 * decay, 1e-13);
    assert_exact(text, "P=? [ a = 1 U[1, 3] a = 0 ]", (-0.25_f64).exp() - (-0.75_f64).exp(), 1e-13);
    assert_exact(
        text,
        "P=? [ (F[0, 1] a = 0) | G[0, 3] a = 1 ]",
        1.0 - (-0.25_f64).exp() + (-0.75_f64).exp(),
        1e-13,
    );
    assert_exact(text, "E=? [ integral(2) + 1 ] { at 3 }", 7.0, 0.0);
}

#[test]
fn hot_warm_and_cold_spares() {
    let check = "P=? [ G[0, 3] a = 1 ]";
    let text = |standby: f64| format!("component a = 2 {{ mttf 2, need 1, standby {standby} }}\n");
    let one = (-1.5_f64).exp();
    assert_exact(&text(1.0), check, 2.0 * one - one * one, 1e-13);
    assert_exact(&text(0.25), check, one * (1.0 + (1.0 - (-0.375_f64).exp()) / 0.25), 1e-13);
    assert_exact(&text(0.0), check, one * 2.5, 1e-13);
}

#[test]
fn what_no_unit_serves_stays_failed() {
    let text = "component a { mttf 4, mttr 1 }\ncomponent b { mttf 4, mttr 1 }\nrepair r: b
                system s { fails a & b }\ndisaster d: a\n";
    assert_exact(text, "S=? [ s >= 1/2 ]", 0.8, 1e-14);
    assert_exact(text, "S=? [ s > 1/2 ]", 0.0, 0.0);
    assert_exact(text, "P=? [ F[0, 1e9] a = 1 ] { from d }", 0.0, 0.0);
}

#[test]
fn each_strategy_picks_its_own_first_repair() {
    let text = |strategy: &str| {
        format!(
            "component a {{ mttf 1e12, mttr 4 }}\ncomponent b {{ mttf 1e12, mttr 1 }}
             component c {{ mttf 1e11, mttr 2 }}\ncomponent d {{ mttf 1e12, mttr 8, priority 1 }}
             repair r: d + c + b + a {{ strategy {strategy} }}\ndisaster all: a + b + c + d\n"
        )
    };
    let firsts = [
        ("first_come", 'a', 4.0),
        ("fastest_repair", 'b', 1.0),
        ("fastest_failure", 'c', 2.0),
        ("by_priority", 'd', 8.0),
    ];
    for (strategy, first, mttr) in firsts {
        let check = format!("P=? [ F[0, 1] {first} = 1 ] {{ from all }}");
        assert_exact(&text(strategy), &check, 1.0 - f64::exp(-1.0 / mttr), 1e-10);
    }
}

#[test]
fn parentheses_make_a_gate() {
    let text = "component a { mttf 1 }\ncomponent b { mttf 1 }\ncomponent c { mttf 1 }\ndisaster d: c
                system flat { fails a & b & c }\nsystem nested { fails (a & b) & c }\n";
    assert_exact(text, "E=? [ flat ] { from d }", 2.0 / 3.0, 1e-15);
    assert_exact(text, "E=? [ nested ] { from d }", 0.5, 1e-15);
}

#[test]
fn stiff_chains() {
    for (mttf, mttr) in [(1e6, 1.0), (1.0, 1e-6), (1e9, 1.0)] {
        let (text, ratio) = (pair(mttf, mttr), mttr / mttf);
        let down = 2.0 * ratio * ratio / (1.0 + 2.0 * ratio + 2.0 * ratio * ratio);
        assert_exact(&text, "S=? [ p = 0 ]", down, down * 1e-12);
        assert_exact(&text, &format!("P=? [ p = 0 ] {{ at {:e} }}", 1e3 * mttf), down, down * 1e-9);
        for time in [mttf, mttf / ratio, 10.0 * mttf / ratio] {
            let survives = pair_survives(1.0 / mttf, 1.0 / mttr, time);
            assert_exact(&text, &format!("P=? [ G[0, {time:e}] p = 1 ]"), survives, 1e-11);
        }
        let time = 1e6 * mttf;
        assert_exact(
            &text,
            &format!("E=? [ integral(p = 0) ] {{ at {time:e} }}"),
            down * time,
            down * time * 1e-9,
        );
    }
}

/// The others share the pair's crews but leave it at least one, so they only make the chain large.
#[test]
fn a_large_stiff_chain() {
    let others: String = (1..=7).map(|i| format!("component c{i} = 2 {{ mttf 1e6, mttr {i} }}\n")).collect();
    let text = format!(
        "{others}component p = 2 {{ mttf 1e6, mttr 1, need 1 }}
         repair r: p + c1 + c2 + c3 + c4 + c5 + c6 + c7 {{ strategy fastest_repair, crews 15 }}\n"
    );
    assert_exact(&text, "P=? [ G[0, 5e11] p = 1 ]", pair_survives(1e-6, 1.0, 5e11), 1e-9);
}

#[test]
fn small_probabilities_keep_their_digits() {
    let all_fail = (-(-0.001_f64).exp_m1()).powi(12);
    assert_exact(
        "component a = 12 { mttf 1000, need 1 }\n",
        "P=? [ F[0, 1] a = 0 ]",
        all_fail,
        all_fail * 1e-6,
    );
    let survives = (-80.0_f64).exp();
    assert_exact("component a { mttf 1 }\n", "P=? [ G[0, 80] a = 1 ]", survives, survives * 1e-6);
}

#[test]
fn many_copies() {
    // With a crew each, the failed copies are binomial.
    let text = "component a = 1200 { mttf 1, mttr 1 }\nrepair r: a { strategy dedicated }\n";
    let exactly_half: f64 = (1..=600).map(|k| 1.0 - 0.5 / f64::from(k)).product();
    assert_exact(text, "S=? [ failed(a) = 600 ]", exactly_half, 1e-12);
    assert_exact(text, "E=? [ failed(a) ] { at 1 }", 600.0 * (1.0 - (-2.0_f64).exp()), 1e-6);
}

#[test]
fn independent_units_are_never_multiplied_out() {
    let stage =
        |i: usize| format!("component c{i} = 2 {{ mttf 10, mttr 1, need 1, cost {i} }}\nrepair r{i}: c{i}\n");
    let names: Vec<String> = (1..=40).map(|i| format!("c{i}")).collect();
    let stages: String = (1..=40).map(stage).collect();
    let text = format!(
        "{stages}system series {{ fails {} }}\nsystem mean {{ fails {} }}\n",
        names.join(" | "),
        names.join(" & ")
    );
    let up: f64 = 60.0 / 61.0;
    assert_exact(&text, "S=? [ series >= 1 ]", up.powi(40), 1e-12);
    assert_exact(&text, "S=? [ mean >= 39/40 ]", up.powi(40) + 40.0 * up.powi(39) / 61.0, 1e-12);
    assert_exact(&text, "P=? [ G[0, 2] mean = 1 ]", pair_survives(0.1, 1.0, 2.0).powi(40), 1e-12);
    assert_exact(&text, "E=? [ cost() ] { at 100 }", 820.0 * 12.0 / 61.0, 1e-9);
}

#[test]
fn a_large_fault_tree_without_repair() {
    let parts: String = (0..40).map(|i| format!("component c{i} {{ mttf 10 }}\n")).collect();
    let names: Vec<String> = (0..40).map(|i| format!("c{i}")).collect();
    let text = format!("{parts}system mean {{ fails {} }}\n", names.join(" & "));
    let at_most_two_down = |time: f64| {
        let odds = (time / 10.0).exp_m1();
        (-4.0 * time).exp() * (1.0 + 40.0 * odds + 780.0 * odds * odds)
    };
    assert_exact(&text, "P=? [ G[0.2, 1] mean >= 0.95 ] { at 0.5 }", at_most_two_down(1.5), 1e-12);
    assert_exact(&text, "P=? [ F[0.2, 1] mean >= 0.95 ] { at 0.5 }", at_most_two_down(0.7), 1e-12);
    // Passing through a level is not being there in the end.
    assert_exact("component a = 2 { mttf 1 }\n", "P=? [ F[0, 1] a = 1/2 ]", 1.0 - (-2.0_f64).exp(), 1e-12);
}

#[test]
fn a_nested_formula_is_simulated() {
    // Without repair, a copy that lasts another 1 from some time in [1, 2] is one that lasts until 2.
    let found = answer("component a { mttf 4 }\n", "P=? [ F[1, 2] G[0, 1] a = 1 ]");
    assert_eq!(found.method, polder::Method::Simulation);
    assert!(found.low < (-0.5_f64).exp() && (-0.5_f64).exp() < found.high, "{found:?}");
    assert!(found.notes[0].contains("inside one another"), "{found:?}");
}
