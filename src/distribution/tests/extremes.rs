//! Every family at extreme arguments, against the table that `extremes.py` computes with mpmath.

use super::*;

const EPSILON: f64 = f64::EPSILON;

#[derive(Clone, Copy, Debug)]
struct Row {
    x: f64,
    below: f64,
    above: f64,
    density: f64,
}

struct Case {
    d: Distribution,
    is_ordinary: bool,
    rows: Vec<Row>,
}

fn cases() -> Vec<Case> {
    type Line = (&'static str, Vec<(&'static str, f64)>, Vec<(f64, u32, f64)>, bool, Vec<[f64; 3]>);
    let lines: Vec<Line> = serde_json::from_str(include_str!("extremes.json")).unwrap();
    assert!(FAMILIES.iter().all(|family| lines.iter().any(|line| line.0 == family.name)));
    let row = |[x, tail, density]: [f64; 3]| {
        let (below, above) = if tail.is_sign_negative() { (1.0 + tail, -tail) } else { (tail, 1.0 - tail) };
        Row { x, below, above, density }
    };
    let case = |(family, arguments, terms, is_ordinary, rows): Line| {
        let d = if terms.is_empty() {
            new(family, &arguments)
        } else {
            let terms = terms.into_iter().map(|(c, k, r)| term(c, k, r)).collect();
            let max = arguments.get(1).map_or(INFINITY, |max| max.1);
            Distribution::expolynomial(terms, arguments[0].1, max).unwrap()
        };
        Case { d, is_ordinary, rows: rows.into_iter().map(row).collect() }
    };
    lines.into_iter().map(case).collect()
}

/// Both tails at each point, and every interval between two of them.
#[test]
fn the_bound_of_a_mass_holds() {
    for Case { d, mut rows, .. } in cases() {
        rows.insert(0, Row { x: 0.0, below: 0.0, above: 1.0, density: 0.0 });
        rows.push(Row { x: INFINITY, below: 1.0, above: 0.0, density: 0.0 });
        for (index, lo) in rows.iter().enumerate() {
            for hi in &rows[index + 1..] {
                let expected = if hi.below < 0.5 { hi.below - lo.below } else { lo.above - hi.above };
                let (value, error) = d.mass(lo.x, hi.x);
                assert!((value - expected).abs() <= error, "{value:e} ± {error:e}: {d:?} {lo:?} {hi:?}");
                assert_eq!(value, d.probability(lo.x, hi.x));
            }
        }
        assert_eq!(d.mass(0.0, INFINITY), (1.0, 0.0));
    }
}

#[test]
fn the_bound_of_a_mass_is_sharp() {
    for Case { d, is_ordinary, rows } in cases() {
        let allowed = |row: &Row| {
            let tail = row.below.min(row.above);
            let relative = match -tail.ln() {
                depth if is_ordinary => 5e-13 + 1e-14 * depth.min(750.0),
                _ => 1e-10,
            };
            let inherent = match d.family() {
                // As if x were a float or two off, where the hazard is at most 40 / sigma.
                "lognormal" => 100.0 * EPSILON / d.arguments()[1].1 * tail,
                "expolynomial" if d.pieces().unwrap()[0].terms.iter().any(|it| it.coefficient < 0.0) => {
                    if is_ordinary {
                        5e-14
                    } else {
                        1e-7
                    }
                }
                _ => 0.0,
            };
            relative * tail + inherent + 1e-307
        };
        for (index, lo) in rows.iter().enumerate() {
            let tail = if lo.below < 0.5 { d.mass(0.0, lo.x) } else { d.mass(lo.x, INFINITY) };
            assert!(tail.1 <= allowed(lo), "{tail:?}: {d:?} {lo:?}");
            for hi in &rows[index + 1..] {
                let (value, error) = d.mass(lo.x, hi.x);
                assert!(error <= allowed(lo) + allowed(hi) + 1e-15 * value, "{error:e}: {d:?} {lo:?} {hi:?}");
                assert!(error <= 1e-13 || !is_ordinary, "{error:e}: {d:?} {lo:?} {hi:?}");
            }
        }
    }
}

#[test]
fn densities_match() {
    for Case { d, rows, .. } in cases() {
        for row in rows {
            let inherent = match (d.family(), d.arguments()) {
                ("lognormal", [_, (_, sigma)]) => 100.0 * EPSILON / sigma * row.density,
                ("expolynomial", _) => {
                    let sizes =
                        d.pieces().unwrap().remove(0).terms.into_iter().filter(|it| it.coefficient < 0.0);
                    let size =
                        |it: Term| -it.coefficient * (it.rate * row.x).exp() * row.x.powi(it.power as i32);
                    1e-7 * row.density + 1e-14 * sizes.map(size).sum::<f64>()
                }
                _ => 0.0,
            };
            let found = d.density(row.x).min(1e308);
            assert!(
                (found - row.density).abs() <= 1e-10 * row.density + inherent + 1e-307,
                "{found:e}: {d:?} {row:?}"
            );
        }
    }
}

