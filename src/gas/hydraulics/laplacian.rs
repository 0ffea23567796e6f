//! The linear system of one Newton step: the weighted Laplacian of the meshed part, grounded at the supplies.

use super::Conditions;
use super::forest::Branch;
use crate::numeric::sparse::Ldl;

/// Keeps the pivots positive where conductances differ by more than floats resolve. A heavier diagonal
/// still gives a direction of descent, so it cannot change the solution.
const DIAGONAL: f64 = 1.0 + 1e-14;

pub struct Laplacian {
    /// The node of each row.
    nodes: Vec<usize>,
    /// Each of the matrix's entries, as a pipe and the multiple of its conductance.
    entries: Vec<(usize, f64)>,
    factors: Ldl,
}

impl Laplacian {
    pub fn new(conditions: &Conditions, meshed: &[Branch], chords: &[usize]) -> Option<Self> {
        let nodes: Vec<usize> = meshed.iter().map(|branch| branch.node).collect();
        let mut rows = vec![None; conditions.nodes.len()];
        nodes.iter().enumerate().for_each(|(row, &node)| rows[node] = Some(row));
        let (mut places, mut entries) = (Vec::new(), Vec::new());
        for pipe in meshed.iter().map(|branch| branch.pipe).chain(chords.iter().copied()) {
            let (from, to) = (rows[conditions.pipes[pipe].from], rows[conditions.pipes[pipe].to]);
            for (row, column, weight) in [(from, from, DIAGONAL), (to, to, DIAGONAL), (from, to, -1.0)] {
                if let Some(place) = row.zip(column) {
                    places.push(place);
                    entries.push((pipe, weight));
                }
            }
        }
        Some(Self { factors: Ldl::new(nodes.len(), &places)?, nodes, entries })
    }

    /// `None` if a pivot vanishes.
    pub fn factorise(&mut self, resistances: &[f64]) -> Option<()> {
        let values: Vec<f64> =
            self.entries.iter().map(|&(pipe, weight)| weight / resistances[pipe]).collect();
        self.factors.factorise(&values)
    }

    /// The potentials at which the factored pipes carry `inflows` to the supplies, where they are 0.
    pub fn solve(&self, inflows: &[f64]) -> Vec<f64> {
        let mut potentials = vec![0.0; inflows.len()];
        let solution = self.factors.solve(self.nodes.iter().map(|&node| inflows[node]));
        self.nodes.iter().zip(solution).for_each(|(&node, value)| potentials[node] = value);
        potentials
    }
}
