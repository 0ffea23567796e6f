//! A laid-out chart, and painting it with plotters.

use plotters::element::{DashedPathElement, Drawable};
use plotters::prelude::{DrawingBackend, SVGBackend};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, FontFamily, FontStyle, FontTransform};

use super::Look;
use super::theme::{self, Colour, Theme};

pub type Point = (f64, f64);

pub const SMALL: f64 = 12.0;
pub const NORMAL: f64 = 13.0;

#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: Colour,
    pub align: HPos,
    pub bold: bool,
    /// Reads from bottom to top.
    pub upright: bool,
}

impl Font {
    pub fn new(size: f64, colour: Colour, align: HPos) -> Self {
        Self { size, colour, align, bold: false, upright: false }
    }
}

pub(super) enum Shape {
    Polygon(Vec<Point>, Colour),
    Line { points: Vec<Point>, colour: Colour, width: f64, dashed: bool },
    Dot(Point, f64, Colour),
    Text(Point, String, Font),
}

pub struct Picture {
    pub(super) width: f64,
    pub(super) height: f64,
    pub(super) theme: &'static Theme,
    pub(super) shapes: Vec<Shape>,
    /// Four numbers for each datum: where it was drawn, then its series and its index there.
    pub spots: Vec<f32>,
}

impl Picture {
    /// Back-end units to a CSS pixel. plotters has whole units only, which would make curves jagged.
    pub const FINENESS: f64 = 8.0;

    pub(super) fn new(look: Look) -> Self {
        let theme = if look.dark { &theme::DARK } else { &theme::LIGHT };
        let (width, height) = (look.width.max(200.0), look.height.max(140.0));
        Self { width, height, theme, shapes: Vec::new(), spots: Vec::new() }
    }

    pub(super) fn polygon(&mut self, points: Vec<Point>, colour: Colour) {
        self.shapes.push(Shape::Polygon(points, colour));
    }

    pub(super) fn rectangle(&mut self, a: Point, b: Point, colour: Colour) {
        self.polygon(vec![a, (b.0, a.1), b, (a.0, b.1)], colour);
    }

    pub(super) fn line(&mut self, points: Vec<Point>, colour: Colour, width: f64) {
        self.shapes.push(Shape::Line { points, colour, width, dashed: false });
    }

    pub(super) fn dashes(&mut self, points: Vec<Point>, colour: Colour, width: f64) {
        self.shapes.push(Shape::Line { points, colour, width, dashed: true });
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
            // XML has no way to write most control characters.
            let unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
            self.shapes.push(Shape::Text(at, text.replace(unwritable, " "), font));
        }
    }

    pub(super) fn spot(&mut self, at: Point, series: usize, index: usize) {
        self.spots.extend([at.0 as f32, at.1 as f32, series as f32, index as f32]);
    }

    /// Paints in units of 1 / [`Self::FINENESS`] pixel. Font sizes are multiplied by `font_scale`.
    pub fn paint<B: DrawingBackend>(&self, backend: &mut B, font_scale: f64) -> Option<()> {
        let unit = |length: f64| (length * Self::FINENESS).round() as i32;
        let place = |&(x, y): &Point| (unit(x), unit(y));
        for shape in &self.shapes {
            match shape {
                Shape::Polygon(points, colour) => {
                    backend.fill_polygon(points.iter().map(place), &colour.filled())
                }
                Shape::Line { points, colour, width, dashed } => {
                    let (points, style) =
                        (points.iter().map(place), colour.stroke_width(unit(*width) as u32));
                    if *dashed {
                        let dashes = DashedPathElement::new(points.clone(), unit(6.0), unit(4.0), style);
                        dashes.draw(points, backend, (0, 0))
                    } else {
                        backend.draw_path(points, &style)
                    }
                }
                Shape::Dot(at, radius, colour) => {
                    backend.draw_circle(place(at), unit(*radius) as u32, &colour.filled(), true)
                }
                Shape::Text(at, text, font) => {
                    let weight = if font.bold { FontStyle::Bold } else { FontStyle::Normal };
                    let size = font.size * Self::FINENESS * font_scale;
                    let style = FontDesc::new(FontFamily::Name("Inter, system-ui, sans-serif"), size, weight)
                        .transform(if font.upright { FontTransform::Rotate270 } else { FontTransform::None })
                        .color(&font.colour)
                        .pos(Pos::new(font.align, VPos::Center));
                    backend.draw_text(text, &style, place(at))
                }
            }
            .ok()?;
        }
        Some(())
    }

    /// A whole SVG document, on the theme's paper.
    pub fn svg(&self) -> String {
        /// plotters' SVG back end divides font sizes by this.
        const FONT_SCALE: f64 = 1.24;
        let size = ((self.width * Self::FINENESS) as u32, (self.height * Self::FINENESS) as u32);
        let mut svg = String::new();
        let mut backend = SVGBackend::with_string(&mut svg, size);
        let corner = (size.0 as i32, size.1 as i32);
        backend
            .draw_rect((0, 0), corner, &self.theme.paper.filled(), true)
            .expect("a string takes any shape");
        self.paint(&mut backend, FONT_SCALE).expect("a string takes any shape");
        drop(backend);
        // The view box keeps the fine units, and the outer size goes back to pixels.
        let fine = format!(r#"width="{}" height="{}""#, size.0, size.1);
        let shown = format!(r#"width="{}" height="{}" stroke-linejoin="round""#, self.width, self.height);
        svg.replacen(&fine, &shown, 1)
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
