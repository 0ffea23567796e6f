//! The search at an instant: firings, branches, and the clocks that start.

use smallvec::SmallVec;

use super::envelope::weighted_sum;
use super::rounded::Rounded;
use super::visitor::Visitor;
use super::walker::{Draws, Search, Walker, fresh};
use super::{Affine, Interval};
use crate::error::Result;
use crate::net::{Hyperplane, ModeId, Run, Side};

/// Tells the automaton on which side of a moved threshold the runs are.
struct Levels<'w> {
    values: &'w [Rounded],
    span: &'w mut Interval,
}

impl Run for Levels<'_> {
    fn level(&self, tank: usize) -> f64 {
        self.values[tank].value.at(self.span.middle())
    }

    fn side(&mut self, plane: &Hyperplane) -> Side {
        self.span.side(weighted_sum(plane, &|tank| self.values[tank]), plane.bound)
    }
}

impl<V: Visitor + ?Sized> Search<'_, '_, '_, V> {
    /// Fires what the events make fire. Says whether the path goes on.
    #[inline]
    pub(super) fn instant(&mut self) -> Result<bool> {
        let (walker, whole) = (&mut *self.walker, self.path.runs.span);
        let mut levels = Levels { values: &walker.values, span: &mut self.path.runs.span };
        let outcomes = match self.path.mode {
            Some(mode) => walker.automaton.instant(mode, &walker.events, &mut levels),
            None => walker.automaton.start(&mut levels),
        };
        self.defer(&whole, true);
        let numbers = match outcomes {
            Ok(outcomes) => outcomes.numbers,
            Err(error) => return self.fail(error, None),
        };
        let mut chosen = numbers.start;
        if numbers.len() > 1 {
            let Walker { automaton, branches, .. } = &mut *self.walker;
            let outcomes = numbers.clone().map(|number| automaton.outcome(number));
            let first = branches
                .split(self.path.runs.branch, outcomes.map(|it| (it.probability, automaton.fired(&it))));
            chosen += self.walk.towards.map_or(0, |wanted| branches.towards(first, wanted) - first);
            let (path, values) = (self.path, self.walker.values.clone());
            let others = if self.walk.towards.is_none() { numbers.start + 1..numbers.end } else { 0..0 };
            for number in others.rev() {
                self.enter(number, Some(first + number - numbers.start));
                self.fork(self.path, false);
                self.path = path;
                self.walker.values.copy_from_slice(&values);
            }
            self.enter(chosen, Some(first + chosen - numbers.start));
        } else {
            self.enter(chosen, None);
        }
        Ok(true)
    }

    /// Resets and starts the clocks as an outcome says.
    #[inline(always)]
    fn enter(&mut self, outcome: usize, branch: Option<usize>) {
        let Walker { automaton, values, branches, .. } = &mut *self.walker;
        let (outcome, net, path) = (automaton.outcome(outcome), &automaton.instance.net, &mut self.path);
        if let Some(branch) = branch {
            (path.runs.branch, path.runs.weight) = (branch, branches.all[branch].probability);
        }
        path.mode = Some(outcome.mode);
        let clocks = &mut values[net.tanks.len()..];
        for reset in automaton.resets(&outcome) {
            let delay = &net.transitions[reset.transition].delay;
            clocks[reset.transition] = if reset.keeps_delay {
                clocks[net.transitions.len() + reset.transition]
            } else {
                fresh(delay)
            };
            path.holds_s &= reset.keeps_delay || path.runs.owner != Some(reset.transition);
        }
        self.visitor.instant(&mut path.mark, automaton, &outcome);
        if automaton
            .enabled(outcome.mode)
            .iter()
            .any(|&transition| clocks[transition].value.constant.is_nan())
        {
            self.draw(outcome.mode);
        }
    }

    fn draw(&mut self, mode: ModeId) {
        let Walker { automaton, values, relied_on, .. } = &mut *self.walker;
        let (net, path) = (&automaton.instance.net, &mut self.path);
        let (clocks, count) = (&mut values[net.tanks.len()..], net.transitions.len());
        let shortest =
            |transition: usize| net.transitions[transition].distribution().map_or(0.0, |it| it.support().0);
        let undrawn =
            automaton.enabled(mode).iter().copied().filter(|&it| clocks[it].value.constant.is_nan());
        let undrawn: SmallVec<[usize; 4]> = undrawn.collect();
        let free = match self.walk.draws {
            _ if path.runs.owner.is_some() => None,
            // The others may be too long to matter.
            Draws::One => undrawn.iter().copied().min_by(|&a, &b| shortest(a).total_cmp(&shortest(b))),
            Draws::Slice { free, .. } => Some(free),
        };
        for transition in undrawn {
            let earlier = clocks.get(2 * count + transition).map_or(0.0, |draws| draws.value.constant);
            clocks[transition] = Rounded::exact(match &mut self.walk.draws {
                _ if free == Some(transition) => {
                    (path.runs.owner, path.holds_s) = (free, true);
                    if let Some(distribution) =
                        net.transitions[transition].distribution().filter(|_| self.walk.possible_only)
                    {
                        let ((least, most), widest) = (distribution.support(), self.walk.widest);
                        (path.runs.span.from, path.runs.span.to) =
                            (least.min(0.75 * widest), most.min(widest));
                    }
                    self.walk.only.map_or(Affine::S, Affine::flat)
                }
                Draws::Slice { others, .. } => Affine::flat(others(transition, earlier as usize)),
                Draws::One => {
                    let bound = (transition, shortest(transition));
                    relied_on.extend((bound.1 > 0.0 && !relied_on.contains(&bound)).then_some(bound));
                    Affine::flat(bound.1)
                }
            });
            if clocks.len() > count {
                (clocks[count + transition], clocks[2 * count + transition]) =
                    (clocks[transition], Rounded::exact(Affine::flat(earlier + 1.0)));
            }
        }
    }
}
