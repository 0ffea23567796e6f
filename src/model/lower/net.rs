//! Lowers places, tanks, transitions, flows and outlets.

use std::sync::Arc as Shared;

use smallvec::SmallVec;

use super::FAILED;
use crate::error::Diagnostic;
use crate::language::syntax::{Arc, Setting, option};
use crate::language::{Declaration, Kind};
use crate::model::{Change, Inputs, Transition, compare_given};
use crate::model::{Domain, Expr, Flow, FluidArc, Memory, Net, Outlet, Place, Reads, Scope, Tank, TokenArc};
use crate::numeric::Sort;
use crate::numeric::digits::decimal;

impl<'a> Scope<'a> {
    /// All but the thresholds, and the elements that have inputs.
    pub(in crate::model) fn net(&mut self) -> (Net, Vec<(usize, Inputs)>) {
        let mut varying = Vec::new();
        let net = Net {
            places: self.list(Kind::Place, &mut varying, |scope, it| Some(scope.place(it))),
            tanks: self.list(Kind::Tank, &mut varying, |scope, it| Some(scope.tank(it))),
            transitions: self.list(Kind::Timed, &mut varying, |scope, it| Some(scope.transition(it))),
            flows: self.list(Kind::Flow, &mut varying, |scope, it| Some(scope.flow(it))),
            outlets: self.list(Kind::Outlet, &mut varying, |scope, it| Some(scope.outlet(it)?.0)),
            ..Net::default()
        };
        (net, varying)
    }

    fn list<T>(
        &mut self,
        kind: Kind,
        varying: &mut Vec<(usize, Inputs)>,
        lower: fn(&mut Self, usize) -> Option<T>,
    ) -> Shared<[T]> {
        let mut list = Vec::with_capacity(self.model.family(kind).len());
        for &declaration in self.model.family(kind) {
            self.inputs = 0;
            list.extend(lower(self, declaration));
            varying.extend((self.inputs != 0).then_some((declaration, self.inputs)));
        }
        list.into()
    }

    /// Lowers anew the elements that have one of the `changed` inputs.
    pub(in crate::model) fn renew(&mut self, net: &mut Net, changed: Inputs) -> Change {
        fn put<T: Clone>(
            list: &mut Shared<[T]>,
            index: usize,
            new: T,
            change: fn(&T, &T) -> Change,
        ) -> Change {
            let old = std::mem::replace(&mut Shared::make_mut(list)[index], new);
            change(&old, &list[index])
        }
        fn any<T: PartialEq>(old: &T, new: &T) -> Change {
            Change::unless(old == new)
        }
        let mut change = Change::Times;
        for &(it, _) in self.model.0.varying.iter().filter(|(_, inputs)| inputs & changed != 0) {
            let index = self.model.index(it);
            change = change.max(match self.model.declarations()[it].kind {
                Kind::Place => put(&mut net.places, index, self.place(it), any),
                Kind::Tank => put(&mut net.tanks, index, self.tank(it), any),
                Kind::Flow | Kind::Overflow => put(&mut net.flows, index, self.flow(it), Flow::change),
                Kind::Outlet => {
                    self.outlet(it).map_or(Change::Modes, |new| put(&mut net.outlets, index, new.0, any))
                }
                _ => put(&mut net.transitions, index, self.transition(it), Transition::change),
            });
        }
        change
    }

    /// The same where only distributions read the `changed` inputs.
    pub(in crate::model) fn redraw(&mut self, net: &mut Net, changed: Inputs) -> Change {
        for &(it, _) in self.model.0.varying.iter().filter(|(_, inputs)| inputs & changed != 0) {
            let written = &self.model.declarations()[it];
            if written.kind == Kind::Random {
                Shared::make_mut(&mut net.transitions)[self.model.index(it)].delay = self.delay(written);
            }
        }
        Change::Times
    }

    fn place(&mut self, declaration: usize) -> Place {
        let written = &self.model.declarations()[declaration];
        let tokens = self.number_or(written.value.as_ref(), 0.0, "a number of tokens", Domain::Count);
        Place { declaration, tokens: tokens as u32 }
    }

    fn tank(&mut self, declaration: usize) -> Tank {
        let written = &self.model.declarations()[declaration];
        let mut level = self.number_or(written.value.as_ref(), 0.0, "a level", Domain::NonNegative);
        let capacity =
            self.number_or(written.option("capacity"), f64::INFINITY, "a capacity", Domain::Unbounded);
        if capacity.is_finite() && compare_given(level, capacity).is_eq() {
            level = capacity;
        } else if let Some(value) = written.value.as_ref().filter(|_| level > capacity) {
            let (name, level, capacity) = (&written.name.text, decimal(level), decimal(capacity));
            let message = format!("`{name}` starts at level {level}, above its capacity of {capacity}");
            self.report(
                Diagnostic::error(message).at(value.span).hint("lower the level or raise the capacity"),
            );
        }
        let area = written.option("area").map(|area| self.number(area, "an area", Domain::Positive));
        Tank { declaration, level, capacity, area }
    }

    fn transition(&mut self, declaration: usize) -> Transition {
        let written = &self.model.declarations()[declaration];
        let memory = match (written.has("restart"), written.has("replay")) {
            (false, false) => Memory::Resume,
            (true, false) => Memory::Restart,
            (false, true) => Memory::Replay,
            (true, true) => {
                self.report(
                    Diagnostic::error("`restart` and `replay` exclude each other").at(written.name.span),
                );
                Memory::Restart
            }
        };
        Transition {
            declaration,
            delay: self.delay(written),
            inputs: self.token_arcs(&written.inputs),
            outputs: self.token_arcs(&written.outputs),
            guard: self.guard(written, Reads::Mode),
            priority: self.priority(&written.options),
            weight: self.weight(written),
            updates: self.updates(written),
            memory,
            once: written.has("once"),
        }
    }

