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
fn hypeg_gets_a_weight_that_it_tells_from_0_and_no_other_guard_has() {
    let model = "tank t\ntimed x: -> { after 1, when t > 0 }\ntimed y: -> { after 1, when t >= 1e-6 }";
    let xml = exported(model, "hpng-xml");
    let weight = xml.split("toNode=\"x\" weight=\"").nth(1).unwrap().split('"').next().unwrap();
    assert_eq!(weight.parse(), Ok(2e-6));
    assert_eq!(converted(&xml).stdout.matches("when t > 0 }").count(), 1);
    assert_has(&exported(model, "hpnmg-xml"), &["toNode=\"x\" weight=\"0\""]);
}

#[test]
fn a_weight_of_0_and_a_net_without_arcs_are_written_as_the_schemas_want() {
    let rivals = |options: [&str; 3]| {
        let [a, b, c] = options;
        format!(
            "place p = 1\nplace won\nimmediate a: p -> won {{ {a} }}\nimmediate b: p -> {{ {b} }}\nimmediate c: p -> {{ {c} }}"
        )
    };
    for dialect in DIALECTS {
        for (options, chance) in [
            (["weight 0", "weight 0", "weight 0"], 1.0 / 3.0),
            (["weight 0", "weight 0", "weight 2"], 0.0),
            (["weight 3", "weight 0", "weight 1"], 0.75),
            (["weight 0, priority 1", "weight 0, priority 1", "weight 2"], 0.5),
        ] {
            let xml = exported(rivals(options), dialect);
            assert!(!xml.contains("weight=\"0\""), "{xml}");
            assert_close(value(&xml, "won", 0.0), chance, 1e-12);
        }
        let xml = exported("tank idle = 2", dialect);
        assert_has(&xml, &["<guardArc", "<continuousTransition"]);
        assert_eq!(value(&xml, "E=? [ idle ]", 1.0), 2.0);
    }
}

#[test]
fn the_export_says_what_its_tool_cannot_run() {
    let model = |declarations| format!("place p\ntank t\n{declarations}");
    for (declarations, dialects, words) in [
        ("timed x: p -> { after 0 }", &DIALECTS[..], "rejects a discTime of 0"),
        ("random x: p -> { after cauchy(location = 1, scale = 1) }", &DIALECTS, "rejects `cauchy`"),
        ("random x: p -> { after logistic(location = 1, scale = 1) }", &DIALECTS, "rejects `logistic`"),
        ("flow x: -> t { rate 1, when t < 2 }", &["hpnmg-xml"], "can crash hpnmg"),
        ("immediate x: p -> { when t >= 2 }", &["hpnmg-xml"], "can crash hpnmg"),
        ("flow x: t[priority 2] -> { rate 1 }\nflow y: t -> { rate 1 }", &["hpng-xml"], "can hang"),
        ("flow x: t[priority 2] -> { rate 1 }\nflow y: t -> { rate 1 }", &DIALECTS, "create fluid"),
        ("immediate x: p -> { priority 2 }\nimmediate y: p ->", &["hpng-xml"], "can hang"),
        ("timed x: p -> { after 1, priority 2 }\ntimed y: p -> { after 2 }", &["hpnmg-xml"], "can hide"),
        ("place pump_on\nplace `a--->`", &["hpng-xml"], "ask about, such as `pump_on`."),
    ] {
        for dialect in DIALECTS {
            let run = polder(&["convert", "-", "--to", dialect], model(declarations));
            let said = [&run.stdout, &run.stderr].map(|text| text.contains(words));
            assert_eq!(
                (run.status, said),
                (0, [dialects.contains(&dialect); 2]),
                "{declarations} as {dialect}"
            );
        }
    }
    // These priorities have no rivals.
    let plain = model(
        "flow x: -> t[priority 2] { rate 1 }\nflow y: t -> { rate 1 }\ntimed z: p -> { after 1, priority 3, once }",
    );
    let run = polder(&["convert", "-", "--to", "hpng-xml"], plain);
    assert_eq!((run.status, run.stderr.as_str(), run.stdout.contains('_')), (0, "", false));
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
