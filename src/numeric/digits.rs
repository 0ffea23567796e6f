//! Numbers as people read them: rounded in decimal, and with no more digits than their bounds support.

use super::Estimate;

/// The power of ten of the first digit.
pub fn magnitude(value: f64) -> f64 {
    value.abs().log10().floor()
}

/// The nearest number with `digits` significant digits, which prints as short as that.
pub fn rounded(value: f64, digits: usize) -> f64 {
    let decimals = digits.max(1) as f64 - 1.0 - magnitude(value);
    let scale = 10f64.powi(decimals as i32);
    let whole = (value * scale).round();
    // Printing is slow, and only needed where the scale is not exact or the product's rounding could tip the result.
    if digits <= 14 && (0.0..=22.0).contains(&decimals) && (value * scale - whole).abs() < 0.45 {
        return whole / scale;
    }
    format!("{value:.*e}", digits.max(1) - 1).parse().unwrap_or(value)
}

/// The least of the ascending `factors`, from 1 to below 10, times a power of ten that is at least `value`.
pub fn round_up(value: f64, factors: &[f64]) -> f64 {
    let power = 10f64.powf(magnitude(value));
    let mut steps = factors.iter().chain(&[10.0]).map(|factor| rounded(factor * power, 12));
    steps.find(|&step| step >= value * (1.0 - 1e-12)).unwrap_or(value)
}

/// With an exponent only where it is tiny, or `large` or more.
fn written(value: f64, large: f64) -> String {
    if value == 0.0 || (1e-5..large).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// With every digit, so that it reads back as the same number.
pub fn in_full(value: f64) -> String {
    written(value, 1e15)
}

/// With at most `digits` significant digits and no trailing zeros.
pub fn significant(value: f64, digits: usize) -> String {
    written(rounded(value, digits) + 0.0, 1e12)
}

/// For a message: ten digits at most, so that rounding noise does not show.
pub fn decimal(value: f64) -> String {
    in_full(rounded(value, 10) + 0.0)
}

/// A check's bound with all the digits that its writer gave it. One just below 1 is not 1.
pub fn as_written(value: f64) -> String {
    let short = rounded(value, 15);
    in_full(if short == 1.0 { value } else { short } + 0.0)
}

/// For a sentence: with a true minus sign, and no digit is cut before the point.
pub fn typeset(value: f64, digits: usize) -> String {
    let (size, sign) = (value.abs(), if value < 0.0 { "−" } else { "" });
    let digits = if size < 1e12 { digits.max((magnitude(size) + 1.0) as usize) } else { digits };
    if size.is_infinite() { format!("{sign}∞") } else { format!("{sign}{}", significant(size, digits)) }
}

/// A value with `most` digits, or with fewer where its bounds are too wide for them to mean anything.
pub fn bounded(Estimate { value, low, high }: Estimate, most: usize) -> String {
    let meant = magnitude(value) - magnitude((high - low) / 2.0) + 2.0;
    let mut digits = if meant.is_nan() { most as f64 } else { meant.clamp(2.0, most as f64) };
    // Being close to 1 is not being certain.
    if value < 1.0 && (high < 1.0 - 1e-13 || high - low > 1e-9) {
        digits = digits.max(-magnitude(1.0 - value) + 1.0);
    }
    significant(value, digits.min(15.0) as usize)
}

/// An interval, rounded outwards to two digits of its width.
pub fn interval(low: f64, high: f64) -> String {
    let unit = 10f64.powf(magnitude((high - low) / 2.0) - 1.0);
    let outwards = [(low / unit).floor() * unit, (high / unit).ceil() * unit];
    let [low, high] = if unit.is_normal() { outwards } else { [low, high] };
    format!("{} to {}", significant(low, 12), significant(high, 12))
}

#[cfg(test)]
mod tests;
