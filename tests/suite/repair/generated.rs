//! Seeded random plants against the unlumped chain, and against simulation.

use polder::Method;
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

use super::unlumped::{Chain, Component, Plant, State, Unit};
use super::{assert_exact, study};

const STRATEGIES: [&str; 6] =
    ["dedicated", "first_come", "fastest_repair", "fastest_failure", "by_priority", "none"];

struct Case {
    plant: Plant,
    failures: Vec<usize>,
    text: String,
}

/// Few different times and priorities, so that strategies often have to break ties.
fn case(seed: u64) -> Case {
    let mut random = SplitMix64::seed_from_u64(seed);
    let mut below = |n: usize| (random.next_u64() % n as u64) as usize;
    let mut components = Vec::new();
    for copies in [1 + below(3), 1 + below(2), 1] {
        components.push(Component {
            copies,
            need: 1 + below(copies),
            mttf: [3.0, 8.0][below(2)],
            mttr: [0.5, 2.0][below(2)],
            standby: [0.0, 0.3, 1.0][below(3)],
            priority: [1.0, 2.0][below(2)],
            cost: [0.0, 3.0, 7.0][below(3)],
            unit: [Some(0), Some(0), Some(0), Some(0), Some(0), Some(1), Some(1), None][below(8)],
        });
    }
    let units =
        [seed as usize % 6, below(6)].map(|pick| Unit { strategy: STRATEGIES[pick], crews: 1 + below(2) });
    let plant = Plant { components, units: units.to_vec() };
    let mut sound: Vec<usize> =
        (0..3).flat_map(|index| vec![index; plant.components[index].copies]).collect();
    let failures: Vec<usize> = (0..=below(sound.len())).map(|_| sound.remove(below(sound.len()))).collect();
    let listed: Vec<String> = failures.iter().map(|index| format!("c{index}")).collect();
    let systems = "system pair { fails c0 & c1 }\nsystem top { fails (pair | c2) & c0 & c1 }";
    let text = format!("{}{systems}\ndisaster hit: {}\n", plant.text(), listed.join(" + "));
    Case { plant, failures, text }
}

/// Each check, with its value on the unlumped chain.
fn checks(Case { plant, failures, .. }: &Case) -> Vec<(&'static str, f64)> {
    let chain = Chain::new(plant, plant.after(failures));
    let level = |state: &State, component: usize| plant.level(state, component);
    let pair = |s: &State| (level(s, 0) + level(s, 1)) / 2.0;
    let top = |s: &State| (pair(s).min(level(s, 2)) + level(s, 0) + level(s, 1)) / 3.0;
    let (full, half) = (|s: &State| top(s) > 0.999, |s: &State| top(s) > 0.499);
    let later = |values: Vec<f64>, time: f64| chain.evolve(values, &[], &|_| false, time)[0];
    let integral =
        |rates: Vec<f64>, time: f64| chain.evolve(vec![0.0; rates.len()], &rates, &|_| false, time)[0];
    let eventually = |from, to, goal: &dyn Fn(&State) -> bool| chain.until(&|_| true, from, to, goal);
    // F[0, 2] full & G[0, 2] c2: some full state comes first, and c2 lasts throughout.
    let lasts = |s: &State| level(s, 2) > 0.0;
    let never_full = chain.values(|s| f64::from(lasts(s) && !full(s)));
    let never_full = chain.evolve(never_full, &[], &|s| !lasts(s) || full(s), 2.0)[0];
    vec![
        ("S=? [ top >= 1/2 ]", chain.long_run(&half)),
        ("S=? [ pair > 0 => failed(c2) = 0 ]", chain.long_run(&|s| pair(s) == 0.0 || lasts(s))),
        ("P=? [ top >= 1/2 ] { at 1.5, from hit }", later(chain.values(|s| f64::from(half(s))), 1.5)),
        ("P=? [ F[0, 2] top = 1 ] { from hit }", eventually(0.0, 2.0, &full)[0]),
        (
            "P=? [ G[1, 2] top >= 1 ] { at 1, from hit }",
            1.0 - later(eventually(1.0, 2.0, &|s| !full(s)), 1.0),
        ),
        (
            "P=? [ G[0, 1] pair > 0 ] { at 2, from hit }",
            1.0 - later(eventually(0.0, 1.0, &|s| pair(s) == 0.0), 2.0),
        ),
        (
            "P=? [ pair > 0 U[0.5, 2] top >= 1 ] { at 1, from hit }",
            later(chain.until(&|s| pair(s) > 0.0, 0.5, 2.0, &full), 1.0),
        ),
        (
            "P=? [ (F[0, 2] top >= 1) & G[0, 2] c2 = 1 ] { from hit }",
            1.0 - eventually(0.0, 2.0, &|s| !lasts(s))[0] - never_full,
        ),
        ("E=? [ cost() ] { at 1, from hit }", later(chain.values(|s| plant.cost(s)), 1.0)),
        ("E=? [ integral(cost()) ] { at 3, from hit }", integral(chain.values(|s| plant.cost(s)), 3.0)),
        (
            "E=? [ integral(top) / 2 - working(c0) * pair ] { at 2, from hit }",
            integral(chain.values(top), 2.0) / 2.0
                - later(chain.values(|s| (plant.components[0].copies - s.failed(0)) as f64 * pair(s)), 2.0),
        ),
    ]
}

#[test]
fn lumped_chains_agree_with_unlumped_ones() {
    for seed in 0..90 {
        let case = case(seed);
        for (check, expected) in checks(&case) {
            assert_exact(&case.text, check, expected, 1e-10);
        }
    }
}

#[test]
fn simulation_agrees_with_unlumped_chains() {
    for seed in 0..6 {
        let case = case(seed);
        for (check, expected) in checks(&case) {
            let mut study = study(&case.text, check);
            study.options.method = Some(Method::Simulation);
            (study.options.runs, study.options.seed, study.options.confidence) =
                (Some(1500), Some(seed), 0.99999);
            let answer = study.check("it").unwrap();
            assert!(
                answer.low - 1e-9 <= expected && expected <= answer.high + 1e-9,
                "{}{check}: {answer:?}, not {expected}",
                case.text
            );
        }
    }
}
