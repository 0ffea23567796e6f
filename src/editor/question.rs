//! A check's query as an English question, with the parameters' values filled in.

use crate::language::syntax::{Operator, Question};
use crate::language::{Comparison, Declaration, Kind, Node, Term};
use crate::model::{Constants, Model};
use crate::numeric::digits::{decimal, rounded};

struct Wording<'c, 'a> {
    model: &'a Model,
    constants: &'c Constants<'a>,
}

/// The model's own words stand between backticks.
pub fn question<'a>(
    model: &'a Model,
    constants: &Constants<'a>,
    written: &'a Declaration,
    query: &'a Question,
) -> String {
    let words = Wording { model, constants };
    let time = written.option("at").map_or("0".to_owned(), |at| words.value(at));
    let operand = &query.operand;
    let asked = match (query.operator, &operand.term) {
        (Operator::Probability, _) => {
            let claim = match &*time {
                "0" => words.claim(operand, true),
                _ if is_temporal(operand) => format!("from time {time} on, {}", words.claim(operand, false)),
                _ => format!("{} at time {time}", words.claim(operand, true)),
            };
            format!("how likely is it that {claim}?")
        }
        (Operator::LongRun, _) => {
            format!("what is the long-run share of the time in which {}?", words.claim(operand, true))
        }
        (Operator::Mean, Term::Call(name, inner)) if &*name.text == "integral" && inner.len() == 1 => {
            format!("what is the expected total of {} up to time {time}?", words.value(&inner[0].value))
        }
        (Operator::Mean, _) => {
            format!("what is the expected value of {} at time {time}?", words.value(operand))
        }
    };
    let mut parts = words.circumstances(written);
    parts.push(asked);
    let mut sentence = parts.join(", ");
    sentence[..1].make_ascii_uppercase();
    if let Some((comparison, bound)) = &query.bound {
        sentence += &format!(" It should be {} {}.", comparison.words(), words.value(bound));
    }
    sentence
}

fn is_temporal(node: &Node) -> bool {
    let mut found = matches!(node.term, Term::Until(_) | Term::Eventually(_) | Term::Always(_));
    node.children(&mut |child| found |= is_temporal(child));
    found
}

impl<'a> Wording<'_, 'a> {
    /// The check's `from` and `with`.
    fn circumstances(&self, written: &'a Declaration) -> Vec<String> {
        let phrase = |setting: &'a crate::language::syntax::Setting| {
            let value = self.value(setting.value.as_ref()?);
            match (setting.word, &setting.target) {
                ("from", _) => Some(format!("after {value}")),
                ("with", Some(target)) => Some(format!("with `{}` set to {value}", target.text)),
                _ => None,
            }
        };
        written.options.iter().filter_map(phrase).collect()
    }

    /// A constant's number to six digits, or else the expression as it is written.
    fn value(&self, node: &'a Node) -> String {
        // `2/3` says more than 0.666667 does.
        let mut reads_names = false;
        node.names(&mut |_| reads_names = true);
        let source = self.model.source(node.span).split_whitespace().collect::<Vec<_>>().join(" ");
        match self.constants.value(node) {
            Some(_) if !reads_names => source,
            Some(value) => decimal(rounded(value, 6)),
            None => format!("`{}`", source.replace('`', "")),
        }
    }

    /// A formula as a clause. Where it is `outermost`, its windows count from time 0.
    fn claim(&self, node: &'a Node, outermost: bool) -> String {
        let part = |node: &'a Node| self.part(node, outermost);
        let joined = |nodes: &'a [Node], word: &str| nodes.iter().map(part).collect::<Vec<_>>().join(word);
        match &node.term {
            Term::Compare(comparison, sides) => self.comparison("is", *comparison, sides),
            Term::Not(operand) => match &operand.term {
                Term::Compare(comparison, sides) => self.comparison("is not", *comparison, sides),
                Term::Name(_) | Term::Call(..) => format!("{} does not hold", self.value(operand)),
                _ => format!("it is false that {}", part(operand)),
            },
            Term::And(all) => joined(all, " and "),
            Term::Or(all) => joined(all, " or "),
            Term::Implies(sides) => format!("if {}, then {}", part(&sides[0]), part(&sides[1])),
            Term::Eventually(parts) => self.windowed(parts, "at some time", outermost),
            Term::Always(parts) => self.windowed(parts, "at all times", outermost),
            Term::Until(parts) => {
                let [left, from, to, right] = &**parts;
                let lasting = match &left.term {
                    Term::Compare(comparison, sides) => self.comparison("stays", *comparison, sides),
                    _ => self.part(left, false),
                };
                let window = self.window(from, to, outermost);
                format!("{lasting} until {}, at some time {window}", self.part(right, false))
            }
            _ if self.is_place(node) => format!("{} holds", self.value(node)),
            _ => format!("{} is true", self.value(node)),
        }
    }

    fn is_place(&self, node: &'a Node) -> bool {
        let declaration = node.name().and_then(|name| self.model.find(&name.text));
        declaration
            .is_some_and(|found| matches!(self.model.declarations()[found].kind, Kind::Place | Kind::Let))
    }

    /// A clause inside another, in parentheses where it could be misread without them.
    fn part(&self, node: &'a Node, outermost: bool) -> String {
        let compound = matches!(node.term, Term::And(_) | Term::Or(_) | Term::Implies(_) | Term::Until(_));
        let claim = self.claim(node, outermost);
        if compound { format!("({claim})") } else { claim }
    }

    fn comparison(&self, verb: &str, comparison: Comparison, [left, right]: &'a [Node; 2]) -> String {
        format!("{} {verb} {} {}", self.value(left), comparison.words(), self.value(right))
    }

    fn windowed(&self, [from, to, operand]: &'a [Node; 3], quantifier: &str, outermost: bool) -> String {
        let (window, claim) = (self.window(from, to, outermost), self.claim(operand, false));
        let simple = matches!(operand.term, Term::Compare(..) | Term::Name(_) | Term::Call(..));
        if simple {
            format!("{claim} {quantifier} {window}")
        } else {
            format!("{quantifier} {window}, {claim}")
        }
    }

    fn window(&self, from: &'a Node, to: &'a Node, outermost: bool) -> String {
        // The 0 of `F<=10` is not written anywhere.
        let starts_now = matches!(from.term, Term::Number(0.0)) || self.value(from) == "0";
        match (starts_now, outermost, self.value(to)) {
            (true, true, to) => format!("up to {to}"),
            (true, false, to) => format!("in the next {to}"),
            (false, true, to) => format!("between {} and {to}", self.value(from)),
            (false, false, to) => format!("between {} and {to} later", self.value(from)),
        }
    }
}
