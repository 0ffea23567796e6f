//! The density of s under the diagram, shaded where the formula holds.

use super::Density;
use super::frame::{Frame, MARGIN};
use super::picture::{Align, Font, Picture, SMALL, fitted};
use super::scale::Scale;
use super::strips::under;
use super::theme::faded;

/// Draws it between two heights, and returns its frame.
pub fn draw<'a>(picture: &mut Picture, density: &Density, x: &Scale<'a>, top: f64, bottom: f64) -> Frame<'a> {
    let theme = picture.theme;
    let highest = |from: f64, to: f64| {
        let between = density.curve.iter().filter(|[s, _]| (from..=to).contains(&x.pixel(*s)));
        between.fold(0.0, |most, point| point[1].max(most))
    };
    // The caption goes to the side on which the curve is lower, and the curve stays under it.
    let narrow = x.to - x.from < 336.0;
    let (wide, tall) = if narrow { (60.0, 17.0) } else { (228.0, 33.0) };
    let (at_left, at_right) = (highest(x.from, x.from + wide), highest(x.to - wide, x.to));
    let clear = at_left.min(at_right) / (1.0 - tall / (bottom - top));
    let y = Scale::from_zero(clear.max(1.08 * highest(f64::MIN, f64::MAX))).between(bottom, top);
    let frame = Frame { x: x.clone(), y };

    let area = |share: f64| under(&density.curve, &|[s, value]| frame.point(s, value * share));
    picture.group(frame.corners(), "", "", |picture| {
        picture.polygon(area(1.0), theme.sunken);
        for part in &density.shares {
            let (from, to) = (x.pixel_within(part.from), x.pixel_within(part.to));
            if to - from >= 0.05 {
                picture.group([(from, top), (to, bottom)], "diagram-shade", "", |picture| {
                    picture.polygon(area(part.share), faded(theme.colour(0), 0.55));
                });
            }
        }
        picture.line(density.curve.iter().map(|&[s, value]| frame.point(s, value)).collect(), theme.ink, 1.5);
    });
    picture.hairline((x.from, top), (x.from, bottom), theme.axis);
    picture.hairline((x.from, bottom), (x.to, bottom), theme.axis);
    picture.upright((MARGIN + 6.0, (top + bottom) / 2.0), "Density");
    picture.text((x.from - 8.0, bottom), "0", Font::new(SMALL, theme.muted, Align::Right));

    let (side, align) = if at_right <= at_left { (x.to, Align::Right) } else { (x.from + 6.0, Align::Left) };
    let mut caption = |height: f64, text: &str, font: Font| {
        picture.text((side, top + height), &fitted(text, SMALL, 0.8 * (x.to - x.from)), font);
    };
    if !narrow {
        caption(7.0, &format!("g(s): {}", density.distribution), Font::new(SMALL, theme.muted, align));
    }
    if let Some(total) = &density.total {
        let endless = density.shares.last().is_some_and(|last| last.to == f64::INFINITY);
        let tail = if endless && density.beyond > 0.002 { ", with the tail →" } else { "" };
        let text = if narrow { total.clone() } else { format!("Shaded area: {total}{tail}") };
        caption(tall - 10.0, &text, Font { bold: true, ..Font::new(SMALL, theme.ink, align) });
    }
    frame
}
