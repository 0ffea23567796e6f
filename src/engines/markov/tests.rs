use super::chain::Chain;
use super::plant::{series, solve};
use super::poisson::Weights;
use super::space::StateSpace;
use super::transient::{Aim, Watch, transient};
use super::uniformization::Uniformized;
use super::*;
use crate::Model;
use crate::examples::example;
use crate::limits::Limits;
use crate::model::plant::Plant;
use crate::repair::{self, Dynamics, Groups};

fn instance(text: &str, settings: &[(&str, &str)], check: Option<&str>) -> Instance {
    let model = Model::parse(text).unwrap();
    let mut values = model.values();
    settings.iter().for_each(|(name, value)| model.set(&mut values, name, value).unwrap());
    model.instantiate(&values, check.map(|name| model.check(name).unwrap())).unwrap()
}

/// The whole chain of the first `components` of a plant.
fn chain(plant: &Plant, components: usize) -> Chain {
    let groups = Groups::new(plant);
    let mut dynamics =
        Dynamics::new(plant, groups.around(0..components).iter().map(|&group| &groups.all[group]));
    let start = dynamics.start(None);
    StateSpace::complete(&mut dynamics, &start, 1_000_000).unwrap().unwrap().chain
}

fn push(chain: &mut Chain, row: impl Iterator<Item = (usize, f64)>) {
    let exit = row.inspect(|&(target, rate)| chain.add(target, rate)).map(|(_, rate)| rate).sum();
    chain.end_row(exit);
}

fn line_1(policy: &str, crews: &str) -> Chain {
    let instance =
        instance(example("water-treatment").unwrap(), &[("policy", policy), ("crews", crews)], None);
    chain(repair::plant(&instance).unwrap(), 4)
}

fn eliminated(chain: &Chain) -> Vec<f64> {
    elimination::Elimination::new(chain.states(), chain.states(), chain.transitions()).steady_state()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum()
}

#[test]
fn lumping_leaves_few_states() {
    assert_eq!(line_1("dedicated", "1").states(), 160);
    assert_eq!(line_1("fastest_repair", "1").states(), 449);
    assert_eq!(line_1("fastest_failure", "2").states(), 727);
}

#[test]
fn states_are_counted_without_building_them() {
    for strategy in ["first_come", "fastest_repair", "fastest_failure", "by_priority"] {
        for crews in 1..=4 {
            let text = format!(
                "component a = 3 {{ mttf 1, mttr 1 }}\ncomponent b = 2 {{ mttf 2, mttr 1 }}
                 component c {{ mttf 2, mttr 3 }}\ncomponent d = 2 {{ mttf 4, mttr 3, priority 1 }}
                 repair r: a + b + c + d {{ strategy {strategy}, crews {crews} }}"
            );
            let plant = instance(&text, &[], None).plant.unwrap();
            let counted = repair::states(&plant, &Groups::new(&plant).all[0]);
            assert_eq!(counted.round(), chain(&plant, 4).states() as f64, "{strategy} with {crews}");
        }
    }
}

#[test]
fn poisson_weights_keep_their_promise() {
    for mean in [0.0, 1e-9, 0.5, 30.0, 2000.0] {
        let weights = Weights::poisson(mean, 1e-6);
        let exact = |k: usize| match k {
            0 => libm::exp(-mean),
            _ => libm::exp(k as f64 * libm::log(mean) - mean - libm::lgamma(k as f64 + 1.0)),
        };
        let error: f64 = (0..3000).map(|k| (weights.at(k) - exact(k)).abs()).sum();
        assert!(error <= 1e-6, "{mean}: {error}");
    }
}

#[test]
fn iteration_stays_within_its_bound_even_when_cut_short() {
    let chain = line_1("fastest_repair", "1");
    let exact = eliminated(&chain);
    for (sweeps, most) in [(20, 1e-1), (1000, 1e-11)] {
        let (found, accuracy) = steady::iterate(&chain, sweeps, &|_| vec![0; chain.states()]).unwrap();
        assert!(distance(&found, &exact) <= accuracy.absolute + 1e-15, "{accuracy:?}");
        assert!(accuracy.absolute <= most, "{accuracy:?}");
    }
}

