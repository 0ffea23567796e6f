mod extremes;

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::SeedableRng;

use super::*;

const INFINITY: f64 = f64::INFINITY;

/// Distributions with rows of x, P(delay ≤ x), P(delay > x) and the density. The rows come from
/// integrating each textbook density numerically with 40 digits (mpmath).
fn reference() -> Vec<(Distribution, Vec<[f64; 4]>)> {
    type Case = (&'static str, Vec<(&'static str, f64)>, Vec<[f64; 4]>);
    let cases: Vec<Case> = serde_json::from_str(include_str!("reference.json")).unwrap();
    for family in FAMILIES.iter().filter(|family| family.name != "expolynomial") {
        assert!(cases.iter().any(|case| case.0 == family.name), "{} has no reference", family.name);
    }
    cases.into_iter().map(|(name, arguments, rows)| (new(name, &arguments), rows)).collect()
}

fn all() -> impl Iterator<Item = Distribution> {
    let own = [shifted_erlang(INFINITY), shifted_erlang(3.0)];
    reference().into_iter().map(|(distribution, _)| distribution).chain(own)
}

fn new(family: &str, arguments: &[(&str, f64)]) -> Distribution {
    Distribution::new(family, arguments).unwrap()
}

fn term(coefficient: f64, power: u32, rate: f64) -> Term {
    Term { coefficient, power, rate }
}

/// (x − 1) · exp(−x) from 1 on.
fn shifted_erlang(max: f64) -> Distribution {
    Distribution::expolynomial(vec![term(1.0, 1, -1.0), term(-1.0, 0, -1.0)], 1.0, max).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64, what: &Distribution) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "{found:e} is not {expected:e} for {what:?}"
    );
}

#[test]
fn tails_and_densities_match_the_reference() {
    for (d, rows) in reference() {
        for [x, below, above, density] in rows {
            assert_close(d.cdf(x), below, 1e-12, &d);
            assert_close(d.survival(x), above, 1e-12, &d);
            assert_close(d.density(x), density, 1e-12, &d);
            assert_close(d.probability(x, INFINITY), above, 1e-12, &d);
            assert_close(d.probability(-1.0, x), below, 1e-12, &d);
            assert_close(d.inverse(below, above), x, 1e-10, &d);
        }
    }
}

#[test]
fn extreme_points_give_numbers() {
    for d in all() {
        for x in [-1.0, 0.0, 1e-300, 1.0, 1e300, f64::MAX, INFINITY] {
            assert!((d.cdf(x) + d.survival(x) - 1.0).abs() < 1e-13, "{d:?} at {x}");
            assert!(d.density(x) >= 0.0, "{d:?} at {x}");
        }
        assert_eq!((d.quantile(0.0), d.quantile(1.0)), d.support());
    }
}

#[test]
fn samples_pass_a_kolmogorov_smirnov_test() {
    const DRAWS: usize = 10_000;
    let mut random = SplitMix64::seed_from_u64(2);
    for d in all() {
        let mut ranks: Vec<f64> = (0..DRAWS).map(|_| d.cdf(d.sample(&mut random))).collect();
        ranks.sort_by(f64::total_cmp);
        let gaps = ranks.iter().enumerate().map(|(i, rank)| (rank - (i as f64 + 0.5) / DRAWS as f64).abs());
        // The critical value at a level of 0.001.
        assert!(gaps.fold(0.0, f64::max) < 1.95 / (DRAWS as f64).sqrt(), "{d:?}");
    }
}

#[test]
fn means_are_found_despite_poles_peaks_and_heavy_tails() {
    let cases = [
        (new("exponential", &[("mean", 1e-7)]), 1e-7),
        (new("gamma", &[("shape", 0.05), ("scale", 3.0)]), 0.15),
        (new("normal", &[("mean", 1000.0), ("sd", 1e-4)]), 1000.0),
        (new("pareto", &[("shape", 1.5), ("min", 2.0)]), 6.0),
        (new("beta", &[("alpha", 0.3), ("beta", 0.2)]), 0.6),
        (new("lognormal", &[("mu", 0.0), ("sigma", 2.0)]), 2f64.exp()),
        (new("triangular", &[("min", 1.0), ("mode", 2.0), ("max", 6.0)]), 3.0),
        (shifted_erlang(INFINITY), 3.0),
    ];
    for (d, mean) in cases {
        let Ball { middle, radius, .. } = d.integrate(0.0, 1e30, &|s| s);
        assert!((middle - mean).abs() <= radius && radius < 1e-10 * mean, "{middle} ± {radius} for {d:?}");
    }
    let exponential = new("exponential", &[("rate", 1.0)]);
    assert!(!exponential.integrate(0.0, 9.0, &Ball::reciprocal).is_finite());
    assert_close(exponential.integrate(0.0, 1e9, &|s| s * (-s).exp()).middle, 0.25, 1e-11, &exponential);
    assert_close(exponential.integrate(50.0, 1e9, &|s| s).middle, 51.0 * (-50f64).exp(), 1e-11, &exponential);
}

