//! The XML formats, told apart by their root element.

mod element;
mod hpng;
mod hppt;
mod markup;
mod pnml;

use roxmltree::Document;

use super::Format;
use super::net::Net;
use super::report::{Report, diagnostic, excerpt};
use crate::error::{Error, Result};
use crate::limits::Limits;
use element::Element;

pub use markup::straighten;

pub fn read(source: &str, limits: &Limits, report: &mut Report) -> Result<(Format, Net)> {
    let text = markup::prepare(source, limits)?;
    let document = Document::parse(&text).map_err(|cause| malformed(&text, &cause))?;
    let root = Element(document.root_element());
    match root.tag() {
        "HPnG" => Ok((Format::HpngXml, hpng::read(root, report)?)),
        "HPpT" => Ok((Format::Hppt, hppt::read(root, report)?)),
        "pnml" => Ok((Format::Pnml, pnml::read(root, report)?)),
        "STLFormula" => {
            let problem = diagnostic(&root.at(), "this is one of hpnmg's formula files, not a model");
            Err(problem.hint("open the net's file, and write the formula as a `check`").into())
        }
        other => {
            let problem =
                diagnostic(&root.at(), format!("this XML file holds <{}>, not a net", excerpt(other)));
            Err(problem.hint("Polder reads the roots <HPnG>, <HPpT> and <pnml>").into())
        }
    }
}

fn malformed(text: &str, cause: &roxmltree::Error) -> Error {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    if matches!(cause, NoRootNode | UnclosedRootNode | UnexpectedEndOfStream) {
        let end = text.trim_end().len();
        return diagnostic(&(end..end), "this XML file ends too soon")
            .hint("it may have been cut short")
            .into();
    }
    let position = cause.pos();
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let start =
        line + text[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum::<usize>();
    let cause = cause.to_string().replace(&format!(" at {position}"), "");
    diagnostic(&(start..start), format!("this is not well-formed XML: {}", excerpt(&cause))).into()
}
