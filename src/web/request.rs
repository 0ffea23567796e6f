//! What the page sends with every question.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::error::{Error, Result};
use crate::explain::page::Subject;
use crate::model::{Instance, Model};
use crate::study::{Options, Study};

/// A model with its parameter values and one of its checks.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Request {
    pub text: String,
    /// Parameter values, as `--set` takes them.
    #[serde(default)]
    pub values: BTreeMap<String, String>,
    pub check: Option<String>,
    #[serde(default)]
    pub options: Options,
}

impl Request {
    pub fn study(&self) -> Result<Study> {
        let mut study = Study::new(&Model::parse(&self.text)?);
        study.options = self.options.clone();
        for (name, value) in &self.values {
            study.set(name, value)?;
        }
        Ok(study)
    }

    /// Calls `work` with the model filled in for no check, so that one which sets parameters changes nothing.
    pub fn with_instance<T>(&self, work: impl FnOnce(&Study, &Instance) -> Result<T>) -> Result<T> {
        let study = self.study()?;
        work(&study, &study.instance(None)?)
    }

    pub fn with_subject<T>(&self, work: impl FnOnce(&Subject) -> Result<T>) -> Result<T> {
        let study = self.study()?;
        let check = self.check.as_deref().map(|name| study.model().check(name)).transpose()?;
        let (seed, limits) = (study.seed(), &study.options.limits);
        work(&Subject { model: study.model(), values: study.values(), check, seed, limits })
    }

    pub fn check(&self) -> Result<&str> {
        self.check.as_deref().ok_or_else(|| Error::input("the model has no check"))
    }
}