    /// In ten digits, so that priorities that are equal on paper tie.
    #[inline]
    fn priority(&mut self, options: &'a [Setting]) -> f64 {
        let priority = self.number_or(option(options, "priority"), 0.0, "a priority", Domain::Finite);
        if priority == priority as i64 as f64 {
            priority + 0.0
        } else {
            decimal(priority).parse().unwrap_or(priority)
        }
    }

    fn weight(&mut self, transition: &'a Declaration) -> Expr {
        let Some(node) = transition.option("weight") else { return Expr::TRUE };
        match self.expression(node, "a weight", Reads::Marking) {
            Expr::Constant(_) => Expr::Constant(self.number(node, "a weight", Domain::NonNegative)),
            weight => weight,
        }
    }

    fn updates(&mut self, transition: &'a Declaration) -> Vec<(usize, Expr)> {
        let (mut updates, mut targets) = (Vec::new(), rustc_hash::FxHashSet::default());
        for (name, node) in
            transition.options.iter().filter_map(|it| Some((it.target.as_ref()?, it.value.as_ref()?)))
        {
            let value = match self.expression(node, "a `set`", Reads::Marking) {
                Expr::Constant(_) => Expr::Constant(self.number(node, "a number of tokens", Domain::Count)),
                value => value,
            };
            let Some((_, place)) = self.resolve(name, &[Kind::Place]) else { continue };
            if !targets.insert(place) {
                self.report(Diagnostic::error(format!("`{}` is set twice", name.text)).at(name.span));
            }
            updates.push((place, value));
        }
        updates
    }

    fn token_arcs(&mut self, written: &'a [Arc]) -> SmallVec<[TokenArc; 2]> {
        let mut arcs: SmallVec<[TokenArc; 2]> = SmallVec::new();
        for arc in written {
            let weight = self.number_or(arc.weight.as_ref(), 1.0, "an arc's weight", Domain::Count) as u32;
            if let Some((_, place)) = self.resolve(&arc.name, &[Kind::Place]).filter(|_| weight > 0) {
                arcs.push(TokenArc { place, weight });
            }
        }
        if arcs.len() > 1 {
            arcs.order_by_key(|arc| arc.place);
            arcs.dedup_by(|arc, kept| {
                if arc.place == kept.place {
                    kept.weight = kept.weight.saturating_add(arc.weight);
                }
                arc.place == kept.place
            });
        }
        arcs
    }

    fn flow(&mut self, declaration: usize) -> Flow {
        let written = &self.model.declarations()[declaration];
        let rate = (written.kind == Kind::Flow).then(|| {
            self.required(written, "rate").map_or(FAILED, |node| {
                match self.expression(node, "a rate", Reads::Mode) {
                    Expr::Constant(rate) if rate.is_infinite() => {
                        Expr::Constant(self.number(node, "a rate", Domain::Finite))
                    }
                    rate => rate,
                }
            })
        });
        if rate.is_none() && written.inputs.len() != 1 && !written.broken {
            let error = Diagnostic::error("an overflow has one source").at(written.name.span);
            self.report(error.hint("write `a -> b` or `a ->`"));
        }
        let (inputs, outputs) = (self.fluid_arcs(&written.inputs), self.fluid_arcs(&written.outputs));
        Flow { declaration, rate, inputs, outputs, guard: self.guard(written, Reads::Mode) }
    }

    fn fluid_arcs(&mut self, written: &'a [Arc]) -> SmallVec<[FluidArc; 1]> {
        if let [only] = written {
            return self.fluid_arc(only).map_or_else(SmallVec::new, |arc| SmallVec::from_buf([arc]));
        }
        written.iter().filter_map(|arc| self.fluid_arc(arc)).collect()
    }

    #[inline]
    fn fluid_arc(&mut self, arc: &'a Arc) -> Option<FluidArc> {
        let weight = self.number_or(arc.weight.as_ref(), 1.0, "an arc's weight", Domain::NonNegative);
        let priority = self.priority(&arc.options);
        let share = self.number_or(option(&arc.options, "share"), 1.0, "a share", Domain::Positive);
        let (_, tank) = self.resolve(&arc.name, &[Kind::Tank]).filter(|_| weight > 0.0)?;
        Some(FluidArc { tank, weight, priority, share })
    }

    /// An outlet, and the floor area of its tank.
    pub(super) fn outlet(&mut self, declaration: usize) -> Option<(Outlet, f64)> {
        let written = Some(&self.model.declarations()[declaration]).filter(|it| !it.broken)?;
        let error = |message: String| Diagnostic::error(message).at(written.name.span);
        let ([Arc { weight: None, name, .. }], []) = (&written.inputs[..], &written.outputs[..]) else {
            let hint = "write `tank ->`: its water leaves the net";
            return self
                .refuse(error("an outlet has one tank, no weight and no target".to_owned()).hint(hint));
        };
        let area =
            self.required(written, "area").map(|area| self.number(area, "an area", Domain::NonNegative));
        self.depth += 1;
        let guard = self.admit_depth(1, written.span).then(|| self.guard(written, Reads::Mode));
        self.depth -= 1;
        let (_, tank) = self.resolve(name, &[Kind::Tank])?;
        let drained = self.declared(Kind::Tank, tank);
        if !drained.has("area") && !drained.broken {
            let message = format!("the tank `{}` has an outlet, and no `area`", name.text);
            return self.refuse(error(message).hint("its floor area says how high a volume stands"));
        }
        let floor = self.number(drained.option("area")?, "an area", Domain::Positive);
        Some((Outlet { declaration, tank, area: area?, guard: guard? }, floor))
    }
}
