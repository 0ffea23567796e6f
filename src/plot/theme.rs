//! Colours. The palette follows Okabe and Ito and the ramp is viridis, which both suit colour-blind readers.

use plotters::style::colors::colormaps::ViridisRGB;
use plotters::style::{RGBAColor, RGBColor};

pub type Colour = RGBAColor;

const fn hex(rgb: u32) -> Colour {
    RGBAColor((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8, 1.0)
}

pub const WHITE: Colour = hex(0xffffff);
pub const BLACK: Colour = hex(0x10161d);

pub struct Theme {
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub axis: Colour,
    pub grid: Colour,
    palette: [u32; 8],
    /// The stretch of the ramp that stands out from the paper.
    visible_ramp: (f64, f64),
}

pub const LIGHT: Theme = Theme {
    paper: WHITE,
    ink: hex(0x15232e),
    muted: hex(0x566673),
    axis: hex(0x9aa5b1),
    grid: hex(0xe1e7ec),
    palette: [0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xb8a800, 0x6b7785],
    visible_ramp: (0.04, 0.86),
};

pub const DARK: Theme = Theme {
    paper: hex(0x162029),
    ink: hex(0xe5edf3),
    muted: hex(0x9cadbb),
    axis: hex(0x66727f),
    grid: hex(0x2b3a47),
    palette: [0x4aa8e8, 0xe69f00, 0x2cc298, 0xcc79a7, 0x9bd6f7, 0xf07f33, 0xe6d94a, 0x9aa7b4],
    visible_ramp: (0.3, 1.0),
};

impl Theme {
    pub fn colour(&self, index: usize) -> Colour {
        hex(self.palette[index % self.palette.len()])
    }

    /// The colour of one of `count` things that have an order.
    pub fn ordered(&self, index: usize, count: usize) -> Colour {
        let (from, to) = self.visible_ramp;
        ramp(from + (to - from) * index as f64 / (count.max(2) - 1) as f64)
    }
}

pub fn ramp(share: f64) -> Colour {
    let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
    let RGBColor(red, green, blue) = ViridisRGB::get_color(share);
    RGBAColor(red, green, blue, 1.0)
}

pub fn faded(colour: Colour, alpha: f64) -> Colour {
    RGBAColor(colour.0, colour.1, colour.2, alpha)
}

pub fn blend(from: Colour, to: Colour, share: f64) -> Colour {
    let mix = |a: u8, b: u8| (f64::from(a) + (f64::from(b) - f64::from(a)) * share).round() as u8;
    RGBAColor(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2), 1.0)
}

/// Black or white, whichever reads better on `ground`.
pub fn ink_on(ground: Colour) -> Colour {
    let luma = 0.299 * f64::from(ground.0) + 0.587 * f64::from(ground.1) + 0.114 * f64::from(ground.2);
    if luma > 125.0 { BLACK } else { WHITE }
}
