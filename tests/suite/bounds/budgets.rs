//! Every engine keeps the limits `memory` and `work`.

use crate::support::polder;

fn pumps(count: usize) -> String {
    let pump = |i| {
        format!(
            "place up{i} = 1\nplace down{i}\nrandom fail{i}: up{i} -> down{i} {{ after exponential(mean = 100) }}\n\
             random mend{i}: down{i} -> up{i} {{ after exponential(mean = 1) }}\n"
        )
    };
    (0..count).map(pump).collect()
}

fn all_down(count: usize) -> String {
    (0..count).map(|i| format!("down{i}")).collect::<Vec<_>>().join(" + ") + " < 2"
}

const COUNTER: &str =
    "place n\ntimed tick: -> n { after 1 }\nrandom late: -> n { after weibull(shape = 2, scale = 9), once }";
const PLANT: &str = "component a = 30 { mttf 9, mttr 1 }\ncomponent b = 30 { mttf 7, mttr 2 }\n\
    repair crew: a + b { strategy fastest_repair, crews 2 }";

fn run(text: &str, formula: &str, at: &str, flags: &str) -> (i32, String) {
    let own = ["check", "-", "--seed", "1", "--runs", "2", "--formula", formula, "--at", at];
    let run = polder(&[&own[..], &flags.split(' ').collect::<Vec<_>>()].concat(), text);
    (run.status, run.stdout + &run.stderr)
}

#[test]
fn each_engine_stops_at_the_memory_limit_and_goes_on_below_it() {
    for (method, text, formula, at) in [
        ("regions", COUNTER, "n > 5", "300"),
        ("simulation", COUNTER, "n > 5", "3000"),
        ("classes", &pumps(8), &all_down(8), "10"),
        ("markov", PLANT, "F[0, 9] failed(a) + failed(b) > 50", "0"),
    ] {
        let (status, said) = run(text, formula, at, &format!("--method {method} --limit memory=100000"));
        assert!(status == 2 && said.contains("--limit memory=1000000"), "{method}: {said}");
        assert_eq!(run(text, formula, at, &format!("--method {method}")).0, 0, "{method}");
    }
}

#[test]
fn auto_gives_way_at_the_limit_of_work() {
    for (method, text, formula, at) in [
        ("regions", COUNTER, "n > 5", "300"),
        ("classes", &pumps(12), &all_down(12), "10"),
        ("markov", PLANT, "F[0, 900] failed(a) + failed(b) > 59 & failed(a) = 3", "0"),
    ] {
        let (status, said) = run(text, formula, at, "--limit work=1");
        let is_told = said.contains(&format!("`{method}` gave up")) && said.contains("limit `work`");
        assert!(status == 0 && said.contains("(simulation") && is_told, "{method}: {said}");
    }
}

#[test]
fn a_diagram_is_listed_without_the_memory_that_its_levels_would_take() {
    let tanks: String = (0..200).map(|i| format!("tank x{i}\nflow f{i}: -> x{i} {{ rate 1 }}\n")).collect();
    let list = |flags: &[&str]| {
        let own = ["regions", "-", "--horizon", "30", "--limit", "memory=8000000"];
        polder(&[&own[..], flags].concat(), format!("{COUNTER}\n{tanks}"))
    };
    assert_eq!(list(&[]).status, 0);
    assert!(list(&["--json"]).stderr.contains("limit `memory`"));
}

#[test]
fn one_of_a_thousand_pumps_gets_an_exact_answer_on_a_small_budget() {
    let (_, said) = run(&pumps(1000), "up0", "10", "--limit work=10 --limit memory=1000000");
    let expected = (100.0 + (-10.1f64).exp()) / 101.0;
    assert!(said.contains(&format!("= {expected:.8} ")) && said.contains("classes, exact"), "{said}");
}
