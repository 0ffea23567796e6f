//! Generated networks, judged by the equations written out again in SI units.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

use super::*;

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    /// Uniform in the logarithm.
    fn between(&mut self, (low, high): (f64, f64)) -> f64 {
        low * (high / low).powf(self.unit())
    }
}

struct Ranges {
    length: (f64, f64),
    diameter: (f64, f64),
    demand: (f64, f64),
    supply: (f64, f64),
}

const USUAL: Ranges =
    Ranges { length: (5.0, 1000.0), diameter: (0.05, 0.3), demand: (1.0, 100.0), supply: (30.0, 80.0) };
/// Most pipes are near the ends of the laminar and turbulent ranges.
const SLOW: Ranges =
    Ranges { length: (50.0, 500.0), diameter: (0.08, 0.12), demand: (1.0, 15.0), supply: (40.0, 40.1) };
const WILD: Ranges =
    Ranges { length: (1e-3, 1e5), diameter: (2e-3, 3.0), demand: (1e-9, 1e4), supply: (1.0, 1e5) };

struct Sample {
    fluid: Fluid,
    conditions: Conditions,
    /// Length, diameter and roughness.
    sizes: Vec<[f64; 3]>,
}

#[derive(Clone, Copy)]
enum Shape {
    /// Pipes join nodes at random, so there are loops, parallel pipes, dead ends, islands and lone nodes.
    Tangle,
    /// A square grid with this many nodes along a side.
    Grid(usize),
}

fn sample(seed: u64, ranges: &Ranges, shape: Shape) -> Sample {
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(seed));
    let fluid = Fluid {
        density: dice.between((0.08, 2.0)),
        viscosity: dice.between((8e-6, 2e-5)),
        temperature: dice.between((250.0, 320.0)),
    };
    let count = if let Shape::Grid(side) = shape { side * side } else { 2 + dice.below(40) };
    let supplies = 1 + dice.below(3);
    let nodes = (0..count)
        .map(|i| match dice.below(4) {
            _ if i < supplies => Node { supply: Some(dice.between(ranges.supply)), ..Node::default() },
            0 => Node::default(),
            _ => Node { demand: dice.between(ranges.demand), ..Node::default() },
        })
        .collect();
    let ends: Vec<(usize, usize)> = match shape {
        Shape::Tangle => (0..dice.below(3 * count))
            .map(|_| {
                let from = dice.below(count);
                (from, (from + 1 + dice.below(count - 1)) % count)
            })
            .collect(),
        Shape::Grid(side) => {
            let across = (0..count).filter(|i| i % side > 0).map(|i| (i - 1, i));
            across.chain((side..count).map(|i| (i, i - side))).collect()
        }
    };
    let (pipes, sizes) = (ends.into_iter())
        .map(|(from, to)| {
            let (length, diameter) = (dice.between(ranges.length), dice.between(ranges.diameter));
            let roughness = if dice.below(5) == 0 { 0.0 } else { diameter * dice.between((1e-6, 0.05)) };
            let friction = Friction::new(fluid, length, diameter, roughness);
            (Pipe { from, to, open: dice.below(10) > 0, friction }, [length, diameter, roughness])
        })
        .unzip();
    Sample { fluid, conditions: Conditions { nodes, pipes }, sizes }
}

fn colebrook_by_bisection(reynolds: f64, relative_roughness: f64) -> f64 {
    let (mut low, mut high) = (1e-4_f64, 1.0);
    for _ in 0..70 {
        let f = 0.5 * (low + high);
        let right = -2.0 * (relative_roughness / 3.71 + 2.51 / (reynolds * f.sqrt())).log10();
        if 1.0 / f.sqrt() > right { low = f } else { high = f }
    }
    low
}

/// p1² − p2² in mbar², and the Reynolds number.
fn darcy_weisbach(fluid: Fluid, [length, diameter, roughness]: [f64; 3], rate: f64) -> (f64, f64) {
    let (mass, section) = (fluid.density * rate / 3600.0, std::f64::consts::PI * diameter * diameter / 4.0);
    let reynolds = mass.abs() * diameter / (fluid.viscosity * section);
    let turbulent = |reynolds| colebrook_by_bisection(reynolds, roughness / diameter);
    let friction = match reynolds {
        ..1e-200 => 0.0,
        ..=2000.0 => 64.0 / reynolds,
        4000.0.. => turbulent(reynolds),
        _ => 0.032 + (turbulent(4000.0) - 0.032) * (reynolds - 2000.0) / 2000.0,
    };
    let pressure_per_density = 101_325.0 / fluid.density * fluid.temperature / 288.15;
    (
        friction * length / diameter * pressure_per_density * mass * mass.abs() / section.powi(2) / 1e4,
        reynolds,
    )
}

