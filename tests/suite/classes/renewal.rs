//! Cycles and long horizons.

use super::{assert_exact, assert_within, model};

#[test]
fn the_cycle_matches_its_renewal_sum() {
    // The sums of Irwin–Hall probabilities, in exact fractions.
    for (at, expected) in [(6.4, 0.74), (34.5, 0.4116398148554266), (71.2, 0.2566097618647274)] {
        assert_exact(&model("cycle"), "down", at, expected);
    }
}

#[test]
fn three_thousand_cycles_reach_the_long_run_share() {
    assert_within(&model("cycle"), "down", 1e4, 1.0 / 3.5, 1e-6);
    // A stationary run stays up for 2 more with probability E[(U − 2)⁺] / 3.5.
    assert_within(&model("cycle"), "G[0, 2] up", 2000.0, 0.5 / 3.5, 1e-7);
}

#[test]
fn delays_without_a_common_step_still_renew() {
    let text = "place up = 1\nplace down\nplace pick
        random fail: up -> pick { after uniform(min = 1.2345, max = 3.14259) }
        immediate minor: pick -> up { weight 1 }
        immediate major: pick -> down { weight 3 }
        random mend: down -> up { after triangular(min = 0.2718, mode = 0.5772, max = 1.41521) }";
    let (up, down) = ((1.2345 + 3.14259) / 2.0, 0.75 * (0.2718 + 0.5772 + 1.41521) / 3.0);
    assert_within(text, "down", 500.0, down / (up + down), 1e-7);
}

#[test]
fn renewals_of_a_uniform_delay_grow_exponentially_at_first() {
    let text = "place count\nrandom tick: -> count { after uniform(min = 0, max = 1) }";
    assert_exact(text, "E=? [ count ]", 1.0, 1.0_f64.exp() - 1.0);
    assert_exact(text, "E=? [ count ]", 2.0, 2.0_f64.exp() - 1.0_f64.exp() - 1.0);
}

#[test]
fn a_markov_chain_needs_no_bound_on_its_markings() {
    let text = "place n\nrandom arrive: -> n { after exponential(rate = 3) }";
    assert_exact(text, "E=? [ n ]", 20.0, 60.0);
    assert_exact(text, "E=? [ integral(n) ]", 20.0, 600.0);
    assert_exact(text, "n = 2", 1.0, 4.5 * (-3.0_f64).exp());
}

#[test]
fn rare_failures_and_quick_repairs_are_no_trouble() {
    let text = "place up = 1\nplace down
        random fail: up -> down { after exponential(rate = 1e-4) }
        random mend: down -> up { after exponential(rate = 2) }";
    assert_exact(text, "down", 87_600.0, 1e-4 / 2.0001);
    let text = text.replace("exponential(rate = 2)", "uniform(min = 1, max = 3)");
    assert_exact(&text, "down", 87_600.0, 2.0 / 10_002.0);
    assert_exact(&text, "F[0, 8760] down", 0.0, 1.0 - (-0.876_f64).exp());
}

#[test]
fn a_queue_with_general_service_settles() {
    // M/G/1/2 turns away the share 1 − 1/(a + ρ), where a is the chance of no arrival during a service.
    let text = "place queue
        random arrive: -> queue { after exponential(rate = 1), when queue < 2 }
        random serve: queue -> { after uniform(min = 0.5, max = 1.5) }";
    let quiet = (-0.5_f64).exp() - (-1.5_f64).exp();
    assert_exact(text, "queue = 2", 100.0, 1.0 - 1.0 / (quiet + 1.0));
}

#[test]
fn two_cycles_that_never_regenerate_together_are_independent() {
    let second = "place on = 1\nplace off
        random stop: on -> off { after uniform(min = 2, max = 3) }\ntimed go: off -> on { after 1 }";
    assert_exact(&(model("cycle") + second), "down & off", 16.8, 0.5303733333333334_f64.powi(2));
}