#[test]
fn quantiles_and_medians_lead_back_to_the_points() {
    for Case { d, rows, .. } in cases() {
        for row in rows.iter().filter(|row| row.below.min(row.above) > 1e-300) {
            let tail = row.below.min(row.above);
            let found = if row.below < 0.5 { d.quantile(row.below) } else { d.inverse(row.below, row.above) };
            // Either x is right, or the tail there is as near as it can be known.
            let (there, error) = if row.below < 0.5 { d.mass(0.0, found) } else { d.mass(found, INFINITY) };
            let is_near = (there - tail).abs() <= 1e-9 * tail + 2.0 * error;
            assert!((found - row.x).abs() <= 1e-14 * row.x || is_near, "{found:e}: {d:?} {row:?}");
        }
        for pair in rows.windows(2) {
            let (lo, hi) = (pair[0].x, pair[1].x);
            let (median, (whole, error)) = (d.median(lo, hi), d.mass(lo, hi));
            let sides = [d.mass(lo, median * (1.0 - 1e-14)), d.mass(median * (1.0 + 1e-14), hi)];
            let slack = error + 1e-9 * pair[1].below.min(pair[0].above);
            let is_halved = sides.iter().all(|side| side.0 - 2.0 * side.1 <= 0.5 * whole + slack);
            assert!((lo..=hi).contains(&median) && is_halved, "{median:e}: {d:?} {pair:?}");
        }
    }
}

#[test]
fn samples_fall_below_each_point_as_often_as_they_should() {
    const DRAWS: usize = 1000;
    let mut random = SplitMix64::seed_from_u64(3);
    for Case { d, rows, .. } in cases() {
        let samples: Vec<f64> = (0..DRAWS).map(|_| d.sample(&mut random)).collect();
        assert!(samples.iter().all(|x| (d.support().0..=d.support().1).contains(x)), "{d:?}");
        let count = |limit: f64| samples.iter().filter(|&&x| x <= limit).count() as f64;
        for row in rows {
            let expected = DRAWS as f64 * row.below;
            let slack = 5.0 * (expected * row.above).sqrt() + 3.0;
            let [least, most] = [-4.0, 4.0].map(|floats| count(row.x * (1.0 + floats * EPSILON)));
            assert!(least - slack <= expected && expected <= most + slack, "{least}: {d:?} {row:?}");
        }
    }
}

#[test]
fn arguments_at_the_ends_of_the_floats_give_numbers_or_a_refusal() {
    let values = [-f64::MAX, -1.0, 0.0, f64::MIN_POSITIVE, 1e-12, 1.0, 2.0, 1e6, 1e200, f64::MAX];
    let mut random = SplitMix64::seed_from_u64(4);
    for family in FAMILIES.iter().filter(|family| family.name != "expolynomial") {
        let accepted = (0..values.len().pow(family.arguments.len() as u32)).filter_map(|code| {
            let value = |place: usize| values[code / values.len().pow(place as u32) % values.len()];
            let names = family.arguments.iter().enumerate();
            let arguments: Vec<_> = names.map(|(place, names)| (names[0], value(place))).collect();
            Distribution::new(family.name, &arguments).ok()
        });
        let accepted: Vec<_> = accepted.collect();
        assert!(accepted.len() > 2, "{}", family.name);
        for d in accepted {
            let mut before = 0.0;
            for x in [0.0, 5e-324, f64::MIN_POSITIVE, 1e-12, 1.0, 2.0, 1e6, 1e200, f64::MAX] {
                let (below, error) = d.mass(0.0, x);
                assert!(error <= 1.0 && below + error >= before && d.density(x) >= 0.0, "{d:?} at {x:e}");
                assert!((below + d.survival(x) - 1.0).abs() < 1e-15, "{d:?} at {x:e}");
                assert!(d.median(x, INFINITY) >= x && d.sample(&mut random) >= 0.0, "{d:?} at {x:e}");
                before = below - error;
            }
            let quantiles = [1e-300, 1e-9, 0.3, 0.5, 0.999].map(|p| d.quantile(p));
            assert!(quantiles.is_sorted_by(|a, b| a * (1.0 - 1e-14) <= *b), "{d:?}: {quantiles:?}");
        }
    }
}

#[test]
fn tiny_shapes_match_closed_forms() {
    // P(delay ≤ x) = 1 − (1 − x)^b (1 + b x) for the shapes 2 and b.
    let beta = new("beta", &[("alpha", 2.0), ("beta", 1e-6)]);
    assert_close(beta.cdf(0.9), -(1e-6 * 0.1f64.ln() + 0.9e-6f64.ln_1p()).exp_m1(), 1e-13, &beta);
    // Far out, P(delay > x) is a constant times x^−degrees, also where x² overflows.
    let student = new("student", &[("degrees", 1e-4)]);
    assert_close(student.survival(1e300) / student.survival(1e100), 10f64.powf(-0.02), 1e-13, &student);
    assert_eq!(student.quantile(0.5), INFINITY);
}

#[test]
fn an_expolynomial_survives_factors_that_are_out_of_range() {
    let own = |terms, min, max| Distribution::expolynomial(terms, min, max).unwrap();
    let late = own(vec![term(1.0, 0, -1.0)], 700.0, INFINITY);
    assert_close(late.survival(800.0), (-100f64).exp(), 1e-11, &late);
    let steep = own(vec![term(1.0, 0, 1.0), term(1e-30, 0, 0.0)], 0.0, 709.0);
    assert_close(steep.cdf(700.0), (-9f64).exp(), 1e-11, &steep);
}

#[test]
fn a_median_beyond_underflow_is_the_inner_end() {
    let d = new("normal", &[("mean", 100.0), ("sd", 1.0)]);
    assert_eq!([d.median(0.0, 10.0), d.median(200.0, INFINITY)], [10.0, 200.0]);
}
