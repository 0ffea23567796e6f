//! The steady state of a pipe network under one set of boundary conditions.
//!
//! Pressures are in mbar gauge and rates in Sm³/h. The equations are linear in the squares of the absolute
//! pressures, and they have exactly one solution in those. Where a square comes out negative, no pressure
//! has it: the pipes cannot carry the demand.

mod forest;
mod friction;
mod laplacian;
mod newton;
mod regulation;
#[cfg(test)]
mod tests;

use friction::AMBIENT;
pub use friction::{Fluid, Friction};
pub use newton::solve;
pub use regulation::regulation_target;

/// A network with all of its boundary conditions as numbers.
#[derive(Clone, Debug)]
pub struct Conditions {
    pub nodes: Vec<Node>,
    pub pipes: Vec<Pipe>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Node {
    /// The pressure, where the node is a supply.
    pub supply: Option<f64>,
    pub demand: f64,
    pub needs: Option<f64>,
    pub tolerates: Option<f64>,
}

/// A pipe between two different nodes.
#[derive(Clone, Copy, Debug)]
pub struct Pipe {
    pub from: usize,
    pub to: usize,
    pub open: bool,
    pub friction: Friction,
}

impl Pipe {
    fn other_end(&self, node: usize) -> usize {
        if self.from == node { self.to } else { self.from }
    }
}

/// The solution. Each node is measured from a supply, so that a small loss is not rounded away beside a
/// large pressure, and a node to which nothing flows has exactly its supply's pressure.
#[derive(Debug)]
pub struct SteadyState {
    /// Positive from `from` to `to`, and 0 in pipes that are shut or offline.
    pub rates: Vec<f64>,
    roots: Vec<Option<usize>>,
    /// By how much each node's squared absolute pressure is below that of its root.
    drops: Vec<f64>,
}

impl SteadyState {
    /// The pressure at `node`: `None` where it is offline, and NaN where its square is negative.
    pub fn pressure(&self, conditions: &Conditions, node: usize) -> Option<f64> {
        let supply = conditions.nodes[self.roots[node]?].supply?;
        let (absolute, drop) = (AMBIENT + supply, self.drops[node]);
        Some(supply - drop / (absolute + (absolute * absolute - drop).sqrt()))
    }

    /// By how much the squared absolute pressure at `node` exceeds that of `limit`.
    fn squared_excess(&self, conditions: &Conditions, node: usize, limit: f64) -> Option<f64> {
        Some(squared_difference(conditions.nodes[self.roots[node]?].supply?, limit) - self.drops[node])
    }
}

/// The difference of the absolute squares of two gauge pressures.
fn squared_difference(a: f64, b: f64) -> f64 {
    (a - b) * (2.0 * AMBIENT + a + b)
}
