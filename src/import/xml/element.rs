//! An XML element, with readers of its attributes that report what is missing or malformed.

use std::ops::Range;

use crate::error::{Span, list};
use crate::import::net::{Direction, Kind, Net, Node, Role, Transition};
use crate::import::report::Domain::{self, Amount, Count, Real};
use crate::import::report::{Report, excerpt};

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub xml: roxmltree::Node<'a, 'a>,
    pub report: &'a Report<'a>,
}

/// Tags, each with its attributes besides `id`.
pub type Table = &'static [(&'static str, &'static [&'static str])];

pub fn span(bytes: Range<usize>) -> Span {
    Span::new(bytes.start, bytes.end)
}

impl<'a> Element<'a> {
    /// Without its namespace.
    pub fn tag(self) -> &'a str {
        self.xml.tag_name().name()
    }

    pub fn at(self) -> Span {
        span(self.xml.range())
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        self.xml.children().filter(roxmltree::Node::is_element).map(move |xml| Element { xml, ..self })
    }

    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        self.xml.descendants().filter(roxmltree::Node::is_element).map(move |xml| Element { xml, ..self })
    }

    pub fn child(self, tag: &str) -> Option<Element<'a>> {
        self.children().find(|child| child.tag() == tag)
    }

    /// Its own text, even where a comment interrupts it.
    pub fn text(self) -> String {
        let pieces = self.xml.children().filter(roxmltree::Node::is_text).filter_map(|piece| piece.text());
        pieces.collect::<String>().trim().to_owned()
    }

    pub fn get(self, name: &str) -> Option<&'a str> {
        self.xml.attribute(name).map(str::trim)
    }

    /// Where the attribute's value stands, or else the element.
    pub fn at_value(self, name: &str) -> Span {
        let Some(whole) = self.xml.attribute_node(name).map(|it| it.range()) else { return self.at() };
        let quote = self.xml.document().input_text()[whole.clone()].find(['"', '\'']);
        quote.map_or(self.at(), |quote| Span::new(whole.start + quote + 1, whole.end - 1))
    }

    /// For a message: its id, or else its tag and its parent's id.
    pub fn label(self) -> String {
        let id = |node: roxmltree::Node| node.attribute("id").filter(|id| !id.is_empty()).map(excerpt);
        match (id(self.xml), self.xml.parent().and_then(id)) {
            (Some(own), _) => format!("`{own}`"),
            (None, Some(parent)) => format!("<{}> of `{parent}`", excerpt(self.tag())),
            (None, None) => format!("<{}>", excerpt(self.tag())),
        }
    }

    pub fn require(self, name: &str) -> Option<&'a str> {
        let value = self.get(name).filter(|value| !value.is_empty());
        if value.is_none() {
            self.report.problem(self.at(), format!("{} needs the attribute `{name}`", self.label()));
        }
        value
    }

    pub fn optional(self, name: &str, domain: Domain) -> Option<f64> {
        let what = || format!("`{name}` of {}", self.label());
        Some(self.report.number(self.get(name)?, self.at_value(name), domain, &what))
    }

    pub fn required(self, name: &str, domain: Domain) -> f64 {
        self.require(name).and_then(|_| self.optional(name, domain)).unwrap_or(1.0)
    }

    pub fn flag(self, name: &str) -> Option<bool> {
        let value = self.get(name)?.to_ascii_lowercase();
        if !["0", "false", "1", "true"].contains(&value.as_str()) {
            let message =
                format!("`{name}` of {} must be 0 or 1, but is `{}`", self.label(), excerpt(&value));
            self.report.problem(self.at_value(name), message);
        }
        Some(value == "1" || value == "true")
    }

    /// Reports the attribute's value, if it has one, as none of the words that it may be.
    pub fn unknown_value<T>(self, name: &str, hint: &str) -> Option<T> {
        let message = format!("{} has the unknown {name} `{}`", self.label(), excerpt(self.get(name)?));
        self.report.refuse(self.at_value(name), message, hint)
    }

    /// Reports this element as none of the `known` ones.
    pub fn unknown<T>(self, known: &[&str]) -> Option<T> {
        let parent = excerpt(self.xml.parent_element().map_or("", |parent| parent.tag_name().name()));
        let hint = match known {
            [] => format!("<{parent}> has attributes only"),
            _ => format!("<{parent}> may hold {}", list(known.iter().copied(), "and")),
        };
        let message = format!("Polder does not know the element <{}> here", excerpt(self.tag()));
        self.report.refuse(self.at(), message, &hint)
    }

    pub fn expect_no_children(self) {
        self.children().for_each(|child| _ = child.unknown::<()>(&[]));
    }

    /// The elements of the places', transitions' and arcs' lists, whose tags are `tags`.
    pub fn lists(self, tags: [&str; 3]) -> [Vec<Element<'a>>; 3] {
        let mut lists = [const { Vec::new() }; 3];
        for list in self.children() {
            if let Some(index) =
                tags.iter().position(|&tag| tag == list.tag()).or_else(|| list.unknown(&tags))
            {
                lists[index].extend(list.children());
            }
        }
        lists
    }

    /// Its tag, if `table` has it. An attribute that the table lacks gets a note: it may be misspelt.
    pub fn tag_in(self, table: Table) -> Option<&'static str> {
        let Some(&(tag, known)) = table.iter().find(|(tag, _)| *tag == self.tag()) else {
            return self.unknown(&table.iter().map(|(tag, _)| *tag).collect::<Vec<_>>());
        };
        for attribute in self.xml.attributes().filter(|attribute| attribute.namespace().is_none()) {
            if attribute.name() != "id" && !known.contains(&attribute.name()) {
                let name = excerpt(attribute.name());
                let note = format!("the attribute `{name}` of <{tag}> is unknown and left out");
                self.report.note(span(attribute.range()), note);
            }
        }
        Some(tag)
    }

    /// The same, for an element that may have no children.
    pub fn leaf_in(self, table: Table) -> Option<&'static str> {
        self.tag_in(table).inspect(|_| self.expect_no_children())
    }
}

/// The parts of a net that the formats spell alike.
impl<'a> Element<'a> {
    pub fn node(self) -> Node {
        Node::new(self.require("id").unwrap_or_default(), self.at())
    }

    /// A transition with the attributes that break its ties.
    pub fn ranked(self, node: Node, kind: Kind) -> Transition {
        let priority = self.optional("priority", Real).unwrap_or(0.0);
        let weight = self.optional("weight", Amount).unwrap_or(1.0);
        Transition { priority, weight, ..Transition::new(node, kind) }
    }

    /// The ids at an arc's ends.
    pub fn ends(self, names: [&str; 2]) -> Option<[&'a str; 2]> {
        let [from, to] = names.map(|name| self.require(name));
        Some([from?, to?])
    }

    /// Adds this arc to the net, and gives its transition.
    pub fn connect<'n>(
        self,
        ends: [&str; 2],
        direction: Direction,
        role: Role,
        net: &'n mut Net,
    ) -> Option<&'n mut Transition> {
        net.connect((self.get("id").unwrap_or_default(), self.at()), ends, direction, role, self.report)
    }

    pub fn arc_weight(self, carries_tokens: bool) -> f64 {
        self.optional("weight", if carries_tokens { Count } else { Amount }).unwrap_or(1.0)
    }

    pub fn fluid_role(self, weight: f64) -> Role {
        let priority = self.optional("priority", Real).unwrap_or(0.0);
        Role::Fluid { weight, priority, share: self.optional("share", Amount).unwrap_or(1.0) }
    }
}
