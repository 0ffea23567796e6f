//! From data to pixels along one axis, and its ticks.

use super::Axis;
use crate::numeric::digits::round_up;

#[derive(Clone)]
pub struct Scale<'a> {
    pub axis: &'a Axis,
    /// The ends, as logarithms on a logarithmic axis.
    low: f64,
    high: f64,
    log: bool,
    /// The pixels of the two ends.
    pub from: f64,
    pub to: f64,
}

impl<'a> Scale<'a> {
    /// A scale that ends exactly where the data or the axis's range does.
    pub fn tight(axis: &'a Axis, data: &mut dyn Iterator<Item = f64>) -> Self {
        let log = axis.log == Some(true) && axis.names.is_none();
        let mut scale = Self { axis, low: f64::INFINITY, high: f64::NEG_INFINITY, log, from: 0.0, to: 1.0 };
        for value in data.chain(axis.range.into_iter().flatten()) {
            let value = scale.transformed(value);
            if value.is_finite() {
                (scale.low, scale.high) = (scale.low.min(value), scale.high.max(value));
            }
        }
        if let Some(names) = &axis.names {
            (scale.low, scale.high) = (-0.5, names.len().max(1) as f64 - 0.5);
        } else if scale.low > scale.high {
            (scale.low, scale.high) = (0.0, 1.0);
        } else if scale.high - scale.low <= 1e-9 * scale.high.abs() {
            let room = if scale.low == 0.0 { 1.0 } else { scale.low.abs() / 10.0 };
            (scale.low, scale.high) =
                (scale.low - if scale.low == 0.0 { 0.0 } else { room }, scale.high + room);
        }
        scale
    }

    /// A scale that ends on round numbers, unless the axis's range holds all the data.
    pub fn rounded(axis: &'a Axis, data: &mut dyn Iterator<Item = f64>) -> Self {
        let mut scale = Self::tight(axis, data);
        if axis.names.is_none() {
            let step = if scale.log { 1.0 } else { scale.step(8.0) };
            let [low, high] = axis.range.unwrap_or([f64::NAN; 2]).map(|end| scale.transformed(end));
            if scale.low != low {
                scale.low = (scale.low / step + 1e-6).floor() * step;
            }
            if scale.high != high {
                scale.high = (scale.high / step - 1e-6).ceil() * step;
            }
        }
        scale
    }

    /// A scale without an axis of its own.
    pub fn from_zero(high: f64) -> Self {
        static UNNAMED: Axis = Axis { label: String::new(), range: None, names: None, log: None };
        Self::tight(&UNNAMED, &mut [0.0, high].into_iter())
    }

    /// Adds `share` of the span at each end.
    pub fn padded(mut self, share: f64) -> Self {
        let room = (self.high - self.low) * share;
        (self.low, self.high) = (self.low - room, self.high + room);
        self
    }

    pub fn between(self, from: f64, to: f64) -> Self {
        Self { from, to, ..self }
    }

    /// The values at the two ends of an axis that is not logarithmic.
    pub fn ends(&self) -> [f64; 2] {
        [self.low, self.high]
    }

    fn transformed(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    /// 0 at the low end and 1 at the high end.
    pub fn share(&self, value: f64) -> f64 {
        (self.transformed(value) - self.low) / (self.high - self.low)
    }

    pub fn pixel(&self, value: f64) -> f64 {
        self.from + self.share(value) * (self.to - self.from)
    }

    /// Like `pixel`, but never beyond the ends.
    pub fn pixel_within(&self, value: f64) -> f64 {
        self.from + self.share(value).clamp(0.0, 1.0) * (self.to - self.from)
    }

    /// The least of 1, 2 and 5 times a power of ten that cuts the span into at most `parts`.
    fn step(&self, parts: f64) -> f64 {
        round_up((self.high - self.low) / parts.max(2.0) * (1.0 - 1e-9), &[1.0, 2.0, 5.0])
    }

    /// Labelled values that cut the axis into at most about `parts`.
    pub fn ticks(&self, parts: f64) -> Vec<(f64, String)> {
        if let Some(names) = &self.axis.names {
            return names.iter().enumerate().map(|(i, name)| (i as f64, name.clone())).collect();
        }
        let mut step = self.step(parts.min(50.0));
        if self.log {
            step = step.max(1.0);
        }
        let multiples = |step: f64| {
            let first = (self.low / step - 1e-6).ceil();
            (0..60)
                .map(move |i| (first + f64::from(i)) * step)
                .take_while(move |&v| v <= self.high + step * 1e-6)
        };
        if self.log {
            return multiples(step).map(|power| 10f64.powf(power)).map(|v| (v, label(v, v, v))).collect();
        }
        if multiples(step).count() < 2 {
            step = self.step(5.0);
        }
        let largest = self.low.abs().max(self.high.abs());
        multiples(step).map(|value| (value, label(value, step, largest))).collect()
    }
}

/// `value` with the digits that tell ticks `step` apart, in one notation for an axis that reaches `largest`.
fn label(value: f64, step: f64, largest: f64) -> String {
    let magnitude = |x: f64| (x.abs().log10() + 1e-9).floor();
    let text = if value.abs() < step / 2.0 {
        "0".to_owned()
    } else if (0.99e-3..1e7).contains(&largest) {
        format!("{value:.*}", (-magnitude(step)).max(0.0) as usize)
    } else {
        format!("{value:.*e}", (magnitude(value) - magnitude(step)).max(0.0) as usize)
    };
    text.replace('-', "−")
}
