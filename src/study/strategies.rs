//! Repair strategies side by side: what each makes of one system after one disaster.

pub mod candidates;
pub mod measure;
pub mod overview;
mod tree;

use serde::{Deserialize, Serialize};

use candidates::Policy;

use crate::error::{Diagnostic, Error, Result, list};
use crate::model::plant::{Disaster, Gate, Plant};
use crate::model::{Instance, PlantReading};
use crate::repair::{Groups, Terms};

/// Components by name, with how many of their copies fail, in order.
type Failures = Vec<(String, u16)>;

/// What should recover, from what, and how far.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Scenario {
    /// A system or a component.
    pub system: String,
    pub failures: Failures,
    pub level: f64,
}

/// A plant with the names of its parts.
#[derive(Clone, Copy)]
struct Named<'a> {
    instance: &'a Instance,
    plant: &'a Plant,
}

impl<'a> Named<'a> {
    fn new(instance: &'a Instance) -> Result<Self> {
        let plant =
            instance.plant.as_ref().ok_or_else(|| Error::input("the model has no components to repair"))?;
        Ok(Self { instance, plant })
    }

    fn component(self, index: usize) -> &'a str {
        self.instance.name(self.plant.components[index].declaration)
    }

    /// The systems, and then the components.
    fn targets(self) -> impl Iterator<Item = (&'a str, Gate)> + Clone {
        let systems = self.plant.systems.iter().enumerate();
        (systems.map(move |(index, system)| (self.instance.name(system.declaration), Gate::System(index))))
            .chain(
                (0..self.plant.components.len())
                    .map(move |index| (self.component(index), Gate::Component(index))),
            )
    }

    fn target(self, name: &str) -> Result<Gate> {
        self.targets().find(|(known, _)| *known == name).map(|(_, gate)| gate).ok_or_else(|| {
            let hint = format!("the model has {}", list(self.targets().map(|(name, _)| name), "and"));
            Diagnostic::error(format!("no system `{name}`")).hint(hint).into()
        })
    }

    /// The failures that the plant has the components and the copies for.
    fn disaster(self, failures: &Failures) -> Disaster {
        let mut left: Vec<u16> = self.plant.components.iter().map(|component| component.copies).collect();
        let mut possible = |(name, copies): &(String, u16)| {
            let component = (0..left.len()).find(|&index| self.component(index) == name)?;
            let copies = left[component].min(*copies);
            left[component] -= copies;
            Some((component, copies))
        };
        Disaster { failures: failures.iter().filter_map(&mut possible).collect() }
    }

    fn failures(self, disaster: &Disaster) -> Failures {
        let mut failures: Failures = Vec::new();
        for &(component, copies) in disaster.failures.iter().filter(|(_, copies)| *copies > 0) {
            match failures.last_mut() {
                Some((last, count)) if last == self.component(component) => *count += copies,
                _ => failures.push((self.component(component).to_owned(), copies)),
            }
        }
        failures
    }
}

/// The components that a gate reads.
fn inputs(plant: &Plant, gate: &Gate) -> Vec<usize> {
    let mut terms = Terms::new(plant);
    let level = terms.level(gate);
    terms.components(&[level])
}

/// Those, and all that share their crews.
fn involved(plant: &Plant, gate: &Gate) -> Vec<usize> {
    let groups = Groups::new(plant);
    groups
        .around(inputs(plant, gate))
        .into_iter()
        .flat_map(|group| groups.all[group].components.clone())
        .collect()
}

fn reading(gate: &Gate) -> Option<PlantReading> {
    match *gate {
        Gate::Component(component) => Some(PlantReading::Component(component)),
        Gate::System(system) => Some(PlantReading::System(system)),
        Gate::Or(_) | Gate::And(_) => None,
    }
}
