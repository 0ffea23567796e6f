//! Lowers the systems' fault trees, and makes sure that they are trees.

use super::{Gate, System};
use crate::error::Diagnostic;
use crate::language::{Kind, Node, Term};
use crate::model::Scope;

pub(super) fn systems(scope: &mut Scope) -> Vec<System> {
    let systems: Vec<System> = (scope.declarations(Kind::System))
        .map(|(declaration, written)| {
            let fails =
                scope.required(written, "fails").map_or(Gate::Or(Vec::new()), |node| gate(scope, node));
            System { declaration, fails }
        })
        .collect();
    let mut walk = Walk { scope, systems: &systems, heights: vec![None; systems.len()], path: Vec::new() };
    for system in 0..systems.len() {
        walk.height(&Gate::System(system), 0);
    }
    systems
}

/// A gate without inputs stands in after an error.
fn gate<'a>(scope: &mut Scope<'a>, node: &'a Node) -> Gate {
    match &node.term {
        Term::Or(inputs) => Gate::Or(inputs.iter().map(|input| gate(scope, input)).collect()),
        Term::And(inputs) => Gate::And(inputs.iter().map(|input| gate(scope, input)).collect()),
        Term::Name(name) => match scope.element(name, &[Kind::Component, Kind::System]) {
            Some((Kind::Component, component)) => Gate::Component(component),
            Some((_, system)) => Gate::System(system),
            None => Gate::Or(Vec::new()),
        },
        _ => {
            let error =
                Diagnostic::error("a fault tree joins components and systems with `|` and `&`").at(node.span);
            scope.report(error.hint("for k out of n, give a component n copies and `need k`"));
            Gate::Or(Vec::new())
        }
    }
}

struct Walk<'s, 'a> {
    scope: &'s mut Scope<'a>,
    systems: &'s [System],
    heights: Vec<Option<usize>>,
    /// The systems that lead to the gate at hand.
    path: Vec<usize>,
}

impl Walk<'_, '_> {
    /// The gates on the longest way down from `gate`, which has `depth` above it.
    fn height(&mut self, gate: &Gate, depth: usize) -> usize {
        let known = if let Gate::System(system) = gate { self.heights[*system] } else { None };
        let model = self.scope.model;
        if depth + known.unwrap_or(0) > model.0.limits.nesting {
            let top = self.systems[self.path.first().copied().unwrap_or(0)].declaration;
            self.scope.exceed(
                "nesting",
                "this fault tree is",
                "levels deep",
                model.declarations()[top].name.span,
            );
            return 0;
        }
        let &Gate::System(system) = gate else {
            return gate.inputs().iter().map(|input| 1 + self.height(input, depth + 1)).max().unwrap_or(0);
        };
        if let Some(height) = known {
            return height;
        }
        if let Some(start) = self.path.iter().position(|&above| above == system) {
            let name = |&system: &usize| format!("`{}`", model.name(self.systems[system].declaration));
            let circle: Vec<String> = self.path[start..].iter().chain([&system]).map(name).collect();
            let error =
                Diagnostic::error(format!("the fault tree is circular: {}", circle.join(" depends on ")));
            self.scope.report(error.at(model.declarations()[self.systems[system].declaration].name.span));
            return 0;
        }
        self.path.push(system);
        let height = 1 + self.height(&self.systems[system].fails, depth + 1);
        self.path.pop();
        self.heights[system] = Some(height);
        height
    }
}
