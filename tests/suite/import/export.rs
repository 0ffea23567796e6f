use super::hpng::{POLICIES, dynamic, interrupted, survivals, waiting};
use super::{assert_has, converted, sample, value};
use crate::support::{assert_close, polder, root};

const DIALECTS: [&str; 2] = ["hpng-xml", "hpnmg-xml"];

#[track_caller]
pub fn exported(model: impl AsRef<[u8]>, to: &str) -> String {
    let run = polder(&["convert", "-", "--to", to], model);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stdout
}

fn example(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("models/{name}.polder"))).unwrap()
}

#[test]
fn the_examples_keep_their_answers() {
    for (name, formula, at) in [
        ("reservoir", "reservoir > 0", 8.0),
        ("reservoir", "F[0, 10] reservoir >= 10", 0.0),
        ("level-control", "F[3, 13] level <= 1 | level >= 10", 0.0),
        ("level-control", "level > 4 & filling", 12.0),
    ] {
        let direct = value(&example(name), formula, at);
        assert!(0.01 < direct && direct < 0.99, "{formula} tells nothing");
        for dialect in DIALECTS {
            assert_close(value(&exported(example(name), dialect), formula, at), direct, 1e-12);
        }
    }
}

#[test]
fn distributions_policies_and_dynamic_rates_survive() {
    let own = |law| format!("place waiting = 1\nrandom delay: waiting -> {{ after {law} }}");
    let mut cases: Vec<_> =
        survivals().into_iter().map(|(law, at, survival)| (waiting(law), at, survival)).collect();
    cases.extend([
        (own("weibull(shape = 2, scale = 4)"), 4.0, (-1f64).exp()),
        (own("pareto(shape = 2, min = 3)"), 6.0, 0.25),
        (own("erlang(k = 2, rate = 4)"), 0.25, 2.0 * (-1f64).exp()),
        (own("gamma(shape = 2, scale = 4)"), 4.0, 2.0 * (-1f64).exp()),
    ]);
    for dialect in DIALECTS {
        for (model, at, survival) in &cases {
            assert_close(value(&exported(model, dialect), "waiting", *at), *survival, 1e-9);
        }
        for (policy, _) in POLICIES {
            assert_has(&exported(interrupted(policy), dialect), &[&format!("policy=\"{policy}\"")]);
        }
        assert_close(value(&exported(dynamic(0.0), dialect), "E=? [ tank ]", 1.0), 4.0, 1e-9);
    }
    assert_close(value(&exported(dynamic(4.5), "hpnmg-xml"), "E=? [ tank ]", 1.0), 4.5, 1e-9);
    // HYPEG's `beta` is the reciprocal of the scale.
    assert_has(
        &exported(own("weibull(shape = 2, scale = 4)"), "hpng-xml"),
        &["name=\"beta\" value=\"0.25\""],
    );
}

#[test]
fn a_guard_becomes_the_arcs_that_say_the_same() {
    for (guard, expected) in [
        ("p", ", when p }"),
        ("!p & q > 2", ", when !p & q >= 3 }"),
        ("p = 2", ", when p >= 2 & p < 3 }"),
        ("!(2*p > 5 | q != 0)", ", when p < 3 & !q }"),
        ("p >= 0 & t >= 0", "after 1 }"),
        ("p < 0", ", when never }"),
        ("t > 0", ", when t > 0 }"),
        ("t = 0", ", when t <= 0 }"),
        ("6 > 2*t", ", when t < 3 }"),
        ("t = 9", ", when t >= 9 }"),
    ] {
        let model =
            format!("place p\nplace q\ntank t {{ capacity 9 }}\ntimed x: -> {{ after 1, when {guard} }}");
        assert_has(&converted(exported(model, "hpng-xml")).stdout, &[expected]);
    }
}

#[test]
fn once_parameters_and_odd_names_are_written() {
    let model = "param n = 1\nplace `<a & \"b\">`\ntimed add: -> n*`<a & \"b\">` { after 1, once }";
    let xml = polder(&["convert", "-", "--to", "hpng-xml", "--set", "n=3"], model).stdout;
    assert_eq!(value(&xml, "`<a & \"b\">` = 3", 9.0), 1.0);
}

#[test]
fn what_the_format_cannot_hold_gets_a_message() {
    for (declaration, cause) in [
        ("timed x: p -> { after 1, restart }", "keeps its clock"),
        ("timed x: -> { after 1, set p = 2 }", "`set`"),
        ("timed x: -> { after 1, weight p }", "weight"),
        ("timed x: -> { after 1, when p | t >= 1 }", "its `when`"),
        ("timed x: -> { after 1, when p != 2 }", "its `when`"),
        ("timed x: -> { after 1, when t > 1 }", "`>=` or `<`"),
        ("random x: -> { after triangular(min = 0, mode = 1, max = 2) }", "`triangular`"),
        (
            "random x: p -> { after uniform(min = 1, max = 2), restart }\ntimed y: p -> p { after 1 }",
            "`y` restarts it",
        ),
        ("flow x: -> t { rate 2*p }", "its rate"),
        ("overflow x: t ->", "overflows"),
        ("outlet x: t -> { area 1 }", "outlets"),
    ] {
        let run = polder(
            &["convert", "-", "--to", "hpng-xml"],
            format!("place p\ntank t {{ area 1 }}\n{declaration}"),
        );
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{declaration}");
        assert_has(&run.stderr, &["cannot hold `x`", ":3:", cause]);
    }
    assert_has(
        &polder(&["convert", "-", "--to", "hpng-xml"], "place a\nplace ` a`").stderr,
        &["cannot hold", "`a`"],
    );
    for (name, cause) in [("gas-maintenance", "gas network"), ("water-treatment", "repair model")] {
        assert_has(&polder(&["convert", name, "--to", "hpng-xml"], "").stderr, &[cause]);
    }
}

#[test]
fn a_graph_has_every_node_and_arc() {
    let graph = exported(sample("cistern.hpng").replace("garden", "a\"b\\"), "dot");
    let expected = [
        "n2 [label=\"cistern\\n4 of 12\", shape=doublecircle]",
        "n3 [label=\"a\\\"b\\\\\\n0 of 100\", shape=doublecircle]",
        "n4 [label=\"well\\nrate 2.5\\nwhen pumping\", shape=box, peripheries=2]",
        "n0 -> n4 [dir=both, style=dashed]",
        "n0 -> n6\n  n6 -> n1\n",
    ];
    assert_has(&graph, &expected);
    assert_eq!((graph.matches("shape=").count(), graph.matches(" -> ").count()), (7, 6));
    let gas = example("gas-maintenance");
    let pipes = gas.lines().filter(|line| line.starts_with("pipe ")).count();
    assert_eq!(exported(gas, "dot").matches("penwidth").count(), pipes);
}