#[test]
fn blocks_carry_iteration_past_a_slow_repair() {
    let text = "component slow = 2 { mttf 1e5, mttr 1e4 }\ncomponent a = 4 { mttf 1, mttr 0.01 }
                component b = 4 { mttf 2, mttr 0.02 }\nrepair r: slow + a + b { strategy fastest_repair, crews 2 }";
    let plant = instance(text, &[], None).plant.unwrap();
    let mut dynamics = Dynamics::new(&plant, &Groups::new(&plant).all);
    let start = dynamics.start(None);
    let space = StateSpace::complete(&mut dynamics, &start, 1000).unwrap().unwrap();
    let states: Vec<&[u16]> = space.states().collect();
    let (found, accuracy) =
        steady::iterate(&space.chain, 400, &|most| dynamics.blocks(&states, most)).unwrap();
    assert!(distance(&found, &eliminated(&space.chain)) < 1e-11 && accuracy.absolute < 1e-7, "{accuracy:?}");
    assert!(steady::iterate(&space.chain, 400, &|_| vec![0; states.len()]).is_none());
}

#[test]
fn squaring_and_settling_agree_with_plain_steps() {
    let text = "component a = 3 { mttf 40, mttr 1 }\ncomponent b = 2 { mttf 90, mttr 7 }\nrepair r: a + b";
    let closed = chain(&instance(text, &[], None).plant.unwrap(), 2);
    // The same with its last state absorbing, so that it drains slowly.
    let mut leaking = Chain::default();
    (0..closed.states())
        .for_each(|state| push(&mut leaking, closed.row(state).filter(|_| state + 1 < closed.states())));
    let times = [0.0, 0.3, 17.0, 5000.0, 40_000.0];
    for (chain, accumulate) in [(&closed, false), (&closed, true), (&leaking, false), (&leaking, true)] {
        let uniformized = Uniformized::new(chain);
        let mut start = vec![0.0; chain.states()];
        start[5] = 1.0;
        let (squared, _) = squaring::advance(&uniformized, &start, &times, accumulate, 1e-17);
        // Many absorbing states that nothing reaches make squaring too dear.
        let mut padded = Chain::default();
        (0..2000).for_each(|state| {
            push(&mut padded, (state < start.len()).then(|| chain.row(state)).into_iter().flatten())
        });
        let watch = Watch {
            times: &times,
            accumulate,
            observe: &<[f64]>::to_vec,
            aim: Aim { tolerance: 1e-10, work: 2e7, bytes: usize::MAX },
        };
        let settled =
            transient(&padded, &[&start[..], &vec![0.0; 2000 - start.len()]].concat(), watch).unwrap();
        for (index, &time) in times.iter().enumerate() {
            let weights = Weights::poisson(uniformized.rate * time, 1e-17);
            let (weights, mass) = if accumulate { (weights.averaged(), time) } else { (weights, 1.0) };
            let plain: Vec<f64> =
                uniformized.advance(&start, &weights).iter().map(|share| share * mass).collect();
            assert!(distance(&plain, &squared[index]) <= 1e-10 * mass, "squaring at {time}");
            assert!(distance(&plain, &settled.observed[index]) <= 1e-10 * mass, "settling at {time}");
        }
    }
}

#[test]
fn a_curve_agrees_with_its_points() {
    let text = format!(
        "{}\nparam start = 0\ncheck it: P=? [ (line_2 > 0 U[1, deadline] line_2 = 1) | G[0, 1] pump_2 < 1 ] {{ at start, from all_pumps }}",
        example("water-treatment").unwrap()
    );
    let limits = Limits::default();
    for (parameter, values) in
        [("deadline", ["9", "1.5", "30", "2", "2"]), ("start", ["3", "0", "0.5", "1", "20"])]
    {
        let instances = values.map(|value| instance(&text, &[(parameter, value)], Some("it")));
        let curve = series(&instances, &limits).unwrap();
        for (instance, point) in instances.iter().zip(curve.points) {
            let alone = solve(instance, &[instance.query().unwrap().at], &limits).unwrap().points[0];
            assert!((alone.value - point.value).abs() < 1e-12, "{alone:?} and {point:?}");
        }
    }
    let instances = ["1", "2"].map(|crews| instance(&text, &[("crews", crews)], Some("it")));
    assert!(series(&instances, &limits).is_none());
}

#[test]
fn states_left_out_are_within_the_bound() {
    let instance = instance(example("water-treatment").unwrap(), &[], Some("plant_recovers"));
    let limits = Limits { states: 6000, ..Limits::default() };
    let curve = solve(&instance, &[0.0], &limits).unwrap();
    let (point, exact) = (curve.points[0], 0.6770003699990362);
    assert!(point.low <= exact && exact <= point.high, "{point:?}");
    assert!(point.value < exact - 1e-13 && curve.notes.len() == 1, "{curve:?}");
}
