//! The networks on which other solvers are reported to fail, each against a closed form.

use polder::ErrorKind;

use super::*;
use crate::support::{assert_close, check, polder};

fn supplied(rest: &[&str]) -> String {
    format!("{GAS}supply s {{ pressure 50 }}\n{}", rest.join("\n"))
}

fn single(demand: f64) -> String {
    supplied(&[&format!("node a {{ demand {demand}, needs 20 }}"), &pipe("p", "s -> a", "")])
}

#[test]
fn a_dead_end_has_the_pressure_of_its_root() {
    let (rate, loss) = turbulent(5000.0);
    let ends =
        [("q", "a -> b"), ("r", "c -> b"), ("u", "c -> d"), ("v", "d -> b")].map(|(n, e)| pipe(n, e, ""));
    let text = single(rate) + "node b\nnode c\nnode d\n" + &ends.concat();
    for node in ["a", "b", "c", "d"] {
        assert_close(read(&text, &format!("pressure({node})")), after(50.0, loss), 1e-11);
    }
    for pipe in ["q", "r", "u", "v"] {
        assert_close(read(&text, &format!("rate({pipe})")), 0.0, 1e-12);
    }
}

#[test]
fn a_network_without_flow_is_at_its_supply_pressure() {
    let ring =
        [("p", "s -> a"), ("q", "a -> b"), ("r", "b -> s"), ("u", "b -> t")].map(|(n, e)| pipe(n, e, ""));
    let text =
        supplied(&["supply t { pressure 50 }", "node a { demand 0, needs 50 }", "node b", &ring.concat()]);
    assert_eq!(read(&text, "min(pressure(a), pressure(b))"), 50.0);
    assert_eq!(read(&text, "rate(p)^2 + rate(q)^2 + rate(r)^2 + rate(u)^2"), 0.0);
    assert_eq!(read(&text, "unserved_nodes()"), 0.0);
}

#[test]
fn equal_parallel_pipes_share_the_flow_whichever_way_they_point() {
    let (rate, loss) = turbulent(5000.0);
    let text = single(3.0 * rate) + &pipe("q", "s -> a", "") + &pipe("r", "a -> s", "");
    assert_close(read(&text, "pressure(a)"), after(50.0, loss), 1e-11);
    assert_close(read(&text, "rate(q)"), rate, 1e-9);
    assert_close(read(&text, "rate(r)"), -rate, 1e-9);
}

#[test]
fn laminar_parallel_pipes_share_it_by_the_fourth_power_of_their_bore() {
    let narrow = "pipe q: b -> a { length 100, diameter 0.05, roughness 0 }";
    let pipes = pipe("feed", "s -> b", "") + &pipe("p", "b -> a", "") + narrow;
    let text = supplied(&["node a { demand 1.7 }", "node b", &pipes]);
    assert_close(read(&text, "rate(q)"), 0.1, 1e-12);
    assert_close(read(&text, "pressure(a)"), after(50.0, laminar_loss(1.7) + laminar_loss(1.6)), 1e-11);
}

#[test]
fn a_node_without_pipes_is_offline() {
    let text = single(10.0) + "node lonely { demand 7 }\nnode unused\nsupply spare { pressure 30 }";
    assert_eq!(read(&text, "served(lonely)"), 0.0);
    assert_eq!(read(&text, "pressure(lonely)"), 0.0);
    assert_eq!(read(&text, "pressure(spare)"), 30.0);
    assert_eq!(read(&text, "unserved_nodes()"), 1.0);
    assert_eq!(read(&text, "unserved_demand()"), 7.0);
    assert_eq!(read("node alone { demand 3 }", "unserved_demand()"), 3.0);
}

