//! What a question cannot depend on is left out, and nothing else.

use polder::Method;

use super::answer;
use super::exact::{Dice, cases};
use crate::support::assert_close;

const PUMP: &str = "place up = 1\nrandom fail: up -> { after weibull(shape = 1, scale = 5) }\n";

#[test]
fn delays_tanks_and_outlets_downstream_do_not_keep_an_exact_engine_away() {
    let downstream = "tank x = 9 { area 1 }\noutlet leak: x -> { area 0.01, when up }\nplace alarm\n\
        random ring: -> alarm { after lognormal(mu = 0, sigma = 1), when !up & x < 5 }";
    let found = answer(&format!("{PUMP}{downstream}"), "up", 5.0, None).unwrap();
    assert_eq!(found.method, Method::Regions);
    assert_close(found.value, (-1f64).exp(), 1e-14);
}

#[test]
fn a_loop_that_stops_time_elsewhere_is_still_an_error() {
    let elsewhere = "place a = 1\nplace b\nimmediate there: a -> b\nimmediate back: b -> a";
    let error = answer(&format!("{PUMP}{elsewhere}"), "up", 5.0, None).unwrap_err();
    assert!(error.to_string().contains("fire for ever"), "{error}");
}

#[test]
fn a_question_has_the_answer_that_it_has_on_the_whole_net() {
    let mut varied = 0;
    for seed in 0..cases(300) {
        let dice = &mut Dice(seed);
        let mut text = "random fail: p0 -> p1 { after exponential(mean = 3), once }\n".to_owned();
        for i in 0..6 {
            let mut any = |most: i64| dice.roll(0, most);
            let capacity = ["", "{ capacity 3 }"][any(1) as usize];
            text += &format!(
                "place p{i} = {}\ntank x{i} = {} {capacity}\n",
                i64::from(i == 0).max(any(1)),
                any(2)
            );
            let guards = ["true".into(), "true".into(), format!("p{}", any(5)), format!("x{} > 1", any(5))];
            let options = ["", "", ", restart", &format!(", set p{} = 1", any(5))].map(str::to_owned);
            text += &format!(
                "timed t{i}: p{} -> p{} {{ after {}, when {}{} }}\n",
                any(5),
                any(5),
                1 + any(3),
                guards[any(3) as usize],
                options[any(3) as usize],
            );
            let arcs = [format!("-> x{i}"), format!("x{i} ->"), format!("x{i} -> x{}", (i + 1 + any(4)) % 6)];
            let rates = [
                "1".into(),
                "0.5".into(),
                format!("p{}", any(5)),
                format!("0.5 * rate(f{})", any(i.max(1) - 1)),
            ];
            text += &format!(
                "flow f{i}: {} {{ rate {} }}\n",
                arcs[any(2) as usize],
                rates[any(2 + i.min(1)) as usize]
            );
        }
        let all: String = (0..6).map(|i| format!(" + 0 * (p{i} + x{i} + rate(f{i}))")).collect();
        let part = format!("{}{}", ["p", "x"][dice.roll(0, 1) as usize], dice.roll(0, 5));
        let mean = |rest: &str| {
            answer(&text, &format!("E=? [ integral({part}{rest}) ]"), 7.0, Some(Method::Regions))
        };
        if let Ok(whole) = mean(&all) {
            assert!((mean("").unwrap().value - whole.value).abs() < 1e-9, "{part} on\n{text}");
            varied += u64::from(whole.value.fract() != 0.0);
        }
    }
    assert!(varied > cases(300) / 5, "{varied}");
}
