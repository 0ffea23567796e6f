//! Files and links: what comes into the page and what leaves it.

#[cfg(not(first_screen))]
mod library;

use std::collections::BTreeMap;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{Reply, from_js, to_js};
use crate::error::{Diagnostic, Error};
use crate::import::{self, Format, Options};
use crate::link::Link;
use crate::{Limits, Model, export};

#[derive(Serialize)]
struct Reading {
    /// Polder text, or the decoded source where there are problems for the user to mend.
    text: String,
    format: Option<Format>,
    notes: Vec<Diagnostic>,
    problems: Vec<Diagnostic>,
}

#[cfg(not(first_screen))]
#[wasm_bindgen(js_name = readFile)]
pub fn read_file(bytes: &[u8], name: String) -> Reply {
    to_js(&match import::read(bytes, &Options { name, ..Options::default() }, &Limits::default()) {
        Ok(read) => {
            Reading { text: read.text, format: Some(read.format), notes: read.notes, problems: Vec::new() }
        }
        Err(Error { diagnostics: problems, .. }) => {
            let has_place = problems.iter().any(|problem| problem.span.is_some());
            let text = if has_place { import::decode(bytes) } else { String::new() };
            Reading { text, format: None, notes: Vec::new(), problems }
        }
    })
}

#[cfg(not(first_screen))]
#[wasm_bindgen(js_name = exportModel)]
pub fn export_model(text: &str, values: JsValue, format: &str) -> Reply<String> {
    let model = Model::parse(text)?;
    let mut chosen = model.values();
    for (name, value) in from_js::<BTreeMap<String, String>>(values)? {
        model.set(&mut chosen, &name, &value)?;
    }
    let instance = model.instantiate(&chosen, None)?;
    Ok(match format {
        "hpng-xml" => export::hpng_xml(&instance),
        "hpnmg-xml" => export::hpnmg_xml(&instance),
        "dot" => Ok(export::dot(&instance)),
        _ => Err(Error::input(format!("there is no format `{format}`"))),
    }?)
}

#[wasm_bindgen(js_name = encodeLink)]
pub fn encode_link(link: JsValue) -> Reply<String> {
    Ok(from_js::<Link>(link)?.encode()?)
}

#[wasm_bindgen(js_name = decodeLink)]
pub fn decode_link(fragment: &str) -> Reply {
    to_js(&Link::decode(fragment)?)
}
