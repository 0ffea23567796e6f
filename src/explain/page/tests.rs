use super::colour::Colouring;
use super::parts::one_line;
use super::subject::Which;
use super::*;
use crate::examples;
use crate::explain::diagram::Point;
use crate::explain::wording::linear;
use crate::export::ArcKind;
use crate::limits::Limits;
use crate::model::Model;
use crate::plot::Shading;

const TIE: &str = "place choosing = 1\nplace fast\nplace slow\nplace open = 1\ntank water
    immediate go_fast: choosing -> fast { weight 1 }
    immediate go_slow: choosing -> slow { weight 3 }
    flow tap: -> water { rate 2 * fast + slow, when open }
    random close: open -> { after uniform(min = 0, max = 8) }
    horizon 10\ncheck enough: P=? [ water >= 4 ] { at 10 }";

/// √V falls by 1/2 in each unit of time from t = s on.
const OUTLET: &str = "place plugged = 1\ntank water = 16 { area 19.62 }
    outlet hole: water -> { area 1, when !plugged }
    random unplug: plugged -> { after uniform(min = 0, max = 10) }
    horizon 20\ncheck deep: P=? [ water > 4 ] { at 7 }";

fn with_subject<T>(source: &str, work: impl FnOnce(&Subject) -> crate::Result<T>) -> T {
    let model = Model::parse(examples::example(source).unwrap_or(source)).unwrap();
    let (values, check) = (model.values(), model.checks().next().map(|_| 0));
    work(&Subject { model: &model, values: &values, check, seed: 1, limits: &Limits::default() }).unwrap()
}

fn diagram(source: &str, choice: Choice) -> Diagram {
    with_subject(source, |subject| subject.diagram(&choice))
}

fn frame(diagram: &Diagram) -> Frame {
    Frame::new([0.0, diagram.summary.horizon, 0.0, diagram.summary.horizon, 0.0, 0.0, 1000.0, 1000.0])
}

/// The share of the frame that each colour covers.
fn coverage(diagram: &Diagram, by: Shading) -> Vec<f64> {
    let (key, strokes): (_, Strokes) =
        diagram.colour(&Colouring { by, tank: 0, grown: None, highlight: None });
    let mut shares = vec![0.0; key.labels.len()];
    for (pen, corners) in strokes {
        let pixels: Vec<Point> = frame(diagram).place(&corners);
        let edges = pixels.iter().zip(pixels.iter().cycle().skip(1));
        if let Pen::Fill(class) = pen {
            shares[class] += edges.map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1])).sum::<f64>().abs() / 2e6;
        }
    }
    shares
}

fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn colours_tile_the_plane_and_regions_agree_with_runs() {
    let nets =
        ["reservoir", "level-control", "sewage-rain", "guard", "rate-adaptation", "nested-formula", TIE];
    for (source, tolerance) in
        nets.map(|net| (net, 1e-9)).into_iter().chain([(OUTLET, 0.01), ("water-tower", 0.01)])
    {
        let diagram = diagram(source, Choice::default());
        for by in [Shading::Marking, Shading::Level] {
            assert_close(coverage(&diagram, by).iter().sum(), 1.0, 1e-6);
        }
        for s in [0.0713, 0.2291, 0.6173].map(|share| share * diagram.summary.horizon) {
            let run =
                with_subject(source, |subject| subject.run(&Which { delay: Some(s), ..Which::default() }));
            for (index, tank) in run.tanks.iter().enumerate() {
                let scale = tank.curve.iter().fold(1.0, |most: f64, corner| most.max(corner[1]));
                for &[t, level] in &tank.curve {
                    let details = diagram.details(&frame(&diagram), [s, t]).unwrap();
                    assert_close(details.tanks[index].value, level, tolerance * scale);
                }
            }
        }
    }
}

#[test]
fn colours_cover_the_areas_of_the_closed_form() {
    // The tank is full for 6 < t < s, and dry above t = s + min(s, 6), in a square of 16.
    let diagram = diagram("slanted-boundary", Choice::default());
    let (levels, dry) = (coverage(&diagram, Shading::Level), (60.0 + 8.0) / 256.0);
    assert_close(levels[0], dry, 1e-12);
    assert_close(levels[levels.len() - 1], 50.0 / 256.0, 1e-12);
    assert_close(coverage(&diagram, Shading::Formula)[1], 1.0 - dry, 1e-12);
}

#[test]
fn details_name_the_edges_and_give_levels_as_formulas() {
    let diagram = diagram("slanted-boundary", Choice::default());
    let details = diagram.details(&frame(&diagram), [4.0, 7.95]).unwrap();
    assert_eq!(details.tanks[0].level, "2s − t");
    assert_eq!(details.entry, "`close_tap` fires");
    assert_eq!(
        (details.exits[0].words, details.exits[0].line.as_deref()),
        ("`water` runs empty", Some("t = 2s"))
    );
    assert_eq!((details.element, details.holds), (Some("water"), Some(true)));
    assert_eq!(details.outline, [[0.0, 0.0], [6.0, 6.0], [6.0, 12.0]]);
    assert_eq!(diagram.rows(100, 4).len(), 1 + 6);
}

