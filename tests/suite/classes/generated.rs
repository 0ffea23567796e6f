//! State classes against simulation, on seeded random nets.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

use crate::support::polder;

const PLACES: u32 = 4;

const RUNS: u32 = 10_000;

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, count: u32) -> u32 {
        self.0.next_u32() % count
    }

    /// A multiple of a half, so that fixed delays often tie.
    fn halves(&mut self, least: u32, most: u32) -> f64 {
        f64::from(least + self.below(most - least + 1)) / 2.0
    }

    fn place(&mut self) -> String {
        format!("p{}", self.below(PLACES))
    }

    fn condition(&mut self) -> String {
        format!("{} {}", self.place(), ["> 0", "= 0", "= 1", "< 2"][self.below(4) as usize])
    }

    fn distribution(&mut self) -> String {
        let (min, width) = (self.halves(0, 3), self.halves(2, 5));
        let max = min + width;
        match self.below(7) {
            0 => format!("exponential(mean = {width})"),
            1 => format!("erlang(k = {}, rate = {width})", 2 + self.below(2)),
            2 => format!("triangular(min = {min}, mode = {}, max = {max})", min + 0.5),
            3 => format!("expolynomial(density = x * exp(-x), min = {min}, max = {max})"),
            _ => format!("uniform(min = {min}, max = {max})"),
        }
    }

    fn transition(&mut self, index: u32) -> String {
        // Every place has a way out, so that tokens keep moving.
        let from = if index < PLACES { index } else { self.below(PLACES) };
        let to = (from + 1 + self.below(PLACES)) % PLACES;
        // Immediate transitions only move tokens up, so they cannot loop.
        let (kind, mut options) = match self.below(8) {
            0 if from < to => ("immediate", Vec::new()),
            0..=2 => ("timed", vec![format!("after {}", self.halves(1, 4))]),
            _ => ("random", vec![format!("after {}", self.distribution())]),
        };
        options.push(format!("weight {}, priority {}", 1 + self.below(3), self.below(4) / 3));
        if kind != "immediate" && self.below(4) > 0 {
            options.push("restart".into());
        }
        if self.below(4) == 0 {
            options.push(format!("when {}", self.condition()));
        }
        if kind != "immediate" && self.below(8) == 0 {
            options.push(format!("set {} = {}", self.place(), self.below(2)));
        }
        format!("{kind} t{index}: p{from} -> p{to} {{ {} }}\n", options.join(", "))
    }

    fn model(&mut self) -> String {
        let mut text: String = (0..PLACES).map(|p| format!("place p{p} = {}\n", u32::from(p < 2))).collect();
        text.extend((0..4 + self.below(3)).map(|index| self.transition(index)));
        let (from, [a, b, c, d]) = (self.halves(0, 2), [(); 4].map(|()| self.condition()));
        let window = format!("[{from}, {}]", from + self.halves(0, 3));
        let at = self.halves(3, 8);
        let queries = [
            (format!("P=? [ {a} ]"), at),
            (format!("P=? [ {b} U{window} {c} ]"), self.halves(0, 3)),
            (format!("P=? [ (G{window} {d}) | {a} & F[0, 1] {c} ]"), self.halves(0, 3)),
            (format!("E=? [ integral(min(1, {})) / 4 ]", self.place()), 4.0),
            (format!("P=? [ F[1, 1] {a} ]"), at - 1.0),
            ("E=? [ 1 ]".into(), 4.0),
        ];
        let checks = queries.iter().enumerate();
        text + &checks
            .map(|(i, (query, at))| format!("check c{i}: {query} {{ at {at} }}\n"))
            .collect::<String>()
    }
}

#[test]
fn classes_and_simulation_agree() {
    let seeds = std::env::var("POLDER_NETS").map_or(40, |count| count.parse().unwrap());
    let (mut solved, mut uncertain) = (0, 0);
    for seed in 0..seeds {
        let text = Dice(Xoshiro256PlusPlus::seed_from_u64(seed)).model();
        let exact =
            polder(&["check", "-", "--json", "--method", "classes", "--limit", "classes=20000"], &text);
        if exact.status == 2 {
            assert!(exact.stderr.contains("classes"), "seed {seed}:\n{text}{}", exact.stderr);
            continue;
        }
        let runs = RUNS.to_string();
        let sampled = polder(
            &["check", "-", "--json", "--method", "simulation", "--seed", "1", "--runs", &runs],
            &text,
        );
        let (exact, sampled) = (exact.json(), sampled.json());
        // Two things that hold exactly test the bounds: c4 is c0 in other words, and no probability is lost.
        let bound = |check: usize| ["low", "high"].map(|end| exact["results"][check][end].as_f64().unwrap());
        let overlap = |a: [f64; 2], b: [f64; 2]| a[0] <= b[1] + 1e-15 && b[0] <= a[1] + 1e-15;
        assert!(overlap(bound(0), bound(4)) && overlap(bound(5), [1.0; 2]), "seed {seed}: {exact}\n{text}");
        for check in 0..4 {
            let number =
                |run: &serde_json::Value, field: &str| run["results"][check][field].as_f64().unwrap();
            let (p, mean) = (number(&exact, "value"), number(&sampled, "value"));
            // Five standard errors. All values lie in [0, 1], where p(1 − p) bounds the variance.
            let allowed = 5.0 * ((p * (1.0 - p)).abs() / f64::from(RUNS)).sqrt() + 3.0 / f64::from(RUNS);
            assert!((p - mean).abs() <= allowed, "seed {seed}, c{check}: {p} against {mean}\n{text}");
            assert!(number(&exact, "high") - number(&exact, "low") < 1e-6, "seed {seed}: {exact}\n{text}");
            uncertain += u64::from((0.01..0.99).contains(&p));
        }
        solved += 1;
    }
    assert!(
        4 * solved >= 3 * seeds && uncertain >= seeds,
        "{solved} nets solved, {uncertain} uncertain answers"
    );
}
