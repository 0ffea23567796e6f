//! Every item, field, variant and trait that the crate exported in this release, with its type.
//! Nothing here runs: a break fails to compile.

#![allow(dead_code, clippy::type_complexity)]

use std::fmt::{Debug, Display};
use std::hash::Hash;

use polder::{
    Answer, Column, Crossing, Diagnostic, Error, ErrorKind, Extreme, Fix, Format, Imported, Influence, Limits,
    Location, Method, Model, Options, Over, Point, ReadOptions, Result, Sensitivity, Severity, Solutions,
    Span, Study, Sweep, Value,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Each field can be read and written, and has just this type.
macro_rules! fields {
    ($owner:ty { $($field:ident: $type:ty),* $(,)? }) => {
        let _ = |owner: &mut $owner| { $(let _: *mut $type = &raw mut owner.$field;)* };
    };
}

/// Each type has all these traits, and can cross threads.
macro_rules! implement {
    ($($type:ty),*: $($traits:tt)*) => {{
        fn implements<T: Clone + Debug + Send + Sync + Unpin + 'static + $($traits)*>() {}
        $(implements::<$type>();)*
    }};
}

fn functions() {
    let _: fn(&str) -> Option<&'static str> = polder::example;
    let _: fn(&[u8], &ReadOptions, &Limits) -> Result<Imported> = polder::read;
    let _: fn(Result<u8>) -> std::result::Result<u8, Error> = |same| same;

    let _: fn(&str) -> Result<Model> = Model::parse;
    let _: fn(&str, &Limits) -> Result<Model> = Model::parse_with;
    let _: fn(&Model) -> &str = Model::text;
    let _: fn(&Model) -> Option<&str> = Model::title;
    let _: fn(&Model) -> Option<&str> = Model::about;
    let _: fn(&Model) -> Option<&str> = |model| model.checks().next();

    let _: fn(&Model) -> Study = Study::new;
    let _: fn(&Study) -> &Model = Study::model;
    let _: fn(&mut Study, &str, f64) -> Result<()> = Study::set;
    let _: fn(&mut Study, &str, &'static str) -> Result<()> = Study::set;
    let _: fn(&mut Study, &str, f64) -> Result<String> = Study::add_check;
    let _: fn(&mut Study, Box<dyn Fn(f64) + Send + Sync>) = Study::on_progress;
    let _: fn(&Study, &str) -> Result<Answer> = Study::check;
    let _: fn(&Study, &str, &[Over], &[f64]) -> Result<Sweep> = Study::sweep;
    let _: fn(&Study, &str, &str, f64, Option<(f64, f64)>) -> Result<Solutions> = Study::solve;
    let _: fn(&Study, &str) -> Result<Sensitivity> = Study::sensitivity;

    let _: fn(&str) -> Over = Over::parameter;
    let _: fn(Over, f64, f64) -> Over = Over::between;
    let _: fn(Over, usize) -> Over = Over::points;
    let _: fn(Over, [f64; 2]) -> Over = Over::at::<f64>;
    let _: fn(Over, Vec<String>) -> Over = Over::at::<String>;

    let _: fn(&Sweep) -> Option<(Vec<&Value>, &Point)> = |sweep| sweep.rows().next();
    let _: fn(&Value) -> Option<f64> = Value::number;
    let _: fn(&Influence) -> f64 = Influence::swing;
    let _: fn(Method) -> &'static str = Method::name;
    let _: fn(&mut Limits, &str, usize) -> Result<()> = Limits::set;
    let _: fn(Diagnostic) -> Error = Error::from;
}

fn fields() {
    fields!(Study { options: Options });
    fields!(Options {
        method: Option<Method>,
        runs: Option<u64>,
        seed: Option<u64>,
        confidence: f64,
        precision: Option<f64>,
        threads: Option<usize>,
        limits: Limits,
    });
    fields!(Limits {
        file_size: usize,
        nesting: usize,
        elements: usize,
        regions: usize,
        events: usize,
        firings: usize,
        states: usize,
        classes: usize,
        sweep_points: usize,
    });
    fields!(Answer {
        name: String,
        value: f64,
        method: Method,
        low: f64,
        high: f64,
        holds: Option<bool>,
        bounded: bool,
        runs: Option<u64>,
        seed: Option<u64>,
        notes: Vec<String>,
    });

    fields!(Sweep { columns: Vec<Column>, points: Vec<Point>, seed: Option<u64>, notes: Vec<String> });
    fields!(Column { name: String, values: Vec<Value> });
    fields!(Point { value: f64, low: f64, high: f64, method: Method });

    fields!(Solutions {
        crossings: Vec<Crossing>,
        range: (f64, f64),
        tried: Vec<(f64, Point)>,
        seed: Option<u64>,
        notes: Vec<String>,
    });
    fields!(Crossing { value: f64, low: f64, high: f64, rising: bool, jump: bool, answer: Point });
    fields!(Sensitivity { answer: Answer, influences: Vec<Influence>, seed: Option<u64>, notes: Vec<String> });
    fields!(Influence { parameter: String, least: Extreme, greatest: Extreme, notes: Vec<String> });
    fields!(Extreme { at: Value, answer: Point });

    fields!(ReadOptions { name: String, readings: Vec<String> });
    fields!(Imported { text: String, format: Format, notes: Vec<Diagnostic> });

    fields!(Error { kind: ErrorKind, diagnostics: Vec<Diagnostic> });
    fields!(Diagnostic {
        severity: Severity,
        message: String,
        hint: Option<String>,
        span: Option<Span>,
        location: Option<Location>,
        fixes: Vec<Fix>,
    });
    fields!(Location { origin: Option<String>, line: usize, column: usize, length: usize, text: String });
    fields!(Fix { label: String, span: Span, replacement: String });
    // The one struct that callers can build, so it may not gain a field either.
    let _: fn(usize, usize) -> Span = |start, end| Span { start, end };
}

fn variants() {
    let _: [Method; 4] = [Method::Regions, Method::Simulation, Method::Classes, Method::Markov];
    let _: [Format; 5] = [Format::Polder, Format::Fst, Format::HpngXml, Format::Hppt, Format::Pnml];
    let _: [Severity; 2] = [Severity::Error, Severity::Note];
    let _: [ErrorKind; 4] = [ErrorKind::Input, ErrorKind::Meaningless, ErrorKind::NotApplicable, ErrorKind::Limit];
    let _: fn(f64) -> Value = Value::Number;
    let _: fn(String) -> Value = Value::Word;
}

fn traits() {
    implement!(Model, Study: Sized);
    implement!(Over, Sweep, Column: PartialEq);
    implement!(Answer, Solutions, Sensitivity, Influence, Extreme: PartialEq + Serialize);
    implement!(Point, Crossing: Copy + PartialEq + Serialize);
    implement!(Value: Display + PartialEq + Serialize);
    implement!(Options: Default + PartialEq + DeserializeOwned);
    implement!(Limits: Copy + Default + Eq + Serialize + DeserializeOwned);
    implement!(Method: Copy + Eq + Serialize + DeserializeOwned);
    implement!(ReadOptions: Default);
    implement!(Imported: Serialize);
    implement!(Format, Severity, ErrorKind: Copy + Eq + Serialize);
    implement!(Span: Copy + Default + Eq + Hash + Serialize);
    implement!(Location, Fix: Eq + Serialize);
    implement!(Diagnostic: Display + Eq + Serialize);
    implement!(Error: std::error::Error + Eq + Serialize);
}
