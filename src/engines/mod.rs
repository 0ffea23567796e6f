//! The engines, their one interface, and the one place that picks among them.

mod budget;
pub mod classes;
mod interface;
pub mod markov;
mod occupancy;
pub mod regions;
pub mod simulation;
mod tie;
mod witness;

pub use budget::{Budget, Progress, Sampling, fresh_seed};
pub use interface::{About, Cost, Curve, Engine, Memory, Question, Solved, Subject};
pub use occupancy::{Marking, Occupancy};
pub use witness::{Delays, Draws, Followed, Section, Story, Witness};

use crate::error::{Result, list};
use crate::limits::Limits;
use crate::method::Method;
use crate::model::Instance;
use crate::note::Note;
use crate::reason::Reason;

/// In the order in which they are tried.
const ENGINES: &[&dyn Engine] = if cfg!(first_screen) {
    &[&regions::Regions]
} else {
    &[&regions::Regions, &classes::Classes, &markov::Markov, &simulation::Simulation]
};

pub fn abouts() -> impl Iterator<Item = &'static About> {
    ENGINES.iter().map(|engine| engine.about())
}

/// The engine that was `asked` for, or else all that are meant for the subject.
pub fn candidates(asked: Option<Method>, subject: Subject) -> impl Iterator<Item = &'static dyn Engine> {
    let fits = move |it: &About| asked.map_or(it.subjects.contains(&subject), |asked| asked == it.method);
    ENGINES.iter().copied().filter(move |engine| fits(engine.about()))
}

/// The answer of the first engine that gives one, with notes on those that were passed over.
///
/// An engine that was `asked` for never gives way to another.
pub fn choose<T>(
    asked: Option<Method>,
    subject: Subject,
    question: Question,
    attempt: &mut dyn FnMut(&dyn Engine) -> Result<T>,
) -> Result<(T, Method, Vec<Note>)> {
    let (mut notes, mut refusal) = (Vec::new(), None);
    for engine in candidates(asked, subject).filter(|it| it.about().questions.contains(&question)) {
        let method = engine.about().method;
        match attempt(engine) {
            Ok(answer) => {
                // That an exact engine stood in for another is only news where the first ran out of room.
                let is_news = |note: &Note| matches!(note, Note::Refused { reason, .. } if reason.is_limit());
                notes.retain(|note| method.is_sampled() || is_news(note));
                return Ok((answer, method, notes));
            }
            Err(error) => {
                let Some(reason) = error.reason.as_deref().cloned() else { return Err(error) };
                notes.push(Note::Refused { method, reason, cause: error.message().to_owned() });
                refusal = Some(error);
            }
        }
    }
    Err(refusal.unwrap_or_else(|| unasked(asked, question).into()))
}

fn unasked(asked: Option<Method>, question: Question) -> Reason {
    let others = abouts().filter(|it| it.questions.contains(&question)).map(|it| it.method.name());
    let lack = match question {
        Question::Occupancy => "gives no report on a gas network",
        Question::Witness => "follows no single runs",
        _ => "does not answer this question",
    };
    asked.map_or(Reason::Missing, |method| Reason::Unasked { method, lack, others: list(others, "or") })
}

/// The run of a net with these delays, up to `horizon`.
pub fn follow(instance: &Instance, draws: Draws, horizon: f64, limits: &Limits) -> Result<Followed> {
    Ok(choose(None, Subject::Net, Question::Run, &mut |engine| engine.run(instance, draws, horizon, limits))?
        .0)
}

/// What one more answer by this method costs.
pub fn cost(method: Method) -> Cost {
    abouts().find(|it| it.method == method).map_or(Cost::Sampled, |it| it.cost)
}
