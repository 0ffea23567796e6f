use std::f64::consts::{LN_2, PI};

use super::Sort;
use super::quadrature::integral;
use super::root::{Bracket, first_where};
use super::sparse::Ldl;
use super::special::{Wide, beta_tails, gamma_tails, normal_inverse_survival, normal_survival};

/// The root, and how many evaluations it took.
fn counted(bracket: Bracket, noise: f64, function: impl Fn(f64) -> (f64, Option<f64>)) -> (f64, u32) {
    let mut count = 0;
    let root = bracket.solve(noise, |x| {
        count += 1;
        function(x)
    });
    (root, count)
}

#[test]
fn a_smooth_root_takes_few_steps_with_a_slope_or_without() {
    let (root, count) = counted(Bracket::rising(0.0, 9.0, 1.0), 1e-15, |x| (x.exp() - 2.0, Some(x.exp())));
    assert!((root - LN_2).abs() < 1e-15 && count <= 6, "{root} in {count}");
    let falling = Bracket::new([-1.0, 3.0], [1f64.cos(), 3f64.cos()], 1e-12);
    let (root, count) = counted(falling, 0.0, |x| (x.cos(), None));
    assert!((root - PI / 2.0).abs() <= 1e-12 && count <= 12, "{root} in {count}");
}

#[test]
fn a_misleading_slope_cannot_lose_the_root() {
    for slope in [0.0, -1.0, 1e9, f64::NAN] {
        let (root, count) =
            counted(Bracket::rising(0.0, f64::INFINITY, 1.0), 0.0, |x| (x - 7.0, Some(slope)));
        assert!(root == 7.0 && count <= 128, "{root} in {count} with {slope}");
    }
}

#[test]
fn a_jump_costs_at_most_three_times_what_bisection_would() {
    let jump = |x: f64| (if x < 0.3 { -1e-9 } else { 1e9 }, None);
    let (root, count) = counted(Bracket::new([0.0, 1.0], [-1e-9, 1e9], 2f64.powi(-30)), 0.0, jump);
    assert!((0.3..0.3 + 1e-9).contains(&root) && count <= 92, "{root} in {count}");
}

#[test]
fn a_test_is_followed_to_the_last_bit_at_any_scale() {
    for edge in [5e-324, 1e-200, 0.1, 1e300] {
        assert_eq!(first_where(-0.0, f64::INFINITY, &|x| x >= edge), edge);
    }
    assert_eq!(first_where(1.0, 2.0, &|_| false), 2.0);
}

#[test]
fn integrals_match_closed_forms() {
    let close = |lo, hi, f: fn(f64) -> f64, expected: f64, share: f64| {
        let found = integral(lo, hi, &f);
        assert!((found - expected).abs() <= share * expected, "{found} is not {expected}");
    };
    close(0.0, 1.0, |x| x.powi(22), 1.0 / 23.0, 1e-14);
    close(0.0, 4.0, f64::sqrt, 16.0 / 3.0, 1e-9);
    close(0.0, 1.0, |x| (x - 0.3).abs(), 0.29, 1e-9);
    close(0.0, 1000.0, |x| 1.0 + x.sin(), 1001.0 - 1000f64.cos(), 1e-9);
    close(2.0, 2.0, f64::exp, 0.0, 0.0);
}

#[test]
fn a_grid_is_solved_again_with_new_values() {
    // With the rim held at 0, a product of sines is an eigenvector of the grid's Laplacian.
    const SIDE: usize = 30;
    let angle = PI / (SIDE + 1) as f64;
    let wave = |i: usize| (angle * (i % SIDE + 1) as f64).sin() * (angle * (i / SIDE + 1) as f64).sin();
    let nodes = 0..SIDE * SIDE;
    // The diagonal comes in two halves, and the rest on both of its sides.
    let halves = nodes.clone().chain(nodes.clone()).map(|i| ((i, i), 2.0));
    let across = nodes.clone().filter(|i| i % SIDE > 0).map(|i| ((i, i - 1), -1.0));
    let down = nodes.clone().skip(SIDE).map(|i| ((i - SIDE, i), -1.0));
    let (places, values): (Vec<_>, Vec<f64>) = halves.chain(across).chain(down).unzip();
    let mut factors = Ldl::new(SIDE * SIDE, &places).unwrap();
    for scale in [1.0, 1e-7] {
        factors.factorise(&values.iter().map(|value| scale * value).collect::<Vec<_>>()).unwrap();
        let eigenvalue = scale * 8.0 * (angle / 2.0).sin().powi(2);
        let solution = factors.solve(nodes.clone().map(|i| eigenvalue * wave(i)));
        assert!(solution.enumerate().all(|(i, x)| (x - wave(i)).abs() < 1e-13));
    }
}

#[test]
fn a_singular_matrix_is_refused_and_an_empty_one_is_not() {
    assert_eq!(Ldl::new(2, &[(0, 0), (1, 1), (0, 1)]).unwrap().factorise(&[1.0, 1.0, -1.0]), None);
    assert_eq!(Ldl::new(0, &[]).unwrap().factorise(&[]), Some(()));
}

#[test]
fn special_functions_match_closed_forms_far_into_their_tails() {
    let close = |found: f64, expected: f64| assert!((found / expected - 1.0).abs() < 1e-12, "{found:e}");
    for z in [-1.5, 0.1, 1.0, 1.5, 6.0, 20.0, 37.0] {
        close(normal_inverse_survival(normal_survival(z)), z);
    }
    for x in [1e-9f64, 0.5, 3.0, 600.0] {
        close(gamma_tails(2.0, Wide::exact(x)).1, (1.0 + x) * (-x).exp());
        close(gamma_tails(0.5, Wide::exact(x)).0, libm::erf(x.sqrt()));
    }
    for x in [1e-30f64, 0.2, 0.9] {
        close(beta_tails(0.5, 0.5, [x, 1.0 - x].map(Wide::exact)).0, 2.0 / PI * x.sqrt().asin());
    }
}

#[test]
fn the_sort_is_the_standard_stable_one_on_every_short_list() {
    for length in 0..=6 {
        for digits in 0..4usize.pow(length) {
            let mut ours: Vec<_> = (0..length).map(|place| (digits / 4usize.pow(place) % 4, place)).collect();
            let mut standard = ours.clone();
            ours.order_by_key(|it| it.0);
            standard.sort_by_key(|it| it.0);
            assert_eq!(ours, standard);
        }
    }
}
