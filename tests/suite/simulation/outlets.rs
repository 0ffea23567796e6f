//! Outlets. A floor of 19.62 = 2g makes an outlet of area k drain k·√V.

use super::{assert_covered, assert_values};

/// √a = 10 − t.
const DRAINING: &str = "tank a = 100 { area 19.62 }\noutlet drain: a -> { area 2 }\n";

#[test]
fn a_tank_runs_dry_in_finite_time() {
    assert_values(
        DRAINING,
        &[
            ("E=? [ a ]", 4.0, 36.0),
            ("E=? [ a ]", 12.0, 0.0),
            ("E=? [ integral(a) ]", 12.0, 1000.0 / 3.0),
            ("E=? [ integral(a * a) ]", 1e6, 20_000.0),
            ("E=? [ integral(min(a, 25)) ]", 12.0, 125.0 + 125.0 / 3.0),
            ("F[0, 10] a <= 0", 0.0, 1.0),
            ("F[0, 9.9999] a <= 0", 0.0, 0.0),
            ("a = 25", 5.0, 1.0),
            ("G[0, 5] a >= 25", 0.0, 1.0),
            ("G[0, 5] a > 25", 0.0, 0.0),
        ],
    );
}

#[test]
fn the_water_tower_takes_the_times_found_by_numerical_integration() {
    let cases = [
        (1841, "> 300", 0.0, 5228.223072227),
        (1841, "> 900", 0.24, 8702.816225897),
        (1000, "> 300", -0.1, 2049.200078581),
        (0, "< 1000", 0.42, 5247.308279502),
    ];
    for (start, side, inflow, time) in cases {
        let text = format!(
            "tank tower = {start} {{ capacity 2000, area 50 }}
             outlet consumer: tower -> {{ area 0.015625 }}
             flow pump: -> tower {{ rate {inflow} }}
             flow leak: tower -> {{ rate -({inflow}) }}"
        );
        assert_values(&text, &[(&format!("E=? [ integral(tower {side}) ]"), 20_000.0, time)]);
    }
}

#[test]
fn guards_see_a_curved_level() {
    let text = "tank a = 100 { area 19.62 }
        outlet wide: a -> { area 1, when a > 25 }
        outlet narrow: a -> { area 1 }
        place alarm
        immediate ring: -> alarm { when a <= 4 & !alarm }";
    // √a falls by 1 until 5, and then by ½.
    assert_values(text, &[("E=? [ a ]", 7.0, 16.0), ("E=? [ integral(alarm) ]", 20.0, 9.0)]);
}

#[test]
fn a_full_tank_counts_its_outlet_among_its_outflows() {
    let tank = |start: u32, supply: u32| {
        format!(
            "tank a = {start} {{ capacity 25, area 19.62 }}
             outlet drain: a -> {{ area 2 }}
             flow pump: -> a {{ rate {supply} }}\n"
        )
    };
    assert_values(&tank(25, 12), &[("E=? [ rate(pump) ]", 3.0, 10.0), ("G[0, 99] a >= 25", 0.0, 1.0)]);
    assert_values(&tank(25, 10), &[("G[0, 99] a >= 25", 0.0, 1.0)]);
    assert_values(&tank(25, 8), &[("F[0.001, 99] a >= 25", 0.0, 0.0), ("E=? [ a ]", 1e4, 16.0)]);
    assert_values(&tank(0, 10), &[("F[0, 1000000] a >= 25", 0.0, 0.0)]);
    // From empty it takes 6 ln 6 − 5 to fill, and then 2 spills over.
    let spilling = tank(0, 12) + "tank street\noverflow spill: a -> street";
    assert_values(&spilling, &[("E=? [ street ]", 20.0, 2.0 * (25.0 - 6.0 * 6f64.ln()))]);
}

