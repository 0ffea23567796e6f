//! Lowers components, repair units and disasters.

use super::{Component, Disaster, Plant, Strategy, Unit, fault_tree};
use crate::error::Diagnostic;
use crate::language::{Declaration, Kind, Node};
use crate::model::{Domain, Scope};
use crate::numeric::digits::decimal;

/// Of copies in a component, and of components: a state counts both in 16 bits.
const MOST: u16 = u16::MAX;

/// Rates between these can be multiplied without overflow.
const TIMES: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

/// The repair model, if there are components.
pub(in crate::model) fn lower(scope: &mut Scope) -> Option<Plant> {
    if !scope.model.declares(&[Kind::Component, Kind::Repair, Kind::System, Kind::Disaster]) {
        return None;
    }
    let mut components: Vec<Component> = scope
        .declarations(Kind::Component)
        .map(|(number, written)| component(scope, number, written))
        .collect();
    if let Some((_, extra)) = scope.declarations(Kind::Component).nth(MOST.into()) {
        scope.report(
            Diagnostic::error(format!("a model can have {MOST} components at most")).at(extra.name.span),
        );
    }
    let units = (scope.declarations(Kind::Repair))
        .map(|(number, written)| unit(scope, number, written, &mut components))
        .collect();
    let systems = fault_tree::systems(scope);
    let disasters = scope
        .declarations(Kind::Disaster)
        .map(|(_, written)| disaster(scope, written, &components))
        .collect();
    (!components.is_empty()).then_some(Plant { components, units, systems, disasters })
}

/// Its `copies` are 0 after an error in them.
fn component<'a>(scope: &mut Scope<'a>, declaration: usize, written: &'a Declaration) -> Component {
    let name = &written.name.text;
    let copies = scope.number_or(written.value.as_ref(), 1.0, "the number of copies", Domain::PositiveCount);
    if let Some(node) = written.value.as_ref().filter(|_| copies > MOST.into()) {
        scope.report(Diagnostic::error(format!("a component can have {MOST} copies at most")).at(node.span));
    }
    let need = scope.number_or(written.option("need"), copies, "`need`", Domain::PositiveCount);
    if let Some(node) = written.option("need").filter(|_| need > copies && !written.broken) {
        let message = format!("`{name}` needs {need} copies, but has only {copies}");
        let hint = "`need` counts the copies that full service takes, and the rest are spares";
        scope.report(Diagnostic::error(message).at(node.span).hint(hint));
    }
    Component {
        declaration,
        copies: if written.broken { 0 } else { copies as u16 },
        need: need as u16,
        mttf: scope.required(written, "mttf").map_or(f64::NAN, |node| mean_time(scope, node, "`mttf`")),
        mttr: written.option("mttr").map(|node| mean_time(scope, node, "`mttr`")),
        standby: scope.number_or(written.option("standby"), 1.0, "`standby`", Domain::Fraction),
        cost: scope.number_or(written.option("cost"), 0.0, "a cost", Domain::NonNegative),
        priority: scope.number_or(written.option("priority"), 0.0, "a priority", Domain::Finite),
        unit: None,
    }
}

fn mean_time<'a>(scope: &mut Scope<'a>, node: &'a Node, what: &str) -> f64 {
    let time = scope.number(node, what, Domain::Positive);
    if !time.is_nan() && !TIMES.contains(&time) {
        let message = format!("{what} must lie between 1e-100 and 1e100, but is {}", decimal(time));
        scope.report(Diagnostic::error(message).at(node.span));
    }
    time
}

fn unit<'a>(
    scope: &mut Scope<'a>,
    declaration: usize,
    written: &'a Declaration,
    all: &mut [Component],
) -> Unit {
    let strategy = written.option("strategy").map_or(Strategy::FirstCome, |node| {
        scope.word(node, "strategy", &Strategy::WORDS).map_or(Strategy::None, |word| Strategy::ALL[word])
    });
    let (model, mut components) = (scope.model, Vec::new());
    for arc in &written.inputs {
        if let Some(weight) = &arc.weight {
            let error = Diagnostic::error("a repair unit serves all copies of a component").at(weight.span);
            scope.report(error.hint("leave the number out"));
        }
        let Some((_, index)) = scope.element(&arc.name, &[Kind::Component]) else { continue };
        let (component, own) = (&mut all[index], model.index(declaration));
        let name = model.name(component.declaration);
        match component.unit.replace(own) {
            None => components.push(index),
            Some(other) if other == own => {
                let message = format!("`{name}` is listed twice in `{}`", written.name.text);
                scope.report(Diagnostic::error(message).at(arc.name.span));
            }
            Some(other) => {
                let other = model.name(model.family(Kind::Repair)[other]);
                let message =
                    format!("`{name}` is in two repair units, `{other}` and `{}`", written.name.text);
                scope.report(Diagnostic::error(message).at(arc.name.span).hint("leave it in one of them"));
            }
        }
        if strategy != Strategy::None {
            scope.required(&model.declarations()[component.declaration], "mttr");
        }
    }
    Unit {
        declaration,
        components,
        strategy,
        crews: scope.number_or(written.option("crews"), 1.0, "the number of crews", Domain::PositiveCount)
            as usize,
        idle_cost: scope.number_or(written.option("idle_cost"), 0.0, "a cost", Domain::NonNegative),
        busy_cost: scope.number_or(written.option("busy_cost"), 0.0, "a cost", Domain::NonNegative),
    }
}

fn disaster<'a>(scope: &mut Scope<'a>, written: &'a Declaration, components: &[Component]) -> Disaster {
    let mut totals = rustc_hash::FxHashMap::default();
    let mut failures = Vec::new();
    for arc in &written.inputs {
        let count = scope.number_or(arc.weight.as_ref(), 1.0, "the number of failed copies", Domain::Count);
        let Some((_, index)) = scope.element(&arc.name, &[Kind::Component]) else { continue };
        let (Component { copies, declaration, .. }, total) =
            (&components[index], totals.entry(index).or_insert(0.0));
        *total += count;
        if *copies > 0 && *total > f64::from(*copies) {
            let (disaster, name) = (&written.name.text, scope.model.name(*declaration));
            let message = format!("`{disaster}` fails {total} copies of `{name}`, which has only {copies}");
            let span = arc.weight.as_ref().map_or(arc.name.span, |weight| weight.span.to(arc.name.span));
            scope.report(Diagnostic::error(message).at(span));
        }
        failures.push((index, count as u16));
    }
    Disaster { failures }
}
