//! The one painter: a picture's shapes as SVG, for a file and for the page alike.

use std::fmt::{self, Display, Formatter, Write};

use serde::Serializer;

use super::picture::{Align, Point, Shape};
use super::theme::Colour;

#[cfg(any(feature = "cli", test))]
impl super::Picture {
    /// A whole SVG document, on the theme's paper.
    pub fn svg(&self) -> String {
        let (width, height, paper) = (self.width, self.height, self.theme.paper);
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"
  viewBox="0 0 {width} {height}" font-family="Inter, system-ui, sans-serif">
<rect width="{width}" height="{height}" fill="{paper}"/>
{}</svg>
"#,
            Markup(&self.shapes)
        )
    }
}

pub(super) fn markup<S: Serializer>(shapes: &[Shape], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&Markup(shapes))
}

struct Markup<'a>(&'a [Shape]);

impl Display for Markup<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(r#"<g stroke-linejoin="round">"#)?;
        self.0.iter().try_for_each(|shape| writeln!(out, "{shape}"))?;
        out.write_str("</g>")
    }
}

impl Display for Shape {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let fill = |colour: &Colour| Paint("fill", *colour);
        let stroke = |colour: &Colour| Paint("stroke", *colour);
        match self {
            Self::Polygon(points, colour) => write!(out, r#"<path d="{}" {}/>"#, Path(points), fill(colour)),
            Self::Facets(facets, face, edge) => {
                out.write_str(r#"<path d=""#)?;
                facets.iter().try_for_each(|corners| write!(out, "{}z", Path(corners)))?;
                write!(out, r#"" {} {} stroke-width="0.6"/>"#, fill(face), stroke(edge))
            }
            Self::Line { points, colour, width, dash } => {
                let (path, paint) = (Path(points), stroke(colour));
                write!(out, r#"<path d="{path}" fill="none" {paint} stroke-width="{width}""#)?;
                dash.iter().try_for_each(|[on, off]| write!(out, r#" stroke-dasharray="{on} {off}""#))?;
                out.write_str("/>")
            }
            Self::Dot((x, y), r, colour) => {
                write!(out, r#"<circle cx="{}" cy="{}" r="{r}" {}/>"#, Pixels(*x), Pixels(*y), fill(colour))
            }
            Self::Text((x, y), text, font) => {
                let (x, y, size, paint) = (Pixels(*x), Pixels(*y), font.size, fill(&font.colour));
                let anchor = match font.align {
                    Align::Left => "start",
                    Align::Center => "middle",
                    Align::Right => "end",
                };
                let turn = if font.upright { " rotate(-90)" } else { "" };
                let weight = if font.bold { r#" font-weight="600""# } else { "" };
                write!(out, r#"<text transform="translate({x} {y}){turn}" dy="0.35em" {paint}{weight}"#)?;
                write!(out, r#" font-size="{size}" text-anchor="{anchor}">{}</text>"#, Escaped(text))
            }
            Self::Group { corners: [from, to], class, name } => {
                let [x, y, width, height] = [from.0, from.1, to.0 - from.0, to.1 - from.1].map(Pixels);
                write!(out, r#"<svg class="{class}" data-name="{}" x="{x}" y="{y}""#, Escaped(name))?;
                write!(out, r#" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">"#)
            }
            Self::End => out.write_str("</svg>"),
        }
    }
}

/// A length to a hundredth of a pixel. Whole numbers print several times faster than floats.
struct Pixels(f64);

impl Display for Pixels {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (sign, hundredths) = (if self.0 < 0.0 { "-" } else { "" }, (self.0.abs() * 100.0).round() as u64);
        write!(out, "{sign}{}.{:02}", hundredths / 100, hundredths % 100)
    }
}

struct Path<'a>(&'a [Point]);

impl Display for Path<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        for (index, &(x, y)) in self.0.iter().enumerate() {
            write!(out, "{}{} {}", if index == 0 { 'M' } else { 'L' }, Pixels(x), Pixels(y))?;
        }
        Ok(())
    }
}

/// The attribute `fill` or `stroke`, with its opacity.
struct Paint(&'static str, Colour);

impl Display for Paint {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self(name, colour) = self;
        write!(out, r#"{name}="{colour}""#)?;
        if colour.alpha < 1.0 { write!(out, r#" {name}-opacity="{}""#, colour.alpha) } else { Ok(()) }
    }
}

/// Users' text, which stays text in an element and in an attribute.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '&' => out.write_str("&amp;"),
            '"' => out.write_str("&quot;"),
            // XML has no way to write most control characters.
            '\0'..='\u{1f}' | '\u{7f}'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => out.write_char(' '),
            _ => out.write_char(letter),
        })
    }
}
