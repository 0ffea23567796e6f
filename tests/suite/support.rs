//! Runs the `polder` command and reference cases.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("exit {}: {}", self.status, self.stderr))
    }

    /// The first result of `check --json`.
    #[track_caller]
    pub fn result(&self) -> Value {
        self.json()["results"][0].clone()
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The earlier tools' own model files, which may not be shipped. Mark a test that reads them `#[ignore]`.
pub fn corpus() -> PathBuf {
    std::env::var_os("POLDER_CORPUS").expect("POLDER_CORPUS should name the corpus's folder").into()
}

/// Runs the command with `input` on standard input.
pub fn polder(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = Command::new(env!("CARGO_BIN_EXE_polder"))
        .args(arguments)
        .current_dir(root())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its arguments ends without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap_or(-1),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

/// Checks `formula` on the model `text` at time `at` with `method`.
pub fn check(text: &str, formula: &str, at: f64, method: &str) -> Run {
    let at = at.to_string();
    polder(
        &["check", "-", "--json", "--seed", "1", "--formula", formula, "--at", &at, "--method", method],
        text,
    )
}

#[track_caller]
pub fn value(text: &str, formula: &str, at: f64, method: &str) -> f64 {
    check(text, formula, at, method).result()["value"].as_f64().unwrap()
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance} of {expected}");
}

/// Runs every case in `tests/reference/{file}` with `method`. A sampled result may be off by its interval's width.
#[track_caller]
pub fn assert_cases(file: &str, method: &str) {
    let path = root().join("tests/reference").join(file);
    let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    assert!(!cases.is_empty());
    let misses: Vec<String> = cases
        .iter()
        .enumerate()
        .filter_map(|(i, case)| Some(format!("{file}[{i}]: {}", miss(case, path.parent().unwrap(), method)?)))
        .collect();
    assert!(misses.is_empty(), "{}", misses.join("\n"));
}

fn miss(case: &Value, folder: &Path, method: &str) -> Option<String> {
    let plain = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let model = case["file"].as_str().map_or("-".into(), |file| {
        let mut places = [folder.join(file), root().join("models").join(file)].into_iter();
        places.find(|place| place.exists()).unwrap_or_else(|| corpus().join(file)).display().to_string()
    });
    let mut arguments =
        ["check", &model, "--json", "--seed", "1", "--method", method].map(String::from).to_vec();
    for flag in ["check", "formula", "at"].into_iter().filter(|flag| !case[flag].is_null()) {
        arguments.push(format!("--{flag}={}", plain(&case[flag])));
    }
    for (name, value) in case["set"].as_object().into_iter().flatten() {
        arguments.push(format!("--set={name}={}", plain(value)));
    }
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let run = polder(&arguments, case["model"].as_str().unwrap_or(""));
    let is_honest = case["honest"] == true;
    if let Some(word) = case["error"].as_str() {
        return (run.status != 2 || !run.stderr.contains(word))
            .then(|| format!("no error with `{word}`: {}", run.stderr));
    }
    if !matches!(run.status, 0 | 1) {
        return (!is_honest || run.status != 2).then_some(run.stderr);
    }
    let result = run.result();
    let number = |value: &Value| value.as_f64().unwrap();
    let [actual, low, high] = ["value", "low", "high"].map(|field| number(&result[field]));
    let (expected, tolerance, is_sampled) =
        (number(&case["value"]), number(&case["tolerance"]), result["method"] == "simulation");
    let allowed = tolerance + if is_sampled { (high - low).min(0.01 * expected.abs().max(1.0)) } else { 0.0 };
    let right = (is_honest || (actual - expected).abs() <= allowed)
        && ((is_sampled && !is_honest) || (low - tolerance..=high + tolerance).contains(&expected))
        && case["holds"].as_array().is_none_or(|verdicts| verdicts.contains(&result["holds"]))
        && (method == "auto" || result["method"] == method);
    (!right).then(|| format!("{result}, expected {expected}"))
}
