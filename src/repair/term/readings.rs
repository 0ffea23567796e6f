//! Service levels and costs in terms of failed copies.

use super::{Op, Term, Terms};
use crate::error::Result;
use crate::model::plant::{Gate, Strategy, Unit};
use crate::model::{Expr, Measure, PlantReading, Query, Variable};
use crate::reason::Reason;

impl Terms<'_> {
    /// A term for each of the query's expressions: its propositions, the parts of its mean, or its long run's condition.
    pub fn of_query(&mut self, query: &Query) -> Result<Vec<Term>> {
        let term = if matches!(query.measure, Measure::Mean(_)) { Self::number } else { Self::truth };
        query.expressions().map(|expr| term(self, expr)).collect()
    }

    /// The term for an expression that reads nothing but the plant.
    pub fn number(&mut self, expr: &Expr) -> Result<Term> {
        let op = match expr {
            Expr::Constant(value) => return Ok(self.constant(*value)),
            Expr::Variable(Variable::Plant(reading)) => return Ok(self.reading(*reading)),
            Expr::Variable(_) => {
                return Err(Reason::NeedsRepairModel.into());
            }
            Expr::Sum(_) => Op::Sum,
            Expr::Product(_) => Op::Product,
            Expr::Quotient(_) => Op::Quotient,
            Expr::Power(_) => Op::Power,
            Expr::Exp(_) => Op::Exp,
            Expr::Min(_) => Op::Min,
            Expr::Max(_) => Op::Max,
            Expr::Compare(comparison, _) => Op::Compare(*comparison),
            Expr::Not(_) => Op::Not,
            Expr::And(_) => Op::And,
            Expr::Or(_) => Op::Or,
        };
        let operand = if matches!(op, Op::Not | Op::And | Op::Or) { Self::truth } else { Self::number };
        let operands: Vec<Term> =
            expr.operands().iter().map(|expr| operand(self, expr)).collect::<Result<_>>()?;
        Ok(self.make(op, &operands))
    }

    /// The same for a condition: 1 where it holds, and 0 elsewhere.
    pub fn truth(&mut self, expr: &Expr) -> Result<Term> {
        self.number(expr).map(|term| self.condition(term))
    }

    pub fn reading(&mut self, reading: PlantReading) -> Term {
        let plant = self.plant;
        match reading {
            PlantReading::Failed(component) => self.intern(Op::Failed(component), [][..].into()),
            PlantReading::Working(component) => {
                let failed = self.reading(PlantReading::Failed(component));
                let parts =
                    [self.scaled(failed, -1.0), self.constant(plant.components[component].copies.into())];
                self.make(Op::Sum, &parts)
            }
            PlantReading::Component(component) => {
                let working = self.reading(PlantReading::Working(component));
                let parts = [self.over(working, plant.components[component].need.into()), self.constant(1.0)];
                self.make(Op::Min, &parts)
            }
            PlantReading::System(system) => {
                let level = self.systems.get(&system).copied();
                let level = level.unwrap_or_else(|| self.level(&plant.systems[system].fails));
                self.systems.insert(system, level);
                level
            }
            PlantReading::Cost(Some(unit)) => {
                self.cost(plant.units[unit].components.iter().copied(), &plant.units[unit..=unit])
            }
            PlantReading::Cost(None) => self.cost(0..plant.components.len(), &plant.units),
        }
    }

    /// The service level of a fault tree's gate.
    pub fn level(&mut self, gate: &Gate) -> Term {
        match gate {
            Gate::Component(component) => self.reading(PlantReading::Component(*component)),
            Gate::System(system) => self.reading(PlantReading::System(*system)),
            Gate::Or(inputs) => {
                let levels: Vec<Term> = inputs.iter().map(|input| self.level(input)).collect();
                self.make(Op::Min, &levels)
            }
            Gate::And(inputs) => {
                let levels: Vec<Term> = inputs.iter().map(|input| self.level(input)).collect();
                let total = self.make(Op::Sum, &levels);
                self.over(total, inputs.len() as f64)
            }
        }
    }

    fn over(&mut self, term: Term, count: f64) -> Term {
        let count = self.constant(count);
        self.make(Op::Quotient, &[term, count])
    }

    fn cost(&mut self, components: impl Iterator<Item = usize>, units: &[Unit]) -> Term {
        let mut parts = Vec::new();
        for component in components {
            let failed = self.reading(PlantReading::Failed(component));
            parts.push(self.scaled(failed, self.plant.components[component].cost));
        }
        for unit in units {
            let crews = self.plant.crews(unit) as f64;
            parts.push(self.constant(crews * unit.idle_cost));
            if unit.strategy != Strategy::None {
                // No crew is idle while a copy waits.
                let failed: Vec<Term> =
                    unit.components.iter().map(|&c| self.reading(PlantReading::Failed(c))).collect();
                let wanted = [self.make(Op::Sum, &failed), self.constant(crews)];
                let busy = self.make(Op::Min, &wanted);
                parts.push(self.scaled(busy, unit.busy_cost - unit.idle_cost));
            }
        }
        self.make(Op::Sum, &parts)
    }
}
