//! Splits a query into parts that read different groups, and so are independent.

use super::Problem;
use super::effort::Effort;
use super::means::{When, add};
use super::path::{Path, Until};
use super::phases::Points;
use crate::error::Result;
use crate::estimate::Estimate;
use crate::repair::{Op, Term};

/// A probability and its complement, since subtracting from 1 would lose a small one.
#[derive(Clone, Copy)]
pub(super) struct Odds {
    pub holds: Estimate,
    pub fails: Estimate,
}

impl Odds {
    fn and(self, other: Self) -> Self {
        let times = |a: Estimate, b: Estimate| Estimate {
            value: a.value * b.value,
            low: a.low * b.low,
            high: a.high * b.high,
        };
        Self { holds: times(self.holds, other.holds), fails: add(self.fails, times(self.holds, other.fails)) }
    }
}

impl Problem<'_> {
    pub(super) fn odds(&mut self, path: &Path, points: Points, effort: &mut Effort) -> Result<Vec<Odds>> {
        match path {
            Path::Not(inner) => {
                let odds = self.odds(inner, points, effort)?;
                Ok(odds
                    .into_iter()
                    .map(|Odds { holds, fails }| Odds { holds: fails, fails: holds })
                    .collect())
            }
            Path::And(all) => {
                let mut product: Option<Vec<Odds>> = None;
                for cluster in self.clusters(all.clone(), Path::conditions) {
                    let odds = match &cluster[..] {
                        [only] => self.odds(only, points, effort)?,
                        _ => self.joint_odds(&Path::And(cluster), points, effort)?,
                    };
                    product = Some(match product {
                        Some(so_far) => so_far.into_iter().zip(odds).map(|(a, b)| a.and(b)).collect(),
                        None => odds,
                    });
                }
                Ok(product.unwrap_or_default())
            }
            Path::Until(until) => match (self.deciding_times(*until, points), self.alternatives(*until)) {
                (Some(times), _) => {
                    let opposite = self.terms.make(Op::Not, &[until.right]);
                    let holds = self.mean(until.right, When::At(&times), effort)?;
                    let fails = self.mean(opposite, When::At(&times), effort)?;
                    let odds = |(holds, fails): (Estimate, Estimate)| Odds {
                        holds: holds.probability(),
                        fails: fails.probability(),
                    };
                    Ok(holds.into_iter().zip(fails).map(odds).collect())
                }
                (_, Some(any)) => self.odds(&any, points, effort),
                _ => self.joint_odds(path, points, effort),
            },
        }
    }

    /// Where nothing is repaired, a goal that failures only help or only harm is decided at one end of its window.
    fn deciding_times(&self, until: Until, points: Points) -> Option<Vec<f64>> {
        let is_repaired = |component: usize| self.groups.all[self.groups.of[component]].crews > 0;
        if self.terms.value(until.left) != Some(1.0)
            || self.terms.components(&[until.right]).into_iter().any(is_repaired)
        {
            return None;
        }
        let trend = self.terms.trend(until.right);
        let end = if trend.never_falls { until.to } else { trend.never_rises.then_some(until.from)? };
        Some(match points {
            Points::Times(times) => times.iter().map(|time| time + end).collect(),
            Points::Deadlines { at, deadlines } => {
                deadlines.iter().map(|deadline| at + deadline.min(end)).collect()
            }
        })
    }

    /// `F (a | b)` as `F a | F b`, where `a` and `b` are independent.
    fn alternatives(&mut self, until: Until) -> Option<Path> {
        if self.terms.value(until.left) != Some(1.0) || self.terms.op(until.right) != Op::Or {
            return None;
        }
        let clusters = self.clusters(self.terms.operands(until.right).to_vec(), |&term| vec![term]);
        let eventually =
            |goals: &Vec<Term>| Path::Until(Until { right: self.terms.make(Op::Or, goals), ..until });
        (clusters.len() > 1).then(|| Path::any(clusters.iter().map(eventually).collect()))
    }

    /// The finest partition of `items` in which no two clusters read the same group. Each keeps its order.
    pub(super) fn clusters<T>(&self, items: Vec<T>, terms_of: impl Fn(&T) -> Vec<Term>) -> Vec<Vec<T>> {
        // Each item points to an earlier one of its cluster, and the first to itself.
        let mut earlier: Vec<usize> = (0..items.len()).collect();
        let first = |earlier: &[usize], mut item: usize| {
            while earlier[item] != item {
                item = earlier[item];
            }
            item
        };
        let mut reader = vec![None; self.groups.all.len()];
        for (index, item) in items.iter().enumerate() {
            for group in self.groups.around(self.terms.components(&terms_of(item))) {
                let (a, b) = (first(&earlier, *reader[group].get_or_insert(index)), first(&earlier, index));
                earlier[a.max(b)] = a.min(b);
            }
        }
        let mut clusters: Vec<Vec<T>> = items.iter().map(|_| Vec::new()).collect();
        items.into_iter().enumerate().for_each(|(index, item)| clusters[first(&earlier, index)].push(item));
        clusters.retain(|cluster| !cluster.is_empty());
        clusters
    }
}
