//! Writes a model, with its parameters filled in, for other tools.

mod arcs;
mod dot;
mod hpng;

use serde::Deserialize;

#[cfg(any(test, target_arch = "wasm32"))]
pub use arcs::{Arc, ArcKind, arcs};
pub use dot::dot;
#[cfg(feature = "cli")]
pub use hpng::caveats;
pub use hpng::{hpng_xml, hpnmg_xml};

use crate::error::Result;
use crate::model::Instance;

/// A format to write. Each variant's comment is its line in the command's help.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ExportFormat"))]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Export {
    /// Polder's own language
    Polder,
    /// The XML of HYPEG
    HpngXml,
    /// The same, as hpnmg reads it
    HpnmgXml,
    /// A picture of the net, for Graphviz
    Dot,
}

impl Export {
    pub fn write(self, instance: &Instance) -> Result<String> {
        match self {
            Self::Polder => Ok(instance.model.text().to_owned()),
            Self::HpngXml => hpng_xml(instance),
            Self::HpnmgXml => hpnmg_xml(instance),
            Self::Dot => Ok(dot(instance)),
        }
    }
}
