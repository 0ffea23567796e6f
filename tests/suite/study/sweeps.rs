use std::sync::{Arc, Mutex};

use polder::{ErrorKind, Method, Over, Sweep};

use super::*;
use crate::support::assert_close;

fn over(name: &str, from: f64, to: f64, points: usize) -> Over {
    Over::parameter(name).between(from, to).points(points)
}

fn assert_is_check_at_each_point(study: &Study, check: &str, sweep: &Sweep, tolerance: f64) {
    for (row, point) in sweep.rows() {
        let mut study = study.clone();
        sweep.columns.iter().zip(row).for_each(|(column, value)| study.set(&column.name, value).unwrap());
        assert_close(point.value, study.check(check).unwrap().value, tolerance);
    }
}

#[test]
fn keeping_the_satisfying_set_changes_no_answer() {
    let mut study = study("sewage-rain");
    let axes = [over("mu", 0.1, 4.0, 5), over("buffer", 5.0, 30.0, 3), over("fresh_pump", 3.0, 0.5, 2)];
    for (threads, order) in [(1, [0, 1, 2]), (2, [1, 0, 2]), (2, [2, 1, 0])] {
        study.options.threads = Some(threads);
        let sweep = study.sweep("survives", &order.map(|axis| axes[axis].clone()), &[]).unwrap();
        assert_eq!(sweep.points.len(), 30);
        assert_is_check_at_each_point(&study, "survives", &sweep, 1e-14);
    }
}

#[test]
fn keeping_the_modes_changes_no_answer() {
    let mut study = study("sewage-failure");
    // One thread makes the blocks long enough to carry modes from point to point.
    study.options.threads = Some(1);
    let axes = [over("alpha", 0.0, 5.0, 21), over("inflow", 4.0, 13.0, 10)];
    for order in [[0, 1], [1, 0]] {
        let sweep = study.sweep("survives", &order.map(|axis| axes[axis].clone()), &[]).unwrap();
        assert_is_check_at_each_point(&study, "survives", &sweep, 1e-14);
    }
    let sweep = study.sweep("survives", &[over("alpha", 5.0, 0.0, 201)], &[]).unwrap();
    for (row, point) in sweep.rows() {
        let room = 20.01 - 2.75 * row[0].number().unwrap();
        assert_close(point.value, 1.0 - (-room / 8.0 / 2.0).exp(), 1e-12);
    }
}

#[test]
fn a_distribution_that_moves_its_support_gets_right_answers() {
    let text = "
        param least = 0
        place a = 1
        place b
        place c
        random first: a -> b { after uniform(min = least, max = least + 1) }
        timed second: b -> c { after 1 }
        check early: P=? [ c ] { at 4 }
        check tokens: E=? [ integral(c) ] { at 10 }";
    let study = study(text);
    for axis in [over("least", 0.0, 5.0, 11), over("least", 5.0, 0.0, 11)] {
        for (row, point) in study.sweep("early", std::slice::from_ref(&axis), &[]).unwrap().rows() {
            assert_close(point.value, (3.0 - row[0].number().unwrap()).clamp(0.0, 1.0), 1e-12);
        }
        for (row, point) in study.sweep("tokens", &[axis], &[]).unwrap().rows() {
            assert_close(point.value, 8.5 - row[0].number().unwrap(), 1e-9);
        }
    }
}

#[test]
fn times_may_come_in_any_order() {
    let sweep = study(PUMP).sweep("runs", &[over("lifetime", 2.0, 8.0, 3)], &[3.0, 0.0, 1.0, 3.0]).unwrap();
    assert_eq!((sweep.points.len(), &*sweep.columns[1].name), (12, "time"));
    for (row, point) in sweep.rows() {
        assert_close(point.value, (-row[1].number().unwrap() / row[0].number().unwrap()).exp(), 1e-12);
    }
}

