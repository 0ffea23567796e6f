//! Lowers expressions and conditions over one state.

use super::{FAILED, has_failed};
use crate::error::{Diagnostic, Span};
use crate::language::{Comparison, Kind, Name, Node, Term};
use crate::model::{Expr, PlantReading, Reads, Scope, Variable};

const VALUES: [Kind; 6] = [Kind::Place, Kind::Tank, Kind::Param, Kind::Let, Kind::Component, Kind::System];

impl<'a> Scope<'a> {
    /// A number that reads no more than `reads`. `what` names it in an error: "a rate".
    #[inline]
    pub fn expression(&mut self, node: &'a Node, what: &str, reads: Reads) -> Expr {
        match self.lower(node) {
            constant @ Expr::Constant(_) => constant,
            expr => self.restrict(expr, node.span, what, reads),
        }
    }

    /// A condition, which holds where it is not 0.
    pub fn condition(&mut self, node: &'a Node, what: &str, reads: Reads) -> Expr {
        let expr = self.truth(node);
        self.restrict(expr, node.span, what, reads)
    }

    fn restrict(&mut self, expr: Expr, span: Span, what: &str, reads: Reads) -> Expr {
        if !expr.reads(&|variable| Reads::needed_for(variable) > reads) {
            return expr;
        }
        let mut read = "";
        expr.variables(&mut |variable| {
            if Reads::needed_for(variable) > reads {
                read = match variable {
                    Variable::Tokens(_) => "tokens",
                    Variable::Level(_) | Variable::Side(_) => "a tank's level",
                    Variable::Rate(_) => "a flow's rate",
                    Variable::Gas(_) => "the gas network",
                    Variable::Plant(_) => "a repair model",
                };
            }
        });
        let hint = match reads {
            Reads::Constants => "it may read numbers and parameters",
            Reads::Tokens | Reads::Marking => "it may read parameters and tokens",
            _ if expr.reads_levels() => "compare the level in a `when`, or drain the tank with an `outlet`",
            _ => "only a check may",
        };
        self.fail(Diagnostic::error(format!("{what} cannot read {read}")).at(span).hint(hint))
    }

    pub(super) fn fail(&mut self, diagnostic: Diagnostic) -> Expr {
        self.report(diagnostic);
        FAILED
    }

    #[inline]
    pub(super) fn lower(&mut self, node: &'a Node) -> Expr {
        self.lowered += 1;
        if let Term::Number(value) = node.term {
            return Expr::Constant(value);
        }
        if !self.admit_copy(0, 1, node.span) {
            return FAILED;
        }
        self.depth += 1;
        let expr = self.term(node);
        self.depth -= 1;
        expr
    }

    fn term(&mut self, node: &'a Node) -> Expr {
        let error = |message: &str| Diagnostic::error(message).at(node.span);
        let expr = match &node.term {
            Term::Number(value) => Expr::Constant(*value),
            Term::Name(name) => return self.value(name),
            Term::Call(name, arguments) => self.call(name, arguments, node.span),
            Term::Sum(terms) => Expr::Sum(self.each(terms, Self::lower)),
            Term::Product(factors) => self.product(factors),
            Term::Negate(operand) => self.lower(operand).negated(),
            Term::Power(pair) => Expr::Power(Box::new([self.lower(&pair[0]), self.lower(&pair[1])])),
            Term::Compare(comparison, pair) => self.comparison(*comparison, pair, node.span),
            Term::Not(operand) => Expr::Not(Box::new(self.truth(operand))),
            Term::And(all) => Expr::And(self.each(all, Self::truth)),
            Term::Or(all) => Expr::Or(self.each(all, Self::truth)),
            Term::Implies(pair) => {
                Expr::Or(vec![Expr::Not(Box::new(self.truth(&pair[0]))), self.truth(&pair[1])])
            }
            Term::Text(_) => {
                self.fail(error("a text is no value").hint("write a name or a choice without quotes"))
            }
            Term::Range(_) => self.fail(error("a range is no value")),
            Term::Until(_) | Term::Eventually(_) | Term::Always(_) => self.fail(
                error("`U`, `F` and `G` cannot stand here").hint("they belong in the formula of a `P` query"),
            ),
        };
        self.fold(expr, node.span)
    }

