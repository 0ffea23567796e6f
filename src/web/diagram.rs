//! The diagram, runs and the net for the page. Workers describe them, and the main thread paints.

use std::fmt::Write;

use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

use super::boundary::{Reply, from_js, to_js};
use super::request::Request;
use crate::error::Error;
use crate::explain::page::{self, Frame, Graph, Pen, Strokes, Subject, thickness};
use crate::study::Request;

/// Polygons painted in one call: about a millisecond's work.
const BATCH: usize = 200;
/// Among more regions than this, thick edges would cover everything.
const CROWDED: usize = 1000;

fn with_subject<T>(request: JsValue, work: impl FnOnce(&Subject) -> Reply<T>) -> Reply<T> {
    let request: Request = from_js(request)?;
    let study = request.study()?;
    let check = request.check.as_deref().map(|name| study.model().check(name)).transpose()?;
    let (seed, limits) = (study.seed(), &study.options.limits);
    work(&Subject { model: study.model(), values: study.values(), check, seed, limits })
}

/// The diagram as bytes for [`open_atlas`], which cross between threads much faster than objects.
#[wasm_bindgen(js_name = describeDiagram)]
pub fn describe_diagram(request: JsValue, choice: JsValue) -> Reply<Vec<u8>> {
    with_subject(request, |subject| {
        Ok(postcard::to_allocvec(&subject.atlas(&from_js(choice)?)?).map_err(garbled)?)
    })
}

#[wasm_bindgen(js_name = describeRun)]
pub fn describe_run(request: JsValue, which: JsValue) -> Reply {
    with_subject(request, |subject| to_js(&subject.run(&from_js(which)?)?))
}

#[wasm_bindgen(js_name = describeNet)]
pub fn describe_net(request: JsValue) -> Reply {
    with_subject(request, |subject| to_js(&Graph::new(&subject.instance()?)?))
}

#[wasm_bindgen(js_name = openAtlas)]
pub fn open_atlas(bytes: &[u8]) -> Reply<Atlas> {
    Ok(Atlas { atlas: postcard::from_bytes(bytes).map_err(garbled)?, strokes: Strokes::new(), classes: 0 })
}

fn garbled(cause: postcard::Error) -> Error {
    Error::input(format!("the diagram could not be passed on: {cause}"))
}

fn frame(packed: &[f64]) -> Reply<Frame> {
    Ok(Frame::new(packed.try_into().map_err(|_| Error::input("a frame has eight numbers"))?))
}

/// A diagram with the polygons of its latest colouring.
#[wasm_bindgen]
pub struct Atlas {
    atlas: page::Atlas,
    strokes: Strokes,
    classes: usize,
}

#[wasm_bindgen]
impl Atlas {
    pub fn summary(&self) -> Reply {
        to_js(&self.atlas.summary)
    }

    /// Chooses what is painted, and returns the key to its colours.
    pub fn colour(&mut self, colouring: JsValue) -> Reply {
        let (key, strokes) = self.atlas.colour(&from_js(colouring)?);
        (self.strokes, self.classes) = (strokes, key.labels.len());
        to_js(&key)
    }

    pub fn details(&self, packed: &[f64], s: f64, t: f64) -> Reply {
        to_js(&self.atlas.details(&frame(packed)?, [s, t]))
    }

    pub fn step(&self, index: usize) -> Reply {
        to_js(&self.atlas.step(index))
    }

    pub fn rows(&self, most: usize, digits: usize) -> Reply {
        to_js(&self.atlas.rows(most, digits))
    }

    /// Paints a batch of polygons from `start` on, and returns where the next batch starts.
    ///
    /// `colours` are the outlines', the highlight's, the paper's, and one for each label.
    pub fn paint(
        &self,
        context: &CanvasRenderingContext2d,
        packed: &[f64],
        colours: Vec<String>,
        start: usize,
    ) -> Reply<Option<usize>> {
        let frame = frame(packed)?;
        let colour = |index: usize| colours.get(index).map_or("", String::as_str);
        context.set_line_join("round");
        let lit = if self.atlas.summary.regions > CROWDED { 1.5 } else { 4.0 };
        let mut adding = None;
        for (pen, corners) in self.strokes.iter().skip(start).take(BATCH) {
            let pixels = frame.place(corners);
            if pixels.len() < 2 {
                continue;
            }
            // Where two areas share a pixel their parts add up to a whole, so that no seam shows.
            let adds = matches!(pen, Pen::Fill(_));
            if adding.replace(adds) != Some(adds) {
                context.set_global_composite_operation(if adds { "lighter" } else { "source-over" })?;
            }
            let (index, alpha, width) = match pen {
                Pen::Fill(class) => (3 + class, 1.0, None),
                Pen::Veil => (2, 0.8, None),
                Pen::LitEdge => (1, 1.0, Some(lit)),
                Pen::Sliver => (4, 1.0, Some(4.0)),
                // The outlines of small regions fade, or they would hide the colours.
                Pen::Outline => (0, (thickness(&pixels) / 30.0).clamp(0.04, 0.4), Some(1.0)),
            };
            context.begin_path();
            pixels.iter().for_each(|&[x, y]| context.line_to(x, y));
            context.close_path();
            context.set_global_alpha(alpha);
            if let Some(width) = width {
                context.set_stroke_style_str(colour(index));
                context.set_line_width(width);
                context.stroke();
            } else {
                context.set_fill_style_str(colour(index));
                context.fill();
            }
        }
        Ok(Some(start + BATCH).filter(|&next| next < self.strokes.len()))
    }

    /// The same as SVG path data: the outlines, the slivers, and then the area of each label of the key.
    pub fn paths(&self, packed: &[f64]) -> Reply<Vec<String>> {
        let frame = frame(packed)?;
        let mut paths = vec![String::new(); 2 + self.classes];
        for (pen, corners) in &self.strokes {
            let path = match pen {
                Pen::Outline => &mut paths[0],
                Pen::Sliver => &mut paths[1],
                Pen::Fill(class) => &mut paths[2 + class],
                Pen::Veil | Pen::LitEdge => continue,
            };
            let pixels = frame.place(corners);
            for (i, [x, y]) in pixels.iter().enumerate() {
                let (start, end) =
                    (if i == 0 { 'M' } else { 'L' }, if i + 1 == pixels.len() { "z" } else { "" });
                write!(path, "{start}{x:.2} {y:.2}{end}").expect("a string takes any text");
            }
        }
        Ok(paths)
    }
}
