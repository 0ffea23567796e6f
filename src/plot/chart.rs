//! Charts as plain data. The command and the page fill in the same types.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Chart<Kind = Plot> {
    #[cfg_attr(test, ts(optional))]
    pub title: Option<String>,
    pub x: Axis,
    pub y: Axis,
    pub plot: Kind,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Axis {
    pub label: String,
    /// The axis covers at least this. It grows to hold the data, so nothing is ever clipped.
    pub range: Option<[f64; 2]>,
    /// Categories, which stand at 0, 1, 2 and so on.
    pub names: Option<Vec<String>>,
    pub log: Option<bool>,
}

#[cfg(any(feature = "cli", test))]
impl Axis {
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    #[cfg(feature = "cli")]
    pub fn covering(self, low: f64, high: f64) -> Self {
        Self { range: Some([low, high]), ..self }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Plot {
    Lines(Lines),
    /// Filled contours, or plain cells where an axis has categories.
    Heat(Grid),
    Surface(Grid),
    Bars(Bars),
    Scatter(Scatter),
    #[cfg(feature = "cli")]
    #[serde(skip)]
    Runs(Runs),
}

/// The plots of a net's runs. They stand apart so that the page's first screen can do without the others.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Runs {
    Strips(Strips),
    Areas(Box<Areas>),
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Lines {
    pub series: Vec<Series>,
    pub rules: Option<Vec<Rule>>,
    /// The series are steps of one quantity, so their colours run along a ramp.
    pub ordered: Option<bool>,
}

/// A curve. A `y` that is not finite leaves a gap, and an empty name keeps it out of the legend.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Series {
    pub name: String,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub low: Option<Vec<f64>>,
    pub high: Option<Vec<f64>>,
    pub style: Option<LineStyle>,
    /// An index into the palette. By default it is the series' own.
    pub colour: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum LineStyle {
    #[default]
    Solid,
    Dashed,
    Steps,
    Dots,
    Thin,
}

/// A labelled line across the plot at `x` or at `y`. With both, it marks that point.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Rule {
    pub label: String,
    pub x: Option<f64>,
    pub y: Option<f64>,
}

/// `z[i * y.len() + j]` is the value at `x[i]`, `y[j]`. Both ascend.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Grid {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub z: Vec<f64>,
    pub value: Axis,
    /// A point to mark, such as the current parameter values.
    pub mark: Option<[f64; 2]>,
}

impl Grid {
    pub(super) fn at(&self, i: usize, j: usize) -> f64 {
        self.z.get(i * self.y.len() + j).copied().unwrap_or(f64::NAN)
    }
}

/// Horizontal bars. With a `base` they are a tornado, coloured by their side of it.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Bars {
    pub bars: Vec<Bar>,
    pub base: Option<f64>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Bar {
    pub name: String,
    pub from: f64,
    pub to: f64,
    pub from_label: Option<String>,
    pub to_label: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Scatter {
    pub dots: Vec<Dot>,
    /// The dots that are ringed and joined by a line, such as a Pareto front.
    pub front: Option<Vec<usize>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Dot {
    pub name: String,
    pub x: f64,
    pub y: f64,
    pub colour: Option<usize>,
}

/// A tank's level or a place's tokens along one run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Level {
    pub name: String,
    pub capacity: Option<f64>,
    /// Its corners, as a time and a level.
    pub curve: Vec<[f64; 2]>,
}

/// A strip for each level over one time axis. Their number sets the picture's height.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Strips {
    pub levels: Vec<Level>,
    /// The times that get a mark on the axis.
    pub events: Vec<f64>,
}

/// The stochastic time diagram: polygons coloured by kind, with s across and t up.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Areas {
    pub kinds: Vec<String>,
    pub shading: Shading,
    /// The page sends none. It paints them under the picture, a batch at a time.
    #[serde(skip)]
    pub polygons: Vec<(usize, Vec<[f64; 2]>)>,
    /// Intervals of s, marked at the height `marked_at` or else along the axis.
    pub marked: Vec<[f64; 2]>,
    pub marked_at: Option<f64>,
    pub marked_name: String,
    pub density: Option<Density>,
    /// Stands beside the t axis, where there is room.
    pub aside: Option<Level>,
    /// Leaves room on top for the tag of a chosen s.
    pub tagged: bool,
    /// Leaves the legend to the page.
    pub bare: bool,
}

/// What the kinds of areas are, which decides their colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Shading {
    #[default]
    Marking,
    /// The empty tank, and then ever higher levels.
    Level,
    /// Where it does not hold, and where it does.
    Formula,
}

/// The density of s, under the same axis.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Density {
    pub distribution: String,
    pub curve: Vec<[f64; 2]>,
    /// The probability of a delay beyond the curve's end.
    pub beyond: f64,
    pub shares: Vec<Share>,
    /// The shaded area, as it is to be written.
    pub total: Option<String>,
}

/// How much of the density is shaded between two values of s.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Share {
    pub from: f64,
    pub to: f64,
    pub share: f64,
}
