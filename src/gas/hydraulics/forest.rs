//! A spanning forest of the open pipes, rooted at the supplies.
//!
//! Each pipe outside the forest, a chord, closes one loop or joins two supplies. Whatever the chords carry,
//! the forest's pipes can make up every node's balance, so mass is conserved by construction.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Conditions, Pipe};

/// A node with the pipe that ties it to the forest.
#[derive(Clone, Copy)]
pub struct Branch {
    pub node: usize,
    pub parent: usize,
    pub pipe: usize,
    /// 1 where the pipe points at `node`, else -1.
    pub sign: f64,
}

pub struct Forest {
    /// Parents come before their children.
    pub branches: Vec<Branch>,
    pub chords: Vec<usize>,
    /// The supply at the root of each node's tree. Offline nodes have none.
    pub roots: Vec<Option<usize>>,
}

impl Forest {
    /// Prim's forest of least resistance. A chord is then the narrowest pipe of its loop, so an error in its
    /// rate is not magnified by the others.
    pub fn new(conditions: &Conditions) -> Self {
        let Conditions { nodes, pipes } = conditions;
        let incident = Incidence::new(conditions);
        let mut roots: Vec<_> = nodes.iter().enumerate().map(|(i, node)| node.supply.map(|_| i)).collect();
        let mut seen = vec![false; pipes.len()];
        let mut frontier = BinaryHeap::new();
        let mut reach = |node: usize, frontier: &mut BinaryHeap<_>| {
            for &pipe in incident.at(node) {
                if !std::mem::replace(&mut seen[pipe], true) {
                    // Positive floats are ordered as their bits are.
                    frontier.push(Reverse((pipes[pipe].friction.typical_resistance().to_bits(), pipe, node)));
                }
            }
        };
        roots.iter().flatten().for_each(|&supply| reach(supply, &mut frontier));

        let (mut branches, mut chords) = (Vec::new(), Vec::new());
        while let Some(Reverse((_, pipe, parent))) = frontier.pop() {
            let node = pipes[pipe].other_end(parent);
            if roots[node].is_some() {
                chords.push(pipe);
                continue;
            }
            roots[node] = roots[parent];
            branches.push(Branch {
                node,
                parent,
                pipe,
                sign: if pipes[pipe].to == node { 1.0 } else { -1.0 },
            });
            reach(node, &mut frontier);
        }
        Self { branches, chords, roots }
    }

    /// Sets the rates in the forest so that, with those of the chords, each node receives its demand.
    pub fn balance(&self, conditions: &Conditions, rates: &mut [f64]) {
        let mut drawn: Vec<f64> = conditions.nodes.iter().map(|node| node.demand).collect();
        for &chord in &self.chords {
            let Pipe { from, to, .. } = conditions.pipes[chord];
            drawn[from] += rates[chord];
            drawn[to] -= rates[chord];
        }
        for branch in self.branches.iter().rev() {
            rates[branch.pipe] = branch.sign * drawn[branch.node];
            drawn[branch.parent] += drawn[branch.node];
        }
    }

    /// The branches between a chord and a supply. The others are dead ends, whose rates no chord changes.
    pub fn meshed(&self, conditions: &Conditions) -> Vec<Branch> {
        let mut meshed = vec![false; conditions.nodes.len()];
        for &chord in &self.chords {
            meshed[conditions.pipes[chord].from] = true;
            meshed[conditions.pipes[chord].to] = true;
        }
        for branch in self.branches.iter().rev() {
            meshed[branch.parent] |= meshed[branch.node];
        }
        self.branches.iter().filter(|branch| meshed[branch.node]).copied().collect()
    }
}

/// The open pipes at each node.
pub struct Incidence {
    starts: Vec<usize>,
    pipes: Vec<usize>,
}

impl Incidence {
    pub fn new(conditions: &Conditions) -> Self {
        let ends = || {
            let open = conditions.pipes.iter().enumerate().filter(|(_, pipe)| pipe.open);
            open.flat_map(|(i, pipe)| [(pipe.from, i), (pipe.to, i)])
        };
        let mut starts = vec![0; conditions.nodes.len() + 1];
        ends().for_each(|(node, _)| starts[node + 1] += 1);
        (1..starts.len()).for_each(|i| starts[i] += starts[i - 1]);
        let mut pipes = vec![0; starts[conditions.nodes.len()]];
        let mut next = starts.clone();
        for (node, pipe) in ends() {
            pipes[next[node]] = pipe;
            next[node] += 1;
        }
        Self { starts, pipes }
    }

    pub fn at(&self, node: usize) -> &[usize] {
        &self.pipes[self.starts[node]..self.starts[node + 1]]
    }
}
