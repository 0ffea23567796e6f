use std::f64::consts::{E, PI};

use super::{assert_has, assert_refused, converted, edited, sample, value};
use crate::support::{assert_close, polder};

/// The standard normal distribution at 1 and at -2.
const PHI_1: f64 = 0.841_344_746_068_542_9;
const PHI_MINUS_2: f64 = 0.022_750_131_948_179_21;

fn file(places: &str, transitions: &str, arcs: &str) -> String {
    format!(
        "<HPnG>\n<places>{places}</places>\n<transitions>{transitions}</transitions>\n<arcs>{arcs}</arcs>\n</HPnG>"
    )
}

fn place(id: &str, marking: u32) -> String {
    format!("<discretePlace id='{id}' marking='{marking}'/>")
}

fn tank(id: &str, level: f64) -> String {
    format!("<continuousPlace id='{id}' level='{level}' capacity='0' infiniteCapacity='true'/>")
}

/// Arcs of one kind and weight 1, written like `a>b b>c`.
fn arcs(kind: &str, ends: &str) -> String {
    let arc = |(from, to)| format!("<{kind}Arc id='arc' fromNode='{from}' toNode='{to}' weight='1.0E0'/>");
    ends.split(' ').map(|ends| arc(ends.split_once('>').unwrap())).collect()
}

/// A general transition `delay`. `law` is like `uniform a=0 b=1`.
fn general(law: &str, policy: &str) -> String {
    let (cdf, parameters) = law.split_once(' ').unwrap();
    let parameter = |(name, value)| format!("<parameter name='{name}' value='{value}'/>");
    let parameters: String =
        parameters.split(' ').map(|each| parameter(each.split_once('=').unwrap())).collect();
    format!("<generalTransition id='delay' cdf='{cdf}' policy='{policy}'>{parameters}</generalTransition>")
}

fn timed(id: &str, delay: f64) -> String {
    format!("<deterministicTransition id='{id}' discTime='{delay}'/>")
}

/// A token in `waiting` that leaves after a delay of this law.
pub fn waiting(law: &str) -> String {
    file(&place("waiting", 1), &general(law, "resume"), &arcs("discrete", "waiting>delay"))
}

/// Each law of the format with a time and the probability that its delay is longer, in closed form.
pub fn survivals() -> Vec<(&'static str, f64, f64)> {
    vec![
        ("uniform a=1 b=5", 2.0, 0.75),
        ("exp lambda=0.5", 2.0, 1.0 / E),
        ("exp mean=0.5", 1.0, E.powi(-2)),
        ("exp lambda=3 mean=2", 2.0, 1.0 / E),
        ("normal mu=2 sigma=2", 4.0, (1.0 - PHI_1) / PHI_1),
        ("foldednormal mu=1 sigma=2", 3.0, 1.0 - PHI_1 + PHI_MINUS_2),
        ("halfnormal sigma=2", 2.0, 2.0 - 2.0 * PHI_1),
        ("lognormal mu=-1 sigma=2", E, 1.0 - PHI_1),
        ("inversenormal mu=2 lambda=2", 2.0, 0.5 - E * E * PHI_MINUS_2),
        ("gamma alpha=2 beta=4", 0.25, 2.0 / E),
        ("inversegamma alpha=1 beta=3", 3.0, 1.0 - 1.0 / E),
        ("beta alpha=2 beta=1", 0.5, 0.75),
        ("rayleigh beta=2", 4.0, E.powi(-2)),
        ("chisquare n=2", 2.0, 1.0 / E),
        ("student n=1", 1.0, 0.5),
        ("fisherf n=2 m=4", 2.0, 0.25),
        ("cauchy alpha=2 beta=2", 2.0, 0.5 / 0.75),
        ("chauchy alpha=0 beta=3", 1.0, 1.0 - 2.0 * (1f64 / 3.0).atan() / PI),
        ("laplace mu=1 beta=2", 1.0, 0.5 / (1.0 - 0.5 * (-0.5f64).exp())),
        ("logistic mu=1 s=2", 1.0, 0.5 * (1.0 + (-0.5f64).exp())),
    ]
}

#[test]
fn each_distribution_has_its_law() {
    for (law, at, survival) in survivals() {
        let actual = value(&waiting(law), "waiting", at);
        assert!((actual - survival).abs() < 1e-9, "{law}: {actual} is not {survival}");
    }
    assert_refused(waiting("gumbel mu=1"), &["`delay`", "neither HYPEG nor hpnmg"]);
    assert_refused(waiting("uniform a=1 n=2"), &["`delay` is `uniform`, which needs `b`"]);
    assert_has(&converted(waiting("uniform a=1 b=2 c=3")).stderr, &["makes no use of `c`"]);
}

