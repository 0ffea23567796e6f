//! Seeds, stopping rules, curves, sweeps and the conditional estimator.

use polder::Over;

use super::{ask, study};
use crate::support::polder;

const LIFETIME: &str = "param mean = 1\nplace up = 1
    random fails: up -> { after exponential(mean = mean) }
    check lasts: P=? [ up ] { at 1 }";

/// The level at 20 is a long delay plus a short one.
const TWO_STAGES: &str = "place a = 1\nplace b\ntank level
    flow fill: -> level { rate 1, when a | b }
    random short: a -> b { after uniform(min = 0, max = 1) }
    random long: b -> { after uniform(min = 0, max = 10) }";

#[test]
fn a_seed_is_reported_and_repeats_on_any_number_of_threads() {
    let run = |more: &[&str]| {
        let arguments = ["check", "water-tower", "--formula", "E=? [ tower ]", "--at", "10800", "--json"];
        polder(&[&arguments, more].concat(), "").result()
    };
    let first = run(&["--runs", "3000"]);
    let seed = first["seed"].as_u64().unwrap().to_string();
    assert_eq!(run(&["--runs", "3000", "--seed", &seed, "--threads", "1"]), first);
    assert_ne!(run(&["--runs", "3000", "--seed", "99999999999"])["value"], first["value"]);
    assert_eq!(run(&["--seed", &seed, "--threads", "1"]), run(&["--seed", &seed, "--threads", "2"]));
}

#[test]
fn a_bound_is_decided_or_said_to_be_undecided() {
    let mut study = study(LIFETIME);
    study.options.precision = Some(0.1);
    assert_eq!(ask(&study, "P>=0.35 [ up ]", 1.0).unwrap().holds, Some(true));
    assert_eq!(ask(&study, "P<0.35 [ up ]", 1.0).unwrap().holds, Some(false));
    study.options.runs = Some(500);
    let open = ask(&study, "P>=0.368 [ up ]", 1.0).unwrap();
    assert!(open.holds.is_none() && open.notes.iter().any(|note| note.contains("undecided")));
}

#[test]
fn a_net_without_chance_has_a_sure_answer() {
    let sure =
        ask(&study("tank a = 3 { area 1 }\noutlet drain: a -> { area 0.1 }"), "P>=1 [ a > 1 ]", 1.0).unwrap();
    assert_eq!((sure.low, sure.holds, sure.runs), (1.0, Some(true), Some(1)));
    let tie = study("place p = 1\nplace a\nimmediate x: p -> a { weight 3 }\nimmediate y: p ->");
    let tossed = ask(&tie, "a", 0.0).unwrap();
    assert!(tossed.low < 0.75 && 0.75 < tossed.high && tossed.high < 0.76);
}

#[test]
fn curves_and_sweeps_share_their_runs() {
    let mut study = study(LIFETIME);
    study.options.runs = Some(300);
    // Neighbours differ by far less than the noise of 300 runs, so only shared runs keep them in order.
    let times: Vec<f64> = (0..50).map(|step| 1.0 + 0.004 * f64::from(step)).collect();
    let curve = study.sweep("lasts", &[], &times).unwrap().points;
    assert!(curve.is_sorted_by(|a, b| a.value >= b.value) && curve[0].value > curve[49].value);
    let sweep =
        study.sweep("lasts", &[Over::parameter("mean").between(1.0, 1.2).points(50)], &[]).unwrap().points;
    assert!(sweep.is_sorted_by(|a, b| a.value <= b.value) && sweep[0].value < sweep[49].value);
    assert_eq!(sweep[0].value, curve[0].value);
}

#[test]
fn the_delay_that_matters_most_is_integrated_exactly() {
    let mut study = study(TWO_STAGES);
    study.options.precision = Some(0.002);
    // Plain runs would need 410,000 for the first, and 460,000 for the second.
    for (query, expected) in [("level <= 5", 0.45), ("E=? [ level ]", 5.5)] {
        let answer = ask(&study, query, 20.0).unwrap();
        assert!(answer.low <= expected && expected <= answer.high, "{answer:?}");
        assert!(
            answer.runs < Some(10_000) && answer.notes.iter().any(|note| note.contains("`long`")),
            "{answer:?}"
        );
    }
    let alone = ask(&study, "level <= 5", 20.0).unwrap();
    study.options.threads = Some(2);
    assert_eq!(ask(&study, "level <= 5", 20.0).unwrap().value, alone.value);
}

#[test]
fn a_slice_is_no_witness() {
    let mut study = study(TWO_STAGES);
    study.options.precision = Some(0.008);
    assert!(ask(&study, "level <= 5", 20.0).unwrap().notes[0].contains("integrates"));
    let answer = ask(&study, "P>=1 [ level <= 5 ]", 20.0).unwrap();
    assert!(answer.holds == Some(false) && answer.notes.is_empty(), "{answer:?}");
}

#[test]
fn a_slice_that_fails_says_why() {
    // One run in a billion has no meaning. Plain runs miss it, but every slice through `long` has it.
    let mut study = study(&format!(
        "{TWO_STAGES}\ntank spent\nflow spend: -> spent {{ rate 1, when b }}
         immediate spin: -> {{ when !a & !b & spent < 1e-8, set b = 0 }}"
    ));
    study.options.precision = Some(0.008);
    let answer = ask(&study, "level <= 5", 20.0).unwrap();
    assert!(answer.low < 0.45 && 0.45 < answer.high, "{answer:?}");
    assert!(
        answer.notes.iter().any(|note| note.contains("`long` failed") && note.contains("`spin`")),
        "{answer:?}"
    );
}

#[test]
fn plain_runs_stay_where_no_single_delay_matters_much() {
    let mut study = study("place n\nrandom arrival: -> n { after exponential(rate = 1) }");
    study.options.precision = Some(0.008);
    let answer = ask(&study, "n <= 11", 12.0).unwrap();
    // The Poisson distribution with mean 12.
    assert!(answer.low < 0.461_597 && 0.461_597 < answer.high && answer.notes.is_empty(), "{answer:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_does_not_grow_with_the_runs() {
    use std::process::{Command, Stdio};

    // The greatest resident size in kB, as last seen before the command ends.
    let peak = |runs: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polder"));
        command.args(["check", "reservoir", "--method", "simulation", "--threads", "2", "--runs", runs]);
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        let mut peak = 0;
        while child.try_wait().unwrap().is_none() {
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
            peak = line.map_or(peak, |line| line.trim_end_matches("kB").trim().parse().unwrap());
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        peak
    };
    let (few, many): (u64, u64) = (peak("100000"), peak("1000000"));
    assert!(few > 0 && many < few + 800, "{few} kB grew to {many} kB");
}