#[test]
fn an_expolynomial_is_normalised() {
    let (d, erlang) = (shifted_erlang(INFINITY), new("erlang", &[("k", 2.0), ("rate", 1.0)]));
    for x in [0.01, 1.0, 7.0, 300.0] {
        assert_close(d.cdf(1.0 + x), erlang.cdf(x), 1e-12, &d);
        assert_close(d.survival(1.0 + x), erlang.survival(x), 1e-12, &d);
    }
    let rising = Distribution::expolynomial(vec![term(5.0, 1, 2.0)], 0.0, 3.0).unwrap();
    let area = |x: f64| (2.0 * x - 1.0) * (2.0 * x).exp() + 1.0;
    assert_close(rising.cdf(2.0), area(2.0) / area(3.0), 1e-13, &rising);
}

#[test]
fn an_expolynomial_is_sampled_by_inversion() {
    let dented = vec![term(1.0, 2, 0.0), term(-2.0, 1, 0.0), term(1.0, 0, 0.0)];
    // The last antiderivative is huge, so it takes the careful way.
    let others = [dented, vec![term(5.0, 3, 2.0)], vec![term(1.0, 3, -1e-6)]];
    let others = others.map(|terms| Distribution::expolynomial(terms, 0.0, 3.0).unwrap());
    for d in others.into_iter().chain([shifted_erlang(INFINITY)]) {
        for seed in 0..300 {
            let mut random = SplitMix64::seed_from_u64(seed);
            let u = uniform(&mut random.clone());
            assert!((d.cdf(d.sample(&mut random)) - u).abs() < 1e-10, "{d:?} at {u}");
        }
    }
}

#[test]
fn pieces_add_up_to_the_density() {
    let exact: Vec<_> = all().filter_map(|d| Some((d.pieces()?, d))).collect();
    assert_eq!(exact.len(), 6);
    for (pieces, d) in exact {
        for x in [0.1, 0.5, 0.9].map(|p| d.quantile(p)) {
            let piece = pieces.iter().find(|piece| piece.min <= x && x <= piece.max).unwrap();
            let sum = piece.terms.iter().map(|t| t.coefficient * x.powi(t.power as i32) * (t.rate * x).exp());
            assert_close(sum.sum(), d.density(x), 1e-13, &d);
        }
    }
}

#[test]
fn impossible_arguments_are_explained() {
    let refusal = |family, arguments: &[(&str, f64)]| Distribution::new(family, arguments).unwrap_err();
    assert_eq!(refusal("exponential", &[]), "`exponential` needs `rate` or `mean`");
    assert!(refusal("exponential", &[("rate", 1.0), ("mean", 1.0)]).contains("not both"));
    assert!(refusal("normal", &[("mean", 1.0), ("variance", 1.0)]).contains("normal(mean, sd)"));
    assert!(refusal("normal", &[("mean", 1.0), ("sd", 0.0)]).contains("`sd` of `normal` must be above 0"));
    assert!(refusal("normal", &[("mean", -1e16), ("sd", 1.0)]).contains("no delays above 0"));
    assert!(refusal("uniform", &[("min", 2.0), ("max", 2.0)]).contains("`timed`"));
    assert!(refusal("erlang", &[("k", 1.5), ("rate", 1.0)]).contains("whole number"));
    assert!(refusal("weibull", &[("shape", f64::NAN), ("scale", 1.0)]).contains("finite"));

    let refusal = |terms, max| Distribution::expolynomial(terms, 0.0, max).unwrap_err();
    // (x − 1)² − 0.000001 dips below 0 only between two points of any coarse grid.
    let dip = vec![term(1.0, 2, 0.0), term(-2.0, 1, 0.0), term(0.999_999, 0, 0.0)];
    assert!(refusal(dip, 7.0).contains("negative near x = "));
    assert!(refusal(vec![term(-1.0, 0, -1.0)], INFINITY).contains("negative"));
    assert!(refusal(vec![term(1.0, 1, 0.0)], INFINITY).contains("finite `max`"));
    assert!(refusal(vec![term(1.0, 1, 0.0), term(-1.0, 1, 0.0)], 1.0).contains("0 everywhere"));
}
