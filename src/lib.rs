//! Survivability of water, sewage and gas systems, from hybrid Petri nets.
//!
//! [`Model::parse`] reads Polder's language and [`read`] any file. A [`Study`] answers a model's checks with the
//! engine that suits it, for the parameter values that you set.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![cfg_attr(
    not(any(feature = "cli", target_arch = "wasm32")),
    allow(unused, reason = "the library alone leaves out what only the command and the page call")
)]

mod distribution;
#[cfg(any(test, target_arch = "wasm32"))]
mod editor;
mod engines;
mod error;
mod examples;
mod explain;
mod export;
mod gas;
mod import;
mod language;
mod limits;
mod link;
mod logic;
mod method;
mod model;
mod net;
mod note;
mod numbering;
mod numeric;
mod plot;
mod reason;
mod repair;
mod study;
#[cfg(any(test, target_arch = "wasm32"))]
mod web;

/// The `polder` command. Not a stable API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

/// What the fuzz targets run. Not a stable API.
#[cfg(any(test, feature = "internals"))]
#[doc(hidden)]
pub mod fuzz;

pub use error::{Diagnostic, Error, ErrorKind, Fix, Location, Result, Severity, Span};
pub use limits::Limits;
pub use method::Method;
pub use model::Model;
pub use study::api::*;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
