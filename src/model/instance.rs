//! A model with values for its parameters: what an engine is given.

use std::mem::take;

use super::network::{self, Network};
use super::plant::{self, Plant};
use super::scope::{Inputs, THRESHOLDS, input_of};
use super::{Change, Delay, Domain, Expr, Formula, Measure, Model, Net, Query, Scope, Values, Variable};
use crate::error::{Diagnostic, Error, ErrorKind, Result, Span};
use crate::language::Kind;
use crate::reason::Reason;

#[derive(Clone, Debug)]
pub struct Instance {
    pub model: Model,
    pub net: Net,
    pub network: Option<Network>,
    /// The repair model, unless the query is about the net.
    pub plant: Option<Plant>,
    /// How much time is drawn.
    pub horizon: f64,
    pub query: Option<Query>,
    /// Of the thresholds, and of all that is no element of the net.
    pub inputs: Inputs,
}

impl Instance {
    pub fn name(&self, declaration: usize) -> &str {
        self.model.name(declaration)
    }

    /// The query, for an engine that needs one.
    pub fn query(&self) -> Result<&Query> {
        self.query.as_ref().ok_or_else(|| Error::input("there is no check to answer"))
    }

    /// The same with the opposite of its query's formula.
    pub fn negated(&self) -> Self {
        let mut opposite = self.clone();
        let not = |condition: &mut Expr| *condition = Expr::Not(Box::new(condition.clone())).folded();
        if let Some(Query { measure, propositions, .. }) = &mut opposite.query {
            match measure {
                // Engines have quicker ways for a plain condition.
                Measure::Probability(Formula::State(index)) => not(&mut propositions[*index]),
                Measure::Probability(formula) => *formula = Formula::Not(Box::new(formula.clone())),
                Measure::LongRun(condition) => not(condition),
                Measure::Mean(_) => {}
            }
        }
        opposite
    }

    /// An error that points at a declaration's name.
    pub fn error(&self, kind: ErrorKind, declaration: usize, diagnostic: Diagnostic) -> Error {
        self.model.error(kind, vec![diagnostic.at(self.model.declarations()[declaration].name.span)])
    }

    /// Says that a declaration puts the instance out of an engine's reach. `reason` is given its name.
    pub fn refusal(&self, declaration: usize, reason: impl FnOnce(String) -> Reason) -> Error {
        let Error { kind, mut diagnostics, reason } = reason(self.name(declaration).to_owned()).into();
        Error { reason, ..self.error(kind, declaration, diagnostics.remove(0)) }
    }
}

impl Model {
    /// Fills in `values`, and those that the check with number `check` sets for itself.
    pub(crate) fn instantiate(&self, values: &Values, check: Option<usize>) -> Result<Instance> {
        let mut scope = Scope::for_check(self, values, check);
        let instance = lower(&mut scope, check);
        scope.finish().map(|()| instance)
    }

    /// The same, with every subformula of the check as it is written, operands first.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "the page reads it"))]
    pub(crate) fn subformulas(
        &self,
        values: &Values,
        check: usize,
    ) -> Result<(Instance, Vec<(Span, Formula)>)> {
        let mut scope = Scope::for_check(self, values, Some(check));
        let mut instance = lower(&mut scope, Some(check));
        scope.thresholds.all = take(&mut instance.net.thresholds);
        let parts = instance.query.as_mut().map(|query| scope.subformulas(query)).unwrap_or_default();
        instance.net.thresholds = take(&mut scope.thresholds.all);
        scope.finish().map(|()| (instance, parts))
    }

