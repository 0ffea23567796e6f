//! The fastest rates by brute force, in whole numbers.
//!
//! The solutions are a union of polytopes, so a fastest one is a corner. At a corner each flow is at 0 or at its
//! nominal rate, or is fixed by balanced tanks and equal shares. This tries every such point against the rules.

use super::nets::{Arc, Net, Tank};

/// The rates are `rates / scale`.
struct Point {
    rates: Vec<i64>,
    scale: i64,
}

/// The flows that compete on one side of a tank, each with its claim as a fraction.
type Group = Vec<(usize, Arc, [i64; 2])>;

/// A tank's inflows, outflows and overflows.
fn groups(net: &Net, tank: usize) -> [Group; 3] {
    let mut groups: [Group; 3] = Default::default();
    for (index, flow) in net.flows.iter().enumerate() {
        for &arc in flow.outputs.iter().filter(|arc| arc.tank == tank) {
            groups[0].push((index, arc, [arc.share * flow.rate.unwrap_or(1), 1]));
        }
        for &arc in flow.inputs.iter().filter(|arc| arc.tank == tank) {
            match flow.rate {
                Some(rate) => groups[1].push((index, arc, [arc.share * rate, 1])),
                None => groups[2].push((index, arc, [arc.share, arc.weight])),
            }
        }
    }
    groups
}

/// The rates that are at least those of each solution, if they are a solution too.
pub fn fastest(net: &Net) -> Option<Vec<f64>> {
    let tanks: Vec<_> = (0..net.tanks.len()).map(|tank| (net.gains(tank), groups(net, tank))).collect();
    let mut planes: Vec<Vec<i64>> = tanks.iter().map(|tank| tank.0.clone()).collect();
    for group in tanks.iter().flat_map(|tank| &tank.1) {
        for (index, (a, own, claim)) in group.iter().enumerate() {
            for (b, _, rival) in group[..index].iter().filter(|it| it.1.priority == own.priority) {
                let mut plane = vec![0; net.flows.len()];
                (plane[*a], plane[*b]) = (claim[1] * rival[0], -rival[1] * claim[0]);
                planes.push(plane);
            }
        }
    }
    let mut solutions = Vec::new();
    corners(net, &planes, &mut Vec::new(), 1, &mut |point| {
        if meets_the_rules(net, &tanks, point) {
            solutions.push(Point { rates: point.rates.clone(), scale: point.scale });
        }
    });
    assert!(!solutions.is_empty());
    let wide = i128::from;
    let reaches = |a: &Point, b: &Point| {
        a.rates.iter().zip(&b.rates).all(|(&x, &y)| wide(x) * wide(b.scale) >= wide(y) * wide(a.scale))
    };
    let best = solutions.iter().find(|a| solutions.iter().all(|b| reaches(a, b)))?;
    Some(best.rates.iter().map(|&rate| rate as f64 / best.scale as f64).collect())
}

/// Takes each set of planes, solved for each set of flows. In `solved` each flow has the weight `scale` (Bareiss).
fn corners(
    net: &Net,
    planes: &[Vec<i64>],
    solved: &mut [(usize, Vec<i64>)],
    scale: i64,
    visit: &mut dyn FnMut(&Point),
) {
    let fixed: Vec<usize> =
        (0..net.flows.len()).filter(|flow| solved.iter().all(|it| it.0 != *flow)).collect();
    let running: Vec<usize> = fixed.iter().copied().filter(|&flow| net.flows[flow].rate.is_some()).collect();
    let mut point = Point { rates: vec![0; net.flows.len()], scale: scale.abs() };
    for choice in 0..1 << running.len() {
        for (bit, &flow) in running.iter().enumerate() {
            point.rates[flow] = (choice >> bit & 1) * net.flows[flow].rate.unwrap() * point.scale;
        }
        let is_inside = solved.iter().all(|(flow, plane)| {
            let rate = -running.iter().map(|&it| plane[it] * point.rates[it]).sum::<i64>() / scale;
            point.rates[*flow] = rate;
            rate > 0 && net.flows[*flow].rate.is_none_or(|nominal| rate < nominal * point.scale)
        });
        if is_inside {
            visit(&point);
        }
    }
    for &flow in fixed.iter().filter(|&&flow| solved.last().is_none_or(|last| flow > last.0)) {
        for (index, pivot) in planes.iter().enumerate().filter(|it| it.1[flow] != 0) {
            let reduce = |plane: &Vec<i64>| -> Vec<i64> {
                plane
                    .iter()
                    .zip(pivot)
                    .map(|(own, other)| (own * pivot[flow] - other * plane[flow]) / scale)
                    .collect()
            };
            // An earlier plane that could have been the pivot has had its turn.
            let rest = planes.iter().enumerate().filter(|&(other, plane)| other > index || plane[flow] == 0);
            let rest: Vec<_> = rest.map(|it| reduce(it.1)).collect();
            let mut solved: Vec<_> = solved.iter().map(|it| (it.0, reduce(&it.1))).collect();
            solved.push((flow, pivot.clone()));
            corners(net, &rest, &mut solved, pivot[flow], visit);
        }
    }
}

fn meets_the_rules(net: &Net, tanks: &[(Vec<i64>, [Group; 3])], Point { rates, scale }: &Point) -> bool {
    // The flows that a group holds back, as bits.
    let held = |group: &Group| -> usize {
        let is_held = |(flow, arc, claim): &&(usize, Arc, [i64; 2])| {
            group.iter().all(|(other, rival, rivals)| match rival.priority - arc.priority {
                0 => rates[*other] * rivals[1] * claim[0] <= rates[*flow] * claim[1] * rivals[0],
                gap => gap > 0 || rates[*other] == 0,
            })
        };
        group.iter().filter(is_held).map(|it| 1 << it.0).sum()
    };
    let is_nominal = |flow: &usize| net.flows[*flow].rate.is_some_and(|rate| rates[*flow] == rate * scale);
    let mut explained = vec![(0..rates.len()).filter(is_nominal).map(|flow| 1 << flow).sum::<usize>()];
    for (&kind, (gains, [inflows, outflows, overflows])) in net.tanks.iter().zip(tanks) {
        let drift: i64 = gains.iter().zip(rates).map(|(gain, rate)| gain * rate).sum();
        let is_dry = overflows.iter().all(|it| rates[it.0] == 0);
        if drift < 0 && (kind != Tank::Full || !is_dry) || drift > 0 && kind != Tank::Empty {
            return false;
        }
        // A tank is short of water, spills its surplus or is short of room, but only one of these.
        let mut states = Vec::new();
        if is_dry {
            let starved = if drift == 0 && kind != Tank::Full { held(outflows) } else { 0 };
            states.push(starved | overflows.iter().map(|it| 1 << it.0).sum::<usize>());
        }
        if drift == 0 && kind != Tank::Empty {
            states.extend([held(overflows), held(inflows)]);
        }
        explained =
            explained.iter().flat_map(|flows| states.iter().map(move |state| flows | state)).collect();
    }
    explained.contains(&((1 << rates.len()) - 1))
}
