//! Where a function changes sign.
//!
//! Every trial lies strictly inside a [`Bracket`], so the root is never lost. It is Newton's step where the
//! caller knows a slope, and else the Illinois rule's. A halving takes its place where it leaves the bracket
//! or gains too little, so the search ends for any function, with jumps or without.

/// Newton's steps may close in from one side for long, so they are counted instead of judged by the width.
const NEWTON_STEPS: u32 = 64;

/// An interval in which a function passes from negative to not negative, or back. NaN is not negative.
pub struct Bracket {
    pub ends: [f64; 2],
    /// The function at the ends, where it is known, less what the Illinois rule has taken off.
    values: [f64; 2],
    falls: bool,
    tolerance: f64,
    newton: Option<f64>,
    steps: u32,
    last_moved: Option<usize>,
    /// Before each of the last two steps.
    widths: [f64; 2],
}

impl Bracket {
    /// Around a root of a function with these `values` at the `ends`, to be narrowed to a width of `tolerance`.
    ///
    /// A tolerance of 0 asks for neighbouring floats, between ends that are not negative. Halving then goes by the
    /// count of floats, so that 64 halvings suffice whatever the scale, even up to infinity.
    #[inline]
    pub fn new(ends: [f64; 2], values: [f64; 2], tolerance: f64) -> Self {
        let (falls, widths) = (values[1] < 0.0, [f64::INFINITY; 2]);
        Self { ends, values, falls, tolerance, newton: None, steps: 0, last_moved: None, widths }
    }

    /// Around the root of a rising function, to be found to full precision. The first trial is `guess`.
    #[inline]
    pub fn rising(low: f64, high: f64, guess: f64) -> Self {
        Self { newton: Some(guess), ..Self::new([low, high], [f64::NAN; 2], 0.0) }
    }

    /// Where to evaluate the function next, unless the bracket is narrow enough.
    #[inline]
    pub fn trial(&self) -> Option<f64> {
        let ([low, high], [first, second]) = (self.ends, self.values);
        let (width, margin) = (high - low, self.tolerance / 2.0);
        // Keeping clear of the ends closes the bracket once one end has all but arrived.
        let clear = |x: f64| x.max(low + margin).min(high - margin);
        let share = first / (first - second);
        let proposal = match self.newton {
            _ if width <= self.tolerance => return None,
            Some(newton) if self.steps <= NEWTON_STEPS => newton,
            None if share.is_finite() && width <= self.widths[0] / 2.0 => clear(low + share * width),
            _ => f64::NAN,
        };
        let inside = |x: &f64| low < *x && *x < high;
        Some(proposal).filter(inside).or_else(|| {
            let by_count = f64::from_bits(low.abs().to_bits().midpoint(high.to_bits()));
            Some(if self.tolerance > 0.0 { low + 0.5 * width } else { by_count }).filter(inside)
        })
    }

    /// Moves an end to `x`, where the function has this `value` and perhaps a known `slope`.
    #[inline]
    pub fn narrow(&mut self, x: f64, value: f64, slope: Option<f64>) {
        let moved = usize::from((value < 0.0) == self.falls);
        self.widths = [self.widths[1], self.ends[1] - self.ends[0]];
        (self.ends[moved], self.values[moved]) = (x, value);
        if self.last_moved.replace(moved) == Some(moved) {
            self.values[1 - moved] /= 2.0;
        }
        (self.newton, self.steps) = (slope.map(|slope| x - value / slope), self.steps + 1);
    }

    /// The first trial at which the value is within `noise` of 0, or else the upper end of the last bracket.
    /// `function` gives the value and the slope.
    #[inline]
    pub fn solve(mut self, noise: f64, mut function: impl FnMut(f64) -> (f64, Option<f64>)) -> f64 {
        while let Some(x) = self.trial() {
            let (value, slope) = function(x);
            if value.abs() <= noise {
                return x;
            }
            self.narrow(x, value, slope);
        }
        self.ends[1]
    }
}

/// The least float above `low` ≥ 0 at which `test` has turned true, or else `high`.
pub fn first_where(low: f64, high: f64, test: &dyn Fn(f64) -> bool) -> f64 {
    // A NaN says on which side a point is, and nothing of how far.
    Bracket::rising(low, high, f64::NAN).solve(0.0, |x| (if test(x) { f64::NAN } else { -1.0 }, None))
}
