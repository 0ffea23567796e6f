//! Answers one check for row after row of parameter values, and reuses what the rows have in common.

use super::engine::Share;
use super::{Study, Value};
use crate::engines::{self, Curve, Engine, Memory, Question, Subject};
use crate::error::{Error, Result};
use crate::language::Kind;
use crate::method::Method;
use crate::model::{Change, Instance, Values};

pub(super) struct Walk<'a> {
    pub study: &'a Study,
    pub check: usize,
    /// The parameters that each row gives a value to.
    pub parameters: &'a [usize],
    /// Ascending. With none, the check's own time counts.
    pub times: &'a [f64],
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
        take: &mut dyn FnMut(Result<(Curve, Method)>) -> Result<()>,
    ) -> Result<()> {
        if let Some((Curve { points, notes }, method)) = self.in_one_pass(rows, share) {
            let alone = |point| Curve { points: vec![point], notes: notes.clone() };
            return points.into_iter().try_for_each(|point| take(Ok((alone(point), method))));
        }
        let model = &self.study.model;
        let redrawn: Vec<bool> =
            self.parameters.iter().map(|&index| model.shapes_only_distributions(index)).collect();
        let mut memory = Memory { redraws: redrawn.contains(&true), ..Memory::default() };
        let (mut values, mut last): (_, Option<(&[&Value], Box<Instance>)>) =
            (self.study.values.clone(), None);
        for (done, &row) in rows.iter().enumerate() {
            let progress = |part: f64| (share.progress)((done as f64 + part) / rows.len() as f64);
            let mut answer = || {
                self.fill(&mut values, row)?;
                // An error in lowering takes the last instance with it.
                let (instance, change) = match last.take() {
                    Some((last, mut instance)) => {
                        let changed = || (0..row.len()).filter(|&i| last[i] != row[i]);
                        memory.shape.take_if(|_| changed().any(|i| !redrawn[i]));
                        let change =
                            model.update(&mut instance, &values, changed().map(|i| self.parameters[i]))?;
                        (instance, change)
                    }
                    None => {
                        memory.shape = None;
                        (Box::new(model.instantiate(&values, Some(self.check))?), Change::Modes)
                    }
                };
                match (change, &mut memory.explored) {
                    (Change::Rates, Some(explored)) => explored.outdate_rates(),
                    (Change::Modes, explored) => (*explored, memory.cone) = (None, None),
                    _ => {}
                }
                let instance = &last.insert((row, instance)).1;
                let own_time = [instance.query()?.at];
                let times = if self.times.is_empty() { &own_time } else { self.times };
                let share = Share { progress: &progress, ..share };
                let (solved, method) =
                    self.study.run(instance, (Question::Curve, times), share, &mut memory)?;
                Ok((solved.curve, method))
            };
            take(answer().map_err(|error| self.placed(error, row)))?;
            progress(1.0);
        }
        Ok(())
    }

    /// The engine that would be tried first, if it can answer many rows in one pass.
    pub fn series_engine(&self) -> Option<&'static dyn Engine> {
        let has_plant = !self.study.model.family(Kind::Component).is_empty();
        let subject = if has_plant { Subject::RepairModel } else { Subject::Net };
        let first = engines::candidates(self.study.options.method, subject).next()?;
        (self.times.is_empty() && first.about().questions.contains(&Question::Series)).then_some(first)
    }

    /// Whether going from one value of a parameter to another leaves the net's modes as they are.
    pub fn keeps_modes(&self, parameter: usize, values: &[Value]) -> bool {
        let (model, mut all) = (&self.study.model, self.study.values.clone());
        let [.., Value::Number(one), Value::Number(other)] = *values else { return false };
        all.set_number(parameter, one);
        let instance = model.instantiate(&all, Some(self.check));
        all.set_number(parameter, other);
        instance.and_then(|mut it| model.update(&mut it, &all, [parameter].into_iter())) == Ok(Change::Times)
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

    /// Where this fails, the rows go one by one, which tells the fault with its row or falls back.
    fn in_one_pass(&self, rows: &[&[&Value]], share: Share) -> Option<(Curve, Method)> {
        let engine = self.series_engine().filter(|_| rows.len() > 1)?;
        let mut values = self.study.values.clone();
        let instance = |row: &&[&Value]| {
            self.fill(&mut values, row).ok()?;
            self.study.model.instantiate(&values, Some(self.check)).ok()
        };
        let instances: Vec<Instance> = rows.iter().map(instance).collect::<Option<_>>()?;
        Some((self.study.spend(share, |budget| engine.series(&instances, budget))?, engine.about().method))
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
