//! A plant as the page draws it, and the scenario to compare strategies in.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};

use super::candidates::{Candidate, Policy, candidates};
use super::tree::{Node, trees};
use super::{Failures, Named, Scenario, inputs, involved, reading};
use crate::error::Result;
use crate::language::Kind;
use crate::model::plant::{Gate, Plant, Strategy};
use crate::model::{Expr, PlantReading, Query, Variable, compare};
use crate::numeric::digits::round_up;
use crate::repair::{self, Terms};
use crate::study::Study;

/// The effort, in edges of a decision diagram, after which a system counts as having too many levels to list.
const MOST_EDGES: usize = 200_000;
const MOST_LEVELS: usize = 200;
const ROUND: &[f64] = &[1.0, 2.0, 5.0];

/// What the user has picked. The rest, and what does not fit the model, follows the chosen check.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "PlantChoice"))]
#[serde(default)]
pub struct Choice {
    pub system: Option<String>,
    pub disaster: Option<String>,
    /// In place of a declared disaster.
    pub failures: Option<Failures>,
    pub level: Option<f64>,
    pub deadline: Option<f64>,
    /// The most crews to list.
    pub crews: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Overview {
    components: Vec<Component>,
    /// The systems and components that are part of no other.
    trees: Vec<Node>,
    /// What can be the scenario's system.
    systems: Vec<String>,
    disasters: Vec<Declared>,
    pub scenario: Scenario,
    /// The levels above 0 that the scenario's system can have, or every twentieth where those are too many.
    pub levels: Vec<f64>,
    pub candidates: Vec<Candidate>,
    crews: usize,
    pub deadline: f64,
    /// Times that suit curves after the disaster, and curves of reliability.
    span: f64,
    mission: f64,
    /// Changes with all that a policy's measures depend on.
    fingerprint: String,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Component {
    name: String,
    copies: u16,
    need: u16,
    mttf: f64,
    mttr: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Declared {
    name: String,
    failures: Failures,
}

impl Study {
    pub(crate) fn overview(&self, check: Option<&str>, choice: &Choice) -> Result<Overview> {
        let (instance, query) = (self.instance(None)?, self.instance(check)?.query);
        let named = Named::new(&instance)?;
        let (plant, query) = (named.plant, query.as_ref());
        let (system, gate) =
            (choice.system.as_deref().and_then(|name| Some((name, named.target(name).ok()?))))
                .unwrap_or_else(|| target_of(named, query));
        let involved = involved(plant, &gate);
        let hits = |&(component, copies): &(usize, u16)| copies > 0 && involved.contains(&component);

        let names: Vec<&str> =
            self.model().family(Kind::Disaster).iter().map(|&number| instance.name(number)).collect();
        let strikes = |&index: &usize| plant.disasters[index].failures.iter().any(hits);
        let declared = (names.iter().position(|&name| Some(name) == choice.disaster.as_deref()))
            .or_else(|| query?.from.filter(strikes))
            .or_else(|| (0..names.len()).find(strikes));
        let disaster = match &choice.failures {
            Some(failures) => named.disaster(failures),
            None => declared.map(|index| plant.disasters[index].clone()).unwrap_or_default(),
        };

        let levels = levels(plant, &gate);
        let asked = query.filter(|query| query.from.is_some());
        let wanted = choice.level.or_else(|| asked?.propositions.iter().find_map(|it| bound_on(it, &gate)));
        let level =
            wanted.and_then(|wanted| levels.iter().copied().find(|&level| compare(level, wanted).is_ge()));

        let work = |&(component, copies): &(usize, u16)| {
            f64::from(copies) * plant.components[component].mttr.unwrap_or(0.0)
        };
        let repairs: f64 = disaster.failures.iter().filter(|failure| hits(failure)).map(work).sum();
        let failure_rate: f64 = involved.iter().map(|&index| plant.components[index].failure_rate(0)).sum();
        let mission = round_up(5.0 / failure_rate, ROUND);
        let span = if repairs > 0.0 { round_up(1.5 * repairs, ROUND) } else { mission };
        let slider = self
            .model()
            .parameter("deadline")
            .ok()
            .filter(|&index| self.model().parameters()[index].choices.is_empty());
        let slider = slider.map(|index| self.model().value(self.values(), index));
        let deadline = (choice.deadline.or(slider))
            .or_else(|| asked.map(|query| query.at + query.lookahead()).filter(|&time| time > 0.0));
        let crews = choice
            .crews
            .unwrap_or_else(|| plant.units.iter().map(|unit| unit.crews).fold(2, usize::max))
            .max(1);
        let listed = if plant.systems.is_empty() { plant.components.len() } else { plant.systems.len() };
        Ok(Overview {
            components: components(named),
            trees: trees(named, &disaster),
            systems: (named.targets().enumerate())
                .filter(|(index, (name, _))| *index < listed || *name == system)
                .map(|(_, (name, _))| name.to_owned())
                .collect(),
            disasters: (names.iter().zip(&plant.disasters))
                .map(|(&name, disaster)| Declared {
                    name: name.to_owned(),
                    failures: named.failures(disaster),
                })
                .collect(),
            scenario: Scenario {
                system: system.to_owned(),
                failures: named.failures(&disaster),
                level: level.unwrap_or(1.0),
            },
            levels,
            candidates: candidates(plant, crews),
            crews,
            deadline: deadline.unwrap_or(span / 2.0).max(0.0),
            span,
            mission,
            fingerprint: fingerprint(named),
        })
    }
}

/// The system that a query reads, or else the first that has to do with it.
fn target_of<'a>(named: Named<'a>, query: Option<&Query>) -> (&'a str, Gate) {
    let plant = named.plant;
    let reads =
        |wanted: PlantReading| query.is_some_and(|query| query.reads(&|it| it == Variable::Plant(wanted)));
    let touches = |component: usize| {
        let cost = plant.components[component].unit.map(|unit| PlantReading::Cost(Some(unit)));
        [
            PlantReading::Component(component),
            PlantReading::Working(component),
            PlantReading::Failed(component),
        ]
        .into_iter()
        .chain(cost)
        .any(reads)
    };
    let systems = || named.targets().take(plant.systems.len());
    (systems().find(|(_, gate)| reading(gate).is_some_and(reads)))
        .or_else(|| named.targets().find(|(_, gate)| inputs(plant, gate).into_iter().any(touches)))
        .or_else(|| systems().next())
        .unwrap_or((named.component(0), Gate::Component(0)))
}

/// The constant that a condition compares the gate's level with.
fn bound_on(condition: &Expr, gate: &Gate) -> Option<f64> {
    match (condition, condition.operands()) {
        (Expr::Compare(..), [Expr::Variable(Variable::Plant(read)), bound])
            if Some(*read) == reading(gate) =>
        {
            bound.constant()
        }
        (_, operands) => operands.iter().find_map(|operand| bound_on(operand, gate)),
    }
}

fn levels(plant: &Plant, gate: &Gate) -> Vec<f64> {
    let mut terms = Terms::new(plant);
    let level = terms.level(gate);
    match repair::levels(plant, &mut terms, level, MOST_EDGES).filter(|levels| levels.len() <= MOST_LEVELS) {
        Some(levels) => levels.into_iter().filter(|&level| level > 0.0).collect(),
        None => (1..=20).map(|step| f64::from(step) / 20.0).collect(),
    }
}

fn components(named: Named) -> Vec<Component> {
    let all = named.plant.components.iter().enumerate();
    all.map(|(index, it)| Component {
        name: named.component(index).to_owned(),
        copies: it.copies,
        need: it.need,
        mttf: it.mttf,
        mttr: it.mttr,
    })
    .collect()
}

fn fingerprint(named: Named) -> String {
    let mut plant = Plant { disasters: Vec::new(), ..named.plant.clone() };
    Policy { strategy: Strategy::Dedicated, crews: 1 }.apply(&mut plant);
    let names: Vec<&str> = named.targets().map(|(name, _)| name).collect();
    format!("{:x}", FxBuildHasher.hash_one(format!("{plant:?}{names:?}")))
}
