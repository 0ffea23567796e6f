//! What a net means, on nets small enough to work out on paper. Each engine for tanks must agree.

use crate::support::{assert_close, check, value};

/// For nets without randomness, which a simulation answers exactly too.
#[track_caller]
fn assert_means(text: &str, at: f64, expected: &[(&str, f64)]) {
    for (expression, expected) in expected {
        for method in ["regions", "simulation"] {
            assert_close(value(text, &format!("E=? [ {expression} ]"), at, method), *expected, 1e-9);
        }
    }
}

#[track_caller]
fn assert_meaningless(text: &str, words: &[&str]) {
    for method in ["regions", "simulation"] {
        let run = check(text, "true", 100.0, method);
        assert_eq!(run.status, 2, "{method}: {}", run.stdout);
        words
            .iter()
            .for_each(|word| assert!(run.stderr.contains(word), "{method}: no {word:?} in {}", run.stderr));
    }
}

#[test]
fn an_empty_tank_serves_by_priority_and_then_by_share() {
    let text = "
        tank a
        flow supply: -> a { rate 7 }
        flow first: a[priority 1] -> { rate 2 }
        flow big: a[share 4] -> { rate 3 }
        flow small: a -> { rate 4 }
        flow last: a[priority -1] -> { rate 1 }";
    assert_means(
        text,
        1.0,
        &[("rate(first)", 2.0), ("rate(big)", 3.0), ("rate(small)", 2.0), ("rate(last)", 0.0)],
    );
}

#[test]
fn a_junction_hands_on_what_a_blocked_flow_leaves() {
    let text = "
        tank fork { capacity 0 }
        tank cistern { capacity 2 }
        tank lake
        flow supply: -> fork { rate 3 }
        flow fill: fork[priority 1] -> cistern { rate 2 }
        flow rest: fork -> lake { rate 2.5 }";
    assert_means(text, 3.0, &[("cistern", 2.0), ("lake", 6.0), ("rate(supply)", 2.5), ("fork", 0.0)]);
}

#[test]
fn a_join_runs_as_fast_as_its_scarcer_input() {
    let text = "
        tank acid
        tank water
        tank mix
        flow a: -> acid { rate 1 }
        flow w: -> water { rate 3 }
        flow blend: acid + 2*water[priority 1] -> 3*mix { rate 5 }
        flow spare: water -> { rate 5 }";
    assert_means(text, 2.0, &[("mix", 6.0), ("rate(spare)", 1.0)]);
}

#[test]
fn a_split_that_joins_again_runs_at_half_the_supply() {
    let text = "
        tank a
        tank left { capacity 0 }
        tank right { capacity 0 }
        flow supply: -> a { rate 1 }
        flow l: a[priority 1] -> left { rate 2 }
        flow r: a -> right { rate 2 }
        flow both: left + right -> { rate 2 }";
    assert_means(text, 1.0, &[("rate(both)", 0.5), ("a", 0.0)]);
}

#[test]
fn a_loop_that_leaks_sums_its_rounds() {
    let text = "
        tank a
        tank b
        flow supply: -> a { rate 1 }
        flow forth: a -> b { rate 2000 }
        flow back: b[share 999] -> a { rate 2000 }
        flow out: b -> { rate 2000 }";
    assert_means(text, 1.0, &[("rate(forth) / 1000", 1.0), ("rate(out)", 1.0)]);
    assert_means(&text.replace("rate 1 }", "rate 0 }"), 1.0, &[("rate(forth)", 0.0)]);
}

#[test]
fn a_closed_loop_circulates_as_fast_as_it_may() {
    let text = "
        tank a
        tank b
        tank pipe { capacity 0 }
        tank dead_end { capacity 0 }
        flow forth: a -> b { rate 3 }
        flow back: b -> a { rate 2 }
        flow tap: a[priority 1] -> pipe { rate 1 }
        flow onward: pipe -> dead_end { rate 1 }";
    assert_means(text, 1.0, &[("rate(forth)", 2.0), ("rate(tap)", 0.0)]);
}

