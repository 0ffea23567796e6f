//! A second engine that shares nothing with Polder's: it tells every copy apart, keeps one queue in order
//! of failure, builds the whole plant's chain and integrates its differential equation.

use std::collections::HashMap;

#[derive(Clone, Debug)]
pub struct Component {
    pub copies: usize,
    pub need: usize,
    pub mttf: f64,
    pub mttr: f64,
    pub standby: f64,
    pub priority: f64,
    pub cost: f64,
    pub unit: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Unit {
    pub strategy: &'static str,
    pub crews: usize,
}

pub const IDLE_COST: f64 = 1.5;
pub const BUSY_COST: f64 = 4.0;

#[derive(Clone, Debug)]
pub struct Plant {
    pub components: Vec<Component>,
    pub units: Vec<Unit>,
}

/// A component and one of its copies.
type Copy = (usize, usize);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    /// Sorted.
    served: Vec<Copy>,
    waiting: Vec<Copy>,
}

impl State {
    pub fn failed(&self, component: usize) -> usize {
        self.served.iter().chain(&self.waiting).filter(|copy| copy.0 == component).count()
    }
}

impl Plant {
    /// The model's text, with components `c0`, `c1`, … and units `u0`, `u1`, ….
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (i, Component { copies, need, mttf, mttr, standby, priority, cost, .. }) in
            self.components.iter().enumerate()
        {
            text += &format!("component c{i} = {copies} {{ need {need}, mttf {mttf}, mttr {mttr}, ");
            text += &format!("standby {standby}, priority {priority}, cost {cost} }}\n");
        }
        for (u, Unit { strategy, crews }) in self.units.iter().enumerate() {
            let served: Vec<String> = self.members(u).map(|i| format!("c{i}")).collect();
            if !served.is_empty() {
                text +=
                    &format!("repair u{u}: {} {{ strategy {strategy}, crews {crews}, ", served.join(" + "));
                text += &format!("idle_cost {IDLE_COST}, busy_cost {BUSY_COST} }}\n");
            }
        }
        text
    }

    fn members(&self, unit: usize) -> impl Iterator<Item = usize> {
        (0..self.components.len()).filter(move |&i| self.components[i].unit == Some(unit))
    }

    fn crews(&self, unit: usize) -> usize {
        match self.units[unit].strategy {
            "dedicated" => self.members(unit).map(|i| self.components[i].copies).sum(),
            _ => self.members(unit).next().map_or(0, |_| self.units[unit].crews),
        }
    }

    fn busy(&self, state: &State, unit: usize) -> usize {
        state.served.iter().filter(|copy| self.components[copy.0].unit == Some(unit)).count()
    }

    pub fn level(&self, state: &State, component: usize) -> f64 {
        let Component { copies, need, .. } = self.components[component];
        ((copies - state.failed(component)) as f64 / need as f64).min(1.0)
    }

    pub fn cost(&self, state: &State) -> f64 {
        let failed = self.components.iter().enumerate().map(|(i, it)| it.cost * state.failed(i) as f64);
        let crews = (0..self.units.len()).map(|unit| {
            let busy = self.busy(state, unit);
            BUSY_COST * busy as f64 + IDLE_COST * (self.crews(unit) - busy) as f64
        });
        failed.chain(crews).sum()
    }

    /// The state after a disaster that fails one copy of each of these components, in this order.
    pub fn after(&self, failures: &[usize]) -> State {
        let mut state = State::default();
        for &component in failures {
            state.waiting.push((component, state.failed(component)));
        }
        self.settled(state)
    }

    fn settled(&self, mut state: State) -> State {
        for (unit, Unit { strategy, .. }) in
            self.units.iter().enumerate().filter(|(_, unit)| unit.strategy != "none")
        {
            let key = |copy: Copy| match (*strategy, &self.components[copy.0]) {
                ("fastest_repair", component) => component.mttr,
                ("fastest_failure", component) => component.mttf,
                ("by_priority", component) => -component.priority,
                _ => 0.0,
            };
            while self.busy(&state, unit) < self.crews(unit) {
                let own = (0..state.waiting.len())
                    .filter(|&i| self.components[state.waiting[i].0].unit == Some(unit));
                let Some(next) = own.min_by(|&a, &b| key(state.waiting[a]).total_cmp(&key(state.waiting[b])))
                else {
                    break;
                };
                state.served.push(state.waiting.remove(next));
            }
        }
        // Only orders that can never matter are forgotten, which gives the paper's states.
        state.served.sort_unstable();
        state.waiting.sort_by(|&a, &b| self.place(a).partial_cmp(&self.place(b)).unwrap());
        state
    }

    fn place(&self, (index, copy): Copy) -> (Option<usize>, f64, Option<Copy>) {
        let component = &self.components[index];
        match component.unit.map_or("none", |unit| self.units[unit].strategy) {
            "none" => (component.unit, 0.0, Some((index, copy))),
            "fastest_repair" => (component.unit, component.mttr, None),
            "fastest_failure" => (component.unit, component.mttf, None),
            _ => (component.unit, 0.0, None),
        }
    }

    fn successors(&self, state: &State) -> Vec<(State, f64)> {
        let mut successors = Vec::new();
        for (index, component) in self.components.iter().enumerate() {
            let works = |copy: &Copy| !state.served.contains(copy) && !state.waiting.contains(copy);
            for (turn, copy) in (0..component.copies).map(|copy| (index, copy)).filter(works).enumerate() {
                let mut next = state.clone();
                next.waiting.push(copy);
                let wear = if turn < component.need { 1.0 } else { component.standby };
                successors.extend((wear > 0.0).then(|| (self.settled(next), wear / component.mttf)));
            }
        }
        for crew in 0..state.served.len() {
            let mut next = state.clone();
            let (component, _) = next.served.remove(crew);
            successors.push((self.settled(next), 1.0 / self.components[component].mttr));
        }
        successors
    }
}

