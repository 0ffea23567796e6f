use polder::{ErrorKind, Method};

use super::*;
use crate::support::assert_close;

#[test]
fn auto_takes_the_exact_engine_that_applies() {
    let cases = [
        (PUMP, "runs", Method::Regions, (-0.4f64).exp()),
        (TWO_STEPS, "quick", Method::Classes, 0.25),
        (MACHINE, "up", Method::Markov, 100.0 / 105.0),
    ];
    for (text, check, method, expected) in cases {
        let answer = study(text).check(check).unwrap();
        assert_eq!((answer.method, answer.seed, answer.runs), (method, None, None));
        assert!(answer.low <= answer.value && answer.value <= answer.high);
        assert_close(answer.value, expected, 1e-9);
    }
}

fn two_steps_with_a_tank() -> String {
    format!(
        "{TWO_STEPS}\ntank basin\nflow fill: -> basin {{ rate 1, when done }}\ncheck wet: P=? [ basin > 0 ] {{ at 1 }}"
    )
}

#[test]
fn auto_simulates_where_nothing_exact_applies_and_says_why() {
    let answer = study(&two_steps_with_a_tank()).check("wet").unwrap();
    assert_eq!((answer.method, answer.seed), (Method::Simulation, Some(1)));
    assert!(answer.low < 0.25 && 0.25 < answer.high && answer.high - answer.low <= 0.0101);
    for engine in ["regions", "classes"] {
        assert!(
            answer.notes.iter().any(|note| note.starts_with(&format!("`{engine}` does not apply"))),
            "{answer:?}"
        );
    }
}

#[test]
fn an_engine_that_was_asked_for_never_gives_way() {
    for method in [Method::Regions, Method::Classes, Method::Markov] {
        let error = study_by(method, &two_steps_with_a_tank()).check("wet").unwrap_err();
        assert_eq!(error.kind, ErrorKind::NotApplicable, "{method:?}");
    }
}

#[test]
fn an_engine_that_outgrows_its_limit_falls_back_with_a_note() {
    let mut study = study(MACHINE);
    study.options.limits.states = 1;
    let answer = study.check("up").unwrap();
    assert_eq!(answer.method, Method::Simulation);
    assert!(answer.notes[0].contains("`markov` gave up") && answer.notes[0].contains("--limit states="));
    assert_close(answer.value, 100.0 / 105.0, 0.01);

    study.options.method = Some(Method::Markov);
    assert_eq!(study.check("up").unwrap_err().kind, ErrorKind::Limit);
}

#[test]
fn a_bound_that_is_met_on_paper_is_met() {
    let mut study = study("place on = 1\nrandom off: on -> { after uniform(min = 0, max = 1) }");
    for (bound, holds) in
        [(">=0.3", true), ("<=0.3", true), (">0.3", false), ("<0.3", false), (">0.2999", true)]
    {
        let name = study.add_check(&format!("P{bound} [ on ]"), 0.7).unwrap();
        assert_eq!(study.check(&name).unwrap().holds, Some(holds), "{bound}");
    }
}

#[test]
fn a_fresh_seed_is_reported_and_repeats_the_result() {
    let mut study = study_by(Method::Simulation, PUMP);
    (study.options.seed, study.options.runs) = (None, Some(500));
    let first = study.check("runs").unwrap();
    let mut again = study_by(Method::Simulation, PUMP);
    (again.options.seed, again.options.runs) = (first.seed, Some(500));
    assert_eq!(again.check("runs").unwrap(), first);
}
