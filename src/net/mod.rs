//! What a net means: enabling, firing and rate adaptation, written once for every engine.
//!
//! All that does not depend on time is an [`Automaton`]. Its states are *modes*, and it is built as far as runs
//! reach. An engine adds time: it keeps levels and clocks, finds a mode's next events, and asks what follows.

mod automaton;
mod cone;
mod entering;
mod fault;
mod firing;
mod independence;
mod instant;
mod interner;
mod key;
mod marking;
mod mode;
mod motion;
mod partition;
mod passing;
pub mod range;
mod rates;
mod resolution;
mod ties;
mod trace;
mod trajectory;

pub use automaton::{Automaton, Explored};
pub use cone::Cone;
pub use fault::{ZENO_STEP, at_time, zeno};
pub use instant::{Outcome, Outcomes, Reset, Run};
pub use interner::Slice;
pub use marking::Hyperplane;
pub use mode::{Crossing, Curved, Event, ModeId, Side, Truth};
pub use partition::Partition;
pub use resolution::{diverges, outlasts, unresolved};
pub use trace::{Step, Trace};
pub use trajectory::{ThresholdGap, Trajectory};
