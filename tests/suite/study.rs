//! Checks, sweeps and design questions through the library.

mod design;
mod engines;
mod sweeps;

use polder::{Method, Model, Study};

fn study(text: &str) -> Study {
    let mut study = Study::new(&Model::parse(polder::example(text).unwrap_or(text)).unwrap());
    study.options.seed = Some(1);
    study
}

fn study_by(method: Method, text: &str) -> Study {
    let mut study = study(text);
    study.options.method = Some(method);
    study
}

/// The pump still runs at time 4 with probability exp(-4 / lifetime).
const PUMP: &str = "
    param lifetime = 10 { range 1..30 }
    place on = 1
    random breaks: on -> { after exponential(mean = lifetime) }
    check runs: P=? [ on ] { at 4 }";

/// The sum of two uniform delays is below 1 with probability 1 / (2 × longest).
const TWO_STEPS: &str = "
    param longest = 2 { range 1..5 }
    place first = 1
    place second
    place done
    random one: first -> second { after uniform(min = 0, max = 1) }
    random two: second -> done { after uniform(min = 0, max = longest) }
    check quick: P=? [ done ] { at 1 }";

/// One machine is up for the share mttf / (mttf + repair_time) of the long run.
const MACHINE: &str = "
    param repair_time = 5 { range 1..50 }
    param deadline = 4 { range 0..20 }
    param policy = first_come { among first_come | none }
    component machine { mttf 100, mttr repair_time }
    repair crew: machine { strategy policy }
    disaster broken: machine
    check up: S=? [ machine >= 1 ]
    check mended: P=? [ F[0, deadline] machine >= 1 ] { from broken }";
