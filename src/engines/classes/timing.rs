//! Decides whether a net is within reach, and puts its delays on a grid.

use super::delay::{TimeToFire, time_scale};
use super::effort::Effort;
use super::grid::{Grid, Tick};
use crate::distribution::{Distribution, Piece, Term};
use crate::error::Result;
use crate::model::{Delay, Instance, Transition};
use crate::reason::Reason;

/// The fewest ticks that the quickest delay may take.
const COARSEST: f64 = 1e3;

pub struct Timing {
    pub grid: Grid,
    /// By transition.
    pub delays: Vec<TimeToFire>,
    /// The share of a class that rounding durations to ticks may misplace.
    pub blur: f64,
    /// The delays are known up to here, a little past the horizon.
    pub end: Tick,
}

impl Timing {
    /// For an analysis up to `horizon`, whose query names these `times`.
    pub fn new(instance: &Instance, times: &[f64], horizon: f64, effort: &Effort) -> Result<Self> {
        if instance.plant.is_some() {
            return Err(Reason::NeedsNet.into());
        }
        if let Some(tank) = instance.net.tanks.first() {
            return Err(instance.refusal(tank.declaration, |name| Reason::Tank { name }));
        }
        let transitions = &instance.net.transitions;
        let densities = transitions.iter().map(|transition| density(instance, transition));
        let densities = densities.collect::<Result<Vec<_>>>()?;

        let mut durations = Vec::new();
        let (mut quickest, mut sharpest) = ((f64::INFINITY, 0), 0.0);
        for (transition, pieces) in transitions.iter().zip(&densities) {
            durations.extend(pieces.iter().flat_map(|piece| [piece.min, piece.max]));
            let scale = match transition.delay {
                Delay::Timed(delay) if delay > 0.0 => {
                    durations.push(delay);
                    delay
                }
                _ => time_scale(pieces),
            };
            sharpest += if pieces.is_empty() { 0.0 } else { 1.0 / scale };
            quickest = if scale < quickest.0 { (scale, transition.declaration) } else { quickest };
        }
        let grid = Grid::new(&durations, times, quickest.0, horizon);
        if quickest.0 < COARSEST * grid.tick() {
            return Err(instance.refusal(quickest.1, |transition| Reason::TooQuick { transition }));
        }

        let end = grid.after(grid.past(grid.ticks(horizon) + 1));
        let delay = |(transition, pieces): (&Transition, &Vec<_>)| match &transition.delay {
            Delay::Immediate => Ok(TimeToFire::Immediate),
            Delay::Timed(delay) => Ok(TimeToFire::Fixed(grid.ticks(*delay))),
            Delay::Random(distribution) => TimeToFire::random(distribution, pieces, &grid, end, effort),
        };
        let delays = transitions.iter().zip(&densities).map(delay).collect::<Result<_>>()?;
        // A long delay has a rounding of its own, even if that puts it on the grid.
        let longest = durations.iter().copied().filter(|&it| it <= horizon).fold(0.0, f64::max);
        let blur =
            sharpest * (f64::EPSILON * longest + if grid.is_exact() { 0.0 } else { 4.0 * grid.tick() });
        Ok(Self { grid, delays, blur, end })
    }
}

/// The pieces of a random delay's density, and none for another delay.
fn density(instance: &Instance, transition: &Transition) -> Result<Vec<Piece>> {
    let Some(distribution) = transition.distribution() else { return Ok(Vec::new()) };
    distribution.pieces().or_else(|| long_erlang(distribution)).ok_or_else(|| {
        let distribution = distribution.to_string();
        instance.refusal(transition.declaration, |transition| Reason::Delay { transition, distribution })
    })
}

/// The shape of an Erlang density whose coefficient is out of range. Stages do not need that.
fn long_erlang(distribution: &Distribution) -> Option<Vec<Piece>> {
    let ("erlang", &[(_, stages), (_, rate)]) = (distribution.family(), distribution.arguments()) else {
        return None;
    };
    let term = Term { coefficient: 1.0, power: u32::try_from(stages as u64).ok()? - 1, rate: -rate };
    Some(vec![Piece { min: 0.0, max: f64::INFINITY, terms: vec![term] }])
}
