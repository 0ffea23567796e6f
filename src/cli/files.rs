//! `polder convert`, `polder link` and `polder examples`

use clap::Args;

use super::console::Console;
use super::input::{Input, example_hint};
use super::text;
use crate::error::{Diagnostic, Result};
use crate::examples;
use crate::export::{self, Export};
use crate::model::Model;

#[derive(Args)]
#[command(after_help = "\
Examples:
  polder convert plant.xml > plant.polder
  polder convert sewage-rain --to hpng-xml --set buffer=25")]
pub struct Convert {
    /// The format to write. All but Polder's own have the parameters filled in
    #[arg(long, value_enum, value_name = "FORMAT", default_value = "polder")]
    to: Export,
    #[command(flatten)]
    input: Input,
}

pub fn convert(arguments: &Convert, console: &mut Console) -> Result<()> {
    let study = arguments.input.open(console)?;
    let text = match arguments.to {
        Export::Polder if !arguments.input.set.is_empty() => {
            let hint = "edit the `param` line, or keep the values in a link with `polder link`";
            return Err(Diagnostic::error("`--set` does not change a model's text").hint(hint).into());
        }
        Export::Polder => study.model().text().to_owned(),
        other => other.write(&arguments.input.instance(&study, None)?)?,
    };
    if matches!(arguments.to, Export::HpngXml | Export::HpnmgXml) {
        export::caveats(&text).for_each(|caveat| console.note(caveat));
    }
    console.print(&text)
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  polder link sewage-rain --set buffer=25 --base https://example.org/polder/"
)]
pub struct Link {
    /// Where the playground is served. The default is where `npm start` serves it
    #[arg(long, value_name = "URL", default_value = "http://localhost:4173/")]
    base: String,
    /// The check that the page opens on
    #[arg(long, value_name = "NAME")]
    check: Option<String>,
    /// The seed of the page's sampled results
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(..1 << 53))]
    seed: Option<u64>,
    #[command(flatten)]
    input: Input,
}

pub fn link(arguments: &Link, console: &mut Console) -> Result<()> {
    let (study, mut link) = arguments.input.open_with_link(console)?;
    study.instance(arguments.check.as_deref())?;
    link.check = arguments.check.clone().or(link.check);
    link.seed = arguments.seed.or(link.seed);
    let page = arguments.base.split('#').next().unwrap_or_default();
    console.print(&format!("{page}#{}\n", link.encode()?))
}

#[derive(Args)]
#[command(after_help = "Example:\n  polder examples reservoir > mine.polder")]
pub struct Examples {
    /// The example to print
    name: Option<String>,
}

pub fn examples(arguments: &Examples, console: &mut Console) -> Result<()> {
    if let Some(name) = &arguments.name {
        let missing = || Diagnostic::error(format!("no example `{name}`")).hint(example_hint(name));
        return console.print(examples::find(name).ok_or_else(missing)?.text);
    }
    let mut rows = Vec::new();
    for example in examples::ALL {
        rows.push(vec![
            example.name.to_owned(),
            Model::parse(example.text)?.title().unwrap_or_default().to_owned(),
        ]);
    }
    console.print(&text::table(&rows))
}
