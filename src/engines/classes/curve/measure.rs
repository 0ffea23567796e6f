//! Probability spread over time.

use super::{Piece, convolve, simplify_density};
use crate::engines::classes::effort::Effort;
use crate::engines::classes::grid::Tick;
use crate::error::Result;

/// When something happens: at single instants (atoms), and with a density.
#[derive(Clone, Debug, Default)]
pub struct Measure {
    pub atoms: Vec<(Tick, f64)>,
    /// These add up where they overlap.
    pub pieces: Vec<Piece>,
}

impl Measure {
    pub fn is_empty(&self) -> bool {
        self.atoms.is_empty() && self.pieces.is_empty()
    }

    pub fn earliest(&self) -> Option<Tick> {
        self.atoms.iter().map(|atom| atom.0).chain(self.pieces.iter().map(|piece| piece.lo)).min()
    }

    /// A bound on the integral of the absolute value. It is close where the density is smooth.
    pub fn mass(&self) -> f64 {
        let atoms: f64 = self.atoms.iter().map(|atom| atom.1.abs()).sum();
        atoms + self.pieces.iter().map(absolute_area).sum::<f64>()
    }

    pub fn extend(&mut self, other: Measure) {
        self.atoms.extend(other.atoms);
        self.pieces.extend(other.pieces);
    }

    /// Sums and joins the parts, and drops what is negligible. Returns the probability misplaced.
    pub fn simplify(&mut self, effort: &Effort) -> Result<f64> {
        effort.spend(40 * self.atoms.len())?;
        let (pieces, mut error) = simplify_density(std::mem::take(&mut self.pieces), effort)?;
        self.pieces = pieces;
        self.atoms.sort_unstable_by_key(|atom| atom.0);
        self.atoms.dedup_by(|next, kept| {
            let together = next.0 == kept.0;
            if together {
                kept.1 += next.1;
                error += f64::EPSILON * kept.1.abs();
            }
            together
        });
        self.atoms.retain(|atom| {
            let negligible = atom.1.abs() < effort.tolerance() / 16.0;
            error += if negligible { atom.1.abs() } else { f64::EPSILON * atom.1.abs() };
            !negligible
        });
        Ok(error)
    }

    /// Adds the convolution of `a` and `b`, up to and including the time `last`.
    pub fn add_convolution(&mut self, a: &Measure, b: &Measure, last: Tick, effort: &Effort) -> Result<()> {
        for &(time, weight) in &a.atoms {
            effort.spend(20 * b.atoms.len())?;
            // Atoms are quick to add, so their memory would run out long before the work does.
            effort.afford(400 * (self.atoms.len() + b.atoms.len()) as u64)?;
            let sums = b.atoms.iter().map(|atom| (time + atom.0, weight * atom.1));
            self.atoms.extend(sums.filter(|atom| atom.0 <= last));
        }
        let end = last + 1;
        for (atoms, pieces) in [(&a.atoms, &b.pieces), (&b.atoms, &a.pieces)] {
            for &(time, weight) in atoms {
                effort.spend(200 * pieces.len())?;
                let moved = pieces.iter().filter_map(|piece| piece.clone().shifted(time).before(end));
                self.pieces.extend(moved.map(|piece| piece.scaled(weight)));
            }
        }
        for first in &a.pieces {
            for second in b.pieces.iter().filter(|second| first.lo + second.lo < last) {
                effort.spend(500 + 8 * first.coefficients.len() * second.coefficients.len())?;
                convolve(first, second, |lo, _| lo < last, |piece| self.pieces.extend(piece.before(end)));
            }
        }
        Ok(())
    }
}

/// A bound on the integral of |piece|: its area where it has no zero, and by Cauchy–Schwarz otherwise.
fn absolute_area(piece: &Piece) -> f64 {
    let c = &piece.coefficients;
    if c.first().is_none_or(|constant| 2.0 * constant.abs() >= piece.norm()) {
        return piece.area().abs();
    }
    let row = |(i, a): (usize, &f64)| {
        let even = c.iter().enumerate().skip(i % 2).step_by(2);
        a * even.map(|(j, b)| b / (i + j + 1) as f64).sum::<f64>()
    };
    piece.width() * c.iter().enumerate().map(row).sum::<f64>().abs().sqrt()
}
