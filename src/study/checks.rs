//! What a check's declaration says, before any value is filled in.

use super::Study;
use crate::language::syntax::{Operator, Question};
use crate::language::{Comparison, Declaration, Kind};
use crate::note::Note;

impl Study {
    fn declaration(&self, check: usize) -> &Declaration {
        &self.model.declarations()[self.model.family(Kind::Check)[check]]
    }

    pub(crate) fn question(&self, check: usize) -> &Question {
        self.declaration(check).question.as_deref().expect("a check has a query")
    }

    pub(crate) fn is_probability(&self, check: usize) -> bool {
        self.question(check).operator != Operator::Mean
    }

    /// Whether the check wants its answer to be small, as `P<=0.01` does.
    pub(crate) fn has_upper_bound(&self, check: usize) -> bool {
        matches!(self.question(check).bound, Some((Comparison::Less | Comparison::AtMost, _)))
    }

    /// A note, where the check sets the parameter for itself.
    pub(super) fn fixed_note(&self, check: usize, parameter: usize) -> Option<Note> {
        let (check, name) = (self.declaration(check), &self.model.parameters()[parameter].name);
        let mut targets = check.options.iter().filter_map(|setting| setting.target.as_ref());
        targets
            .any(|target| *target.text == **name)
            .then(|| Note::SetByCheck { check: check.name.text.to_string(), parameter: name.to_string() })
    }

    /// Whether no declaration but checks reads the parameter directly, as with a deadline.
    pub(super) fn shapes_only_checks(&self, parameter: usize) -> bool {
        let wanted = &self.model.parameters()[parameter].name;
        !self.model.declarations().iter().any(|it| it.kind != Kind::Check && it.reads(wanted))
    }
}
