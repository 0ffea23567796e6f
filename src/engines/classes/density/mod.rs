//! Joint densities of random instants: a polynomial on a difference-bound zone.

mod frame;
mod polynomial;
#[cfg(test)]
mod tests;
mod zone;

use frame::Frame;
use polynomial::Polynomial;
pub use zone::{INSTANTS, Instant, ORIGIN, Stamp, Zone};

use super::curve::Piece;
use super::effort::Effort;
use super::grid::Tick;
use crate::error::Result;

/// A frame is kept while it makes a polynomial no more than this many times larger than a tight one would.
const LOOSENESS: f64 = 8.0;

/// A function of the time from one stamp to another. It is 0 outside its ascending, disjoint pieces.
#[derive(Clone, Copy)]
pub struct Factor<'a> {
    pub from: Stamp,
    pub to: Stamp,
    pub pieces: &'a [Piece],
}

/// Stands for a function on `zone` that it misses by at most `slack`. Every operation keeps that true, its
/// own rounding included.
#[derive(Clone, Debug)]
pub struct Density {
    zone: Zone,
    /// Its box holds the zone.
    frame: Frame,
    polynomial: Polynomial,
    slack: f64,
    /// A bound on the function's size on the zone.
    peak: f64,
    /// The share of `peak` that one operation may add to the slack, to keep the degree down.
    precision: f64,
}

impl Density {
    /// A probability, with no random instant.
    pub fn atom(probability: f64) -> Self {
        let piece = Piece::constant(0, 0, probability);
        Self::new(Zone::origin(), &piece)
    }

    /// The density of instant 1.
    pub fn from_piece(piece: &Piece) -> Option<Self> {
        let mut zone = Zone::origin().extended(Stamp::fixed(piece.lo));
        zone.order(Stamp::at(1), Stamp::fixed(piece.hi)).then(|| Self::new(zone, piece))
    }

    fn new(zone: Zone, piece: &Piece) -> Self {
        let (frame, polynomial) = (Frame::around(&zone), Polynomial::new(&piece.coefficients));
        Self { zone, frame, polynomial, slack: piece.slack, peak: piece.peak(), precision: 0.0 }
    }

    pub fn zone(&self) -> &Zone {
        &self.zone
    }

    pub fn bytes(&self) -> usize {
        2 * size_of::<Self>() + self.polynomial.bytes()
    }

    /// A bound on the probability that it holds.
    pub fn mass(&self) -> f64 {
        self.peak * self.frame.volume()
    }

    /// Forgets the slack, and returns a bound on the probability that this misplaces. Operations from here
    /// on may each misplace about `tolerance`.
    pub fn settle(&mut self, tolerance: f64) -> f64 {
        self.peak = (self.peak + self.slack).min(self.polynomial.norm());
        self.precision = (tolerance / self.mass()).clamp(f64::EPSILON, 1e-3);
        std::mem::take(&mut self.slack) * self.frame.volume()
    }

    /// The function on a part of its zone, which may have one more instant that it does not depend on.
    pub fn on(&self, zone: Zone) -> Self {
        let new = self.zone.size();
        let frame = if zone.size() > new { self.frame.with_leaf(new, &zone) } else { self.frame };
        Self { zone, frame, polynomial: self.polynomial.clone(), ..*self }
    }

    /// Adds a density on the same zone. Both must be fresh from `compacted`, so that their frames agree.
    pub fn add(&mut self, other: &Density) {
        self.polynomial.add(&other.polynomial, 1.0);
        self.peak += other.peak;
        self.slack += other.slack + f64::EPSILON * self.polynomial.norm();
    }

    /// Multiplies by the `factors` and integrates out each instant that is not to be kept. The parts of the
    /// result go to `emit`, and add up where they overlap.
    pub fn reduce(
        self,
        factors: &[Factor],
        keep: &[bool; INSTANTS],
        effort: &Effort,
        emit: &mut dyn FnMut(Density) -> Result<()>,
    ) -> Result<()> {
        let next = self.zone.instants().rfind(|&instant| instant != ORIGIN && !keep[instant]);
        // A factor waits as long as it can, so that it cuts up a zone of fewer dimensions.
        let is_due = |factor: &Factor| {
            let ends = [factor.from.instant, factor.to.instant];
            ends[0] == ends[1] || next.is_none_or(|instant| ends.contains(&instant))
        };
        if let Some(due) = factors.iter().position(is_due) {
            let rest = [&factors[..due], &factors[due + 1..]].concat();
            self.multiply(factors[due], effort, &mut |part| part.reduce(&rest, keep, effort, emit))
        } else if let Some(instant) = next {
            self.integrate(instant, effort, &mut |part| part.reduce(factors, keep, effort, emit))
        } else {
            emit(self)
        }
    }

    /// The same function in the form that depends on its zone alone. See [`Zone::compacted`].
    pub fn compacted(mut self, shifts: &[Tick; INSTANTS], effort: &Effort) -> Result<Self> {
        self.reframe(Frame::around(&self.zone), effort)?;
        self.polynomial.renumber(self.zone.instants());
        self.zone = self.zone.compacted(shifts);
        self.frame = Frame::around(&self.zone);
        Ok(self)
    }

