use super::*;
use crate::limits::Limits;

const UNIT: Tick = 1 << 20;

/// The integral of `density` times the `factors`, and a bound on its error.
fn integral(density: Density, factors: &[Factor]) -> (f64, f64) {
    let (limits, mut total) = (Limits::default(), (0.0, 0.0));
    let effort = Effort::new(&limits);
    let mut add = |part: Density| {
        let piece = part.into_piece(Stamp::fixed(0), &effort)?;
        total = (total.0 + piece.at_local(0.0), total.1 + piece.slack);
        Ok(())
    };
    density.reduce(factors, &[false; INSTANTS], &effort, &mut add).unwrap();
    total
}

/// The density 1 on instants that each follow the one before within these gaps, and come before `end`.
fn chain(gaps: &[Tick], end: Tick) -> Density {
    let mut density = Density::atom(1.0);
    for (before, gap) in gaps.iter().enumerate() {
        let (start, new) = (Stamp::at(before), Stamp::at(before + 1));
        let mut zone = density.zone().extended(start);
        assert!(zone.order(new, start.plus(gap * UNIT)) && zone.order(new, Stamp::fixed(end * UNIT)));
        density = density.on(zone);
    }
    density
}

#[test]
fn volumes_follow_the_irwin_hall_distribution() {
    // P(U₁ + … + U₅ ≤ 2) = (2⁵ − 5)/5!
    let (volume, error) = integral(chain(&[1; 5], 2), &[]);
    let expected = 27.0 / 120.0 * (UNIT as f64).powi(5);
    assert!((volume - expected).abs() <= error && error < 1e-11 * expected);
}

#[test]
fn a_thin_diagonal_strip_loses_no_digits() {
    // In plain coordinates (b − a)⁸ has terms of 1e48 on this strip.
    let mut coefficients = vec![0.0; 9];
    coefficients[8] = 1.0;
    let pieces = [Piece { lo: 0, hi: UNIT, coefficients, slack: 0.0 }];
    let factor = Factor { from: Stamp::at(1), to: Stamp::at(2), pieces: &pieces };
    let (value, error) = integral(chain(&[1_000_000, 1], 2_000_000), &[factor]);
    let expected = 1e6 / 9.0 * (UNIT as f64).powi(2);
    assert!((value - expected).abs() <= error && error < 1e-12 * expected);
}

#[test]
fn a_zone_without_an_interior_is_refused() {
    let mut zone = chain(&[2, 2], 10).zone().clone();
    assert!(!zone.order(Stamp::fixed(4 * UNIT), Stamp::at(2)));
    assert!(zone.order(Stamp::fixed(3 * UNIT), Stamp::at(2)));
    assert_eq!(zone.range(Stamp::fixed(0), Stamp::at(1)), (UNIT, 2 * UNIT));
}
