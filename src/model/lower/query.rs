//! Lowers checks: formulas, means and their options.

use super::traits;
use crate::error::{Diagnostic, Span};
use crate::language::syntax::Operator;
use crate::language::{Kind, Node, Term};
use crate::model::{Bound, Domain, Expr, Formula, Mean, Measure, Query, Scope, Until, Variable, compare};

impl<'a> Scope<'a> {
    pub(in crate::model) fn query(&mut self, check: usize) -> Option<Query> {
        // Many checks that each go through most of the model are no longer in proportion to the file.
        // The errors of the rest show when they are asked.
        if self.is_reading && self.lowered > self.most_lowered() / 2 {
            return None;
        }
        let (declaration, written) =
            (self.model.family(Kind::Check)[check], self.declared(Kind::Check, check));
        let question = written.question.as_deref()?;
        let mut propositions = Vec::with_capacity(2);
        let measure = match question.operator {
            Operator::Probability => Measure::Probability(self.formula(&question.operand, &mut propositions)),
            Operator::Mean => Measure::Mean(self.mean(&question.operand)),
            Operator::LongRun => Measure::LongRun(Expr::And(vec![self.truth(&question.operand)]).folded()),
        };
        let domain = if question.operator == Operator::Mean { Domain::Finite } else { Domain::Fraction };
        let bound = question.bound.as_ref().map(|(comparison, value)| Bound {
            comparison: *comparison,
            value: self.number(value, "this bound", domain),
        });
        let at = self.number_or(written.option("at"), 0.0, "the time `at`", Domain::NonNegative);
        let from = written.option("from").and_then(|node| match node.name() {
            Some(name) => Some(self.element(name, &[Kind::Disaster])?.1),
            None => self.refuse(Diagnostic::error("`from` takes the name of a disaster").at(node.span)),
        });
        let query = Query { declaration, measure, bound, at, from, propositions };
        self.keep_apart(&query, question.span);
        Some(query)
    }

    /// A net and a repair model share no clock, so a query is about one of them.
    fn keep_apart(&mut self, query: &Query, span: Span) {
        let has_plant = !self.model.family(Kind::Component).is_empty();
        let of_plant = |variable| matches!(variable, Variable::Plant(_));
        let reads_net = || query.reads(&|variable| !of_plant(variable));
        if matches!(query.measure, Measure::LongRun(_)) && (!has_plant || reads_net()) {
            let error = Diagnostic::error("`S` queries are for repair models").at(span);
            self.report(error.hint("for a net, ask `E=? [ integral(condition) / 1000 ]` at time 1000"));
        } else if has_plant && reads_net() && (query.from.is_some() || query.reads(&of_plant)) {
            self.report(Diagnostic::error("a query reads a net or a repair model, not both").at(span));
        }
    }

