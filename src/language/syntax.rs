//! A model as it is written.

use std::cmp::Ordering;

use super::Kind;
use crate::error::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

const COMPARISONS: [(Comparison, &str, &str); 6] = [
    (Comparison::Less, "<", "below"),
    (Comparison::AtMost, "<=", "at most"),
    (Comparison::Equal, "=", "exactly"),
    (Comparison::Unequal, "!=", "other than"),
    (Comparison::AtLeast, ">=", "at least"),
    (Comparison::Greater, ">", "above"),
];

impl Comparison {
    /// Whether it holds for a left side that has this order to the right side.
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Comparison::Less => order.is_lt(),
            Comparison::AtMost => order.is_le(),
            Comparison::Equal => order.is_eq(),
            Comparison::Unequal => order.is_ne(),
            Comparison::AtLeast => order.is_ge(),
            Comparison::Greater => order.is_gt(),
        }
    }

    /// The same comparison with its sides swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Comparison::Less => Comparison::Greater,
            Comparison::AtMost => Comparison::AtLeast,
            Comparison::AtLeast => Comparison::AtMost,
            Comparison::Greater => Comparison::Less,
            symmetric => symmetric,
        }
    }

    pub fn from_symbol(symbol: &str) -> Option<Self> {
        COMPARISONS.iter().find(|row| row.1 == symbol).map(|row| row.0)
    }

    pub fn symbol(self) -> &'static str {
        COMPARISONS[self as usize].1
    }

    /// As in "is at least 2".
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn words(self) -> &'static str {
        COMPARISONS[self as usize].2
    }
}

#[derive(Clone, Debug)]
pub struct Name {
    /// Without backticks.
    pub text: Box<str>,
    pub span: Span,
    /// The same for equal texts, so that looking a name up costs no hashing.
    pub symbol: usize,
}

/// An expression, a condition or a formula. Which of them it may be is settled when it is lowered.
#[derive(Clone, Debug)]
pub struct Node {
    pub term: Term,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Term {
    Number(f64),
    Text(Box<str>),
    Name(Name),
    Call(Name, Vec<Argument>),
    /// `a..b`
    Range(Box<[Node; 2]>),
    /// A subtracted term is a `Negate`.
    Sum(Vec<Node>),
    /// Each factor, and whether it divides.
    Product(Vec<(Node, bool)>),
    Negate(Box<Node>),
    Power(Box<[Node; 2]>),
    Compare(Comparison, Box<[Node; 2]>),
    Not(Box<Node>),
    /// `a & b & c` is one node, and `(a & b) & c` two.
    And(Vec<Node>),
    Or(Vec<Node>),
    Implies(Box<[Node; 2]>),
    /// Left side, start and end of the window, right side.
    Until(Box<[Node; 4]>),
    /// Start and end of the window, operand.
    Eventually(Box<[Node; 3]>),
    Always(Box<[Node; 3]>),
}

impl Node {
    /// Calls `visit` for each node directly below this one.
    pub fn children<'a>(&'a self, visit: &mut dyn FnMut(&'a Node)) {
        match &self.term {
            Term::Number(_) | Term::Text(_) | Term::Name(_) => {}
            Term::Call(_, arguments) => arguments.iter().for_each(|argument| visit(&argument.value)),
            Term::Sum(all) | Term::And(all) | Term::Or(all) => all.iter().for_each(visit),
            Term::Product(factors) => factors.iter().for_each(|(factor, _)| visit(factor)),
            Term::Negate(operand) | Term::Not(operand) => visit(operand),
            Term::Range(pair) | Term::Power(pair) | Term::Compare(_, pair) | Term::Implies(pair) => {
                pair.iter().for_each(visit);
            }
            Term::Until(parts) => parts.iter().for_each(visit),
            Term::Eventually(parts) | Term::Always(parts) => parts.iter().for_each(visit),
        }
    }

    /// Calls `visit` for each name that this reads, in the order written.
    pub fn names<'a>(&'a self, visit: &mut dyn FnMut(&'a Name)) {
        match &self.term {
            Term::Name(name) => visit(name),
            _ => self.children(&mut |child| child.names(visit)),
        }
    }

    pub fn name(&self) -> Option<&Name> {
        if let Term::Name(name) = &self.term { Some(name) } else { None }
    }
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub name: Option<Name>,
    pub value: Node,
}

/// `WORD [value]`, or `WORD target = value` for `set` and `with`.
#[derive(Clone, Debug)]
pub struct Setting {
    /// One of its kind's option words.
    pub word: &'static str,
    pub span: Span,
    pub target: Option<Name>,
    pub value: Option<Node>,
}

/// The value of the option `word`.
#[inline]
pub fn option<'a>(options: &'a [Setting], word: &str) -> Option<&'a Node> {
    options.iter().find(|setting| setting.word == word)?.value.as_ref()
}

/// `[weight *] name [[options]]`
#[derive(Clone, Debug)]
pub struct Arc {
    pub weight: Option<Node>,
    pub name: Name,
    pub options: Vec<Setting>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Probability,
    Mean,
    LongRun,
}

/// `P>=0.9 [ operand ]` and its like.
#[derive(Clone, Debug)]
pub struct Question {
    pub operator: Operator,
    pub bound: Option<(Comparison, Node)>,
    pub operand: Node,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: Kind,
    pub name: Name,
    /// From the kind to the last option.
    pub span: Span,
    /// What follows `=`.
    pub value: Option<Node>,
    /// The arcs before `->`, or all of them where the kind has no arrow.
    pub inputs: Vec<Arc>,
    pub outputs: Vec<Arc>,
    pub question: Option<Box<Question>>,
    pub options: Vec<Setting>,
    /// It has a syntax error. Its name still counts, so that its uses raise no more errors.
    pub broken: bool,
}

impl Declaration {
    #[inline]
    pub fn option(&self, word: &str) -> Option<&Node> {
        option(&self.options, word)
    }

    #[inline]
    pub fn has(&self, word: &str) -> bool {
        self.options.iter().any(|setting| setting.word == word)
    }

    /// Whether its value, a weight or an option names `wanted`.
    pub fn reads(&self, wanted: &str) -> bool {
        let arcs = || self.inputs.iter().chain(&self.outputs);
        let options = self.options.iter().chain(arcs().flat_map(|arc| &arc.options));
        let weights = arcs().filter_map(|arc| arc.weight.as_ref());
        let mut named = false;
        for node in options.filter_map(|it| it.value.as_ref()).chain(weights).chain(&self.value) {
            node.names(&mut |name| named |= &*name.text == wanted);
        }
        named
    }
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub title: Option<String>,
    pub about: Option<String>,
    pub horizon: Option<Node>,
    pub declarations: Vec<Declaration>,
}
