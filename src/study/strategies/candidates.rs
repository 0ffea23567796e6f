//! The strategies worth comparing, and those among them that no other beats.

use serde::{Deserialize, Serialize};

use crate::model::plant::{Plant, Strategy, Unit};
use crate::numeric::Sort;

/// Each strategy is listed with this many numbers of crews.
const CREW_COUNTS: usize = 3;

/// One strategy and number of crews for every repair unit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Policy {
    pub strategy: Strategy,
    pub crews: usize,
}

impl Policy {
    /// A unit with a component that has no `mttr` stays without repair.
    pub(super) fn apply(self, plant: &mut Plant) {
        for unit in &mut plant.units {
            let can_repair =
                unit.components.iter().all(|&component| plant.components[component].mttr.is_some());
            unit.strategy = if can_repair { self.strategy } else { Strategy::None };
            unit.crews = self.crews.max(1);
        }
    }

    fn is_that_of(self, unit: &Unit) -> bool {
        unit.strategy == self.strategy && (unit.crews == self.crews || self.strategy == Strategy::Dedicated)
    }
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Candidate {
    /// `None` for the units as the model has them, where no listed policy says the same.
    pub policy: Option<Policy>,
    /// The paper's kind of name, such as `FRF-2`.
    pub code: String,
    pub label: String,
    /// Whether this is what the model says.
    pub current: bool,
}

pub(super) fn candidates(plant: &Plant, most_crews: usize) -> Vec<Candidate> {
    let candidate = |strategy, crews, code: String, label: String| {
        let policy = Policy { strategy, crews };
        let current = !plant.units.is_empty() && plant.units.iter().all(|unit| policy.is_that_of(unit));
        Candidate { policy: Some(policy), code, label, current }
    };
    let mut all = Vec::new();
    if !plant.units.is_empty() {
        // A strategy that ranks all of each unit's components alike is first come by another name.
        let is_distinct = |strategy: Strategy| {
            let rank = |&component: &usize| strategy.rank(&plant.components[component]);
            let ranks = |unit: &Unit| unit.components.windows(2).any(|pair| rank(&pair[0]) != rank(&pair[1]));
            strategy == Strategy::FirstCome
                || plant.units.iter().any(|unit| unit.strategy == strategy || ranks(unit))
        };
        let queueing = [
            (Strategy::FirstCome, "FCFS", "First come"),
            (Strategy::FastestRepair, "FRF", "Fastest repair"),
            (Strategy::FastestFailure, "FFF", "Fastest failure"),
            (Strategy::ByPriority, "PRI", "By priority"),
        ];
        all.push(candidate(Strategy::Dedicated, 1, "DED".into(), "A crew for each copy".into()));
        for (strategy, code, label) in queueing.into_iter().filter(|row| is_distinct(row.0)) {
            for crews in most_crews.saturating_sub(CREW_COUNTS) + 1..=most_crews {
                let noun = if crews == 1 { "crew" } else { "crews" };
                all.push(candidate(
                    strategy,
                    crews,
                    format!("{code}-{crews}"),
                    format!("{label}, {crews} {noun}"),
                ));
            }
        }
        all.push(candidate(Strategy::None, 1, "None".into(), "No repair".into()));
    }
    if !all.iter().any(|candidate| candidate.current) {
        all.push(Candidate { policy: None, code: "Own".into(), label: "As written".into(), current: true });
    }
    all
}

/// Of pairs of cost and recovery, those that no other beats, cheapest first.
///
/// One beats another if it is no worse on either count and better on one. A difference counts from a
/// ten-thousandth on: of the cost, or of the chance to recover or to fail, whichever is smaller.
pub fn unbeaten(pairs: &[[f64; 2]]) -> Vec<usize> {
    let dearer = |a: f64, b: f64| a - b > 1e-4 * b;
    let surer = |a: f64, b: f64| a - b > 1e-4 * a.min(1.0 - b) + 1e-9 * a;
    let beats = |[cost, recovery]: [f64; 2], [other_cost, other_recovery]: [f64; 2]| {
        let is_worse = dearer(cost, other_cost) || surer(other_recovery, recovery);
        !is_worse && (dearer(other_cost, cost) || surer(recovery, other_recovery))
    };
    let mut best: Vec<usize> =
        (0..pairs.len()).filter(|&i| !pairs.iter().any(|&other| beats(other, pairs[i]))).collect();
    best.order_by(|&a, &b| pairs[a][0].total_cmp(&pairs[b][0]));
    best
}
