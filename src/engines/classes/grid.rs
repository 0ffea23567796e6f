//! Time in whole ticks, so that delays that coincide on paper coincide exactly, in any unit.

/// A time or a duration. The engine's rates and densities are per tick.
pub type Tick = i64;

/// Later than any analysis looks, and small enough to add a few of.
pub const NEVER: Tick = 1 << 58;

/// Up to this many ticks, the rounding of a decimal input stays well below half a tick.
const MOST_TICKS: f64 = 2e14;

/// Ticks in the shortest duration of interest, where the horizon leaves room for them.
const RESOLUTION: f64 = 1e12;

#[derive(Clone, Copy, Debug)]
pub struct Grid {
    /// Ticks in the model's unit of time.
    scale: f64,
    /// A duration that divides the delays, or is near the shortest. Cuts at its multiples tend to coincide.
    step: Tick,
    /// Whether every duration is a whole number of ticks.
    exact: bool,
    /// The shortest delay, if some delay is not a whole number of ticks.
    rounded: Option<Tick>,
}

impl Grid {
    /// A grid up to `horizon` for a net with these `delays` (fixed ones and the ends of supports), in
    /// which nothing changes quicker than in `shortest`. The query names the other `times`.
    pub fn new(delays: &[f64], times: &[f64], shortest: f64, horizon: f64) -> Self {
        let horizon = if horizon > 0.0 { horizon } else { shortest.min(1.0) };
        let within = |x: &&f64| **x > 0.0 && **x <= horizon;
        let durations = || delays.iter().chain(times).filter(within).copied();
        let parts = durations().map(denominator).fold(1, |all, one| {
            let multiple = all / gcd(all, one) * one;
            if multiple <= 10_000 { multiple } else { all }
        }) as f64;
        let wanted = (RESOLUTION / shortest.min(horizon)).min(MOST_TICKS / horizon);
        let scale = parts * power_of_ten((wanted / parts).log10().floor());
        let fits = |all: &[f64]| all.iter().filter(within).all(|x| is_whole(x * scale, 4.0 * f64::EPSILON));
        let mut grid = Self { scale, step: 1, exact: fits(delays) && fits(times), rounded: None };

        let ticks = || delays.iter().filter(within).map(|&x| grid.ticks(x).max(1));
        let least = ticks().min().unwrap_or(grid.ticks(horizon).max(1));
        let common = ticks().fold(least, gcd);
        grid.rounded = (!fits(delays)).then_some(least);
        grid.step = if common >= least / 16 { common } else { least };
        grid.step = grid.round_duration(grid.step.min(grid.ticks(horizon) / 2));
        grid
    }

    pub fn ticks(&self, time: f64) -> Tick {
        ((time * self.scale).round() as Tick).min(NEVER)
    }

    /// The length of a tick in the model's unit.
    pub fn tick(&self) -> f64 {
        1.0 / self.scale
    }

    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// How far a sum of delays of about this length can be from where it is on paper. It is 0 unless some
    /// delay, such as π, fits no grid.
    pub fn drift(&self, duration: Tick) -> Tick {
        // Two periodic clocks also drift apart over the rounds since they last met.
        const ROUNDS: Tick = 32;
        self.rounded.map_or(0, |least| ROUNDS + duration / least)
    }

    /// Where to look so as to see all that happens at `time` on paper.
    pub fn past(&self, time: Tick) -> Tick {
        time + self.drift(time)
    }

    /// The longest duration up to `most` that is the step times a power of two, and one tick at least.
    pub fn round_duration(&self, most: Tick) -> Tick {
        let mut duration = self.step;
        while duration <= most / 2 {
            duration *= 2;
        }
        while duration > most.max(1) {
            duration /= 2;
        }
        duration
    }

    /// A round time soon after `time`.
    pub fn after(&self, time: Tick) -> Tick {
        (time / self.step + 1) * self.step
    }
}

/// The least factor that makes `x` a short decimal: 3 for 1/3 or 20/60. It is 1 where there is none.
fn denominator(x: f64) -> Tick {
    let digits = x * power_of_ten(6.0 - x.log10().floor());
    let mut factors = (1..1000).step_by(2).filter(|factor| factor % 5 != 0);
    factors.find(|&factor| is_whole(digits * factor as f64, 1e-14)).unwrap_or(1)
}

fn is_whole(x: f64, tolerance: f64) -> bool {
    (x - x.round()).abs() <= tolerance * x
}

fn power_of_ten(exponent: f64) -> f64 {
    libm::pow(10.0, exponent.clamp(-300.0, 300.0))
}

fn gcd(a: Tick, b: Tick) -> Tick {
    if b == 0 { a } else { gcd(b, a % b) }
}
