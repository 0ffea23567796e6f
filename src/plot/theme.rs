//! Colours. The palette follows Okabe and Ito and the ramp is viridis, which both suit colour-blind readers.

use std::fmt;

use serde::{Serialize, Serializer};

use super::Shading;

#[derive(Clone, Copy)]
pub struct Colour {
    rgb: [u8; 3],
    pub alpha: f64,
}

const fn hex(rgb: u32) -> Colour {
    Colour { rgb: [(rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8], alpha: 1.0 }
}

/// As `#rrggbb`, without the alpha.
impl fmt::Display for Colour {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{:02x}{:02x}{:02x}", self.rgb[0], self.rgb[1], self.rgb[2])
    }
}

impl Serialize for Colour {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

const VIRIDIS: [u32; 8] = [0x440154, 0x46327f, 0x365c8d, 0x277f8f, 0x1fa288, 0x4ac26e, 0xa0db39, 0xfee825];
/// Shades in the ramp. Enough to look smooth, and few enough for a small SVG.
pub const SHADES: usize = 40;

pub const WHITE: Colour = hex(0xffffff);
pub const BLACK: Colour = hex(0x10161d);

pub struct Theme {
    pub paper: Colour,
    pub ink: Colour,
    pub muted: Colour,
    pub axis: Colour,
    pub grid: Colour,
    pub sunken: Colour,
    pub water: Colour,
    /// An area with nothing in it.
    bare: Colour,
    palette: [u32; 8],
    /// How strongly each of the palette tints an area. Those of similar hue differ in lightness.
    tints: [f64; 8],
    /// The stretch of the ramp that stands out from the paper.
    visible_ramp: (f64, f64),
}

pub const LIGHT: Theme = Theme {
    paper: WHITE,
    ink: hex(0x15232e),
    muted: hex(0x566673),
    axis: hex(0x9aa5b1),
    grid: hex(0xe1e7ec),
    sunken: hex(0xeef2f5),
    water: hex(0x56b4e9),
    bare: hex(0xfbeed1),
    palette: [0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xb8a800, 0x6b7785],
    tints: [0.45, 0.42, 0.42, 0.5, 0.2, 0.68, 0.8, 0.6],
    visible_ramp: (0.04, 0.86),
};

pub const DARK: Theme = Theme {
    paper: hex(0x162029),
    ink: hex(0xe5edf3),
    muted: hex(0x9cadbb),
    axis: hex(0x66727f),
    grid: hex(0x2b3a47),
    sunken: hex(0x1e2a35),
    water: hex(0x3d95cc),
    bare: hex(0x273541),
    palette: [0x4aa8e8, 0xe69f00, 0x2cc298, 0xcc79a7, 0x9bd6f7, 0xf07f33, 0xe6d94a, 0x9aa7b4],
    // On a dark page, a weak amber turns to mud.
    tints: [0.45, 0.78, 0.42, 0.5, 0.2, 0.68, 0.8, 0.6],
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

    /// The colour of one of `count` kinds of area.
    pub fn area(&self, shading: Shading, kind: usize, count: usize) -> Colour {
        let tint = |colour: Colour, share: f64| blend(self.paper, colour, share);
        match shading {
            Shading::Level | Shading::Formula if kind == 0 => self.bare,
            Shading::Formula => tint(self.colour(0), 0.55),
            // Ordered in lightness in both themes, so that it reads without hue.
            Shading::Level => along(
                &[tint(self.colour(2), 0.24), tint(self.water, 0.9), blend(self.colour(0), self.ink, 0.35)],
                (kind - 1) as f64 / (count.max(3) - 2) as f64,
            ),
            Shading::Marking => {
                // Each time the palette comes round again, the pale colours are stronger and the strong paler.
                let (strength, shift) = (self.tints[kind % 8], [0.0, 0.4, 0.2][kind / 8 % 3]);
                tint(self.colour(kind), if strength < 0.55 { strength + shift } else { strength - shift })
            }
        }
    }
}

fn along(stops: &[Colour], share: f64) -> Colour {
    let place = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) } * (stops.len() - 1) as f64;
    let below = (place as usize).min(stops.len() - 2);
    blend(stops[below], stops[below + 1], place - below as f64)
}

pub fn ramp(share: f64) -> Colour {
    along(&VIRIDIS.map(hex), share)
}

pub fn shade(index: usize) -> Colour {
    ramp((index as f64 + 0.5) / SHADES as f64)
}

pub fn faded(colour: Colour, alpha: f64) -> Colour {
    Colour { alpha, ..colour }
}

pub fn blend(from: Colour, to: Colour, share: f64) -> Colour {
    let mix = |a: u8, b: u8| (f64::from(a) + (f64::from(b) - f64::from(a)) * share).round() as u8;
    Colour { rgb: [0, 1, 2].map(|channel| mix(from.rgb[channel], to.rgb[channel])), alpha: 1.0 }
}

/// Black or white, whichever reads better on `ground`.
pub fn ink_on(ground: Colour) -> Colour {
    let [red, green, blue] = ground.rgb.map(f64::from);
    if 0.299 * red + 0.587 * green + 0.114 * blue > 125.0 { BLACK } else { WHITE }
}
