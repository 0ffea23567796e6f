//! What an engine is.

use std::any::Any;

use super::budget::Budget;
use super::occupancy::Occupancy;
use super::witness::{Draws, Followed, Witness};
use crate::error::Result;
use crate::limits::Limits;
use crate::method::Method;
use crate::model::Instance;
use crate::net::{Cone, Explored};
use crate::note::Note;
use crate::numeric::Estimate;
use crate::reason::Reason;

/// Takes an instance, a question and a budget. Gives estimates with their notes, or an error.
///
/// An error that holds a [`Reason`] says that this engine does not apply, and the next one is tried.
pub trait Engine: Sync {
    fn about(&self) -> &'static About;

    /// The query at each of the ascending `times`.
    fn curve(
        &self,
        instance: &Instance,
        times: &[f64],
        budget: &Budget,
        memory: &mut Memory,
    ) -> Result<Solved>;

    /// Whether the query's formula holds with a probability above 0, however small, if the engine can tell.
    fn can_hold(&self, _instance: &Instance, _budget: &Budget) -> Result<Option<bool>> {
        Ok(None)
    }

    /// A number within this share of the query's answer is that answer on paper. It is 0 where no agreement shows
    /// that, because some runs may be too unlikely to leave a trace in the digits.
    fn tie(&self, _instance: &Instance, _budget: &Budget) -> Result<f64> {
        Ok(0.0)
    }

    /// For a query that is `F[0, t] condition` or its negation, the probability with each deadline as t.
    fn deadlines(&self, _instance: &Instance, _ascending: &[f64], _budget: &Budget) -> Result<Solved> {
        Err(Reason::Missing.into())
    }

    /// A point for each instance from one pass, if they differ only in the times of their queries.
    fn series(&self, _instances: &[Instance], _budget: &Budget) -> Option<Curve> {
        None
    }

    /// How likely each marking is at each of the ascending `times`, which end at the horizon.
    fn occupancy(&self, _instance: &Instance, _times: &[f64], _budget: &Budget) -> Result<Occupancy> {
        Err(Reason::Missing.into())
    }

    /// A typical run on which the query's formula has the value `truth`, at least up to `end`.
    fn witness(&self, _instance: &Instance, _truth: bool, _end: f64, _budget: &Budget) -> Result<Witness> {
        Err(Reason::Missing.into())
    }

    /// The run with these delays, up to `horizon`, whatever its kinds of motion.
    fn run(&self, _instance: &Instance, _draws: Draws, _horizon: f64, _limits: &Limits) -> Result<Followed> {
        Err(Reason::Missing.into())
    }
}

/// An engine's entry in the list.
pub struct About {
    pub method: Method,
    /// Its line in the command's help.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub summary: &'static str,
    pub cost: Cost,
    /// For these it is tried without being asked for.
    pub subjects: &'static [Subject],
    /// The methods of [`Engine`] that it has.
    pub questions: &'static [Question],
}

/// What an engine is chosen for. Each is a method of [`Engine`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Curve,
    Deadlines,
    Series,
    Occupancy,
    Witness,
    Run,
}

/// What a query is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Net,
    RepairModel,
}

impl Subject {
    pub fn of(instance: &Instance) -> Self {
        if instance.plant.is_some() { Self::RepairModel } else { Self::Net }
    }
}

/// What one answer costs. A search takes fewer steps where each costs more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cost {
    Instant,
    Numerical,
    Sampled,
}

/// What an engine may leave for the next point of a sweep. The sweep drops what that point outdates.
#[derive(Default)]
pub struct Memory {
    /// Holds while the net's modes stay the same.
    pub explored: Option<Explored>,
    /// So does this.
    pub cone: Option<Cone>,
    /// Whether points follow that differ from this one in their distributions alone.
    pub redraws: bool,
    /// Holds for those points.
    pub shape: Option<Box<dyn Any>>,
}

/// A query's answer at each of the times asked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    pub points: Vec<Estimate>,
    /// What the user should know about how they were obtained.
    pub notes: Vec<Note>,
}

/// A curve, with what sampling adds to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Solved {
    pub curve: Curve,
    /// The number of runs, if any were sampled.
    pub runs: Option<u64>,
    /// The verdict of a sequential test on those runs.
    pub holds: Option<bool>,
}

impl From<Curve> for Solved {
    fn from(curve: Curve) -> Self {
        Self { curve, runs: None, holds: None }
    }
}
