//! Regions and simulation against a second implementation in rational arithmetic, on generated pumping stations.
//!
//! A station has a basin that overflows into a pond, a pump that two thresholds switch after a delay, a day and a
//! night, and one failure. The reference runs it for the delay just above some s, and notes how far that run is typical.

use std::cmp::Ordering;

use num_traits::{Signed, Zero};
use polder::Method;

use super::answer;
use super::exact::{Dice, Exact, assert_holds, cases, decay, float, whole, written};

const GUARDS: [&str; 6] = ["true", "day", "!day", "up", "!up", "on & up"];

struct Station {
    levels: [Exact; 2],
    capacities: [Exact; 2],
    /// The tank, the signed rate and the guard.
    flows: Vec<(usize, Exact, usize)>,
    /// Of the night and the day.
    lengths: [Exact; 2],
    /// The pump starts at the first, and stops at the second.
    marks: [Exact; 2],
    lag: Exact,
    /// The mean of an exponential failure, or else the end of a uniform one.
    life: (Exact, bool),
    /// The query: whether this tank is above this level at this time, or its mean.
    query: (usize, Exact, Exact),
}

impl Station {
    /// In units from 1e-9 to 1e9. If `mixed`, its own numbers differ by as much.
    fn new(dice: &mut Dice, mixed: bool) -> Self {
        let (time, volume) = (dice.scale(-9, 9), dice.scale(-9, 9));
        let odd = |dice: &mut Dice, least, most| {
            if mixed && dice.roll(0, 2) == 0 { dice.scale(least, most) } else { whole(1) }
        };
        let sizes = [volume.clone(), odd(dice, -9, 0) * &volume];
        let bases = [0, 1].map(|tank| (odd(dice, 1, 11) - whole(1)) * &sizes[tank]);
        let level = |dice: &mut Dice, tank: usize, least, most| {
            &bases[tank] + dice.tenths(least, most) * &sizes[tank]
        };
        let mut flows = vec![
            (0, dice.tenths(1, 20) * &volume / &time, 0),
            (0, dice.tenths(-50, -21) * &volume / &time, 5),
        ];
        for _ in 0..dice.roll(1, 4) {
            let (tank, guard) = (dice.roll(0, 1) as usize, dice.roll(0, 5) as usize);
            flows.push((tank, dice.tenths(-10, 15) * &sizes[tank] / &time * odd(dice, -9, -1), guard));
            // Large flows that cancel on paper.
            if mixed && dice.roll(0, 3) == 0 {
                let [a, b] = [0, 1].map(|_| dice.tenths(1, 9) * dice.scale(0, 3) * &volume / &time);
                flows.extend([(tank, -(&a + &b), 0), (tank, a, 0), (tank, b, 0)]);
            }
        }
        let asked = dice.roll(0, 1) as usize;
        Self {
            levels: [0, 1].map(|tank| level(dice, tank, 0, 20)),
            capacities: [0, 1].map(|tank| level(dice, tank, 30, 60)),
            flows,
            lengths: [0, 1].map(|_| dice.tenths(5, 40) * &time),
            marks: [level(dice, 0, 15, 29), level(dice, 0, 1, 14)],
            lag: dice.tenths(1, 9) * &time * odd(dice, -9, -1),
            life: (dice.tenths(10, 150) * &time * odd(dice, -9, 9), dice.roll(0, 1) == 0),
            query: (asked, level(dice, asked, 0, 40), dice.tenths(10, 150) * &time),
        }
    }

    fn text(&self) -> String {
        let life = written(&self.life.0);
        let life = if self.life.1 {
            format!("exponential(mean = {life})")
        } else {
            format!("uniform(min = 0, max = {life})")
        };
        let [night, day, start, stop, lag] =
            [&self.lengths[0], &self.lengths[1], &self.marks[0], &self.marks[1], &self.lag].map(written);
        let mut text = format!(
            "place day = 1\nplace up = 1\nplace on\nrandom fail: up -> {{ after {life} }}\n\
             timed dusk: day -> {{ after {day} }}\ntimed dawn: -> day {{ after {night}, when !day }}\n\
             timed start: -> on {{ after {lag}, when !on & x0 >= {start} }}\n\
             immediate stop: on -> {{ when x0 <= {stop} }}\noverflow spill: x0 -> x1\noverflow waste: x1 ->\n"
        );
        for tank in 0..2 {
            let [level, capacity] = [&self.levels[tank], &self.capacities[tank]].map(written);
            text += &format!("tank x{tank} = {level} {{ capacity {capacity} }}\n");
        }
        for (number, (tank, rate, guard)) in self.flows.iter().enumerate() {
            let arcs = if rate.is_negative() { format!("x{tank} ->") } else { format!("-> x{tank}") };
            text += &format!(
                "flow f{number}: {arcs} {{ rate {}, when {} }}\n",
                written(&rate.abs()),
                GUARDS[*guard]
            );
        }
        text
    }

