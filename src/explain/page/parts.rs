//! The parts of a formula, each with a sentence on how its set comes about.

use serde::{Deserialize, Serialize};

use crate::error::Span;
use crate::explain::wording::{enumerate, number};
use crate::language::{Node, Term};
use crate::model::{Formula, Instance};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Part {
    pub formula: String,
    pub sentence: String,
}

/// Puts the result of `Model::subformulas` in words. Parts are referred to by their step, from 1.
pub fn describe(instance: &Instance, parts: &[(Span, Formula)]) -> Vec<Part> {
    let model = &instance.model;
    let question =
        instance.query.as_ref().and_then(|it| model.declarations()[it.declaration].question.as_ref());
    let step = |node: &Node| {
        format!("step {}", parts.iter().position(|(span, _)| *span == node.span).map_or(0, |index| index + 1))
    };
    let describe = |(span, formula): &(Span, Formula)| {
        let node = question.and_then(|question| find(&question.operand, *span));
        let sentence = node.map(|node| sentence(&node.term, formula, &step)).unwrap_or_default();
        Part { formula: one_line(model.source(*span)), sentence }
    };
    parts.iter().map(describe).collect()
}

/// What is written in the model, on one line and without comments.
pub fn one_line(source: &str) -> String {
    let code = source.split(['\n', '\r']).map(|line| {
        let mut quote = None;
        let comment = line.find(|c| {
            match quote {
                None if matches!(c, '`' | '"') => quote = Some(c),
                Some(open) if c == open => quote = None,
                _ => {}
            }
            c == '#' && quote.is_none()
        });
        &line[..comment.unwrap_or(line.len())]
    });
    code.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

fn find(node: &Node, span: Span) -> Option<&Node> {
    let mut found = (node.span == span).then_some(node);
    node.children(&mut |child| {
        if found.is_none() && child.span.start <= span.start && span.end <= child.span.end {
            found = find(child, span);
        }
    });
    found
}

/// The window of the outermost temporal operator, as times after t.
fn window(formula: &Formula) -> String {
    let after = |offset: f64| if offset == 0.0 { "t".to_owned() } else { format!("t + {}", number(offset)) };
    match formula {
        Formula::Until(until) => format!("from {} to {}", after(until.from), after(until.to)),
        Formula::Not(operand) => window(operand),
        _ => "in its window".to_owned(),
    }
}

fn sentence(term: &Term, formula: &Formula, step: &dyn Fn(&Node) -> String) -> String {
    let steps = |all: &[Node]| enumerate(all.iter().map(step).collect(), 6);
    match term {
        Term::Not(operand) => {
            format!("This holds wherever {} does not: the two colours swap.", step(operand))
        }
        Term::And(all) => format!("This holds where the sets of {} overlap.", steps(all)),
        Term::Or(all) => format!("This holds on the union of the sets of {}.", steps(all)),
        Term::Implies(pair) => format!(
            "This fails only where {} holds and {} does not. Everywhere else it holds.",
            step(&pair[0]),
            step(&pair[1])
        ),
        Term::Eventually(parts) => format!(
            "From a point (s, t), look straight up along its run. This holds if {} holds at some time {}. \
             So that set is smeared downwards by the window.",
            step(&parts[2]),
            window(formula)
        ),
        Term::Always(parts) => format!(
            "From a point (s, t), look straight up along its run. This holds if {} holds at all times {}. \
             So every gap in that set casts a shadow downwards.",
            step(&parts[2]),
            window(formula)
        ),
        Term::Until(parts) => format!(
            "From a point (s, t), go straight up along its run. This holds if you reach the set of {} at \
             some time {}, and never leave the set of {} before that.",
            step(&parts[3]),
            window(formula),
            step(&parts[0])
        ),
        _ => "This is a condition on the state alone. Its set is made of the regions in which it holds, \
              with an edge wherever its truth changes."
            .to_owned(),
    }
}