#[test]
fn weibull_and_pareto_need_a_dialect() {
    let quantum =
        "<continuousPlace id='t' level='0' capacity='1' infiniteCapacity='0' quantum='1'/></places>";
    for (law, at, hypeg, hpnmg) in [
        ("weibull alpha=2 beta=2", 1.0, E.powi(-4), E.powf(-0.25)),
        ("pareto alpha=2 beta=3", 6.0, 0.25, 1.0 / 27.0),
    ] {
        assert_refused(waiting(law), &["`delay`", ":3:", "--reading hypeg", "--reading hpnmg"]);
        assert_close(value(&edited(&waiting(law), "</places>", quantum), "waiting", at), hypeg, 1e-9);
        for (reading, expected) in [("hypeg", hypeg), ("hpnmg", hpnmg)] {
            let text = polder(&["convert", "-", "--reading", reading], waiting(law)).stdout;
            assert_close(value(&text, "waiting", at), expected, 1e-9);
        }
    }
}

/// A delay between 0 and 4 that is enabled from 0 to 1, and again from 2 on.
pub fn interrupted(policy: &str) -> String {
    let places = [place("waiting", 1), place("on", 1), place("off", 0), place("once", 1)].concat();
    let transitions = general("uniform a=0 b=4", policy) + &timed("stop", 1.0) + &timed("start", 1.0);
    let moves = arcs("discrete", "waiting>delay on>stop once>stop stop>off off>start start>on");
    file(&places, &transitions, &(moves + &arcs("guard", "on>delay")))
}

pub const POLICIES: [(&str, f64); 3] =
    [("resume", 0.25), ("repeatidentical", 0.5), ("repeatdifferent", 0.75 * 0.5)];

#[test]
fn each_policy_treats_an_interruption_in_its_own_way() {
    for (policy, still_waiting) in POLICIES {
        assert_close(value(&interrupted(policy), "waiting", 4.0), still_waiting, 0.01);
    }
    assert_refused(interrupted("repeat-different"), &["unknown policy"]);
}

#[test]
fn a_token_that_is_taken_and_returned_interrupts_nothing() {
    let transitions = general("uniform a=1 b=3", "repeatdifferent") + &timed("tick", 0.5);
    let net = file(
        &place("waiting", 1),
        &transitions,
        &arcs("discrete", "waiting>delay waiting>tick tick>waiting"),
    );
    assert_has(&converted(&net).stdout, &["timed tick: -> { after 0.5, when waiting }"]);
    assert_close(value(&net, "waiting", 2.0), 0.5, 0.01);
}

#[test]
fn a_threshold_of_0_on_a_tank_means_what_it_does_to_the_files_tool() {
    let guard = |to, inhibitor| {
        format!("<guardArc fromNode='tank' toNode='{to}' weight='0' isInhibitor='{inhibitor}'/>")
    };
    let flows =
        ["drain", "while_wet", "while_dry"].map(|id| format!("<continuousTransition id='{id}' rate='1'/>"));
    let all = arcs("continuous", "tank>drain while_wet>wet while_dry>dry")
        + &guard("while_wet", 0)
        + &guard("while_dry", 1);
    let net = file(&[tank("tank", 2.0), tank("wet", 0.0), tank("dry", 0.0)].concat(), &flows.concat(), &all);
    assert_close(value(&net, "E=? [ 10*wet + dry ]", 5.0), 23.0, 1e-9);
    assert_has(&converted(&net).stdout, &["# A threshold of 0"]);

    // To HYPEG the test always passes and the inhibitor always blocks.
    let quantum = edited(&net, "id='tank'", "id='tank' quantum='1'");
    let sums = edited(&net, "</transitions>", "<dynamicContinuousTransition id='sum'/></transitions>");
    for file in [&quantum, &sums, &format!("<!-- dialect: hypeg -->{net}")] {
        assert_close(value(file, "E=? [ 10*wet + dry ]", 5.0), 50.0, 1e-9);
        assert_has(&converted(file).stderr, &["always reached, as in HYPEG"]);
    }
    for (file, reading, expected) in [(&quantum, "hpnmg", 23.0), (&net, "hypeg", 50.0)] {
        let text = polder(&["convert", "-", "--reading", reading], file).stdout;
        assert_close(value(&text, "E=? [ 10*wet + dry ]", 5.0), expected, 1e-9);
    }
    let exported_by_0_1_0 = format!(
        "<!-- dialect: hypeg -->\n<!-- A guard arc of weight 0 asks here whether a tank is empty. \
         HYPEG reads it as level >= 0: give it a tiny weight. -->\n{quantum}"
    );
    assert_close(value(&exported_by_0_1_0, "E=? [ 10*wet + dry ]", 5.0), 23.0, 1e-9);

    let spelt_out = edited(&net, "isInhibitor='0'", "isInhibitor='false'");
    assert_close(value(&spelt_out, "E=? [ 10*wet + dry ]", 5.0), 23.0, 1e-9);
    assert_has(&converted(spelt_out).stderr, &["hpnmg takes all but `0` for an inhibitor"]);
}

