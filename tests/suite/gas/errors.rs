//! Networks that are written wrongly.

use super::*;

#[test]
fn each_mistake_is_named_with_its_line() {
    let good = format!(
        "{GAS}supply s {{ pressure 50 }}\nnode a {{ demand 6 }}\n\
         pipe main: s -> a {{ length 100, diameter 0.1, roughness 1e-5 }}\n\
         outage o: main {{ when false }}\ntank t\nparam n = 1\nparam word = x {{ among x | main }}\n"
    );
    Model::parse(&good).unwrap();
    let mistakes = [
        (GAS, "\n", 4, "the pipes have no gas to carry"),
        ("tank t", "gas other { density 1, viscosity 1 }", 6, "a network carries one gas"),
        ("density 0.68, ", "", 1, "has no `density`"),
        ("1.1e-5 }", "1.1e-5, temperature -5 }", 1, "a temperature must be more than 0"),
        (" { pressure 50 }", "", 2, "has no `pressure`"),
        ("demand 6", "demand -6", 3, "a demand must not be negative"),
        ("demand 6", "demand t", 3, "a demand cannot read a tank's level"),
        ("demand 6", "demand pressure(s)", 3, "a demand cannot read the gas network"),
        ("when false", "when !served(a)", 5, "cannot read the gas network"),
        ("length 100", "length 0", 4, "a length must be more than 0"),
        (", roughness 1e-5", "", 4, "has no `roughness`"),
        ("roughness 1e-5", "roughness 0.1", 4, "is not below the diameter"),
        ("s -> a", "a -> a", 4, "a pipe joins two different nodes"),
        ("s -> a", "s ->", 4, "a pipe has one node at each end"),
        ("s -> a", "s -> 2 * a", 4, "without weights"),
        ("s -> a", "s -> t", 4, "`t` is a tank"),
        ("o: main", "o: mian", 5, "did you mean `main`?"),
        ("o: main", "o: n", 5, "the parameter `n` names no pipe"),
        ("o: main", "o: word", 5, "`word` is `x`, which is no pipe"),
    ];
    for (right, wrong, line, cause) in mistakes {
        let error = Model::parse(&good.replacen(right, wrong, 1)).expect_err(cause).to_string();
        assert!(error.starts_with(&format!("line {line},")) && error.contains(cause), "{cause}: {error}");
        assert_eq!(error.lines().count(), 1, "{error}");
    }
}

#[test]
fn a_reading_needs_a_network() {
    let error = mean_at("place a = 1", "unserved_nodes()", 0.0).unwrap_err().to_string();
    assert!(error.contains("needs a model with a node"), "{error}");
}
