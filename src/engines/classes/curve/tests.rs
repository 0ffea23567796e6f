use super::*;
use crate::engines::classes::effort::Effort;
use crate::engines::classes::grid::Tick;
use crate::limits::Limits;

const UNIT: Tick = 1 << 30;

fn piece(lo: Tick, hi: Tick, coefficients: &[f64]) -> Piece {
    Piece { lo: lo * UNIT, hi: hi * UNIT, coefficients: coefficients.to_vec(), slack: 0.0 }
}

/// The sum of the pieces that cover `time`, and of their slack.
fn sum_at(pieces: &[Piece], time: Tick) -> (f64, f64) {
    let covering = pieces.iter().filter(|piece| (piece.lo..piece.hi).contains(&time));
    covering.fold((0.0, 0.0), |sum, piece| (sum.0 + piece.at(time), sum.1 + piece.slack + piece.rounding()))
}

#[test]
fn convolution_matches_quadrature() {
    let (a, b) = (piece(1, 3, &[1.0, -0.5, 0.25, 2.0]), piece(2, 7, &[0.3, 1.0, 0.0, -0.7, 0.2]));
    let mut parts = Vec::new();
    convolve(&b, &a, |_, _| true, |part| parts.push(part));
    assert_eq!(parts.len(), 3);
    for time in (13..40).map(|quarter| quarter * UNIT / 4) {
        let (lo, hi) = (a.lo.max(time - b.hi), a.hi.min(time - b.lo));
        let step = (hi - lo) / 4096;
        let weight = |i: Tick| if i % 4096 == 0 { 1.0 } else { [2.0, 4.0][i as usize % 2] };
        let terms = (0..=4096).map(|i| weight(i) * a.at(lo + i * step) * b.at(time - lo - i * step));
        let simpson = terms.sum::<f64>() * step as f64 / 3.0;
        assert!((sum_at(&parts, time).0 - simpson).abs() < 1e-11 * UNIT as f64);
    }
}

#[test]
fn economising_stays_within_its_slack() {
    let factorial = |k: u32| (1..=k).map(f64::from).product::<f64>();
    let mut exp = piece(-1, 1, &(0..25).map(|k| 1.0 / factorial(k)).collect::<Vec<_>>());
    exp.economise(1e-9);
    assert_eq!(exp.coefficients.len(), 10, "a Taylor series needs 13");
    let errors =
        (-100..=100).map(|i| (exp.at_local(f64::from(i) / 100.0) - (f64::from(i) / 100.0).exp()).abs());
    let worst = errors.fold(0.0, f64::max);
    assert!(worst <= exp.slack && exp.slack < 2.0 * worst);
}

#[test]
fn simplifying_joins_what_is_smooth_and_keeps_jumps() {
    let whole = piece(0, 64, &[2.0, 1.0, -0.5, 0.1]);
    let mut pieces: Vec<Piece> = (0..64).map(|i| whole.restricted(i * UNIT, (i + 1) * UNIT)).collect();
    pieces.push(piece(40, 70, &[1e-6]));
    let limits = Limits::default();
    let simple = simplify_function(pieces.clone(), 1e-13, &Effort::new(&limits)).unwrap();
    assert_eq!(simple.iter().map(|piece| piece.hi / UNIT).collect::<Vec<_>>(), [40, 64, 70]);
    for time in (0..140).map(|half| half * UNIT / 2) {
        let (value, slack) = sum_at(&simple, time);
        assert!((value - sum_at(&pieces, time).0).abs() <= slack && slack < 1e-12);
    }
}

#[test]
fn mass_bounds_a_density_that_changes_sign() {
    let measure = Measure { atoms: vec![(0, -0.25)], pieces: vec![piece(0, 2, &[0.0, 1.0 / UNIT as f64])] };
    assert!((1.25..1.5).contains(&measure.mass()));
}
