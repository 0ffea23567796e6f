use super::{assert_has, assert_refused, converted, edited, sample, value};
use crate::support::assert_close;

fn cistern_with(old: &str, new: &str) -> String {
    edited(&sample("cistern-hppt.xml"), old, new)
}

#[test]
fn every_element_has_its_meaning() {
    let file = sample("cistern-hppt.xml");
    let expected = [
        "title \"Cistern and barrel\"",
        "outlet tap: barrel -> { area 0.5, when !plugged }",
        "(rate = 0.25), once",
    ];
    assert_has(&converted(&file).stdout, &expected);
    assert_close(value(&file, "cistern > 3 & open = 2", 4.0), (-0.5f64).exp(), 0.01);
    // From time 2 on, the root of the volume falls by 0.25 in each unit of time.
    assert_close(value(&file, "E=? [ barrel ]", 6.0), 4.0, 1e-9);
}

#[test]
fn a_pressure_transition_on_two_tanks_drains_both() {
    let second =
        cistern_with("</Arcs>", "<PressureInputArc from='cistern' to='tap' crossSectionArea='1'/></Arcs>");
    assert_refused(&second, &["`cistern` has an outlet, and no `area`", ":15:"]);
    let text = converted(edited(&second, "groundarea=\"0\"", "groundarea=\"2\"")).stdout;
    assert_has(&text, &["outlet tap: barrel ->", "outlet tap_2: cistern -> { area 1, when !plugged }"]);
}

#[test]
fn any_other_element_gets_a_message() {
    assert_refused(cistern_with("<Exp ", "<Uniform "), &["<Uniform>", ":17:", "`Exp`"]);
    assert_refused(cistern_with("<Exp lambda=\"0.25\"/>", ""), &["`stop` needs exactly one distribution"]);
    assert_refused(cistern_with("<PressureInputArc", "<PressureOutputArc"), &["<PressureOutputArc>", ":27:"]);
    assert_refused(cistern_with("<FluidInputArc", "<FluidOutputArc"), &["from a transition to a place"]);
}
