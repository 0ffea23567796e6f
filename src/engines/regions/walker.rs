//! Searches the tree of regions depth first, from left to right.
//!
//! It runs the net once for a whole interval of s. Where a comparison does not come out the same for all of them,
//! the interval is cut, and the rest waits on a stack with a copy of the state.

use super::envelope::Line;
use super::rounded::Rounded;
use super::visitor::{Runs, Visitor};
use super::{Affine, Branches, Interval};
use crate::error::Result;
use crate::limits::Limits;
use crate::model::{Delay, Instance, Memory};
use crate::net::{Automaton, Event, Explored, ModeId};
use crate::reason::Reason;

/// The clock of a random transition that has not drawn its delay.
const UNDRAWN: Affine = Affine::flat(f64::NAN);

pub(super) fn fresh(delay: &Delay) -> Rounded {
    Rounded::exact(if let Delay::Timed(delay) = delay { Affine::flat(*delay) } else { UNDRAWN })
}

/// Where the random delays come from.
pub enum Draws<'a> {
    /// The first is s. A run that needs another fails.
    One,
    /// The first delay of `free` is s. `others` gives the n-th delay of a transition.
    Slice { free: usize, others: &'a mut dyn FnMut(usize, usize) -> f64 },
}

/// What to search.
pub struct Walk<'a> {
    pub end: f64,
    /// All larger s behave as those just below this one.
    pub widest: f64,
    pub draws: Draws<'a>,
    /// Whether to leave out the values of s that its distribution rules out.
    pub possible_only: bool,
    /// One run, with this s, in place of all.
    pub only: Option<f64>,
    /// One outcome of each tie, on the way to this branch, in place of all.
    pub towards: Option<usize>,
}

impl Walk<'_> {
    pub fn up_to(end: f64) -> Self {
        Self {
            end,
            widest: if end > 0.0 { 2.0 * end } else { 1.0 },
            draws: Draws::One,
            possible_only: false,
            only: None,
            towards: None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Path<M> {
    pub(super) runs: Runs,
    pub(super) time: Rounded,
    /// None before time 0.
    pub(super) mode: Option<ModeId>,
    /// Whether the owner's clock still runs on s.
    pub(super) holds_s: bool,
    pub(super) depth: usize,
    pub(super) mark: M,
}

/// A path to come back to: at the start of a region, or at the instant of some events.
pub(super) struct Fork<M> {
    path: Path<M>,
    events: Option<Vec<Event>>,
}

pub struct Walker<'a> {
    pub automaton: Automaton<'a>,
    pub branches: Branches,
    /// The runs that failed without failing the analysis.
    pub cut_off: Vec<Runs>,
    /// Delays that were never drawn because they cannot be shorter than this.
    pub relied_on: Vec<(usize, f64)>,
    /// Levels and clocks. With `replay` or a slice, also each transition's last delay and its number of draws.
    pub(super) values: Vec<Rounded>,
    pub(super) saved: Vec<Rounded>,
    pub(super) lines: Vec<Line>,
    pub(super) events: Vec<Event>,
    pub(super) history: Vec<(Affine, Event)>,
    /// How many the last walk went through.
    pub(super) regions: usize,
}

impl<'a> Walker<'a> {
    /// Refuses what regions cannot describe.
    pub fn admit(instance: &Instance) -> Result<()> {
        if instance.plant.is_some()
            && (instance.query.is_some() || instance.net.places.len() + instance.net.tanks.len() == 0)
        {
            return Err(Reason::NeedsNet.into());
        }
        if let Some(outlet) = instance.net.outlets.first() {
            return Err(instance.refusal(outlet.declaration, |name| Reason::Outlet { name }));
        }
        Ok(())
    }

    #[inline(always)]
    pub fn new(explored: &mut Option<Explored>, instance: &'a Instance, limits: &Limits) -> Self {
        let width = instance.net.tanks.len() + instance.net.transitions.len();
        Self {
            automaton: Automaton::resume(explored, instance, limits),
            branches: Branches::default(),
            cut_off: Vec::new(),
            relied_on: Vec::new(),
            values: Vec::with_capacity(width),
            saved: Vec::with_capacity(4 * width),
            lines: Vec::with_capacity(4),
            events: Vec::with_capacity(4),
            history: Vec::with_capacity(16),
            regions: 0,
        }
    }

    pub fn walk<V: Visitor + ?Sized>(&mut self, walk: &mut Walk, visitor: &mut V) -> Result<()> {
        self.begin(walk);
        let runs = Runs { span: Interval::new(0.0, walk.widest), branch: 0, weight: 1.0, owner: None };
        let path = Path {
            runs,
            time: Rounded::default(),
            mode: None,
            holds_s: false,
            depth: 0,
            mark: V::Mark::default(),
        };
        let mut search = Search { walker: self, walk, visitor, forks: Vec::with_capacity(4), path };
        let mut at_instant = true;
        loop {
            while (!at_instant || search.instant()?) && search.region()? {
                at_instant = true;
            }
            let Some(fork) = search.forks.pop() else { return Ok(()) };
            let walker = &mut *search.walker;
            let start = walker.saved.len() - walker.values.len();
            walker.values.copy_from_slice(&walker.saved[start..]);
            walker.saved.truncate(start);
            walker.history.truncate(fork.path.depth);
            search.path = fork.path;
            at_instant = fork.events.map(|events| walker.events = events).is_some();
        }
    }

    fn begin(&mut self, walk: &Walk) {
        let net = &self.automaton.instance.net;
        self.values.clear();
        self.values.extend(net.tanks.iter().map(|tank| Rounded::exact(Affine::flat(tank.level))));
        self.values.extend(net.transitions.iter().map(|transition| fresh(&transition.delay)));
        if matches!(walk.draws, Draws::Slice { .. })
            || net.transitions.iter().any(|it| it.memory == Memory::Replay)
        {
            self.values.resize(net.tanks.len() + 3 * net.transitions.len(), Rounded::default());
        }
        self.saved.clear();
        self.history.clear();
        self.events.clear();
        self.cut_off.clear();
        self.regions = 0;
    }
}

pub(super) struct Search<'s, 'w, 'a, V: Visitor + ?Sized> {
    pub(super) walker: &'s mut Walker<'a>,
    pub(super) walk: &'s mut Walk<'w>,
    pub(super) visitor: &'s mut V,
    pub(super) forks: Vec<Fork<V::Mark>>,
    pub(super) path: Path<V::Mark>,
}

impl<V: Visitor + ?Sized> Search<'_, '_, '_, V> {
    #[inline]
    pub(super) fn fork(&mut self, path: Path<V::Mark>, at_instant: bool) {
        self.walker.saved.extend_from_slice(&self.walker.values);
        self.forks.push(Fork { path, events: at_instant.then(|| self.walker.events.clone()) });
    }

    /// Leaves the rest of the `whole` span, beyond where the path's now ends, for later.
    #[inline]
    pub(super) fn defer(&mut self, whole: &Interval, at_instant: bool) {
        if self.path.runs.span.to < whole.to {
            let mut rest = self.path;
            rest.runs.span = whole.beyond(&self.path.runs.span);
            self.fork(rest, at_instant);
        }
    }
}
