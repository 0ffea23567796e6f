//! Rates in loops of tanks at their bounds: against brute force, and on nets that can be worked out on paper.

mod nets;
mod oracle;
mod rings;

use polder::{Method, Model, Study};

use self::nets::{Net, Overflows, Tank};

struct Rates {
    values: Vec<f64>,
    notes: Vec<String>,
}

/// The rates of `flows` at time 0, or the error. In `text`, a `;` ends a line.
fn rates(text: &str, flows: &[&str]) -> Result<Rates, String> {
    let mut study = Study::new(&Model::parse(&text.replace(';', "\n")).unwrap());
    study.options.method = Some(Method::Regions);
    let mut rates = Rates { values: Vec::new(), notes: Vec::new() };
    for flow in flows {
        let check = study.add_check(&format!("E=? [ rate({flow}) ]"), 0.0).unwrap();
        let answer = study.check(&check).map_err(|error| error.to_string())?;
        rates.values.push(answer.value);
        rates.notes = answer.notes;
    }
    Ok(rates)
}

fn are_close(actual: &[f64], expected: &[f64], tolerance: f64) -> bool {
    actual.iter().zip(expected).all(|(actual, expected)| (actual - expected).abs() <= tolerance * expected)
}

/// The rates are right to rounding and have no note, also with the lines in reverse.
#[track_caller]
fn assert_proved(text: &str, expected: &[(&str, f64)]) {
    let (flows, expected): (Vec<&str>, Vec<f64>) = expected.iter().copied().unzip();
    for text in [text.to_owned(), text.split([';', '\n']).rev().collect::<Vec<_>>().join("\n")] {
        let Rates { values, notes } = rates(&text, &flows).unwrap();
        assert!(
            are_close(&values, &expected, 2e-15),
            "{flows:?} are {values:?}, not {expected:?}, in\n{text}"
        );
        assert!(notes.is_empty(), "{notes:?}");
    }
}

fn rates_of(net: &Net, lines: &[String]) -> Result<Rates, String> {
    let flows: Vec<String> = (0..net.flows.len()).map(|flow| format!("f{flow}")).collect();
    rates(&lines.join("\n"), &flows.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn generated_nets_get_the_rates_that_brute_force_finds() {
    let mut refused = 0;
    for (overflows, seed) in (0..150).flat_map(|seed| [(Overflows::None, seed), (Overflows::Ranked, seed)]) {
        let net = Net::generated(seed, overflows);
        let (lines, expected) = (net.lines(), oracle::fastest(&net));
        let is_right = match (rates_of(&net, &lines), &expected) {
            (Ok(rates), Some(expected)) => {
                rates.notes.is_empty() && are_close(&rates.values, expected, 1e-13)
            }
            (Err(error), None) => error.contains("none is fastest"),
            _ => false,
        };
        assert!(is_right, "{overflows:?} {seed} should give {expected:?}:\n{}", lines.join("\n"));
        refused += usize::from(expected.is_none());
    }
    assert!(refused > 0);
}

#[test]
fn generated_overflows_keep_tanks_within_their_bounds_in_any_order() {
    let mut answered = 0;
    for (overflows, seed) in (0..40).flat_map(|seed| [(Overflows::Sharing, seed), (Overflows::Ring, seed)]) {
        let net = Net::generated(seed, overflows);
        let mut lines = net.lines();
        let forwards = rates_of(&net, &lines);
        lines.reverse();
        let (backwards, text) = (rates_of(&net, &lines), lines.join("\n"));
        assert_eq!(forwards.is_ok(), backwards.is_ok(), "{text}");
        let (Ok(forwards), Ok(backwards)) = (forwards, backwards) else { continue };
        assert!(are_close(&forwards.values, &backwards.values, 1e-11), "{text}");
        for (index, &tank) in net.tanks.iter().enumerate() {
            let drift: f64 =
                net.gains(index).iter().zip(&forwards.values).map(|(&gain, rate)| gain as f64 * rate).sum();
            assert!(
                (drift < 1e-11 || tank == Tank::Empty) && (drift > -1e-11 || tank == Tank::Full),
                "{text}"
            );
        }
        answered += 1;
    }
    assert!(answered >= 75, "{answered}");
}

#[test]
fn parallel_pipes_share_by_nominal_rate() {
    let pipes = |count: usize, supply: f64, out: f64| {
        let pipes: String = (1..=count).map(|it| format!("flow p{it}: a -> b {{ rate {it} }};")).collect();
        format!(
            "tank a {{ capacity 0 }}; tank b {{ capacity 0 }}; {pipes}
            flow supply: -> a {{ rate {supply} }}; flow out: b -> {{ rate {out} }}"
        )
    };
    for (supply, out) in [(2.0, 9.0), (9.0, 2.0), (2.0, 2.0)] {
        assert_proved(&pipes(2, supply, out), &[("p1", 2.0 / 3.0), ("p2", 4.0 / 3.0), ("supply", 2.0)]);
    }
    assert_proved(&pipes(30, 100.0, 93.0), &[("p30", 6.0)]);
}

#[test]
fn a_small_flow_beside_large_ones_is_kept() {
    let leaking = "tank a; tank b; flow supply: -> a { rate 1e-12 }; flow forth: a -> b { rate 2 }
        flow back: b -> a { rate 1 }; flow leak: b -> { rate 4e-12 }";
    // The leak must take the supply, which is a quarter of its rate.
    assert_proved(leaking, &[("leak", 1e-12), ("back", 0.25), ("forth", 0.25 + 1e-12)]);
    assert_proved(&leaking.replace("rate 1e-12", "rate 0"), &[("leak", 0.0), ("forth", 0.0)]);
}

#[test]
fn a_loop_that_balances_on_paper_circulates() {
    let text = "tank a; tank b; flow drip: -> a { rate 0.3 }; flow tap: b[priority 1] -> { rate 0.1 + 0.2 }
        flow forth: a -> b { rate 5 }; flow back: b -> a { rate 9 }";
    assert_proved(text, &[("forth", 5.0), ("back", 4.7)]);
    let weighted = "tank a; tank b; flow forth: 0.3*a -> 0.1*b { rate 2 }; flow back: b -> 3*a { rate 9 }";
    assert_proved(weighted, &[("forth", 2.0), ("back", 0.2)]);
}

#[test]
fn a_rate_that_only_reads_a_loop_is_proved() {
    let text = "tank a; tank b; tank c; flow forth: a -> b { rate 3 }; flow back: b -> a { rate 2 }
        flow dose: -> c { rate 9 - rate(forth)^2, when rate(back) > 1 }";
    assert_proved(text, &[("forth", 2.0), ("dose", 5.0)]);
}

#[test]
fn a_linear_loop_through_rates_is_proved() {
    let text = "tank a; flow f: -> a { rate 1 + 0.999 * rate(g) }; flow g: a -> { rate 5000 }";
    assert_proved(text, &[("f", 1000.0)]);
}

#[test]
fn a_loop_that_is_not_linear_has_a_note() {
    let text = "tank a; flow f: -> a { rate 2 / (1 + rate(f)) }";
    let Rates { values, notes } = rates(text, &["f"]).unwrap();
    assert!(are_close(&values, &[1.0], 1e-13), "{values:?}");
    assert!(notes.len() == 1 && notes[0].contains("`a`") && notes[0].contains("not proved"), "{notes:?}");
}

#[test]
fn a_failed_search_is_not_told_as_a_fact() {
    let error = rates("flow f: -> { rate 1 + rate(f)^2 }", &["f"]).err().unwrap();
    assert!(error.contains("could not be worked out"), "{error}");
}
