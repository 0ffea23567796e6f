//! One step of building the diagram: where a region starts, which events race to end it, and who wins.

use serde::Serialize;

use super::Diagram;
use crate::explain::diagram::{Exit, Line, Point, Region};
use crate::explain::event::Cause;
use crate::explain::wording::{distinct, enumerate, number};
use crate::model::compare;
use crate::numeric::Sort;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Step<'a> {
    pub outline: Vec<Point>,
    pub bottom: Vec<Point>,
    pub start: String,
    /// The winners from left to right, then the others from early to late.
    pub rivals: Vec<Rival<'a>>,
    pub outcome: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Rival<'a> {
    pub words: &'a str,
    pub element: Option<&'a str>,
    pub equation: Option<String>,
    pub line: Vec<Point>,
    /// The part of the line on which it comes first.
    pub won: Vec<Point>,
    pub sentence: String,
}

impl Diagram {
    /// The step that adds the region with this index.
    pub fn step(&self, index: usize) -> Option<Step<'_>> {
        let region = self.diagram.regions.get(index)?;
        let (from, to) = region.shape.span();
        let mut lines: Vec<_> =
            region.rivals.iter().map(|&(it, line)| (it, line, won(region, line))).collect();
        let rank = |line: Line, exit: Option<&Exit>| match exit {
            Some(exit) => (false, exit.from),
            None => (true, line.at(from).min(line.at(to))),
        };
        lines.order_by(|a, b| {
            rank(a.1, a.2).partial_cmp(&rank(b.1, b.2)).unwrap_or(std::cmp::Ordering::Equal)
        });
        let exact =
            lines.into_iter().map(|(happening, line, exit)| self.rival(region, happening, Some(line), exit));
        let curved = region.exits.iter().filter(|exit| exit.line.is_none());
        let curved = curved.filter_map(|exit| Some(self.rival(region, exit.happening?, None, Some(exit))));
        Some(Step {
            outline: region.shape.corners(),
            bottom: region.shape.bottom().collect(),
            start: self.start(index, region),
            rivals: exact.chain(curved).collect(),
            outcome: self.outcome(index, region),
        })
    }

    fn start(&self, index: usize, region: &Region) -> String {
        let diagram = &self.diagram;
        let (entry, marking) = (&diagram.happenings[region.entry].words, diagram.marking(region));
        let opening = if index == 0 {
            format!("At t = 0 {entry}, whatever s is.")
        } else {
            let (from, to) = region.shape.span();
            format!("On the thick edge {entry}. That is so for {}.", self.range(from, to))
        };
        let tokens = if diagram.places.is_empty() { String::new() } else { format!(" Marking: {marking}.") };
        let per = self.summary.unit.as_deref().unwrap_or("unit of time");
        let moving = diagram.tanks.iter().zip(&region.cells[0].levels).filter(|(_, level)| level.t != 0.0);
        let moving: Vec<String> = moving
            .map(|(name, level)| {
                format!(
                    "`{name}` {} by {}",
                    if level.t > 0.0 { "rises" } else { "falls" },
                    number(level.t.abs())
                )
            })
            .collect();
        let drifts = match moving.len() {
            _ if diagram.tanks.is_empty() || self.summary.samples.is_some() => String::new(),
            0 => " No level changes.".to_owned(),
            _ => format!(" From here on, {} per {per}.", enumerate(moving, 4)),
        };
        opening + &tokens + &drifts
    }

    fn rival(&self, region: &Region, happening: usize, line: Option<Line>, exit: Option<&Exit>) -> Rival<'_> {
        let happening = &self.diagram.happenings[happening];
        let (from, to) = region.shape.span();
        let reason = match (happening.cause, line) {
            (_, None) => "This edge is curved, and was found by sampling runs. ".to_owned(),
            (Cause::Level(tank, mark), _) => {
                let level = region.cells[0].levels[tank].text(4);
                format!("Its level here is {level}, which reaches {} on this line. ", number(mark))
            }
            (Cause::Timed(delay), _) => format!("On this line it has been enabled for {}. ", number(delay)),
            (Cause::Random, _) => "On this line it has been enabled for its random delay s. ".to_owned(),
            (Cause::Other, _) => String::new(),
        };
        let is_late = line.is_some_and(|line| line.at(from).min(line.at(to)) >= self.diagram.horizon);
        let verdict = match exit {
            Some(exit) => format!("It comes first for {}.", self.range(exit.from, exit.to)),
            None if is_late => "That lies above the top of the diagram.".to_owned(),
            None => "Another event always comes before it.".to_owned(),
        };
        let on_exit = |point: &Point| exit.is_some_and(|exit| exit.from <= point[0] && point[0] <= exit.to);
        Rival {
            words: &happening.words,
            element: happening.elements.first().map(String::as_str),
            equation: line.map(|line| line.equation(4)),
            line: line.iter().flat_map(|line| [from, to].map(|s| [s, line.at(s)])).collect(),
            won: region.shape.top().filter(on_exit).collect(),
            sentence: reason + &verdict,
        }
    }

    fn outcome(&self, index: usize, region: &Region) -> String {
        let ends: Vec<&Exit> = region.exits.iter().filter(|exit| exit.happening.is_some()).collect();
        let cuts: Vec<String> =
            ends.iter().skip(1).map(|exit| format!("s = {}", number(exit.from))).collect();
        let mut outcome = match ends.len() {
            0 => "Nothing more happens within the diagram, so this region reaches its top.".to_owned(),
            1 => "The lowest line ends the region, and a new one will start on it.".to_owned(),
            _ => format!(
                "The lowest line ends the region. The winner changes at {}, so the runs part ways: \
                 each piece of the top edge will start a region of its own.",
                enumerate(cuts, 4)
            ),
        };
        if index + 1 == self.diagram.regions.len() {
            outcome += " The diagram is complete.";
        }
        outcome
    }

    /// A shape that reaches the right end of the diagram goes on for ever.
    fn range(&self, from: f64, to: f64) -> String {
        let (low, high) = distinct(from, to);
        match (from > 0.0, to < self.diagram.horizon) {
            (false, false) => "every s".to_owned(),
            (false, true) => format!("s < {high}"),
            (true, false) => format!("s > {low}"),
            (true, true) => format!("{low} < s < {high}"),
        }
    }
}

/// The piece of the top edge that lies on `line`.
fn won(region: &Region, line: Line) -> Option<&Exit> {
    let lies_on = |exit: &&Exit| {
        let same = |edge: Line, s: f64| compare(edge.at(s), line.at(s)).is_eq();
        exit.line.is_some_and(|edge| same(edge, exit.to) && same(edge, (exit.from + exit.to) / 2.0))
    };
    region.exits.iter().filter(|exit| exit.happening.is_some()).find(lies_on)
}