    /// Brings `instance` up to `values` that differ from its own only in `parameters`. An error leaves it unusable.
    pub(crate) fn update(
        &self,
        instance: &mut Instance,
        values: &Values,
        mut parameters: impl Iterator<Item = usize> + Clone,
    ) -> Result<Change> {
        let check = instance.query.as_ref().map(|query| self.index(query.declaration));
        let mut scope = Scope::for_check(self, values, check);
        let changed = parameters.clone().fold(scope.inputs, |inputs, it| inputs | input_of(it));
        let change = if changed & instance.inputs == 0 {
            let redraws = parameters.all(|it| self.parameters()[it].shapes_only_distributions);
            if redraws {
                scope.redraw(&mut instance.net, changed)
            } else {
                scope.renew(&mut instance.net, changed)
            }
        } else {
            let (query, thresholds) = (instance.query.take(), take(&mut instance.net.thresholds));
            let change = scope.renew(&mut instance.net, changed | THRESHOLDS);
            complete(&mut scope, instance, check);
            let [before, now] =
                [&query, &instance.query].map(|it| it.as_ref().map(|query| &query.propositions));
            change.max(Change::unless(before == now && thresholds == instance.net.thresholds))
        };
        // The notes of a gas network come from solving it, so its modes have to be found again.
        scope.finish().map(|()| change.max(Change::unless(instance.network.is_none())))
    }
}

#[inline]
fn lower(scope: &mut Scope, check: Option<usize>) -> Instance {
    let (model, net) = (scope.model.clone(), scope.model.0.net.clone());
    let mut instance =
        Instance { model, net, network: None, plant: None, horizon: 0.0, query: None, inputs: 0 };
    scope.renew(&mut instance.net, !0);
    complete(scope, &mut instance, check);
    instance
}

/// Lowers all but the net's elements.
fn complete(scope: &mut Scope, instance: &mut Instance, check: Option<usize>) {
    let Instance { net, network, plant, horizon, query, inputs, .. } = instance;
    let comparing = scope.model.0.varying.iter().filter(|(_, inputs)| inputs & THRESHOLDS != 0);
    scope.inputs = comparing.fold(0, |all, (_, inputs)| all | inputs);
    net.steering_thresholds = scope.thresholds.all.len();
    (*network, *plant) = (network::lower(scope), plant::lower(scope));
    *query = check.and_then(|check| scope.query(check));
    net.thresholds = take(&mut scope.thresholds.all);
    let has_net = !net.places.is_empty() || !net.tanks.is_empty() || network.is_some();
    plant.take_if(|_| has_net && query.as_ref().is_some_and(|query| !is_about_plant(query)));
    *horizon = scope.horizon().unwrap_or_else(|| default_horizon(net, query.as_ref()));
    *inputs = scope.inputs;
}

impl Scope<'_> {
    fn horizon(&mut self) -> Option<f64> {
        Some(self.number(self.model.0.file.horizon.as_ref()?, "the horizon", Domain::Positive))
    }
}

fn is_about_plant(query: &Query) -> bool {
    let long_run = matches!(query.measure, Measure::LongRun(_));
    long_run || query.from.is_some() || query.reads(&|variable| matches!(variable, Variable::Plant(_)))
}

/// A little more than the query looks at, or else long enough for every delay to show.
fn default_horizon(net: &Net, query: Option<&Query>) -> f64 {
    let reach = query.map_or(0.0, |query| query.at + query.lookahead());
    if reach > 0.0 {
        return 1.25 * reach;
    }
    let delays = net.transitions.iter().map(|transition| match &transition.delay {
        Delay::Immediate => 0.0,
        Delay::Timed(delay) => *delay,
        Delay::Random(distribution) => distribution.quantile(0.75),
    });
    Some(2.0 * delays.fold(0.0, f64::max)).filter(|longest| longest.is_normal()).unwrap_or(10.0)
}

/// Finds every error outside the net that shows with the parameters at their defaults.
pub(super) fn validate(scope: &mut Scope) {
    network::lower(scope);
    plant::lower(scope);
    scope.horizon();
    for index in 0..scope.model.family(Kind::Let).len() {
        scope.validate_definition(index);
    }
    for check in 0..scope.model.family(Kind::Check).len() {
        let mut replaced = scope.apply(check);
        scope.query(check);
        scope.exchange(&mut replaced);
    }
}
