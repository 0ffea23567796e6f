//! The earlier tools' own files, where `POLDER_CORPUS` names their folder.

use std::path::{Path, PathBuf};

use super::export::exported;
use super::{assert_has, assert_refused, converted};
use crate::support::{assert_cases, check, corpus, polder};

/// Parts of a message.
type Message = &'static [&'static str];

const BY_LEVEL: Message = &["depends on levels"];
const NO_LAW: Message = &["`repair` has no distribution"];

/// The files that get a message, by the start of their paths. All others load.
const REFUSED: &[(&str, Message)] = &[
    ("fst/models/3fluids.m", &["`pumpBreaks`", "mean or its rate"]),
    ("fst/models/model_dis.m", &["`pumpBreaks`", "mean or its rate"]),
    ("fst/models/model_hamed.m", &["`Tg1`", "mean or its rate"]),
    ("fst/models/model.m", &["`pumpBreaks`", "is 7.5 its mean"]),
    ("fst/models/dsn_2filter.m", &["`repair`", "is 10 its mean"]),
    ("fst/models/dsn.m", NO_LAW),
    ("fst/models/dsn_1filter.m", NO_LAW),
    ("fst/models/dsn_2filters.m", NO_LAW),
    ("fst/models/dsn_3rates.m", NO_LAW),
    ("fst/models/candidates/dsn_3rates.m", NO_LAW),
    ("hpng-xml/hypeg/heatedtank/heatedtank_v1_withT.out.xml", &["empty"]),
    ("hpng-xml/hypeg/charging_ver1.xml", &["`stop_charging` is `uniform`"]),
    ("hpng-xml/hypeg/charging_ver3.xml", &["`stop_charging` is `uniform`"]),
    ("hpng-xml/hpnmg/simple.xml", &["`ga1` starts at `pg1`", "`tg1` is `uniform`"]),
    ("hpng-xml/hpnmg/valuetools.xml", &["`tg_d10`", "`tg_d20`"]),
    ("hpng-xml/hpnmg/ev_charging.xml", &["`inlottonogrid` joins two places"]),
    ("hpng-xml/hypeg/casestudy.xml", BY_LEVEL),
    ("hpng-xml/hypeg/example6.xml", BY_LEVEL),
    ("hpng-xml/hypeg/test2.xml", BY_LEVEL),
    ("hpng-xml/hypeg/test3.xml", BY_LEVEL),
    ("hpng-xml/hypeg/kibam/", BY_LEVEL),
    ("hpng-xml/hypeg/heatedtank/heatedtank_v1_withT", BY_LEVEL),
    ("hpng-xml/hypeg/heatedtank/heatedtank_v2_withT", BY_LEVEL),
    ("hpng-xml/hypeg/heatedtank/heatedtank_v3_withT", BY_LEVEL),
    ("hpng-xml/hypeg/heatedtank/heatedtank_v3.1_withT", BY_LEVEL),
];

const NOTED: [(&str, &str); 3] = [
    ("fst/examples/overflow.hpng", "stops at the count of 6"),
    ("fst/xml/recent.xml", "HPnG ignores them"),
    ("hpng-xml/hypeg/incorrect.xml", "`infiniteCapacity` is missing"),
];

/// These load, and their immediate transitions come to fire for ever.
const ENDLESS: [&str; 4] =
    ["hpnmg/guard_empty_test", "hpnmg/qest_2_unif", "hpnmg/valuetools_1_1", "hpnmg/valuetools_1_2"];

fn walk(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { walk(&path) } else { vec![path] }).collect()
}

/// Each model's path within the corpus, its bytes and the message that it must get, if any.
fn files(corpus: &Path) -> Vec<(String, Vec<u8>, Option<Message>)> {
    let describe = |path: PathBuf| {
        let name = path.strip_prefix(corpus).unwrap().to_str().unwrap().replace('\\', "/");
        let refusal = REFUSED.iter().find(|(start, _)| name.starts_with(start)).map(|(_, parts)| *parts);
        (name, std::fs::read(path).unwrap(), refusal)
    };
    let files: Vec<_> =
        walk(corpus).into_iter().filter(|path| !path.ends_with("SOURCES.md")).map(describe).collect();
    assert!(files.len() >= 158, "the corpus is incomplete");
    files
}

#[test]
#[ignore = "needs POLDER_CORPUS"]
fn every_file_has_its_outcome() {
    let corpus = corpus();
    for (name, bytes, refusal) in files(&corpus) {
        println!("{name}");
        match refusal {
            Some(parts) => assert_refused(bytes, parts),
            None => drop(converted(bytes)),
        }
    }
    for (name, note) in NOTED {
        assert_has(&converted(std::fs::read(corpus.join(name)).unwrap()).stderr, &[note]);
    }
    for name in ENDLESS {
        let run = check(
            &std::fs::read_to_string(corpus.join(format!("hpng-xml/{name}.xml"))).unwrap(),
            "true",
            30.0,
            "simulation",
        );
        assert_has(&run.stderr, &["for ever"]);
    }
}

#[test]
#[ignore = "needs POLDER_CORPUS"]
fn the_reference_cases_hold() {
    assert_cases("fst.json", "regions");
    assert_cases("hpng-xml.json", "auto");
}

/// The mean of a weighted sum of all places and tanks, which few faults would leave unchanged.
fn fingerprint(text: &str) -> String {
    let names = text.lines().filter_map(|line| line.strip_prefix("place ").or(line.strip_prefix("tank ")));
    let terms = names.enumerate().map(|(i, rest)| {
        format!("{} * {}", i + 1, rest.split(" = ").next().unwrap().split(" {").next().unwrap())
    });
    format!("E=? [ {} ]", terms.collect::<Vec<_>>().join(" + "))
}

#[test]
#[ignore = "needs POLDER_CORPUS"]
fn conversion_and_a_round_trip_through_xml_change_no_number() {
    let corpus = corpus();
    for (name, bytes, _) in files(&corpus).into_iter().filter(|(_, _, refusal)| refusal.is_none()) {
        let text = converted(&bytes).stdout;
        let (query, horizon) =
            (fingerprint(&text), text.lines().find_map(|line| line.strip_prefix("horizon ")).unwrap());
        let outcome = |model: &[u8]| {
            let arguments = [
                "--method",
                "simulation",
                "--runs",
                "20",
                "--seed",
                "1",
                "--formula",
                &query,
                "--at",
                horizon,
            ];
            let run = polder(&[&["check", "-", "--json"], &arguments[..]].concat(), model);
            (run.status == 0).then(|| run.result()["value"].as_f64().unwrap())
        };
        let direct = outcome(&bytes);
        assert!(
            direct.is_some() || ENDLESS.iter().any(|endless| name.contains(endless)),
            "{name} has no answer"
        );
        assert_eq!(outcome(text.as_bytes()), direct, "{name} converted");
        for dialect in ["hpng-xml", "hpnmg-xml"] {
            let back = outcome(exported(&bytes, dialect).as_bytes());
            let agrees = back
                .zip(direct)
                .map_or(back == direct, |(back, direct)| (back - direct).abs() <= 1e-9 * direct.abs());
            assert!(agrees, "{name} through {dialect}: {back:?} is not {direct:?}");
        }
    }
}
