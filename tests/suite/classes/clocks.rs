//! Ties, pauses and `once`.

use super::{assert_exact, assert_simulated, assert_within};

/// `work` takes `delay` while the gate is open. `rest` shuts and opens the gate.
fn gated(work: &str, rest: &str) -> String {
    format!("place job = 1\nplace done\nplace open = 1\nplace shut\nplace first = 1\n{work}\n{rest}\n")
}

/// Shut from 1 to 3.
const FIXED_BREAK: &str =
    "timed close: open + first -> shut { after 1 }\ntimed reopen: shut -> open { after 2 }";

#[test]
fn a_net_without_random_delays_gives_the_plain_answer() {
    let text = "place on = 1\nplace off\nplace count
        timed down: on -> off + count { after 0.3 }\ntimed up: off -> on { after 0.1 }";
    for (at, on) in [(0.0, 1.0), (0.3, 0.0), (0.4, 1.0), (400.3, 0.0), (400.299, 1.0)] {
        assert_within(text, "on", at, on, 0.0);
    }
    assert_within(text, "E=? [ count ]", 40.0, 100.0, 0.0);
    assert_within(text, "(G[0.4, 0.69] on) & !G[0.4, 0.7] on", 0.0, 1.0, 0.0);
}

#[test]
fn delays_that_coincide_on_paper_tie() {
    for (first, second, sum) in [
        ("0.1", "0.2", "0.3"),
        ("1/3", "2/3", "1"),
        ("5/17", "12/17", "1"),
        ("17 - 16.9", "0.6", "0.7"),
        ("exp(0.1)", "exp(0.1)", "2 * exp(0.1)"),
        ("2^0.5", "3^0.5", "2^0.5 + 3^0.5"),
        ("0.3^0.5", "2 * 0.3^0.5", "3 * 0.3^0.5"),
    ] {
        let text = format!(
            "place start = 1\nplace a\nplace b\nplace prize\nplace relay\nplace solo
            random go: start -> a + prize {{ after uniform(min = 0, max = 1) }}
            timed one: a -> b {{ after {first} }}
            timed two: b + prize -> relay {{ after {second}, weight 3 }}
            timed whole: prize -> solo {{ after {sum} }}"
        );
        assert_exact(&text, "relay", 5.0, 0.75);
        assert_exact(&text.replace("weight 3", "priority -1"), "relay", 5.0, 0.0);
    }
}

#[test]
fn a_delay_that_fits_no_grid_still_ends_on_time() {
    for period in [2.0_f64, 3.0, 5.0, 7.0].map(f64::sqrt) {
        let text = format!("place n\ntimed tick: -> n {{ after {period} }}");
        assert_exact(&text, "E=? [ n ]", 50.0 * period, 50.0);
        assert_exact(&text, &format!("G[0, {period} / 2] n = 9"), 9.0 * period, 1.0);
        assert_exact(&text, &format!("F[0, 9 * {period}] n = 9"), 0.0, 1.0);
    }
}

#[test]
fn paused_exponential_and_erlang_delays_go_on() {
    let random_break = "random close: open + first -> shut { after uniform(min = 0, max = 1) }
        random reopen: shut -> open { after uniform(min = 0, max = 1) }";
    // By 3 the job has had the time 3 − U.
    let text = gated("random work: job -> done { after exponential(rate = 1), when open }", random_break);
    let e = |x: f64| (-x).exp();
    assert_exact(&text, "job", 3.0, e(2.0) - e(3.0));
    let text = text.replace("exponential(", "erlang(k = 2, ");
    assert_exact(&text, "job", 3.0, 4.0 * e(2.0) - 5.0 * e(3.0));
}

#[test]
fn a_clock_that_is_paused_at_a_known_reading_goes_on() {
    let random_length = "timed close: open + first -> shut { after 1 }
        random reopen: shut -> open { after uniform(min = 0, max = 2) }";
    assert_exact(&gated("timed work: job -> done { after 2, when open }", random_length), "done", 3.5, 0.75);
    let text = gated("random work: job -> done { after uniform(min = 0, max = 4), when open }", FIXED_BREAK);
    assert_exact(&text, "done", 2.0, 0.25);
    assert_exact(&text, "done", 4.0, 0.5);
    assert_exact(&text.replace("when open", "when open, restart"), "done", 4.0, 0.25 + 0.75 * 0.25);
}

#[test]
fn a_clock_that_is_paused_for_a_known_time_goes_on() {
    let random_start = "random close: open + first -> shut { after uniform(min = 0, max = 4) }
        timed reopen: shut -> open { after 2 }";
    let text = gated("timed work: job -> done { after 3, when open }", random_start);
    assert_exact(&text, "done", 4.9, 0.25);
    assert_exact(&text, "done", 5.0, 1.0);
    // Done by 3: before the break with 7/16 and a delay up to 3, or after it with 1/32 and one up to 1.
    let text = gated("random work: job -> done { after uniform(min = 0, max = 4), when open }", random_start);
    assert_exact(&text, "done", 3.0, 15.0 / 32.0 + 1.0 / 32.0);
}

#[test]
fn a_random_reading_and_a_random_pause_are_out_of_reach() {
    let both = "random close: open + first -> shut { after uniform(min = 0, max = 1) }
        random reopen: shut -> open { after uniform(min = 1, max = 2) }";
    let text = gated("timed work: job -> done { after 2, when open }", both);
    assert_simulated(&text, "done", 3.5, "`work`");
    // Until it goes on, the reading does not matter.
    assert_exact(&text, "shut", 0.9, 0.9);
}

#[test]
fn a_transition_marked_once_does_not_fire_again() {
    let text = "place a = 1\nplace b
        random go: a -> b { after exponential(rate = 1), once }
        random back: b -> a { after uniform(min = 2, max = 3) }";
    assert_exact(text, "b", 5.0, (-2.0_f64).exp() - (-3.0_f64).exp() - (-5.0_f64).exp());
}

#[test]
fn a_delay_that_lost_a_tie_fires_when_it_is_enabled_again() {
    let text = "place key = 1\nplace lent\nplace done
        timed lend: key -> lent { after 1, priority 1, once }
        timed work: key -> done { after 1 }
        random back: lent -> key { after uniform(min = 0, max = 4) }";
    assert_exact(text, "done", 2.0, 0.25);
    assert_exact(text, "F[1, 9] key", 0.0, 0.0);
}

#[test]
fn a_delay_that_is_waited_for_twice_is_out_of_reach() {
    let work = "random work: job -> done { after exponential(rate = 1), when open, replay }";
    let text = gated(work, FIXED_BREAK) + "place x\nrandom other: -> x { after uniform(min = 1, max = 2) }";
    assert_exact(&text, "job & x >= 0", 2.5, (-1.0_f64).exp());
    assert_simulated(&text, "job & x >= 0", 4.0, "same delay twice");
}
