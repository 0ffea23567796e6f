//! Events that come close together are no Zeno run, and events that pile up are one.

use polder::{Method, Model, Study};

use super::answer;
use super::exact::{Dice, cases, float};

#[test]
fn long_runs_of_generated_stations_meet_no_zeno_error() {
    for seed in 0..cases(40) {
        let dice = &mut Dice(seed);
        let unit = float(&dice.scale(-9, 9));
        let mut time = |least, most| float(&(dice.tenths(1, 99) * dice.scale(least, most))) * unit;
        // Short repairs and a quick hysteresis make many steps that are tiny beside the time so far.
        let (life, repair, lag, turn, end) = (time(1, 2), time(-6, 0), time(-6, -1), time(1, 2), time(4, 4));
        let repair = ["exponential(mean", "weibull(shape = 0.2, scale", "gamma(shape = 0.1, scale"]
            [seed as usize % 3]
            .to_owned()
            + &format!(" = {repair:e})");
        let text = format!(
            "place up = 1\nplace down\nplace on\nplace day = 1\ntank well {{ capacity 10 }}\n\
             flow inflow: -> well {{ rate {:e} * (1 + day) }}\nflow pump: well -> {{ rate {:e}, when up & (on | day) }}\n\
             random fail: up -> down {{ after exponential(mean = {life:e}) }}\nrandom mend: down -> up {{ after {repair} }}\n\
             timed dusk: day -> {{ after {turn:e} }}\ntimed dawn: -> day {{ after {turn:e}, when !day }}\n\
             timed start: -> on {{ after {lag:e}, when !on & well > 7 }}\nimmediate stop: on -> {{ when well < 1 }}",
            0.2 / unit,
            1.1 / unit,
        );
        let mut study = Study::new(&Model::parse(&text).unwrap());
        (study.options.runs, study.options.seed) = (Some(4), Some(seed));
        let name = study.add_check("well > 5", end).unwrap();
        assert_eq!(study.check(&name).map(|it| it.runs), Ok(Some(4)), "{text}");
    }
}

#[test]
fn a_server_that_switches_ever_faster_is_caught() {
    for seed in 0..cases(40) {
        let dice = &mut Dice(seed);
        let (time, volume) = (float(&dice.scale(-9, 9)), float(&dice.scale(-9, 9)));
        // Each turn leaves this share of what the last one did.
        let share = [1e-3, 0.1, 0.5, 0.9, 0.99][seed as usize % 5];
        let (leak, fill) = (volume / time, volume / time * (1.0 + share));
        let text = format!(
            "tank a = {volume:e}\ntank b = {volume:e}\nplace left = 1\nplace right\n\
             flow leak_a: a -> {{ rate {leak:e} }}\nflow leak_b: b -> {{ rate {leak:e} }}\n\
             flow fill_a: -> a {{ rate {fill:e}, when left }}\nflow fill_b: -> b {{ rate {fill:e}, when right }}\n\
             immediate over: left -> right {{ when b <= 0 }}\nimmediate back: right -> left {{ when a <= 0 }}"
        );
        for method in [Method::Regions, Method::Simulation] {
            let error = answer(&text, "left", 1000.0 * time, Some(method)).unwrap_err().to_string();
            assert!(error.contains("infinitely many events"), "{error} by {method:?} on\n{text}");
        }
    }
}
