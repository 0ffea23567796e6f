//! The coordinates in which a zone's polynomial is written.

use super::polynomial::LinearForm;
use super::zone::{INSTANTS, Instant, ORIGIN, Stamp, Zone};
use crate::engines::classes::grid::Tick;

/// Each instant is measured from another, in a tree, and scaled to run from -1 to 1.
///
/// Measuring along the narrowest differences gives a box that the zone nearly fills, even where it is a
/// thin diagonal strip. A polynomial is then not much larger on the box than on the zone, and little cancels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    axes: [Axis; INSTANTS],
}

/// The time from `parent` to an instant lies between `lo` and `hi`. An unused axis is all zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Axis {
    parent: Instant,
    lo: Tick,
    hi: Tick,
}

impl Frame {
    /// The minimum spanning tree of the zone's widths.
    pub fn around(zone: &Zone) -> Self {
        let mut frame = Self::default();
        let mut placed = 1_u8 << ORIGIN;
        loop {
            let mut best = (Tick::MAX, ORIGIN, ORIGIN);
            for instant in zone.instants().filter(|instant| placed >> instant & 1 == 0) {
                for parent in zone.instants().filter(|parent| placed >> parent & 1 == 1) {
                    best = best.min((zone.width(instant, parent), parent, instant));
                }
            }
            let (_, parent, instant) = best;
            if instant == ORIGIN {
                return frame;
            }
            frame.measure(instant, parent, zone);
            placed |= 1 << instant;
        }
    }

    /// Adds `instant` as a leaf, measured from the instant that it is tied to most closely.
    pub fn with_leaf(mut self, instant: Instant, zone: &Zone) -> Self {
        let others = zone.instants().filter(|&other| other != instant);
        self.measure(instant, others.min_by_key(|&other| zone.width(instant, other)).unwrap_or(ORIGIN), zone);
        self
    }

    fn measure(&mut self, instant: Instant, parent: Instant, zone: &Zone) {
        let (lo, hi) = zone.range(Stamp::at(parent), Stamp::at(instant));
        self.axes[instant] = Axis { parent, lo, hi };
    }

    pub fn is_leaf(&self, instant: Instant) -> bool {
        self.axes.iter().all(|axis| axis.parent != instant)
    }

    pub fn width(&self, instant: Instant) -> f64 {
        (self.axes[instant].hi - self.axes[instant].lo) as f64
    }

    pub fn volume(&self) -> f64 {
        self.axes.iter().map(|axis| (axis.hi - axis.lo).max(1) as f64).product()
    }

    /// The time from `from` to `to`, scaled so that `lo` is -1 and `hi` is 1.
    pub fn form(&self, from: Stamp, to: Stamp, lo: Tick, hi: Tick) -> LinearForm {
        // In whole half ticks, so that what cancels does so exactly.
        let mut weights = [0; INSTANTS];
        weights[0] = 2 * (to.offset - from.offset) - lo - hi;
        for (mut instant, sign) in [(to.instant, 1), (from.instant, -1)] {
            while instant != ORIGIN {
                let axis = self.axes[instant];
                weights[0] += sign * (axis.lo + axis.hi);
                weights[instant] += sign * (axis.hi - axis.lo);
                instant = axis.parent;
            }
        }
        LinearForm::new(weights.iter().map(|&weight| weight as f64 / (hi - lo) as f64))
    }

    /// The coordinate of `instant` in terms of those of `other`, in which instant i is at `stamp(i)`.
    pub fn coordinate(
        &self,
        instant: Instant,
        other: &Frame,
        stamp: &dyn Fn(Instant) -> Stamp,
    ) -> LinearForm {
        let axis = self.axes[instant];
        other.form(stamp(axis.parent), stamp(instant), axis.lo, axis.hi)
    }
}
