//! Standard output for results, and standard error for all else.

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::PathBuf;

use serde::Serialize;

use super::report;
use super::text::printable;
use crate::error::{Diagnostic, Error, Result};
use crate::plot::{Chart, Look};

pub struct Console {
    /// What errors call the text that their places refer to.
    pub origin: String,
    coloured: bool,
}

impl Console {
    pub fn new() -> Self {
        let variable = |name: &str| std::env::var_os(name).unwrap_or_default();
        let coloured =
            std::io::stderr().is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb";
        Self { origin: String::new(), coloured }
    }

    /// A reader that has had enough, as `head` does, is no error and leaves the exit status as it is.
    pub fn print(&self, text: &str) -> Result<()> {
        let mut out = std::io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Error::input(format!("cannot write the result: {}", reason(&cause))))
            }
            _ => Ok(()),
        }
    }

    pub fn json(&self, value: &impl Serialize) -> Result<()> {
        let text = serde_json::to_string(value).expect("results have no maps with odd keys");
        self.print(&(text + "\n"))
    }

    /// Draws the chart, if a file for it was named.
    pub fn plot(&self, path: &Option<PathBuf>, chart: impl FnOnce() -> Result<Chart>) -> Result<()> {
        let Some(path) = path else { return Ok(()) };
        std::fs::write(path, chart()?.picture(Look::default()).svg())
            .map_err(|cause| Error::input(format!("cannot write {}: {}", path.display(), reason(&cause))))
    }

    pub fn note(&self, note: &str) {
        tell(&format!("note: {}", printable(note)));
    }

    pub fn notes(&self, notes: &[impl ToString]) {
        notes.iter().for_each(|note| self.note(&note.to_string()));
    }

    pub fn seed(&self, seed: Option<u64>) {
        seed.into_iter().for_each(|seed| self.note(&format!("sampled with seed {seed}")));
    }

    /// A note with its place, on one line.
    pub fn remark(&self, note: &Diagnostic) {
        let place = note.location.as_ref().map(|at| format!("{}:{}:{}: ", self.origin, at.line, at.column));
        let hint = note.hint.as_ref().map(|hint| format!("; {hint}"));
        self.note(&format!("{}{}{}", place.unwrap_or_default(), note.message, hint.unwrap_or_default()));
    }

    pub fn error(&self, error: &Error) {
        let render = |diagnostic| report::render(diagnostic, &self.origin, self.coloured);
        tell(&error.diagnostics.iter().map(render).collect::<Vec<_>>().join("\n\n"));
    }
}

fn tell(text: &str) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// The system's words for what went wrong, without its error number.
pub fn reason(cause: &std::io::Error) -> String {
    let text = cause.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
