use super::*;
use crate::support::assert_close;

fn number(value: &serde_json::Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn the_regions_tile_the_plane_up_to_the_horizon_that_was_asked_for() {
    let diagram = run("regions reservoir --check has_water --horizon 12 --repeat 2 --json").json();
    let area = |region: &serde_json::Value| {
        let corners = region["corners"].as_array().unwrap();
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        edges.map(|(a, b)| number(&a[0]) * number(&b[1]) - number(&b[0]) * number(&a[1])).sum::<f64>() / 2.0
    };
    assert_close(diagram["regions"].as_array().unwrap().iter().map(area).sum(), 144.0, 1e-9);

    // A pump that breaks at 2.5 leaves just enough to run dry as the demand stops.
    let [interval] = &diagram["satisfying"].as_array().unwrap()[..] else { panic!("{diagram}") };
    assert_eq!((number(&interval["from"]), interval["to"].is_null()), (2.5, true));
    assert_eq!(interval["closed"][0], false);
    assert_close(number(&diagram["probability"]), (-0.25f64).exp(), 1e-12);
    assert!(
        plotted("regions reservoir --check has_water", "", "regions.svg")
            .contains(&"has_water holds".to_owned())
    );
}

#[test]
fn each_region_names_its_branch() {
    let model = "
        place start = 1
        place left
        place right
        timed go_left: start -> left { after 1, weight 3 }
        timed go_right: start -> right { after 1 }
        horizon 2";
    let text = run_on("regions -", model).stdout;
    assert!(text.contains("go_left (0.75)") && text.contains("go_right (0.25)"), "{text}");
    assert!(plotted("regions - --branch 1", model, "branch.svg").contains(&"right".to_owned()));
    assert_refused("regions - --branch 2 --plot x.svg", model, "no branch 2");
    assert_refused("regions water-tower", "", "outlet");
}

#[test]
fn a_trace_follows_a_delay_or_a_seed() {
    let trace = run("trace reservoir --delay 2 --json").json();
    let events = trace["events"].as_array().unwrap();
    let course: Vec<_> =
        events.iter().map(|event| (number(&event["time"]), number(&event["levels"][0]))).collect();
    assert_eq!(course, [(0.0, 0.0), (2.0, 2.0), (4.0, 0.0), (5.0, 0.0)]);

    let model = "tank t = 9 { area 1 }\nplace open\nplace shut = 1\nrandom opens: shut -> open { after exponential(rate = 1) }\noutlet o: t -> { area 0.5, when open }\nhorizon 9";
    let events = run_on("trace - --delay 2 --json", model).json()["events"].clone();
    assert_close(number(&events[2]["time"]), 2.0 + 2.0 * 3.0 / (0.5 * 19.62f64.sqrt()), 1e-9);

    let sampled = |seed: u32| run(&format!("trace water-tower --seed {seed}")).stdout;
    assert!(sampled(1) == sampled(1) && sampled(1) != sampled(2));
    assert!(run("trace water-tower").stderr.contains("seed"));
    assert_refused("trace water-tower --delay 4000", "", "--seed");
    assert!(plotted("trace sewage-rain --delay 4", "", "levels.svg").contains(&"street".to_owned()));
    assert!(plotted("trace timeout --seed 1", "", "tokens.svg").contains(&"Tokens".to_owned()));
}
