//! A repair model: components, the units that repair them, fault trees and disasters.
//!
//! Elements count in the order of their kind's declarations.

mod fault_tree;
mod lower;

use serde::{Deserialize, Serialize};

pub(super) use lower::lower;

#[derive(Clone, Debug, PartialEq)]
pub struct Plant {
    pub components: Vec<Component>,
    pub units: Vec<Unit>,
    pub systems: Vec<System>,
    pub disasters: Vec<Disaster>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    pub declaration: usize,
    pub copies: u16,
    /// The copies that full service takes. The others are spares.
    pub need: u16,
    pub mttf: f64,
    /// Present wherever the component is repaired.
    pub mttr: Option<f64>,
    /// A waiting spare's share of the failure rate.
    pub standby: f64,
    /// Per failed copy and unit of time.
    pub cost: f64,
    pub priority: f64,
    pub unit: Option<usize>,
}

impl Component {
    /// The rate at which one more copy fails.
    pub fn failure_rate(&self, failed: u16) -> f64 {
        let working = self.copies - failed;
        let active = working.min(self.need);
        (f64::from(active) + self.standby * f64::from(working - active)) / self.mttf
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Strategy {
    Dedicated,
    FirstCome,
    FastestRepair,
    FastestFailure,
    ByPriority,
    None,
}

impl Strategy {
    pub const ALL: [Self; 6] = [
        Self::Dedicated,
        Self::FirstCome,
        Self::FastestRepair,
        Self::FastestFailure,
        Self::ByPriority,
        Self::None,
    ];

    /// What a model calls each of `ALL`.
    pub const WORDS: [&str; 6] =
        ["dedicated", "first_come", "fastest_repair", "fastest_failure", "by_priority", "none"];

    /// A free crew takes the waiting copy of the lowest rank, and among equals the one that failed first.
    pub fn rank(self, component: &Component) -> f64 {
        match self {
            Self::FastestRepair => component.mttr.unwrap_or(0.0),
            Self::FastestFailure => component.mttf,
            Self::ByPriority => 0.0 - component.priority,
            Self::Dedicated | Self::FirstCome | Self::None => 0.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    pub declaration: usize,
    pub components: Vec<usize>,
    pub strategy: Strategy,
    /// As written. See `Plant::crews`.
    pub crews: usize,
    /// Per crew and unit of time.
    pub idle_cost: f64,
    pub busy_cost: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct System {
    pub declaration: usize,
    pub fails: Gate,
}

/// A fault tree. No system's tree leads back to it.
#[derive(Clone, Debug, PartialEq)]
pub enum Gate {
    Component(usize),
    System(usize),
    /// Fails with any input, so its level is their least.
    Or(Vec<Gate>),
    /// Fails with all inputs, so its level is their mean.
    And(Vec<Gate>),
}

impl Gate {
    pub fn inputs(&self) -> &[Gate] {
        if let Gate::Or(inputs) | Gate::And(inputs) = self { inputs } else { &[] }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Disaster {
    /// Components with how many of their copies fail, in the order written.
    pub failures: Vec<(usize, u16)>,
}

impl Plant {
    /// All the copies that a unit serves.
    pub fn copies(&self, unit: &Unit) -> usize {
        unit.components.iter().map(|&component| usize::from(self.components[component].copies)).sum()
    }

    /// The crews that a unit has: under dedicated repair, one for each copy.
    pub fn crews(&self, unit: &Unit) -> usize {
        if unit.strategy == Strategy::Dedicated { self.copies(unit) } else { unit.crews }
    }
}
