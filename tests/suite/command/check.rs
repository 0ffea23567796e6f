use std::process::{Command, Stdio};

use super::*;
use crate::support::assert_close;

#[test]
fn a_result_is_one_line_on_standard_output() {
    let run = run("check sewage-rain");
    assert_eq!((run.status, &*run.stderr, run.stdout.lines().count()), (0, "", 1));
    assert!(
        run.stdout.starts_with("survives = 0.62150946 ") && run.stdout.contains("regions"),
        "{}",
        run.stdout
    );
}

#[test]
fn json_has_each_check_in_the_order_asked() {
    let names = |line: &str| -> Vec<String> {
        let results = run(line).json()["results"].as_array().unwrap().clone();
        results.iter().map(|result| result["name"].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(names("check reservoir --json"), ["has_water", "fills_up"]);
    assert_eq!(names("check reservoir --json --check fills_up --check has_water"), ["fills_up", "has_water"]);
    assert_eq!(names("check reservoir --json --formula pump_on"), ["formula"]);

    let result =
        run("check models/reservoir.polder --json --set lifetime=5 --repeat 3 --horizon 2 --threads 1")
            .result();
    let [value, low, high] = ["value", "low", "high"].map(|field| result[field].as_f64().unwrap());
    assert_close(value, (-0.5f64).exp(), 1e-12);
    assert!(low <= value && value <= high && result["method"] == "regions");
    assert_eq!(result.get("holds"), Some(&serde_json::Value::Null));
}

#[test]
fn the_status_tells_a_failed_bound_from_an_undecided_one() {
    let ask = |bound: &str, more: &str| {
        let run = run(&format!("check reservoir --json --formula 'P>={bound} [ pump_on ]' --at 10 {more}"));
        (run.status, run.result()["holds"].as_bool())
    };
    assert_eq!(ask("0.36", ""), (0, Some(true)));
    assert_eq!(ask("0.37", ""), (1, Some(false)));
    assert_eq!(ask("0.37", "--method simulation --runs 100 --seed 1"), (0, None));
    assert_eq!(ask("0.9", "--method simulation --seed 1"), (1, Some(false)));
}

#[test]
fn sampling_follows_its_flags_and_reports_its_seed() {
    let ask =
        |more: &str| run(&format!("check reservoir --check has_water --method simulation --seed 7 {more}"));
    let width = |more: &str| {
        let result = ask(&format!("--json {more}")).result();
        result["high"].as_f64().unwrap() - result["low"].as_f64().unwrap()
    };
    assert!((0.02..=0.04).contains(&width("--precision 2%")));
    assert!(width("--runs 1e3 --confidence 80%") < 0.6 * width("--runs 1000"));
    let line = ask("--runs 1000").stdout;
    assert!(line.contains("99% interval") && line.contains("1000 runs, seed 7"), "{line}");
}

#[test]
fn an_error_names_file_line_and_cause() {
    let path = scratch("typo.polder");
    std::fs::write(&path, "tank sewer\r\nflow f: sewr -> { rate 1 }\r\n").unwrap();
    let line = format!("check '{}'", path.display());
    for part in ["typo.polder:2:9", "no tank `sewr`", "flow f: sewr ->", "did you mean `sewer`?"] {
        assert_refused(&line, "", part);
    }
    let long = format!("let a = 0{} + nothing", " + 1".repeat(500));
    assert_refused("check -", &long, "<stdin>:1:2013");
}

#[test]
fn bad_requests_say_what_is_wrong() {
    let cases = [
        ("check resevoir", "did you mean the example `reservoir`?"),
        ("check models", "cannot read models"),
        ("check reservoir --check has_water --check fils_up", "did you mean `fills_up`?"),
        ("check reservoir --set lifetim=3", "did you mean `lifetime`?"),
        ("check reservoir --set lifetime", "NAME=VALUE"),
        ("check reservoir --set lifetime=nan", "needs a number"),
        ("check reservoir --formula 'reservoir >'", "--formula:1:"),
        ("check reservoir --formula pump_on --at -1", "time starts at 0"),
        ("check reservoir --at 1", "--formula"),
        ("check reservoir --method markov", "repair"),
        ("check reservoir --runs 0", "at least 1"),
        ("check reservoir --confidence 99", "between 0 and 1"),
        ("check reservoir --limit size=3", "no limit `size`"),
        ("check models/reservoir.polder --limit file_size=10", "--limit file_size="),
        ("regions reservoir --plot reservoir.polder", ".svg"),
    ];
    for (line, cause) in cases {
        assert_refused(line, "", cause);
    }
    assert_refused("check -", "place p", "no check");
}

#[test]
fn a_check_without_an_answer_leaves_the_others_theirs() {
    let run =
        run_on("check - --set n=0", "param n = 1\nplace p = 1\ncheck a: E=? [ p / n ]\ncheck b: P=? [ p ]");
    assert_eq!(run.status, 2);
    assert!(run.stdout.starts_with("b = 1 ") && run.stderr.contains("`a` has no answer"), "{}", run.stderr);
}

#[test]
fn a_reader_that_leaves_early_is_no_error() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_polder"))
        .args(["sweep", "reservoir", "--check", "has_water", "--over", "lifetime=1..30:9000"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn every_example_is_listed_printed_and_converted_unchanged() {
    let listed = run("examples").stdout;
    assert!(listed.lines().count() >= 7);
    for name in listed.lines().map(|line| line.split(' ').next().unwrap()) {
        let file =
            std::fs::read_to_string(crate::support::root().join(format!("models/{name}.polder"))).unwrap();
        assert_eq!(run(&format!("examples {name}")).stdout, file);
        assert_eq!(run_on("convert -", &file).stdout, file);
    }
}

#[test]
fn a_link_is_short_and_takes_its_base() {
    let link = run("link sewage-rain --set mu=2 --base https://example.org/polder/#example=guard").stdout;
    assert!(link.starts_with("https://example.org/polder/#model=") && link.len() < 2000, "{link}");
    assert_refused("link sewage-rain --set nu=2", "", "no parameter `nu`");
}
