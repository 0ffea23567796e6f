//! From the engine's trapezoids to the convex regions of the papers.

use rustc_hash::FxHashMap;

use super::{Cell, Description, Exit, Line, Plane, Region, Shape, State, Sum};
use crate::engines::Section;
use crate::engines::regions::{self, Diagram, Satisfying};
use crate::error::Result;
use crate::explain::event::Happenings;
use crate::limits::Limits;
use crate::model::{Instance, Measure, compare};
use crate::net::Event;
use crate::numeric::Sort;

/// The region analysis of one instance, before anything is put in words.
pub struct Survey<'a> {
    pub plane: regions::Plane<'a>,
    pub diagram: Diagram,
    /// The branches that no tie within the horizon splits further.
    pub leaves: Vec<usize>,
    /// Only for a check of a probability.
    pub satisfying: Option<Vec<Satisfying>>,
}

/// What a description is for. All but the first take memory for each tank in each region.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    Shapes,
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "the page reads it"))]
    Levels,
    /// The levels, and the events that could end each region.
    Rivals,
    /// The levels, to be listed by name with all other values.
    Names,
}

impl<'a> Survey<'a> {
    pub fn new(instance: &'a Instance, section: Option<Section>, limits: &Limits) -> Result<Self> {
        let mut plane = regions::Plane::new(instance, section, limits)?;
        let diagram = plane.diagram(instance.horizon)?;
        let leaves = plane.branches().leaves();
        let query = instance.query.as_ref().filter(|query| matches!(query.measure, Measure::Probability(_)));
        let satisfying = query.map(|query| plane.satisfying(query.at)).transpose()?;
        Ok(Self { plane, diagram, leaves, satisfying })
    }

    pub fn instance(&self) -> &'a Instance {
        self.plane.automaton().instance
    }

    /// The answer as a sum over all branches. Its terms say whether they lie in a `shown` one.
    pub fn sum(&self, shown: &[bool]) -> Option<Sum> {
        let at = self.instance().query.as_ref()?.at;
        Some(Sum::new(self.instance(), at, self.satisfying.as_ref()?, self.plane.branches(), shown))
    }

    /// The regions of the branches that are `shown`, generation by generation and from left to right.
    pub fn describe(&self, shown: &[bool], detail: Detail) -> Result<Description> {
        let (instance, automaton, diagram) = (self.instance(), self.plane.automaton(), &self.diagram);
        let (net, tanks) =
            (&instance.net, if detail == Detail::Shapes { 0 } else { instance.net.tanks.len() });
        let named = if detail == Detail::Names { net.places.len() + net.flows.len() + 2 * tanks } else { 0 };
        // Bytes for a region, a level, and a value with its name.
        automaton.limits.allow(0, diagram.regions.len().saturating_mul(1200 + 48 * tanks + 200 * named))?;
        let levels: Vec<_> = (0..tanks).map(|tank| diagram.levels(automaton, tank)).collect();
        let mut description = Description::blank(instance);
        let (mut happenings, mut states) = (Happenings::default(), FxHashMap::default());
        for pieces in self.polygons(shown) {
            let (first, own) = (pieces[0], &diagram.regions[pieces[0]]);
            let tokens = automaton.tokens(own.mode);
            let entry = match own.parent {
                Some(parent) => {
                    let before = automaton.tokens(diagram.regions[parent].mode);
                    happenings.find(instance, diagram.events(parent), Some(diagram.fired(first)), before)
                }
                None => happenings.start(instance, diagram.fired(first)),
            };
            let mut due = |events: &[Event]| happenings.find(instance, events, None, tokens);
            let (shape, exits) = self.outline(&pieces, &mut due);
            let rivals = if detail == Detail::Rivals { self.rivals(first) } else { Vec::new() };
            let rivals = rivals.into_iter().map(|(events, line)| (due(&events), line)).collect();
            let state = *states.entry(own.mode).or_insert_with(|| {
                let rates = automaton.rates(own.mode).to_vec();
                description.states.push(State { tokens: tokens.to_vec(), rates });
                description.states.len() - 1
            });
            let plane =
                |level: regions::Level| Plane { constant: level.constant, s: level.per_s, t: level.per_t };
            let cells = vec![Cell {
                shape: shape.clone(),
                levels: levels.iter().map(|all| plane(all[first])).collect(),
            }];
            description.regions.push(Region {
                shape,
                state,
                branch: own.branch,
                entry,
                exits,
                cells,
                rivals,
            });
        }
        Ok(Description { happenings: happenings.all, ..description })
    }

    /// The trapezoids of each convex region.
    fn polygons(&self, shown: &[bool]) -> Vec<Vec<usize>> {
        let all = &self.diagram.regions;
        let mut depths: Vec<usize> = Vec::with_capacity(all.len());
        let (mut polygons, mut latest) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
        for (index, region) in all.iter().enumerate() {
            depths.push(region.parent.map_or(0, |parent| depths[parent] + 1));
            if !shown[region.branch] {
                continue;
            }
            let key = (region.parent, region.branch, region.mode);
            let continues = |&polygon: &usize| {
                let last = &all[polygons[polygon][polygons[polygon].len() - 1]];
                last.span.to == region.span.from && last.bottom == region.bottom
            };
            if let Some(polygon) = latest.get(&key).copied().filter(continues) {
                polygons[polygon].push(index);
            } else {
                latest.insert(key, polygons.len());
                polygons.push(vec![index]);
            }
        }
        polygons.order_by_key(|pieces| depths[pieces[0]]);
        polygons
    }

    fn outline(&self, pieces: &[usize], due: &mut dyn FnMut(&[Event]) -> usize) -> (Shape, Vec<Exit>) {
        let (mut shape, mut exits) = (Shape::default(), Vec::<Exit>::new());
        for &piece in pieces {
            let regions::Region { span, bottom, top, .. } = self.diagram.regions[piece];
            let columns = Shape::trapezoid(span.from, span.to, bottom, top).0;
            shape.0.extend(&columns[usize::from(piece != pieces[0])..]);
            let is_horizon = top.slope == 0.0 && compare(top.constant, self.diagram.horizon).is_ge();
            let happening = (!is_horizon).then(|| due(self.diagram.events(piece)));
            let exit = Exit { from: span.from, to: span.to, happening, line: Some(top) };
            match exits.last_mut() {
                Some(last) if (last.happening, last.line) == (exit.happening, exit.line) => last.to = exit.to,
                _ => exits.push(exit),
            }
        }
        (shape, exits)
    }

    /// The competing events, with those that share a line taken together.
    fn rivals(&self, region: usize) -> Vec<(Vec<Event>, Line)> {
        let span = self.diagram.regions[region].span;
        let mut competitors = self.diagram.competitors(self.plane.automaton(), region);
        competitors.order_by_key(|&(event, _)| event);
        let mut rivals: Vec<(Vec<Event>, Line)> = Vec::new();
        for (event, time) in competitors {
            match rivals.iter_mut().find(|(_, line)| span.coincide(*line, time)) {
                Some((events, _)) => events.push(event),
                None => rivals.push((vec![event], time)),
            }
        }
        rivals
    }
}
