use super::{assert_has, assert_refused, converted, edited, sample, value};
use crate::support::{assert_close, polder};

fn cistern_with(old: &str, new: &str) -> String {
    edited(&sample("cistern.hpng"), old, new)
}

/// Rows are separated by `;`.
fn file(sections: &[&str]) -> String {
    let section =
        |rows: &&str| format!("{}\n{}\n", rows.split_terminator(';').count(), rows.replace(';', "\n"));
    sections.iter().map(section).collect()
}

#[test]
fn a_file_becomes_readable_text_with_its_own_names() {
    let expected = [
        "place pumping = 1\nplace stopped\n",
        "tank cistern = 4 { capacity 12 }\n",
        "flow well: -> cistern { rate 2.5, when pumping }\nflow hose: cistern -> garden { rate 1.5 }\n",
        "random stop: pumping -> stopped { after exponential(rate = 0.25), once }\n",
        "horizon 10\ncheck runs_dry: P=? [ F[0, 10] cistern <= 0 ]\n",
    ];
    assert_has(&converted(sample("cistern.hpng")).stdout, &expected);
}

#[test]
fn each_distribution_has_its_law() {
    // The standard normal distribution at 1.
    let phi = 0.841_344_746_068_542_9;
    for (spelling, by_two) in [
        ("exp{0.25}", 1.0 - (-0.5f64).exp()),
        ("uni{1, 5}", 0.25),
        ("norm{1,1}", (2.0 * phi - 1.0) / phi),
        ("foldednorm{0,2}", 2.0 * phi - 1.0),
        ("gen{(1 - exp(-s/4))}", 1.0 - (-0.5f64).exp()),
        ("gen{1-exp(-s/2)}", 1.0 - (-1f64).exp()),
        ("EXP(1.0)", 1.0 - (-2f64).exp()),
        ("gamma(shape = 2, scale = 2)", 1.0 - 2.0 * (-1f64).exp()),
        ("dtrm{2}", 1.0),
        ("dtrm{2.1}", 0.0),
    ] {
        assert_close(value(&cistern_with("exp{0.25}", spelling), "stopped", 2.0), by_two, 1e-9);
    }
    assert_has(&converted(cistern_with("exp{0.25}", "norm{1,1}")).stderr, &["`stop`", "renormalises"]);
}

#[test]
fn an_ambiguous_distribution_is_asked_about_and_a_reading_settles_it() {
    let [rate, mean] = [1.0 - (-8f64).exp(), 1.0 - (-0.5f64).exp()];
    for (spelling, readings) in [
        ("exp(4)", [("rate", rate), ("mean", mean)]),
        ("4", [("stop=rate", rate), ("stop=mean", mean)]),
        ("gamma{1,4}", [("rate", rate), ("scale", mean)]),
        ("tba", [("stop=exp{4}", rate), ("stop=exponential(mean = 4)", mean)]),
    ] {
        let file = cistern_with("exp{0.25}", spelling);
        assert_refused(&file, &["`stop`", ":12:", "--reading"]);
        for (reading, expected) in readings {
            let run = polder(
                &["check", "-", "--json", "--formula", "stopped", "--at", "2", "--reading", reading],
                &file,
            );
            assert_close(run.result()["value"].as_f64().unwrap(), expected, 1e-9);
        }
    }
    assert_eq!(polder(&["convert", "-", "--reading", "well=mean"], cistern_with("exp{0.25}", "4")).status, 2);
}

#[test]
fn a_general_transition_fires_once_and_a_fixed_one_loses_ties() {
    let again = file(&["0 count 0 0 0", "3 add 0 1 0 0 uni{1,2}", "1 a add count 1 1 0"]);
    assert_eq!(value(&again, "count = 1", 9.0), 1.0);
    let tie = file(&[
        "0 token 1 0 0;0 won 0 0 0",
        "3 general 0 1 9 0 dtrm{1};0 early 1 0 0 na;0 late 1 9 9 0 na",
        "0 a token general 1 1 0;0 a token early 1 1 0;0 a token late 1 1 0;1 a early won 1 1 0",
    ]);
    assert_eq!(value(&tie, "won", 1.0), 1.0);
}

#[test]
fn the_lower_arc_priority_is_served_first_and_a_bound_of_0_is_a_junction() {
    let split = file(&[
        "1 node 0 0 0;1 a 0 0 99;1 b 0 0 99;1 c 0 0 99",
        "2 in 0 0 0 7 na;2 to_a 0 0 0 4 na;2 to_b 0 0 0 4 na;2 to_c 0 0 0 4 na",
        "3 x in node 5 1 0;2 x node to_a 1 1 0;2 x node to_b 1 2 1;2 x node to_c 1 1 1;\
         3 x to_a a 1 1 0;3 x to_b b 1 1 0;3 x to_c c 1 1 0",
    ]);
    assert_close(value(&split, "E=? [ 100*a + 10*b + c ]", 1.0), 421.0, 1e-9);
    assert_has(&converted(&split).stderr, &["`in`", "weight of a fluid arc"]);
}

