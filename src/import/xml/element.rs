//! An XML element, with readers of its attributes that report what is missing or malformed.

use crate::error::list;
use crate::import::net::{Net, Node};
use crate::import::report::{At, Reader, Report, excerpt};

#[derive(Clone, Copy)]
pub struct Element<'a>(pub roxmltree::Node<'a, 'a>);

/// Tags, each with its attributes besides `id`.
pub type Table = &'static [(&'static str, &'static [&'static str])];

impl<'a> Element<'a> {
    /// Without its namespace.
    pub fn tag(self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn at(self) -> At {
        self.0.range()
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        self.0.children().filter(roxmltree::Node::is_element).map(Element)
    }

    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        self.0.descendants().filter(roxmltree::Node::is_element).map(Element)
    }

    pub fn child(self, tag: &str) -> Option<Element<'a>> {
        self.children().find(|child| child.tag() == tag)
    }

    /// Its own text, even where a comment interrupts it.
    pub fn text(self) -> String {
        let pieces = self.0.children().filter(roxmltree::Node::is_text).filter_map(|piece| piece.text());
        pieces.collect::<String>().trim().to_owned()
    }

    pub fn get(self, name: &str) -> Option<&'a str> {
        self.0.attribute(name).map(str::trim)
    }

    /// Where the attribute's value stands.
    pub fn at_value(self, name: &str) -> At {
        let source = self.0.document().input_text();
        let value =
            |whole: At| Some(whole.start + source[whole.clone()].find(['"', '\''])? + 1..whole.end - 1);
        self.0.attribute_node(name).and_then(|attribute| value(attribute.range())).unwrap_or(self.at())
    }

    /// For a message: its id, or else its tag and its parent's id.
    pub fn label(self) -> String {
        let id = |node: roxmltree::Node| node.attribute("id").filter(|id| !id.is_empty()).map(excerpt);
        match (id(self.0), self.0.parent().and_then(id)) {
            (Some(own), _) => format!("`{own}`"),
            (None, Some(parent)) => format!("<{}> of `{parent}`", excerpt(self.tag())),
            (None, None) => format!("<{}>", excerpt(self.tag())),
        }
    }

    pub fn require(self, name: &str, report: &mut Report) -> Option<&'a str> {
        let value = self.get(name).filter(|value| !value.is_empty());
        if value.is_none() {
            report.problem(&self.at(), format!("{} needs the attribute `{name}`", self.label()));
        }
        value
    }

    pub fn node(self, report: &mut Report) -> Node {
        Node::new(self.require("id", report).unwrap_or_default(), self.at())
    }

    pub fn optional<'r>(self, name: &str, reader: Reader<'r>, report: &mut Report<'r>) -> Option<f64> {
        Some(reader(report, self.get(name)?, &self.at_value(name), &|| {
            format!("`{name}` of {}", self.label())
        }))
    }

    pub fn required<'r>(self, name: &str, reader: Reader<'r>, report: &mut Report<'r>) -> f64 {
        self.require(name, report).and_then(|_| self.optional(name, reader, report)).unwrap_or(1.0)
    }

    pub fn flag(self, name: &str, report: &mut Report) -> Option<bool> {
        let value = self.get(name)?.to_ascii_lowercase();
        if !["0", "false", "1", "true"].contains(&value.as_str()) {
            let message =
                format!("`{name}` of {} must be 0 or 1, but is `{}`", self.label(), excerpt(&value));
            report.problem(&self.at_value(name), message);
        }
        Some(value == "1" || value == "true")
    }

    /// The ids at an arc's ends.
    pub fn ends(self, [from, to]: [&str; 2], report: &mut Report) -> Option<[&'a str; 2]> {
        let (from, to) = (self.require(from, report), self.require(to, report));
        Some([from?, to?])
    }

    pub fn expect_no_children(self, report: &mut Report) {
        self.children().for_each(|child| child.unknown(&[], report));
    }

    /// Reports this element as none of the `known` ones.
    pub fn unknown(self, known: &[&str], report: &mut Report) {
        let parent = excerpt(self.0.parent_element().map_or("", |parent| parent.tag_name().name()));
        let hint = match known {
            [] => format!("<{parent}> has attributes only"),
            _ => format!("<{parent}> may hold {}", list(known.iter().copied(), "and")),
        };
        report.hinted(
            &self.at(),
            format!("Polder does not know the element <{}> here", excerpt(self.tag())),
            hint,
        );
    }

    /// The elements of the places', transitions' and arcs' lists, whose tags are `tags`.
    pub fn lists(self, tags: [&str; 3], report: &mut Report) -> [Vec<Element<'a>>; 3] {
        let mut lists = [const { Vec::new() }; 3];
        for list in self.children() {
            match tags.iter().position(|&tag| tag == list.tag()) {
                Some(index) => lists[index].extend(list.children()),
                None => list.unknown(&tags, report),
            }
        }
        lists
    }

    /// Whether `table` has this element. An attribute that it lacks gets a note: it may be misspelt.
    pub fn is_in(self, table: Table, net: &mut Net, report: &mut Report) -> bool {
        let Some((tag, known)) = table.iter().find(|(tag, _)| *tag == self.tag()) else {
            self.unknown(&table.iter().map(|(tag, _)| *tag).collect::<Vec<_>>(), report);
            return false;
        };
        for attribute in self.0.attributes().filter(|attribute| attribute.namespace().is_none()) {
            if attribute.name() != "id" && !known.contains(&attribute.name()) {
                let note = format!(
                    "the attribute `{}` of <{tag}> is unknown and left out",
                    excerpt(attribute.name())
                );
                net.notes.push((attribute.range(), note));
            }
        }
        true
    }
}