#[test]
fn choices_and_deadlines_of_a_repair_model_sweep() {
    let axes = [over("deadline", 0.0, 20.0, 5), Over::parameter("policy"), over("repair_time", 2.0, 4.0, 2)];
    let sweep = study(MACHINE).sweep("mended", &axes, &[]).unwrap();
    assert_eq!(sweep.points.len(), 20);
    for (row, point) in sweep.rows() {
        let repaired = 1.0 - (-row[0].number().unwrap() / row[2].number().unwrap()).exp();
        assert_close(point.value, if row[1].to_string() == "none" { 0.0 } else { repaired }, 1e-9);
    }
}

#[test]
fn sampled_points_share_their_random_numbers_on_any_number_of_threads() {
    let mut study = study_by(Method::Simulation, PUMP);
    study.options.runs = Some(300);
    let axes = [over("lifetime", 9.0, 11.0, 21)];
    let sweep = study.sweep("runs", &axes, &[]).unwrap();
    assert_is_check_at_each_point(&study, "runs", &sweep, 0.0);
    // The true steps are a tenth of the sampling error, so independent points would not be in order.
    assert!(sweep.points.is_sorted_by_key(|point| point.value) && sweep.points[0] != sweep.points[20]);
    study.options.threads = Some(1);
    assert_eq!(study.sweep("runs", &axes, &[]).unwrap(), sweep);
}

#[test]
fn a_range_of_tokens_is_swept_in_whole_numbers() {
    let study = study("param n = 1 { range 1..4 }\nplace p = n\ncheck tokens: E=? [ p ]");
    let sweep = study.sweep("tokens", &[Over::parameter("n")], &[]).unwrap();
    assert_eq!(Vec::from_iter(sweep.points.iter().map(|point| point.value)), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn an_error_names_the_first_point_that_has_it() {
    let error = study(PUMP).sweep("runs", &[over("lifetime", 2.0, -200.0, 102)], &[]).unwrap_err();
    assert!(error.to_string().contains("with lifetime = 0:"), "{error}");
}

#[test]
fn a_sweep_that_is_too_large_is_refused_at_once() {
    for axes in [
        vec![over("mu", 0.1, 4.0, usize::MAX)],
        vec![over("mu", 1.0, 2.0, 2000), over("buffer", 5.0, 9.0, 2000)],
    ] {
        assert_eq!(study("sewage-rain").sweep("survives", &axes, &[]).unwrap_err().kind, ErrorKind::Limit);
    }
}

#[test]
fn progress_runs_to_the_end() {
    let mut study = study("sewage-rain");
    study.options.threads = Some(1);
    let told = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&told);
    study.on_progress(move |done| log.lock().unwrap().push(done));
    study.sweep("survives", &[over("mu", 1.0, 2.0, 3), over("buffer", 5.0, 9.0, 4)], &[]).unwrap();
    let told = told.lock().unwrap();
    assert!(told.is_sorted() && told[0] < 0.1 && told.last() == Some(&1.0), "{told:?}");
}

#[test]
fn other_rates_keep_only_the_modes_that_still_hold() {
    let text = "param inflow = 1
        param limit = 4
        let twice = 2 * inflow
        place on = 1
        place alarm
        tank x = 4 { capacity 6 }
        tank y
        flow fill: -> x { rate twice, when on }
        flow drain: x -> y { rate 3 }
        overflow spill: x -> y
        immediate warn: -> alarm { when x > limit & alarm = 0 }
        random stop: on -> { after exponential(mean = 2) }
        check state: P=? [ y > 9.1 | alarm ] { at 5 }
        check path: P=? [ x > 1 U[0, 9] y > 12.1 ]
        check fixed: P=? [ y > 9.1 ] { at 5, with limit = inflow }";
    let mut study = Study::new(&polder::Model::parse(text).unwrap());
    study.options.threads = Some(1);
    for check in ["state", "path", "fixed"] {
        let axes = [over("limit", 4.0, 5.0, 2), over("inflow", 3.0, 0.0, 25)];
        assert_is_check_at_each_point(&study, check, &study.sweep(check, &axes, &[]).unwrap(), 1e-14);
    }
}
