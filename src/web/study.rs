//! Checks, sweeps and design questions for the page's workers.

use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::{Reply, from_js, to_js};
use crate::error::Error;
use crate::explain::time_unit;
use crate::study::{Over, Point, Request};

/// What an export takes besides the [`Request`], from the same object.
#[derive(Default, Deserialize)]
#[serde(default)]
struct More {
    times: Vec<f64>,
    /// Parameters, each with its values.
    over: Vec<(String, Vec<String>)>,
    parameter: String,
    target: f64,
    range: Option<(f64, f64)>,
}

fn read(request: JsValue) -> Reply<(Request, More)> {
    Ok((from_js(request.clone())?, from_js(request)?))
}

#[wasm_bindgen]
pub fn check(request: JsValue) -> Reply {
    let request: Request = from_js(request)?;
    to_js(&request.study()?.check(request.check()?)?)
}

#[derive(Serialize)]
struct Swept {
    points: Vec<Option<Point>>,
    notes: Vec<String>,
    failure: Option<Error>,
}

/// The check at each combination of `over` and `times`, the last changing fastest.
///
/// A point without an answer is null, and `failure` is the first reason for that.
#[cfg(not(first_screen))]
#[wasm_bindgen]
pub fn sweep(request: JsValue) -> Reply {
    let (request, More { times, over, .. }) = read(request)?;
    let over: Vec<Over> = over.iter().map(|(name, values)| Over::parameter(name).at(values)).collect();
    let (_, answers) = request.study()?.answers(request.check()?, &over, &times, true)?;
    to_js(&Swept {
        points: answers.points,
        notes: crate::note::worded(&answers.notes),
        failure: answers.failure,
    })
}

#[derive(Serialize)]
struct Curve {
    points: Vec<Point>,
    method: Option<crate::Method>,
    notes: Vec<String>,
}

#[cfg(not(first_screen))]
#[wasm_bindgen]
pub fn curve(request: JsValue) -> Reply {
    let (request, More { times, .. }) = read(request)?;
    let sweep = request.study()?.sweep(request.check()?, &[], &times)?;
    to_js(&Curve {
        method: sweep.points.first().map(|point| point.method),
        points: sweep.points,
        notes: sweep.notes,
    })
}

#[cfg(not(first_screen))]
#[wasm_bindgen]
pub fn solve(request: JsValue) -> Reply {
    let (request, More { parameter, target, range, .. }) = read(request)?;
    to_js(&request.study()?.solve(request.check()?, &parameter, target, range)?)
}

/// One bar of the tornado, so that the page can spread the parameters over its workers.
#[cfg(not(first_screen))]
#[wasm_bindgen]
pub fn influence(request: JsValue) -> Reply {
    let (request, More { parameter, .. }) = read(request)?;
    to_js(&request.study()?.influence(request.check()?, &parameter, &|_| ())?)
}

#[cfg(not(first_screen))]
#[wasm_bindgen]
pub fn why(request: JsValue) -> Reply {
    let request: Request = from_js(request)?;
    to_js(&request.study()?.why(request.check()?, false)?)
}

#[derive(Serialize)]
struct Facts<'a> {
    horizon: f64,
    at: f64,
    unit: Option<&'a str>,
    bound: Option<f64>,
}

/// What a check comes to with the parameters filled in.
#[cfg(not(first_screen))]
#[wasm_bindgen(js_name = checkFacts)]
pub fn check_facts(request: JsValue) -> Reply {
    let instance = from_js::<Request>(request)?.instance()?;
    let (query, unit) = (instance.query()?, time_unit(&instance.model));
    to_js(&Facts {
        horizon: instance.horizon,
        at: query.at,
        unit,
        bound: query.bound.map(|bound| bound.value),
    })
}
