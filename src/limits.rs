//! How large an input or an analysis may grow before it is refused.

use serde::{Deserialize, Serialize};

use crate::error::{Diagnostic, Error, Result, list};
use crate::reason::Reason;

/// Bounds on size and work, set well above real use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in a file.
    pub file_size: usize,
    /// Depth of an expression or of XML elements.
    pub nesting: usize,
    /// Declarations in a model, or elements in a foreign file.
    pub elements: usize,
    /// Regions in a stochastic time diagram.
    pub regions: usize,
    /// Events on one run.
    pub events: usize,
    /// Markings that one instant passes through.
    pub firings: usize,
    /// States of a Markov chain.
    pub states: usize,
    /// Stochastic state classes.
    pub classes: usize,
    /// Points in a sweep.
    pub sweep_points: usize,
    /// Bytes that an analysis holds on one thread.
    pub memory: usize,
    /// Millions of operations that an exact engine spends on one answer.
    pub work: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            file_size: 20_000_000,
            nesting: 100,
            elements: 200_000,
            regions: 1_000_000,
            events: 1_000_000,
            firings: 50_000,
            states: 2_000_000,
            classes: 200_000,
            sweep_points: 1_000_000,
            // A tab on a phone is closed long before a computer runs out.
            memory: if cfg!(target_arch = "wasm32") { 300_000_000 } else { 1_000_000_000 },
            work: 5_000,
        }
    }
}

impl Limits {
    /// Deeper recursion could overflow the stack of a thread or a browser.
    const DEEPEST: usize = 400;

    fn by_name(&mut self) -> [(&'static str, &mut usize); 11] {
        [
            ("file_size", &mut self.file_size),
            ("nesting", &mut self.nesting),
            ("elements", &mut self.elements),
            ("regions", &mut self.regions),
            ("events", &mut self.events),
            ("firings", &mut self.firings),
            ("states", &mut self.states),
            ("classes", &mut self.classes),
            ("sweep_points", &mut self.sweep_points),
            ("memory", &mut self.memory),
            ("work", &mut self.work),
        ]
    }

    /// Sets the limit whose field is called `name`.
    pub fn set(&mut self, name: &str, value: usize) -> Result<()> {
        if name == "nesting" && value > Self::DEEPEST {
            return Err(Error::input(format!("the limit `nesting` can be {} at most", Self::DEEPEST)));
        }
        let mut limits = self.by_name();
        let Some((_, limit)) = limits.iter_mut().find(|(known, _)| *known == name) else {
            let hint = format!("the limits are {}", list(limits.iter().map(|(known, _)| *known), "and"));
            return Err(Diagnostic::error(format!("no limit `{name}`")).hint(hint).into());
        };
        **limit = value;
        Ok(())
    }

    /// For an engine that was asked for. The defaults are for giving way early, and here no other engine follows.
    pub(crate) fn patient(self) -> Self {
        let usual = Self::default();
        let raised = |limit: usize, default: usize| if limit == default { 10 * limit } else { limit };
        Self { classes: raised(self.classes, usual.classes), work: raised(self.work, usual.work), ..self }
    }

    pub(crate) fn operations(&self) -> u64 {
        (self.work as u64).saturating_mul(1_000_000)
    }

    /// Refuses an analysis that has done so many `operations`, or holds so many `bytes`.
    pub(crate) fn allow(&self, operations: u64, bytes: usize) -> Result<()> {
        if bytes > self.memory {
            Err(self.exceeded("memory", "the analysis needs", "bytes"))
        } else if operations > self.operations() {
            Err(self.exceeded("work", "the analysis needs", "million operations"))
        } else {
            Ok(())
        }
    }

    /// The refusal for the limit `name`. `what` completes "… more than 1000 regions": "the diagram has".
    pub(crate) fn exceeded(&self, name: &str, what: &str, unit: &str) -> Error {
        let mut limits = *self;
        let found = limits.by_name().into_iter().find(|(known, _)| *known == name);
        let (name, value) = found.map_or(("", 0), |(name, value)| (name, *value));
        let raised = if name == "nesting" { Self::DEEPEST } else { value.saturating_mul(10).max(1) };
        Reason::Limit { name, what: format!("{what} more than {value} {unit}"), raised }.into()
    }
}
