//! Rings of full tanks that overflow into each other.
//!
//! Water that goes round such a ring adds to every surplus on its way, without end. So a ring that cannot get rid of
//! its surplus is a *pool*: it acts as one full tank, and its overflows carry only what keeps its tanks full.

use std::cmp::Ordering;

use super::simplex::{GaveUp, Work};
use crate::model::{FluidArc, compare};
use crate::net::rates::allocation::Problem;
use crate::numeric::distinct;

/// What rings may do. Each counts only where those before it allow no solution.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Leeway {
    /// No water goes round a ring whose weights would make more of it.
    Strict,
    /// It does, as far as the shares of the ways out send it.
    Round,
    /// Weights make up for what those shares take. So each whole ring is a pool that uses all its ways out.
    Pooled,
    /// The same happens in a part of a ring. So an overflow of a ring may stand still.
    Shut,
}

#[derive(PartialEq)]
pub struct Pool {
    pub tanks: Vec<usize>,
    /// The overflows that lead from each of its tanks to each other.
    pub flows: Vec<usize>,
}

#[derive(Default)]
pub struct Rings {
    /// The overflows that lie on a ring, and their sources.
    pub flows: Vec<usize>,
    pub tanks: Vec<usize>,
    /// The whole rings.
    pub whole: Vec<Pool>,
    /// The rings that lose no water by their weights, and those inside them that priorities keep water in.
    closed: Vec<Pool>,
}

pub fn source<'a>(problem: &Problem<'a>, overflow: usize) -> &'a FluidArc {
    &problem.net.flows[overflow].inputs[0]
}

fn targets<'a>(problem: &Problem<'a>, overflow: usize) -> impl Iterator<Item = usize> + 'a {
    problem.net.flows[overflow].outputs.iter().map(|arc| arc.tank)
}

impl Rings {
    pub fn new(problem: &Problem) -> Self {
        let whole = connected(problem, &problem.circling());
        let flows = distinct(whole.iter().flat_map(|ring| ring.flows.iter().copied()));
        let tanks = distinct(flows.iter().map(|&flow| source(problem, flow).tank));
        let (mut pools, mut taken, mut left) = (Vec::new(), Vec::new(), flows.clone());
        // Each tank's first choices close rings. Then each such ring's best ways out close wider ones.
        let mut leaders: Vec<usize> = (0..problem.binding.len()).collect();
        while !left.is_empty() {
            let mut best = vec![f64::NEG_INFINITY; leaders.len()];
            for arc in left.iter().map(|&flow| source(problem, flow)) {
                best[leaders[arc.tank]] = arc.priority.max(best[leaders[arc.tank]]);
            }
            let rings = connected(problem, &taken);
            let is_shut = |tank: usize| {
                // A tank whose first choice leads out of its own ring has no use for its second.
                let within = |other: usize| leaders[other] == leaders[tank];
                let mut own = taken.iter().filter(|&&flow| within(source(problem, flow).tank));
                own.all(|flow| rings.iter().any(|ring| ring.flows.contains(flow)))
            };
            let is_next = |flow: &usize| {
                let arc = source(problem, *flow);
                arc.priority == best[leaders[arc.tank]] && is_shut(arc.tank)
            };
            let (next, rest): (Vec<usize>, _) = left.iter().copied().partition(is_next);
            (taken, left) = match next.is_empty() {
                true => (flows.clone(), next),
                false => (distinct([taken, next].concat()), rest),
            };
            for ring in connected(problem, &taken) {
                ring.tanks.iter().for_each(|&tank| leaders[tank] = ring.tanks[0]);
                if !pools.contains(&ring) && !ring.scales(problem, &ring.flows, Ordering::Less) {
                    pools.push(ring);
                }
            }
        }
        Self { flows, tanks, whole, closed: pools }
    }

