//! The lines of an FST file, as counted sections of rows of fields.

use std::iter::Peekable;
use std::ops::RangeInclusive;

use crate::error::{Error, ErrorKind, Result};
use crate::import::report::{At, Reader, Report, diagnostic, exceeded, excerpt};
use crate::limits::Limits;

/// One more than the widest table has columns. What follows is only read as the rest of the line.
const MOST_FIELDS: usize = 8;

/// A line that is neither blank nor a comment.
pub struct Row<'a> {
    pub at: At,
    text: &'a str,
    /// Each field with its offset in `text`.
    fields: Vec<(usize, &'a str)>,
}

impl<'a> Row<'a> {
    fn new(line: &'a str, start: usize) -> Option<Self> {
        let start = start + line.len() - line.trim_start().len();
        let line = line.trim();
        let offset = |field: &str| field.as_ptr().addr() - line.as_ptr().addr();
        // A name may start with `#`. Names stand in the second to fourth column, and more fields follow them.
        let is_comment = |&(column, field): &(usize, &str)| {
            let may_be_name =
                (1..4).contains(&column) && field != "#" && offset(field) + field.len() < line.len();
            field.starts_with('#') && !may_be_name
        };
        let comment = line.split_whitespace().enumerate().find(is_comment);
        let text = line[..comment.map_or(line.len(), |(_, field)| offset(field))].trim_end();
        let fields = text.split_whitespace().take(MOST_FIELDS).map(|field| (offset(field), field)).collect();
        (!text.is_empty()).then(|| Row { at: start..start + text.len(), text, fields })
    }

    fn count(&self) -> Option<usize> {
        self.text.bytes().all(|byte| byte.is_ascii_digit()).then(|| self.text.parse().unwrap_or(usize::MAX))
    }

    /// Empty where the row has no such column.
    pub fn field(&self, column: usize) -> &'a str {
        self.fields.get(column).map_or("", |field| field.1)
    }

    /// The fields, one blank apart.
    pub fn words(&self) -> String {
        self.text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// From a column to the end of the line.
    pub fn rest(&self, column: usize) -> (&'a str, At) {
        let offset = self.fields.get(column).map_or(self.text.len(), |field| field.0);
        (&self.text[offset..], self.at.start + offset..self.at.end)
    }

    /// A number by one of the report's readers. `what` is like "the rate".
    pub fn read<'r>(&self, column: usize, what: &str, reader: Reader<'r>, report: &mut Report<'r>) -> f64 {
        let (text, start) = (self.field(column), self.rest(column).1.start);
        reader(report, text, &(start..start + text.len()), &|| {
            format!("{what} of `{}`", excerpt(self.field(1)))
        })
    }

    pub fn expect_fields(
        &self,
        allowed: RangeInclusive<usize>,
        layout: &str,
        report: &mut Report,
    ) -> Option<()> {
        if allowed.contains(&self.fields.len()) {
            return Some(());
        }
        let amiss = if self.fields.len() < *allowed.start() { "few" } else { "many" };
        report.hinted(
            &self.at,
            format!("the row `{}` has too {amiss} fields", excerpt(&self.words())),
            layout,
        );
        None
    }
}

fn rows(source: &str) -> impl Iterator<Item = Row<'_>> {
    source.lines().filter_map(|line| Row::new(line, line.as_ptr().addr() - source.as_ptr().addr()))
}

/// Whether the first line of data is a lone integer, as it is in no other format.
pub fn starts_with_count(source: &str) -> bool {
    rows(source).next().is_some_and(|row| row.count().is_some())
}

pub struct Rows<'a> {
    rows: Peekable<Box<dyn Iterator<Item = Row<'a>> + 'a>>,
    limits: &'a Limits,
    /// The rows that the counts have announced so far.
    elements: usize,
    /// The last count, what it counts and where it stands.
    previous: (usize, &'static str, At),
}

impl<'a> Rows<'a> {
    pub fn new(source: &'a str, limits: &'a Limits) -> Self {
        let rows: Box<dyn Iterator<Item = Row>> = Box::new(rows(source));
        Rows { rows: rows.peekable(), limits, elements: 0, previous: (0, "rows", 0..0) }
    }

    /// A count and that many rows.
    pub fn section(&mut self, what: &'static str) -> Result<Vec<Row<'a>>> {
        let Some(head) = self.rows.next() else {
            let message = format!("the file ends after its {}, without a count of {what}", self.previous.1);
            return Err(Error::new(ErrorKind::Input, diagnostic(&self.previous.2, message)));
        };
        let count = head.count().ok_or_else(|| self.uncounted(&head))?;
        let mut section = Vec::new();
        while section.len() < count {
            let Some(row) = self.rows.next_if(|row| row.count().is_none()) else {
                let message = format!(
                    "the count says {} {what}, but only {} follow",
                    excerpt(head.text),
                    section.len()
                );
                return Err(Error::new(ErrorKind::Input, diagnostic(&head.at, message)));
            };
            self.elements += 1;
            if self.elements > self.limits.elements {
                return Err(exceeded(self.limits, "elements", "rows", &row.at));
            }
            section.push(row);
        }
        self.previous = (count, what, head.at);
        Ok(section)
    }

    /// Skips the rows beyond the last count, and gives the first of them.
    pub fn surplus(&mut self) -> Option<Row<'a>> {
        std::iter::from_fn(|| self.rows.next_if(|row| row.count().is_none())).reduce(|first, _| first)
    }

    pub fn at_end(&mut self) -> bool {
        self.rows.peek().is_none()
    }

    pub fn expect_end(&mut self) -> Result<()> {
        self.rows.next().map_or(Ok(()), |row| Err(self.uncounted(&row)))
    }

    fn uncounted(&self, row: &Row) -> Error {
        let (count, what, _) = self.previous;
        let message = format!("the count says {count} {what}, but here is one more row");
        Error::new(
            ErrorKind::Input,
            diagnostic(&row.at, message).hint("each section starts with the number of its rows"),
        )
    }
}
