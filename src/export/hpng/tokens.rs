//! The discrete part of a net: places, and the transitions that fire.

use rustc_hash::FxHashMap;

use super::document::element;
use super::linear::{Guard, guards};
use super::{HANGS, Refusal, Tool, Writer, ranking};
use crate::distribution::Distribution;
use crate::import::spellings::SPELLINGS;
use crate::model::{Delay, Expr, Memory, Net, Transition, Variable};
use crate::numeric::Sort;

impl Writer<'_> {
    pub fn tokens(&mut self) {
        let net = &self.instance.net;
        for place in net.places.iter() {
            self.document.place(self.instance.name(place.declaration), place.tokens);
        }
        let by_priority = ranking(net.transitions.iter().map(|it| (kind(it), it.priority)));
        // The schemas reject a weight of 0. It loses to any other, just as a lower priority does.
        let rival = |it: &Transition| {
            (kind(it), 2.0 * by_priority((kind(it), it.priority)) + f64::from(it.weight != Expr::ZERO))
        };
        let rank = ranking(net.transitions.iter().map(rival));
        let dips = dips(net);
        for transition in net.transitions.iter() {
            let outcome = self.transition(transition, rank(rival(transition)));
            let outcome = outcome.and_then(|()| self.uninterrupted(transition, &dips));
            self.record(transition.declaration, outcome);
        }
    }

    fn transition(&mut self, transition: &Transition, priority: f64) -> Refusal {
        if !transition.updates.is_empty() {
            return Err("the format has no `set`".into());
        }
        let name = self.instance.name(transition.declaration);
        let weight = transition.weight.constant().ok_or("its weight is not a constant")?;
        let ties = [("priority", priority), ("weight", if weight == 0.0 { 1.0 } else { weight })];
        if priority > 0.0 {
            self.caveat(Tool::Hypeg, HANGS);
        }
        match (&transition.delay, transition.memory) {
            (Delay::Immediate, _) => self.document.transition("immediateTransition", name, &ties, ""),
            (Delay::Timed(delay), Memory::Resume) => {
                if *delay == 0.0 {
                    self.caveat(
                        self.tool,
                        "The schema rejects a discTime of 0. Make it tiny, or make the transition immediate.",
                    );
                }
                if priority > 0.0 {
                    self.caveat(Tool::Hpnmg, "In hpnmg a deterministic transition of higher priority can hide one that is due earlier.");
                }
                let numbers = [("discTime", *delay), ties[0], ties[1]];
                self.document.transition("deterministicTransition", name, &numbers, "");
            }
            (Delay::Timed(_), _) => {
                return Err("a deterministic transition there always keeps its clock".into());
            }
            (Delay::Random(distribution), memory) => {
                let policy = match memory {
                    Memory::Resume => "resume",
                    Memory::Restart => "repeatdifferent",
                    Memory::Replay => "repeatidentical",
                };
                if memory != Memory::Resume {
                    self.caveat(Tool::Hpnmg, "hpnmg ignores the policies of this file and always resumes.");
                }
                let (cdf, parameters) = self.distribution(distribution)?;
                let texts = [("id", name), ("cdf", cdf), ("policy", policy)];
                self.document.transitions += &element("generalTransition", &texts, &ties, &parameters);
            }
        }
        for arc in &transition.inputs {
            self.document.token_arc([self.place_name(arc.place), name], arc.weight);
        }
        for arc in &transition.outputs {
            self.document.token_arc([name, self.place_name(arc.place)], arc.weight);
        }
        if transition.once {
            let due = self.document.names.fresh(&format!("{name}Due"));
            self.document.place(&due, 1);
            self.document.token_arc([&due, name], 1);
        }
        self.guard_arcs(name, &transition.guard)
    }

    /// The `cdf` and its `<parameter>` elements.
    fn distribution(&mut self, distribution: &Distribution) -> Refusal<(&'static str, String)> {
        // Older versions of HYPEG know no mean, and the format has no Erlang family or gamma scale.
        let (family, mut values) = match (distribution.family(), distribution.arguments()) {
            ("exponential", &[("mean", mean)]) => ("exponential", vec![1.0 / mean]),
            ("gamma", &[(_, shape), ("scale", scale)]) => ("gamma", vec![shape, 1.0 / scale]),
            ("erlang", &[(_, stages), (_, rate)]) => ("gamma", vec![stages, rate]),
            ("folded_normal", &[(_, mean), (_, sd)]) => ("folded_normal", vec![mean.abs(), sd]),
            (family, arguments) => (family, arguments.iter().map(|argument| argument.1).collect()),
        };
        let spelling = SPELLINGS.iter().find(|it| it.family == family);
        let spelling = spelling.ok_or_else(|| format!("the format has no `{family}` distribution"))?;
        if spelling.whole && values.iter().any(|degrees| degrees.fract() != 0.0) {
            return Err("degrees of freedom are whole numbers there".into());
        }
        if let (Some(translate), Tool::Hypeg) = (spelling.disputed, self.tool) {
            translate(&mut values);
        }
        if let Some(why) = spelling.rejected {
            self.caveat(self.tool, &format!("The schema rejects `{}`: {why}.", spelling.cdf));
        }
        if spelling.truncated {
            self.caveat(
                Tool::Hypeg,
                "Polder truncates delays at 0 and renormalises. HYPEG turns a negative delay into 0.",
            );
            self.caveat(
                Tool::Hpnmg,
                "Polder truncates delays at 0 and renormalises. hpnmg loses the mass below 0.",
            );
        }
        let parameter =
            |(&(name, _), value)| element("parameter", &[("name", name)], &[("value", value)], "");
        Ok((spelling.cdf, spelling.parameters.iter().zip(values).map(parameter).collect()))
    }

    /// In Polder a token that is taken and returned at once can restart a clock. In the format it cannot.
    fn uninterrupted(&self, transition: &Transition, dips: &Dips) -> Refusal {
        if transition.memory == Memory::Resume {
            return Ok(());
        }
        for (place, needed) in needs(transition, &self.instance.net) {
            let mut lowest = dips.get(&place).into_iter().flatten();
            if let Some(&(_, other)) =
                lowest.find(|&&(left, other)| left < needed && other != transition.declaration)
            {
                let (other, place) = (self.instance.name(other), self.place_name(place));
                return Err(format!(
                    "`{other}` restarts it by taking and returning a token of `{place}`, which is no interruption there"
                ));
            }
        }
        Ok(())
    }
}

