//! The continuous part of a net: tanks and flows.

use super::document::{element, escape};
use super::linear::Linear;
use super::{HANGS, Refusal, Tool, Writer, ranking};
use crate::model::{Expr, Flow, FluidArc, Tank, Variable};

const NOT_A_SUM: &str = "its rate is neither a constant nor a weighted sum of other flows' rates";

/// Each arc, whether it drains its tank, and its priority among those on that side of the tank.
fn arcs(flow: &Flow) -> impl Iterator<Item = (&FluidArc, bool, (usize, f64))> {
    let sides = flow.inputs.iter().map(|arc| (arc, true)).chain(flow.outputs.iter().map(|arc| (arc, false)));
    sides.map(|(arc, drains)| (arc, drains, (2 * arc.tank + usize::from(drains), arc.priority)))
}

impl Writer<'_> {
    pub fn fluid(&mut self) {
        let net = &self.instance.net;
        net.tanks.iter().for_each(|tank| self.tank(tank));
        let rank = ranking(net.flows.iter().flat_map(arcs).map(|(_, _, rival)| rival));
        for flow in net.flows.iter() {
            let outcome = self.flow(flow, &rank);
            self.record(flow.declaration, outcome);
        }
        for outlet in net.outlets.iter() {
            self.record(outlet.declaration, Err("the format has no outlets".into()));
        }
    }

    fn tank(&mut self, tank: &Tank) {
        let bounded = tank.capacity.is_finite();
        let capacity = if bounded { tank.capacity } else { 0.0 };
        let mut numbers =
            vec![("level", tank.level), ("capacity", capacity), ("infiniteCapacity", f64::from(!bounded))];
        if self.tool == Tool::Hypeg {
            // HYPEG's integration step. Its schema demands one, although constant rates need none.
            numbers.push(("quantum", if capacity > 0.0 { capacity / 1000.0 } else { 1.0 }));
        }
        self.document.places +=
            &element("continuousPlace", &[("id", self.instance.name(tank.declaration))], &numbers, "");
    }

    fn flow(&mut self, flow: &Flow, rank: &dyn Fn((usize, f64)) -> f64) -> Refusal {
        let name = self.instance.name(flow.declaration);
        let rate = flow.rate.as_ref().ok_or("the format has no overflows")?;
        match rate.constant() {
            Some(rate) => self.constant_flow(name, rate.max(0.0)),
            None => self.dynamic_flow(name, rate)?,
        }
        for (arc, drains, rival) in arcs(flow) {
            let (tank, priority) = (self.tank_name(arc.tank), rank(rival));
            if priority > 0.0 {
                self.caveat(Tool::Hypeg, HANGS);
                self.caveat(self.tool, "After it has cut a flow back, the tool may still serve those of lower priority, and so create fluid.");
            }
            let numbers = [("weight", arc.weight), ("priority", priority), ("share", arc.share)];
            self.document.arc("continuousArc", if drains { [tank, name] } else { [name, tank] }, &numbers);
        }
        self.guard_arcs(name, &flow.guard)
    }

    pub fn constant_flow(&mut self, name: &str, rate: f64) {
        self.document.transition("continuousTransition", name, &[("rate", rate)], "");
    }

    fn dynamic_flow(&mut self, name: &str, rate: &Expr) -> Refusal {
        let (floor, sum) = match rate {
            Expr::Max(operands) => match &operands[..] {
                [Expr::Constant(floor), sum] | [sum, Expr::Constant(floor)] => (floor.max(0.0), sum),
                _ => return Err(NOT_A_SUM.into()),
            },
            _ => (0.0, rate),
        };
        let Linear { constant, terms } = Linear::new(sum).ok_or(NOT_A_SUM)?;
        let mut named = Vec::new();
        for (coefficient, variable) in terms {
            let Variable::Rate(other) = variable else { return Err(NOT_A_SUM.into()) };
            let other = &self.instance.net.flows[other];
            let other_name = self.instance.name(other.declaration);
            if other.rate.as_ref().and_then(Expr::constant).is_none() {
                return Err(format!(
                    "it reads `{other_name}`, and a rate there reads only flows of constant rate"
                ));
            }
            if other.guard != Expr::TRUE {
                let caveat = "A disabled flow counts as 0 in a dynamic rate here. hpnmg goes on counting it.";
                self.caveat(Tool::Hpnmg, caveat);
            }
            named.push((coefficient, other_name.to_owned()));
        }
        match self.tool {
            Tool::Hpnmg => self.document.transitions += &hpnmg_sum(name, floor, constant, &named),
            Tool::Hypeg if floor > 0.0 => {
                return Err("a lower bound on a rate needs hpnmg's dialect, `hpnmg-xml`".into());
            }
            Tool::Hypeg => self.hypeg_sum(name, constant, named),
        }
        Ok(())
    }

    fn hypeg_sum(&mut self, name: &str, constant: f64, mut terms: Vec<(f64, String)>) {
        // HYPEG's sums have no constant, so a flow without arcs supplies it.
        if constant != 0.0 {
            let helper = self.document.names.fresh(&format!("{name}Constant"));
            self.constant_flow(&helper, constant.abs());
            terms.push((constant.signum(), helper));
        }
        if terms.iter().any(|&(coefficient, _)| coefficient < 0.0) {
            self.caveat(
                Tool::Hypeg,
                "A negative sum of rates counts as 0 here. HYPEG runs the flow backwards.",
            );
        }
        let term =
            |(factor, other): &(f64, String)| element("pid", &[], &[("coef", *factor)], &escape(other));
        let content: String = terms.iter().map(term).collect();
        self.document.transition("dynamicContinuousTransition", name, &[], &content);
    }
}

fn hpnmg_sum(name: &str, floor: f64, constant: f64, terms: &[(f64, String)]) -> String {
    let term = |(factor, other): &(f64, String)| {
        element("continuousTransition", &[("referenceId", other)], &[("factor", *factor)], "")
    };
    let content =
        terms.iter().map(term).collect::<String>() + &element("constant", &[], &[("value", constant)], "");
    element("dynamicTransition", &[("id", name), ("function", "max")], &[("parameter", floor)], &content)
}
