//! Difference-bound zones over the instants that a class remembers.

use smallvec::{SmallVec, smallvec};

use crate::engines::classes::grid::{NEVER, Tick};

/// Instant 0 is the origin of time. The others are random.
pub type Instant = usize;

pub const ORIGIN: Instant = 0;

/// Instants in a zone at most, the origin included.
pub const INSTANTS: usize = 8;

/// A time at a fixed distance from an instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    pub instant: Instant,
    pub offset: Tick,
}

impl Stamp {
    pub fn at(instant: Instant) -> Self {
        Self { instant, offset: 0 }
    }

    pub fn fixed(time: Tick) -> Self {
        Self { instant: ORIGIN, offset: time }
    }

    pub fn plus(self, duration: Tick) -> Self {
        Self { offset: self.offset + duration, ..self }
    }

    /// The time since `earlier`, where it is not random.
    pub fn since(self, earlier: Stamp) -> Option<Tick> {
        (self.instant == earlier.instant).then_some(self.offset - earlier.offset)
    }
}

/// A set with an interior, given by the tightest bound on the difference of each two instants.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Zone {
    size: usize,
    /// The instants that have not been projected away, as bits.
    alive: u8,
    bounds: SmallVec<[Tick; 16]>,
}

impl Zone {
    pub fn origin() -> Self {
        Self { size: 1, alive: 1, bounds: smallvec![0] }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn instants(&self) -> impl DoubleEndedIterator<Item = Instant> + Clone + use<> {
        let alive = self.alive;
        (0..self.size).filter(move |instant| alive >> instant & 1 == 1)
    }

    /// The most that `a` can be later than `b`.
    pub fn bound(&self, a: Instant, b: Instant) -> Tick {
        self.bounds[a * self.size + b]
    }

    pub fn width(&self, a: Instant, b: Instant) -> Tick {
        self.bound(a, b) + self.bound(b, a)
    }

    /// The least and the most time from `from` to `to`.
    pub fn range(&self, from: Stamp, to: Stamp) -> (Tick, Tick) {
        let offset = to.offset - from.offset;
        (offset - self.bound(from.instant, to.instant), offset + self.bound(to.instant, from.instant))
    }

    /// Demands `early ≤ late`. Returns false, and changes nothing, where that leaves no interior.
    #[must_use]
    pub fn order(&mut self, early: Stamp, late: Stamp) -> bool {
        let (a, b, bound) = (early.instant, late.instant, late.offset - early.offset);
        if bound >= self.bound(a, b) {
            return true;
        }
        if bound + self.bound(b, a) <= 0 {
            return false;
        }
        let size = self.size;
        let bounds = &mut self.bounds[..];
        for i in 0..size {
            let through = bounds[i * size + a] + bound;
            for j in 0..size {
                bounds[i * size + j] = bounds[i * size + j].min(through + bounds[b * size + j]);
            }
        }
        true
    }

    /// The zone with one more instant, which lies after `start`. The caller must bound it from above.
    pub fn extended(&self, start: Stamp) -> Self {
        let (new, size) = (self.size, self.size + 1);
        let mut bounds = SmallVec::with_capacity(size * size);
        for a in 0..new {
            bounds.extend_from_slice(&self.bounds[a * new..][..new]);
            bounds.push(self.bound(a, start.instant) - start.offset);
        }
        bounds.extend((0..size).map(|b| if b == new { 0 } else { 4 * NEVER }));
        Self { size, alive: self.alive | 1 << new, bounds }
    }

    /// The projection along `instant`.
    pub fn without(&self, instant: Instant) -> Self {
        Self { alive: self.alive & !(1 << instant), ..self.clone() }
    }

    /// Numbers the remaining instants from 0 again, and moves each later by its entry in `shifts`.
    pub fn compacted(&self, shifts: &[Tick; INSTANTS]) -> Self {
        let mut bounds = SmallVec::new();
        for a in self.instants() {
            for b in self.instants() {
                bounds.push(self.bound(a, b) + shifts[a] - shifts[b]);
            }
        }
        let size = self.alive.count_ones() as usize;
        Self { size, alive: u8::MAX >> (8 - size), bounds }
    }

    /// The number that `compacted` gives to `instant`.
    pub fn rank(&self, instant: Instant) -> Instant {
        (self.alive & ((1 << instant) - 1)).count_ones() as usize
    }
}