/// Only transitions of one kind are ranked against each other.
fn kind(transition: &Transition) -> usize {
    match transition.delay {
        Delay::Immediate => 0,
        Delay::Timed(_) => 1,
        Delay::Random(_) => 2,
    }
}

/// For each place, the two firings that leave the fewest tokens in it before they return some:
/// that number, and the transition's declaration.
type Dips = FxHashMap<usize, Vec<(f64, usize)>>;

fn dips(net: &Net) -> Dips {
    let mut dips = Dips::default();
    for transition in net.transitions.iter() {
        let needs = needs(transition, net);
        let returned: FxHashMap<usize, u32> =
            transition.outputs.iter().map(|arc| (arc.place, arc.weight)).collect();
        for arc in
            transition.inputs.iter().filter(|arc| arc.weight > 0 && returned.get(&arc.place) > Some(&0))
        {
            let lowest = dips.entry(arc.place).or_default();
            lowest.push((needs[&arc.place] - f64::from(arc.weight), transition.declaration));
            lowest.order_by(|a, b| a.0.total_cmp(&b.0));
            lowest.truncate(2);
        }
    }
    dips
}

/// The tokens that each place must hold for the transition to be enabled.
fn needs(transition: &Transition, net: &Net) -> FxHashMap<usize, f64> {
    let mut needs: FxHashMap<usize, f64> =
        transition.inputs.iter().map(|arc| (arc.place, arc.weight.into())).collect();
    for guard in guards(&transition.guard, net).unwrap_or_default() {
        if let Guard { on: Some(Variable::Tokens(place)), threshold, inhibitor: false } = guard {
            let needed = needs.entry(place).or_default();
            *needed = needed.max(threshold);
        }
    }
    needs
}
