//! The three lists of an HPnG XML file, as they grow.

use std::collections::BTreeSet;

use crate::import::polish::Names;
use crate::import::text::number;

#[derive(Default)]
pub struct Document {
    pub names: Names,
    /// Where the receiving tool fails on the file, or reads it otherwise than Polder reads the model.
    pub caveats: BTreeSet<String>,
    pub places: String,
    pub transitions: String,
    arcs: String,
    pub arc_count: usize,
}

pub type Texts<'a> = &'a [(&'a str, &'a str)];
pub type Numbers<'a> = &'a [(&'a str, f64)];

/// An element with its `texts` and then its `numbers` as attributes. Its `content` is a text, or lines of elements.
pub fn element(tag: &str, texts: Texts, numbers: Numbers, content: &str) -> String {
    let texts = texts.iter().map(|(name, text)| (name, escape(text)));
    let attributes = texts.chain(numbers.iter().map(|(name, value)| (name, number(*value))));
    let attributes: String = attributes.map(|(name, value)| format!(" {name}=\"{value}\"")).collect();
    match content.strip_suffix('\n') {
        Some(lines) => format!("<{tag}{attributes}>\n  {}\n</{tag}>\n", lines.replace('\n', "\n  ")),
        None if content.is_empty() => format!("<{tag}{attributes}/>\n"),
        None => format!("<{tag}{attributes}>{content}</{tag}>\n"),
    }
}

/// XML has no way to write most control characters, so they become U+FFFD.
pub fn escape(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Document {
    pub fn place(&mut self, name: &str, tokens: u32) {
        self.places += &element("discretePlace", &[("id", name)], &[("marking", f64::from(tokens))], "");
    }

    pub fn transition(&mut self, tag: &str, name: &str, numbers: Numbers, content: &str) {
        self.transitions += &element(tag, &[("id", name)], numbers, content);
    }

    pub fn token_arc(&mut self, ends: [&str; 2], weight: u32) {
        self.arc("discreteArc", ends, &[("weight", weight.into())]);
    }

    pub fn arc(&mut self, tag: &str, [from, to]: [&str; 2], numbers: Numbers) {
        self.arc_count += 1;
        let id = self.names.fresh(&format!("arc{}", self.arc_count));
        self.arcs += &element(tag, &[("id", &id), ("fromNode", from), ("toNode", to)], numbers, "");
    }

    /// The `dialect` comment tells Polder how to read the file back. The other tools ignore it.
    pub fn finish(self, dialect: &str) -> String {
        let caveats: String = self.caveats.iter().map(|caveat| format!("<!-- {caveat} -->\n")).collect();
        let lists = [("places", &self.places), ("transitions", &self.transitions), ("arcs", &self.arcs)];
        let lists: String = lists.into_iter().map(|(tag, content)| element(tag, &[], &[], content)).collect();
        let root = element("HPnG", &[], &[], &lists);
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- dialect: {dialect} -->\n{caveats}{root}")
    }
}

/// The caveats of a finished file.
#[cfg(feature = "cli")]
pub fn caveats(xml: &str) -> impl Iterator<Item = &str> {
    xml.lines().skip(2).map_while(|line| line.strip_prefix("<!-- ")?.strip_suffix(" -->"))
}
