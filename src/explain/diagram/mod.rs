//! The stochastic time diagram as plain data, with its states and events in words.

mod exact;
mod geometry;
#[cfg(feature = "cli")]
pub mod report;
mod sum;

pub use exact::{Detail, Survey};
pub use geometry::{Line, Plane, Point, Shape};
pub use sum::Sum;
#[cfg(any(target_arch = "wasm32", test))]
pub use {geometry::Column, sum::Term};

use serde::{Deserialize, Serialize};

use super::event::Happening;
use crate::language::Kind;
use crate::model::Instance;

/// A diagram that needs neither the model nor the engine any more.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Description {
    /// Both s and t run up to this. A longer delay does not run out in time to show.
    pub horizon: f64,
    pub places: Vec<String>,
    pub tanks: Vec<String>,
    pub capacities: Vec<f64>,
    pub flows: Vec<String>,
    pub states: Vec<State>,
    pub happenings: Vec<Happening>,
    /// Each after the one that it starts from.
    pub regions: Vec<Region>,
}

/// What stays the same throughout a region.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct State {
    pub tokens: Vec<u32>,
    pub rates: Vec<f64>,
}

/// The points (s, t) that lie between the same two events of the same history.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Region {
    pub shape: Shape,
    pub state: usize,
    pub branch: usize,
    /// The happening at the bottom edge.
    pub entry: usize,
    /// The pieces of the top edge, from left to right.
    pub exits: Vec<Exit>,
    /// One for an exact region. A curved one is cut up until its levels are about linear.
    pub cells: Vec<Cell>,
    /// Each event that could end the region, as a happening with its line. Empty unless asked for.
    pub rivals: Vec<(usize, Line)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Exit {
    pub from: f64,
    pub to: f64,
    /// Nothing happens at the horizon.
    pub happening: Option<usize>,
    /// A sampled edge has none.
    pub line: Option<Line>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cell {
    pub shape: Shape,
    /// One for each tank.
    pub levels: Vec<Plane>,
}

impl Description {
    /// The names of a net, with no regions yet.
    pub fn blank(instance: &Instance) -> Self {
        let names =
            |kind| instance.model.family(kind).iter().map(|&it| instance.name(it).to_owned()).collect();
        Self {
            horizon: instance.horizon,
            places: names(Kind::Place),
            tanks: names(Kind::Tank),
            capacities: instance.net.tanks.iter().map(|tank| tank.capacity).collect(),
            flows: names(Kind::Flow),
            states: Vec::new(),
            happenings: Vec::new(),
            regions: Vec::new(),
        }
    }

    /// The places that hold tokens, such as `raining, 2 × spare`.
    pub fn marking(&self, region: &Region) -> String {
        let marked =
            self.places.iter().zip(&self.states[region.state].tokens).filter(|(_, tokens)| **tokens > 0);
        let names: Vec<String> = marked
            .map(|(name, &tokens)| if tokens == 1 { name.clone() } else { format!("{tokens} × {name}") })
            .collect();
        if names.is_empty() { "no tokens".to_owned() } else { names.join(", ") }
    }

    pub fn exit_words(&self, exit: &Exit) -> &str {
        exit.happening.map_or("the diagram ends", |happening| &self.happenings[happening].words)
    }
}
