//! A check over a grid of parameter values and times.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde::Serialize;

use super::engine::{Share, Solved};
use super::walk::Walk;
use super::{Over, Progress, Study, Value, parallel};
use crate::error::{Error, Result};
use crate::estimate::{Estimate, Method};
use crate::language::Kind;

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

/// A parameter's index and its values.
pub(super) type Axis = (usize, Vec<Value>);

/// Answers on a grid, in the order of [`Sweep::points`].
#[derive(Default)]
pub(crate) struct Answers {
    pub points: Vec<Option<Point>>,
    pub notes: Vec<String>,
    /// Why the first point that has no answer has none.
    pub failure: Option<Error>,
}

impl Answers {
    /// Notes that differ in a number from point to point would otherwise drown the rest.
    const MOST_NOTES: usize = 6;

    pub(super) fn note(&mut self, notes: Vec<String>) {
        for note in notes {
            if self.notes.len() < Self::MOST_NOTES && !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
    }
}

impl Study {
    /// Answers a check at each combination of the parameters' values, and at each of `times` if there are any.
    ///
    /// Each point is what [`Study::check`] gives there. Sampled points share their random numbers, so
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
        let seed = points.iter().any(|point| point.method == Method::Simulation).then(|| self.seed());
        Ok(Sweep { columns, points, seed, notes: answers.notes })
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
        let mut answers = self.grid(check, &axes, times, lenient, &*self.progress)?;
        answers.notes.extend(axes.iter().filter_map(|(index, _)| self.fixed_note(check, *index)));
        Ok((axes, answers))
    }

    pub(super) fn grid(
        &self,
        check: usize,
        axes: &[Axis],
        times: &[f64],
        lenient: bool,
        progress: Progress,
    ) -> Result<Answers> {
        let mut ascending = times.to_vec();
        ascending.sort_unstable_by(f64::total_cmp);
        ascending.dedup();
        let places: Vec<usize> =
            times.iter().map(|time| ascending.partition_point(|other| other < time)).collect();
        let places = if times.is_empty() { vec![0] } else { places };

        let parameters: Vec<usize> = axes.iter().map(|(index, _)| *index).collect();
        let walk = Walk { study: self, check, parameters: &parameters, times: &ascending };
        let threads = self.options.thread_count();
        let route = Route::new(self, axes, threads, times.is_empty());
        let blocks = route.length.div_ceil(route.block);
        let meter = Meter { done: AtomicU64::new(0), blocks, progress };
        let parts = parallel::map(blocks, threads, &|block| -> Result<Answers> {
            let steps = block * route.block..route.length.min((block + 1) * route.block);
            let mut cells = Vec::with_capacity(steps.len() * axes.len());
            for place in steps.clone().map(|step| route.place(step)) {
                cells.extend(
                    axes.iter()
                        .zip(&route.strides)
                        .map(|((_, all), stride)| &all[place / stride % all.len()]),
                );
            }
            let rows: Vec<&[&Value]> =
                (0..steps.len()).map(|row| &cells[row * axes.len()..][..axes.len()]).collect();
            let counted = AtomicU64::new(0);
            let share = Share {
                threads: Some((threads / blocks).max(1)),
                progress: &|done| meter.tell(&counted, done),
            };
            let mut part = Answers::default();
            walk.answer(&rows, share, &mut |solved| match solved {
                Ok(Solved { curve, method, .. }) => {
                    let point = |Estimate { value, low, high }| Some(Point { value, low, high, method });
                    part.points.extend(places.iter().map(|&place| point(curve.points[place])));
                    part.note(curve.notes);
                    Ok(())
                }
                Err(error) if lenient => {
                    part.points.extend(places.iter().map(|_| None));
                    part.failure.get_or_insert(error);
                    Ok(())
                }
                Err(error) => Err(error),
            })?;
            Ok(part)
        })?;

        let mut all = Answers { points: vec![None; route.length * places.len()], ..Answers::default() };
        for (block, part) in parts.into_iter().enumerate() {
            for (step, curve) in (block * route.block..).zip(part.points.chunks(places.len())) {
                all.points[route.place(step) * places.len()..][..places.len()].copy_from_slice(curve);
            }
            all.note(part.notes);
            all.failure = all.failure.or(part.failure);
        }
        Ok(all)
    }

    /// Whether this is a repair model whose Markov chain may be used.
    pub(super) fn may_use_chain(&self) -> bool {
        matches!(self.options.method, None | Some(Method::Markov))
            && !self.model.family(Kind::Component).is_empty()
    }
}

/// The order in which a grid's points are visited, in blocks that can share their work.
struct Route {
    length: usize,
    block: usize,
    /// How far apart each axis's values are in the result.
    strides: Vec<usize>,
    /// The size and stride of each axis, from the one that changes fastest on the route.
    wheels: Vec<(usize, usize)>,
}

impl Route {
    fn new(study: &Study, axes: &[Axis], threads: usize, own_time: bool) -> Self {
        let size = |axes: &[Axis]| axes.iter().map(|(_, values)| values.len()).product::<usize>();
        let strides: Vec<usize> = (0..axes.len()).map(|axis| size(&axes[axis + 1..])).collect();
        let by_chain = own_time && study.may_use_chain();
        let cheap = |&axis: &usize| {
            let parameter = axes[axis].0;
            if by_chain {
                study.shapes_only_checks(parameter)
            } else {
                study.model.shapes_only_distributions(parameter)
            }
        };
        let (mut inner, mut outer): (Vec<usize>, Vec<usize>) = (0..axes.len()).rev().partition(cheap);
        if by_chain && inner.len() > 1 {
            outer.extend(inner.drain(1..));
        }
        let (length, line) = (size(axes), inner.iter().map(|&axis| axes[axis].1.len()).product::<usize>());
        // Cutting a line repeats its shared work, so that is only done to keep every thread busy.
        let pieces = if by_chain || threads == 1 { 1 } else { (4 * threads).div_ceil(length / line) };
        let block =
            if line > 1 || by_chain { line.div_ceil(pieces) } else { (length / (32 * threads)).clamp(1, 64) };
        let wheels = inner.into_iter().chain(outer).map(|axis| (axes[axis].1.len(), strides[axis])).collect();
        Self { length, block, strides, wheels }
    }

    /// Where in the result the point belongs that is visited at `step`.
    fn place(&self, mut step: usize) -> usize {
        let mut place = 0;
        for &(size, stride) in &self.wheels {
            place += step % size * stride;
            step /= size;
        }
        place
    }
}

/// Adds up the progress of blocks that run side by side.
struct Meter<'a> {
    done: AtomicU64,
    blocks: usize,
    progress: Progress<'a>,
}

impl Meter<'_> {
    const WHOLE: f64 = 1e4;

    /// `counted` is what this block has added so far.
    fn tell(&self, counted: &AtomicU64, share: f64) {
        let now = (share * Self::WHOLE) as u64;
        let more = now.saturating_sub(counted.fetch_max(now, Relaxed));
        (self.progress)(
            (self.done.fetch_add(more, Relaxed) + more) as f64 / Self::WHOLE / self.blocks as f64,
        );
    }
}