    pub(super) fn each(&mut self, nodes: &'a [Node], lower: fn(&mut Self, &'a Node) -> Expr) -> Vec<Expr> {
        nodes.iter().map(|node| lower(self, node)).collect()
    }

    /// Folds an operation on constants, and reports one that has no value.
    pub(super) fn fold(&mut self, expr: Expr, span: Span) -> Expr {
        if expr.operands().is_empty() {
            return expr;
        }
        if expr.operands().iter().any(has_failed) {
            return FAILED;
        }
        let by_zero = match &expr {
            Expr::Quotient(pair) => pair[1] == Expr::ZERO,
            Expr::Power(pair) => pair[0] == Expr::ZERO && pair[1].constant().is_some_and(|it| it < 0.0),
            _ => false,
        };
        let folded = expr.folded();
        if by_zero {
            self.fail(Diagnostic::error("division by zero").at(span))
        } else if has_failed(&folded) {
            self.fail(Diagnostic::error("this has no finite value").at(span))
        } else {
            folded
        }
    }

    fn product(&mut self, factors: &'a [(Node, bool)]) -> Expr {
        let mut sides = [Vec::new(), Vec::new()];
        let mut span = factors.first().map_or(Span::default(), |(first, _)| first.span);
        for (factor, divides) in factors {
            sides[usize::from(*divides)].push(self.lower(factor));
            span = span.to(factor.span);
        }
        let divides = !sides[1].is_empty();
        let [above, below] = sides.map(|mut side| match side.len() {
            0 | 1 => side.pop().unwrap_or(Expr::TRUE),
            _ => self.fold(Expr::Product(side), span),
        });
        if divides { Expr::Quotient(Box::new([above, below])) } else { above }
    }

    /// Lowers what stands where a condition belongs.
    pub(super) fn truth(&mut self, node: &'a Node) -> Expr {
        let expr = self.lower(node);
        let is_level =
            |it| matches!(it, Variable::Plant(PlantReading::Component(_) | PlantReading::System(_)));
        let example = match &expr {
            Expr::Variable(variable) if is_level(*variable) => ">= 1",
            _ if expr.reads_levels() => "> 0",
            _ => return expr,
        };
        let written = self.model.source(node.span);
        let error = Diagnostic::error(format!("`{written}` is a level, and no condition")).at(node.span);
        self.fail(error.suggest(node.span, &format!("{written} {example}")))
    }

    fn value(&mut self, name: &'a Name) -> Expr {
        if self.in_density && &*name.text == "x" {
            return Expr::Variable(super::delay::DELAY);
        }
        let Some((kind, index)) = self.lookup(name) else {
            return match &*name.text {
                "true" => Expr::TRUE,
                "false" => Expr::ZERO,
                "inf" => Expr::Constant(f64::INFINITY),
                _ => {
                    self.unknown(name, "place, tank or parameter", &VALUES);
                    FAILED
                }
            };
        };
        Expr::Variable(match kind {
            Kind::Param => return self.parameter_number(name, index),
            Kind::Let => return self.named_expression(index),
            Kind::Place => Variable::Tokens(index),
            Kind::Tank => Variable::Level(index),
            Kind::Component => Variable::Plant(PlantReading::Component(index)),
            Kind::System => Variable::Plant(PlantReading::System(index)),
            _ => return self.fail(no_value(name, kind)),
        })
    }

    fn parameter_number(&mut self, name: &'a Name, index: usize) -> Expr {
        if self.model.parameters()[index].choices.is_empty() {
            return Expr::Constant(self.parameter(index));
        }
        match self.chosen(name).map(|word| (word, word.parse::<f64>())) {
            None => FAILED,
            Some((_, Ok(number))) if number.is_finite() => Expr::Constant(number),
            Some((word, _)) => {
                let error =
                    Diagnostic::error(format!("`{}` is a word, and no number", name.text)).at(name.span);
                self.fail(error.hint(format!("compare it, as in `{} = {word}`", name.text)))
            }
        }
    }

    fn comparison(&mut self, comparison: Comparison, pair: &'a [Node; 2], span: Span) -> Expr {
        if let (Comparison::Equal | Comparison::Unequal, Some(left), Some(right)) =
            (comparison, pair[0].name(), pair[1].name())
            && let Some(same) = self.same_choice(left, right).or_else(|| self.same_choice(right, left))
        {
            return if comparison == Comparison::Equal { same } else { Expr::Not(Box::new(same)) };
        }
        let [left, right] = [self.lower(&pair[0]), self.lower(&pair[1])];
        if has_failed(&left) || has_failed(&right) {
            return FAILED;
        }
        self.compare(comparison, left, right, span)
    }

    /// Whether `parameter` has the choice `word`, where it is a choice of words.
    fn same_choice(&mut self, parameter: &'a Name, word: &'a Name) -> Option<Expr> {
        let of_words = |scope: &Self, name: &Name| match scope.lookup(name) {
            Some((Kind::Param, index)) => Some(&scope.model.parameters()[index]).filter(|it| it.has_words),
            _ => None,
        };
        let declared = of_words(self, parameter)?;
        if of_words(self, word).is_none() && self.choice(declared, &word.text, word.span).is_none() {
            return Some(FAILED);
        }
        Some(
            self.chosen(parameter)
                .zip(self.chosen(word))
                .map_or(FAILED, |(a, b)| Expr::Constant(f64::from(a == b))),
        )
    }
}

fn no_value(name: &Name, kind: Kind) -> Diagnostic {
    let error =
        Diagnostic::error(format!("`{}` is {}, and has no value", name.text, kind.a_noun())).at(name.span);
    let function = match kind {
        Kind::Flow | Kind::Overflow | Kind::Outlet | Kind::Pipe => "rate",
        Kind::Node | Kind::Supply => "pressure",
        Kind::Repair => "cost",
        _ => return error,
    };
    error.suggest(name.span, &format!("{function}({})", crate::language::quote_name(&name.text)))
}
