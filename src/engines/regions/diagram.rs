//! The stochastic time diagram as a list of regions.
//!
//! A region keeps only the levels that moved in its parent, so memory follows the regions and not the tanks.

use super::envelope::Line;
use super::rounded::Rounded;
use super::visitor::{RegionView, Visitor};
use super::{Affine, Interval};
use crate::error::Result;
use crate::net::{Automaton, Event, ModeId, Outcome, Slice};

/// A trapezoid: s in `span`, and t from `bottom` up to `top`.
#[derive(Clone, Debug)]
pub struct Region {
    pub span: Interval,
    pub bottom: Affine,
    pub top: Affine,
    /// The region below. Regions with the same parent, branch and bottom make up one convex polygon.
    pub parent: Option<usize>,
    pub branch: usize,
    /// For the automaton's `tokens`, `drifts` and `rates`.
    pub mode: ModeId,
    /// The transition whose delay is s, once it has been enabled.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "the page reads it"))]
    pub owner: Option<usize>,
    events: Slice,
    fired: Slice,
    /// Tanks with their levels at the bottom, then the clocks that run, numbered on from the tanks.
    values: Slice,
}

/// constant + per_s × s + per_t × t
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Level {
    pub constant: f64,
    pub per_s: f64,
    pub per_t: f64,
}

#[derive(Clone, Debug)]
pub struct Diagram {
    /// Depth first, from left to right: a parent comes before its children.
    pub regions: Vec<Region>,
    pub horizon: f64,
    events: Vec<Event>,
    fired: Vec<usize>,
    values: Vec<(usize, Affine)>,
}

#[derive(Clone, Copy, Default)]
pub struct Below {
    parent: Option<usize>,
    fired: Slice,
}

impl Diagram {
    pub(super) fn new(horizon: f64) -> Self {
        const REGIONS: usize = 256;
        let (events, fired) = (Vec::with_capacity(REGIONS), Vec::with_capacity(REGIONS));
        Self {
            regions: Vec::with_capacity(REGIONS),
            horizon,
            events,
            fired,
            values: Vec::with_capacity(4 * REGIONS),
        }
    }

    /// The events at a region's top. At the horizon there may be none.
    pub fn events(&self, region: usize) -> &[Event] {
        self.regions[region].events.of(&self.events)
    }

    /// What fired at a region's bottom, in order.
    pub fn fired(&self, region: usize) -> &[usize] {
        self.regions[region].fired.of(&self.fired)
    }

    fn own(&self, region: usize, index: usize) -> Option<Affine> {
        self.regions[region].values.of(&self.values).iter().find(|it| it.0 == index).map(|it| it.1)
    }

    /// One tank's level in every region, in one pass.
    pub fn levels(&self, automaton: &Automaton, tank: usize) -> Vec<Level> {
        let initial = Affine::flat(automaton.instance.net.tanks[tank].level);
        let mut bottoms: Vec<Affine> = Vec::with_capacity(self.regions.len());
        let level = |(index, region): (usize, &Region)| {
            let inherited = || region.parent.map_or(initial, |parent| bottoms[parent]);
            let (at_bottom, drift) =
                (self.own(index, tank).unwrap_or_else(inherited), automaton.drifts(region.mode)[tank]);
            bottoms.push(at_bottom);
            let Affine { constant, slope } = at_bottom.plus(region.bottom * -drift);
            Level { constant, per_s: slope, per_t: drift }
        };
        self.regions.iter().enumerate().map(level).collect()
    }

    /// Each event that could end a region, with the time at which it would.
    pub fn competitors(&self, automaton: &Automaton, region: usize) -> Vec<(Event, Affine)> {
        let (Region { mode, bottom, values, .. }, tanks) =
            (&self.regions[region], automaton.instance.net.tanks.len());
        let level = |tank| {
            let mut lineage = std::iter::successors(Some(region), |&region| self.regions[region].parent);
            let moved = lineage.find_map(|region| self.own(region, tank));
            Rounded::exact(moved.unwrap_or(Affine::flat(automaton.instance.net.tanks[tank].level)))
        };
        let crossings = automaton.crossings(*mode).iter();
        let wait = |crossing| Line::of_crossing(crossing, (automaton, *mode), level).wait.value;
        let crossings = crossings.map(|it| (it.event, bottom.plus(wait(it))));
        let clocks = values.of(&self.values).iter().filter(|(index, _)| *index >= tanks);
        crossings.chain(clocks.map(|(index, left)| (Event::Due(index - tanks), bottom.plus(*left)))).collect()
    }
}

impl Visitor for Diagram {
    type Mark = Below;

    #[inline]
    fn instant(&mut self, below: &mut Below, automaton: &Automaton, outcome: &Outcome) {
        // Firings at the bottom of a region without height carry over to the next.
        let start = self.fired.len();
        below.fired.range().for_each(|earlier| self.fired.push(self.fired[earlier]));
        automaton.fired(outcome).iter().for_each(|&transition| self.fired.push(transition));
        below.fired = Slice::since(start, &self.fired);
    }

    #[inline]
    fn region(&mut self, below: &mut Below, region: &mut RegionView) -> Result<()> {
        let RegionView { mode, bottom: &Rounded { value: bottom, .. }, top, values, .. } = *region;
        let (automaton, runs) = (&*region.automaton, &mut *region.runs);
        if runs.span.later(top, bottom) != [false; 2] {
            let moved = below.parent.map_or(&[][..], |parent| automaton.moving(self.regions[parent].mode));
            let (start, tanks) = (self.values.len(), automaton.instance.net.tanks.len());
            self.values.extend(moved.iter().map(|&(tank, _)| (tank, values[tank].value)));
            self.values.extend(
                automaton.enabled(mode).iter().map(|clock| (tanks + clock, values[tanks + clock].value)),
            );
            let values = Slice::since(start, &self.values);
            let events = Slice::append(&mut self.events, region.events.iter().copied());
            let (Below { parent, fired }, branch) = (*below, runs.branch);
            *below = Below { parent: Some(self.regions.len()), fired: Slice::default() };
            self.regions.push(Region {
                span: runs.span,
                bottom,
                top,
                parent,
                branch,
                mode,
                owner: runs.owner,
                events,
                fired,
                values,
            });
        }
        // What happens at the horizon itself does not show.
        if top.slope == 0.0 && crate::model::compare(top.constant, self.horizon).is_ge() {
            runs.span.from = runs.span.to;
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.regions[..]) + size_of_val(&self.values[..]) + size_of_val(&self.fired[..])
    }
}