#[test]
fn a_rate_may_follow_the_actual_rate_of_another() {
    let text = "
        tank a = 2
        tank dose
        tank echo
        flow drain: a -> { rate 2 }
        flow supply: -> a { rate 1 }
        flow chlorine: -> dose { rate 0.5 * rate(drain) }
        flow never: dose -> { rate rate(supply) - 4 }
        flow feedback: -> echo { rate 6 - 2 * rate(feedback) }";
    assert_means(text, 3.0, &[("dose", 2.5), ("rate(never)", 0.0), ("echo", 6.0)]);
}

#[test]
fn a_full_target_holds_an_overflow_back() {
    let text = "
        tank a = 1 { capacity 1 }
        tank b { capacity 3 }
        flow supply: -> a { rate 5 }
        flow tap: a -> { rate 1 }
        overflow weir: a -> b
        flow leak: b -> { rate 1 }";
    assert_means(text, 0.5, &[("rate(weir)", 4.0), ("b", 1.5)]);
    assert_means(text, 2.0, &[("rate(weir)", 1.0), ("rate(supply)", 2.0)]);
}

#[test]
fn updates_apply_at_once_after_the_arcs() {
    let text = "
        place a = 2
        place b = 5
        place c
        timed swap: a -> c { after 1, once, set a = b, set b = a + 10 * c }";
    assert_means(text, 9.0, &[("a", 5.0), ("b", 11.0)]);
}

#[test]
fn a_delay_that_runs_out_as_its_guard_ends_still_fires() {
    let text = "
        tank x
        place done
        flow fill: -> x { rate 0.1 }
        timed just: -> done { after 0.1 + 0.2, when x < 0.03, restart }";
    assert_means(text, 9.0, &[("done", 1.0)]);
}

#[test]
fn a_clock_that_lost_a_tie_fires_when_it_is_next_enabled() {
    let text = "
        place token = 1
        place away
        place done
        timed winner: token -> away { after 1, priority 1, once }
        timed loser: token -> done { after 1 }
        timed back: away -> token { after 2 }";
    assert_means(text, 2.9, &[("done", 0.0)]);
    assert_means(text, 3.0, &[("done", 1.0)]);
    assert_means(&text.replace("done { after 1 }", "done { after 1, restart }"), 3.9, &[("done", 0.0)]);
}

#[test]
fn a_threshold_may_move_with_the_marking() {
    let text = "
        place filling = 1
        tank x
        flow up: -> x { rate 1, when filling }
        flow down: x -> { rate 1, when !filling }
        immediate stop: filling -> { when x >= 2 + 3 * filling }
        immediate start: -> filling { when !filling & x < 2 + 3 * filling }";
    assert_means(text, 9.0, &[("x", 3.0), ("filling", 1.0)]);
}

#[test]
fn a_loop_of_immediate_transitions_is_summed() {
    let text = "
        place a = 1
        place b
        place won
        place rounds
        immediate win: a -> won
        immediate on: a -> b { weight 3 }
        immediate lose: b ->
        immediate again: b -> a";
    assert_close(value(text, "won", 0.0, "regions"), 0.25 / (1.0 - 0.375), 1e-12);
    let counted = text.replace("b -> a", "b -> a + rounds");
    assert_close(value(&counted, "E=? [ rounds ]", 0.0, "regions"), 0.375 / 0.625, 1e-12);
}

#[test]
fn independent_transitions_that_fire_together_cost_no_branch() {
    let part = |i| {
        format!(
            "place p{i} = 1\ntank x{i}\nflow f{i}: -> x{i} {{ rate 1, when p{i} }}\nplace q{i} = 1\n\
             immediate i{i}: p{i} -> done {{ when x{i} >= 1 }}\ntimed t{i}: q{i} -> done {{ after 1 }}\n"
        )
    };
    assert_means(&format!("place done\n{}", (0..40).map(part).collect::<String>()), 1.0, &[("done", 80.0)]);
}

