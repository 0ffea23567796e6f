use super::{assert_has, assert_refused, converted, sample};
use crate::support::polder;

/// The file is refused with the limit at `needed` - 1, in words that say how to raise it, and read at `needed`.
#[track_caller]
fn assert_needs(file: &str, limit: &str, needed: usize) {
    let with = |value: usize| polder(&["convert", "-", "--limit", &format!("{limit}={value}")], file);
    let refused = with(needed - 1);
    assert_eq!(refused.status, 2);
    assert_has(&refused.stderr, &[&format!("more than {}", needed - 1), &format!("--limit {limit}=")]);
    assert_eq!(with(needed).stderr, converted(file).stderr);
}

#[test]
fn each_limit_is_exact_and_can_be_raised() {
    let (text, xml) = (sample("cistern.hpng"), sample("cistern-hypeg.xml"));
    assert_needs(&text, "file_size", text.len());
    assert_needs(&text, "elements", 13);
    assert_needs(&xml, "elements", 22);
    assert_needs(&sample("bottling.pnml"), "nesting", 7);
}

#[test]
fn deep_xml_is_refused_before_it_is_parsed() {
    let deep = "<a>".repeat(100_000);
    assert_refused(&deep, &["--limit nesting="]);
    assert_refused(format!("<a x='/>'>{}", "<a x='/>'>".repeat(100_000)), &["--limit nesting="]);
    // What looks like a comment must not hide the depth.
    assert_refused(format!("<!DOCTYPE a SYSTEM '<!--'>{deep}-->"), &[]);
    assert_refused(format!("<?a <!-- ?>{deep}-->"), &["--limit nesting="]);
    let attributes: String = (0..50_000).map(|i| format!(" a{i}=''")).collect();
    assert_refused(format!("<HPnG{attributes}/>"), &["more than 64 attributes"]);
}

#[test]
fn entities_are_neither_fetched_nor_expanded() {
    let laughs: String =
        (1..10).map(|i| format!("<!ENTITY e{i} '{}'>", format!("&e{};", i - 1).repeat(10))).collect();
    for declarations in [format!("<!ENTITY e0 'ha'>{laughs}"), "<!ENTITY e9 SYSTEM 'Cargo.toml'>".into()] {
        assert_refused(
            format!("<!DOCTYPE HPpT [{declarations}]><HPpT name='&e9;'/>"),
            &["neither fetches nor expands"],
        );
    }
    let text = converted("<!DOCTYPE HPpT SYSTEM 'missing.dtd'><HPpT name='&lt;&#252;&amp;'/>").stdout;
    assert_has(&text, &["title \"<ü&\""]);
}

#[test]
fn a_file_full_of_faults_gets_a_short_message() {
    let rows: String = (0..5000).map(|i| format!("0 p{i} -1 0 0\n")).collect();
    let run = polder(&["convert", "-"], format!("5000\n{rows}0\n0\n"));
    assert_eq!((run.status, run.stderr.matches("is negative").count()), (2, 20));
}

#[test]
fn a_small_file_cannot_become_a_huge_text() {
    let long = "x".repeat(201);
    assert_refused(sample("cistern.hpng").replace("garden", &long), &["more than 200 characters", ":7:"]);
    assert_has(&converted(sample("bottling.pnml").replace("filled", &long)).stdout, &["place p2\n"]);
    let arcs = "<PressureInputArc from='barrel' to='tap' crossSectionArea='1'/>".repeat(20) + "</Arcs>";
    assert_refused(
        sample("cistern-hppt.xml").replace("</Arcs>", &arcs),
        &["`tap` drains more than 20 tanks"],
    );
}
