//! The `polder` command, as a script sees it.

mod check;
mod design;
mod diagram;
mod manual;
mod sweep;

use std::path::PathBuf;

use crate::support::{Run, polder};

/// Runs a command line. Single quotes keep words together.
fn run_on(line: &str, input: &str) -> Run {
    let pieces = line.split('\'').enumerate();
    let words = pieces
        .flat_map(|(i, piece)| if i % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() });
    polder(&words.collect::<Vec<_>>(), input)
}

fn run(line: &str) -> Run {
    run_on(line, "")
}

/// A path for a file that a test writes.
fn scratch(name: &str) -> PathBuf {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_file(&path);
    path
}

/// Every text in the well-formed SVG that `line` draws.
#[track_caller]
fn plotted(line: &str, input: &str, file: &str) -> Vec<String> {
    let path = scratch(file);
    let run = run_on(&format!("{line} --plot '{}'", path.display()), input);
    assert_eq!(run.status, 0, "{}", run.stderr);
    let svg = std::fs::read_to_string(path).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().trim().to_owned()).collect()
}

#[track_caller]
fn assert_refused(line: &str, input: &str, cause: &str) {
    let run = run_on(line, input);
    assert_eq!((run.status, &*run.stdout), (2, ""), "{line}");
    assert!(run.stderr.contains(cause), "{line}: {}", run.stderr);
}
