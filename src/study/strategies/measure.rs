//! One measure of one scenario under one policy.

use serde::{Deserialize, Serialize};

use super::{Named, Policy, Scenario, inputs, reading};
use crate::engines::{self, Memory};
use crate::error::{Error, Result};
use crate::language::Comparison;
use crate::method::Method;
use crate::model::plant::{Gate, Plant};
use crate::model::{Expr, Formula, Mean, Measure, PlantReading, Query, Until, Variable};
use crate::note::Note;
use crate::numeric::Estimate;
use crate::repair::{self, Groups};
use crate::study::Study;
use crate::study::engine::Share;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Measure"))]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    /// The long-run share of time at the scenario's level or above.
    Availability,
    /// The probability of having reached that level by each time.
    Recovery,
    /// The probability of not having left it until each time.
    Reliability,
    /// Of the units that serve the system, and of its components that none serves.
    CostRate,
    TotalCost,
    /// The size of the system's lumped chain, had it to be built as one.
    States,
    /// One of the model's own checks, whatever the scenario.
    Check,
}

#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "PlantQuestion", optional_fields = nullable))]
pub struct Question {
    pub measure: Kind,
    pub scenario: Scenario,
    pub policy: Option<Policy>,
    pub times: Vec<f64>,
    pub check: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Measured {
    pub points: Vec<Estimate>,
    pub method: Method,
    pub notes: Vec<Note>,
}

impl Study {
    pub(crate) fn measure(&self, question: &Question) -> Result<Measured> {
        let Question { measure: kind, scenario, times, .. } = question;
        if times.is_empty()
            || !times.is_sorted()
            || !times.iter().all(|time| (0.0..f64::INFINITY).contains(time))
        {
            return Err(Error::input("the times must ascend from 0 on"));
        }
        let mut instance = self.instance(question.check.as_deref())?;
        let named = Named::new(&instance)?;
        let (gate, mut plant) = (named.target(&scenario.system)?, named.plant.clone());
        if let Some(policy) = question.policy {
            policy.apply(&mut plant);
        }
        if *kind == Kind::States {
            let groups = Groups::new(&plant);
            let read = groups.around(inputs(&plant, &gate));
            let states = read.into_iter().map(|group| repair::states(&plant, &groups.all[group])).product();
            return Ok(Measured {
                points: vec![Estimate::around(states, 0.0)],
                method: Method::Markov,
                notes: Vec::new(),
            });
        }
        if *kind != Kind::Check {
            plant.disasters = vec![named.disaster(&scenario.failures)];
            instance.query = Some(query(&plant, &gate, question));
        }
        instance.plant = Some(plant);
        let over_deadlines = matches!(kind, Kind::Recovery | Kind::Reliability);
        let asked = if over_deadlines { engines::Question::Deadlines } else { engines::Question::Curve };
        let (solved, method) = self.run(&instance, (asked, times), Share::ALL, &mut Memory::default())?;
        Ok(Measured { points: solved.curve.points, method, notes: solved.curve.notes })
    }
}

/// The query for a measure, from the plant's only disaster.
fn query(plant: &Plant, gate: &Gate, question: &Question) -> Query {
    let read = |reading| Expr::Variable(Variable::Plant(reading));
    let level = reading(gate).map_or(Expr::ZERO, read);
    let served =
        Expr::Compare(Comparison::AtLeast, Box::new([level, Expr::Constant(question.scenario.level)]));
    let to = question.times.last().copied().unwrap_or(0.0);
    let eventually =
        Formula::Until(Box::new(Until { left: Formula::True, from: 0.0, to, right: Formula::State(0) }));
    let mut costs = Vec::new();
    for index in inputs(plant, gate) {
        let component = &plant.components[index];
        let cost = match component.unit {
            Some(unit) => read(PlantReading::Cost(Some(unit))),
            None => read(PlantReading::Failed(index)).times(Expr::Constant(component.cost)),
        };
        if !costs.contains(&cost) {
            costs.push(cost);
        }
    }
    let (measure, propositions) = match question.measure {
        Kind::Recovery => (Measure::Probability(eventually), vec![served]),
        Kind::Reliability => {
            (Measure::Probability(Formula::Not(Box::new(eventually))), vec![Expr::Not(Box::new(served))])
        }
        Kind::CostRate => (Measure::Mean(Mean { instant: Expr::Sum(costs), accumulated: None }), Vec::new()),
        Kind::TotalCost => {
            (Measure::Mean(Mean { instant: Expr::ZERO, accumulated: Some(Expr::Sum(costs)) }), Vec::new())
        }
        _ => (Measure::LongRun(served), Vec::new()),
    };
    Query {
        declaration: plant.components[0].declaration,
        measure,
        bound: None,
        at: 0.0,
        from: Some(0),
        propositions,
    }
}