    /// What `node` stands for where it names an expression.
    fn definition_of(&self, node: &Node) -> Option<&'a Node> {
        let (_, index) = self.lookup(node.name()?).filter(|(kind, _)| *kind == Kind::Let)?;
        self.declared(Kind::Let, index).value.as_ref()
    }

    pub(super) fn is_temporal(&self, node: &Node) -> bool {
        traits::has(node, traits::TEMPORAL, &self.model.0.traits)
    }

    pub(super) fn formula(&mut self, node: &'a Node, propositions: &mut Vec<Expr>) -> Formula {
        if !self.admit_copy(10, 1, node.span) {
            return Formula::True;
        }
        self.depth += 1;
        let temporal = if self.is_temporal(node) { self.temporal(node, propositions) } else { None };
        let formula = temporal.unwrap_or_else(|| {
            let condition = self.truth(node);
            propositions.push(condition);
            Formula::State(propositions.len() - 1)
        });
        self.depth -= 1;
        formula
    }

    fn temporal(&mut self, node: &'a Node, propositions: &mut Vec<Expr>) -> Option<Formula> {
        let not = |formula: Formula| Formula::Not(Box::new(formula));
        let mut lower = |scope: &mut Self, node: &'a Node| scope.formula(node, propositions);
        Some(match &node.term {
            Term::Name(_) => lower(self, self.definition_of(node)?),
            Term::Not(operand) => not(lower(self, operand)),
            Term::And(all) => Formula::And(all.iter().map(|node| lower(self, node)).collect()),
            Term::Or(all) => Formula::Or(all.iter().map(|node| lower(self, node)).collect()),
            Term::Implies(pair) => Formula::Or(vec![not(lower(self, &pair[0])), lower(self, &pair[1])]),
            Term::Until(parts) => {
                let (left, right) = (lower(self, &parts[0]), lower(self, &parts[3]));
                self.until(left, &parts[1..], right)
            }
            Term::Eventually(parts) => {
                let right = lower(self, &parts[2]);
                self.until(Formula::True, &parts[..], right)
            }
            Term::Always(parts) => {
                let right = not(lower(self, &parts[2]));
                not(self.until(Formula::True, &parts[..], right))
            }
            _ => return None,
        })
    }

    fn until(&mut self, left: Formula, window: &'a [Node], right: Formula) -> Formula {
        let from = self.number(&window[0], "the start of a window", Domain::NonNegative);
        let to = self.number(&window[1], "the end of a window", Domain::NonNegative);
        if from > to && compare(from, to).is_ne() {
            let span = window[0].span.to(window[1].span);
            self.report(Diagnostic::error("this window ends before it starts").at(span));
        }
        Formula::Until(Box::new(Until { left, from: from.min(to), to, right }))
    }

    /// Each subformula of a `P` query as it is written, operands first. They add to its propositions.
    pub(in crate::model) fn subformulas(&mut self, query: &mut Query) -> Vec<(Span, Formula)> {
        let question = self.model.declarations()[query.declaration].question.as_deref();
        let mut pending: Vec<&Node> = question
            .filter(|it| it.operator == Operator::Probability)
            .map(|it| &it.operand)
            .into_iter()
            .collect();
        let mut parts = Vec::new();
        while let Some(node) = pending.pop() {
            parts.push((node.span, self.formula(node, &mut query.propositions)));
            match &node.term {
                Term::Not(_) | Term::And(_) | Term::Or(_) | Term::Implies(_) => {
                    node.children(&mut |it| pending.push(it))
                }
                Term::Until(parts) => pending.extend([&parts[0], &parts[3]]),
                Term::Eventually(parts) | Term::Always(parts) => pending.push(&parts[2]),
                _ => {}
            }
        }
        parts.reverse();
        parts
    }

    fn mean(&mut self, node: &'a Node) -> Mean {
        let mut parts = [Vec::new(), Vec::new()];
        self.add_to_mean(node, 1.0, &mut parts);
        let [instant, accumulated] = parts.map(|mut terms| {
            let mut sum = if terms.len() > 1 { Expr::Sum(terms) } else { terms.pop()? };
            self.smooth(&mut sum, node.span);
            Some(sum)
        });
        Mean { instant: instant.unwrap_or(Expr::ZERO), accumulated }
    }

    /// Sorts the terms of `factor` times `node` into those outside an integral and those inside.
    fn add_to_mean(&mut self, node: &'a Node, factor: f64, parts: &mut [Vec<Expr>; 2]) {
        let has_integral = |scope: &Self, node| traits::has(node, traits::INTEGRAL, &scope.model.0.traits);
        match &node.term {
            _ if !has_integral(self, node) => parts[0].push(Expr::Constant(factor).times(self.lower(node))),
            Term::Call(name, arguments) if &*name.text == "integral" && arguments.len() == 1 => {
                parts[1].push(Expr::Constant(factor).times(self.lower(&arguments[0].value)));
            }
            Term::Sum(terms) => terms.iter().for_each(|term| self.add_to_mean(term, factor, parts)),
            Term::Negate(operand) => self.add_to_mean(operand, -factor, parts),
            Term::Product(factors) => {
                let scaled =
                    factors.iter().position(|(it, divides)| !divides && has_integral(self, it)).unwrap_or(0);
                let mut factor = factor;
                for (_, (other, divides)) in factors.iter().enumerate().filter(|&(i, _)| i != scaled) {
                    let pair = [factor, self.number(other, "an integral's factor", Domain::Finite)]
                        .map(Expr::Constant);
                    let product =
                        if *divides { Expr::Quotient(Box::new(pair)) } else { Expr::Product(pair.into()) };
                    factor = self.fold(product, other.span).constant().unwrap_or(f64::NAN);
                }
                self.add_to_mean(&factors[scaled].0, factor, parts);
            }
            _ => parts[0].push(self.lower(node)),
        }
    }
}
