//! What a steady state means for the customers.

use serde::Serialize;

use super::hydraulics::{Conditions, SteadyState};

/// A node this close to what it needs, in mbar or as a share, has it. A supply that is set to its regulation
/// target leaves one node exactly there, and rounding must not make that one short.
const SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Served,
    /// Connected, but below the pressure that it needs.
    Short,
    /// Cut off from every supply.
    Offline,
    /// Without demand, so that it cannot be unserved.
    Idle,
}

impl Status {
    pub fn is_unserved(self) -> bool {
        matches!(self, Status::Short | Status::Offline)
    }
}

/// The network under one set of boundary conditions. Nodes count as in `Network::nodes`.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct State {
    /// In mbar gauge, and `None` where a node is cut off from every supply.
    pub pressures: Vec<Option<f64>>,
    pub status: Vec<Status>,
    /// In Sm³/h, positive in the direction in which a pipe is written.
    pub rates: Vec<f64>,
    pub unserved_nodes: f64,
    /// The whole demand of the unserved nodes.
    pub unserved_demand: f64,
}

impl State {
    /// Fails with the nodes at which no pressure is left.
    pub(super) fn new(conditions: &Conditions, steady: SteadyState) -> Result<Self, Vec<usize>> {
        let nodes = &conditions.nodes;
        let pressures: Vec<_> = (0..nodes.len()).map(|node| steady.pressure(conditions, node)).collect();
        let drained: Vec<_> =
            (0..nodes.len()).filter(|&node| pressures[node].is_some_and(f64::is_nan)).collect();
        if !drained.is_empty() {
            return Err(drained);
        }
        let status: Vec<_> = (nodes.iter().zip(&pressures))
            .map(|(node, &pressure)| match (pressure, node.needs) {
                _ if node.demand == 0.0 => Status::Idle,
                (None, _) => Status::Offline,
                (Some(has), Some(needs)) if has < needs - SLACK * needs.max(1.0) => Status::Short,
                _ => Status::Served,
            })
            .collect();
        let unserved = || nodes.iter().zip(&status).filter(|(_, status)| status.is_unserved());
        Ok(Self {
            unserved_nodes: unserved().count() as f64,
            unserved_demand: unserved().fold(0.0, |sum, (node, _)| sum + node.demand),
            rates: steady.rates.into_iter().map(|rate| rate + 0.0).collect(),
            pressures,
            status,
        })
    }

    /// The supplies into which more gas flows than out of them.
    pub(super) fn backflow(&self, conditions: &Conditions) -> Vec<usize> {
        let Conditions { nodes, pipes } = conditions;
        let (mut gain, mut largest) = (vec![0.0; nodes.len()], 0.0_f64);
        for (pipe, rate) in pipes.iter().zip(&self.rates) {
            gain[pipe.from] -= rate;
            gain[pipe.to] += rate;
            largest = largest.max(rate.abs());
        }
        (0..nodes.len())
            .filter(|&node| nodes[node].supply.is_some() && gain[node] > SLACK * largest)
            .collect()
    }
}
