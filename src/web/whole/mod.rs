//! The calls that only the whole core has.

#[cfg(target_arch = "wasm32")]
mod files;
mod simulation;

use std::ops::Range;

use serde::Serialize;

use super::first::Noted;
use super::request::Request;
use crate::editor::{self, Chapter, Help, Suggestions};
use crate::engines::simulation::{Searched, Standing, Tally};
use crate::error::{Diagnostic, Result};
use crate::explain::time_unit;
use crate::export::Export;
use crate::import::Format;
use crate::plot::{Chart, Look, Picture};
use crate::study::gas::{report::Report, topology::Topology, variants::Variant};
use crate::study::strategies::candidates;
use crate::study::strategies::measure::{Measured, Question};
use crate::study::strategies::overview::{Choice, Overview};
use crate::study::{Answers, Influence, Over, Solutions, Witness};
use simulation::{SingleRun, Spread, Stage, Subject};

calls! {
    complete(text: String, at: usize) -> Option<Suggestions> = editor::complete(&text, at);
    describe(text: String, at: usize) -> Option<Help> = editor::describe(&text, at);
    reference() -> Vec<Chapter> = editor::chapters();
    exportModel(request: Request, to: Export) -> String = request.with_instance(|_, it| to.write(it))?;
    layOutChart(chart: Chart, look: Look) -> Picture = chart.picture(look);

    checkFacts(request: Request) -> Facts = facts(&request)?;
    sweep(request: Request, over: Vec<(String, Vec<String>)>, times: Vec<f64>) -> Answers =
        grid(&request, &over, &times)?;
    solve(request: Request, parameter: String, target: f64, range: Option<(f64, f64)>) -> Noted<Solutions> =
        Noted::new(request.study()?.solve(request.check()?, &parameter, target, range)?, |it| &it.typed_notes);
    // One bar of the tornado, so that the page can spread the parameters over its workers.
    influence(request: Request, parameter: String) -> Noted<Influence> =
        Noted::new(request.study()?.influence(request.check()?, &parameter, &|_| ())?, |it| &it.typed_notes);
    why(request: Request, opposite: bool) -> Witness = request.study()?.why(request.check()?, opposite)?;

    simulationStage(request: Request, standing: Option<Standing>, tallies: Vec<Tally>) -> Stage =
        Subject::new(&request)?.stage(standing, &tallies)?;
    simulationBatches(request: Request, batches: Vec<Range<u64>>) -> Vec<Tally> =
        Subject::new(&request)?.tallies(batches)?;
    simulationFan(request: Request, signal: String) -> Spread = Subject::new(&request)?.fan(&signal)?;
    simulationRun(request: Request, signal: String, number: u64) -> SingleRun =
        Subject::new(&request)?.run(&signal, number)?;
    simulationFailure(request: Request, first: u64) -> Searched = Subject::new(&request)?.failure(first)?;

    plantOverview(request: Request, choice: Choice) -> Overview =
        request.study()?.overview(request.check.as_deref(), &choice)?;
    plantMeasure(request: Request, question: Question) -> Measured = request.study()?.measure(&question)?;
    unbeaten(pairs: Vec<[f64; 2]>) -> Vec<usize> = candidates::unbeaten(&pairs);

    gasTopology(request: Request) -> Topology = request.with_instance(|study, it| study.gas_topology(it))?;
    gasReport(request: Request) -> Report = request.with_instance(|study, it| study.gas_report(it, &[]))?;
    gasVariants(request: Request, parameter: String, values: Vec<String>) -> Vec<Variant> =
        request.with_instance(|study, it| study.gas_variants(it, &parameter, &values))?;
}

/// What a check comes to with the parameters filled in.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Facts {
    horizon: f64,
    at: f64,
    unit: Option<String>,
    bound: Option<f64>,
}

fn facts(request: &Request) -> Result<Facts> {
    let instance = request.study()?.instance(request.check.as_deref())?;
    let (query, unit) = (instance.query()?, time_unit(&instance.model).map(str::to_owned));
    Ok(Facts { horizon: instance.horizon, at: query.at, unit, bound: query.bound.map(|bound| bound.value) })
}

/// The check at each combination of the parameters' values and the `times`, the last changing fastest.
fn grid(request: &Request, over: &[(String, Vec<String>)], times: &[f64]) -> Result<Answers> {
    let over: Vec<Over> = over.iter().map(|(name, values)| Over::parameter(name).at(values)).collect();
    Ok(request.study()?.answers(request.check()?, &over, times, true)?.1)
}

/// A file that the user opened.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Reading {
    /// Polder text, or the decoded source where there are problems for the user to mend.
    text: String,
    format: Option<Format>,
    notes: Vec<Diagnostic>,
    problems: Vec<Diagnostic>,
}
