use rand_xoshiro::rand_core::RngCore;

use super::*;
use crate::distribution::uniform;
use crate::language::Comparison;

/// Gives a function of one uniform number.
struct Simple(fn(f64) -> f64);

impl Sampler for Simple {
    fn run(&mut self, streams: Streams, values: &mut [f64]) -> Result<()> {
        values.fill(self.0(uniform(&mut streams.stream(0))));
        Ok(())
    }

    fn events(&self) -> u64 {
        0
    }
}

fn target(quantity: Quantity, at_least: Option<f64>) -> Target {
    let bound = at_least.map(|value| Bound { comparison: Comparison::AtLeast, value });
    let scope = if quantity == Quantity::Mean { Scope::within([0.0, f64::INFINITY]) } else { Scope::UNIT };
    Target { quantity, points: 1, bound, scope, price: Price::default() }
}

fn sample(target: Target, options: Sampling, value: fn(f64) -> f64) -> Result<Solved> {
    estimate(&target, &options, &|_| {}, &|| Ok(Box::new(Simple(value))))
}

/// Follows a plan with runs that give `size` with probability `p` and otherwise 0. It draws each round's
/// number of hits at once, so that a thousand seeds of a million runs take no time.
fn follow(target: Target, options: Sampling, p: f64, size: f64) -> Solved {
    let mut plan = Plan::new(&target, &options).unwrap();
    let mut random = Streams::new(options.seed, 0).stream(0);
    while let Some(last) = plan.batches().last() {
        let runs = last.end - plan.runs();
        let (n, hits) = (runs as f64, binomial(runs, p, &mut random) as f64);
        let point = Moments {
            mean: size * hits / n,
            scatter: size * size * hits * (n - hits) / n,
            least: if hits == n { size } else { 0.0 },
            most: if hits == 0.0 { 0.0 } else { size },
        };
        plan.absorb(&Tally { runs, events: 0, points: vec![point] }).unwrap();
    }
    plan.report()
}

/// Counts 64 fair coins at a time, or skips from one rare hit to the next.
fn binomial(runs: u64, p: f64, random: &mut impl RngCore) -> u64 {
    if p == 0.5 {
        let heads = |start: u64| u64::from((random.next_u64() >> (64 - (runs - start).min(64))).count_ones());
        return (0..runs).step_by(64).map(heads).sum();
    }
    let mut position = 0.0;
    let hits = std::iter::repeat_with(|| {
        position += (uniform(random).ln() / (-p).ln_1p()).ceil();
        position
    });
    hits.take_while(|&position| position <= runs as f64).count() as u64
}

#[test]
fn every_stopping_rule_covers_the_truth_for_98_percent_of_1000_seeds() {
    for p in [0.5_f64, 0.001] {
        let fine = Some(if p == 0.5 { 0.02 } else { 0.0004 });
        let rules = [
            ("few runs", Some(100), None, None),
            ("many runs", Some(10_000), None, None),
            ("the default precision", None, None, None),
            ("a chosen precision", None, fine, None),
            ("a test of the truth itself", None, Some(0.1), Some(p)),
            ("a test of a near bound", None, None, Some(p + 0.01 * p.sqrt())),
        ];
        for (rule, runs, precision, bound) in rules {
            for (quantity, size) in [(Quantity::Event, 1.0), (Quantity::Share, 1.0), (Quantity::Mean, 3.0)] {
                if quantity == Quantity::Mean && (bound.is_some() || runs == Some(100)) {
                    continue;
                }
                let covers = |&seed: &u64| {
                    let options = Sampling { runs, precision, seed, ..Sampling::default() };
                    let point = follow(target(quantity, bound), options, p, size).curve.points[0];
                    point.low <= p * size && p * size <= point.high
                };
                let covered = (0..1000).filter(covers).count();
                assert!(covered >= 980, "{covered} of 1000 for {quantity:?} at {p} with {rule}");
            }
        }
    }
}

/// Of 200 seeds with 1000 runs each: how many miss the `mean` without a word, and how many get the note.
fn misses_and_notes(mean: f64, value: fn(f64) -> f64) -> (usize, usize) {
    let (mut misses, mut notes) = (0, 0);
    for seed in 0..200 {
        let options = Sampling { runs: Some(1000), seed, ..Sampling::default() };
        let curve = sample(target(Quantity::Mean, None), options, value).unwrap().curve;
        let is_noted = curve.notes.contains(&Note::HeavyTail { runs: 1000 });
        assert!(curve.points[0].low >= 0.0);
        misses += usize::from(!is_noted && !(curve.points[0].low..=curve.points[0].high).contains(&mean));
        notes += usize::from(is_noted);
    }
    (misses, notes)
}