#[test]
fn a_part_that_is_cut_off_draws_nothing_from_the_rest() {
    let (rate, loss) = turbulent(5000.0);
    let island = [("q", "a -> b", "when false"), ("r", "b -> c", ""), ("u", "c -> b", "")]
        .map(|(n, e, m)| pipe(n, e, m));
    let text = single(rate) + "node b { demand 30 }\nnode c { demand 12, needs 45 }\n" + &island.concat();
    assert_close(read(&text, "pressure(a)"), after(50.0, loss), 1e-11);
    assert_eq!(read(&text, "rate(q)^2 + rate(r)^2 + rate(u)^2"), 0.0);
    assert_eq!(read(&text, "unserved_demand()"), 42.0);
    assert_close(read(&text, "regulation_target(s)"), after(20.0, -loss), 1e-10);
}

#[test]
fn flows_around_the_laminar_limit_follow_the_bridge() {
    let at_4000 =
        (0..200).fold(0.04_f64, |f, _| (-2.0 * (1e-4 / 3.71 + 2.51 / (4000.0 * f.sqrt())).log10()).powi(-2));
    for reynolds in [1e-6, 1000.0, 1999.999, 2000.0, 2000.001, 2300.0, 3000.0, 3999.999, 4000.0] {
        let bridge = 0.032 + (at_4000 - 0.032) * (reynolds - 2000.0) / 2000.0;
        let rate = rate_at(reynolds);
        let expected = after(50.0, loss(if reynolds <= 2000.0 { 64.0 / reynolds } else { bridge }, rate));
        assert_close(read(&single(rate), "pressure(a)"), expected, 1e-11);
        // Between two supplies the rate is the unknown, so Newton's method must cross the kinks.
        let between = supplied(&[&format!("supply t {{ pressure {expected} }}"), &pipe("p", "s -> t", "")]);
        assert_close(read(&between, "rate(p)"), rate, 1e-8);
    }
}

#[test]
fn friction_is_found_for_the_smoothest_and_roughest_walls_at_any_speed() {
    for roughness in [0.0, 1e-12, 0.005, 0.099] {
        for karman in [1e4, 1e6, 1e8_f64] {
            let root = -2.0 * (roughness / 0.371 + 2.51 / karman).log10();
            let rate = rate_at(karman * root);
            let supply = after(50.0, -loss(1.0 / (root * root), rate));
            let text = supplied(&[&format!("supply t {{ pressure {supply} }}"), &pipe("p", "t -> s", "")]);
            assert_close(
                read(&text.replace("roughness 1e-5", &format!("roughness {roughness}")), "rate(p)") / rate,
                1.0,
                1e-10,
            );
        }
    }
}

#[test]
fn a_pressure_below_zero_is_given_and_flagged_by_every_engine() {
    let (rate, loss) = turbulent(30_000.0);
    assert!(after(50.0, loss) < -10.0);
    for method in ["auto", "regions", "classes", "simulation"] {
        let run = check(&single(rate), "E=? [ pressure(a) ]", 0.0, method);
        assert_close(run.result()["value"].as_f64().unwrap(), after(50.0, loss), 1e-9);
        assert!(run.stderr.contains("below 0 at `a`"), "{method}: {}", run.stderr);
    }
}

#[test]
fn gas_that_flows_into_a_supply_is_flagged_by_every_engine_and_the_report() {
    const NOTE: &str = "flows backwards into `weak`:";
    let (rate, loss) = turbulent(5000.0);
    let network = |demand: f64, pressure: f64| {
        let rest = format!("node a {{ demand {demand} }}\nsupply weak {{ pressure {pressure} }}");
        supplied(&[&rest, &pipe("p", "s -> weak", ""), &pipe("q", "weak -> a", "")])
    };
    let pushed = network(rate / 2.0, after(50.0, loss));
    for method in ["auto", "regions", "classes", "simulation"] {
        let run = check(&pushed, "E=? [ rate(p) ]", 0.0, method);
        assert_close(run.result()["value"].as_f64().unwrap() / rate, 1.0, 1e-9);
        assert!(run.stderr.contains(NOTE), "{method}: {}", run.stderr);
    }
    assert!(polder(&["gas", "-"], &pushed).stderr.contains(NOTE));
    // Gas that only passes a supply is none that it takes in.
    for text in [network(2.0 * rate, after(50.0, loss)), network(0.0, 50.0)] {
        assert_eq!(mean_at(&text, "rate(p)", 0.0).unwrap().notes, [""; 0]);
    }
}

