//! What only the page shows: a diagram to colour and point at, its steps, and the net's picture.

mod colour;
mod density;
mod details;
mod geometry;
mod graph;
mod parts;
mod sampled;
mod slice;
mod steps;
mod subject;
#[cfg(test)]
mod tests;

pub use colour::{Pen, Strokes};
pub use geometry::{Frame, thickness};
pub use graph::Graph;
pub use subject::{Subject, Which};
#[cfg(test)]
pub use {
    colour::{Colouring, Key},
    details::{Details, Entry},
    steps::Step,
};

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::diagram::{Description, Shape, Sum};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::model::Instance;
use crate::plot::Share;

/// Refuses to draw so many regions or events that their states would swamp the page.
fn require_drawable(instance: &Instance, count: usize, what: &str) -> Result<()> {
    const MOST_NUMBERS: usize = 3_000_000;
    let most = MOST_NUMBERS / (instance.net.tanks.len() + 20);
    if count <= most {
        return Ok(());
    }
    let message = format!("there are more than {most} {what}, which is too many to draw");
    Err(Error::new(ErrorKind::Limit, Diagnostic::error(message).hint("set a shorter `horizon`")))
}

/// Which diagram of a model is wanted.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct Choice {
    /// An index into [`Summary::branches`].
    pub branch: usize,
    /// For a slice: the transition whose delay is s, and the delays of the others.
    pub free: Option<String>,
    pub delays: BTreeMap<String, f64>,
    /// The subformula whose set is wanted. Past the last, it is the whole formula.
    pub part: Option<usize>,
    pub rivals: bool,
}

/// One branch of a diagram with all that the page asks about it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Diagram {
    pub summary: Summary,
    diagram: Description,
    /// Where the formula, or the chosen part of it, holds.
    truth: Option<Vec<Shape>>,
}

/// All but the polygons.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Summary {
    pub horizon: f64,
    /// The largest s that is drawn at first.
    pub focus: f64,
    pub unit: Option<String>,
    pub regions: usize,
    /// How many runs the regions were estimated from, where they are not exact.
    pub samples: Option<usize>,
    pub tanks: Vec<String>,
    /// The first tank that reaches a bound or a threshold.
    pub eventful: Option<usize>,
    pub branches: Vec<Branch>,
    pub branch: usize,
    pub delay: Option<density::RandomDelay>,
    pub slice: Option<slice::Slice>,
    pub sum: Option<Sum>,
    pub shares: Vec<Share>,
    pub parts: Vec<parts::Part>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Branch {
    pub name: String,
    pub probability: f64,
}