#[test]
fn a_heavy_tail_is_covered_or_noted() {
    // Weibull with shapes 0.2 and 0.1, lognormal with σ = 3, and Pareto with shapes 1.5 and 0.9.
    let heavy = [
        misses_and_notes(120.0, |u| (-u.ln()).powi(5)),
        misses_and_notes(3_628_800.0, |u| u.ln().powi(10)),
        misses_and_notes(4.5f64.exp(), |u| (3.0 * distrs::Normal::ppf(u, 0.0, 1.0)).exp()),
        misses_and_notes(3.0, |u| u.powf(-1.0 / 1.5)),
        misses_and_notes(f64::INFINITY, |u| u.powf(-1.0 / 0.9)),
    ];
    assert!(heavy.iter().all(|&(misses, _)| misses <= 5), "{heavy:?}");
    let light = [misses_and_notes(0.5, |u| u), misses_and_notes(1.0, |u| -u.ln())];
    assert!(light.iter().all(|&(misses, notes)| misses <= 5 && notes <= 20), "{light:?}");
}

#[test]
fn intervals_at_0_and_1_have_their_closed_form() {
    let options = Sampling { runs: Some(50), ..Sampling::default() };
    let edge = 0.005f64.powf(1.0 / 50.0);
    let never = sample(target(Quantity::Event, None), options, |_| 0.0).unwrap().curve.points[0];
    let always = sample(target(Quantity::Event, None), options, |_| 1.0).unwrap().curve.points[0];
    assert_eq!((never.value, never.low, always.value, always.high), (0.0, 0.0, 1.0, 1.0));
    assert!((never.high - (1.0 - edge)).abs() < 1e-12 && (always.low - edge).abs() < 1e-12);
}

#[test]
fn an_interval_for_billions_of_runs_is_the_normal_one() {
    let point = Moments { mean: 0.5, scatter: 1e10, least: 0.0, most: 1.0 };
    let tally = Tally { runs: 40_000_000_000, events: 0, points: vec![point] };
    let found = intervals(&tally, Quantity::Event, &Scope::UNIT, 0.01)[0];
    assert!(((found.high - 0.5) / (2.575_829 * 0.5 / 200_000.0) - 1.0).abs() < 1e-4, "{found:?}");
}

#[test]
fn runs_stop_soon_after_the_precision_is_met() {
    let coin = follow(target(Quantity::Event, None), Sampling::default(), 0.5, 1.0);
    let point = coin.curve.points[0];
    assert!(point.high - point.value <= 0.005 && point.value - point.low <= 0.005);
    // (2.576 · 0.5 / 0.005)² = 66,349.
    assert!((66_000..69_000).contains(&coin.runs.unwrap()), "{:?}", coin.runs);

    let mean = sample(target(Quantity::Mean, None), Sampling::default(), |u| 1000.0 * u).unwrap();
    let point = mean.curve.points[0];
    assert!(point.low < 500.0 && 500.0 < point.high);
    assert!((0.0047..=0.005).contains(&((point.high - point.value) / point.value)));
}

#[test]
fn the_test_stops_when_it_can_and_may_stay_undecided() {
    let options = Sampling { precision: Some(0.5), ..Sampling::default() };
    let test = |bound| follow(target(Quantity::Event, Some(bound)), options, 0.5, 1.0);
    let (far, near, exact) = (test(0.9), test(0.49), test(0.5));
    assert_eq!((far.holds, far.runs), (Some(false), Some(256)));
    assert!(near.holds == Some(true) && near.runs > Some(1000) && near.runs < Some(200_000));
    assert_eq!((exact.holds, exact.runs), (None, Some(1_000_000)));
    assert!(exact.curve.notes[0].to_string().starts_with("undecided"));
}

#[test]
fn threads_change_neither_results_nor_errors() {
    let on = |threads, value| {
        let options = Sampling { threads, precision: Some(0.01), ..Sampling::default() };
        sample(target(Quantity::Mean, None), options, value)
    };
    assert_eq!(on(1, |u| -u.ln()).unwrap(), on(5, |u| -u.ln()).unwrap());
    assert_eq!(on(1, |u| (u - 0.001).ln()).unwrap_err(), on(5, |u| (u - 0.001).ln()).unwrap_err());
}

#[test]
fn impossible_options_are_refused() {
    let refusal =
        |options| sample(target(Quantity::Event, None), options, f64::round).unwrap_err().to_string();
    let default = Sampling::default();
    assert!(refusal(Sampling { runs: Some(0), ..default }).contains("at least 1"));
    assert!(refusal(Sampling { confidence: 99.0, ..default }).contains("such as 0.99"));
    assert!(refusal(Sampling { precision: Some(0.0), ..default }).contains("above 0"));
    assert!(refusal(Sampling { precision: Some(1e-9), ..default }).contains("would take more than"));
}
