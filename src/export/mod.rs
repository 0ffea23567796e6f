//! Writes a model, with its parameters filled in, for other tools.

mod dot;
mod hpng;

pub use dot::dot;
pub use hpng::{hpng_xml, hpnmg_xml};
