//! Reads the model that a command is about.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::Args;

use super::console::{Console, reason};
use super::flags;
use crate::error::{Diagnostic, Result, closest};
use crate::limits::Limits;
use crate::link::Link;
use crate::model::{Instance, Model};
use crate::study::Study;
use crate::{examples, import};

#[derive(Args)]
pub struct Input {
    /// A file in any format that Polder reads, - for standard input, a built-in example's name, or a link
    model: PathBuf,
    /// Give a parameter a value
    #[arg(long, value_name = "NAME=VALUE", value_parser = flags::assignment)]
    pub set: Vec<(String, String)>,
    /// Draw this much time, in place of the model's horizon
    #[arg(long, value_name = "T", value_parser = horizon, allow_negative_numbers = true)]
    horizon: Option<f64>,
    /// Say what an ambiguous number in another tool's file means
    #[arg(long, value_name = "[TRANSITION=]WORD")]
    reading: Vec<String>,
    /// Use at most N threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = flags::positive_count, help_heading = "Limits")]
    threads: Option<usize>,
    /// Raise or lower one of the limits that an error names
    #[arg(long, value_name = "NAME=N", value_parser = limit, help_heading = "Limits")]
    limit: Vec<(String, usize)>,
}

fn horizon(text: &str) -> std::result::Result<f64, String> {
    flags::number(text)
        .and_then(|time| if time > 0.0 { Ok(time) } else { Err("it must be above 0".to_owned()) })
}

fn limit(text: &str) -> std::result::Result<(String, usize), String> {
    let (name, value) = flags::assignment(text)?;
    Ok((name.replace('-', "_"), flags::count(&value)?))
}

impl Input {
    /// The model, with the values, limits and threads that the flags give.
    pub fn open(&self, console: &mut Console) -> Result<Study> {
        self.open_with_link(console).map(|(study, _)| study)
    }

    /// The same, and all of it that a link can hold.
    pub fn open_with_link(&self, console: &mut Console) -> Result<(Study, Link)> {
        let mut limits = Limits::default();
        for (name, value) in &self.limit {
            limits.set(name, *value)?;
        }
        let name = self.model.to_string_lossy();
        let mut link = if name.contains("#model=") && !self.model.is_file() {
            console.origin = "<link>".to_owned();
            Link::decode(&name)?
        } else {
            Link { model: self.text(console, &limits)?, ..Link::default() }
        };
        let mut study = Study::new(&Model::parse_with(&link.model, &limits)?);
        study.options.seed = link.seed;
        // As in the page, a value whose parameter an edit has removed is passed over.
        link.values.retain(|name, value| {
            let taken = study.set(name, value);
            taken
                .inspect_err(|error| {
                    console.note(&format!("a value in the link is left out: {}", error.message()))
                })
                .is_ok()
        });
        study.options.limits = limits;
        study.options.threads = self.threads;
        for (name, value) in &self.set {
            study.set(name, value)?;
            link.values.insert(name.clone(), value.clone());
        }
        Ok((study, link))
    }

    /// The study's instance for `check`, with the horizon that was asked for.
    pub fn instance(&self, study: &Study, check: Option<&str>) -> Result<Instance> {
        let mut instance = study.instance(check)?;
        instance.horizon = self.horizon.unwrap_or(instance.horizon);
        Ok(instance)
    }

    /// The model in Polder's language.
    fn text(&self, console: &mut Console, limits: &Limits) -> Result<String> {
        let name = self.model.display().to_string();
        let from_pipe = name == "-";
        console.origin = if from_pipe { "<stdin>".to_owned() } else { name.clone() };
        if let Some(example) = examples::find(&name).filter(|_| !self.model.is_file()) {
            return Ok(example.text.to_owned());
        }
        let mut bytes = Vec::new();
        // One byte past the limit shows that it is passed, without reading an endless file.
        let most = (limits.file_size as u64).saturating_add(1);
        let read = match from_pipe {
            true => std::io::stdin().take(most).read_to_end(&mut bytes),
            false => {
                std::fs::File::open(&self.model).and_then(|file| file.take(most).read_to_end(&mut bytes))
            }
        };
        read.map_err(|cause| unreadable(&self.model, &cause))?;
        let options = import::Options {
            name: if from_pipe { String::new() } else { name },
            readings: self.reading.clone(),
        };
        let imported = import::read(&bytes, &options, limits)?;
        imported.notes.iter().for_each(|note| console.remark(note));
        if imported.format != import::Format::Polder {
            // Any later error points into the text that `polder convert` shows.
            console.origin += " (converted)";
        }
        Ok(imported.text)
    }
}

fn unreadable(path: &Path, cause: &std::io::Error) -> Diagnostic {
    if cause.kind() != std::io::ErrorKind::NotFound {
        return Diagnostic::error(format!("cannot read {}: {}", path.display(), reason(cause)));
    }
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    Diagnostic::error(format!("no file or example `{}`", path.display())).hint(example_hint(&stem))
}

pub fn example_hint(name: &str) -> String {
    match closest(name, examples::ALL.iter().map(|example| example.name)) {
        Some(meant) => format!("did you mean the example `{meant}`?"),
        None => "`polder examples` lists the examples".to_owned(),
    }
}
