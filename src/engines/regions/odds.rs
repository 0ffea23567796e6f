//! The probability of the runs on which a formula holds, with a bound on all that may be wrong with it.

use super::visitor::Runs;
use crate::distribution::Distribution;
use crate::engines::tie::{FAINT, RATIONAL, is_rational};
use crate::model::{Instance, ROUNDING};
use crate::numeric::Estimate;

/// Runs on all of which a formula holds, or fails.
#[derive(Clone, Copy)]
pub struct Piece {
    pub runs: Runs,
    pub holds: bool,
}

impl Runs {
    /// Their probability, and its error.
    pub(super) fn mass(&self, instance: &Instance) -> (f64, f64) {
        let (mass, error) =
            self.distribution(instance).map_or((1.0, 0.0), |it| it.mass(self.span.from, self.span.to));
        // A branch has no more ties behind it than its number.
        let share = if self.branch > 0 { ROUNDING * (16 + self.branch) as f64 } else { 0.0 };
        (self.weight * mass, self.weight * (error + share * mass))
    }

    fn blur(&self) -> f64 {
        self.span.blur[0].max(self.span.blur[1])
    }

    /// Whether their blur is so far below the usual delay that a cut within it lies, on paper, at their end.
    pub(super) fn are_sharp(&self, instance: &Instance) -> bool {
        let blur = self.blur();
        blur == 0.0 || self.distribution(instance).is_none_or(|it| it.cdf(1e9 * blur) <= 0.9)
    }

    /// The probability of those near each end, which may belong to another region.
    pub(super) fn slivers(&self, instance: &Instance, are_sharp: bool) -> [f64; 2] {
        let Some(distribution) = self.distribution(instance) else { return [0.0; 2] };
        let ((least, most), span) = (distribution.support(), &self.span);
        let sliver = |end: f64, blur: f64| {
            let reach = end + blur + end.copysign(blur) * ROUNDING;
            let counts = end < f64::INFINITY && (!are_sharp || (least < end && end < most));
            if counts { self.weight * distribution.probability(end.min(reach), end.max(reach)) } else { 0.0 }
        };
        [sliver(span.from, span.blur[0]), sliver(span.to, -span.blur[1])]
    }

    /// See [`Engine::tie`](crate::engines::Engine::tie).
    pub(super) fn tie(&self, instance: &Instance) -> f64 {
        let is_cut = |distribution: &&Distribution| {
            let (least, most) = distribution.support();
            least < self.span.from || self.span.to < most
        };
        match self.distribution(instance).filter(is_cut) {
            _ if self.can_happen(instance) && self.probability(instance) < FAINT => 0.0,
            Some(distribution) if !is_rational(distribution) => ROUNDING,
            _ => RATIONAL,
        }
    }

    /// Whether they have a probability above 0 on paper, however small.
    pub(super) fn can_happen(&self, instance: &Instance) -> bool {
        let (least, most) = self.distribution(instance).map_or((0.0, f64::INFINITY), |it| it.support());
        self.owner.is_none() || self.span.from.max(least) < self.span.to.min(most)
    }
}

/// Whether all `pieces` are sharp.
pub fn are_sharp(pieces: &[Piece], instance: &Instance) -> bool {
    pieces.chunk_by(|a, b| a.runs.owner == b.runs.owner).all(|alike| {
        let worst = alike.iter().map(|it| &it.runs).reduce(|a, b| if b.blur() > a.blur() { b } else { a });
        worst.is_none_or(|runs| runs.are_sharp(instance))
    })
}

/// The `pieces`, with neighbours that are alike as one if `join`.
pub fn joined(pieces: &[Piece], join: bool) -> impl Iterator<Item = Piece> {
    let mut rest = pieces.iter().peekable();
    std::iter::from_fn(move || {
        let mut piece = *rest.next()?;
        while rest
            .next_if(|next| join && next.holds == piece.holds && piece.runs.absorb(&next.runs))
            .is_some()
        {}
        Some(piece)
    })
}

/// For `pieces` that cover all runs but some of probability `lost`. The bounds meet only where nothing is in doubt.
pub fn estimate(pieces: &[Piece], lost: f64, instance: &Instance) -> Estimate {
    let are_sharp = are_sharp(pieces, instance);
    let (mut value, mut less, mut more, mut outcomes) = (0.0, 0.0, lost, [false; 2]);
    for Piece { runs, holds } in joined(pieces, are_sharp) {
        let slivers: f64 = runs.slivers(instance, are_sharp).iter().sum();
        outcomes[usize::from(holds)] |= runs.can_happen(instance);
        less += if holds || !are_sharp { slivers } else { 0.0 };
        more += if !holds || !are_sharp { slivers } else { 0.0 };
        if holds {
            let (mass, error) = runs.mass(instance);
            value += mass;
            // The slivers have the error of the same tails.
            let error = 2.0 * error + f64::EPSILON * value;
            (less, more) = (less + error, more + error);
        }
    }
    if are_sharp && lost == 0.0 && outcomes != [true; 2] {
        return Estimate::around(f64::from(outcomes[1]), 0.0);
    }
    Estimate { value, low: (value - less).next_down(), high: (value + more).next_up() }.probability()
}
