//! Horizontal bars, and the tornado.

use super::frame::{Frame, Room};
use super::picture::{Align, Font, Picture, SMALL, text_width};
use super::scale::Scale;
use super::theme::ink_on;
use super::{Axis, Bars, Chart};
use crate::numeric::digits::significant;

pub fn draw(picture: &mut Picture, chart: &Chart, bars: &Bars, top: f64) {
    let theme = picture.theme;
    let names = bars.bars.iter().rev().map(|bar| bar.name.clone()).collect();
    let rows = Axis { names: Some(names), ..chart.y.clone() };
    let x =
        Scale::rounded(&chart.x, &mut bars.bars.iter().flat_map(|bar| [bar.from, bar.to]).chain(bars.base));
    let top = if bars.base.is_some() { top + 12.0 } else { top };
    let frame = Frame::draw(picture, x, Scale::tight(&rows, &mut std::iter::empty()), Room::below(top));
    let half = ((frame.y.from - frame.y.to) / bars.bars.len() as f64 * 0.32).min(14.0);
    let base = bars.base.map(|base| frame.x.pixel(base)).filter(|base| base.is_finite());
    if let (Some(at), Some(value)) = (base, bars.base) {
        picture.hairline((at, frame.y.from), (at, frame.y.to), theme.ink);
        let text = format!("now {}", significant(value, 4));
        let at = at.min(picture.width - text_width(&text, SMALL) / 2.0 - 2.0);
        picture.text((at, frame.y.to - 10.0), &text, Font::new(SMALL, theme.ink, Align::Center));
    }
    for (index, bar) in bars.bars.iter().enumerate() {
        let y = frame.y.pixel((bars.bars.len() - 1 - index) as f64);
        let (from, to) = (frame.x.pixel(bar.from).max(frame.x.from), frame.x.pixel(bar.to));
        if !to.is_finite() {
            continue;
        }
        let (left, right) = (from.min(to), from.max(to).max(from.min(to) + 1.5));
        let split = base.map_or(left, |base| base.clamp(left, right));
        picture.rectangle((left, y - half), (split, y + half), theme.colour(1));
        picture.rectangle((split, y - half), (right, y + half), theme.colour(0));
        picture.spot((from, y), index, 0);
        picture.spot((to, y), index, 1);

        // A label stands beyond its end of the bar, or else inside, or else is left to the read-out.
        let mut room_inside = right - left - 10.0;
        let rising = from <= to;
        for (label, on_right) in [(&bar.to_label, rising), (&bar.from_label, !rising)] {
            let Some(label) = label else { continue };
            let width = text_width(label, SMALL) + 6.0;
            let (end, outward) = if on_right { (right, 5.0) } else { (left, -5.0) };
            let room_outside = if on_right { picture.width - right - 2.0 } else { left - frame.x.from };
            let align = |rightwards: bool| if rightwards { Align::Left } else { Align::Right };
            if width <= room_outside {
                picture.text((end + outward, y), label, Font::new(SMALL, theme.muted, align(on_right)));
            } else if width <= room_inside {
                room_inside -= width;
                let ground = theme.colour(usize::from(end - outward < split));
                picture.text((end - outward, y), label, Font::new(SMALL, ink_on(ground), align(!on_right)));
            }
        }
    }
}
