//! Lays charts out for the page.

use wasm_bindgen::prelude::*;

use super::{Reply, from_js, to_js};
use crate::plot::Chart;

/// The chart's shapes as SVG, with where its data and its parts went.
#[wasm_bindgen(js_name = layOutChart)]
pub fn lay_out_chart(chart: JsValue, look: JsValue) -> Reply {
    to_js(&from_js::<Chart>(chart)?.picture(from_js(look)?))
}
