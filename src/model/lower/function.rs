//! The functions that expressions may call.

use super::FAILED;
use crate::distribution::FAMILIES;
use crate::error::{Diagnostic, Span};
use crate::language::syntax::Argument;
use crate::language::{Kind, Name, foreign};
use crate::model::{Expr, GasReading, PlantReading, Scope, Variable};

const ARITHMETIC: [&str; 4] = ["min", "max", "exp", "integral"];

/// The functions that read an element, each with the kinds that it takes.
const READINGS: [(&str, &[Kind]); 9] = [
    ("rate", &[Kind::Flow, Kind::Overflow, Kind::Outlet, Kind::Pipe]),
    ("pressure", &[Kind::Node, Kind::Supply]),
    ("served", &[Kind::Node]),
    ("regulation_target", &[Kind::Supply]),
    ("unserved_nodes", &[]),
    ("unserved_demand", &[]),
    ("working", &[Kind::Component]),
    ("failed", &[Kind::Component]),
    ("cost", &[Kind::Repair]),
];

impl<'a> Scope<'a> {
    pub(super) fn call(&mut self, name: &'a Name, arguments: &'a [Argument], span: Span) -> Expr {
        let error = |message: String| Diagnostic::error(message).at(span);
        let function = &*name.text;
        let mut operands =
            || arguments.iter().map(|argument| self.lower(&argument.value)).collect::<Vec<_>>();
        match (function, arguments.len()) {
            ("min", 1..) => return Expr::Min(operands()),
            ("max", 1..) => return Expr::Max(operands()),
            ("exp", 1) => return Expr::Exp(Box::new(operands().remove(0))),
            _ => {}
        }
        if let Some((_, kinds)) = READINGS.iter().find(|(known, _)| *known == function) {
            return self.reading(function, kinds, arguments, span).unwrap_or(FAILED);
        }
        let diagnostic = match function {
            "min" | "max" => error(format!("`{function}` needs arguments")),
            "exp" => error("`exp` takes one argument".to_owned()),
            "integral" => error("`integral` cannot stand here".to_owned())
                .hint("an `E` query may add integrals of one expression each, and scale them by constants"),
            _ if FAMILIES.iter().any(|family| family.name == function) => {
                error(format!("`{function}` is a distribution, and no number"))
                    .hint("only a `random` transition's `after` takes one")
            }
            _ => {
                let unknown = Diagnostic::error(format!("no function `{function}`")).at(name.span);
                let product = self.lookup(name).map(|_| "a product is written with `*`");
                // These words are short, so one that starts otherwise is another word and no slip.
                let known = READINGS.iter().map(|(known, _)| *known).chain(ARITHMETIC);
                let alike = known.filter(|it| it.as_bytes()[0].eq_ignore_ascii_case(&function.as_bytes()[0]));
                match foreign::for_name(function).or(product) {
                    Some(hint) => unknown.hint(hint),
                    None => unknown.misspelt(function, alike, foreign::ARITHMETIC.to_owned()),
                }
            }
        };
        self.fail(diagnostic)
    }

    fn reading(
        &mut self,
        function: &str,
        kinds: &[Kind],
        arguments: &'a [Argument],
        span: Span,
    ) -> Option<Expr> {
        let element = match arguments {
            [] if kinds.is_empty() || function == "cost" => None,
            [Argument { name: None, value }] if !kinds.is_empty() && value.name().is_some() => {
                Some(self.element(value.name()?, kinds)?)
            }
            _ => {
                let takes = kinds
                    .first()
                    .map_or("no argument".to_owned(), |it| format!("the name of {}", it.a_noun()));
                return self.refuse(Diagnostic::error(format!("`{function}` takes {takes}")).at(span));
            }
        };
        let (kind, index) = element.unwrap_or((Kind::Node, 0));
        let needs = if function == "cost" { Kind::Component } else { Kind::Node };
        if element.is_none() && self.model.family(needs).is_empty() {
            let message = format!("`{function}()` needs a model with {}", needs.a_noun());
            return self.refuse(Diagnostic::error(message).at(span));
        }
        Some(Expr::Variable(match (function, kind) {
            ("rate", Kind::Outlet) => return Some(self.outlet_rate(index)),
            ("rate", Kind::Pipe) => Variable::Gas(GasReading::Rate(index)),
            ("rate", _) => Variable::Rate(index),
            ("pressure", Kind::Supply) => Variable::Gas(GasReading::SupplyPressure(index)),
            ("pressure", _) => Variable::Gas(GasReading::Pressure(index)),
            ("served", _) => Variable::Gas(GasReading::Served(index)),
            ("regulation_target", _) => Variable::Gas(GasReading::RegulationTarget(index)),
            ("unserved_nodes", _) => Variable::Gas(GasReading::UnservedNodes),
            ("unserved_demand", _) => Variable::Gas(GasReading::UnservedDemand),
            ("working", _) => Variable::Plant(PlantReading::Working(index)),
            ("failed", _) => Variable::Plant(PlantReading::Failed(index)),
            _ => Variable::Plant(PlantReading::Cost(element.map(|(_, unit)| unit))),
        }))
    }

    /// Like `resolve`, and a parameter may name the element by its choice.
    pub fn element(&mut self, name: &'a Name, kinds: &[Kind]) -> Option<(Kind, usize)> {
        let word = self.chosen(name)?;
        let symbol = self.model.0.symbols.find(word).unwrap_or(name.symbol);
        self.resolve(&Name { text: word.into(), span: name.span, symbol }, kinds)
    }

    /// k·√V while the outlet is open.
    fn outlet_rate(&mut self, index: usize) -> Expr {
        let Some((outlet, floor)) = self.outlet(self.model.family(Kind::Outlet)[index]) else {
            return FAILED;
        };
        let root = Expr::Power(Box::new([Expr::Variable(Variable::Level(outlet.tank)), Expr::Constant(0.5)]));
        Expr::Constant(outlet.coefficient(floor)).times(root).times(Expr::And(vec![outlet.guard]).folded())
    }
}
