//! Splits a query into parts that read different groups, and so are independent.

use super::{Problem, add, pointwise};
use crate::engines::markov::Ctmc;
use crate::engines::markov::attempt::Attempt;
use crate::engines::markov::phases::{self, Odds, Points};
use crate::error::Result;
use crate::logic::{Monitor, Path, Until};
use crate::net::Partition;
use crate::numeric::Estimate;
use crate::repair::{Dynamics, Op, Program, Term};

/// Tells whether a condition holds in a state.
pub(super) trait Judge<'a>: FnMut(&mut Dynamics<'a>, &[u16], Term) -> Result<bool> {}

impl<'a, F: FnMut(&mut Dynamics<'a>, &[u16], Term) -> Result<bool>> Judge<'a> for F {}

impl Odds {
    fn and(self, other: Self) -> Self {
        let times = |a: Estimate, b: Estimate| Estimate {
            value: a.value * b.value,
            low: if a.low == a.high { a.low * b.low } else { (a.low * b.low).next_down().max(0.0) },
            high: if a.low == a.high { a.high * b.high } else { (a.high * b.high).next_up() },
        };
        Self { holds: times(self.holds, other.holds), fails: add(self.fails, times(self.holds, other.fails)) }
    }
}

impl<'a> Problem<'a> {
    pub(super) fn odds(
        &mut self,
        path: &Path<Term>,
        points: Points,
        attempt: &mut Attempt,
    ) -> Result<Vec<Odds>> {
        match path {
            Path::Not(inner) => {
                let opposite = |Odds { holds, fails }| Odds { holds: fails, fails: holds };
                Ok(self.odds(inner, points, attempt)?.into_iter().map(opposite).collect())
            }
            Path::And(all) => {
                let mut product: Option<Vec<Odds>> = None;
                for cluster in self.clusters(all.clone(), conditions) {
                    let odds = match &cluster[..] {
                        [only] => self.odds(only, points, attempt)?,
                        _ => self.joint_odds(Path::And(cluster), points, attempt)?,
                    };
                    product = Some(match product {
                        Some(so_far) => pointwise(so_far, odds, Odds::and),
                        None => odds,
                    });
                }
                Ok(product.unwrap_or_default())
            }
            Path::Until(until) => match (self.deciding_times(*until, points), self.alternatives(*until)) {
                (Some(times), _) => {
                    let opposite = self.terms.make(Op::Not, &[until.right]);
                    let holds = self.chance(until.right, &times, attempt)?;
                    Ok(pointwise(holds, self.chance(opposite, &times, attempt)?, |holds, fails| Odds {
                        holds,
                        fails,
                    }))
                }
                (_, Some(any)) => self.odds(&any, points, attempt),
                _ => self.joint_odds(path.clone(), points, attempt),
            },
        }
    }

    /// On the joint chain of all groups that the formula reads.
    fn joint_odds(&self, path: Path<Term>, points: Points, attempt: &mut Attempt) -> Result<Vec<Odds>> {
        let (mut ctmc, holds) = self.joint(&path);
        phases::odds(&mut ctmc, Monitor::new(path), holds, points, attempt)
    }

    /// That chain, with a judge of the formula's conditions.
    pub(super) fn joint(&self, path: &Path<Term>) -> (Ctmc<Dynamics<'a>>, impl Judge<'a> + use<'a>) {
        let conditions = conditions(path);
        let ctmc = self.ctmc(&self.groups.around(self.terms.components(&conditions)));
        let mut programs: Vec<Program> =
            conditions.iter().map(|&term| Program::new(&self.terms, &[term], &ctmc.generator)).collect();
        let holds = move |_: &mut Dynamics, state: &[u16], term: Term| {
            let program = &mut programs[conditions.iter().take_while(|&&other| other != term).count()];
            program.run(state);
            program.holds(0)
        };
        (ctmc, holds)
    }

    /// Where nothing is repaired, a goal that failures only help or only harm is decided at one end of its window.
    fn deciding_times(&self, until: Until<Term>, points: Points) -> Option<Vec<f64>> {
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
    fn alternatives(&mut self, until: Until<Term>) -> Option<Path<Term>> {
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
        let (mut partition, mut reader) = (Partition::new(items.len()), vec![None; self.groups.all.len()]);
        for (index, item) in items.iter().enumerate() {
            for group in self.groups.around(self.terms.components(&terms_of(item))) {
                partition.join(*reader[group].get_or_insert(index), index);
            }
        }
        let mut clusters: Vec<Vec<T>> = items.iter().map(|_| Vec::new()).collect();
        items.into_iter().enumerate().for_each(|(index, item)| clusters[partition.find(index)].push(item));
        clusters.retain(|cluster| !cluster.is_empty());
        clusters
    }
}

/// The two sides of each until.
fn conditions(path: &Path<Term>) -> Vec<Term> {
    path.untils().iter().flat_map(|until| [until.left, until.right]).collect()
}
