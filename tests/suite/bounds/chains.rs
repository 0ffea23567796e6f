//! State classes and Markov chains against closed forms in rational arithmetic, at scales from 1e-9 to 1e9.

use num_traits::Signed;
use polder::{ErrorKind, Method};

use super::answer;
use super::exact::{Dice, Exact, assert_holds, cases, decay, float, whole, written};

/// Asserts that each bound holds, and that most are good to seven digits of `size`.
fn assert_all(method: Method, case: impl Fn(&mut Dice) -> (String, String, Exact, Exact, f64)) {
    let mut sharp = 0;
    for seed in 0..cases(60) {
        let (text, query, at, truth, size) = case(&mut Dice(seed));
        let case = format!("seed {seed}: {query} at {}\n{text}", written(&at));
        match answer(&text, &query, float(&at), Some(method)) {
            Ok(found) => {
                assert_holds(&found, &truth, &case);
                sharp += u64::from(found.high - found.low < 1e-7 * size);
            }
            Err(error) => assert!(
                matches!(error.kind, ErrorKind::NotApplicable | ErrorKind::Limit),
                "{error} on\n{case}"
            ),
        }
    }
    assert!(sharp > cases(60) * 2 / 3, "{sharp}");
}

#[test]
fn a_sum_of_uniform_delays_holds() {
    assert_all(Method::Classes, |dice| {
        let (unit, count) = (dice.scale(-9, 9), dice.roll(2, 4));
        let (mut text, mut widths, mut least) = ("place p0 = 1\n".to_owned(), Vec::new(), whole(0));
        for step in 1..=count {
            let (min, width) = (
                dice.tenths(0, 9) * &unit * dice.scale(0, 6),
                dice.tenths(1, 30) * &unit * dice.scale(-3, 0),
            );
            let ends = format!("min = {}, max = {}", written(&min), written(&(&min + &width)));
            text += &format!(
                "place p{step}\nrandom t{step}: p{} -> p{step} {{ after uniform({ends}) }}\n",
                step - 1
            );
            least += min;
            widths.push(width);
        }
        let time = widths.iter().sum::<Exact>() * dice.tenths(1, 9);
        let corner = |bits: i32| {
            let taken: Exact =
                widths.iter().enumerate().filter(|it| bits >> it.0 & 1 == 1).map(|it| it.1).sum();
            let rest = &time - taken;
            whole(-1).pow(bits.count_ones() as i32)
                * if rest.is_positive() { rest.pow(count as i32) } else { whole(0) }
        };
        let volume = widths.iter().product::<Exact>() * whole((1..=count).product());
        let truth = (0..1 << count).map(corner).sum::<Exact>() / volume;
        (text, format!("p{count}"), least + time, truth, 1.0)
    });
}

/// The mean times to fail and to mend.
fn unit(dice: &mut Dice, scale: &Exact) -> (Exact, Exact) {
    (dice.tenths(1, 99) * scale * dice.scale(0, 9), dice.tenths(1, 99) * scale * dice.scale(-2, 2))
}

/// The chance that such a unit is down at `time`.
fn down((life, repair): &(Exact, Exact), time: &Exact) -> Exact {
    repair / (life + repair) * (whole(1) - decay(&(time / life + time / repair)))
}

#[test]
fn the_cost_of_rare_failures_holds_in_state_classes() {
    assert_all(Method::Classes, |dice| {
        let (scale, cost) = (dice.scale(-9, 9), dice.scale(-9, 18));
        let (units, time) = ([0, 1].map(|_| unit(dice, &scale)), dice.tenths(1, 99) * &scale);
        let pump = |(i, (life, repair)): (usize, &(Exact, Exact))| {
            let [life, repair] = [life, repair].map(written);
            format!(
                "place up{i} = 1\nplace down{i}\nrandom fail{i}: up{i} -> down{i} {{ after exponential(mean = {life}) }}\n\
                 random mend{i}: down{i} -> up{i} {{ after exponential(mean = {repair}) }}\n"
            )
        };
        let truth = &cost * down(&units[0], &time) * down(&units[1], &time);
        let query = format!("E=? [ {} * down0 * down1 ]", written(&cost));
        (units.iter().enumerate().map(pump).collect(), query, time, truth, float(&cost))
    });
}

#[test]
fn rare_failures_keep_their_digits_in_a_markov_chain() {
    assert_all(Method::Markov, |dice| {
        let (scale, copies) = (dice.scale(-9, 9), dice.roll(1, 4));
        let (unit, time) = (unit(dice, &scale), dice.tenths(1, 99) * &scale * dice.scale(-2, 6));
        let [life, repair] = [&unit.0, &unit.1].map(written);
        let text = format!(
            "component u = {copies} {{ mttf {life}, mttr {repair} }}\nrepair crew: u {{ strategy dedicated }}"
        );
        let (query, chance) = match dice.roll(0, 1) {
            0 => (format!("failed(u) = {copies}"), down(&unit, &time)),
            _ => (format!("S=? [ failed(u) = {copies} ]"), &unit.1 / (&unit.0 + &unit.1)),
        };
        let truth = chance.pow(copies as i32);
        (text, query, time, truth.clone(), 100.0 * float(&truth))
    });
}
