//! The rules for rates, as linear constraints with choices.
//!
//! A flow runs at its nominal rate, or some tank holds it back. That tank has nothing to spare, gives nothing to
//! lower priorities, and gives no flow of the same priority more for its claim.

use super::number::Number;
use super::rings::{Leeway, Pool, Rings, source};
use super::search::{System, Way};
use super::simplex::{Form, GaveUp, UNIT, Work};
use crate::model::{Expr, Variable};
use crate::net::key::{EMPTY, FULL};
use crate::net::rates::allocation::Problem;
use crate::net::rates::bounds::Bounds;
use crate::net::rates::wiring::Port;
use crate::numeric::Sort;

/// A variable that the rules leave free.
pub const SPARE: usize = 1;

/// Bounds are widened by this share of the largest rate, which is far more than their rounding.
const WIDER: f64 = 1e-9;

pub fn variable(flow: usize) -> usize {
    SPARE + 1 + flow
}

pub fn rate(flow: usize) -> Form {
    Form::of(variable(flow))
}

/// `nominal` has the nominal rates that are known. The `bounds` only spare the search some choices.
pub fn system(
    problem: &Problem,
    rings: &Rings,
    leeway: Leeway,
    nominal: &[Option<f64>],
    bounds: Option<&Bounds>,
    work: &Work,
) -> Result<System, GaveUp> {
    let system = System { variables: variable(nominal.len()), ..System::default() };
    let ways = vec![Vec::new(); nominal.len()];
    let mut this = Rules { problem, rings, nominal, system, always: Vec::new(), ways, stopped: Vec::new() };
    this.stopped = problem.flows().map(|flow| this.constraint(rate(flow).negated())).collect();
    bounds.into_iter().for_each(|bounds| this.bound(bounds));
    let pools = rings.pools(leeway);
    let pooled: Vec<Switch> = pools.iter().map(|_| this.switch()).collect();
    let apart = |tank: usize, but: Option<&Pool>| -> Vec<usize> {
        let others = pools.iter().zip(&pooled).filter(|it| Some(it.0) != but);
        others.filter(|it| it.0.tanks.contains(&tank)).map(|it| it.1.off).collect()
    };
    let balanced: Vec<usize> = (0..problem.binding.len()).map(|it| this.tank(it, &apart(it, None))).collect();
    for (pool, switch) in pools.iter().zip(&pooled) {
        let of_tank = |&tank: &usize| apart(tank, Some(pool)).into_iter().chain([balanced[tank]]);
        let common: Vec<usize> = pool.tanks.iter().flat_map(of_tank).chain([switch.on]).collect();
        this.pool(pool, &common, leeway);
    }
    for &flow in rings.flows.iter().filter(|_| leeway == Leeway::Shut) {
        this.ways[flow].push(way(&[&[this.stopped[flow]]]));
    }
    problem.flows().for_each(|flow| this.flow(flow));
    for circuit in rings.growing_circuits(problem, work)? {
        let mut ways: Vec<Way> = circuit.iter().map(|&flow| way(&[&[this.stopped[flow]]])).collect();
        if leeway == Leeway::Round {
            let around =
                pools.iter().zip(&pooled).filter(|it| circuit.iter().all(|flow| it.0.flows.contains(flow)));
            ways.push(way(&[&around.map(|it| it.1.off).collect::<Vec<_>>()]));
        }
        this.system.choices.push(ways);
    }
    this.system.choices.insert(0, vec![way(&[&this.always])]);
    Ok(this.system)
}

/// Two constraints that exclude each other.
struct Switch {
    on: usize,
    off: usize,
}

struct Rules<'a> {
    problem: &'a Problem<'a>,
    rings: &'a Rings,
    nominal: &'a [Option<f64>],
    system: System,
    always: Vec<usize>,
    /// For each flow, the ways in which it can be held back.
    ways: Vec<Vec<Way>>,
    /// For each flow, the constraint that it stands still.
    stopped: Vec<usize>,
}

fn way(constraints: &[&[usize]]) -> Way {
    Way { constraints: constraints.concat(), is_loose: false }
}

