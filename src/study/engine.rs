//! Puts a study's questions to the engines.

use super::Study;
use crate::engines::{self, Budget, Curve, Engine, Memory, Progress, Question, Solved, Subject};
use crate::error::Result;
use crate::method::Method;
use crate::model::Instance;
use crate::net::Cone;
use crate::note::Note;
use crate::numeric::Estimate;
use crate::reason::Reason;

/// What one analysis gets of a study's means.
#[derive(Clone, Copy)]
pub(super) struct Share<'a> {
    /// With `None`, as many as the options allow.
    pub threads: Option<usize>,
    /// See [`Budget::plain`].
    pub plain: bool,
    pub progress: Progress<'a>,
}

impl Share<'_> {
    pub const ALL: Self = Self { threads: None, plain: false, progress: &|_| () };
}

/// The query at its own time.
pub(super) fn estimate(engine: &dyn Engine, instance: &Instance, budget: &Budget) -> Result<Estimate> {
    Ok(engine.curve(instance, &[instance.query()?.at], budget, &mut Memory::default())?.curve.points[0])
}

impl Study {
    /// Calls `work` with the budget that the options and the `share` give.
    pub(super) fn spend<T>(&self, share: Share, work: impl FnOnce(&Budget) -> T) -> T {
        let Share { threads, plain, progress } = share;
        let options = &self.options;
        let sampling = &|| options.sampling(self.seed(), threads.unwrap_or_else(|| options.thread_count()));
        let limits = if options.method.is_some() { &options.limits.patient() } else { &options.limits };
        work(&Budget { limits, sampling, plain, progress })
    }

    /// See [`engines::choose`].
    pub(super) fn choose<T>(
        &self,
        instance: &Instance,
        question: Question,
        share: Share,
        attempt: &mut dyn FnMut(&dyn Engine, &Budget) -> Result<T>,
    ) -> Result<(T, Method, Vec<Note>)> {
        let (asked, subject) = (self.options.method, Subject::of(instance));
        self.spend(share, |budget| engines::choose(asked, subject, question, &mut |it| attempt(it, budget)))
    }

    /// Puts a further question to the engine that has answered. If it fails, nothing more is known.
    pub(super) fn follow_up<T>(
        &self,
        (instance, method): (&Instance, Method),
        ask: &dyn Fn(&dyn Engine, &Instance, &Budget) -> Result<T>,
    ) -> Option<T> {
        let engine = engines::candidates(Some(method), Subject::of(instance)).next()?;
        self.spend(Share::ALL, |budget| ask(engine, &Cone::new(instance).cut(instance), budget)).ok()
    }

    /// Answers the query at each of the ascending `times`, which are its deadlines if that is the `question`.
    pub(super) fn run(
        &self,
        instance: &Instance,
        (question, times): (Question, &[f64]),
        share: Share,
        memory: &mut Memory,
    ) -> Result<(Solved, Method)> {
        let instance = &*memory.cone.get_or_insert_with(|| Cone::new(instance)).cut(instance);
        // Another exact engine may follow the runs that one has cut off. Sampling would not meet them.
        let mut vague: Option<(Solved, Method)> = None;
        let chosen = self.choose(instance, question, share, &mut |engine, budget| {
            let method = engine.about().method;
            let solved = match question {
                _ if method.is_sampled() && vague.is_some() => return Err(Reason::Unbounded.into()),
                Question::Deadlines => engine.deadlines(instance, times, budget)?,
                _ => engine.curve(instance, times, budget, memory)?,
            };
            let Curve { points, notes } = &solved.curve;
            if notes.iter().any(|it| matches!(it, Note::RunsCutOff { .. }))
                && !points.iter().all(|it| it.is_sharp())
            {
                vague = Some((solved, method));
                return Err(Reason::Unbounded.into());
            }
            Ok(solved)
        });
        let (mut solved, method, mut notes) = match chosen {
            Err(error) => return vague.ok_or(error),
            Ok(chosen) => chosen,
        };
        notes.append(&mut solved.curve.notes);
        solved.curve.notes = notes;
        Ok((solved, method))
    }
}
