//! Full tanks that overflow into each other.

use super::{are_close, assert_proved, rates};

/// The tanks `t0`, `t1` and so on, each with an overflow `o0`, `o1` and so on into the next.
fn ring(length: usize, tank: &str, rest: &str) -> String {
    let link = |it: usize| format!("tank t{it} {tank}; overflow o{it}: t{it} -> t{};", (it + 1) % length);
    (0..length).map(link).collect::<String>() + "flow supply: -> t0 { rate 4 };" + rest
}

const FULL: &str = "= 1 { capacity 1 }";

#[test]
fn without_a_way_out_the_inflows_stop() {
    for tank in [FULL, "{ capacity 0 }"] {
        for length in [1, 2, 3, 7] {
            assert_proved(&ring(length, tank, ""), &[("supply", 0.0), ("o0", 0.0)]);
        }
    }
}

#[test]
fn the_surplus_reaches_the_way_out_and_goes_no_further() {
    for tank in [FULL, "{ capacity 0 }"] {
        for (out, passed) in [(1, 1.0), (4, 4.0), (9, 4.0)] {
            let text = ring(4, tank, &format!("flow out: t2 -> {{ rate {out} }}"));
            assert_proved(
                &text,
                &[("supply", passed), ("o0", passed), ("o1", passed), ("o2", 0.0), ("o3", 0.0)],
            );
        }
    }
}

#[test]
fn a_long_ring_is_proved() {
    let text = ring(60, FULL, "flow out: t40 -> { rate 3 }; flow late: -> t50 { rate 2 }");
    assert_proved(&text, &[("supply", 2.0), ("o39", 3.0)]);
    let back: String = (0..11).map(|it| format!("overflow back{it}: t{} -> t{it};", it + 1)).collect();
    assert_proved(&ring(12, FULL, &(back + "flow out: t3 -> { rate 3 }")), &[("o2", 3.0), ("back1", 0.0)]);
}

#[test]
fn the_inflows_share_the_way_out_as_at_one_tank() {
    let with = |arc: &str| {
        ring(3, FULL, &format!("flow rival: -> {arc} {{ rate 2 }}; flow out: t2 -> {{ rate 3 }}"))
    };
    assert_proved(&with("t1"), &[("supply", 2.0), ("rival", 1.0), ("o0", 2.0), ("o1", 3.0), ("o2", 0.0)]);
    assert_proved(&with("t1[share 2]"), &[("supply", 1.5), ("rival", 1.5)]);
    assert_proved(&with("t1[priority 1]"), &[("supply", 1.0), ("rival", 2.0)]);
}

#[test]
fn weights_neither_make_water_nor_hide_it() {
    let pair = |forth: &str, back: &str| {
        format!(
            "tank a {FULL}; tank b {{ capacity 0 }}; overflow forth: {forth}; overflow back: {back}
            flow supply: -> a {{ rate 3 }}; flow out: b -> {{ rate 4 }}"
        )
    };
    assert_proved(&pair("a -> 2*b", "2*b -> a"), &[("supply", 2.0), ("forth", 2.0), ("back", 0.0)]);
    assert_proved(&pair("a -> 2*b", "b -> a"), &[("supply", 2.0), ("forth", 2.0), ("back", 0.0)]);
    assert_proved(&pair("a -> b", "b -> 5*a"), &[("out", 3.0), ("back", 0.0)]);
    // Half is lost on each round: forth = 3 + back, and 4 back = 2 forth − 4.
    assert_proved(&pair("a -> 2*b", "4*b -> a"), &[("supply", 3.0), ("forth", 4.0), ("back", 1.0)]);
}

#[test]
fn an_overflow_may_be_the_way_out() {
    let with = |arc: &str| ring(3, FULL, &format!("overflow weir: {arc} ->"));
    for arc in ["t1[priority 1]", "t1[priority -1]"] {
        assert_proved(&with(arc), &[("supply", 4.0), ("weir", 4.0), ("o0", 4.0), ("o1", 0.0)]);
    }
    // Its share is half of the surplus, so the other half has to go round.
    assert_proved(&with("t1"), &[("weir", 4.0), ("o0", 8.0), ("o1", 4.0)]);
    let growing = with("t1").replace("o2: t2 -> t0", "o2: t2 -> 3*t0");
    assert_proved(&growing, &[("weir", 4.0), ("o0", 4.0), ("o1", 0.0)]);
}

#[test]
fn a_full_tank_behind_the_way_out_holds_the_ring_back() {
    let rest = format!("tank end {FULL}; overflow weir: t1 -> end; flow out: end -> {{ rate 1 }}");
    assert_proved(&ring(2, FULL, &rest), &[("supply", 1.0), ("weir", 1.0), ("o0", 1.0), ("o1", 0.0)]);
    // The weir claims all 4, against the 1 of its rival.
    let shared =
        rates(&ring(2, FULL, &(rest + "; flow rival: -> end { rate 1 }")), &["supply", "rival"]).unwrap();
    assert!(are_close(&shared.values, &[0.8, 0.2], 1e-14), "{:?}", shared.values);
}

#[test]
fn equally_short_ways_carry_the_same() {
    let rest = format!(
        "tank side {FULL}; overflow in: t0 -> side; overflow on: side -> t2; flow out: t2 -> {{ rate 3 }}"
    );
    assert_proved(&ring(3, FULL, &rest), &[("supply", 3.0), ("o1", 1.5), ("on", 1.5), ("o2", 0.0)]);
}
