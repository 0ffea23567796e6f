//! Files as bytes: for the page, and for the npm package, whose stable face is `npm/index.ts`.

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::Reading;
use crate::error::{Error, Result};
use crate::import::{self, Imported};
use crate::web::boundary::{Reply, from_js, to_js};
use crate::{Limits, Method, Model, Study};

#[wasm_bindgen(js_name = readFile, unchecked_return_type = "import('./types').Reading")]
pub fn read_file(bytes: &[u8], name: String) -> Reply {
    to_js(&match import::read(bytes, &import::Options { name, ..Default::default() }, &Limits::default()) {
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

#[derive(Default, Deserialize)]
#[serde(default)]
struct Request {
    name: String,
    readings: Vec<String>,
    limits: Vec<(String, usize)>,
    set: Vec<(String, String)>,
    checks: Option<Vec<String>>,
    formula: Option<String>,
    at: f64,
    method: Option<Method>,
    runs: Option<u64>,
    seed: Option<u64>,
}

impl Request {
    fn open(&self, bytes: &[u8]) -> Result<(Imported, Study)> {
        let mut limits = Limits::default();
        self.limits.iter().try_for_each(|(name, value)| limits.set(name, *value))?;
        let options = import::Options { name: self.name.clone(), readings: self.readings.clone() };
        let imported = import::read(bytes, &options, &limits)?;
        let mut study = Study::new(&Model::parse_with(&imported.text, &limits)?);
        study.options =
            crate::Options { method: self.method, runs: self.runs, seed: self.seed, limits, ..study.options };
        self.set.iter().try_for_each(|(name, value)| study.set(name, value))?;
        Ok((imported, study))
    }
}

#[wasm_bindgen(js_name = convertFile)]
pub fn convert_file(bytes: &[u8], request: JsValue) -> Reply {
    to_js(&from_js::<Request>(request)?.open(bytes)?.0)
}

#[wasm_bindgen(js_name = checkFile)]
pub fn check_file(bytes: &[u8], request: JsValue) -> Reply {
    let request: Request = from_js(request)?;
    let (imported, mut study) = request.open(bytes)?;
    let mut names = match (request.checks, &request.formula) {
        (None, None) => study.model().checks().map(String::from).collect(),
        (named, _) => named.unwrap_or_default(),
    };
    if let Some(formula) = &request.formula {
        names.push(study.add_check(formula, request.at)?);
    }
    let mut answers = names.iter().map(|name| study.check(name)).collect::<Result<Vec<_>>>()?;
    for answer in &mut answers {
        answer.notes.extend(imported.notes.iter().map(ToString::to_string));
    }
    to_js(&answers)
}
