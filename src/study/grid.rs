//! Works out a grid of points: in which order, and on which threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use serde::Serialize;

use super::engine::Share;
use super::walk::Walk;
use super::{Point, Progress, Study, Value, parallel};
use crate::error::{Error, Result};
use crate::note::Note;
use crate::numeric::Estimate;

/// A parameter's index and its values.
pub(super) type Axis = (usize, Vec<Value>);

/// Answers on a grid, in the order of [`Sweep::points`](super::Sweep::points).
#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Answers {
    pub points: Vec<Option<Point>>,
    pub notes: Vec<Note>,
    /// Why the first point that has no answer has none.
    pub failure: Option<Error>,
}

impl Answers {
    /// Keeps one note of each kind. Those that differ in detail from point to point would drown the rest.
    pub(super) fn note(&mut self, notes: Vec<Note>) {
        for note in notes {
            match self.notes.iter_mut().find(|known| known.is_like(&note)) {
                None => self.notes.push(note),
                Some(known) if *known != note && !matches!(known, Note::Varying { .. }) => {
                    *known = Note::Varying { first: Box::new(known.clone()) };
                }
                Some(_) => {}
            }
        }
    }
}

impl Study {
    /// If `lenient`, a point without an answer leaves a gap, and is no error.
    pub(super) fn grid(
        &self,
        check: usize,
        axes: &[Axis],
        times: &[f64],
        lenient: bool,
        Share { plain, progress, .. }: Share,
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
        let route = Route::new(&walk, axes, threads);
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
                plain,
                progress: &|done| meter.tell(&counted, done),
            };
            let mut part = Answers::default();
            walk.answer(&rows, share, &mut |solved| match solved {
                Ok((curve, method)) => {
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
    /// A block may hold an instance for each of its points at once.
    const LONGEST_BLOCK: usize = 4096;

    fn new(walk: &Walk, axes: &[Axis], threads: usize) -> Self {
        let study = walk.study;
        let size = |axes: &[Axis]| axes.iter().map(|(_, values)| values.len()).product::<usize>();
        let strides: Vec<usize> = (0..axes.len()).map(|axis| size(&axes[axis + 1..])).collect();
        let in_series = walk.series_engine().is_some();
        let cheap = |&axis: &usize| {
            let parameter = axes[axis].0;
            if in_series {
                study.shapes_only_checks(parameter)
            } else {
                study.model.shapes_only_distributions(parameter)
            }
        };
        let (mut inner, mut outer): (Vec<usize>, Vec<usize>) = (0..axes.len()).rev().partition(cheap);
        if in_series && inner.len() > 1 {
            outer.extend(inner.drain(1..));
        }
        if inner.is_empty()
            && outer.len() > 1
            && let Some(place) = outer.iter().position(|&axis| walk.keeps_modes(axes[axis].0, &axes[axis].1))
        {
            outer[..=place].rotate_right(1);
        }
        let (length, line) = (size(axes), inner.iter().map(|&axis| axes[axis].1.len()).product::<usize>());
        // Cutting a line repeats its shared work, so that is only done to keep every thread busy.
        let pieces = if in_series || threads == 1 { 1 } else { (4 * threads).div_ceil(length / line) };
        let even = if threads == 1 { 64 } else { (length / (32 * threads)).clamp(1, 64) };
        let block = if line > 1 || in_series { line.div_ceil(pieces) } else { even };
        let block = block.min(Self::LONGEST_BLOCK);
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
        // Threads that write to one counter after every point slow each other down.
        let least = Self::WHOLE as u64 * self.blocks as u64 / 1000;
        if share < 1.0 && now < counted.load(Relaxed) + least {
            return;
        }
        let more = now.saturating_sub(counted.fetch_max(now, Relaxed));
        (self.progress)(
            (self.done.fetch_add(more, Relaxed) + more) as f64 / Self::WHOLE / self.blocks as f64,
        );
    }
}
