//! Simulation against region analysis, on generated nets with one random delay.
//!
//! All numbers are small multiples of ½, so that events often coincide and levels often only touch.

use polder::{Method, Study};
use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

use super::{ask, study};

const TANKS: usize = 3;
const PLACES: usize = 3;

struct Generator(SplitMix64);

impl Generator {
    fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count as u64) as usize
    }

    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    /// One of ½, 1, … up to `most`.
    fn number(&mut self, most: usize) -> f64 {
        (1 + self.below(2 * most)) as f64 / 2.0
    }

    fn condition(&mut self) -> String {
        let (tank, comparison) = (self.below(TANKS), self.pick(&["<", "<=", ">=", ">"]));
        match self.below(6) {
            0 | 1 => format!("{}p{}", self.pick(&["", "!"]), self.below(PLACES)),
            2 => format!("x{tank} - x{} {comparison} {}", (tank + 1) % TANKS, self.number(1) - 0.5),
            _ => format!("x{tank} {comparison} {}", self.number(3) - 0.5),
        }
    }

    fn formula(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.condition();
        }
        let from = self.number(1) - 0.5;
        let (window, operand) = (format!("[{from}, {}]", from + self.number(3)), self.formula(depth - 1));
        match self.below(4) {
            0 => format!("(F{window} {operand})"),
            1 => format!("(G{window} {operand})"),
            2 => format!("({} U{window} {operand})", self.formula(depth - 1)),
            _ => format!("({} {} {operand})", self.condition(), self.pick(&["&", "|"])),
        }
    }

    fn arcs(&mut self) -> String {
        let from = self.below(PLACES);
        format!("p{from} -> p{}", (from + 1 + self.below(PLACES - 1)) % PLACES)
    }

    fn net(&mut self, distribution: &str) -> String {
        let mut lines = vec!["place p0 = 1\nplace p1\nplace p2 = 1".to_owned()];
        for tank in 0..TANKS {
            let (level, next) = (self.number(2) - 0.5, (tank + 1) % TANKS);
            lines.push(format!("tank x{tank} = {level} {{ capacity {} }}", level + self.number(2)));
            let target = if next > 0 && self.below(2) == 0 { format!("x{next}") } else { String::new() };
            for (name, arcs) in [("in", format!("-> x{tank}")), ("out", format!("x{tank} -> {target}"))] {
                let guard =
                    if self.below(6) == 0 { self.condition() } else { format!("p{}", self.below(PLACES)) };
                lines.push(format!("flow {name}{tank}: {arcs} {{ rate {}, when {guard} }}", self.number(2)));
            }
        }
        for timed in 0..3 {
            let guard = if self.below(2) == 0 { self.condition() } else { "true".to_owned() };
            let more = self.pick(&["", "", ", restart", ", once", ", weight 3", ", priority 1"]);
            lines.push(format!(
                "timed t{timed}: {} {{ after {}, when {guard}{more} }}",
                self.arcs(),
                self.number(2)
            ));
        }
        lines.push(format!(
            "immediate i: {} {{ when x{} >= {} }}",
            self.arcs(),
            self.below(TANKS),
            self.number(3)
        ));
        lines.push(format!("random r: {} {{ after {distribution}, once }}", self.arcs()));
        lines.join("\n")
    }
}

/// Compares the engines on `count` nets, and gives how many answers depended on chance.
fn compare(count: u64, runs: u64, distribution: fn(&mut Generator) -> String) -> usize {
    let (mut compared, mut uncertain) = (0, 0);
    for seed in 0..count {
        let mut generator = Generator(SplitMix64::seed_from_u64(seed));
        let distribution = distribution(&mut generator);
        let text = generator.net(&distribution);
        let mut sampled = study(&text);
        (sampled.options.runs, sampled.options.confidence) = (Some(runs), 0.999_999);
        let mut exact: Study = sampled.clone();
        exact.options.method = Some(Method::Regions);
        let mean = format!("E=? [ x0 - 2 * x2 + integral(x1 + ({})) ]", generator.condition());
        for query in [generator.formula(1), generator.formula(2), mean] {
            let at = generator.number(5);
            // Some generated nets have no meaning.
            let Ok(exact) = ask(&exact, &query, at) else { continue };
            let context = format!("{query} at {at} is {} in\n{text}", exact.value);
            let found = ask(&sampled, &query, at).unwrap_or_else(|error| panic!("{error}, but {context}"));
            // A mean's interval does not allow for an outcome that no run has shown.
            let slack = if query.starts_with('E') && runs > 100 { 0.02 } else { 1e-6 };
            assert!(
                found.low - slack <= exact.value && exact.value <= found.high + slack,
                "{found:?}, but {context}"
            );
            compared += 1;
            uncertain += usize::from(found.high - found.low > 1e-3 && found.value.fract() != 0.0);
        }
    }
    assert!(compared > 2 * count, "only {compared} queries had an exact answer");
    uncertain
}

#[test]
fn simulation_agrees_with_regions() {
    let distribution = |generator: &mut Generator| {
        let families =
            ["exponential(mean = 2)", "uniform(min = 0.5, max = 4)", "gamma(shape = 2.5, scale = 0.5)"];
        generator.pick(&families).to_owned()
    };
    assert!(compare(150, 1000, distribution) > 100);
}

#[test]
fn with_the_delay_pinned_down_they_agree_to_six_digits() {
    let distribution = |generator: &mut Generator| {
        let delay = generator.number(3) - 0.314_159;
        format!("uniform(min = {delay}, max = {delay} + 1e-8)")
    };
    compare(400, 64, distribution);
}