#[test]
fn demand_without_a_solution_names_the_nodes_and_the_pressure_that_would_do() {
    let (rate, loss) = turbulent(1e5);
    assert!(loss > (AMBIENT + 50.0).powi(2));
    let text = single(rate)
        + "node beyond\nnode fine { demand 1 }\n"
        + &pipe("q", "a -> beyond", "")
        + &pipe("r", "s -> fine", "");
    let error = mean_at(&text, "unserved_nodes()", 0.0).unwrap_err();
    assert_eq!(error.kind, ErrorKind::Meaningless);
    let message = error.to_string();
    assert!(message.starts_with("line 3,") && message.contains("no steady state"), "{message}");
    assert!(message.contains("left at `a` and `beyond`;"), "{message}");
    assert_close(read(&text, "regulation_target(s)"), after(20.0, -loss), 1e-9);
}

#[test]
fn sizes_that_overflow_are_refused() {
    for (from, to) in
        [("demand 10", "demand 1e300"), ("diameter 0.1, roughness 1e-5", "diameter 1e-200, roughness 0")]
    {
        let text = (single(10.0) + &pipe("q", "s -> a", "")).replace(from, to);
        assert_eq!(mean_at(&text, "pressure(a)", 0.0).unwrap_err().kind, ErrorKind::Meaningless, "{to}");
    }
}

#[test]
fn a_higher_supply_feeds_a_lower_one() {
    let ((out, first), (on, second)) = (turbulent(9000.0), turbulent(4000.0));
    let lower = format!("supply t {{ pressure {} }}", after(50.0, first + second));
    let text = single(out - on) + &lower + "\n" + &pipe("q", "t -> a", "");
    assert_close(read(&text, "rate(q)"), -on, 1e-8);
    assert_close(read(&text, "pressure(a)"), after(50.0, first), 1e-10);
    let needing = text
        .replace("needs 20", &format!("needs {}", after(50.0, first)))
        .replace("pressure 50", "pressure 5");
    assert_close(read(&needing, "regulation_target(s)"), 50.0, 1e-8);
}

#[test]
fn warmer_gas_loses_more() {
    let (rate, loss) = turbulent(5000.0);
    let text = single(rate).replace("1.1e-5 }", "1.1e-5, temperature 320 }");
    assert_close(read(&text, "pressure(a)"), after(50.0, loss * 320.0 / 288.15), 1e-11);
}

#[test]
fn the_regulation_target_is_bounded_by_what_nodes_tolerate() {
    let (rate, loss) = turbulent(9000.0);
    let with =
        |options: &str| single(rate) + &format!("node near {{ {options} }}\n") + &pipe("q", "s -> near", "");
    assert_close(read(&with("tolerates 100"), "regulation_target(s)"), after(20.0, -loss), 1e-10);
    assert_close(read(&with("tolerates 22"), "regulation_target(s)"), 22.0, 1e-10);
    assert_close(read(&with("needs 70"), "regulation_target(s)"), 70.0, 1e-10);
    assert_eq!(read(&with("tolerates 22").replace(", needs 20", ""), "regulation_target(s)"), 0.0);
}

#[test]
fn a_long_line_of_pipes_needs_no_deep_stack() {
    const PIPES: usize = 10_000;
    let mut text = format!("{GAS}supply n0 {{ pressure 50 }}\nnode n{PIPES} {{ demand 2 }}\n");
    (1..PIPES).for_each(|i| text += &format!("node n{i}\n"));
    (0..PIPES).for_each(|i| text += &pipe(&format!("p{i}"), &format!("n{i} -> n{}", i + 1), ""));
    text += &pipe("back", &format!("n0 -> n{PIPES}"), "");
    assert_close(read(&text, "rate(p77)"), 2.0 / (PIPES + 1) as f64, 1e-13);
}
