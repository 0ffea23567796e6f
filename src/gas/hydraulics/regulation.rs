//! The pressure to which a supply should be raised while a pipe is out.

use super::forest::Incidence;
use super::{AMBIENT, Conditions, Node, solve, squared_difference};
use crate::numeric::root::Bracket;

/// The width, as a share of the squared pressure, to which a target is enclosed.
const PRECISION: f64 = 1e-13;

/// The least pressure at `supply` that gives each node in its reach what it needs, but no more than each of
/// them tolerates, and not below 0. Other supplies keep their pressures. `None` where [`solve`] fails.
pub fn regulation_target(conditions: &Conditions, supply: usize) -> Option<f64> {
    let (reach, alone) = reach(conditions, supply);
    let limits = |limit: fn(&Node) -> Option<f64>| -> Vec<(usize, f64)> {
        reach.iter().filter_map(|&node| Some((node, limit(&conditions.nodes[node])?))).collect()
    };
    let (needs, tolerates) = (limits(|node| node.needs), limits(|node| node.tolerates));
    if needs.is_empty() {
        return Some(0.0);
    }

    // Both clauses say when to stop raising: once all have enough, or once one has all that it tolerates.
    let mut trial = conditions.clone();
    let mut excess = |squared: f64| {
        trial.nodes[supply].supply = Some(gauge(squared));
        let steady = solve(&trial)?;
        let over = |&(node, limit): &(usize, f64)| steady.squared_excess(&trial, node, limit);
        let least = needs.iter().filter_map(over).fold(f64::INFINITY, f64::min);
        Some(tolerates.iter().filter_map(over).fold(least, f64::max))
    };
    let at_ambient = excess(0.0)?;
    if at_ambient >= 0.0 {
        return Some(0.0);
    }
    // Behind a single supply the rates are fixed, so all squared pressures rise by as much as its own.
    let squared = if alone { -at_ambient } else { root(excess, at_ambient)? };
    Some(gauge(squared))
}

/// The gauge pressure whose absolute square exceeds the ambient one by `squared`.
fn gauge(squared: f64) -> f64 {
    squared / ((AMBIENT * AMBIENT + squared).sqrt() + AMBIENT)
}

/// The nodes whose pressure follows that of `supply`, and whether no other supply feeds them.
fn reach(conditions: &Conditions, supply: usize) -> (Vec<usize>, bool) {
    let incident = Incidence::new(conditions);
    let mut seen = vec![false; conditions.nodes.len()];
    seen[supply] = true;
    let (mut reach, mut pending, mut alone) = (Vec::new(), vec![supply], true);
    while let Some(node) = pending.pop() {
        for &pipe in incident.at(node) {
            let next = conditions.pipes[pipe].other_end(node);
            if std::mem::replace(&mut seen[next], true) {
                continue;
            }
            if conditions.nodes[next].supply.is_some() {
                alone = false;
            } else {
                reach.push(next);
                pending.push(next);
            }
        }
    }
    (reach, alone)
}

/// Where an increasing function that is negative at 0 turns positive. The result is the upper end of a
/// bracket of relative width [`PRECISION`].
fn root(mut excess: impl FnMut(f64) -> Option<f64>, at_zero: f64) -> Option<f64> {
    let mut low = (0.0, at_zero);
    let first = (-2.0 * at_zero).max(squared_difference(1.0, 0.0));
    let mut high = (first, excess(first)?);
    while high.1 < 0.0 {
        low = high;
        high = (4.0 * low.0, excess(4.0 * low.0)?);
    }
    let mut bracket = Bracket::new([low.0, high.0], [low.1, high.1], PRECISION * (AMBIENT * AMBIENT + low.0));
    while let Some(squared) = bracket.trial() {
        bracket.narrow(squared, excess(squared)?, None);
    }
    Some(bracket.ends[1])
}
