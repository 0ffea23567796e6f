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
        assert_eq!(decided(&format!("reservoir --check fills_up --method {method}")), 10.0);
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
