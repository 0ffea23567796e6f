//! What the page's editor, sliders and results know of the text. Places are bytes.

use wasm_bindgen::prelude::*;

use super::{Reply, from_js, to_js};
use crate::editor;

#[wasm_bindgen]
pub fn outline(text: &str, values: JsValue) -> Reply {
    to_js(&editor::outline(text, &from_js(values)?)?)
}

/// A start, an end and a style for each coloured token.
#[wasm_bindgen]
pub fn highlight(text: &str) -> Vec<usize> {
    editor::highlight(text)
        .into_iter()
        .flat_map(|(span, style)| [span.start, span.end, style as usize])
        .collect()
}

#[cfg(not(first_screen))]
#[wasm_bindgen]
pub fn complete(text: &str, at: usize) -> Reply {
    to_js(&editor::complete(text, at))
}

#[cfg(not(first_screen))]
#[wasm_bindgen]
pub fn describe(text: &str, at: usize) -> Reply {
    to_js(&editor::describe(text, at))
}

#[cfg(not(first_screen))]
#[wasm_bindgen]
pub fn reference() -> Reply {
    to_js(&editor::chapters())
}
