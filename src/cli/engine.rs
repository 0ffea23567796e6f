//! The flags that choose an engine and its precision.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::flags::{positive_count, share};
use super::input::Input;
use crate::engines::abouts;
use crate::error::Result;
use crate::method::Method;
use crate::study::Study;

/// Reads `--method`: `auto`, or an engine's name.
fn method() -> impl TypedValueParser<Value = Choice> {
    let auto = PossibleValue::new("auto").help("An exact engine where one applies, and otherwise simulation");
    let named = abouts().map(|it| PossibleValue::new(it.method.name()).help(it.summary));
    PossibleValuesParser::new([auto].into_iter().chain(named))
        .map(|word| abouts().map(|it| it.method).find(|method| method.name() == word))
}

/// An alias, so that clap does not take the flag for an optional one.
type Choice = Option<Method>;

#[derive(Args)]
#[command(next_help_heading = "Engine")]
pub struct Engine {
    /// The engine that answers
    #[arg(long, value_parser = method(), default_value = "auto")]
    method: Choice,
    /// Sample exactly N runs [default: until the precision is met]
    #[arg(long, value_name = "N", value_parser = positive_count, conflicts_with = "precision")]
    runs: Option<usize>,
    /// Repeat a sampled result [default: a fresh seed, which is reported]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The level of sampled intervals, as 0.95 or 95% [default: 0.99]
    #[arg(long, value_name = "P", value_parser = share)]
    confidence: Option<f64>,
    /// Sample until the interval is within ±E, relative for a mean above 1 [default: 0.005]
    #[arg(long, value_name = "E", value_parser = share)]
    precision: Option<f64>,
}

impl Engine {
    /// The input's study, with these flags for its options.
    pub fn open(&self, input: &Input, console: &mut Console) -> Result<Study> {
        let mut study = input.open(console)?;
        let options = &mut study.options;
        options.method = self.method;
        options.runs = self.runs.map(|runs| runs as u64);
        options.seed = self.seed.or(options.seed);
        options.confidence = self.confidence.unwrap_or(options.confidence);
        options.precision = self.precision;
        options.validate().map(|()| study)
    }
}
