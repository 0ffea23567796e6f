//! The calls that the first screen needs.

use std::collections::BTreeMap;

use serde::Serialize;

use super::request::Request;
use crate::editor::{self, Outline};
use crate::explain::Run;
use crate::explain::page::{Graph, Which};
use crate::link::Link;
use crate::note::Note;
use crate::plot::{Chart, Look, Picture, Runs};
use crate::study::Answer;

calls! {
    outline(text: String, values: BTreeMap<String, String>) -> Outline = editor::outline(&text, &values)?;
    encodeLink(link: Link) -> String = link.encode()?;
    decodeLink(fragment: String) -> Link = Link::decode(&fragment)?;
    check(request: Request) -> Noted<Answer> =
        Noted::new(request.study()?.check(request.check()?)?, |it| &it.typed_notes);
    describeRun(request: Request, which: Which) -> Run = request.with_subject(|it| it.run(&which))?;
    describeNet(request: Request) -> Graph = request.with_subject(|it| Graph::new(&it.instance()?))?;
    layOutRuns(chart: Chart<Runs>, look: Look) -> Picture = chart.picture(look);
}

/// A start, an end and a style for each coloured token. Places are bytes.
#[cfg(target_arch = "wasm32")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn highlight(text: &str) -> Vec<usize> {
    editor::highlight(text)
        .into_iter()
        .flat_map(|(span, style)| [span.start, span.end, style as usize])
        .collect()
}

/// One of the library's results, whose notes in words are replaced by their values.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Noted<T> {
    #[serde(flatten)]
    result: T,
    notes: Vec<Note>,
}

impl<T> Noted<T> {
    pub fn new(result: T, notes: fn(&T) -> &Vec<Note>) -> Self {
        Self { notes: notes(&result).clone(), result }
    }
}
