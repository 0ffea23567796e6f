use super::{assert_has, assert_refused, converted, edited, sample, value};

fn bottling_with(old: &str, new: &str) -> String {
    edited(&sample("bottling.pnml"), old, new)
}

/// The bottling net with an arc of this type from `crates` to `fill`.
fn with_arc(kind: &str) -> String {
    bottling_with(
        "<arc id=\"a2\"",
        &format!("<arc id='x' source='crates' target='t1'>{kind}</arc><arc id=\"a2\""),
    )
}

#[test]
fn pages_references_and_labels_make_one_net() {
    let file = sample("bottling.pnml");
    let expected =
        ["title \"Bottling\"", "place `empty bottles` = 5", "timed pack: 2*filled -> crates { after 1 }"];
    assert_has(&converted(&file).stdout, &expected);
    assert_eq!(value(&file, "crates = 2 & filled = 1", 9.0), 1.0);
}

#[test]
fn the_spellings_of_editors_are_read() {
    let clean = converted(sample("bottling.pnml")).stdout;
    assert_eq!(converted(bottling_with("<text>5</text>", "<value>Default,5</value>")).stdout, clean);
    assert_eq!(converted(bottling_with("<text>2</text>", "<value> 2 </value>")).stdout, clean);
    let inhibited = "timed fill: `empty bottles` -> filled { after 1, when !crates }";
    assert_has(&converted(with_arc("<type value='inhibitor'/>")).stdout, &[inhibited]);
    assert_has(&converted(with_arc("<arctype><text>read</text></arctype>")).stdout, &["when crates }"]);
    assert_has(&converted(with_arc("<type value='reset'/>")).stdout, &["set crates = 0 }"]);
    let small = bottling_with(
        "<place id=\"crates\"/>",
        "<place id='crates'><capacity><value>1</value></capacity></place>",
    );
    assert_eq!(value(&small, "crates = 1 & filled = 3", 9.0), 1.0);
}

#[test]
fn nodes_that_share_a_name_go_by_their_ids() {
    assert_has(&converted(bottling_with(">fill<", ">filled<")).stdout, &["timed t1: `empty bottles` -> p2"]);
}

#[test]
fn what_is_not_read_is_named() {
    let rated = bottling_with(
        "<transition id=\"pack\"/>",
        "<transition id='pack'><rate><value>3</value></rate></transition>",
    );
    assert_has(&converted(rated).stderr, &["<rate> on <transition> is left out"]);
    assert_has(&converted(bottling_with("</pnml>", "<net id='m'/></pnml>")).stderr, &["first net"]);
    assert_refused(bottling_with("initialMarking>", "hlinitialMarking>"), &["coloured tokens", ":8:"]);
    assert_refused(with_arc("<type value='transport'/>"), &["unknown type `transport`"]);
    assert_refused(bottling_with("ref=\"p2\"", "ref=\"r2\""), &["arc `a3` starts at"]);
    assert_refused("<pnml/>", &["no <net>"]);
}
