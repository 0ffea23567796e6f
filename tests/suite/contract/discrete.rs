//! Ties, weights and clocks.

use super::{CERTAIN, DISCRETE, assert_answers, assert_refused};

#[test]
fn an_immediate_transition_goes_before_a_delay_of_zero() {
    let text = "place a = 1; place b; place c
        timed slow: a -> b { after 0, priority 5 }; immediate quick: a -> c";
    assert_answers(DISCRETE, text, &[("c", 0.0, 1.0)]);
    let on_paper = "place a = 1; place b; timed t: a -> b { after 0.1 + 0.2 - 0.3 }";
    assert_answers(DISCRETE, on_paper, &[("b", 0.0, 1.0)]);
}

#[test]
fn weights_may_read_tokens_or_be_zero() {
    let text = "place a = 1; place n = 3; place b; immediate x: a -> b { weight n }; immediate y: a ->";
    assert_answers(DISCRETE, text, &[("b", 0.0, 0.75)]);
    assert_answers(DISCRETE, &text.replace("n = 3", "n = 0"), &[("b", 0.0, 0.0)]);
}

#[test]
fn firings_that_look_independent_can_decide_a_later_conflict() {
    // `both` has a chance only if `left` fires before `right`.
    let text = "place a = 1; place b = 1; place c; place y
        immediate left: a -> c { weight 2 }; immediate right: b ->; immediate both: b + c -> y { weight 3 }";
    assert_answers(DISCRETE, text, &[("y", 0.0, 2.0 / 3.0 * 0.75)]);
}

#[test]
fn choices_within_one_instant_add_up() {
    let coins = "place a = 100; place b; immediate heads: a -> b; immediate tails: a -> { weight 3 }";
    assert_answers(DISCRETE, coins, &[("E=? [ b ]", 0.0, 25.0)]);
    let ruin = "place n = 5; immediate win: n -> 2*n { when n < 20 }; immediate lose: n -> { when n < 20 }";
    assert_answers(DISCRETE, ruin, &[("n = 20", 0.0, 0.25)]);
    let sticky = "place a = 1; place b
        immediate stay: a -> a { weight 1e12 }; immediate x: a -> b; immediate y: a -> { weight 3 }";
    assert_answers(DISCRETE, sticky, &[("b", 0.0, 0.25)]);
}

#[test]
fn a_loop_that_only_some_runs_enter_has_no_meaning_either() {
    let text = "place a = 1; place b; immediate x: a -> b; immediate y: a ->; immediate spin: b -> b";
    assert_refused(text, "a", 0.0, "for ever");
    assert_refused("place a = 1; timed spin: a -> a { after 0 }", "a", 0.0, "`spin` fires for ever");
}

#[test]
fn a_transition_serves_one_token_at_a_time() {
    let text = "place a = 3; place b; timed t: a -> b { after 1 }";
    assert_answers(DISCRETE, text, &[("E=? [ b ]", 2.5, 2.0)]);
    let repeated_arcs = text.replace("a -> b", "a + a -> b + b + b");
    assert_answers(DISCRETE, &repeated_arcs, &[("E=? [ 10 * a + b ]", 5.0, 13.0)]);
}

#[test]
fn restart_sees_every_moment_of_an_instant() {
    let with = |rest: &str| format!("place d; timed t: -> d {{ after 1.5, restart, when a = 1 }}; {rest}");
    let borrowed = with("place a = 1; timed poke: a -> a { after 1 }");
    assert_answers(DISCRETE, &borrowed, &[("d", 9.0, 0.0)]);
    let passing = with("place a = 1; timed poke: -> a { after 1 }; immediate clear: a -> { when a > 1 }");
    assert_answers(DISCRETE, &passing, &[("d", 9.0, 0.0), ("F[0, 9] a > 1", 0.0, 0.0)]);
    let unchanged = with("place a = 1; timed poke: -> { after 1, set a = 1 }");
    assert_answers(DISCRETE, &unchanged, &[("d", 1.5, 1.0)]);
}

#[test]
fn restart_sees_a_threshold_move_for_a_moment() {
    let text = "place a = 1; place d; tank x = 0.5
        timed poke: a -> a { after 1 }; timed t: -> d { after 1.5, restart, when x < a }";
    assert_answers(CERTAIN, text, &[("d", 9.0, 0.0)]);
}

#[test]
fn priorities_that_coincide_on_paper_tie() {
    let text = "place a = 1; place b
        immediate x: a -> b { priority 0.1 + 0.2 }; immediate y: a -> { priority 0.3 }";
    assert_answers(DISCRETE, text, &[("b", 0.0, 0.5)]);
    let arcs = "tank a; flow supply: -> a { rate 2 }
        flow f: a[priority 0.1 + 0.2] -> { rate 2 }; flow g: a[priority 0.3] -> { rate 2 }";
    assert_answers(CERTAIN, arcs, &[("E=? [ rate(f) ]", 0.0, 1.0)]);
}

#[test]
fn ties_survive_thousands_of_additions() {
    let text = "place n; place m; timed often: -> n { after 0.1 }; timed seldom: -> m { after 0.7 }";
    let cases = [("E=? [ n ]", 700.0, 7000.0), ("G[0, 700] n >= 7 * m", 0.0, 1.0)];
    assert_answers(CERTAIN, text, &cases);
    assert_answers(&["classes"], text, &cases);
}
