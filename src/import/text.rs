//! Writes a net as Polder text that a person can read and go on with.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::net::{Arc, Content, Guard, Kind, Net, Node, Place, Rate, Transition};
use super::sample;
use crate::error::Span;
use crate::language::{quote_name, quote_text};

const WIDTH: usize = 100;

#[derive(Default)]
pub struct Text {
    pub text: String,
    /// Where each declaration stands in `text`, and in the source.
    origins: Vec<(Span, Span)>,
}

impl Text {
    pub fn new(net: &Net, notes: &[(Span, String)], title: &str, about: &str) -> Self {
        let mut text = Text::default();
        text.line(&format!("polder 1\ntitle {}\nabout {}\n", quote_text(title), quote_text(about)));
        text.comments(&mut net.remarks.iter().copied().chain(notes.iter().map(|(_, note)| note.as_str())));
        for tanks in [false, true] {
            text.paragraph();
            for place in net.places.iter().filter(|place| place.is_tank() == tanks) {
                text.declaration(&place.node, &declare_place(place));
            }
        }
        for keyword in ["flow", "outlet", "immediate", "timed", "random"] {
            text.paragraph();
            for transition in net.transitions.iter().filter(|transition| transition.kind.keyword() == keyword)
            {
                text.declaration(&transition.node, &declare_transition(transition, net));
            }
        }
        text.paragraph();
        text.comment("The file has no horizon and no question, so these are examples.");
        let horizon = sample::horizon(net);
        text.line(&format!("horizon {}", number(horizon)));
        if let Some((name, query)) = sample::check(net, horizon) {
            text.line(&format!("check {name}: {query}"));
        }
        text
    }

    /// Where the declaration around `offset` came from.
    pub fn origin(&self, offset: usize) -> Option<Span> {
        let (here, there) = self.origins.get(self.origins.partition_point(|(here, _)| here.end < offset))?;
        (here.start <= offset).then_some(*there)
    }

    fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    fn paragraph(&mut self) {
        if !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Wrapped at blanks, so that no line end in a name that it quotes can end the comment.
    fn comment(&mut self, comment: &str) {
        let mut line = String::from("#");
        for word in sentence(comment).split_whitespace() {
            if line.len() > 1 && line.len() + word.len() >= WIDTH {
                self.line(&std::mem::replace(&mut line, String::from("#")));
            }
            line.extend([" ", word]);
        }
        self.line(&line);
    }

    /// Each different note once.
    fn comments(&mut self, notes: &mut dyn Iterator<Item = &str>) {
        let mut seen = FxHashSet::default();
        notes.filter(|note| seen.insert(*note)).for_each(|note| self.comment(note));
    }

    fn declaration(&mut self, node: &Node, declaration: &str) {
        self.comments(&mut node.notes.iter().map(String::as_str));
        self.origins.push((Span::new(self.text.len(), self.text.len() + declaration.len()), node.at));
        self.line(declaration);
    }
}

fn sentence(note: &str) -> String {
    let mut characters = note.trim_end_matches('.').chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}

/// The shortest spelling that reads back as the same number.
pub fn number(value: f64) -> String {
    crate::numeric::digits::in_full(value + 0.0)
}

/// A distribution in Polder's spelling.
pub fn call(family: &str, arguments: &[(&str, f64)]) -> String {
    let arguments: Vec<_> =
        arguments.iter().map(|(name, value)| format!("{name} = {}", number(*value))).collect();
    format!("{family}({})", arguments.join(", "))
}

/// Like `rate 2`, unless the value is the default.
fn option(word: &str, value: f64, default: f64) -> Option<String> {
    (value != default).then(|| format!("{word} {}", number(value)))
}

/// A list between `open` and `close`, or nothing if it is empty.
pub fn enclose(open: &str, options: impl IntoIterator<Item = String>, close: &str) -> String {
    let options: Vec<String> = options.into_iter().collect();
    if options.is_empty() { String::new() } else { format!("{open}{}{close}", options.join(", ")) }
}

fn declare_place(place: &Place) -> String {
    let (keyword, start, options) = match place.content {
        Content::Tokens(tokens) => ("place", tokens, [None, None]),
        Content::Fluid { level, capacity, area } => {
            let given = |word, value: Option<f64>| Some(format!("{word} {}", number(value?)));
            ("tank", level, [given("capacity", capacity), given("area", area)])
        }
    };
    let (name, start) = (quote_name(&place.node.name), option(" =", start, 0.0).unwrap_or_default());
    format!("{keyword} {name}{start}{}", enclose(" { ", options.into_iter().flatten(), " }"))
}

fn declare_transition(transition: &Transition, net: &Net) -> String {
    let after = |delay: String| Some(format!("after {delay}"));
    let (first, last) = match &transition.kind {
        Kind::Immediate => (None, None),
        Kind::Timed { delay, once } => (after(number(*delay)), once.then_some("once")),
        Kind::Random(delay, policy) => (after(call(delay.family(), delay.arguments())), *policy),
        Kind::Flow(rate) => (Some(format!("rate {}", write_rate(rate, net))), None),
        Kind::Outlet => (transition.inputs.first().map(|arc| format!("area {}", number(arc.weight))), None),
    };
    let guards: Vec<String> = transition.guards.iter().map(|guard| write_guard(guard, net)).collect();
    let guard = (!guards.is_empty()).then(|| format!("when {}", guards.join(" & ")));
    let ties = [option("priority", transition.priority, 0.0), option("weight", transition.weight, 1.0)];
    let options = [first, guard, last.map(String::from)].into_iter().chain(ties).flatten();

    // `set` comes after the outputs, whereas a reset arc comes before them.
    let mut given: FxHashMap<usize, f64> = transition.resets.iter().map(|&place| (place, 0.0)).collect();
    transition
        .outputs
        .iter()
        .for_each(|arc| _ = given.entry(arc.place).and_modify(|tokens| *tokens = arc.weight));
    let reset =
        |&place: &usize| Some(format!("set {} = {}", place_name(place, net), number(given.remove(&place)?)));
    let options = enclose(" { ", options.chain(transition.resets.iter().filter_map(reset)), " }");

    let side = |arcs: &[Arc]| {
        let weighted = !matches!(transition.kind, Kind::Outlet);
        arcs.iter().map(|arc| write_arc(arc, weighted, net)).collect::<Vec<_>>().join(" + ")
    };
    let arcs = format!("{} -> {}", side(&transition.inputs), side(&transition.outputs));
    format!("{} {}: {}{options}", transition.kind.keyword(), quote_name(&transition.node.name), arcs.trim())
}

fn place_name(place: usize, net: &Net) -> Cow<'_, str> {
    quote_name(&net.places[place].node.name)
}

/// Like `2*`, and nothing for 1.
fn factor(value: f64) -> String {
    if value == 1.0 { String::new() } else { format!("{}*", number(value)) }
}

fn write_arc(arc: &Arc, weighted: bool, net: &Net) -> String {
    let weight = factor(if weighted { arc.weight } else { 1.0 });
    let options = [option("priority", arc.priority, 0.0), option("share", arc.share, 1.0)];
    format!("{weight}{}{}", place_name(arc.place, net), enclose("[", options.into_iter().flatten(), "]"))
}

fn write_guard(guard: &Guard, net: &Net) -> String {
    let name = place_name(guard.place, net);
    match (guard.threshold == 1.0 && !net.places[guard.place].is_tank(), guard.comparison) {
        (true, ">=") => name.into_owned(),
        (true, "<") => format!("!{name}"),
        (_, comparison) => format!("{name} {comparison} {}", number(guard.threshold)),
    }
}

fn write_rate(rate: &Rate, net: &Net) -> String {
    let terms = rate.terms.iter().map(|&(coefficient, flow)| {
        let factor = factor(coefficient.abs());
        (coefficient < 0.0, format!("{factor}rate({})", quote_name(&net.transitions[flow].node.name)))
    });
    let constant = (rate.constant != 0.0).then(|| (rate.constant < 0.0, number(rate.constant.abs())));
    let mut sum = String::new();
    for (negative, term) in terms.chain(constant) {
        sum += match (sum.is_empty(), negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        sum += &term;
    }
    match (rate.terms.is_empty(), rate.floor > 0.0) {
        (true, _) => number(rate.constant.max(rate.floor).max(0.0)),
        (false, true) => format!("max({}, {sum})", number(rate.floor)),
        (false, false) => sum,
    }
}