    /// The level that is asked for at the query's time, on the runs from `order.s` on.
    fn run(&self, order: &mut Order) -> Line {
        let (mut day, mut up, mut on) = (true, true, false);
        let (mut levels, mut left) = (self.levels.clone().map(flat), flat(self.query.2.clone()));
        let (mut turn, mut life, mut lag) =
            (flat(self.lengths[1].clone()), [whole(0), whole(1)], flat(self.lag.clone()));
        loop {
            let (guards, mut drifts, mut spill) =
                ([true, day, !day, up, !up, on && up], Vec::new(), whole(0));
            for (tank, level) in levels.iter().enumerate() {
                let flows = self.flows.iter().filter(|it| it.0 == tank && guards[it.2]);
                let drift: Exact = flows.map(|it| &it.1).sum::<Exact>() + &spill;
                let is_full = drift.is_positive() && order.against(level, &self.capacities[tank]).is_eq();
                let is_empty = drift.is_negative() && order.against(level, &whole(0)).is_eq();
                spill = if is_full { drift.clone() } else { whole(0) };
                drifts.push(if is_full || is_empty { whole(0) } else { drift });
            }
            let mut side = |mark: &Exact| order.against(&levels[0], mark).then(drifts[0].cmp(&whole(0)));
            let (is_low, is_waiting) = (side(&self.marks[1]).is_le(), !on && side(&self.marks[0]).is_ge());
            let mut is_over = |clock: &Line| order.against(clock, &whole(0)).is_eq();
            if on && is_low {
                on = false;
            } else if is_over(&turn) {
                (day, turn) = (!day, flat(self.lengths[usize::from(!day)].clone()));
            } else if is_over(&lag) {
                (on, lag) = (true, flat(self.lag.clone()));
            } else if up && is_over(&life) {
                up = false;
            } else if is_over(&left) {
                return levels[self.query.0].clone();
            } else {
                let mut waits = vec![left.clone(), turn.clone()];
                waits.extend(
                    [(up, &life), (is_waiting, &lag)].into_iter().filter(|it| it.0).map(|it| it.1.clone()),
                );
                for tank in (0..2).filter(|&tank| !drifts[tank].is_zero()) {
                    let marks = self.marks.iter().filter(|_| tank == 0).cloned();
                    for mark in marks.chain([whole(0), self.capacities[tank].clone()]) {
                        let wait = plus(&flat(mark), &whole(-1), &levels[tank]).map(|it| it / &drifts[tank]);
                        waits.extend(order.against(&wait, &whole(0)).is_gt().then_some(wait));
                    }
                }
                let sooner = |a: Line, b: Line| {
                    if order.against(&plus(&a, &whole(-1), &b), &whole(0)).is_le() { a } else { b }
                };
                let wait = waits.into_iter().reduce(sooner).unwrap();
                (0..2).for_each(|tank| levels[tank] = plus(&levels[tank], &drifts[tank], &wait));
                for (runs, clock) in
                    [(true, &mut left), (true, &mut turn), (up, &mut life), (is_waiting, &mut lag)]
                {
                    *clock = plus(clock, &whole(-i64::from(runs)), &wait);
                }
            }
        }
    }

    /// The probability that the level is above the query's, and its mean.
    fn truth(&self) -> [Exact; 2] {
        let (scale, is_exponential) = &self.life;
        // P(delay > s) and E[delay; delay > s].
        let tail = |s: &Exact| match is_exponential {
            true => [decay(&(s / scale)), decay(&(s / scale)) * (s + scale)],
            false => {
                [(scale - s.min(scale)) / scale, (scale * scale - s.min(scale).pow(2)) / scale / whole(2)]
            }
        };
        let (mut from, mut sums) = (Some(whole(0)), [whole(0), whole(0)]);
        while let Some(s) = from {
            let mut order = Order { s, until: None };
            let level = self.run(&mut order);
            let is_above = order.against(&level, &self.query.1).is_gt();
            let (first, last) = (tail(&order.s), order.until.as_ref().map_or([whole(0), whole(0)], tail));
            let [mass, moment] = [0, 1].map(|part| &first[part] - &last[part]);
            sums[1] += &level[0] * &mass + &level[1] * moment;
            sums[0] += mass * whole(is_above.into());
            from = order.until;
        }
        sums
    }
}

