//! Rates, overflows and guards at their thresholds.

use super::{CERTAIN, REGIONS, assert_answers, assert_refused};

#[test]
fn a_bottleneck_in_one_arm_of_a_diamond_is_shared_by_nominal_rate() {
    let text =
        "tank fork { capacity 0 }; tank l { capacity 0 }; tank r { capacity 0 }; tank join { capacity 0 }
        flow supply: -> fork { rate 10 }; flow out: join -> { rate 4 }
        flow to_l: fork -> l { rate 4 }; flow narrow: l -> join { rate 1 }
        flow to_r: fork -> r { rate 4 }; flow wide: r -> join { rate 4 }";
    assert_answers(CERTAIN, text, &[("E=? [ rate(supply) ]", 1.0, 4.0), ("E=? [ rate(narrow) ]", 1.0, 0.8)]);
}

#[test]
fn a_flow_may_feed_its_own_source() {
    let shrinking = "tank a; flow supply: -> a { rate 1 }; flow f: 2*a -> a { rate 5 }";
    assert_answers(CERTAIN, shrinking, &[("E=? [ rate(f) ]", 1.0, 1.0), ("E=? [ a ]", 1.0, 0.0)]);
    let growing = "tank a = 1 { capacity 1 }; flow f: a -> 2*a { rate 5 }; flow out: a -> { rate 2 }";
    assert_answers(CERTAIN, growing, &[("E=? [ rate(f) ]", 1.0, 2.0)]);
}

#[test]
fn rates_that_read_rates_work_at_any_scale() {
    let own = "tank a; flow f: -> a { rate 1e7 + 0.5 * rate(f) }";
    assert_answers(REGIONS, own, &[("E=? [ a ]", 1.0, 2e7)]);
    assert_answers(REGIONS, &own.replace("1e7", "1e-12"), &[("E=? [ a * 1e12 ]", 1.0, 2.0)]);
    // f = 3 · 4/(4 + f), since g claims as much as f gets.
    let sibling = "tank a; flow s: -> a { rate 3 }; flow f: a -> { rate 4 }; flow g: a -> { rate rate(f) }";
    assert_answers(REGIONS, sibling, &[("E=? [ rate(f) ]", 1.0, 2.0)]);
}

#[test]
fn a_guard_may_read_a_rate() {
    let text = "tank a = 1; tank b; place dry
        flow drain: a -> { rate 1 }; flow backup: -> b { rate 1, when rate(drain) < 0.5 }
        immediate alarm: -> dry { when rate(drain) = 0 & !dry }";
    assert_answers(CERTAIN, text, &[("dry", 0.99, 0.0), ("dry", 1.0, 1.0), ("E=? [ b ]", 3.0, 2.0)]);
}

#[test]
fn overflows_cascade_and_share() {
    let full = |rest: &str| format!("tank a = 1 {{ capacity 1 }}; flow supply: -> a {{ rate 4 }}; {rest}");
    let cascade = "tank b { capacity 0 }; tank c
        overflow first: a -> b; flow tap: b -> { rate 1.5 }; overflow second: b -> c";
    assert_answers(CERTAIN, &full(cascade), &[("E=? [ c ]", 2.0, 5.0)]);
    let two = "tank b; tank c { capacity 1 }; overflow left: a -> b; overflow right: a -> c";
    assert_answers(CERTAIN, &full(two), &[("E=? [ b ]", 1.0, 3.0)]);
    let rival = "tank b = 1 { capacity 1 }
        overflow weir: a -> b; flow direct: -> b { rate 1 }; flow out: b -> { rate 2 }";
    assert_answers(CERTAIN, &full(rival), &[("E=? [ rate(supply) ]", 1.0, 1.6)]);
    let gated = "tank b; place open; overflow weir: a -> b { when open }; timed t: -> open { after 1, once }";
    assert_answers(
        CERTAIN,
        &full(gated),
        &[("E=? [ b ]", 2.0, 4.0), ("E=? [ integral(rate(supply)) ]", 2.0, 4.0)],
    );
}

