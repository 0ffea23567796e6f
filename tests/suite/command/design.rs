use super::*;
use crate::support::assert_close;

#[test]
fn a_solution_given_back_to_check_meets_the_target() {
    let solved = run("solve sewage-rain --check survives --for buffer=5..60 --target 99% --json").json();
    let [buffer] = &solved["solutions"].as_array().unwrap()[..] else { panic!("{solved}") };
    let value =
        run(&format!("check sewage-rain --json --set buffer={buffer}")).result()["value"].as_f64().unwrap();
    assert!((0.99..0.99 + 1e-8).contains(&value), "{value}");
    let text = run("solve sewage-rain --for buffer=5..60 --target 0.99").stdout;
    assert!(text.starts_with(&format!("buffer = {buffer} ")), "{text}");
}

#[test]
fn no_crossing_is_an_answer() {
    let line = "solve sewage-rain --for buffer --target 0.99";
    assert_eq!(run(&format!("{line} --json")).json()["solutions"], serde_json::json!([]));
    let run = run(line);
    assert!(run.status == 0 && run.stdout.starts_with("no crossing") && run.stdout.contains("buffer = 30"));
    assert!(plotted(line, "", "solve.svg").contains(&"target 0.99".to_owned()));
}

#[test]
fn bad_design_questions_say_what_is_wrong() {
    assert_refused("solve sewage-rain --for buffer --target 99", "", "from 0 to 1");
    assert_refused("solve sewage-rain --for buffer", "", "--target");
    assert_refused("solve water-treatment --check available --for policy --target 0.9", "", "--over policy");
    assert_refused("sensitivity - --formula p", "place p", "nothing to move");
    assert_refused("why reservoir --formula 'E=? [ reservoir ]'", "", "probability");
}

#[test]
fn the_tornado_is_ranked_and_names_its_bars() {
    let ranking = run("sensitivity reservoir --check has_water --json").json();
    let influences = ranking["influences"].as_array().unwrap();
    let lifetime = influences.iter().find(|each| each["parameter"] == "lifetime").unwrap();
    assert_close(lifetime["least"]["answer"]["value"].as_f64().unwrap(), (-2.5f64).exp(), 1e-12);
    assert_close(lifetime["greatest"]["answer"]["value"].as_f64().unwrap(), (-2.5f64 / 30.0).exp(), 1e-12);
    let texts = plotted("sensitivity sewage-rain", "", "tornado.svg");
    assert!(
        texts.iter().any(|text| text.starts_with("Sewer capacity"))
            && texts.contains(&"no effect".to_owned())
    );
}

#[test]
fn why_takes_the_median_of_the_likeliest_failing_interval() {
    // The reservoir is dry at 8 where the pump breaks before 2.5.
    let why = run("why reservoir --check has_water --json").json();
    let median = -10.0 * (1.0 - (1.0 - (-0.25f64).exp()) / 2.0).ln();
    assert_close(why["delay"].as_f64().unwrap(), median, 1e-9);
    let events = why["events"].as_array().unwrap();
    let broke = events.iter().find(|event| event["words"].as_str().unwrap().contains("pump_breaks")).unwrap();
    assert_close(broke["time"].as_f64().unwrap(), median, 1e-9);

    // Of the failing intervals below 1 and above 7, the second is likelier.
    let model = "place on = 1\nrandom off: on -> { after uniform(min = 0, max = 10) }";
    let delay =
        |query: &str| run_on(&format!("why - --json --formula '{query}'"), model).json()["delay"].as_f64();
    assert_close(delay("F[1, 1] on & F[6, 6] !on").unwrap(), 8.5, 1e-9);
    assert_close(delay("P<=0.1 [ F[1, 1] on & F[6, 6] !on ]").unwrap(), 4.0, 1e-9);
    assert_eq!(delay("F[0, 11] !on"), None);
}

#[test]
fn why_marks_the_moment_that_decides_the_formula() {
    let decided = |line: &str| {
        let why = run(&format!("why --json --seed 1 {line}")).json();
        let mut events = why["events"].as_array().unwrap().iter();
        events.find(|event| event["decisive"] == true).unwrap()["time"].as_f64().unwrap()
    };
    for method in ["regions", "simulation"] {
        // The street floods once the rain has filled the selector and the sewer.
        assert_close(decided(&format!("sewage-rain --method {method}")), 3.0 + 23.01 / 6.95, 1e-9);
        assert_eq!(decided(&format!("reservoir --check has_water --method {method}")), 8.0);
        assert_eq!(decided(&format!("reservoir --check fills_up --opposite --method {method}")), 10.0);
    }
}

