//! Puts a study's questions to the engines.

use super::Study;
use crate::engines::{self, Budget, Engine, Memory, Progress, Question, Solved, Subject};
use crate::error::Result;
use crate::method::Method;
use crate::model::Instance;
use crate::note::Note;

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

impl Study {
    /// Calls `work` with the budget that the options and the `share` give.
    pub(super) fn spend<T>(&self, share: Share, work: impl FnOnce(&Budget) -> T) -> T {
        let Share { threads, plain, progress } = share;
        let options = &self.options;
        let sampling = &|| options.sampling(self.seed(), threads.unwrap_or_else(|| options.thread_count()));
        let is_last_resort = options.method.is_some();
        work(&Budget { limits: &options.limits, is_last_resort, sampling, plain, progress })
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

    /// Answers the query at each of the ascending `times`, which are its deadlines if that is the `question`.
    pub(super) fn run(
        &self,
        instance: &Instance,
        (question, times): (Question, &[f64]),
        share: Share,
        memory: &mut Memory,
    ) -> Result<(Solved, Method)> {
        let (mut solved, method, mut notes) =
            self.choose(instance, question, share, &mut |engine, budget| match question {
                Question::Deadlines => engine.deadlines(instance, times, budget),
                _ => engine.curve(instance, times, budget, memory),
            })?;
        notes.append(&mut solved.curve.notes);
        solved.curve.notes = notes;
        Ok((solved, method))
    }
}