#[test]
fn immediate_transitions_that_fire_for_ever() {
    let circle =
        "place a\nplace b\ntimed go: -> a { after 2 }\nimmediate ping: a -> b\nimmediate pong: b -> a";
    assert_meaningless(circle, &["at time 2", "`ping` and `pong` fire for ever"]);
    let lead_in = "place a = 1\nplace b\nimmediate x: a -> b\nimmediate y: a ->\nimmediate spin: b -> b";
    assert_meaningless(lead_in, &[", `spin` fires for ever"]);
    assert_meaningless("place a\nimmediate spring: -> a", &["at time 0", "`spring` fires for ever"]);
}

#[test]
fn a_guard_that_switches_its_own_flow() {
    let text = "tank x\nflow pump: -> x { rate 2, when x < 5 }\nflow tap: x -> { rate 1 }";
    assert_meaningless(text, &["at time 5", "`pump`", "`x`", "two thresholds"]);
    assert_means("tank x\nflow pump: -> x { rate 2, when x < 5 }", 9.0, &[("x", 5.0)]);
}

#[test]
fn infinitely_many_events_in_finite_time() {
    for supply in [1.01, 1.5, 1.99] {
        let text = format!(
            "place left = 1\nplace right\ntank a = 2\ntank b = 2
            flow to_a: -> a {{ rate {supply}, when left }}\nflow to_b: -> b {{ rate {supply}, when right }}
            flow from_a: a -> {{ rate 1 }}\nflow from_b: b -> {{ rate 1 }}
            immediate turn: left -> right {{ when b <= 1.9 }}\nimmediate back: right -> left {{ when a <= 1.9 }}"
        );
        assert_meaningless(&text, &["at time", "infinitely many events", "`a` and `b`"]);
    }
}

#[test]
fn rates_without_one_fastest_solution() {
    let crossed = "
        tank a
        tank b
        flow to_a: -> a { rate 1 }
        flow to_b: -> b { rate 1 }
        flow f: a[priority 1] + b -> { rate 2 }
        flow g: a + b[priority 1] -> { rate 2 }";
    assert_meaningless(crossed, &["at time 0", "`f` and `g`", "none is fastest"]);
    assert_means(
        &crossed.replace("b { rate 1 }", "b { rate 1.001 }"),
        1.0,
        &[("rate(f)", 1.0), ("rate(g)", 0.0)],
    );
    assert_meaningless(
        "flow f: -> { rate 1 + rate(g) }\nflow g: -> { rate rate(f) }",
        &["`f` and `g`", "no solution"],
    );
    assert_meaningless(
        "flow f: -> { rate rate(g) }\nflow g: -> { rate rate(f) }",
        &["`f` and `g`", "none is fastest"],
    );
}

#[test]
fn a_value_that_goes_wrong_on_the_way() {
    let text = "place n = 1\ntank x\ntimed t: n -> { after 3 }\n";
    assert_meaningless(
        &format!("{text}flow f: -> x {{ rate 1 / n }}"),
        &["at time 3", "`f` divides by zero"],
    );
    assert_meaningless(
        &format!("{text}timed u: -> {{ after 4, set n = n - 1 }}"),
        &["at time 4", "`u`", "-1"],
    );
}

#[test]
fn a_rate_that_a_loop_starves_is_zero() {
    // The junction passes on 0.5 + joint, of which `own` takes 0.5 first; `joint` gets 0.6 of the rest.
    let text = "
        tank a
        tank junction { capacity 0 }
        flow supply: -> a + junction { rate 1 }
        flow bleed: junction[share 9] -> { rate 0.5 }
        flow own: a[priority 1] -> { rate 0.5 }
        flow joint: a + junction -> { rate 3 }
        flow other: a -> { rate 2 }";
    assert_means(text, 1.0, &[("rate(supply)", 0.5), ("rate(joint)", 0.0)]);
}
