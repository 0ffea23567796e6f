//! What is painted: the regions in classes of colour, their outlines, and what is highlighted.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Diagram;
use super::geometry::clip;
use crate::explain::diagram::{Cell, Column, Point, Region};
use crate::explain::wording::number;
use crate::numeric::digits::round_up;
use crate::plot::Shading;

/// People cannot tell more colours apart.
const MOST_MARKINGS: usize = 16;
const MOST_BANDS: f64 = 8.0;

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct Colouring {
    pub by: Shading,
    pub tank: usize,
    /// Only this many regions are drawn.
    pub grown: Option<usize>,
    pub highlight: Option<String>,
}

/// What the colours stand for.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Key {
    pub labels: Vec<String>,
    /// The markings that reuse the colour of a listed one.
    pub more: usize,
    /// What the highlight shows, if it shows anything.
    pub highlight: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pen {
    /// An area in the colour of one of the key's labels. These never overlap.
    Fill(usize),
    /// A part of the formula's set that is only a line.
    Sliver,
    Outline,
    /// Dims a region, so that the others stand out.
    Veil,
    LitEdge,
}

/// Polygons in the order of painting.
pub type Strokes = Vec<(Pen, Vec<Point>)>;

impl Diagram {
    pub fn colour(&self, colouring: &Colouring) -> (Key, Strokes) {
        let all = &self.diagram.regions;
        let regions = &all[..colouring.grown.unwrap_or(all.len()).min(all.len())];
        let mut strokes = Strokes::new();
        let mut key = match colouring.by {
            Shading::Level if colouring.tank < self.diagram.tanks.len() => {
                self.by_level(regions, colouring.tank, &mut strokes)
            }
            Shading::Formula => self.by_formula(&mut strokes),
            _ => self.by_marking(regions, &mut strokes),
        };
        strokes.extend(regions.iter().map(|region| (Pen::Outline, region.shape.corners())));
        key.highlight = colouring.highlight.as_ref().and_then(|name| self.light(regions, name, &mut strokes));
        (key, strokes)
    }

    fn by_marking(&self, regions: &[Region], strokes: &mut Strokes) -> Key {
        let mut classes: FxHashMap<&[u32], usize> = FxHashMap::default();
        let mut labels = Vec::new();
        for region in regions {
            let next = classes.len();
            let class = *classes.entry(&self.diagram.states[region.state].tokens).or_insert(next);
            if class == next && class < MOST_MARKINGS {
                labels.push(self.diagram.marking(region));
            }
            strokes.push((Pen::Fill(class % MOST_MARKINGS), region.shape.corners()));
        }
        Key { more: classes.len() - labels.len(), labels, highlight: None }
    }

    /// Empty, bands of round width, and full.
    fn by_level(&self, regions: &[Region], tank: usize, strokes: &mut Strokes) -> Key {
        let cells = || regions.iter().flat_map(|region| &region.cells);
        let capacity = self.diagram.capacities[tank];
        let highest = || cells().map(|cell| extremes(cell, tank).1).fold(0.0, f64::max);
        let top = if capacity.is_finite() { capacity } else { highest() };
        let step = round_up(top / MOST_BANDS, &[1.0, 2.0, 2.5, 5.0]);
        let bands = if top > 0.0 { (top / step - 1e-9).ceil() as usize } else { 0 };
        for cell in cells() {
            let (level, corners) = (cell.levels[tank], cell.shape.corners());
            let (low, high) = extremes(cell, tank);
            let band = |level: f64| ((level / step) as usize).min(bands.max(1) - 1);
            let (first, last) = (band(low), band(high));
            if high <= 1e-9 * top || bands == 0 {
                strokes.push((Pen::Fill(0), corners));
            } else if low >= capacity * (1.0 - 1e-9) {
                strokes.push((Pen::Fill(bands + 1), corners));
            } else {
                let mut rest = corners;
                for band in first..last {
                    let above = |point: Point| level.at(point) - (band + 1) as f64 * step;
                    strokes.push((Pen::Fill(band + 1), clip(&rest, |point| -above(point))));
                    rest = clip(&rest, above);
                }
                strokes.push((Pen::Fill(last + 1), rest));
            }
        }
        let ranges = (0..bands).map(|band| {
            format!("{}–{}", number(band as f64 * step), number(((band + 1) as f64 * step).min(top)))
        });
        let full = (capacity.is_finite() && bands > 0).then(|| "full".to_owned());
        let empty = format!("{} is empty", self.diagram.tanks[tank]);
        Key { labels: [empty].into_iter().chain(ranges).chain(full).collect(), ..Key::default() }
    }

    /// Only the set is painted, on a ground of the first colour.
    fn by_formula(&self, strokes: &mut Strokes) -> Key {
        let shapes = self.truth.iter().flatten();
        let is_line = |columns: &[Column]| {
            columns.iter().all(|column| column.top - column.bottom <= 1e-10 * self.diagram.horizon)
        };
        let (lines, areas): (Vec<_>, Vec<_>) = shapes.partition(|shape| is_line(&shape.0));
        strokes.extend(areas.iter().map(|shape| (Pen::Fill(1), shape.corners())));
        strokes.extend(lines.iter().map(|shape| (Pen::Sliver, shape.corners())));
        Key { labels: vec!["does not hold".to_owned(), "holds".to_owned()], ..Key::default() }
    }

    /// A place or a flow lights the regions in which it is active, and any other element its edges.
    fn light(&self, regions: &[Region], name: &str, strokes: &mut Strokes) -> Option<String> {
        let diagram = &self.diagram;
        let mut areas = |is_lit: &dyn Fn(&Region) -> bool| {
            let dim = regions.iter().filter(|region| !is_lit(region));
            strokes.extend(dim.map(|region| (Pen::Veil, region.shape.corners())));
        };
        let meaning = if let Some(place) = diagram.places.iter().position(|place| place == name) {
            areas(&|region| diagram.states[region.state].tokens[place] > 0);
            format!("where {name} has a token")
        } else if let Some(flow) = diagram.flows.iter().position(|flow| flow == name) {
            areas(&|region| diagram.states[region.state].rates[flow] > 0.0);
            format!("where {name} runs")
        } else {
            let involves =
                |happening: usize| diagram.happenings[happening].elements.iter().any(|it| it == name);
            // The bottom edges know what fired, and the top edges only what was due.
            for region in regions.iter().filter(|region| involves(region.entry)) {
                let edge: Vec<Point> = region.shape.bottom().collect();
                strokes.extend(edge.windows(2).map(|pair| (Pen::LitEdge, pair.to_vec())));
            }
            strokes.last().filter(|(pen, _)| *pen == Pen::LitEdge)?;
            format!("the events of {name}")
        };
        Some(meaning)
    }
}

fn extremes(cell: &Cell, tank: usize) -> (f64, f64) {
    let levels = cell.shape.bottom().chain(cell.shape.top()).map(|corner| cell.levels[tank].at(corner));
    levels.fold((f64::INFINITY, 0.0), |(low, high), level| (low.min(level), high.max(level)))
}
