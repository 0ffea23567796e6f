//! Properties of diagrams and answers on generated nets. `POLDER_CASES` sets how many.

mod nets;
mod rules;

use nets::{Case, HORIZON, for_all, limits};

use super::{Diagram, Level, Plane, Region, projection};
use crate::engines::Section;
use crate::engines::{Curve, simulation};
use crate::error::{ErrorKind, Result};
use crate::limits::Limits;
use crate::model::{Instance, Model};
use crate::net::{Automaton, Trace};

impl Level {
    fn at(self, s: f64, t: f64) -> f64 {
        self.constant + self.per_s * s + self.per_t * t
    }
}

impl Diagram {
    fn level(&self, automaton: &Automaton, region: usize, tank: usize) -> Level {
        self.levels(automaton, tank)[region]
    }
}

fn solve(instance: &Instance, times: &[f64], limits: &Limits) -> Result<Curve> {
    projection::solve(&mut None, instance, times, limits)
}

/// Points that lie on no boundary, since those have short decimals or simple fractions.
fn points() -> impl Iterator<Item = (f64, f64)> {
    (1..40).map(|i| {
        ((f64::from(i) * 0.754_877_666_2).fract() * HORIZON, (f64::from(i) * 0.569_840_291).fract() * HORIZON)
    })
}

fn covers(region: &Region, s: f64, t: f64) -> bool {
    region.span.from < s && s < region.span.to && region.bottom.at(s) <= t && t < region.top.at(s)
}

/// The simulator's run with delay `s`.
fn plain_run(instance: &Instance, s: f64) -> Result<(Trace, Option<bool>)> {
    let transitions = &instance.net.transitions;
    let free = transitions.iter().position(|transition| transition.distribution().is_some()).unwrap();
    let section = Section { free, delays: vec![s; transitions.len()] };
    simulation::run_with_delay(instance, Some(&section), s, HORIZON, &limits())
        .map(|run| (run.trace, run.holds))
}

fn for_all_diagrams(property: impl Fn(&Case, &Instance, &Plane, &Diagram)) {
    for_all(|case| {
        let instance = case.instance();
        let mut plane = Plane::new(&instance, None, &limits()).unwrap();
        plane.diagram(HORIZON).map(|diagram| property(case, &instance, &plane, &diagram)).is_ok()
    });
}

fn probability(instance: &Instance) -> std::result::Result<f64, ErrorKind> {
    let curve = solve(instance, &[instance.query().unwrap().at], &limits());
    curve.map(|curve| curve.points[0].value).map_err(|error| error.kind)
}

#[track_caller]
fn assert_same(a: std::result::Result<f64, ErrorKind>, b: std::result::Result<f64, ErrorKind>) -> bool {
    match (a, b) {
        (Ok(a), Ok(b)) => assert!((a - b).abs() < 1e-9, "{a} against {b}"),
        _ => assert_eq!(a, b),
    }
    a.is_ok()
}

#[test]
fn regions_tile_the_plane_in_each_branch() {
    for_all_diagrams(|_, _, plane, diagram| {
        for branch in plane.branches().leaves() {
            let shown = plane.branches().shown(branch);
            let regions = || diagram.regions.iter().filter(|region| shown[region.branch]);
            let area = |it: &Region| (it.top - it.bottom).at(it.span.middle()) * (it.span.to - it.span.from);
            assert!((regions().map(area).sum::<f64>() - HORIZON * HORIZON).abs() < 1e-7);
            points()
                .for_each(|(s, t)| assert_eq!(regions().filter(|region| covers(region, s, t)).count(), 1));
        }
    });
}

#[test]
fn a_point_has_the_state_of_a_plain_run() {
    for_all_diagrams(|case, instance, plane, diagram| {
        for (s, t) in points().take(8).filter(|_| !case.has_tie) {
            let (trace, _) = plain_run(instance, s).unwrap();
            let step = trace.steps.iter().rfind(|step| step.time <= t).unwrap();
            let region = diagram.regions.iter().position(|region| covers(region, s, t)).unwrap();
            assert_eq!(plane.automaton().tokens(diagram.regions[region].mode), step.tokens);
            for tank in 0..instance.net.tanks.len() {
                let level = diagram.level(plane.automaton(), region, tank).at(s, t);
                assert!((level - step.trajectories[tank].level(t - step.time)).abs() < 1e-8);
            }
        }
    });
}

#[test]
fn levels_stay_in_bounds_and_fluid_is_conserved() {
    for_all_diagrams(|_, instance, plane, diagram| {
        for (index, tank) in instance.net.tanks.iter().enumerate() {
            let levels = diagram.levels(plane.automaton(), index);
            for (region, level) in diagram.regions.iter().zip(&levels) {
                let (gain, loss) = rules::balance(&instance.net, plane.automaton().rates(region.mode), index);
                assert!((level.per_t - (gain - loss)).abs() < 1e-9);
                for s in [region.span.from, region.span.to] {
                    let (bottom, top) = (region.bottom.at(s), region.top.at(s));
                    let before = region.parent.map_or(tank.level, |parent| levels[parent].at(s, bottom));
                    assert!((level.at(s, bottom) - before).abs() < 1e-8, "a level jumps");
                    assert!((-1e-8..=tank.capacity + 1e-8).contains(&level.at(s, top)));
                }
            }
        }
    });
}

