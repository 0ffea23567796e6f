//! Answers one check for row after row of parameter values, and reuses what the rows have in common.

use super::engine::{Share, Solved};

use super::{Study, Value};
use crate::engines::markov;
use crate::engines::regions::{self, Projection};
use crate::error::{Error, Result};
use crate::estimate::{Curve, Method};
use crate::model::{Instance, Values};
use crate::net::Explored;

pub(super) struct Walk<'a> {
    pub study: &'a Study,
    pub check: usize,
    /// The parameters that each row gives a value to.
    pub parameters: &'a [usize],
    /// Ascending. With none, the check's own time counts.
    pub times: &'a [f64],
    /// See [`Study::run`].
    pub plain: bool,
}

/// The last row, with its satisfying set where the region engine answered it.
struct Kept<'a> {
    row: &'a [&'a Value],
    instance: Instance,
    projection: Projection,
}

impl Walk<'_> {
    /// Gives `take` the answer for each row in turn, until it returns an error.
    ///
    /// A row that differs from the one before only in distributions needs no new diagram, and rows that
    /// differ only in the times of a repair model's check need one pass over its chain.
    pub fn answer(
        &self,
        rows: &[&[&Value]],
        share: Share,
        take: &mut dyn FnMut(Result<Solved>) -> Result<()>,
    ) -> Result<()> {
        if let Some(Curve { points, notes }) = self.in_one_pass(rows) {
            let alone =
                |point| Solved::exact(Method::Markov, Curve { points: vec![point], notes: notes.clone() });
            return points.into_iter().try_for_each(|point| take(Ok(alone(point))));
        }
        let model = &self.study.model;
        let redrawn: Vec<bool> =
            self.parameters.iter().map(|&index| model.shapes_only_distributions(index)).collect();
        let mut values = self.study.values.clone();
        let (mut kept, mut recent): (Option<Kept>, _) = (None, None);
        for (done, &row) in rows.iter().enumerate() {
            let same_diagram = |kept: &Kept| (0..row.len()).all(|i| redrawn[i] || kept.row[i] == row[i]);
            kept.take_if(|kept| !same_diagram(kept));
            let progress = |part: f64| (share.progress)((done as f64 + part) / rows.len() as f64);
            let solved = self.fill(&mut values, row).and_then(|()| {
                if let Some(Kept { instance, projection, .. }) = &mut kept {
                    model.redraw(instance, &values)?;
                    // Another distribution can let a second delay run out, and that takes another engine.
                    if let Ok(curve) = projection.evaluate(instance) {
                        return Ok(Solved::exact(Method::Regions, curve));
                    }
                }
                let share = Share { progress: &progress, ..share };
                let (solved, keep) = self.afresh(&values, share, redrawn.contains(&true), &mut recent)?;
                kept = keep.map(|(instance, projection)| Kept { row, instance, projection });
                Ok(solved)
            });
            take(solved.map_err(|error| self.placed(error, row)))?;
            progress(1.0);
        }
        Ok(())
    }

    /// Whether going from one value of a parameter to another leaves the net's modes as they are.
    pub fn keeps_modes(&self, parameter: usize, values: &[Value]) -> bool {
        let instance = |value: &Value| {
            let mut values = self.study.values.clone();
            values.set_number(parameter, value.number()?);
            self.study.model.instantiate(&values, Some(self.check)).ok()
        };
        let [.., one, other] = values else { return false };
        instance(one).zip(instance(other)).is_some_and(|(one, other)| Explored::carries_over(&one, &other))
    }

    fn fill(&self, values: &mut Values, row: &[&Value]) -> Result<()> {
        let model = &self.study.model;
        for (&index, value) in self.parameters.iter().zip(row) {
            match value {
                Value::Number(number) => values.set_number(index, *number),
                Value::Word(word) => model.set(values, &model.parameters()[index].name, word)?,
            }
        }
        Ok(())
    }

    /// With `keep` the satisfying set is handed back. Otherwise `recent` passes on the modes that were explored.
    fn afresh(
        &self,
        values: &Values,
        share: Share,
        keep: bool,
        recent: &mut Option<(Instance, Explored)>,
    ) -> Result<(Solved, Option<(Instance, Projection)>)> {
        let instance = self.study.model.instantiate(values, Some(self.check))?;
        let own_time = [instance.query()?.at];
        let times = if self.times.is_empty() { &own_time } else { self.times };
        let limits = &self.study.options.limits;
        let carried = recent.take().filter(|(earlier, _)| Explored::carries_over(earlier, &instance));
        let (mut projection, mut explored) = (None, carried.map(|(_, explored)| explored));
        let solved = self.study.run(&instance, times, share, self.plain, &mut || {
            if !keep {
                return regions::solve_from(&mut explored, &instance, times, limits);
            }
            let built = Projection::build(&instance, times, limits)?;
            let curve = built.evaluate(&instance)?;
            projection = Some(built);
            Ok(curve)
        })?;
        if let Some(projection) = projection {
            return Ok((solved, Some((instance, projection))));
        }
        *recent = explored.map(|explored| (instance, explored));
        Ok((solved, None))
    }

    /// Where this fails, the rows go one by one, which tells the fault with its row or falls back.
    fn in_one_pass(&self, rows: &[&[&Value]]) -> Option<Curve> {
        if rows.len() < 2 || !self.times.is_empty() || !self.study.may_use_chain() {
            return None;
        }
        let mut values = self.study.values.clone();
        let instance = |row: &&[&Value]| {
            self.fill(&mut values, row).ok()?;
            self.study.model.instantiate(&values, Some(self.check)).ok()
        };
        let instances: Vec<Instance> = rows.iter().map(instance).collect::<Option<_>>()?;
        markov::series(&instances, &self.study.options.limits)?.ok()
    }

    /// Says in an error which row it is about.
    fn placed(&self, mut error: Error, row: &[&Value]) -> Error {
        let parameters = self.study.model.parameters();
        let setting = |(&index, value): (&usize, &&Value)| format!("{} = {value}", parameters[index].name);
        let settings: Vec<String> = self.parameters.iter().zip(row).map(setting).collect();
        for diagnostic in error.diagnostics.iter_mut().filter(|_| !settings.is_empty()) {
            diagnostic.message = format!("with {}: {}", settings.join(", "), diagnostic.message);
        }
        error
    }
}
