//! One region in full, and all regions as a table.

use serde::Serialize;

use super::{Diagram, Frame};
use crate::explain::diagram::{Exit, Point, Region};
use crate::numeric::digits::typeset;

/// A pointer this many pixels from an edge means that edge.
const NEAR: f64 = 6.0;
/// In a region that is lower than this, every point is near an edge, and none is meant.
const LOWEST: f64 = 18.0;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Details<'a> {
    /// From 1.
    pub number: usize,
    pub outline: Vec<Point>,
    pub marking: String,
    pub tanks: Vec<TankDetails<'a>>,
    pub entry: &'a str,
    pub exits: Vec<ExitDetails<'a>>,
    pub holds: Option<bool>,
    /// The element behind the edge that the point is close to.
    pub element: Option<&'a str>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TankDetails<'a> {
    pub name: &'a str,
    /// A formula in s and t.
    pub level: String,
    pub value: f64,
    pub drift: f64,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ExitDetails<'a> {
    pub words: &'a str,
    pub line: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(untagged)]
pub enum Entry {
    Number(f64),
    Text(String),
}

impl Diagram {
    /// The region at a point. On an edge it is the later one, as runs are right-continuous.
    pub fn details(&self, frame: &Frame, point: Point) -> Option<Details<'_>> {
        let diagram = &self.diagram;
        // The top of the diagram belongs to the regions below it, whichever way they were rounded.
        let inner = [point[0], point[1].min(diagram.horizon * (1.0 - 1e-12))];
        let index = diagram.regions.iter().rposition(|region| region.shape.contains(inner))?;
        let region = &diagram.regions[index];
        let cell = region.cells.iter().find(|cell| cell.shape.contains(inner)).or(region.cells.first())?;
        let tanks = diagram.tanks.iter().zip(&cell.levels).zip(&diagram.capacities).map(
            |((name, level), capacity)| {
                let value = crate::model::sum([level.constant, level.s * point[0], level.t * point[1]]);
                TankDetails { name, level: level.text(4), value: value.clamp(0.0, *capacity), drift: level.t }
            },
        );
        let exit = |exit: &Exit| ExitDetails {
            words: diagram.exit_words(exit),
            line: exit.line.map(|line| line.equation(4)),
        };
        Some(Details {
            number: index + 1,
            outline: region.shape.corners(),
            marking: diagram.marking(region),
            tanks: tanks.collect(),
            entry: &diagram.happenings[region.entry].words,
            exits: region.exits.iter().map(exit).collect(),
            holds: self.truth.as_ref().map(|shapes| shapes.iter().any(|shape| shape.contains(inner))),
            element: self.element_near(region, frame, inner),
        })
    }

    fn element_near(&self, region: &Region, frame: &Frame, [s, t]: Point) -> Option<&str> {
        let column = region.shape.column(s)?;
        let distance = |edge: f64| (frame.pixel([s, edge])[1] - frame.pixel([s, t])[1]).abs();
        let exit = region.exits.iter().find(|exit| exit.from <= s && s <= exit.to);
        let happening = match (distance(column.bottom), distance(column.top)) {
            (below, above) if below + above < LOWEST => return None,
            (below, above) if below <= above && below <= NEAR => region.entry,
            (_, above) if above <= NEAR => exit?.happening?,
            _ => return None,
        };
        self.diagram.happenings[happening].elements.first().map(String::as_str)
    }

    /// A header, and a row for each of the first `most` regions, with numbers of `digits` digits.
    pub fn rows(&self, most: usize, digits: usize) -> Vec<Vec<Entry>> {
        let diagram = &self.diagram;
        // Levels of sampled regions have no formula.
        let tanks = if self.summary.samples.is_some() { &[] } else { &diagram.tanks[..] };
        let plain = |words: &str| words.replace('`', "");
        let header = ["region", "s from", "s to", "marking", "begins when", "ends when", "corners (s t)"];
        let header = header.into_iter().chain(tanks.iter().map(String::as_str));
        let row = |(index, region): (usize, &Region)| {
            let (from, to) = region.shape.span();
            let exits = region.exits.iter().map(|exit| {
                let line = exit.line.map(|line| format!(" at {}", line.equation(digits)));
                plain(diagram.exit_words(exit)) + &line.unwrap_or_default()
            });
            let corners = region.shape.corners().into_iter();
            let corners = corners.map(|[s, t]| format!("({} {})", typeset(s, digits), typeset(t, digits)));
            let texts = [
                diagram.marking(region),
                plain(&diagram.happenings[region.entry].words),
                exits.collect::<Vec<_>>().join("; "),
                corners.collect::<Vec<_>>().join(" "),
            ];
            let levels = (0..tanks.len()).map(|tank| region.cells[0].levels[tank].text(digits));
            let numbers = [(index + 1) as f64, from, to].map(Entry::Number);
            numbers.into_iter().chain(texts.into_iter().chain(levels).map(Entry::Text)).collect()
        };
        let header = header.map(|name| Entry::Text(name.to_owned())).collect();
        [header].into_iter().chain(diagram.regions.iter().take(most).enumerate().map(row)).collect()
    }
}