    pub fn leeways(&self) -> &'static [Leeway] {
        if self.whole.is_empty() {
            &[Leeway::Strict]
        } else {
            &[Leeway::Strict, Leeway::Round, Leeway::Pooled, Leeway::Shut]
        }
    }

    pub fn pools(&self, leeway: Leeway) -> &[Pool] {
        if leeway >= Leeway::Pooled { &self.whole } else { &self.closed }
    }

    /// Each way round that passes no tank twice, and brings back more than it took.
    pub fn growing_circuits(&self, problem: &Problem, work: &Work) -> Result<Vec<Vec<usize>>, GaveUp> {
        let growing = self.whole.iter().filter(|ring| ring.scales(problem, &ring.flows, Ordering::Greater));
        let flows = distinct(growing.flat_map(|ring| ring.flows.iter().copied()));
        let grows = |path: &[usize]| {
            self.whole
                .iter()
                .any(|it| it.flows.contains(&path[0]) && it.scales(problem, path, Ordering::Greater))
        };
        let (mut circuits, mut paths) =
            (Vec::new(), flows.iter().map(|&flow| vec![flow]).collect::<Vec<_>>());
        while let Some(path) = paths.pop() {
            work.spend(100 + flows.len() + path.len())?;
            for tank in targets(problem, path[path.len() - 1]) {
                match path.iter().position(|&flow| source(problem, flow).tank == tank) {
                    Some(0) if grows(&path) => circuits.push(path.clone()),
                    Some(_) => {}
                    None => {
                        let onward =
                            flows.iter().filter(|&&it| it > path[0] && source(problem, it).tank == tank);
                        paths.extend(onward.map(|&flow| [&path[..], &[flow]].concat()));
                    }
                }
            }
        }
        Ok(circuits)
    }
}

impl Pool {
    /// Whether one of its overflows has several targets, of which one outside may hold it back.
    pub fn forks(&self, problem: &Problem) -> bool {
        self.flows.iter().any(|&flow| targets(problem, flow).count() > 1)
    }

    /// Whether some way round through `flows` brings back less than it took, or more, as `change` says.
    fn scales(&self, problem: &Problem, flows: &[usize], change: Ordering) -> bool {
        // Only then does the extreme of what is left of a unit move for ever (Bellman and Ford).
        let mut extreme = vec![1.0; problem.binding.len()];
        (0..=self.tanks.len()).all(|_| {
            let mut has_moved = false;
            for &flow in flows {
                let inner =
                    problem.net.flows[flow].outputs.iter().filter(|arc| self.tanks.contains(&arc.tank));
                let from = source(problem, flow);
                let left =
                    extreme[from.tank] * inner.clone().map(|arc| arc.weight).sum::<f64>() / from.weight;
                for arc in inner {
                    if compare(left, extreme[arc.tank]) == change {
                        (extreme[arc.tank], has_moved) = (left, true);
                    }
                }
            }
            has_moved
        })
    }
}

/// The largest sets of tanks that reach each other through `flows`.
fn connected(problem: &Problem, flows: &[usize]) -> Vec<Pool> {
    let mut neighbours = vec![[Vec::new(), Vec::new()]; problem.binding.len()];
    for &flow in flows {
        for target in targets(problem, flow) {
            neighbours[source(problem, flow).tank][0].push(target);
            neighbours[target][1].push(source(problem, flow).tank);
        }
    }
    let mut rings: Vec<Pool> = Vec::new();
    for start in flows.iter().map(|&flow| source(problem, flow).tank) {
        if rings.iter().any(|ring| ring.tanks.binary_search(&start).is_ok()) {
            continue;
        }
        let [ahead, behind] = [0, 1].map(|direction| {
            let (mut reached, mut stack) =
                (vec![false; neighbours.len()], neighbours[start][direction].clone());
            while let Some(tank) = stack.pop() {
                if !std::mem::replace(&mut reached[tank], true) {
                    stack.extend(&neighbours[tank][direction]);
                }
            }
            reached
        });
        let within = |tank: usize| ahead[tank] && behind[tank];
        if within(start) {
            let is_inner =
                |&flow: &usize| within(source(problem, flow).tank) && targets(problem, flow).any(within);
            let tanks = (0..ahead.len()).filter(|&tank| within(tank)).collect();
            rings.push(Pool { tanks, flows: flows.iter().copied().filter(is_inner).collect() });
        }
    }
    rings
}
