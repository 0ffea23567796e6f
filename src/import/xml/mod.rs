//! The XML formats, told apart by their root element.

mod element;
mod hpng;
mod hppt;
mod markup;
mod pnml;

use roxmltree::Document;

use super::net::Net;
use super::report::{Report, excerpt, fatal};
use super::{Foreign, Format};
use crate::error::{Diagnostic, Error, Result, Span};
use element::Element;

pub use markup::straighten;

type Reader = fn(Element) -> Result<Net>;

/// Each root's tag, with its format, that format's name and its reader.
const FORMATS: &[(&str, Format, &str, Reader)] = &[
    ("HPnG", Format::HpngXml, "HPnG XML", hpng::read),
    ("HPpT", Format::Hppt, "HPpT XML", hppt::read),
    ("pnml", Format::Pnml, "PNML", pnml::read),
];

pub fn read(source: &str, report: &Report) -> Result<Foreign> {
    let text = markup::prepare(source, report)?;
    let document = Document::parse(&text).map_err(|cause| malformed(&text, &cause))?;
    let root = Element { xml: document.root_element(), report };
    if let Some(&(_, format, name, read)) = FORMATS.iter().find(|(tag, ..)| *tag == root.tag()) {
        return Ok((format, name, read(root)?));
    }
    if root.tag() == "STLFormula" {
        let hint = "open the net's file, and write the formula as a `check`";
        return Err(fatal(root.at(), "this is one of hpnmg's formula files, not a model", hint));
    }
    let message = format!("this XML file holds <{}>, not a net", excerpt(root.tag()));
    Err(fatal(root.at(), message, "Polder reads the roots <HPnG>, <HPpT> and <pnml>"))
}

fn malformed(text: &str, cause: &roxmltree::Error) -> Error {
    use roxmltree::Error::{NoRootNode, UnclosedRootNode, UnexpectedEndOfStream};
    if matches!(cause, NoRootNode | UnclosedRootNode | UnexpectedEndOfStream) {
        let end = text.trim_end().len();
        return fatal(Span::new(end, end), "this XML file ends too soon", "it may have been cut short");
    }
    let position = cause.pos();
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    let start =
        line + text[line..].chars().take(position.col as usize - 1).map(char::len_utf8).sum::<usize>();
    let cause = cause.to_string().replace(&format!(" at {position}"), "");
    let message = format!("this is not well-formed XML: {}", excerpt(&cause));
    Diagnostic::error(message).at(Span::new(start, start)).into()
}
