//! The repair view's plant, and its strategies' measures one by one, so that workers can share them.

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::{Reply, from_js, to_js};
use crate::study::Request;
use crate::study::strategies::{self, Choice};

#[derive(Default, Deserialize)]
#[serde(default)]
struct Chosen {
    choice: Choice,
}

#[wasm_bindgen(js_name = plantOverview)]
pub fn plant_overview(request: JsValue) -> Reply {
    let (Chosen { choice }, request): (Chosen, Request) = (from_js(request.clone())?, from_js(request)?);
    to_js(&request.study()?.overview(request.check.as_deref(), &choice)?)
}

#[wasm_bindgen(js_name = plantMeasure)]
pub fn plant_measure(request: JsValue) -> Reply {
    let (question, request): (_, Request) = (from_js(request.clone())?, from_js(request)?);
    to_js(&request.study()?.measure(&question)?)
}

/// Of pairs of cost and recovery, the indices of those that no other beats.
#[wasm_bindgen]
pub fn unbeaten(pairs: JsValue) -> Reply {
    to_js(&strategies::unbeaten(&from_js::<Vec<[f64; 2]>>(pairs)?))
}