#[test]
fn priorities_weights_and_doubled_arcs_count() {
    let rivals = [("a", 2, 3), ("b", 2, 1), ("c", 1, 9)].map(|(id, priority, weight)| {
        format!("<immediateTransition id='{id}' priority='{priority}' weight='{weight}'/>")
    });
    let moves = arcs("discrete", "p>a p>b p>c a>won a>won");
    assert_close(
        value(&file(&(place("p", 1) + &place("won", 0)), &rivals.concat(), &moves), "won = 2", 0.0),
        0.75,
        1e-9,
    );
}

/// The tank fills at max(floor, -2 × (3 × 1 - 5)).
pub fn dynamic(floor: f64) -> String {
    let transitions = format!(
        "<dynamicTransition id='sum' function='max' parameter='{floor}' factor='-2'>\
         <continuousTransition referenceId='one' factor='3'/><constant value='5' factor='-1' name='A'/>\
         </dynamicTransition><continuousTransition id='one' rate='1'/>"
    );
    file(&tank("tank", 0.0), &transitions, &arcs("continuous", "sum>tank"))
}

#[test]
fn dynamic_rates_are_read_in_both_dialects() {
    assert_close(value(&dynamic(0.0), "E=? [ tank ]", 1.0), 4.0, 1e-9);
    assert_close(value(&dynamic(4.5), "E=? [ tank ]", 1.0), 4.5, 1e-9);
    let cistern = sample("cistern-hypeg.xml");
    assert_close(value(&cistern, "cistern > 3", 4.0), E.powf(-0.5), 1e-9);
    assert_eq!(value(&edited(&cistern, "\"-1\"", "\"-9\""), "garden = 0 & cistern >= 4", 3.0), 1.0);
    let by_level = edited(&cistern, "id=\"hose\"", "id=\"hose\" rateFunction=\"0.1*cistern\"");
    assert_refused(by_level, &["`hose` depends on levels", ":14:"]);
}

#[test]
fn the_oldest_dialect_follows_the_rules_of_fst() {
    let transitions =
        "<generalTransition id='add' cdf='foldednormal{1,2}'/><fluidTransition id='fill' rate='1'/>";
    let all = arcs("discrete", "add>count") + &arcs("guard", "fill>count") + &arcs("continuous", "fill>tank");
    let net =
        file(&(place("count", 0) + "<continuousPlace id='tank' level='0' capacity='9'/>"), transitions, &all);
    assert_close(value(&net, "count = 1 & tank > 0", 3.0), PHI_1 - PHI_MINUS_2, 1e-9);
    assert_has(&converted(&net).stderr, &["HPnG ignores them", "points at its place"]);
}

#[test]
fn nothing_is_dropped_in_silence() {
    let with = |old, new| edited(&sample("cistern-hypeg.xml"), old, new);
    assert_has(
        &converted(with("isInhibitor=\"0\"", "isInhibiter=\"1\"")).stderr,
        &["`isInhibiter`", "left out"],
    );
    assert_has(&converted(with(" infiniteCapacity=\"0\"", "")).stderr, &["`infiniteCapacity` is missing"]);
    for (old, new, line, cause) in [
        ("<guardArc", "<resetArc", 26, "<resetArc>"),
        ("<arcs>", "<layout/><arcs>", 22, "<layout>"),
        (" rate=\"2.5\"", "", 11, "needs the attribute `rate`"),
        ("\"2.5\"", "\"2,5\"", 11, "decimal comma"),
        ("toNode=\"garden\"", "toNode=\"lawn\"", 25, "ends at `lawn`"),
        ("toNode=\"well\"", "toNode=\"cistern\"", 26, "joins two places"),
        (">rain<", ">snow<", 16, "no fluid transition called `snow`"),
        ("isInhibitor=\"0\"", "isInhibitor=\"no\"", 26, "must be 0 or 1"),
        ("</places>", "</place>", 9, "not well-formed"),
        ("</HPnG>", "", 29, "ends too soon"),
    ] {
        assert_refused(with(old, new), &[&format!(":{line}:"), cause]);
    }
    assert_refused("<STLFormula/>", &["formula files"]);
    assert_refused("<!DOCTYPE html>\n<html></html>", &["holds <html>"]);
}
