//! The diagram with every element named, for the command's text, JSON and plot.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Description, Detail, Exit, Line, Plane, Point, Region, Sum, Survey};
use crate::error::Result;

/// A polygon with an index into the markings' names.
type Tile = (usize, Vec<Point>);

#[derive(Clone, Debug, Serialize)]
pub struct Report {
    pub horizon: f64,
    /// The first is the trunk, which holds the runs before their first tie.
    pub branches: Vec<BranchReport>,
    pub regions: Vec<RegionReport>,
    /// Its `shown` terms are those of the first leaf.
    #[serde(skip)]
    pub sum: Option<Sum>,
}

#[derive(Clone, Debug, Serialize)]
pub struct BranchReport {
    pub name: String,
    pub probability: f64,
    pub parent: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
pub struct RegionReport {
    /// An index into the branches, and that branch's probability.
    pub branch: usize,
    pub probability: f64,
    /// Of a convex polygon, as `[s, t]` and counter-clockwise.
    pub corners: Vec<Point>,
    pub marking: BTreeMap<String, u32>,
    /// The marked places as a phrase.
    #[serde(skip)]
    pub marked: String,
    pub rates: BTreeMap<String, f64>,
    pub drifts: BTreeMap<String, f64>,
    pub levels: BTreeMap<String, Plane>,
    /// What happens at the bottom edge.
    pub begins: String,
    pub ends: Vec<EdgeReport>,
}

/// A piece of a region's top edge, from one s to another.
#[derive(Clone, Debug, Serialize)]
pub struct EdgeReport {
    pub from: f64,
    pub to: f64,
    pub line: Option<Line>,
    pub event: String,
}

impl Survey<'_> {
    /// The regions of all branches. Their values by name take most of the memory, and come only if `detailed`.
    pub fn report(&self, detailed: bool) -> Result<Report> {
        let branches = self.plane.branches();
        let detail = if detailed { Detail::Names } else { Detail::Shapes };
        let description = self.describe(&vec![true; branches.all.len()], detail)?;
        let branch = |index: usize| BranchReport {
            name: branches.name(self.instance(), index),
            probability: branches.all[index].probability,
            parent: branches.all[index].parent,
        };
        let region =
            |region: &Region| report(&description, region, branches.all[region.branch].probability, detailed);
        Ok(Report {
            horizon: description.horizon,
            branches: (0..branches.all.len()).map(branch).collect(),
            regions: description.regions.iter().map(region).collect(),
            sum: self.sum(&branches.shown(self.leaves[0])),
        })
    }

    /// The polygons that tile the plane for a branch, after the names of their markings.
    pub fn tiles(&self, branch: usize) -> Result<(Vec<String>, Vec<Tile>)> {
        let description = self.describe(&self.plane.branches().shown(branch), Detail::Shapes)?;
        let (mut names, mut known) = (Vec::new(), FxHashMap::default());
        let tiles = description.regions.iter().map(|region| {
            let index = *known.entry(&description.states[region.state].tokens).or_insert_with(|| {
                names.push(description.marking(region));
                names.len() - 1
            });
            (index, region.shape.corners())
        });
        let tiles = tiles.collect();
        Ok((names, tiles))
    }
}

fn named<T>(names: &[String], values: impl IntoIterator<Item = T>) -> BTreeMap<String, T> {
    names.iter().cloned().zip(values).collect()
}

fn report(description: &Description, region: &Region, probability: f64, detailed: bool) -> RegionReport {
    let [places, flows, tanks] = [&description.places, &description.flows, &description.tanks]
        .map(|names| if detailed { &names[..] } else { &[] });
    let (state, levels) = (&description.states[region.state], &region.cells[0].levels);
    let edge = |exit: &Exit| EdgeReport {
        from: exit.from,
        to: exit.to,
        line: exit.line,
        event: description.exit_words(exit).to_owned(),
    };
    RegionReport {
        branch: region.branch,
        probability,
        corners: region.shape.corners(),
        marking: named(places, state.tokens.iter().copied()),
        marked: description.marking(region),
        rates: named(flows, state.rates.iter().copied()),
        drifts: named(tanks, levels.iter().map(|level| level.t)),
        levels: named(tanks, levels.iter().copied()),
        begins: description.happenings[region.entry].words.clone(),
        ends: region.exits.iter().map(edge).collect(),
    }
}