#[test]
fn a_level_that_has_all_but_reached_its_balance_moves_on_from_there() {
    let text = "tank a { capacity 25, area 19.62 }
        outlet drain: a -> { area 2 }
        place boost
        timed start: -> boost { after 10000, once }
        flow pump: -> a { rate 10 + boost }";
    assert_values(text, &[("E=? [ integral(a >= 25) ]", 10_005.0, 5.0)]);
}

#[test]
fn an_empty_tank_passes_on_what_it_receives() {
    let text = "tank a = 1 { area 19.62 }
        outlet drain: a -> { area 2 }
        flow pump: -> a { rate 1 }
        flow demand: a -> { rate 3 }";
    let emptied = 1.0 - 2f64.ln();
    let delivered = 3.0 * emptied + (5.0 - emptied);
    assert_values(
        text,
        &[("E=? [ integral(a > 0) ]", 5.0, emptied), ("E=? [ integral(rate(demand)) ]", 5.0, delivered)],
    );
}

#[test]
fn several_curved_levels_are_compared() {
    // √b = 6 − t/2 passes √a at 8, and is 0 at 12. a + c is least at 5, where it is 75.
    let text = format!(
        "{DRAINING}tank b = 36 {{ area 19.62 }}\noutlet other: b -> {{ area 1 }}\ntank c\nflow fill: -> c {{ rate 10 }}"
    );
    assert_values(
        &text,
        &[
            ("E=? [ integral(a < b) ]", 20.0, 4.0),
            ("E=? [ integral(a + b > 0) ]", 20.0, 12.0),
            ("a = b", 8.0, 1.0),
            ("a = b", 13.0, 1.0),
            ("E=? [ integral(a + c < 75.01) ]", 20.0, 0.2),
            ("F[0, 20] a + c <= 75", 0.0, 1.0),
            ("F[0, 20] a + c < 75", 0.0, 0.0),
            ("F[0, 20] a + c <= 74.99999", 0.0, 0.0),
        ],
    );
}

#[test]
fn twin_tanks_stay_level_and_others_part_at_once() {
    let pair = |area: u32| {
        format!(
            "tank a {{ area 19.62 }}\noutlet x: a -> {{ area 1 }}\nflow p: -> a {{ rate 4 }}
             tank b {{ area 19.62 }}\noutlet y: b -> {{ area {area} }}\nflow q: -> b {{ rate 4 }}"
        )
    };
    assert_values(&pair(1), &[("G[0, 1000] a = b", 0.0, 1.0)]);
    assert_values(&pair(2), &[("G[0.000001, 1000] a > b", 0.0, 1.0)]);
}

#[test]
fn a_valve_that_shuts_at_random_keeps_what_is_left() {
    let text = "tank a = 100 { area 19.62 }
        place open = 1
        outlet drain: a -> { area 2, when open }
        random shuts: open -> { after uniform(min = 0, max = 10) }";
    assert_covered(text, &[("a > 9", 20.0, 0.7), ("E=? [ a ]", 20.0, 100.0 / 3.0)]);
}

#[test]
fn the_reservoir_of_the_thesis_agrees_with_small_time_steps() {
    // The valve sticks at s, which leaves the level at s plus what the pump still brings.
    let (step, coefficient) = (0.001, 0.01 * (19.62f64 / 50.0).sqrt());
    let (mut level, mut probability, mut mean) = (0f64, 0.0, 0.0);
    for s in (0..400_000).map(|i| f64::from(i) * step) {
        let (chance, left) = (step / 100.0 * (-s / 100.0).exp(), level + (120.0 - s).max(0.0));
        probability += if left >= 110.0 { chance } else { 0.0 };
        mean += chance * left;
        level += step * (f64::from(s < 120.0) - coefficient * level.sqrt());
    }
    mean += (-4f64).exp() * level;
    let text = polder::example("pressure-reservoir").unwrap();
    assert_covered(text, &[("reservoir >= 110", 400.0, probability), ("E=? [ reservoir ]", 400.0, mean)]);
}
