//! Each transition's delay in the form that the engine works with.

use super::curve::{Piece, simplify_function, substitute};
use super::effort::Effort;
use super::grid::{Grid, NEVER, Tick};
use crate::distribution::{self, Distribution, Term};
use crate::error::Result;
use crate::model::compare;

/// The share of a density's probability that an approximation may misplace.
const ACCURACY: f64 = 1e-15;

pub enum TimeToFire {
    Immediate,
    Fixed(Tick),
    /// An Erlang delay, taken as exponential stages in a row. It needs no clock, and can be paused.
    Stages {
        count: u32,
        rate: f64,
    },
    General(General),
}

pub struct General {
    pub shortest: Tick,
    pub longest: Tick,
    pub density: Vec<Piece>,
    pub survival: Vec<Piece>,
}

impl TimeToFire {
    /// A random delay with these `pieces`, as far as the time `end`.
    pub fn random(
        distribution: &Distribution,
        pieces: &[distribution::Piece],
        grid: &Grid,
        end: Tick,
        effort: &Effort,
    ) -> Result<Self> {
        if let Some((count, rate)) = stages(pieces) {
            return Ok(TimeToFire::Stages { count, rate: rate * grid.tick() });
        }
        let (min, max) = distribution.support();
        let (shortest, longest) = (grid.ticks(min).min(end), grid.ticks(max));
        let mut parts = Vec::new();
        for piece in pieces {
            let (lo, hi) = (grid.ticks(piece.min), grid.ticks(piece.max).min(end));
            if lo < hi {
                expand(&piece.terms, lo, hi, grid, effort, &mut parts)?;
            }
        }
        let tolerance = ACCURACY / (longest.min(end) - shortest).max(1) as f64;
        let mut density = simplify_function(parts, tolerance, effort)?;
        let beyond = if longest <= end { 0.0 } else { distribution.survival(end as f64 * grid.tick()) };
        // A narrow support far from 0 has a width that was rounded, and so a height that is off.
        let excess = (density.iter().map(Piece::area).sum::<f64>() + beyond - 1.0).abs();
        density.iter_mut().for_each(|piece| piece.slack += excess * piece.norm());

        // From the far end, so that a small survival has a small error.
        let mut left = Piece::constant(0, 0, beyond);
        left.slack = if longest <= end { 0.0 } else { 1e-14 };
        let mut survival = Vec::new();
        for piece in density.iter().rev() {
            let mut part = piece.antiderivative().scaled(-1.0);
            left.add(&Piece::constant(0, 0, piece.area()));
            left.slack += piece.rounding() * piece.width();
            part.add(&left);
            left.slack += piece.slack * piece.width();
            survival.push(part);
        }
        survival.extend((shortest > 0).then(|| Piece::constant(0, shortest, 1.0)));
        survival.reverse();
        Ok(TimeToFire::General(General { shortest, longest, density, survival }))
    }

    pub fn general(&self) -> Option<&General> {
        if let TimeToFire::General(general) = self { Some(general) } else { None }
    }

    pub fn longest(&self) -> Tick {
        match self {
            TimeToFire::Immediate => 0,
            TimeToFire::Fixed(delay) => *delay,
            TimeToFire::Stages { .. } => NEVER,
            TimeToFire::General(general) => general.longest,
        }
    }

    /// Whether a class must know since when the transition has been enabled.
    pub fn has_clock(&self) -> bool {
        matches!(self, TimeToFire::Fixed(_) | TimeToFire::General(_))
    }
}

/// The number and the rate of the stages, where the density is an Erlang one.
fn stages(pieces: &[distribution::Piece]) -> Option<(u32, f64)> {
    match pieces {
        [distribution::Piece { min: 0.0, max: f64::INFINITY, terms }] if terms.len() == 1 => {
            Some((terms[0].power + 1, -terms[0].rate))
        }
        _ => None,
    }
}

/// The shortest time over which the density changes much.
pub fn time_scale(pieces: &[distribution::Piece]) -> f64 {
    let decays = pieces.iter().flat_map(|piece| &piece.terms).map(|term| 1.0 / term.rate.abs());
    // A piece whose ends coincide on paper is not there.
    let wide = pieces.iter().filter(|piece| pieces.len() == 1 || compare(piece.min, piece.max).is_lt());
    decays.chain(wide.map(|piece| piece.max - piece.min)).fold(f64::INFINITY, f64::min)
}

/// Appends Taylor series of the sum of `terms` from `lo` to `hi`, cutting until they converge quickly.
fn expand(
    terms: &[Term],
    lo: Tick,
    hi: Tick,
    grid: &Grid,
    effort: &Effort,
    out: &mut Vec<Piece>,
) -> Result<()> {
    effort.spend(2000 * terms.len())?;
    let (start, end) = (lo as f64 * grid.tick(), hi as f64 * grid.tick());
    let mut sum = Piece::constant(lo, hi, 0.0);
    for term in terms {
        let power = libm::log(term.coefficient.abs()) + f64::from(term.power) * libm::log(end);
        let height = libm::exp(power + (term.rate * start).max(term.rate * end));
        if height * (end - start) < ACCURACY / 100.0 {
            sum.slack += height;
        } else if term.rate.abs() * (end - start) <= 4.0 || hi - lo < 2 {
            sum.add(&series(term, lo, hi, grid));
        } else {
            let step = grid.round_duration((hi - lo) / 2);
            let cut = ((lo.midpoint(hi) + step / 2) / step * step).clamp(lo + 1, hi - 1);
            expand(terms, lo, cut, grid, effort, out)?;
            return expand(terms, cut, hi, grid, effort, out);
        }
    }
    out.push(sum.scaled(grid.tick()));
    Ok(())
}

/// The Taylor series of a term whose exponent changes by 4 at most.
fn series(term: &Term, lo: Tick, hi: Tick, grid: &Grid) -> Piece {
    // The next term of the series of exp(2y) is below 1e-20.
    const TERMS: usize = 28;
    let (centre, half) = ((lo + hi) as f64 * grid.tick() / 2.0, (hi - lo) as f64 * grid.tick() / 2.0);
    let power = term.power as usize;
    let mut coefficients = vec![0.0; power + if term.rate == 0.0 { 1 } else { TERMS }];
    let mut monomial = vec![0.0; power + 1];
    monomial[power] = term.coefficient;
    substitute(&mut monomial, centre, half);
    let mut factor = libm::exp(term.rate * centre);
    for k in 0..coefficients.len() - power {
        coefficients[k..].iter_mut().zip(&monomial).for_each(|(sum, c)| *sum += factor * c);
        factor *= term.rate * half / (k + 1) as f64;
    }
    let gross = (term.coefficient * libm::exp(term.rate * centre + (term.rate * half).abs())).abs()
        * libm::pow(centre + half, f64::from(term.power));
    let roundings = 4.0 + 4.0 * f64::from(term.power) + 2.0 * term.rate.abs() * (centre + 2.0 * half);
    Piece { lo, hi, coefficients, slack: f64::EPSILON * roundings * gross }
}
