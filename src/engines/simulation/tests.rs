use super::fan::Fan;
use super::walker::Walker;
use super::*;
use crate::engines::Section;
use crate::model::{Model, Variable};

/// √a = 10 − t until the valve shuts.
const VALVE: &str = "tank a = 100 { area 19.62 }
    place open = 1
    outlet drain: a -> { area 2, when open }
    random shuts: open -> { after uniform(min = 0, max = 10) }
    horizon 12
    check keeps: P=? [ G[0, 2] a > 9 ] { at 10 }";

fn instance(text: &str) -> Instance {
    let model = Model::parse(text).unwrap();
    model.instantiate(&model.values(), model.checks().next().map(|_| 0)).unwrap()
}

#[test]
fn a_run_for_a_given_delay_knows_when_the_formula_holds() {
    let section = Section { free: 0, delays: vec![3.0] };
    let run =
        |delay| run_with_delay(&instance(VALVE), Some(&section), delay, 12.0, &Limits::default()).unwrap();
    let (early, late) = (run(4.0), run(8.0));
    assert_eq!((early.holds, &early.spans[..]), (Some(true), &[[0.0, 12.0]][..]));
    assert!((early.trace.steps[1].levels[0] - 36.0).abs() < 1e-12);
    assert!(late.holds == Some(false) && late.spans.len() == 1 && (late.spans[0][1] - 5.0).abs() < 1e-12);

    let twice = instance("place p = 1\nrandom again: p -> p { after uniform(min = 3, max = 5) }");
    let steps = run_with_delay(&twice, Some(&section), 4.0, 11.0, &Limits::default()).unwrap().trace.steps;
    assert_eq!(steps.iter().map(|step| step.time).collect::<Vec<_>>(), [0.0, 4.0, 7.0, 10.0]);
}

#[test]
fn the_failing_run_is_the_first_that_fails() {
    let (instance, limits) = (instance(VALVE), Limits::default());
    for seed in 0..20 {
        let left = |run| trace(&instance, seed, run, 12.0, &limits).unwrap().steps.last().unwrap().levels[0];
        let (number, failing) = record::failing_run(&instance, seed, &limits).unwrap().unwrap();
        assert!(left(number) < 9.0 && (0..number).all(|run| left(run) > 9.0));
        assert_eq!(failing, trace(&instance, seed, number, failing.end, &limits).unwrap());
        assert!(failing.end >= 10.0);
    }
}

#[test]
fn a_fan_has_the_quantiles_of_the_level() {
    let fan = Fan::new(&instance(VALVE), Variable::Level(0), &[0.0, 12.0], 1, &Limits::default()).unwrap();
    for (curve, share) in fan.quantiles().iter().zip([0.05, 0.25, 0.5, 0.75, 0.95]) {
        // In the end √a is uniform on [0, 10].
        assert!(curve[0] == 100.0 && (curve[1].sqrt() / 10.0 - share).abs() < 0.05, "{curve:?}");
    }
}

#[test]
fn markings_that_never_repeat_do_not_fill_the_memory() {
    let places: String = (0..400).map(|place| format!("place unused{place}\n")).collect();
    let text = "place code
        random heads: -> { after exponential(rate = 1), set code = 2 * code, when code < 1e9 }
        random tails: -> { after exponential(rate = 1), set code = 2 * code + 1, when code < 1e9 }";
    let instance = instance(&(places + text));
    let mut walker = Walker::new(&instance, &Limits::default());
    let sizes: Vec<usize> = (0..700)
        .map(|run| {
            walker.start(Streams::new(1, run)).unwrap();
            while walker.next(100.0).is_some() {
                walker.advance().unwrap();
            }
            walker.automaton.bytes()
        })
        .collect();
    assert!(!sizes.is_sorted() && sizes.iter().all(|&bytes| bytes < 40 << 20));
}
