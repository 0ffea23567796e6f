//! A laid-out chart.

use serde::Serialize;

use super::Look;
use super::theme::{self, Colour, Theme};

pub type Point = (f64, f64);

/// A part of the plane on a rectangle of pixels: its left, right, bottom and top values, and then the
/// rectangle's left, top, width and height.
pub type Window = [f64; 8];

pub const SMALL: f64 = 12.0;
pub const NORMAL: f64 = 13.0;

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Center,
    Right,
}

#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: Colour,
    pub align: Align,
    pub bold: bool,
    /// Reads from bottom to top.
    pub upright: bool,
}

impl Font {
    pub fn new(size: f64, colour: Colour, align: Align) -> Self {
        Self { size, colour, align, bold: false, upright: false }
    }
}

pub(super) enum Shape {
    Polygon(Vec<Point>, Colour),
    /// With the colours of their faces and of their edges.
    Facets(Vec<[Point; 4]>, Colour, Colour),
    /// `dash` is the length of a dash and of a gap.
    Line {
        points: Vec<Point>,
        colour: Colour,
        width: f64,
        dash: Option<[u8; 2]>,
    },
    Dot(Point, f64, Colour),
    Text(Point, String, Font),
    /// The shapes up to its `End` show only between two corners. The page finds them by class and name.
    Group {
        corners: [Point; 2],
        class: &'static str,
        name: String,
    },
    End,
}

/// Where a datum was drawn, with its series and its index there.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Spot {
    left: f64,
    top: f64,
    series: usize,
    index: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Picture {
    pub(super) width: f64,
    pub(super) height: f64,
    #[serde(skip)]
    pub(super) theme: &'static Theme,
    #[serde(rename = "markup", serialize_with = "super::svg::markup")]
    #[cfg_attr(test, ts(as = "String"))]
    pub(super) shapes: Vec<Shape>,
    spots: Vec<Spot>,
    /// For the page's cursors: the plot of strips or areas, and then each of its parts that is shown.
    pub(super) windows: Vec<Option<Window>>,
    /// The colour of each kind of area.
    #[cfg_attr(test, ts(as = "Vec<String>"))]
    pub(super) colours: Vec<Colour>,
}

impl Picture {
    pub(super) fn new(look: Look) -> Self {
        let theme = if look.dark { &theme::DARK } else { &theme::LIGHT };
        let (width, height) = (look.width.max(200.0), look.height.max(140.0));
        Self { width, height, theme, shapes: vec![], spots: vec![], windows: vec![], colours: vec![] }
    }

    pub(super) fn polygon(&mut self, points: Vec<Point>, colour: Colour) {
        self.shapes.push(Shape::Polygon(points, colour));
    }

    pub(super) fn rectangle(&mut self, a: Point, b: Point, colour: Colour) {
        self.polygon(vec![a, (b.0, a.1), b, (a.0, b.1)], colour);
    }

    pub(super) fn line(&mut self, points: Vec<Point>, colour: Colour, width: f64) {
        self.shapes.push(Shape::Line { points, colour, width, dash: None });
    }

    pub(super) fn dashes(&mut self, points: Vec<Point>, colour: Colour, width: f64) {
        self.shapes.push(Shape::Line { points, colour, width, dash: Some([6, 4]) });
    }

    /// A faint line that leads the eye.
    pub(super) fn guide(&mut self, a: Point, b: Point, colour: Colour) {
        self.shapes.push(Shape::Line { points: vec![a, b], colour, width: 1.0, dash: Some([1, 3]) });
    }

    pub(super) fn group(
        &mut self,
        corners: [Point; 2],
        class: &'static str,
        name: &str,
        draw: impl FnOnce(&mut Self),
    ) {
        self.shapes.push(Shape::Group { corners, class, name: name.to_owned() });
        draw(self);
        self.shapes.push(Shape::End);
    }

    /// A level or upright line, moved onto the pixel grid so that it stays sharp.
    pub(super) fn hairline(&mut self, a: Point, b: Point, colour: Colour) {
        let snap = |(x, y): Point| (x.floor() + 0.5, y.floor() + 0.5);
        self.line(vec![snap(a), snap(b)], colour, 1.0);
    }

    pub(super) fn dot(&mut self, at: Point, radius: f64, colour: Colour) {
        self.shapes.push(Shape::Dot(at, radius, colour));
    }

    /// A dot that shows on any ground.
    pub(super) fn marker(&mut self, at: Point) {
        self.dot(at, 6.0, theme::WHITE);
        self.dot(at, 4.0, theme::BLACK);
    }

    /// Text whose middle is at the height of `at`.
    pub(super) fn text(&mut self, at: Point, text: &str, font: Font) {
        if !text.is_empty() {
            self.shapes.push(Shape::Text(at, text.to_owned(), font));
        }
    }

    /// The name of an axis that runs upwards.
    pub(super) fn upright(&mut self, at: Point, text: &str) {
        self.text(at, text, Font { upright: true, ..Font::new(NORMAL, self.theme.ink, Align::Center) });
    }

    pub(super) fn spot(&mut self, (left, top): Point, series: usize, index: usize) {
        self.spots.push(Spot { left, top, series, index });
    }
}

/// A generous estimate of the width of `text`, as no font is at hand to measure.
pub fn text_width(text: &str, size: f64) -> f64 {
    let em = |c: char| match c {
        ' ' | '.' | ',' | ':' | ';' | '\'' | '|' | 'i' | 'j' | 'l' => 0.31,
        '(' | ')' | '[' | ']' | '/' | '-' | 'f' | 'r' | 't' | 'I' => 0.4,
        'm' | 'w' | 'M' | 'W' | '%' | '=' | '<' | '>' => 0.9,
        'A'..='Z' | '−' => 0.72,
        '\u{2e80}'.. => 1.0,
        _ => 0.62,
    };
    size * text.chars().map(em).sum::<f64>()
}

/// `text`, cut short with an ellipsis if it is wider than `room`.
pub fn fitted(text: &str, size: f64, room: f64) -> String {
    if text_width(text, size) <= room {
        return text.to_owned();
    }
    let mut used = size;
    let fits = |c: &char| {
        used += text_width(c.encode_utf8(&mut [0; 4]), size);
        used <= room
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// `text` broken at spaces into at most `most` lines that fit `room`.
pub fn wrapped(text: &str, size: f64, room: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let full = lines.len() == most;
        match lines.last_mut() {
            Some(line) if full || text_width(line, size) + text_width(word, size) + size / 3.0 <= room => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.iter().map(|line| fitted(line, size, room)).collect()
}
