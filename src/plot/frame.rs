//! What stands round a plot: title, legend, axes and grid.

use super::LineStyle;
use super::picture::{Align, Font, NORMAL, Picture, Point, SMALL, Window, fitted, text_width, wrapped};
use super::scale::Scale;
use super::theme::Colour;

pub const MARGIN: f64 = 10.0;
const ROW: f64 = 19.0;

/// Draws the title and returns the height at which the rest begins.
pub fn title(picture: &mut Picture, title: &str) -> f64 {
    let font = Font { bold: true, ..Font::new(15.0, picture.theme.ink, Align::Left) };
    let mut top = MARGIN;
    // Bold letters are wider.
    for line in wrapped(title, font.size * 1.12, picture.width - 2.0 * MARGIN, 2) {
        picture.text((MARGIN, top + 10.0), &line, font);
        top += 22.0;
    }
    top
}

/// An entry of a legend. Without a line style it shows a filled square.
pub struct Key<'a> {
    pub name: &'a str,
    pub colour: Colour,
    pub style: Option<LineStyle>,
}

/// Draws the keys in rows and returns the height below them. Those that would crowd the plot are counted.
pub fn legend(picture: &mut Picture, keys: &[Key], top: f64) -> f64 {
    if keys.is_empty() {
        return top;
    }
    let font = Font::new(SMALL, picture.theme.ink, Align::Left);
    let right = picture.width - MARGIN;
    let last_row = top + picture.height * 0.28 - ROW;
    let (mut x, mut y) = (MARGIN, top + ROW / 2.0);
    for (index, key) in keys.iter().enumerate() {
        let name = fitted(key.name, SMALL, right - MARGIN - 26.0);
        let width = 26.0 + text_width(&name, SMALL);
        if x > MARGIN && x + width > right {
            (x, y) = (MARGIN, y + ROW);
            if y > last_row && index + 1 < keys.len() {
                picture.text((x, y), &format!("and {} more", keys.len() - index), font);
                break;
            }
        }
        let sample = vec![(x, y), (x + 20.0, y)];
        match key.style {
            None => picture.rectangle((x + 7.0, y - 6.5), (x + 20.0, y + 6.5), key.colour),
            Some(LineStyle::Dots) => picture.dot((x + 14.0, y), 4.0, key.colour),
            Some(LineStyle::Dashed) => picture.dashes(sample, key.colour, 2.0),
            Some(LineStyle::Thin) => picture.line(sample, key.colour, 1.0),
            Some(LineStyle::Solid | LineStyle::Steps) => picture.line(sample, key.colour, 2.5),
        }
        picture.text((x + 26.0, y), &name, font);
        x += width + 14.0;
    }
    y + ROW / 2.0 + 2.0
}

/// What a plot leaves free round its rectangle, besides the room for its axes.
#[derive(Clone, Copy)]
pub struct Room {
    pub top: f64,
    pub right: f64,
    /// Between the ticks of x and its name.
    pub under: f64,
    /// Whether there is a grid behind the data.
    pub ruled: bool,
}

impl Room {
    pub fn below(top: f64) -> Self {
        Self { top, right: 2.0 * MARGIN, under: 0.0, ruled: true }
    }
}

/// The plot's rectangle, as its two scales.
pub struct Frame<'a> {
    pub x: Scale<'a>,
    pub y: Scale<'a>,
}

