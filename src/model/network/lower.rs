//! From declarations to a [`Network`].

use super::{Gas, Input, Network, Node, Pipe, Quantity, too_rough};
use crate::error::{Diagnostic, Span};
use crate::language::syntax::Arc;
use crate::language::{self, Declaration, Kind};
use crate::model::{Domain, Expr, Reads, Scope};

/// 15 °C, in K.
const USUAL_TEMPERATURE: f64 = 288.15;
/// Stands in for what has had its error.
const FAILED: Quantity = Quantity::Fixed(f64::NAN);

struct Lowering<'s, 'a> {
    scope: &'s mut Scope<'a>,
    inputs: Vec<Input>,
}

/// The model's network, if it declares any part of one.
pub(in crate::model) fn lower(scope: &mut Scope) -> Option<Network> {
    if !scope.model.declares(&[Kind::Gas, Kind::Supply, Kind::Node, Kind::Pipe, Kind::Outage]) {
        return None;
    }
    let (loads, supplies) = (scope.declarations(Kind::Node), scope.declarations(Kind::Supply));
    let (pipes, first_supply) = (scope.declarations(Kind::Pipe), loads.len());
    let mut lowering = Lowering { scope, inputs: Vec::new() };
    let gas = lowering.gas();
    let nodes = loads.chain(supplies).map(|(number, node)| lowering.node(number, node)).collect();
    let outages = lowering.outages();
    let pipes = pipes.zip(outages).map(|((number, pipe), outages)| lowering.pipe(number, pipe, outages));
    let pipes = pipes.flatten().collect();
    Some(Network { gas, nodes, first_supply, pipes, inputs: lowering.inputs })
}