fn connected(conditions: &Conditions) -> Vec<bool> {
    let mut online: Vec<bool> = conditions.nodes.iter().map(|node| node.supply.is_some()).collect();
    let open = || conditions.pipes.iter().filter(|pipe| pipe.open);
    while open().any(|pipe| online[pipe.from] != online[pipe.to]) {
        for pipe in open() {
            let either = online[pipe.from] || online[pipe.to];
            (online[pipe.from], online[pipe.to]) = (either, either);
        }
    }
    online
}

/// Checks one network, and counts its laminar, bridging and turbulent pipes.
fn check(seed: u64, ranges: &Ranges, shape: Shape, regimes: &mut [usize; 3]) {
    let Sample { fluid, conditions, sizes } = sample(seed, ranges, shape);
    let steady = solve(&conditions).unwrap_or_else(|| panic!("seed {seed}: no steady state"));
    let online = connected(&conditions);
    let squared: Vec<_> =
        (0..online.len()).map(|node| steady.squared_excess(&conditions, node, 0.0)).collect();
    assert_eq!(squared.iter().map(Option::is_some).collect::<Vec<_>>(), online, "seed {seed}");

    let highest = squared.iter().flatten().fold(0.0_f64, |highest, value| highest.max(value.abs()));
    let mut received = vec![0.0; online.len()];
    for ((pipe, &size), &rate) in conditions.pipes.iter().zip(&sizes).zip(&steady.rates) {
        received[pipe.from] -= rate;
        received[pipe.to] += rate;
        let Some((from, to)) = squared[pipe.from].zip(squared[pipe.to]).filter(|_| pipe.open) else {
            assert_eq!(rate, 0.0, "seed {seed}");
            continue;
        };
        let (loss, reynolds) = darcy_weisbach(fluid, size, rate);
        assert!((from - to - loss).abs() <= 2e-10 * highest, "seed {seed}: {from} - {to} is not {loss}");
        regimes[usize::from(reynolds > 2000.0) + usize::from(reynolds >= 4000.0)] += 1;
    }
    let throughput: f64 = steady.rates.iter().map(|rate| rate.abs()).sum();
    for (i, node) in
        conditions.nodes.iter().enumerate().filter(|&(i, node)| online[i] && node.supply.is_none())
    {
        assert!((received[i] - node.demand).abs() <= 1e-14 * throughput, "seed {seed}, node {i}");
    }
}

#[test]
fn mass_is_conserved_and_every_pipe_meets_its_equation() {
    for ranges in [USUAL, SLOW, WILD] {
        let mut regimes = [0; 3];
        (0..400).for_each(|seed| check(seed, &ranges, Shape::Tangle, &mut regimes));
        check(1, &ranges, Shape::Grid(40), &mut regimes);
        assert!(regimes.iter().all(|&pipes| pipes > 100), "too few pipes in one regime: {regimes:?}");
    }
}

#[test]
fn the_regulation_target_is_the_least_pressure_that_serves_all() {
    let mut with_other_supplies = 0;
    for seed in 0..300 {
        let mut conditions = sample(seed, &USUAL, Shape::Tangle).conditions;
        let online = connected(&conditions);
        let loads = || (0..online.len()).filter(|&node| online[node]);
        let pressures = |conditions: &Conditions, supply: f64| {
            let mut conditions = conditions.clone();
            conditions.nodes[0].supply = Some(supply);
            let steady = solve(&conditions).unwrap();
            (0..online.len()).map(|node| steady.pressure(&conditions, node)).collect::<Vec<_>>()
        };
        // Each node needs what it has at 70 mbar or less, and one that depends on the supply needs all of it.
        let (at_70, at_69) = (pressures(&conditions, 70.0), pressures(&conditions, 69.0));
        let follows = |&node: &usize| node > 0 && at_70[node].unwrap() - at_69[node].unwrap() > 0.01;
        let Some(critical) = loads().find(follows) else { continue };
        for node in loads().filter(|&node| at_70[node].unwrap().is_finite()) {
            conditions.nodes[node].needs =
                Some(at_70[node].unwrap() - if node == critical { 0.0 } else { 3.0 });
        }
        let target = regulation_target(&conditions, 0).unwrap();
        assert!((target - 70.0).abs() < 1e-6, "seed {seed}: {target}");

        conditions.nodes[critical].tolerates = at_69[critical];
        let target = regulation_target(&conditions, 0).unwrap();
        assert!((target - 69.0).abs() < 1e-6, "seed {seed}: {target}");
        with_other_supplies += usize::from(at_70[critical].unwrap() - at_69[critical].unwrap() < 0.9);
    }
    assert!(with_other_supplies > 30, "{with_other_supplies}");
}