#[test]
fn why_samples_a_failing_run_where_there_are_several_delays() {
    let why = run("why water-tower --check never_short --seed 1 --json").json();
    let levels = why["levels"][0]["points"].as_array().unwrap();
    assert!(
        why["seed"] == 1 && levels.iter().any(|point| point[1].as_f64().unwrap() <= 300.0 + 1e-6),
        "{why}"
    );
    let story = run("why water-treatment --check reliable_2 --seed 1");
    assert!(story.status == 0 && story.stdout.contains("fails"), "{}{}", story.stdout, story.stderr);
}

const LIFETIME: &str = "param life = 5 { range 1..20 }\nplace up = 1
    random fails: up -> { after exponential(mean = life) }";

/// The significant digits of a number as it is printed.
fn digits(number: &str) -> usize {
    number.replace('.', "").trim_matches('0').len()
}

#[test]
fn sampled_searches_print_only_the_digits_that_they_have() {
    let flags = "- --formula up --at 4 --method simulation --runs 400";
    for seed in 1..=8 {
        // The crossing at 7.83 is known to about ±1.6.
        let text = run_on(&format!("solve {flags} --seed {seed} --for life --target 0.6"), LIFETIME).stdout;
        let value = text.split_whitespace().nth(2).unwrap();
        assert!(digits(value) <= 2 && (value.parse::<f64>().unwrap() - 7.83).abs() < 3.0, "{text}");
    }
    let peak = "param x = 1 { range 0..7 }\nplace up = 1
        random fails: up -> { after exponential(rate = 0.05 + (x - 3)^2 / 50) }";
    let text = run_on(&format!("sensitivity {flags} --seed 1"), peak).stdout;
    let row = text.lines().last().unwrap();
    assert!(row.split_whitespace().skip(1).all(|number| digits(number) <= 3), "{text}");
}

#[test]
fn a_search_claims_no_more_than_it_tried() {
    let spike = "param x = 1 { range 0..10 }\ntank t = max(0, 1 - 1e8 * (x - 3.3)^2)\ncheck it: E=? [ t ]";
    let solved = run_on("solve - --for x --target 0.5", spike).stdout;
    assert!(solved.contains("among the 257 values tried"), "{solved}");
    assert!(run_on("sensitivity -", spike).stderr.contains("can be missed"));
}

#[test]
fn why_tells_the_less_likely_outcome_and_offers_the_other() {
    for method in ["regions", "simulation"] {
        // `up` is lost by time 1 with probability 0.18, and by time 9 with 0.83.
        for (deadline, rare) in [(1, true), (9, false)] {
            let line = format!("why - --method {method} --seed 1 --formula 'F[0, {deadline}] !up'");
            for (flag, truth, rank) in [("", rare, "less"), ("--opposite", !rare, "more")] {
                let why = run_on(&format!("{line} {flag} --json"), LIFETIME).json();
                assert!(
                    why["summary"].as_str().unwrap().contains(&format!("{truth} is the {rank} likely")),
                    "{why}"
                );
                assert!(
                    why["truth"] == truth && why["events"].to_string().contains("`fails`") == truth,
                    "{why}"
                );
            }
            assert!(run_on(&line, LIFETIME).stderr.contains("--opposite"));
        }
    }
}

#[test]
fn a_long_story_is_folded_to_the_events_that_decide_it() {
    // A leak opens between 100 and 200, and takes 300 more to show. A clock ticks all the while.
    let model = "place tight = 1\ntank lost\nflow leak: -> lost { rate 1, when !tight }
        random cracks: tight -> { after uniform(min = 100, max = 200) }\ntimed tick: -> { after 1 }";
    // Sampling must not follow the rest of a window that has more events than a run may have.
    for (method, window) in [("regions", 600), ("simulation", 100_000_000)] {
        let line = format!("why - --method {method} --seed 1 --formula 'P>=1 [ G[0, {window}] lost < 300 ]'");
        let told = run_on(&line, model);
        assert!(
            told.stdout.lines().count() < 25 && told.stderr.contains("--all"),
            "{}{}",
            told.stdout,
            told.stderr
        );
        for words in ["`cracks` fire", "`lost` reaches 300", "this decides it", "more events"] {
            assert!(told.stdout.contains(words), "{}", told.stdout);
        }
        let events = run_on(&format!("{line} --json"), model).json()["events"].as_array().unwrap().len();
        assert!(events > 500);
        assert_eq!(run_on(&format!("{line} --all"), model).stdout.lines().count(), events + 3);
    }
}
