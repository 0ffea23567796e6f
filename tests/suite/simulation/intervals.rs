//! What sampled intervals and verdicts claim, and how long they may take.

use polder::{Answer, Study};

use super::{ask, study};

/// `level` ends as the delay of `stops`, and fills `small` too.
fn timer(delay: &str) -> Study {
    study(&format!(
        "place on = 1\nplace off\ntank level\ntank small {{ capacity 2 }}
         flow fill: -> level {{ rate 1, when on }}\nflow drip: -> small {{ rate 1, when on }}
         random stops: on -> off {{ after {delay} }}"
    ))
}

fn says(answer: &Answer, words: &str) -> bool {
    answer.notes.iter().any(|note| note.contains(words))
}

#[test]
fn a_mean_s_interval_stays_within_what_can_be() {
    let mut study = timer("lognormal(mu = 0, sigma = 3)");
    let cases = [
        ("level", 0.0, f64::INFINITY),
        ("integral(level)", 0.0, f64::INFINITY),
        ("level^2 + 1", 1.0, f64::INFINITY),
        ("max(level - 500, 0)", 0.0, f64::INFINITY),
        ("small", 0.0, 2.0),
        ("3 - small", 1.0, 3.0),
        ("1 / (1 + small)", 1.0 / 3.0, 1.0),
        ("off", 0.0, 1.0),
        ("integral(on)", 0.0, 1000.0),
    ];
    for (runs, seed) in [1, 2, 5, 40, 300].into_iter().flat_map(|runs| (1..4).map(move |seed| (runs, seed))) {
        (study.options.runs, study.options.seed) = (Some(runs), Some(seed));
        for (mean, least, most) in cases {
            let Answer { low, value, high, .. } = ask(&study, &format!("E=? [ {mean} ]"), 1000.0).unwrap();
            assert!([least, low, value, high, most].is_sorted(), "{mean}, {runs} runs: {low} {value} {high}");
        }
    }
}

#[test]
fn a_heavy_tail_gets_a_note_and_a_light_one_none() {
    let is_noted = |delay: &str, mean: &str| {
        let mut study = timer(delay);
        study.options.runs = Some(3000);
        says(&ask(&study, mean, 1e12).unwrap(), "may be too narrow")
    };
    assert!(is_noted("lognormal(mu = 0, sigma = 3)", "E=? [ level ]"));
    assert!(is_noted("weibull(shape = 0.15, scale = 1)", "E=? [ 0 - level ]"));
    assert!(!is_noted("lognormal(mu = 0, sigma = 3)", "E=? [ small ]"));
    assert!(!is_noted("exponential(mean = 1)", "E=? [ level ]"));
}

#[test]
fn a_rare_large_cost_is_allowed_for_though_no_run_shows_it() {
    let mut study = study(
        "place up = 1\nplace down\nplace on = 1\ntank level\nflow fill: -> level { rate 1, when on }
         random stops: on -> { after uniform(min = 0, max = 1) }
         random fails: up -> down { after uniform(min = 0, max = 1e9) }",
    );
    study.options.runs = Some(1000);
    for (mean, truth) in
        [("level + 1e12 * down", 1000.5), ("integral(1e12 * down)", 500.0), ("up", 1.0 - 1e-9)]
    {
        let answer = ask(&study, &format!("E=? [ {mean} ]"), 1.0).unwrap();
        assert!(0.0 <= answer.low && answer.low <= truth && truth <= answer.high, "{answer:?}");
    }
}

#[test]
fn only_a_witness_decides_a_bound_of_0_or_1() {
    let mut study = timer("uniform(min = 0, max = 1)");
    let verdicts = |study: &Study, formula: &str, at: f64| {
        ["P>0", "P<=0", "P<1", "P>=1", "P>=0", "P>1"]
            .map(|bound| ask(study, &format!("{bound} [ {formula} ]"), at).unwrap().holds)
    };
    let (yes, no) = (Some(true), Some(false));
    // The precision is met long before one run in 5000 shows.
    assert_eq!(verdicts(&study, "off", 2e-4), [yes, no, yes, no, yes, no]);
    assert_eq!(verdicts(&study, "on", 2e-4), [yes, no, yes, no, yes, no]);
    study.options.runs = Some(200);
    assert_eq!(verdicts(&study, "off", 1e-9), [None, None, yes, no, yes, no]);
    assert_eq!(verdicts(&study, "on", 1e-9), [yes, no, None, None, yes, no]);
    let mean = |query: &str, at: f64| ask(&study, query, at).unwrap().holds;
    assert_eq!([mean("E>0 [ off ]", 1e-9), mean("E>0 [ off ]", 0.02)], [None, yes]);
    assert_eq!(mean("E<=0 [ level * off ]", 1e-9), None);
}

#[test]
fn a_long_run_bound_of_0_or_1_needs_a_witness_too() {
    let verdicts = |mttf: &str| {
        let mut study = study(&format!("component a {{ mttf {mttf}, mttr 0.3 }}\nrepair r: a"));
        study.options.runs = Some(100);
        ["S>0 [ a = 0 ]", "S>=1 [ a = 1 ]"].map(|query| ask(&study, query, 0.0).unwrap().holds)
    };
    assert_eq!(verdicts("100"), [Some(true), Some(false)]);
    assert_eq!(verdicts("1e12"), [None, None]);
}

#[test]
fn a_delay_that_no_run_draws_leaves_the_verdict_sure() {
    let idle = study("place on\nrandom stops: on -> { after exponential(mean = 1) }");
    assert_eq!(ask(&idle, "P>=1 [ G[0, 5] !on ]", 0.0).unwrap().holds, Some(true));
}

#[test]
fn long_runs_stop_at_a_budget_unless_more_is_asked_for() {
    // Transitions that never fire make each event count for much, at no cost to this test.
    let idle: String = (0..10_000)
        .map(|it| format!("random t{it}: never -> on {{ after exponential(mean = 1) }}\n"))
        .collect();
    let mut study = study(&format!(
        "place on = 1\nplace off\nplace never\n{idle}
         random stops: on -> off {{ after exponential(mean = 1) }}
         random starts: off -> on {{ after exponential(mean = 1) }}"
    ));
    let check = study.add_check("on", 600.0).unwrap();
    let brief = study.check(&check).unwrap();
    assert!(brief.runs < Some(200) && brief.low < 0.5 && 0.5 < brief.high, "{brief:?}");
    assert!(says(&brief, "wider than usual"));
    study.options.threads = Some(3);
    assert_eq!(study.check(&check).unwrap(), brief);
    study.options.precision = Some(0.1);
    let asked = study.check(&check).unwrap();
    assert!(asked.high - asked.value <= 0.1 && asked.runs > Some(200), "{asked:?}");
    (study.options.precision, study.options.runs) = (None, Some(210));
    assert_eq!(study.check(&check).unwrap().runs, Some(210));
}
