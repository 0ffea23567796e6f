//! What a model declares, for the page's sliders, results and tabs.

use std::collections::BTreeMap;

use serde::Serialize;

use super::question::question;
use crate::error::{Result, Span};
use crate::language::Kind;
use crate::language::syntax::Operator;
use crate::model::{self, Constants, Model};

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Outline {
    pub title: Option<String>,
    pub about: Option<String>,
    pub parameters: Vec<Parameter>,
    pub checks: Vec<Check>,
    pub declarations: Vec<Declaration>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Parameter {
    pub name: String,
    pub label: Option<String>,
    pub value: String,
    /// The value that the text gives it.
    pub initial: String,
    /// Whether it took the value that was asked for.
    pub moved: bool,
    pub range: Option<(f64, f64)>,
    pub step: Option<f64>,
    pub choices: Vec<String>,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Check {
    pub name: String,
    #[cfg_attr(test, ts(type = "'probability' | 'mean' | 'long_run'"))]
    pub measure: &'static str,
    pub source: String,
    pub question: String,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Declaration {
    pub kind: &'static str,
    pub name: String,
    pub span: Span,
}

/// The outline of `text` with some parameters moved. A value that no longer fits, because its parameter
/// was renamed or lost that choice, is passed over.
pub fn outline(text: &str, asked: &BTreeMap<String, String>) -> Result<Outline> {
    let model = Model::parse(text)?;
    let mut values = model.values();
    let mut take =
        |name: &String| asked.get(name).is_some_and(|value| model.set(&mut values, name, value).is_ok());
    let moved: Vec<bool> = model.parameters().iter().map(|parameter| take(&parameter.name)).collect();
    let constants = Constants::new(&model, &values);
    let parameter = |(index, parameter): (usize, &model::Parameter)| Parameter {
        name: parameter.name.clone(),
        label: parameter.label.clone(),
        value: written(parameter, constants.parameter(index)),
        initial: written(parameter, parameter.default),
        moved: moved[index],
        range: parameter.range,
        step: parameter.step,
        choices: parameter.choices.clone(),
    };
    let declaration = |it: &crate::language::Declaration| Declaration {
        kind: it.kind.word(),
        name: it.name.text.to_string(),
        span: it.span,
    };
    Ok(Outline {
        title: model.title().map(str::to_owned),
        about: model.about().map(str::to_owned),
        parameters: model.parameters().iter().enumerate().map(parameter).collect(),
        checks: (0..model.family(Kind::Check).len())
            .filter_map(|index| check(&model, &constants, index))
            .collect(),
        declarations: model.declarations().iter().map(declaration).collect(),
    })
}

/// A parameter's value as a user would write it.
fn written(parameter: &model::Parameter, value: f64) -> String {
    parameter.choices.get(value as usize).cloned().unwrap_or_else(|| value.to_string())
}

fn check<'a>(model: &'a Model, constants: &Constants<'a>, index: usize) -> Option<Check> {
    let declaration = &model.declarations()[model.family(Kind::Check)[index]];
    let query = declaration.question.as_deref()?;
    Some(Check {
        name: declaration.name.text.to_string(),
        measure: match query.operator {
            Operator::Probability => "probability",
            Operator::Mean => "mean",
            Operator::LongRun => "long_run",
        },
        source: model.source(query.span).to_owned(),
        question: constants.within(index, || question(model, constants, declaration, query)),
    })
}
