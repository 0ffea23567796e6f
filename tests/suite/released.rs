//! Holds the command and the library to what each release did. See `tests/released/README.md`.

use std::mem::discriminant;
use std::path::Path;
use std::process::Command;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::support::root;

#[rustfmt::skip]
#[path = "../released/0.1.0"]
mod v0_1_0 {
    mod api;
    mod programs;
}

/// Fields that a better engine or a better wording may change. They still keep their type.
const FREE: [&str; 8] = ["low", "high", "runs", "seed", "notes", "method", "words", "summary"];

/// A line of `commands.json`.
#[derive(Deserialize)]
struct Recording {
    args: Vec<String>,
    status: i32,
    /// Whether the values must stay, and not only the fields and their types.
    same: bool,
    output: Value,
}

impl Recording {
    fn breaks(&self, folder: &Path) -> Vec<String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_polder"));
        let run = command.args(&self.args).current_dir(folder).output().unwrap();
        if run.status.code() != Some(self.status) {
            return vec![format!("{}: {}", run.status, String::from_utf8_lossy(&run.stderr))];
        }
        let printed = String::from_utf8(run.stdout).unwrap();
        let output = serde_json::from_str(&printed).unwrap_or_else(|_| table(&printed));
        breaks(&self.output, &output, self.same, "output")
    }
}

/// CSV as it is recorded: its header and its last column.
fn table(csv: &str) -> Value {
    let mut lines = csv.lines();
    let header = lines.next();
    let last = |row: &str| row.rsplit(',').next()?.parse::<f64>().ok();
    json!({ "header": header, "values": lines.map(|row| last(row).expect(row)).collect::<Vec<f64>>() })
}

/// Where a program that read `then` could not read `now`.
fn breaks(then: &Value, now: &Value, same: bool, path: &str) -> Vec<String> {
    let kept = match (then, now) {
        (Value::Object(then), Value::Object(now)) => {
            let field = |(key, then): (&String, &Value)| match now.get(key) {
                Some(now) => breaks(then, now, same && !FREE.contains(&&**key), &format!("{path}.{key}")),
                None => vec![format!("{path}.{key} is gone")],
            };
            return then.iter().flat_map(field).collect();
        }
        (Value::Array(then), Value::Array(now)) if !same || then.len() == now.len() => {
            let item = |(i, (then, now))| breaks(then, now, same, &format!("{path}[{i}]"));
            return then.iter().zip(now).enumerate().flat_map(item).collect();
        }
        _ if !same => then.is_null() || now.is_null() || discriminant(then) == discriminant(now),
        _ => match then.as_f64().zip(now.as_f64()) {
            Some((then, now)) => (then - now).abs() <= 1e-6 * then.abs().max(1.0),
            None => then == now,
        },
    };
    if kept { Vec::new() } else { vec![format!("{path} was {then}, and is {now}")] }
}

#[test]
fn every_released_command_answers_as_it_did() {
    let entries = std::fs::read_dir(root().join("tests/released")).unwrap();
    let (mut replayed, mut broken) = (0, Vec::new());
    for folder in entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let file = std::fs::read(folder.join("commands.json")).unwrap();
        for recording in serde_json::from_slice::<Vec<Recording>>(&file).unwrap() {
            let line = format!("{}: polder {:.80}", folder.display(), recording.args.join(" "));
            broken.extend(recording.breaks(&folder).iter().map(|what| format!("{line}: {what}")));
            replayed += 1;
        }
    }
    assert!(replayed > 0 && broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn the_comparison_allows_additions_and_finds_breaks() {
    let then = json!({ "value": 0.5, "low": 0.4, "names": ["a"] });
    // Whether it passes where the values must stay, and where they need not.
    for (now, passes) in [
        (json!({ "value": 0.5000001, "low": 0.3, "names": ["a"], "new": 1 }), [true, true]),
        (json!({ "value": 0.50001, "low": 0.4, "names": ["a"] }), [false, true]),
        (json!({ "value": 0.5, "low": 0.4, "names": ["b"] }), [false, true]),
        (json!({ "value": 0.5, "low": 0.4, "names": [] }), [false, true]),
        (json!({ "value": 0.5, "low": 0.4, "names": [1] }), [false, false]),
        (json!({ "value": 0.5, "low": "0.4", "names": ["a"] }), [false, false]),
        (json!({ "value": 0.5, "names": ["a"] }), [false, false]),
    ] {
        assert_eq!([true, false].map(|same| breaks(&then, &now, same, "").is_empty()), passes, "{now}");
    }
    let failed = Recording { args: vec!["examples".into()], status: 9, same: false, output: Value::Null };
    assert!(!failed.breaks(root()).is_empty());
}
