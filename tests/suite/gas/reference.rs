//! The case study's steady states, against an independent Newton solver and pandapipes.

use serde_json::Value;

use super::{GAS, mean_at, read};
use crate::support::{assert_close, root};

pub fn reference() -> Value {
    serde_json::from_slice(&std::fs::read(root().join("tests/reference/gas.json")).unwrap()).unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn entries(value: &Value) -> impl Iterator<Item = (&String, f64)> {
    value.as_object().unwrap().iter().map(|(name, value)| (name, number(value)))
}

fn words(value: &Value) -> Vec<&str> {
    value.as_array().unwrap().iter().map(|word| word.as_str().unwrap()).collect()
}

/// The reference's network as a model without a net.
fn network(load: &str, share: f64, supply: f64, shut: &[&str]) -> String {
    let network = &reference()["network"];
    let mut text = format!("{GAS}supply A {{ pressure {supply} }}\n");
    for (name, demand) in entries(&network["loads_sm3h"][load]) {
        text += &format!("node {name} {{ demand {}, needs 20 }}\n", share * demand);
    }
    words(&network["junctions"]).iter().for_each(|name| text += &format!("node `{name}`\n"));
    for pipe in network["pipes"].as_array().unwrap() {
        let [name, from, to] = ["name", "from", "to"].map(|key| pipe[key].as_str().unwrap());
        let [length, diameter, roughness] = ["length_m", "diameter_mm", "roughness_mm"].map(|key| &pipe[key]);
        text += &format!("pipe {name}: `{from}` -> `{to}` {{ length {length}, diameter {diameter} / 1000, ");
        text += &format!("roughness {roughness} / 1000, when {} }}\n", !shut.contains(&name));
    }
    text
}

#[test]
fn every_pressure_and_rate_is_met() {
    let pressures = &reference()["pressures"];
    let cases = pressures["cases"].as_array().unwrap();
    assert_eq!(cases.len(), 18);
    for case in cases {
        let (load, supply) = (case["load"].as_str().unwrap(), number(&case["supply_mbar"]));
        let text = network(load, 1.0, supply, &words(&case["pipes_out"]));
        for (node, expected) in entries(&case["newton_mbar"]) {
            let pressure = read(&text, &format!("pressure(`{node}`)"));
            // The reference prints five decimals.
            assert_close(pressure, expected, 6e-6);
            assert_close(
                pressure,
                number(&case["pandapipes_mbar"][node]),
                number(&pressures["tolerance_mbar"]),
            );
        }
        for (pipe, expected) in entries(&case["newton_flow_sm3h"]) {
            assert_close(read(&text, &format!("rate({pipe})")), expected, 6e-4);
        }
        let unserved = words(&case["not_served"]);
        for node in ["B", "C", "D", "E", "F", "G"] {
            assert_eq!(read(&text, &format!("served({node})")), f64::from(!unserved.contains(&node)));
        }
        assert_eq!(read(&text, "unserved_nodes()"), unserved.len() as f64);
        assert_eq!(read(&text, "unserved_demand()"), number(&case["demand_not_served_sm3h"]));
    }
}

#[test]
fn slow_flows_are_met() {
    let text = network("high", 0.05, 40.0, &[]);
    for (node, expected) in entries(&reference()["pressures"]["slow_flow"]["newton_mbar"]) {
        assert_close(read(&text, &format!("pressure(`{node}`)")), expected, 1e-7);
    }
}

#[test]
fn the_regulation_target_is_met_from_any_pressure_and_serves_all() {
    let expected = number(&reference()["pressures"]["supply_that_serves_all_at_high_load_with_R12_out_mbar"]);
    for supply in [0.0, 40.0, 500.0] {
        assert_close(read(&network("high", 1.0, supply, &["R12"]), "regulation_target(A)"), expected, 5e-5);
    }
    let target = read(&network("high", 1.0, 40.0, &["R12"]), "regulation_target(A)");
    assert_eq!(read(&network("high", 1.0, target, &["R12"]), "unserved_nodes()"), 0.0);
    assert_eq!(read(&network("high", 1.0, target - 1e-6, &["R12"]), "unserved_nodes()"), 1.0);
}

#[test]
fn only_a_pressure_below_zero_is_flagged() {
    let notes =
        |supply| mean_at(&network("high", 1.0, supply, &["R12"]), "unserved_nodes()", 0.0).unwrap().notes;
    assert!(
        notes(40.0).concat().contains("below 0 at `B`, `C`, `2` and `3`, at worst to -10.4 mbar"),
        "{:?}",
        notes(40.0)
    );
    assert!(!notes(52.0).concat().contains("below 0"));
}