/// A constant, and a slope in s.
type Line = [Exact; 2];

fn flat(constant: Exact) -> Line {
    [constant, whole(0)]
}

fn plus(a: &Line, factor: &Exact, b: &Line) -> Line {
    [0, 1].map(|part| &a[part] + factor * &b[part])
}

struct Order {
    s: Exact,
    /// The first s at which some comparison so far comes out differently.
    until: Option<Exact>,
}

impl Order {
    fn against(&mut self, [constant, slope]: &Line, mark: &Exact) -> Ordering {
        let root = (!slope.is_zero()).then(|| (mark - constant) / slope).filter(|root| *root > self.s);
        self.until = self.until.take().into_iter().chain(root).min();
        (constant + slope * &self.s).cmp(mark).then(slope.cmp(&whole(0)))
    }
}

/// The share of answers that are given and good to eight digits. Every bound must hold.
fn sharp_share(mixed: bool, method: Method, count: u64) -> f64 {
    let mut sharp = 0;
    for seed in 0..count {
        let station = Station::new(&mut Dice(seed), mixed);
        let (text, (tank, mark, at)) = (station.text(), &station.query);
        let queries = [format!("x{tank} > {}", written(mark)), format!("E=? [ x{tank} ]")];
        let sizes = [1.0, float(&station.capacities[*tank])];
        for ((query, truth), size) in queries.iter().zip(station.truth()).zip(sizes) {
            let case = format!("seed {seed}: {query} at {}\n{text}", written(at));
            match answer(&text, query, float(at), Some(method)) {
                // The reference's exponentials end at 200 places.
                Ok(found) if found.high.abs() < 1e-150 && float(&truth).abs() < 1e-150 => sharp += 1,
                Ok(found) => {
                    assert_holds(&found, &truth, &case);
                    sharp += u64::from(found.high - found.low < 1e-8 * size);
                }
                Err(error) => assert!(mixed && error.to_string().contains("rounding"), "{error} on\n{case}"),
            }
        }
    }
    sharp as f64 / (2 * count) as f64
}

#[test]
fn regions_are_right_and_sharp_in_any_units() {
    assert_eq!(sharp_share(false, Method::Regions, cases(60)), 1.0);
}

#[test]
fn the_bounds_of_regions_hold_where_sizes_are_mixed() {
    let share = sharp_share(true, Method::Regions, cases(120));
    assert!(share > 0.6, "{share}");
}

#[test]
fn sampled_probabilities_hold_where_sizes_are_mixed() {
    let mut answered = 0;
    for seed in 0..cases(40) {
        let station = Station::new(&mut Dice(1 << 32 | seed), true);
        let (text, (tank, mark, at)) = (station.text(), &station.query);
        let query = format!("x{tank} > {}", written(mark));
        if let Ok(found) = answer(&text, &query, float(at), Some(Method::Simulation)) {
            assert_holds(
                &found,
                &station.truth()[0],
                &format!("seed {seed}: {query} at {}\n{text}", written(at)),
            );
            answered += 1;
        }
    }
    assert!(answered > cases(40) * 3 / 4, "{answered}");
}

#[test]
fn a_net_that_doubles_each_error_is_not_answered_from_noise() {
    // Each round fills at 1 for as long as `a` takes to drain at 0.5, and so doubles the level modulo 1.
    let text = "tank a = 0.1\ntank b\nplace p = 1\nplace q\nplace r\n\
        flow out: a -> { rate 0.5, when p }\nflow double: -> b { rate 1, when p }\n\
        flow back: b -> a { rate 1, when q }\nflow less: b -> { rate 1, when r }\n\
        immediate small: p -> q { when a <= 0 & b < 1 }\nimmediate large: p -> r { when a <= 0 & b >= 1 }\n\
        timed taken: r -> q { after 1 }\nimmediate again: q -> p { when b <= 0 }";
    // After 0.1 come 0.2, 0.4, 0.8 and 0.6 in turn, which take 8 together. The first round takes 0.4.
    let level = |cycles: f64| answer(text, "E=? [ a ]", 0.4 + 8.0 * cycles + 0.1, None);
    let early = level(3.0).unwrap();
    assert!(early.low <= 0.15 && 0.15 <= early.high && early.high - early.low < 1e-8, "{early:?}");
    for cycles in [8.0, 11.0, 13.0, 15.0, 30.0, 100.0] {
        match level(cycles) {
            Ok(late) => assert!(late.low <= 0.15 && 0.15 <= late.high, "{late:?} after {cycles}"),
            Err(error) => assert!(error.to_string().contains("rounding hides"), "{error}"),
        }
    }
}