pub type Condition<'a> = &'a dyn Fn(&State) -> bool;

pub struct Chain {
    /// The first is the start.
    pub states: Vec<State>,
    rows: Vec<Vec<(usize, f64)>>,
}

impl Chain {
    pub fn new(plant: &Plant, start: State) -> Self {
        let (mut numbers, mut states, mut rows) =
            (HashMap::from([(start.clone(), 0)]), vec![start], Vec::new());
        while rows.len() < states.len() {
            let row = plant.successors(&states[rows.len()]).into_iter().map(|(next, rate)| {
                let number = *numbers.entry(next.clone()).or_insert(states.len());
                if number == states.len() {
                    states.push(next);
                }
                (number, rate)
            });
            rows.push(row.collect());
        }
        Self { states, rows }
    }

    pub fn values(&self, value: impl Fn(&State) -> f64) -> Vec<f64> {
        self.states.iter().map(value).collect()
    }

    /// Solves v′ = Qv + reward from v = `values` over `time` by Taylor series. States that `stop` do not move.
    pub fn evolve(&self, mut values: Vec<f64>, reward: &[f64], stop: Condition, time: f64) -> Vec<f64> {
        let moves: Vec<bool> = self.states.iter().map(|state| !stop(state)).collect();
        let fastest = self.rows.iter().map(|row| row.iter().map(|edge| edge.1).sum()).fold(0.0, f64::max);
        let steps = (time * fastest).ceil().max(1.0);
        for _ in 0..steps as usize {
            let mut term = values.clone();
            for order in 1..=22 {
                let slope = |i: usize| {
                    let source = if order == 1 { reward.get(i).copied().unwrap_or(0.0) } else { 0.0 };
                    source + self.rows[i].iter().map(|&(to, rate)| rate * (term[to] - term[i])).sum::<f64>()
                };
                let scale = time / steps / f64::from(order);
                term = (0..term.len()).map(|i| if moves[i] { scale * slope(i) } else { 0.0 }).collect();
                values.iter_mut().zip(&term).for_each(|(value, term)| *value += term);
            }
        }
        values
    }

    /// From each state, the probability of `left U[from, to] right`.
    pub fn until(&self, left: Condition, from: f64, to: f64, right: Condition) -> Vec<f64> {
        let goal = self.values(|state| f64::from(right(state)));
        let within = self.evolve(goal, &[], &|state| right(state) || !left(state), to - from);
        if from == 0.0 {
            return within;
        }
        let on_the_way = within.iter().zip(&self.states).map(|(value, state)| value * f64::from(left(state)));
        self.evolve(on_the_way.collect(), &[], &|state| !left(state), from)
    }

    /// The long-run probability of `condition`, by power iteration on the lazy chain of jumps.
    pub fn long_run(&self, condition: Condition) -> f64 {
        let exits: Vec<f64> = self.rows.iter().map(|row| row.iter().map(|edge| edge.1).sum()).collect();
        if let Some(end) = exits.iter().position(|&exit| exit == 0.0) {
            return f64::from(condition(&self.states[end]));
        }
        let mut visits = vec![0.0; exits.len()];
        visits[0] = 1.0;
        loop {
            let mut next: Vec<f64> = visits.iter().map(|share| share / 4.0).collect();
            for (from, row) in self.rows.iter().enumerate() {
                row.iter().for_each(|&(to, rate)| next[to] += 0.75 * visits[from] * rate / exits[from]);
            }
            let change: f64 = next.iter().zip(&visits).map(|(a, b)| (a - b).abs()).sum();
            visits = next;
            if change < 1e-14 {
                break;
            }
        }
        let time = |i: usize| visits[i] / exits[i];
        let holding: f64 = (0..exits.len()).filter(|&i| condition(&self.states[i])).map(time).sum();
        holding / (0..exits.len()).map(time).sum::<f64>()
    }
}