#[test]
fn clashing_and_odd_names_are_kept_apart() {
    let odd =
        file(&["0 x 1 0 0;0 x_2 0 0 0;0 a<b`# 0 0 0", "0 x 1 1 0 0 na", "0 x x x 1 1 0;1 x x a<b`# 2 1 0"]);
    assert_has(&converted(&odd).stdout, &["# Renamed", "timed x_3: x -> 2*`a<b``#` { after 1 }"]);
    assert_eq!(value(&odd, "`a<b``#` = 2", 1.0), 1.0);
}

#[test]
fn a_comment_may_follow_a_row_and_a_name_may_start_like_one() {
    let commented =
        cistern_with("\n4\n", "\n4 #places\n").replace("25}", "25} #per hour").replace("4 12", "4 12 # m3");
    assert_eq!(converted(commented).stdout, converted(sample("cistern.hpng")).stdout);
    assert_has(&converted(cistern_with("garden", "#2")).stdout, &["flow hose: cistern -> `#2`"]);
}

#[test]
fn guards_test_tokens_and_levels() {
    let guarded = file(&[
        "1 tank 0 0 9;0 marks 2 0 0",
        "2 fill 0 0 0 1 na;0 stop 1 1 0 0 na",
        "3 a fill tank 1 1 0;5 b marks fill 2 1 0;5 c tank stop 3 1 0;4 d tank stop 8 1 0;0 e marks stop 1 1 0",
    ]);
    assert_close(value(&guarded, "E=? [ tank ]", 7.0), 4.0, 1e-9);
}

#[test]
fn rows_beyond_the_count_of_arcs_are_left_out_with_a_note() {
    let run = converted(cistern_with("6\n3 a1", "5\n3 a1"));
    assert_has(&run.stdout, &["random stop: pumping -> {", "# FST stops at the count of 5"]);
    assert_has(&run.stderr, &["1 a6 stop stopped"]);
}

#[test]
fn a_fourth_section_gives_dynamic_rates() {
    let sections = |rate| {
        let transitions = "2 a 0 0 0 3 na;2 b 0 0 0 2 na;4 sum 0 0 0 0 na";
        file(&["1 tank 0 1 9", transitions, "3 x sum tank 1 1 0", rate])
    };
    assert_close(value(&sections("4 sum 2 (a, b) (2, -0.5)"), "E=? [ tank ]", 1.0), 6.0, 1e-9);
    assert_close(value(&sections("4 sum 2 (a,b) (1,-2)"), "E=? [ tank ]", 1.0), 1.0, 1e-9);
    assert_refused(sections(""), &["`sum` has no row"]);
    assert_refused(sections("4 sum 2 (a,b) (1,5,2)"), &["3 coefficients", "decimal comma"]);
    assert_refused(sections("4 sum 1 (c) (1)"), &["no fluid transition called `c`"]);
}

#[test]
fn malformed_files_get_a_message_with_line_and_cause() {
    for (old, new, line, cause) in [
        ("4\n0 pumping", "5\n0 pumping", 3, "says 5 places, but only 4 follow"),
        ("4\n0 pumping", "3\n0 pumping", 7, "says 3 places, but here is one more"),
        ("6\n3 a1", "99999999999999999999999\n3 a1", 14, "only 6 follow"),
        ("1 garden", "7 garden", 7, "unknown type `7`"),
        ("2 hose", "9 hose", 11, "unknown type `9`"),
        ("5 a4", "6 a4", 18, "unknown type `6`"),
        ("0 stopped", "0 pumping", 5, "already a place called `pumping`"),
        ("2 hose", "2 well", 11, "already a transition called `well`"),
        ("0 4 12", "0 -4 12", 6, "level of `cistern` is negative"),
        ("0 4 12", "0 14 12", 6, "above its capacity"),
        ("0 4 12", "4 12", 6, "too few fields"),
        ("pumping 1 0 0", "pumping 1.5 0 0", 4, "whole number"),
        ("2.5 na", "2,5 na", 10, "decimal comma"),
        ("2.5 na", "nan na", 10, "must be a number"),
        ("exp{0.25}", "exp{0,25}", 12, "decimal comma"),
        ("exp{0.25}", "uni{3,1}", 12, "must be above"),
        ("exp{0.25}", "gen{s/10}", 12, "a formula other than"),
        ("a3 hose garden", "a3 hose lawn", 17, "ends at `lawn`"),
        ("3 a3", "2 a3", 17, "from a place to a transition"),
        ("3 a3", "1 a3", 17, "`garden` holds fluid"),
        ("5 a4", "0 a4", 18, "`well` is not a discrete transition"),
    ] {
        assert_refused(cistern_with(old, new), &[&format!(":{line}:"), cause]);
    }
    assert_refused("1\n0 p 1 0 0\n", &["ends after its places"]);
}
