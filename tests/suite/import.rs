//! Files of other tools, files as people save them, the limits on reading, and export.

mod corpus;
mod export;
mod fixes;
mod fst;
mod hpng;
mod hppt;
mod limits;
mod pnml;
mod resaved;

use crate::support::{self, Run, polder, root};

/// One file of each foreign format, in `tests/files`.
const SAMPLES: [&str; 4] = ["cistern.hpng", "cistern-hypeg.xml", "cistern-hppt.xml", "bottling.pnml"];

fn sample(name: &str) -> String {
    std::fs::read_to_string(root().join("tests/files").join(name)).unwrap()
}

/// `text` with `old`, which must be in it, replaced.
#[track_caller]
fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no `{old}` in the text");
    text.replace(old, new)
}

#[track_caller]
fn converted(file: impl AsRef<[u8]>) -> Run {
    let run = polder(&["convert", "-"], file);
    assert_eq!(run.status, 0, "{}", run.stderr);
    run
}

#[track_caller]
fn value(file: &str, query: &str, at: f64) -> f64 {
    support::value(file, query, at, "auto")
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, parts: &[&str]) {
    let run = polder(&["convert", "-"], file);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{}", run.stderr);
    assert_has(&run.stderr, parts);
}
