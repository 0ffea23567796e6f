//! The stochastic time diagram for the page. A worker describes it, and the main thread paints.

use std::fmt::Write;

use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;

use super::boundary::{Reply, from_js, to_js};
use super::request::Request;
use crate::error::Error;
use crate::explain::page::{self, Frame, Pen, Strokes, thickness};

/// Polygons painted in one call: about a millisecond's work.
const BATCH: usize = 200;
/// Among more regions than this, thick edges would cover everything.
const CROWDED: usize = 1000;

/// The diagram as bytes for [`open_diagram`], which cross between threads much faster than objects.
#[wasm_bindgen(js_name = describeDiagram)]
pub fn describe_diagram(
    #[wasm_bindgen(unchecked_param_type = "import('./types').Request")] request: JsValue,
    #[wasm_bindgen(unchecked_param_type = "import('./types').Choice")] choice: JsValue,
) -> Reply<Vec<u8>> {
    let diagram = from_js::<Request>(request)?.with_subject(|subject| subject.diagram(&from_js(choice)?))?;
    Ok(postcard::to_allocvec(&diagram).map_err(garbled)?)
}

#[wasm_bindgen(js_name = openDiagram)]
pub fn open_diagram(bytes: &[u8]) -> Reply<Diagram> {
    Ok(Diagram {
        diagram: postcard::from_bytes(bytes).map_err(garbled)?,
        strokes: Strokes::new(),
        classes: 0,
    })
}

fn garbled(cause: postcard::Error) -> Error {
    Error::input(format!("the diagram could not be passed on: {cause}"))
}

fn frame(packed: &[f64]) -> Reply<Frame> {
    Ok(Frame::new(packed.try_into().map_err(|_| Error::input("a frame has eight numbers"))?))
}

/// A diagram with the polygons of its latest colouring.
#[wasm_bindgen]
pub struct Diagram {
    diagram: page::Diagram,
    strokes: Strokes,
    classes: usize,
}

#[wasm_bindgen]
impl Diagram {
    #[wasm_bindgen(unchecked_return_type = "import('./types').Summary")]
    pub fn summary(&self) -> Reply {
        to_js(&self.diagram.summary)
    }

    /// Chooses what is painted, and returns the key to its colours.
    #[wasm_bindgen(unchecked_return_type = "import('./types').Key")]
    pub fn colour(&mut self, colouring: JsValue) -> Reply {
        let (key, strokes) = self.diagram.colour(&from_js(colouring)?);
        (self.strokes, self.classes) = (strokes, key.labels.len());
        to_js(&key)
    }

    #[wasm_bindgen(unchecked_return_type = "import('./types').Details | null")]
    pub fn details(&self, packed: &[f64], s: f64, t: f64) -> Reply {
        to_js(&self.diagram.details(&frame(packed)?, [s, t]))
    }

    #[wasm_bindgen(unchecked_return_type = "import('./types').Step | null")]
    pub fn step(&self, index: usize) -> Reply {
        to_js(&self.diagram.step(index))
    }

    #[wasm_bindgen(unchecked_return_type = "import('./types').Entry[][]")]
    pub fn rows(&self, most: usize, digits: usize) -> Reply {
        to_js(&self.diagram.rows(most, digits))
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
        let lit = if self.diagram.summary.regions > CROWDED { 1.5 } else { 4.0 };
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
