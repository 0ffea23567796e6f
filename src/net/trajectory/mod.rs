//! How levels move between two events.
//!
//! Only this folder tells the kinds of motion apart. Another kind is a variant of [`Trajectory`] with an arm in
//! each of its methods; [`ThresholdGap`], the simulator and the drawn runs ask for nothing else.

mod gap;
mod torricelli;

pub use gap::ThresholdGap;
use torricelli::Torricelli;
pub(super) use torricelli::heading;

use super::{Automaton, Curved, ModeId};
use crate::numeric::Ball;

/// One tank's level as a function of the time since an instant, until the next event.
#[derive(Clone, Debug, PartialEq)]
pub enum Trajectory {
    Line { start: f64, drift: f64 },
    Torricelli(Torricelli),
}

/// A trajectory at one time.
pub struct Point {
    pub level: f64,
    pub drift: f64,
    /// The size of the flows that make up the drift, which says how much of it may be rounding.
    turnover: f64,
}

impl Trajectory {
    /// The solution of dV/dt = inflow − coefficient·√V.
    #[inline]
    pub fn new(start: f64, inflow: f64, coefficient: f64) -> Self {
        if coefficient == 0.0 {
            Self::Line { start, drift: inflow }
        } else {
            Self::Torricelli(Torricelli { start, inflow, outlet: coefficient })
        }
    }

    #[inline]
    pub fn level(&self, time: f64) -> f64 {
        match self {
            Self::Line { start, drift } => start + drift * time,
            Self::Torricelli(curve) => curve.level(time),
        }
    }

    /// Holds the levels at these times. A curve is monotone, and is taken to be as smooth as a line.
    pub fn enclose(&self, time: Ball) -> Ball {
        let middle = self.level(time.middle);
        let distance = |time: f64| (self.level(time) - middle).abs();
        let radius = match self {
            Self::Line { drift, .. } => drift.abs() * time.radius,
            _ if time.radius < 1e-12 * time.middle => 0.0,
            _ => distance(time.low().max(0.0)).max(distance(time.high())),
        };
        Ball::new(middle, radius + f64::EPSILON * self.level(0.0))
    }

    pub fn at(&self, time: f64) -> Point {
        let level = self.level(time);
        let (drift, inflow) = match self {
            Self::Line { drift, .. } => (*drift, *drift),
            Self::Torricelli(curve) => (curve.drift(level), curve.inflow),
        };
        Point { level, drift, turnover: inflow.abs().max(drift.abs()) }
    }

    /// The mean level over the first `time`, which is above 0, to about 1e-9.
    #[inline]
    pub fn mean(&self, time: f64) -> f64 {
        match self {
            Self::Line { .. } => self.level(0.5 * time),
            Self::Torricelli(curve) => curve.mean(time),
        }
    }

    /// When the level gets to `target`, on its way up if `direction` is 1 and down if it is -1. That is at once
    /// if it is already past. A time beyond `until` may be left out.
    #[inline]
    pub fn first_crossing(&self, target: f64, direction: f64, until: f64) -> Option<f64> {
        let distance = direction * (target - self.level(0.0));
        match self {
            _ if distance <= 0.0 => Some(0.0),
            Self::Line { drift, .. } => (direction * drift > 0.0).then(|| distance / drift.abs()),
            // It never moves faster than at first, which rules most targets out cheaply.
            Self::Torricelli(curve) if distance > 1.001 * until * curve.drift(curve.start).abs() => None,
            Self::Torricelli(curve) => Some(curve.time_to(target)).filter(|time| time.is_finite()),
        }
    }

    /// The drift of a straight line.
    pub fn constant_drift(&self) -> Option<f64> {
        if let Self::Line { drift, .. } = self { Some(*drift) } else { None }
    }

    /// About how long it takes to bend: for ever, if it is straight.
    pub fn time_scale(&self) -> f64 {
        match self {
            Self::Line { .. } => f64::INFINITY,
            Self::Torricelli(curve) => curve.time_scale(),
        }
    }

    /// The constant factor between two curved levels, if there is one.
    fn ratio(&self, other: &Self) -> Option<f64> {
        if let (Self::Torricelli(curve), Self::Torricelli(other)) = (self, other) {
            curve.ratio(other)
        } else {
            None
        }
    }
}

impl Curved {
    #[inline]
    pub fn trajectory(&self, levels: &[f64]) -> Trajectory {
        let (start, inflow, outlet) = (levels[self.tank], self.inflow, self.coefficient);
        Trajectory::Torricelli(Torricelli { start, inflow, outlet })
    }

    /// Whether the tank gets to `level` in finite time, if it moves there in this `direction`.
    pub fn can_reach(&self, level: f64, direction: f64) -> bool {
        // It does if its drift there still points that way. Without inflow it also gets to 0.
        let runs_dry = level == 0.0 && self.inflow == 0.0 && direction < 0.0;
        let passes = heading(self.inflow, self.coefficient, level).sign() == direction;
        level >= 0.0 && level.is_finite() && (passes || runs_dry)
    }
}

impl Automaton<'_> {
    /// How `tank` moves on from these `levels` in `mode`.
    #[inline]
    pub fn trajectory(&self, mode: ModeId, tank: usize, levels: &[f64]) -> Trajectory {
        if let Some(curved) = self.curved(mode).iter().find(|curved| curved.tank == tank) {
            return curved.trajectory(levels);
        }
        let moving = self.moving(mode).iter().find(|moving| moving.0 == tank);
        Trajectory::Line { start: levels[tank], drift: moving.map_or(0.0, |moving| moving.1) }
    }
}
