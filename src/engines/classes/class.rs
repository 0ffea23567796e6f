//! The discrete part of a state class: a state, and the instant at which each clock started.
//!
//! A class does not hold the delays that are still running, only when they began. Its density leaves out
//! the chance that they have lasted this long, which is multiplied in when a clock stops. Clocks that start
//! together, or a fixed time apart, then share one dimension.

use smallvec::SmallVec;

use super::delay::TimeToFire;
use super::density::{Factor, INSTANTS, ORIGIN, Stamp, Zone};
use super::graph::{Move, StateId};
use super::grid::Tick;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clock {
    /// It reads the time since this stamp.
    Running(Stamp),
    /// Disabled, at a reading that is not random.
    Held(Tick),
    /// Disabled, at the reading from the first stamp to the second.
    Paused(Stamp, Stamp),
    /// Disabled, at a reading that was integrated out.
    Forgotten,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    pub state: StateId,
    pub entered: Stamp,
    /// By ascending transition. A clock that is disabled and reads 0 is left out.
    pub clocks: SmallVec<[(usize, Clock); 4]>,
}

/// A paused clock that cannot go on.
pub struct Stuck {
    pub transition: usize,
}

/// A firing, as far as the clocks are concerned.
pub struct Firing<'a> {
    pub now: Stamp,
    pub step: &'a Move,
    /// The transition with a general delay that has run out, if that is the cause.
    pub expired: Option<usize>,
}

impl Clock {
    /// The stamps between which it has run.
    fn reading(self, now: Stamp) -> Option<(Stamp, Stamp)> {
        match self {
            Clock::Running(start) => Some((start, now)),
            Clock::Held(age) => Some((Stamp::fixed(0), Stamp::fixed(age))),
            Clock::Paused(start, stop) => Some((start, stop)),
            Clock::Forgotten => None,
        }
    }

    /// The chance that a general delay outlasts it.
    fn survival(self, delay: &TimeToFire, now: Stamp) -> Option<Factor<'_>> {
        let (from, to) = self.reading(now)?;
        Some(Factor { from, to, pieces: &delay.general()?.survival })
    }

    /// The stamp from which it reads on at `now`, where a zone can express that.
    fn resumed(self, now: Stamp) -> Option<Stamp> {
        let (start, stop) = self.reading(now)?;
        let by_age = || stop.since(start).map(|age| now.plus(-age));
        now.since(stop).map(|pause| start.plus(pause)).or_else(by_age)
    }
}

impl Class {
    /// At time 0, with fresh clocks for the `running` transitions.
    pub fn fresh(state: StateId, running: &[usize]) -> Self {
        let entered = Stamp::fixed(0);
        Self { state, entered, clocks: running.iter().map(|&t| (t, Clock::Running(entered))).collect() }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.clocks.capacity() * size_of::<(usize, Clock)>()
    }

    pub fn running(&self) -> impl Iterator<Item = (usize, Stamp)> {
        self.clocks
            .iter()
            .filter_map(|&(t, clock)| if let Clock::Running(start) = clock { Some((t, start)) } else { None })
    }

    /// The chances that the general delays have not run out by `now`.
    pub fn survivals<'a>(&self, delays: &'a [TimeToFire], now: Stamp) -> impl Iterator<Item = Factor<'a>> {
        self.clocks.iter().filter_map(move |&(t, clock)| clock.survival(&delays[t], now))
    }

    /// The class in `state` after `firing`, and the factors of the clocks that it stops.
    ///
    /// `running` is `None` where clocks no longer matter. Only the `tracked` ones keep a reading in a pause.
    pub fn after<'a>(
        &self,
        firing: &Firing,
        (state, running): (StateId, Option<&[usize]>),
        delays: &'a [TimeToFire],
        tracked: &[bool],
    ) -> Result<(Class, Vec<Factor<'a>>), Stuck> {
        let Firing { now, step, expired } = *firing;
        let (mut clocks, mut factors) = (SmallVec::<[(usize, Clock); 4]>::new(), Vec::new());
        for &(transition, clock) in &self.clocks {
            let delay = &delays[transition];
            let kept = running.filter(|_| !step.reset.contains(&transition));
            let next = match (kept.map(|running| running.contains(&transition)), clock) {
                (None, _) => None,
                (Some(true), _) => Some(Clock::Running(clock.resumed(now).ok_or(Stuck { transition })?)),
                (Some(false), Clock::Running(_)) if !tracked[transition] => Some(Clock::Forgotten),
                (Some(false), Clock::Running(start)) => {
                    Some(now.since(start).map_or(Clock::Paused(start, now), Clock::Held))
                }
                (Some(false), _) => Some(clock),
            };
            if matches!(next, None | Some(Clock::Forgotten)) {
                let mut factor = clock.survival(delay, now);
                if let (Some(factor), Some(general)) = (&mut factor, delay.general()) {
                    factor.pieces =
                        if expired == Some(transition) { &general.density } else { factor.pieces };
                }
                factors.extend(factor);
            }
            clocks.extend(next.map(|clock| (transition, clock)));
        }
        for &transition in running.unwrap_or_default() {
            if let Err(place) = clocks.binary_search_by_key(&transition, |clock| clock.0) {
                clocks.insert(place, (transition, Clock::Running(now)));
            }
        }
        Ok((Class { state, entered: now, clocks }, factors))
    }

    fn stamps(&mut self, mut visit: impl FnMut(&mut Stamp)) {
        visit(&mut self.entered);
        for (_, clock) in &mut self.clocks {
            match clock {
                Clock::Running(start) => visit(start),
                Clock::Paused(start, stop) => [start, stop].into_iter().for_each(&mut visit),
                Clock::Held(_) | Clock::Forgotten => {}
            }
        }
    }

    /// For each random instant that it needs, the least offset from it.
    pub fn anchors(&mut self) -> [Option<Tick>; INSTANTS] {
        let mut anchors = [None::<Tick>; INSTANTS];
        self.stamps(|stamp| {
            let anchor = &mut anchors[stamp.instant];
            *anchor = Some(anchor.map_or(stamp.offset, |least| least.min(stamp.offset)));
        });
        anchors[ORIGIN] = None;
        anchors
    }

    /// The class for the instants of `zone.compacted(shifts)`.
    pub fn compacted(mut self, zone: &Zone, shifts: &[Tick; INSTANTS]) -> Self {
        self.stamps(|stamp| {
            *stamp = Stamp::at(zone.rank(stamp.instant)).plus(stamp.offset - shifts[stamp.instant])
        });
        self
    }

    /// Whether its future is independent of when and how it was entered: each general delay is fresh, and
    /// each fixed one has run for a time that is not random.
    pub fn is_regeneration(&self, delays: &[TimeToFire]) -> bool {
        self.clocks.iter().all(|&(transition, clock)| {
            let age = clock.reading(self.entered).map_or(Some(0), |(from, to)| to.since(from));
            age.is_some_and(|age| age == 0 || delays[transition].general().is_none())
        })
    }

    /// A regeneration, as if it were entered at `entered`.
    pub fn moved_to(mut self, entered: Stamp) -> Self {
        let old = self.entered.offset;
        self.stamps(|stamp| *stamp = entered.plus(stamp.offset - old));
        self
    }
}
