//! The lines of an FST file, as counted sections of rows of fields.

use std::iter::Peekable;
use std::ops::RangeInclusive;

use crate::error::{Diagnostic, Error, Result, Span};
use crate::import::report::{Domain, Report, excerpt, fatal};

/// One more than the widest table has columns. What follows is only read as the rest of the line.
const MOST_FIELDS: usize = 8;

/// A line that is neither blank nor a comment.
pub struct Row<'a> {
    pub at: Span,
    pub report: &'a Report<'a>,
    text: &'a str,
    fields: Vec<&'a str>,
}

/// Where `part`, which is a slice of `whole`, starts in it.
fn offset(part: &str, whole: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

/// A line without its comment and its outer blanks, unless that leaves nothing.
fn data(line: &str) -> Option<&str> {
    let line = line.trim();
    // A name may start with `#`. Names stand in the second to fourth column, and more fields follow them.
    let is_comment = |&(column, field): &(usize, &str)| {
        let is_last = offset(field, line) + field.len() == line.len();
        field.starts_with('#') && (!(1..4).contains(&column) || field == "#" || is_last)
    };
    let comment = line.split_whitespace().enumerate().find(is_comment);
    let text = line[..comment.map_or(line.len(), |(_, field)| offset(field, line))].trim_end();
    (!text.is_empty()).then_some(text)
}

fn count(text: &str) -> Option<usize> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().unwrap_or(usize::MAX))
}

/// Whether the first line of data is a lone integer, as it is in no other format.
pub fn starts_with_count(source: &str) -> bool {
    source.lines().find_map(data).and_then(count).is_some()
}

impl<'a> Row<'a> {
    /// Empty where the row has no such column.
    pub fn field(&self, column: usize) -> &'a str {
        self.fields.get(column).unwrap_or(&"")
    }

    /// The start of the fields, one blank apart, for a message.
    pub fn excerpt(&self) -> String {
        excerpt(&self.text.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// From a column to the end of the line.
    pub fn rest(&self, column: usize) -> (&'a str, Span) {
        let start = self.fields.get(column).map_or(self.text.len(), |field| offset(field, self.text));
        (&self.text[start..], Span::new(self.at.start + start, self.at.end))
    }

    /// `what` is like "the rate".
    pub fn number(&self, column: usize, what: &str, domain: Domain) -> f64 {
        let (text, start) = (self.field(column), self.rest(column).1.start);
        let what = || format!("{what} of `{}`", excerpt(self.field(1)));
        self.report.number(text, Span::new(start, start + text.len()), domain, &what)
    }

    pub fn expect_fields(&self, allowed: RangeInclusive<usize>, layout: &str) -> Option<()> {
        if allowed.contains(&self.fields.len()) {
            return Some(());
        }
        let amiss = if self.fields.len() < *allowed.start() { "few" } else { "many" };
        self.report.refuse(self.at, format!("the row `{}` has too {amiss} fields", self.excerpt()), layout)
    }

    pub fn unknown_type<T>(&self, what: &str, known: &str) -> Option<T> {
        let [code, name] = [0, 1].map(|column| excerpt(self.field(column)));
        let message = format!("the {what} `{name}` has the unknown type `{code}`");
        self.report.refuse(self.at, message, &format!("the types are {known}"))
    }
}

pub struct Rows<'a> {
    rows: Peekable<Box<dyn Iterator<Item = Row<'a>> + 'a>>,
    /// The rows that the counts have announced so far.
    elements: usize,
    /// The last count, what it counts and where it stands.
    previous: (usize, &'static str, Span),
}

impl<'a> Rows<'a> {
    pub fn new(source: &'a str, report: &'a Report) -> Self {
        let row = move |text: &'a str| {
            let start = offset(text, source);
            let fields = text.split_whitespace().take(MOST_FIELDS).collect();
            Row { at: Span::new(start, start + text.len()), report, text, fields }
        };
        let rows: Box<dyn Iterator<Item = Row>> = Box::new(source.lines().filter_map(data).map(row));
        Rows { rows: rows.peekable(), elements: 0, previous: (0, "rows", Span::default()) }
    }

    /// A count and that many rows.
    pub fn section(&mut self, what: &'static str) -> Result<Vec<Row<'a>>> {
        let Some(head) = self.rows.next() else {
            let message = format!("the file ends after its {}, without a count of {what}", self.previous.1);
            return Err(Diagnostic::error(message).at(self.previous.2).into());
        };
        let count = count(head.text).ok_or_else(|| self.uncounted(&head))?;
        let mut section = Vec::new();
        for found in 0..count {
            let Some(row) = self.next_in_section() else {
                let message = format!("the count says {} {what}, but only {found} follow", head.excerpt());
                return Err(Diagnostic::error(message).at(head.at).into());
            };
            self.elements += 1;
            if self.elements > row.report.limits.elements {
                return Err(row.report.exceeded("elements", "rows", row.at));
            }
            section.push(row);
        }
        self.previous = (count, what, head.at);
        Ok(section)
    }

    fn next_in_section(&mut self) -> Option<Row<'a>> {
        self.rows.next_if(|row| count(row.text).is_none())
    }

    /// Skips the rows beyond the last count, and gives the first of them.
    pub fn surplus(&mut self) -> Option<Row<'a>> {
        std::iter::from_fn(|| self.next_in_section()).reduce(|first, _| first)
    }

    /// A section that may be missing, and after which the file must end.
    pub fn last_section(mut self, what: &'static str) -> Result<Vec<Row<'a>>> {
        let section = if self.rows.peek().is_none() { Vec::new() } else { self.section(what)? };
        self.rows.next().map_or(Ok(section), |row| Err(self.uncounted(&row)))
    }

    fn uncounted(&self, row: &Row) -> Error {
        let (count, what, _) = self.previous;
        let message = format!("the count says {count} {what}, but here is one more row");
        fatal(row.at, message, "each section starts with the number of its rows")
    }
}