impl<'a> Lowering<'_, 'a> {
    fn gas(&mut self) -> Gas {
        let mut gases = self.scope.declarations(Kind::Gas).map(|(_, gas)| gas);
        let Some(gas) = gases.next() else {
            if let Some((_, pipe)) = self.scope.declarations(Kind::Pipe).next() {
                let line = "gas natural { density 0.68, viscosity 1.1e-5 }";
                let before = Span::new(pipe.span.start, pipe.span.start);
                let error = Diagnostic::error("the pipes have no gas to carry").at(pipe.name.span);
                let error = error.hint(format!("declare one, as in `{line}`"));
                self.scope.report(error.fix("Add natural gas", before, format!("{line}\n")));
            }
            return Gas { density: FAILED, viscosity: FAILED, temperature: FAILED };
        };
        for other in gases {
            let message = format!("a network carries one gas, and this one has `{}`", gas.name.text);
            self.scope.report(Diagnostic::error(message).at(other.name.span));
        }
        let temperature =
            gas.option("temperature").map(|it| self.quantity(it, "a temperature", Domain::Positive));
        Gas {
            density: self.required(gas, "density", "a density", Domain::Positive),
            viscosity: self.required(gas, "viscosity", "a viscosity", Domain::Positive),
            temperature: temperature.unwrap_or(Quantity::Fixed(USUAL_TEMPERATURE)),
        }
    }

    fn node(&mut self, declaration: usize, node: &'a Declaration) -> Node {
        let is_supply = node.kind == Kind::Supply;
        let supply = is_supply.then(|| self.required(node, "pressure", "a pressure", Domain::NonNegative));
        let mut optional =
            |word, what| node.option(word).map(|it| self.quantity(it, what, Domain::NonNegative));
        Node {
            declaration,
            supply,
            demand: optional("demand", "a demand"),
            needs: optional("needs", "the pressure that a node needs"),
            tolerates: optional("tolerates", "the pressure that a node tolerates"),
        }
    }

    /// For each pipe, the conditions under which an outage shuts it.
    fn outages(&mut self) -> Vec<Vec<Expr>> {
        let mut shut = vec![Vec::new(); self.scope.model.family(Kind::Pipe).len()];
        for (_, outage) in self.scope.declarations(Kind::Outage) {
            let when = self.scope.guard(outage, Reads::Tokens);
            for arc in &outage.inputs {
                let Some(pipe) = self.named_pipe(arc) else { continue };
                shut[pipe].push(self.scope.copy(&when, arc.name.span));
            }
        }
        shut
    }

    /// The pipe that an outage names, by itself or through a parameter.
    fn named_pipe(&mut self, arc: &'a Arc) -> Option<usize> {
        self.plain(arc, "an outage");
        let model = self.scope.model;
        let Some((Kind::Param, parameter)) = self.scope.lookup(&arc.name) else {
            return self.scope.resolve(&arc.name, &[Kind::Pipe]).map(|(_, pipe)| pipe);
        };
        let error = |message: String| {
            let hint = "give it `among pipes()`, or choices that are pipes";
            Diagnostic::error(message).at(arc.name.span).hint(hint)
        };
        if model.parameters()[parameter].choices.is_empty() {
            return self.scope.refuse(error(format!("the parameter `{}` names no pipe", arc.name.text)));
        }
        let word = self.scope.chosen(&arc.name)?;
        match model.find(word).filter(|&found| model.declarations()[found].kind == Kind::Pipe) {
            Some(pipe) => Some(model.index(pipe)),
            None => self.scope.refuse(error(format!("`{}` is `{word}`, which is no pipe", arc.name.text))),
        }
    }

    fn pipe(&mut self, declaration: usize, pipe: &'a Declaration, outages: Vec<Expr>) -> Option<Pipe> {
        let length = self.required(pipe, "length", "a length", Domain::Positive);
        let diameter = self.required(pipe, "diameter", "a diameter", Domain::Positive);
        let roughness = self.required(pipe, "roughness", "a roughness", Domain::NonNegative);
        if let (Quantity::Fixed(diameter), Quantity::Fixed(roughness)) = (diameter, roughness)
            && let Some(error) = too_rough(diameter, roughness)
        {
            self.scope.report(error.at(pipe.option("roughness")?.span));
        }
        let mut conditions = vec![self.scope.guard(pipe, Reads::Tokens)];
        conditions.extend(outages.into_iter().map(|when| Expr::Not(Box::new(when)).folded()));
        let span = pipe.option("when").map_or(pipe.name.span, |when| when.span);
        let open = self.input(Expr::And(conditions).folded(), span, "whether a pipe is open", Domain::Finite);
        let (from, to) = self.ends(pipe)?;
        Some(Pipe { declaration, from, to, length, diameter, roughness, open })
    }

    fn ends(&mut self, pipe: &'a Declaration) -> Option<(usize, usize)> {
        let error = |message: &str| {
            let hint = format!("write `pipe {}: a -> b`", language::quote_name(&pipe.name.text));
            Diagnostic::error(message).at(pipe.name.span).hint(hint)
        };
        let ([from], [to]) = (&pipe.inputs[..], &pipe.outputs[..]) else {
            return if pipe.broken {
                None
            } else {
                self.scope.refuse(error("a pipe has one node at each end"))
            };
        };
        let [from, to] = [from, to].map(|end| {
            self.plain(end, "a pipe");
            let (kind, index) = self.scope.resolve(&end.name, &[Kind::Node, Kind::Supply])?;
            Some(if kind == Kind::Supply { self.scope.model.family(Kind::Node).len() + index } else { index })
        });
        if from? == to? {
            return self.scope.refuse(error("a pipe joins two different nodes"));
        }
        from.zip(to)
    }

    fn plain(&mut self, arc: &Arc, owner: &str) {
        let extra = arc.weight.as_ref().map(|it| it.span).or(arc.options.first().map(|it| it.span));
        if let Some(span) = extra {
            let message = format!("{owner} takes names without weights or options");
            self.scope.report(Diagnostic::error(message).at(span));
        }
    }

    fn required(
        &mut self,
        owner: &'a Declaration,
        word: &str,
        what: &'static str,
        domain: Domain,
    ) -> Quantity {
        self.scope.required(owner, word).map_or(FAILED, |value| self.quantity(value, what, domain))
    }

    fn quantity(&mut self, node: &'a language::Node, what: &'static str, domain: Domain) -> Quantity {
        let value = self.scope.expression(node, what, Reads::Tokens);
        self.input(value, node.span, what, domain)
    }

    fn input(&mut self, value: Expr, span: Span, what: &'static str, domain: Domain) -> Quantity {
        let input = Input { value, span, what, domain };
        match input.value.constant() {
            Some(value) if value.is_nan() => FAILED,
            Some(value) => input.admit(value).map(Quantity::Fixed).unwrap_or_else(|error| {
                self.scope.report(*error);
                FAILED
            }),
            None => {
                self.inputs.push(input);
                Quantity::Input(self.inputs.len() - 1)
            }
        }
    }
}
