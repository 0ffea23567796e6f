//! What a walk over the regions shows to those who watch it.

use super::rounded::{Rounded, Wait};
use super::{Affine, Interval};
use crate::distribution::Distribution;
use crate::error::Result;
use crate::model::Instance;
use crate::net::{Automaton, Event, ModeId, Outcome};

/// A set of runs: those with s in `span`, on one branch.
#[derive(Clone, Copy, Debug)]
pub struct Runs {
    pub span: Interval,
    pub branch: usize,
    /// The branch's probability.
    pub weight: f64,
    /// The transition whose delay is s, once it has drawn it.
    pub owner: Option<usize>,
}

impl Runs {
    /// The same with `to` at infinity where it is the end of the search.
    pub fn unbounded(mut self, widest: f64) -> Self {
        if self.span.to >= widest {
            (self.span.to, self.span.blur[1]) = (f64::INFINITY, 0.0);
        }
        self
    }

    /// Takes in the runs of `next` if they continue these, and says so.
    pub fn absorb(&mut self, next: &Self) -> bool {
        let (span, other) = (&mut self.span, &next.span);
        let continues = (span.to, self.branch, self.owner) == (other.from, next.branch, next.owner);
        if continues {
            // The blur of the cut between them may reach past a narrow piece.
            let inner = span.blur[1].max(other.blur[0]);
            let beyond = |piece: &Interval| inner - (piece.to - piece.from);
            (span.blur, span.to) =
                ([span.blur[0].max(beyond(span)), other.blur[1].max(beyond(other))], other.to);
        }
        continues
    }

    /// That of s.
    pub fn distribution<'a>(&self, instance: &'a Instance) -> Option<&'a Distribution> {
        instance.net.transitions[self.owner?].distribution()
    }

    /// Whether two times were taken to coincide that are far apart beside `pace`, the usual time between events.
    #[inline]
    pub(super) fn are_unresolved(&self, pace: f64) -> bool {
        self.span.tied > 1e-4 * pace
    }

    pub fn probability(&self, instance: &Instance) -> f64 {
        self.weight
            * self.distribution(instance).map_or(1.0, |it| it.probability(self.span.from, self.span.to))
    }
}

/// A region while the search is in it: the time that a set of runs spends in one mode.
pub struct RegionView<'w, 'a> {
    pub automaton: &'w mut Automaton<'a>,
    /// A visitor that is done with the smaller s raises `span.from`.
    pub runs: &'w mut Runs,
    pub mode: ModeId,
    pub bottom: &'w Rounded,
    pub wait: &'w Wait,
    pub top: Affine,
    /// Whether it lasts beyond the end of the search, which is then its top.
    pub is_last: bool,
    /// The events at the top.
    pub events: &'w [Event],
    /// At the bottom, each tank's level and then the time left on each clock.
    pub values: &'w [Rounded],
}

/// Visitors that keep nothing for a path share one copy of the search, which keeps the wasm module small.
pub type Stateless<'a> = dyn Visitor<Mark = ()> + 'a;

pub trait Visitor {
    /// What the visitor keeps for each path.
    type Mark: Copy + Default;

    /// An instant has ended in `outcome`.
    fn instant(&mut self, _: &mut Self::Mark, _: &Automaton, _: &Outcome) {}

    fn region(&mut self, mark: &mut Self::Mark, region: &mut RegionView) -> Result<()>;

    /// The memory that it holds.
    fn bytes(&self) -> usize {
        0
    }

    /// The runs cannot go on from `time`: says whether all that matters is known of them, perhaps for the smaller s only.
    ///
    /// `mode` is there if the instant at `time` did end.
    fn salvage(
        &mut self,
        _: Self::Mark,
        _: &mut Automaton,
        _: &mut Runs,
        _time: Affine,
        _mode: Option<ModeId>,
    ) -> bool {
        false
    }
}
