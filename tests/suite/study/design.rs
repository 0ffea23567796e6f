use polder::{Crossing, Method, Value};

use super::*;
use crate::support::assert_close;

/// The crossings, after giving each back to the check, which must then meet the target.
fn solved(study: &Study, check: &str, parameter: &str, target: f64) -> Vec<Crossing> {
    let crossings = study.solve(check, parameter, target, None).unwrap().crossings;
    for crossing in &crossings {
        let mut study = study.clone();
        study.set(parameter, crossing.value).unwrap();
        let answer = study.check(check).unwrap();
        assert!(crossing.low <= crossing.value && crossing.value <= crossing.high, "{crossing:?}");
        assert!(answer.holds.unwrap_or(answer.value >= target - 1e-13), "{crossing:?} gives {answer:?}");
        if !crossing.jump {
            let slack = if answer.runs.is_some() { (answer.high - answer.low) / 3.0 } else { 1e-7 };
            assert_close(answer.value, target, slack);
        }
    }
    crossings
}

#[test]
fn each_exact_engine_finds_the_closed_form() {
    let cases = [
        (Method::Regions, PUMP, "runs", "lifetime", 0.8, -4.0 / 0.8f64.ln()),
        (Method::Classes, TWO_STEPS, "quick", "longest", 0.15, 1.0 / 0.3),
        (Method::Markov, MACHINE, "up", "repair_time", 0.9, 100.0 / 9.0),
        (Method::Markov, MACHINE, "mended", "deadline", 0.9, 5.0 * 10f64.ln()),
    ];
    for (method, text, check, parameter, target, expected) in cases {
        let crossings = solved(&study_by(method, text), check, parameter, target);
        assert_eq!(crossings.len(), 1, "{method:?}");
        assert_eq!((crossings[0].answer.method, crossings[0].jump), (method, false));
        assert_close(crossings[0].value, expected, 1e-6);
    }
}

#[test]
fn simulation_gives_one_crossing_with_an_interval_round_the_truth() {
    for seed in 1..=5 {
        let mut study = study_by(Method::Simulation, PUMP);
        (study.options.seed, study.options.precision) = (Some(seed), Some(0.02));
        let [crossing] = solved(&study, "runs", "lifetime", 0.6)[..] else { panic!("seed {seed}") };
        let truth = -4.0 / 0.6f64.ln();
        assert!(
            crossing.low < truth && truth < crossing.high && crossing.high - crossing.low < 1.5,
            "{crossing:?}"
        );
        assert!(crossing.rising && !crossing.jump);
    }
}

#[test]
fn a_target_out_of_reach_has_no_crossing() {
    for method in [Method::Regions, Method::Classes, Method::Simulation] {
        let mut study = study_by(method, PUMP);
        study.options.runs = Some(1000);
        assert_eq!(solved(&study, "runs", "lifetime", 0.99), []);
        assert_eq!(solved(&study, "runs", "lifetime", 0.001), []);
    }
    assert_eq!(solved(&study(MACHINE), "up", "repair_time", 0.999), []);
}

/// Is on at `time` with probability exp(1 - time) - exp(-time) from 1 on, and 1 - exp(-time) before.
const PULSE: &str = "
    param time = 2 { range 0..7 }
    place before = 1
    place on
    random starts: before -> on { after exponential(rate = 1) }
    timed ends: on -> { after 1 }
    check lit: P=? [ on ] { at time }";

#[test]
fn a_peak_gives_two_crossings_even_between_two_steps_of_the_scan() {
    let peak = 1.0 - (-1f64).exp();
    for method in [Method::Regions, Method::Classes] {
        for target in [0.3, peak - 1e-4] {
            let [up, down] = solved(&study_by(method, PULSE), "lit", "time", target)[..] else {
                panic!("{target}")
            };
            assert!(up.rising && !down.rising);
            assert_close(up.value, -(1.0 - target).ln(), 1e-6);
            assert_close(down.value, ((1f64.exp() - 1.0) / target).ln(), 1e-6);
        }
    }
    let mut study = study_by(Method::Simulation, PULSE);
    study.options.precision = Some(0.02);
    let [up, down] = solved(&study, "lit", "time", 0.3)[..] else { panic!() };
    assert!((up.low..up.high).contains(&-0.7f64.ln()), "{up:?}");
    assert!((down.low..down.high).contains(&((1f64.exp() - 1.0) / 0.3).ln()), "{down:?}");
}

#[test]
fn a_jump_is_reported_on_the_side_that_meets_the_target() {
    let text = "
        param size = 1 { range 0..10 }
        param spares = 0 { range 0..6 }
        tank basin = size
        place stock = spares
        check lasts: P=? [ basin > 3.7 ]
        check suffices: P=? [ basin >= 3.7 ]
        check stocked: E=? [ stock ]";
    let study = study(text);
    for (check, parameter, target, expected) in
        [("lasts", "size", 0.5, 3.7), ("suffices", "size", 1.0, 3.7), ("stocked", "spares", 2.5, 3.0)]
    {
        let [crossing] = solved(&study, check, parameter, target)[..] else { panic!("{check}") };
        assert!(crossing.jump && crossing.rising);
        assert_close(crossing.value, expected, 1e-7);
    }
}

#[test]
fn certainty_and_upper_bounds_are_targets_too() {
    let text = "
        param time = 1 { range 0..5 }
        place on = 1
        random off: on -> { after uniform(min = 1, max = 3) }
        check over: P=? [ !on ] { at time }
        check rare: P<=0.25 [ on ] { at time }";
    let study = study(text);
    for (check, target, expected) in [("over", 1.0, 3.0), ("over", 0.0, 1.0), ("rare", 0.25, 2.5)] {
        let [crossing] = solved(&study, check, "time", target)[..] else { panic!("{check} {target}") };
        assert_close(crossing.value, expected, 1e-7);
    }
}

#[test]
fn sensitivity_ranks_by_swing_and_finds_a_peak_inside_the_range() {
    let text = format!("param idle = 1 {{ range 0..2 }}\nparam fixed = 3\n{PULSE}");
    let sensitivity = study(&text).sensitivity("lit").unwrap();
    let [time, idle] = &sensitivity.influences[..] else { panic!() };
    assert_eq!((&*time.parameter, &*idle.parameter, idle.swing()), ("time", "idle", 0.0));
    assert_eq!((&time.least.at, time.least.answer.value), (&Value::Number(0.0), 0.0));
    assert_close(time.greatest.at.number().unwrap(), 1.0, 1e-5);
    assert_close(time.greatest.answer.value, 1.0 - (-1f64).exp(), 1e-6);
    assert!(sensitivity.notes.iter().any(|note| note.contains("`fixed`")));
}

#[test]
fn sensitivity_compares_choices() {
    let influences = study(MACHINE).sensitivity("mended").unwrap().influences;
    let policy = influences.iter().find(|each| each.parameter == "policy").unwrap();
    assert_eq!((policy.least.at.to_string(), policy.least.answer.value), ("none".to_owned(), 0.0));
    assert_close(policy.greatest.answer.value, 1.0 - (-0.8f64).exp(), 1e-9);
    assert!(influences.is_sorted_by_key(|each| -each.swing()));
}