    /// As a function of `time`, whose instant must be the only random one.
    pub fn into_piece(mut self, time: Stamp, effort: &Effort) -> Result<Piece> {
        self.reframe(Frame::around(&self.zone), effort)?;
        let (lo, hi) = self.zone.range(Stamp::fixed(0), time);
        Ok(Piece { lo, hi, coefficients: self.polynomial.coefficients(), slack: self.slack })
    }

    fn multiply(
        self,
        Factor { from, to, pieces }: Factor,
        effort: &Effort,
        emit: &mut dyn FnMut(Density) -> Result<()>,
    ) -> Result<()> {
        let (least, most) = self.zone.range(from, to);
        if least == most {
            let Some(piece) = pieces.iter().rfind(|piece| (piece.lo..=piece.hi).contains(&least)) else {
                return Ok(());
            };
            let value =
                Piece { slack: piece.slack + piece.rounding(), ..Piece::constant(0, 0, piece.at(least)) };
            return emit(self.times(&value, from, to, effort)?);
        }
        let first = pieces.partition_point(|piece| piece.hi <= least);
        for piece in pieces[first..].iter().take_while(|piece| piece.lo < most) {
            if piece.lo <= least && most <= piece.hi {
                return emit(self.times(piece, from, to, effort)?);
            }
            let mut zone = self.zone.clone();
            if zone.order(from.plus(piece.lo), to) && zone.order(to, from.plus(piece.hi)) {
                emit(self.on(zone).times(piece, from, to, effort)?)?;
            }
        }
        Ok(())
    }

    /// Multiplies by a piece that covers the zone.
    fn times(mut self, piece: &Piece, from: Stamp, to: Stamp, effort: &Effort) -> Result<Self> {
        effort.spend(300)?;
        let local;
        let mut piece = piece;
        if piece.coefficients.len() > 1 {
            let (lo, hi) = self.zone.range(from, to);
            let mut part = piece.restricted(lo, hi);
            part.economise(self.precision * part.norm() / 4.0);
            local = part;
            piece = &local;
        }
        let rounding = if piece.coefficients.len() > 1 {
            let reach = self.frame.form(from, to, piece.lo, piece.hi).norm();
            if piece.coefficients.iter().rfold(0.0, |sum, c| sum * reach + c.abs()) > LOOSENESS * piece.norm()
            {
                self.reframe(Frame::around(&self.zone), effort)?;
            }
            let form = self.frame.form(from, to, piece.lo, piece.hi);
            self.polynomial.multiply(&piece.coefficients, &form, effort)?
        } else {
            self.polynomial.scale(piece.coefficients.first().copied().unwrap_or(0.0));
            f64::EPSILON * self.polynomial.norm()
        };
        self.slack = self.slack * piece.norm() + self.peak * piece.slack + rounding;
        self.peak *= piece.peak();
        if piece.coefficients.len() > 1 {
            self.trim();
        }
        Ok(self)
    }

    /// Integrates along `instant`. There is a part for each pair of bounds between which it can lie.
    fn integrate(
        mut self,
        instant: Instant,
        effort: &Effort,
        emit: &mut dyn FnMut(Density) -> Result<()>,
    ) -> Result<()> {
        let rest = self.zone.without(instant);
        let tight = Frame::around(&rest).with_leaf(instant, &self.zone);
        let length = tight.width(instant);
        if !self.frame.is_leaf(instant) || self.frame.width(instant) > LOOSENESS * length {
            self.reframe(tight, effort)?;
        }
        let antiderivative = self.polynomial.antiderivative(instant, self.frame.width(instant) / 2.0);
        let slack = self.slack * length + 4.0 * f64::EPSILON * antiderivative.norm();
        let lower = |other| Stamp::at(other).plus(-self.zone.bound(other, instant));
        let upper = |other| Stamp::at(other).plus(self.zone.bound(instant, other));
        for from in rest.instants().map(lower) {
            let mut above = rest.clone();
            if !rest.instants().all(|other| above.order(lower(other), from)) {
                continue;
            }
            for to in rest.instants().map(upper) {
                let mut zone = above.clone();
                if !rest.instants().all(|other| zone.order(to, upper(other))) {
                    continue;
                }
                effort.spend(2000)?;
                let frame = Frame::around(&zone);
                let at = |end: Stamp| {
                    let stamp = |other| if other == instant { end } else { Stamp::at(other) };
                    antiderivative.compose(&|axis| self.frame.coordinate(axis, &frame, &stamp), effort)
                };
                let ((mut polynomial, rounding), (start, more)) = (at(to)?, at(from)?);
                polynomial.add(&start, -1.0);
                let slack = slack + rounding + more + f64::EPSILON * polynomial.norm();
                let peak = self.peak * zone.range(from, to).1 as f64;
                let mut part = Self { zone, frame, polynomial, slack, peak, precision: self.precision };
                part.trim();
                emit(part)?;
            }
        }
        Ok(())
    }

    fn reframe(&mut self, frame: Frame, effort: &Effort) -> Result<()> {
        if frame != self.frame {
            let coordinate = |axis| self.frame.coordinate(axis, &frame, &Stamp::at);
            let (polynomial, rounding) = self.polynomial.compose(&coordinate, effort)?;
            (self.frame, self.polynomial) = (frame, polynomial);
            self.slack += rounding;
            self.trim();
        }
        Ok(())
    }

    fn trim(&mut self) {
        self.peak = self.peak.min(self.polynomial.norm() + self.slack);
        self.slack += self.polynomial.trim(self.precision * self.peak / 16.0);
    }
}
