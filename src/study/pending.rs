//! The doors of the engines that are still being written.

macro_rules! door {
    ($name:literal) => {
        use crate::error::{Error, Result};
        use crate::estimate::Curve;
        use crate::{limits::Limits, model::Instance};

        pub fn solve(_: &Instance, _: &[f64], _: &Limits) -> Result<Curve> {
            Err(Error::not_applicable(concat!(
                "the engine `",
                $name,
                "` is not wired in src/study/pending.rs yet"
            )))
        }
    };
}

// Replace a module by `pub(crate) use crate::NAME;` once its engine is there.
pub(crate) use crate::classes;

pub(crate) use crate::markov;

pub(crate) use crate::regions;

pub(crate) use crate::simulation;
