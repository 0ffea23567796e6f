//! What the page sends with every question.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Options, Study};
use crate::error::{Error, Result};
use crate::model::{Instance, Model};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Request {
    pub text: String,
    /// Parameter values, as `--set` takes them.
    pub values: BTreeMap<String, String>,
    pub check: Option<String>,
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

    /// The model with its values filled in, and the check's query if one is named.
    pub fn instance(&self) -> Result<Instance> {
        self.study()?.instance(self.check.as_deref())
    }

    pub fn check(&self) -> Result<&str> {
        self.check.as_deref().ok_or_else(|| Error::input("the model has no check"))
    }
}
