//! An error with its line of source and its hint.

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use super::text::printable;
use crate::error::{Diagnostic, Severity};

/// A line is quoted from at most this many characters before the place, as a file may be one long line.
const LONGEST_LEAD: usize = 300;

pub fn render(diagnostic: &Diagnostic, file: &str, coloured: bool) -> String {
    let level = if diagnostic.severity == Severity::Note { Level::NOTE } else { Level::ERROR };
    let mut group = annotate_snippets::Group::with_title(level.primary_title(printable(&diagnostic.message)));
    if let Some(at) = &diagnostic.location {
        let origin = printable(at.origin.as_deref().unwrap_or(file));
        let byte = |column: usize| at.text.char_indices().nth(column).map_or(at.text.len(), |(byte, _)| byte);
        let lead = at.column.saturating_sub(1);
        let cut = byte(lead.saturating_sub(LONGEST_LEAD));
        let marked = AnnotationKind::Primary.span(byte(lead) - cut..byte(lead + at.length) - cut);
        // An empty line would get no place at all.
        let line = if at.text.is_empty() { " " } else { &at.text[cut..] };
        let snippet = Snippet::source(line).line_start(at.line).annotation(marked);
        group = match cut {
            0 => group.element(snippet.path(origin)),
            _ => group.element(Origin::path(origin).line(at.line).char_column(at.column)).element(snippet),
        };
    }
    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.message(printable(hint)));
    }
    if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}
