//! Lays charts out for the page.

use wasm_bindgen::prelude::*;

use super::{Reply, from_js, to_js};
use crate::plot::{Chart, Runs};

/// The chart's shapes as SVG, with where its data and its parts went.
#[cfg(not(first_screen))]
#[wasm_bindgen(js_name = layOutChart)]
pub fn lay_out_chart(chart: JsValue, look: JsValue) -> Reply {
    to_js(&from_js::<Chart>(chart)?.picture(from_js(look)?))
}

/// The same for the only charts that the first screen has.
#[wasm_bindgen(js_name = layOutRuns)]
pub fn lay_out_runs(chart: JsValue, look: JsValue) -> Reply {
    to_js(&from_js::<Chart<Runs>>(chart)?.picture(from_js(look)?))
}