#[test]
fn a_flow_is_cut_only_as_priorities_and_shares_demand() {
    for_all_diagrams(|_, instance, plane, diagram| {
        for (index, region) in diagram.regions.iter().enumerate().take(100) {
            let (s, automaton) = (region.span.middle(), plane.automaton());
            let level = |tank| {
                diagram.level(automaton, index, tank).at(s, region.bottom.at(s).midpoint(region.top.at(s)))
            };
            rules::assert_adapted(
                &instance.net,
                automaton.tokens(region.mode),
                &level,
                automaton.rates(region.mode),
            );
        }
    });
}

#[test]
fn a_formula_and_its_negation_add_up_to_one() {
    for_all(|case| {
        let negated = Case { formula: format!("!({})", case.formula), ..case.clone() };
        assert_same(probability(&case.instance()), probability(&negated.instance()).map(|p| 1.0 - p))
    });
}

#[test]
fn the_order_of_declarations_changes_nothing() {
    for_all(|case| {
        let mut reordered = case.clone();
        reordered.lines.reverse();
        reordered.lines.sort_by_key(|line| line.len() % 3);
        assert_same(probability(&case.instance()), probability(&reordered.instance()))
    });
}

#[test]
fn units_change_nothing() {
    for_all(|case| {
        let plain = probability(&case.instance());
        let units = [(1e-6, 1e6), (1e6, 1e-6), (3600.0, 1000.0), (1e-6, 1e-6), (1e6, 1e6)];
        units.into_iter().all(|(time, volume)| assert_same(plain, probability(&case.in_units(time, volume))))
    });
}

#[test]
fn a_curve_agrees_with_its_points() {
    for_all(|case| {
        let (instance, times) = (case.instance(), [0.0, 0.7, 1.0, 2.3, 3.0]);
        let Ok(curve) = solve(&instance, &times, &limits()) else { return false };
        let alone = |time| solve(&instance, &[time], &limits()).unwrap().points[0].value;
        curve.points.iter().zip(times).all(|(point, time)| assert_same(Ok(point.value), Ok(alone(time))))
    });
}

#[test]
fn satisfying_intervals_hold_the_delays_whose_runs_satisfy() {
    for_all(|case| {
        let instance = case.instance();
        let Ok(intervals) = Plane::new(&instance, None, &limits()).unwrap().satisfying(case.at) else {
            return false;
        };
        for (s, _) in points().take(8).filter(|_| !case.has_tie) {
            let Ok((_, holds)) = plain_run(&instance, s) else {
                return false;
            };
            assert_eq!(holds, Some(intervals.iter().any(|it| it.span.from < s && s < it.span.to)), "s = {s}");
        }
        assert_same(probability(&instance), Ok(intervals.iter().map(|it| it.probability).sum()))
    });
}

/// The intervals of a formula about a tank that fills at rate 1 until s, and then drains at rate 1.
fn intervals(formula: &str, at: f64) -> Result<String> {
    let model = Model::parse(
        "place on = 1\ntank x\nflow fill: -> x { rate 1, when on }\nflow drain: x -> { rate 1, when !on }\n\
         random stop: on -> { after exponential(mean = 1) }",
    )?;
    let (model, check) = model.with_formula(formula, at)?;
    let instance = model.instantiate(&model.values(), Some(check))?;
    let written = |it: &super::Satisfying| {
        format!(
            "{}{}, {}{}",
            ["(", "["][usize::from(it.closed[0])],
            it.span.from,
            it.span.to,
            [")", "]"][usize::from(it.closed[1])]
        )
    };
    Ok(Plane::new(&instance, None, &limits())?
        .satisfying(at)?
        .iter()
        .map(written)
        .collect::<Vec<_>>()
        .join(" "))
}

#[test]
fn ends_are_open_or_closed_as_the_comparisons_say() {
    for (formula, at, expected) in [
        ("F[0, 9] x >= 2", 0.0, "[2, inf)"),
        ("F[0, 9] x > 2", 0.0, "(2, inf)"),
        ("on", 3.0, "(3, inf)"),
        ("!on", 3.0, "[0, 3]"),
        ("x = 2", 4.0, "[3, 3]"),
        ("x != 2", 4.0, "[0, 3) (3, inf)"),
        ("x > 1 & x <= 2", 4.0, "(2.5, 3]"),
        ("x < 2 U[1, 5] !on", 0.0, "[0, 2]"),
        ("F[0, 9] G[0, 2] x >= 1", 0.0, "[2, inf)"),
    ] {
        assert_eq!(intervals(formula, at).unwrap(), expected, "{formula}");
    }
}
