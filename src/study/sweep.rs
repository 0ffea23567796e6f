//! A check over a grid of parameter values and times.

use serde::Serialize;

use super::engine::Share;
use super::grid::{Answers, Axis};
use super::{Over, Study, Value};
use crate::error::{Error, Result};
use crate::method::Method;
use crate::note::worded;

/// The result of [`Study::sweep`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sweep {
    /// The parameters in the order given, then `time` if times were given.
    pub columns: Vec<Column>,
    /// One for each combination of the columns' values. The last column changes fastest.
    pub points: Vec<Point>,
    /// The seed, if any point was sampled.
    pub seed: Option<u64>,
    /// What else is worth knowing, each said once.
    pub notes: Vec<String>,
}

/// One axis of a [`Sweep`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// A parameter's name, or `time`.
    pub name: String,
    /// The values that it took.
    pub values: Vec<Value>,
}

/// The answer at one point of a [`Sweep`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyPoint"))]
#[non_exhaustive]
pub struct Point {
    /// The probability or the mean.
    pub value: f64,
    /// The lower end of a numerical bound, or of a confidence interval.
    pub low: f64,
    /// The upper end.
    pub high: f64,
    /// The engine that gave it.
    pub method: Method,
}

impl Sweep {
    /// Each point with its value in each column.
    pub fn rows(&self) -> impl Iterator<Item = (Vec<&Value>, &Point)> {
        self.points.iter().enumerate().map(|(mut index, point)| {
            let mut row = Vec::with_capacity(self.columns.len());
            for Column { values, .. } in self.columns.iter().rev() {
                row.push(&values[index % values.len()]);
                index /= values.len();
            }
            row.reverse();
            (row, point)
        })
    }
}

impl Study {
    /// Answers a check at each combination of the parameters' values, and at each of `times` if there are any.
    ///
    /// Each point is answered as by [`Study::check`], but sampled points share their random numbers, so
    /// their curves are smooth. A point without an answer ends the sweep with its error.
    ///
    /// ```
    /// use polder::{Model, Over, Study};
    ///
    /// let study = Study::new(&Model::parse(polder::example("reservoir").unwrap())?);
    /// let over = [Over::parameter("lifetime").between(5.0, 20.0).points(4)];
    /// for (row, point) in study.sweep("has_water", &over, &[])?.rows() {
    ///     let lifetime = row[0].number().unwrap();
    ///     assert!((point.value - (-2.5 / lifetime).exp()).abs() < 1e-12);
    /// }
    /// # Ok::<(), polder::Error>(())
    /// ```
    pub fn sweep(&self, check: &str, over: &[Over], times: &[f64]) -> Result<Sweep> {
        let (axes, answers) = self.answers(check, over, times, false)?;
        let column = |(over, (_, values)): (&Over, Axis)| Column { name: over.parameter.clone(), values };
        let mut columns: Vec<Column> = over.iter().zip(axes).map(column).collect();
        if !times.is_empty() {
            columns.push(Column {
                name: "time".to_owned(),
                values: times.iter().copied().map(Value::Number).collect(),
            });
        }
        let points: Vec<Point> = answers.points.into_iter().flatten().collect();
        let seed = points.iter().any(|point| point.method.is_sampled()).then(|| self.seed());
        Ok(Sweep { columns, points, seed, notes: worded(&answers.notes) })
    }

    /// The work of [`Self::sweep`]. If `lenient`, a point without an answer leaves a gap.
    pub(crate) fn answers(
        &self,
        check: &str,
        over: &[Over],
        times: &[f64],
        lenient: bool,
    ) -> Result<(Vec<Axis>, Answers)> {
        self.options.validate()?;
        let check = self.model.check(check)?;
        let mut axes: Vec<Axis> = Vec::new();
        for over in over {
            let index = self.model.parameter(&over.parameter)?;
            if axes.iter().any(|(other, _)| *other == index) {
                return Err(Error::input(format!("the sweep is over `{}` twice", over.parameter)));
            }
            axes.push((index, self.values_of(over, check)?));
        }
        let size =
            axes.iter().try_fold(times.len().max(1), |size, (_, values)| size.checked_mul(values.len()));
        if size.is_none_or(|size| size > self.options.limits.sweep_points) {
            return Err(self.too_many_points());
        }
        if let Some(time) = times.iter().find(|time| !(**time >= 0.0 && time.is_finite())) {
            return Err(Error::input(format!("{time} is no time to judge a check at: time starts at 0")));
        }
        let share = Share { plain: !axes.is_empty(), progress: &*self.progress, ..Share::ALL };
        let mut answers = self.grid(check, &axes, times, lenient, share)?;
        answers.notes.extend(axes.iter().filter_map(|(index, _)| self.fixed_note(check, *index)));
        Ok((axes, answers))
    }
}