#[test]
fn a_step_says_which_event_wins_where() {
    let diagram = diagram("slanted-boundary", Choice { rivals: true, ..Choice::default() });
    let step = diagram.step(0).unwrap();
    assert_eq!(step.rivals[0].equation.as_deref(), Some("t = s"));
    assert!(step.rivals[0].sentence.ends_with("first for s < 6."));
    assert_eq!(step.rivals[1].won, [[6.0, 6.0], [16.0, 6.0]]);
    assert!(step.outcome.contains("changes at s = 6"));
    assert!(diagram.step(5).unwrap().outcome.ends_with("complete.") && diagram.step(6).is_none());
}

#[test]
fn shares_add_the_branches_up() {
    let summary = diagram(TIE, Choice { branch: 1, ..Choice::default() }).summary;
    let shares: Vec<_> = summary.shares.iter().map(|it| (it.from, it.to, it.share)).collect();
    assert_eq!(shares, [(2.0, 4.0, 0.25), (4.0, f64::INFINITY, 1.0)]);
    let sum = summary.sum.unwrap();
    assert_close(sum.total, 0.25 * 0.75 + 0.75 * 0.5, 1e-12);
    assert_eq!(sum.terms.iter().filter(|term| term.shown).count(), 1);
}

#[test]
fn a_transition_that_draws_again_gets_a_slice() {
    let source = "place up = 1\nplace down\ntank made\nflow make: -> made { rate 1, when up }
        random fail: up -> down { after uniform(min = 0, max = 4) }\ntimed mend: down -> up { after 1 }
        horizon 6\ncheck enough: P=? [ made > 4 ] { at 6 }";
    // With later delays of 3, the second failure comes at s + 4, and costs a whole unit where s ≤ 1.
    let summary =
        diagram(source, Choice { delays: [("fail".into(), 3.0)].into(), ..Choice::default() }).summary;
    assert_eq!(summary.slice.unwrap().fixed[0].label, "fail, later delays");
    assert_close(summary.sum.unwrap().total, 0.75, 1e-12);
}

#[test]
fn sampled_regions_follow_the_closed_form() {
    let diagram = diagram(OUTLET, Choice::default());
    assert_close(diagram.summary.sum.as_ref().unwrap().total, 0.7, 1e-5);
    // Empty above t = s + 8, and deeper than 4 below t = s + 4, in a square of 20.
    assert_close(coverage(&diagram, Shading::Level)[0], 72.0 / 400.0, 1e-4);
    assert_close(coverage(&diagram, Shading::Formula)[1], 1.0 - 128.0 / 400.0, 1e-4);
}

#[test]
fn a_sampled_diagram_is_a_slice_only_where_a_delay_is_drawn_again() {
    assert!(diagram(OUTLET, Choice::default()).summary.slice.is_none());
    let replugged = format!("{OUTLET}\ntimed plug: -> plugged {{ after 1, when !plugged }}");
    let slice = diagram(&replugged, Choice::default()).summary.slice.unwrap();
    assert_eq!(slice.fixed[0].label, "unplug, later delays");
}

#[test]
fn a_diagram_too_large_for_the_page_is_refused() {
    let model = Model::parse("place a = 1\ntimed tick: a -> a { after 1 }\nhorizon 160000").unwrap();
    let (values, limits) = (&model.values(), &Limits::default());
    let subject = Subject { model: &model, values, check: None, seed: 1, limits };
    let error = subject.diagram(&Choice::default()).map(drop).unwrap_err();
    assert!(error.to_string().contains("too many to draw; set a shorter `horizon`"));
}

#[test]
fn parts_are_shown_as_written() {
    let diagram = diagram("nested-formula", Choice { part: Some(0), ..Choice::default() });
    assert_eq!(diagram.summary.parts[2].formula, "F[0, deadline] level >= 4");
    assert!(diagram.summary.parts[3].sentence.contains("step 1 holds and step 3 does not"));
    // With s = 8 the level is below 2 from t = 5 to 11.
    let holds = [4.9, 5.1, 10.9, 11.1].map(|t| diagram.details(&frame(&diagram), [8.0, t]).unwrap().holds);
    assert_eq!(holds, [false, true, true, false].map(Some));
}

#[test]
fn a_run_says_what_its_events_do() {
    let run =
        with_subject("sewage-rain", |subject| subject.run(&Which { delay: Some(5.0), ..Which::default() }));
    let flood =
        run.instants.iter().find(|instant| instant.words.starts_with("`sewer` becomes full")).unwrap();
    assert_eq!(flood.words, "`sewer` becomes full; `flood` starts");
}

#[test]
fn guards_are_labelled_with_what_they_ask() {
    let graph = with_subject("guard", |subject| Graph::new(&subject.instance()?));
    let guards = graph.arcs.iter().filter(|arc| arc.kind == ArcKind::Guard);
    let guards: Vec<_> = guards.map(|arc| (&*graph.nodes[arc.from].name, &*arc.label)).collect();
    assert_eq!(guards, [("main_on", ""), ("spare_on", ""), ("level", "< mark"), ("main_on", "= 0")]);
}

#[test]
fn formulas_and_sources_read_well() {
    assert_eq!(linear([(-3.0, ""), (1.0, "s"), (-0.5, "t")], 4), "s − 3 − 0.5t");
    assert_eq!(linear([(0.0, ""), (-1.0, "t")], 4), "−t");
    assert_eq!(linear([(123_456.7, ""), (2e-7, "s")], 4), "123457 + 2e-7 s");
    assert_eq!(one_line("`a#b` > 1 # why\r\n  & c"), "`a#b` > 1 & c");
    assert_close(thickness(&[[0.0, 0.0], [900.0, 0.0], [900.0, 2.0], [0.0, 2.0]]), 2.0, 0.01);
}