impl Rules<'_> {
    fn constraint(&mut self, form: Form) -> usize {
        self.system.forms.push(form);
        self.system.forms.len() - 1
    }

    fn require(&mut self, form: Form) {
        let constraint = self.constraint(form);
        self.always.push(constraint);
    }

    fn unknown(&mut self) -> Form {
        self.system.variables += 1;
        Form::of(self.system.variables - 1)
    }

    fn switch(&mut self) -> Switch {
        let state = self.unknown();
        Switch { on: self.constraint(state.minus(&Form::of(UNIT))), off: self.constraint(state.negated()) }
    }

    fn bound(&mut self, bounds: &Bounds) {
        let (problem, margin) = (self.problem, WIDER * self.problem.scales().1);
        for flow in problem.flows() {
            let [lower, upper] = [&bounds.lower, &bounds.upper].map(|it| problem.wiring.rate(flow, it));
            let (lower, upper) = (lower * (1.0 - WIDER) - margin, upper * (1.0 + WIDER) + margin);
            if lower > 0.0 {
                self.require(rate(flow).minus(&Form::constant(Number::new(lower))));
            }
            if upper < self.nominal[flow].unwrap_or(problem.top()) {
                self.require(Form::constant(Number::new(upper)).minus(&rate(flow)));
            }
        }
    }

    /// A part of a ring holds nothing back on its own: that would take its overflows being held, and so on all round.
    fn may_back_up(&self, tank: usize) -> bool {
        self.rings.whole.iter().all(|ring| !ring.tanks.contains(&tank) || ring.forks(self.problem))
    }

    /// The rules of a tank while it is in no pool, as `apart` demands. Gives the constraint that it stays full.
    fn tank(&mut self, tank: usize, apart: &[usize]) -> usize {
        let Problem { wiring, binding, .. } = *self.problem;
        let ([start, outflows, overflows, end], ports) = (wiring.groups[tank], &wiring.ports);
        let add = |sum: Form, port: &Port| sum.plus(Number::new(port.gain), &rate(port.flow));
        let drift = ports[start..end].iter().fold(Form::default(), add);
        let excess = drift.minus(&Form::constant(Number::new(self.problem.outflow_when_full(tank))));
        let (stays_full, stays_empty) = (self.constraint(excess.clone()), self.constraint(drift.negated()));
        // A tank that holds its inflows back has served all its outflows and overflows.
        let backed_up = self.switch();
        let dry: Vec<usize> = ports[overflows..end].iter().map(|port| self.stopped[port.flow]).collect();
        if binding[tank] & EMPTY != 0 {
            self.require(drift);
            let common = [&[stays_empty, backed_up.off], &dry[..], apart].concat();
            self.share(&ports[outflows..overflows], &common, false, &|_| true);
        }
        if binding[tank] & FULL != 0 {
            self.require(excess.negated());
            if self.may_back_up(tank) {
                let common = [&[stays_full, backed_up.on], apart].concat();
                self.share(&ports[start..outflows], &common, false, &|_| true);
            }
            let common = [&[stays_full, backed_up.off], apart].concat();
            self.share(&ports[overflows..end], &common, true, &|_| true);
            for port in &ports[overflows..end] {
                self.ways[port.flow].push(way(&[&dry, &[backed_up.off], apart]));
            }
            if !dry.is_empty() {
                self.system.choices.push(vec![way(&[&[stays_full]]), way(&[&dry])]);
            }
        }
        stays_full
    }

    /// The rules of a pool while it acts as one tank, as `common` demands.
    fn pool(&mut self, pool: &Pool, common: &[usize], leeway: Leeway) {
        let (problem, backed_up) = (self.problem, self.switch());
        let group = |group: usize| {
            let of_tank = |&tank: &usize| problem.wiring.group(tank, group);
            let mut ports: Vec<Port> = pool.tanks.iter().flat_map(of_tank).copied().collect();
            ports.retain(|port| !pool.flows.contains(&port.flow));
            ports.order_by(|a, b| b.priority.total_cmp(&a.priority));
            ports
        };
        pool.flows.iter().for_each(|&flow| self.ways[flow].push(way(&[common])));
        if self.rings.whole.contains(pool) || self.may_back_up(pool.tanks[0]) {
            self.share(&group(0), &[common, &[backed_up.on]].concat(), false, &|_| true);
        }
        // A way out that ranks with the ring's own overflows leaves no surplus, unless its target holds it back.
        let is_last = |port: &Port| {
            let mut inner = pool.flows.iter().map(|&flow| source(problem, flow));
            leeway >= Leeway::Pooled || inner.all(|arc| arc.tank != port.tank || arc.priority > port.priority)
        };
        let mut exits = group(2);
        exits.iter_mut().filter(|port| !is_last(port)).for_each(|port| port.priority = f64::INFINITY);
        exits.order_by(|a, b| b.priority.total_cmp(&a.priority));
        self.share(&exits, &[common, &[backed_up.off]].concat(), true, &|port| port.priority < f64::INFINITY);
    }

    /// Lets `ports`, in order of priority, be held back where `common` holds. Overflows may share a `surplus`.
    fn share(
        &mut self,
        ports: &[Port],
        common: &[usize],
        surplus: bool,
        may_be_held: &dyn Fn(&Port) -> bool,
    ) {
        let (stopped, nominal): (Vec<usize>, _) =
            (ports.iter().map(|it| self.stopped[it.flow]).collect(), self.nominal);
        let claim = |port: &Port| {
            let nominal =
                if surplus { Number::new(port.weight).inverse() } else { Number::new(nominal[port.flow]?) };
            Some(Number::new(port.share) * nominal)
        };
        let mut end = 0;
        for class in ports.chunk_by(|a, b| a.priority == b.priority) {
            let start = end;
            end += class.len();
            if !may_be_held(&class[0]) {
                continue;
            }
            let held = way(&[common, &stopped[end..]]);
            if let [only] = class {
                self.ways[only.flow].push(held);
                continue;
            }
            // A share by a claim that depends on rates is not linear, unless that flow gets nothing.
            let vague = class.iter().filter(|port| claim(port).is_none());
            let (vague, level): (Vec<usize>, _) =
                (vague.map(|it| self.stopped[it.flow]).collect(), self.unknown());
            for port in class {
                let [sure, loose] = if let Some(claim) = claim(port) {
                    let slack = level.times(claim).minus(&rate(port.flow));
                    let at_level = [self.constraint(slack.negated())];
                    if !claim.is_zero() {
                        self.require(slack);
                    }
                    [way(&[&held.constraints, &at_level, &vague]), way(&[&held.constraints, &at_level])]
                } else {
                    [way(&[common, &stopped[start..]]), held.clone()]
                };
                self.ways[port.flow].push(sure);
                self.ways[port.flow].extend((!vague.is_empty()).then_some(Way { is_loose: true, ..loose }));
            }
        }
    }

    /// Makes a choice of the ways in which a flow can be held back, and of its nominal rate.
    fn flow(&mut self, flow: usize) {
        let (written, mut ways) = (&self.problem.net.flows[flow], std::mem::take(&mut self.ways[flow]));
        let is_open = written.guard.constant().is_some();
        match (&written.rate, self.nominal[flow]) {
            (None, _) if is_open => {}
            (Some(_), Some(nominal)) => {
                let slack = Form::constant(Number::new(nominal)).minus(&rate(flow));
                ways.insert(0, way(&[&[self.constraint(slack.negated())]]));
                self.require(slack);
            }
            (expr, _) => match expr.as_ref().filter(|_| is_open).and_then(linear) {
                Some(nominal) => {
                    let slack = nominal.minus(&rate(flow));
                    ways.insert(0, way(&[&[self.constraint(slack.negated())]]));
                    let within = self.constraint(slack);
                    ways.iter_mut().for_each(|way| way.constraints.push(within));
                    ways.push(way(&[&[self.constraint(nominal.negated()), self.stopped[flow]]]));
                }
                None => ways = vec![Way { constraints: Vec::new(), is_loose: true }],
            },
        }
        self.system.choices.push(ways);
    }
}

/// An expression as a form in the rates, if it is one.
fn linear(expr: &Expr) -> Option<Form> {
    let constant = |expr: &Expr| expr.constant().filter(|it| it.is_finite()).map(Number::new);
    match expr {
        Expr::Variable(Variable::Rate(flow)) => Some(rate(*flow)),
        Expr::Sum(terms) => {
            terms.iter().try_fold(Form::default(), |sum, it| Some(sum.plus(Number::ONE, &linear(it)?)))
        }
        Expr::Product(factors) => {
            let mut varying = factors.iter().filter(|it| constant(it).is_none());
            let form = linear(varying.next()?).filter(|_| varying.next().is_none())?;
            Some(factors.iter().filter_map(constant).fold(form, |form, factor| form.times(factor)))
        }
        Expr::Quotient(pair) => {
            Some(linear(&pair[0])?.times(constant(&pair[1]).filter(|it| !it.is_zero())?.inverse()))
        }
        _ => constant(expr).map(Form::constant),
    }
}
