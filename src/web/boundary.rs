//! Values on their way between JavaScript and Rust.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};

/// What an export returns. An [`Error`] is thrown as a plain object, so `?` works on both.
pub type Reply<T = JsValue> = std::result::Result<T, JsValue>;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&error).unwrap_or_else(|thrown| thrown)
    }
}

/// A value as JSON would have it: maps are objects, and `None` is null.
pub fn to_js<T: Serialize>(value: &T) -> Reply {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    serde_wasm_bindgen::from_value(value)
        .map_err(|cause| Error::input(format!("the request is malformed: {cause}")))
}

/// Makes a panic reach the page with its message, in place of a bare trap.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}