#[test]
fn an_overflow_may_be_pumped_back() {
    let text = "tank a = 1 { capacity 1 }; tank b { capacity 2 }
        flow supply: -> a { rate 2 }; overflow weir: a -> b
        flow back: b -> a { rate 1 }; flow out: b -> { rate 1 }";
    assert_answers(CERTAIN, text, &[("E=? [ b ]", 1.0, 1.0), ("E=? [ rate(supply) ]", 3.0, 1.0)]);
}

#[test]
fn a_guard_is_judged_just_after_now() {
    let with = |guard: &str, tank: &str| {
        format!(
            "place hit; tank x {tank}; flow f: -> x {{ rate 1 }}; immediate i: -> hit {{ when {guard} & !hit }}"
        )
    };
    assert_answers(CERTAIN, &with("x = 2", ""), &[("hit", 3.0, 0.0)]);
    assert_answers(CERTAIN, &with("x = 2", "{ capacity 2 }"), &[("hit", 2.0, 1.0)]);
    assert_answers(CERTAIN, &with("x > 2", ""), &[("hit", 2.0, 1.0), ("x > 2", 2.0, 0.0)]);
    assert_answers(
        CERTAIN,
        &with("x > 0.3", "{ capacity 0.1 + 0.2 }"),
        &[("hit", 9.0, 0.0), ("x = 0.3", 9.0, 1.0)],
    );
}

#[test]
fn a_level_may_rest_on_the_threshold_of_its_own_flow() {
    assert_answers(CERTAIN, "tank x = 6; flow f: x -> { rate 1, when x > 5 }", &[("E=? [ x ]", 3.0, 5.0)]);
    assert_answers(CERTAIN, "tank x = 5; flow f: -> x { rate 1, when x > 5 }", &[("E=? [ x ]", 3.0, 5.0)]);
    assert_answers(CERTAIN, "tank x = 5; flow f: -> x { rate 1, when x >= 5 }", &[("E=? [ x ]", 3.0, 8.0)]);
    let balanced = "tank x; flow supply: -> x { rate 1 }; flow f: x -> { rate 1, when x >= 5 }";
    assert_answers(CERTAIN, balanced, &[("E=? [ x ]", 9.0, 5.0)]);
}

#[test]
fn chatter_is_an_error_only_from_its_time_on() {
    let text = "tank x; flow f: -> x { rate 1, when x <= 5 }";
    assert_answers(CERTAIN, text, &[("G[0, 4.9] x < 5", 0.0, 1.0)]);
    assert_refused(text, "E=? [ x ]", 9.0, "on and off");
}

#[test]
fn levels_that_are_at_a_bound_on_paper_are_there() {
    for text in [
        "tank x = 0.1 + 0.2 { capacity 0.3 }; flow f: -> x { rate 1 }",
        "tank x = 0.3 { capacity 0.1 + 0.2 }; flow f: -> x { rate 1 }",
        "tank x = 0.3 - 0.1 - 0.2; flow f: x -> { rate 1 }",
    ] {
        assert_answers(CERTAIN, text, &[("rate(f) = 0", 0.0, 1.0)]);
    }
}

#[test]
fn a_sawtooth_touches_the_same_level_a_thousand_times() {
    let text = "place up = 1; tank x = 0.1
        flow rise: -> x { rate 0.3, when up }; flow fall: x -> { rate 0.7, when !up }
        timed top: up -> { after 0.7 }; timed bottom: -> up { after 0.3, when !up }";
    let cases =
        [("G[0, 1000] x <= 0.31", 0.0, 1.0), ("F[999, 1000] x >= 0.31", 0.0, 1.0), ("x = 0.1", 1000.0, 1.0)];
    assert_answers(CERTAIN, text, &cases);
}

#[test]
fn a_random_delay_runs_only_while_its_tank_guard_holds() {
    let text = "place a = 1; tank x; flow f: -> x { rate 1 }
        random r: a -> { after exponential(rate = 1), when x > 1 & x < 2 | x > 3 }";
    assert_answers(REGIONS, text, &[("a", 4.0, (-2.0_f64).exp())]);
}
