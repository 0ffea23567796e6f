//! Charts for the command and the page.
//!
//! A [`Chart`] is laid out into a [`Picture`], a flat list of shapes, which `svg` paints for both. A new kind
//! of chart is a variant of [`Plot`] and a file with its `draw`.

mod areas;
mod bars;
mod chart;
mod contour;
mod density;
mod frame;
mod heat;
mod lines;
mod picture;
mod scale;
mod scatter;
mod strips;
mod surface;
mod svg;
#[cfg(test)]
mod tests;
mod theme;

pub use chart::*;
pub use picture::Picture;

use serde::Deserialize;

/// How a chart is looked at. Sizes are in CSS pixels.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Look {
    pub width: f64,
    pub height: f64,
    pub dark: bool,
    /// Radians by which a surface is turned about its upright axis, from its default view.
    pub turn: f64,
}

impl Default for Look {
    fn default() -> Self {
        Self { width: 760.0, height: 500.0, dark: false, turn: 0.0 }
    }
}

impl<Kind> Chart<Kind> {
    /// A picture with only the title, and the height at which the rest begins.
    fn titled(&self, look: Look) -> (Picture, f64) {
        let mut picture = Picture::new(look);
        let top = frame::title(&mut picture, self.title.as_deref().unwrap_or(""));
        (picture, top)
    }
}

impl Runs {
    fn draw(&self, picture: &mut Picture, axes: [&Axis; 2], top: f64) {
        match self {
            Self::Strips(strips) => strips::draw(picture, axes[0], strips, top),
            Self::Areas(areas) => areas::draw(picture, axes, areas, top),
        }
    }
}

#[cfg(any(test, target_arch = "wasm32"))]
impl Chart<Runs> {
    pub fn picture(&self, look: Look) -> Picture {
        let (mut picture, top) = self.titled(look);
        self.plot.draw(&mut picture, [&self.x, &self.y], top);
        picture
    }
}

impl Chart {
    pub fn picture(&self, look: Look) -> Picture {
        let (mut picture, top) = self.titled(look);
        match &self.plot {
            Plot::Lines(lines) => lines::draw(&mut picture, self, lines, top),
            Plot::Heat(grid) => heat::draw(&mut picture, self, grid, top),
            Plot::Surface(grid) => surface::draw(&mut picture, self, grid, top, look.turn),
            Plot::Bars(bars) => bars::draw(&mut picture, self, bars, top),
            Plot::Scatter(scatter) => scatter::draw(&mut picture, self, scatter, top),
            #[cfg(feature = "cli")]
            Plot::Runs(runs) => runs.draw(&mut picture, [&self.x, &self.y], top),
        }
        picture
    }
}
