//! The page's exports for gas networks.

use wasm_bindgen::prelude::*;

use super::{Reply, from_js, to_js};
use crate::error::Result;
use crate::model::Instance;
use crate::study::{Request, Study};

/// No check is named: one that sets parameters for itself must not change the map.
fn open(request: JsValue) -> Result<(Study, Instance)> {
    let study = from_js::<Request>(request)?.study()?;
    let instance = study.instance(None)?;
    Ok((study, instance))
}

#[wasm_bindgen(js_name = gasTopology)]
pub fn topology(request: JsValue) -> Reply {
    let (study, instance) = open(request)?;
    to_js(&study.gas_topology(&instance)?)
}

#[wasm_bindgen(js_name = gasReport)]
pub fn report(request: JsValue) -> Reply {
    let (study, instance) = open(request)?;
    to_js(&study.gas_report(&instance, &[])?)
}

#[wasm_bindgen(js_name = gasVariants)]
pub fn variants(request: JsValue, parameter: &str, values: JsValue) -> Reply {
    let (study, instance) = open(request)?;
    to_js(&study.gas_variants(&instance, parameter, &from_js::<Vec<String>>(values)?)?)
}
