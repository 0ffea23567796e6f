//! The page's door to the core: thin exports that convert, call and convert back.
//!
//! These exports belong to the page and change with it. `www/core/types.ts` and each view's
//! `types.ts` describe their values.
//!
//! With `--cfg first_screen` this is the small edition that the page loads first. The page asks the whole
//! one for every export that is missing here, and for every answer that is refused.

mod diagram;
mod editor;
mod files;
#[cfg(not(first_screen))]
mod gas;
#[cfg(not(first_screen))]
mod plot;
#[cfg(not(first_screen))]
mod repair;
#[cfg(not(first_screen))]
mod simulation;
mod study;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};

/// What an export returns. An [`Error`] is thrown as a plain object, so `?` works on both.
type Reply<T = JsValue> = std::result::Result<T, JsValue>;

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&error).unwrap_or_else(|thrown| thrown)
    }
}

/// A value as JSON would have it: maps are objects, and `None` is null.
fn to_js(value: &impl Serialize) -> Reply {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    serde_wasm_bindgen::from_value(value)
        .map_err(|cause| Error::input(format!("the request is malformed: {cause}")))
}

/// Makes a panic reach the page with its message, in place of a bare trap.
#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}