impl<'a> Frame<'a> {
    /// Fits the scales into what the labels leave, and draws the axes and the grid.
    pub fn draw(picture: &mut Picture, x: Scale<'a>, y: Scale<'a>, free: Room) -> Self {
        let theme = picture.theme;
        let label_rows = wrapped(&x.axis.label, NORMAL, picture.width - 2.0 * MARGIN, 2);
        let bottom = (picture.height - MARGIN - 24.0 - free.under - 17.0 * label_rows.len() as f64).floor();
        let top = (free.top + 8.0).min(bottom - 20.0).floor();
        let y = y.between(bottom, top);

        let y_ticks = y.ticks((bottom - top) / 36.0);
        // The least room keeps the plot from jumping as zooming changes the ticks.
        let room = widest(&y_ticks).max(24.0).min(picture.width * 0.38);
        let label_columns = wrapped(&y.axis.label, NORMAL, picture.height - 2.0 * MARGIN, 2);
        let left = (MARGIN + 18.0 * label_columns.len() as f64 + room + 10.0).floor();
        let right = (picture.width - free.right).max(left + 20.0).floor();
        let x = x.between(left, right);

        for (value, text) in &y_ticks {
            let at = y.pixel(*value);
            if y.axis.names.is_none() {
                let (end, colour) = if free.ruled { (right, theme.grid) } else { (left - 4.0, theme.axis) };
                picture.hairline((left, at), (end, at), colour);
            }
            let colour = if y.axis.names.is_some() { theme.ink } else { theme.muted };
            let rows = wrapped(
                text,
                SMALL,
                room + 1.0,
                if (bottom - top) / y_ticks.len() as f64 > 30.0 { 2 } else { 1 },
            );
            for (row, text) in rows.iter().enumerate() {
                let shift = 14.0 * row as f64 - 7.0 * (rows.len() - 1) as f64;
                picture.text((left - 8.0, at + shift), text, Font::new(SMALL, colour, Align::Right));
            }
        }
        let x_ticks = spaced_ticks(&x, right - left);
        let room =
            if x.axis.names.is_some() { (right - left) / x_ticks.len() as f64 - 4.0 } else { f64::MAX };
        for (value, text) in &x_ticks {
            let at = x.pixel(*value);
            if x.axis.names.is_none() && free.ruled {
                picture.hairline((at, top), (at, bottom), theme.grid);
            }
            picture.hairline((at, bottom), (at, bottom + 4.0), theme.axis);
            let text = fitted(text, SMALL, room);
            let at = at.min(picture.width - 2.0 - text_width(&text, SMALL) / 2.0);
            picture.text((at, bottom + 15.0), &text, Font::new(SMALL, theme.muted, Align::Center));
        }
        picture.hairline((left, bottom), (right, bottom), theme.axis);

        let font = Font::new(NORMAL, theme.ink, Align::Center);
        for (row, text) in label_rows.iter().enumerate() {
            let centre = centred((left + right) / 2.0, text, picture.width);
            picture.text((centre, bottom + free.under + 36.0 + 17.0 * row as f64), text, font);
        }
        for (column, text) in label_columns.iter().enumerate() {
            let centre = centred((top + bottom) / 2.0, text, picture.height);
            picture.upright((MARGIN + 6.0 + 17.0 * column as f64, centre), text);
        }
        Self { x, y }
    }

    pub fn point(&self, x: f64, y: f64) -> Point {
        (self.x.pixel(x), self.y.pixel(y))
    }

    /// The top left and the bottom right corner.
    pub fn corners(&self) -> [Point; 2] {
        [(self.x.from, self.y.to), (self.x.to, self.y.from)]
    }

    pub fn window(&self) -> Window {
        let ([left, right], [bottom, top]) = (self.x.ends(), self.y.ends());
        let [from, to] = self.corners();
        [left, right, bottom, top, from.0, from.1, to.0 - from.0, to.1 - from.1]
    }
}

pub fn widest(ticks: &[(f64, String)]) -> f64 {
    ticks.iter().map(|(_, text)| text_width(text, SMALL)).fold(0.0, f64::max)
}

/// Ticks whose labels stand side by side in `length` pixels.
pub fn spaced_ticks(scale: &Scale, length: f64) -> Vec<(f64, String)> {
    let ticks = scale.ticks(length / 52.0);
    let widest = widest(&ticks);
    if widest > 36.0 { scale.ticks(length / (widest + 20.0)) } else { ticks }
}

/// The place nearest to `wanted` at which a centred label stays between 0 and `limit`.
pub fn centred(wanted: f64, text: &str, limit: f64) -> f64 {
    let half = text_width(text, NORMAL) / 2.0 + 2.0;
    wanted.min(limit - half).max(half)
}
