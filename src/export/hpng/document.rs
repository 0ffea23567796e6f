//! The three lists of an HPnG XML file, as they grow.

use std::collections::BTreeSet;

use crate::import::polish::Names;
use crate::import::text::number;

#[derive(Default)]
pub struct Document {
    pub names: Names,
    /// Where the receiving tool reads the file otherwise than Polder reads the model.
    pub caveats: BTreeSet<&'static str>,
    pub places: String,
    pub transitions: String,
    arcs: String,
}

/// An element at the given depth. Its attributes are its `texts` and then its `numbers`.
pub fn element(
    depth: usize,
    tag: &str,
    texts: &[(&str, &str)],
    numbers: &[(&str, f64)],
    content: &str,
) -> String {
    let texts = texts.iter().map(|(name, text)| format!(" {name}=\"{}\"", escape(text)));
    let attributes: String =
        texts.chain(numbers.iter().map(|(name, value)| format!(" {name}=\"{}\"", number(*value)))).collect();
    let indent = "  ".repeat(depth);
    match content {
        "" => format!("{indent}<{tag}{attributes}/>\n"),
        _ if content.ends_with('\n') => format!("{indent}<{tag}{attributes}>\n{content}{indent}</{tag}>\n"),
        _ => format!("{indent}<{tag}{attributes}>{content}</{tag}>\n"),
    }
}

/// XML has no way to write most control characters, so they become U+FFFD.
pub fn escape(text: &str) -> String {
    let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Document {
    pub fn place(&mut self, name: &str, tokens: u32) {
        self.places += &element(2, "discretePlace", &[("id", name)], &[("marking", f64::from(tokens))], "");
    }

    pub fn arc(&mut self, tag: &str, [from, to]: [&str; 2], numbers: &[(&str, f64)]) {
        let id = self.names.fresh("arc");
        self.arcs += &element(2, tag, &[("id", &id), ("fromNode", from), ("toNode", to)], numbers, "");
    }

    /// The `dialect` comment tells Polder how to read the file back. The other tools ignore it.
    pub fn finish(self, dialect: &str) -> String {
        let caveats: String = self.caveats.iter().map(|caveat| format!("<!-- {caveat} -->\n")).collect();
        let lists = [("places", &self.places), ("transitions", &self.transitions), ("arcs", &self.arcs)];
        let lists: String =
            lists.into_iter().map(|(tag, content)| element(1, tag, &[], &[], content)).collect();
        let root = element(0, "HPnG", &[], &[], &lists);
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- dialect: {dialect} -->\n{caveats}{root}")
    }
}
