//! Asks the search for the solution that is as fast as all others.

use super::number::Number;
use super::rings::Rings;
use super::rules::{self, SPARE, rate, variable};
use super::search::{Best, Node, System};
use super::simplex::{Form, GaveUp, Work};
use crate::net::rates::allocation::Problem;
use crate::net::rates::bounds::Bounds;
use crate::net::rates::rounds::{SAME, SETTLED, differ};

pub enum Verdict {
    Fastest(Vec<f64>),
    NoSolution,
    /// There is always a faster solution.
    Endless,
    /// No solution is fastest in all of these flows.
    Rivals(Vec<usize>),
    /// Nothing is proved, but these rates may be known to meet the rules.
    Open(Option<Vec<f64>>),
}

/// `nominal` has the nominal rates that are known.
pub fn decide(
    problem: &Problem,
    rings: &Rings,
    nominal: &[Option<f64>],
    bounds: Option<&Bounds>,
    work: &Work,
) -> Verdict {
    for &leeway in rings.leeways() {
        let mut known = None;
        let verdict = rules::system(problem, rings, leeway, nominal, bounds, work).and_then(|mut system| {
            let Some(root) = system.root(work)? else { return Ok(Verdict::NoSolution) };
            Judge { problem, rings, system, root, work }.verdict(&mut known)
        });
        match verdict {
            Ok(Verdict::NoSolution) => {}
            Ok(verdict) => return verdict,
            Err(GaveUp) => return Verdict::Open(known),
        }
    }
    Verdict::NoSolution
}

struct Judge<'a> {
    problem: &'a Problem<'a>,
    rings: &'a Rings,
    system: System,
    root: Node,
    work: &'a Work,
}

fn total(flows: &[usize]) -> Form {
    flows.iter().fold(Form::default(), |sum, &flow| sum.plus(Number::ONE, &rate(flow)))
}

impl Judge<'_> {
    /// A fastest solution has the greatest sum of rates. So it is the one that has, unless some flow can beat that.
    fn verdict(mut self, known: &mut Option<Vec<f64>>) -> Result<Verdict, GaveUp> {
        let flows: Vec<usize> =
            self.problem.flows().filter(|flow| !self.rings.flows.contains(flow)).collect();
        let best = match self.system.maximise(&self.root, &total(&flows), None, self.work)? {
            Best::Nothing => return Ok(Verdict::NoSolution),
            Best::Endless if self.system.is_loose() => return Ok(Verdict::Open(None)),
            Best::Endless => return Ok(Verdict::Endless),
            Best::At(point) => point,
        };
        let whole = self.root.clone();
        let (best, is_only) = self.least_round(&flows, best)?;
        if !self.system.is_sure(&best) {
            return Ok(Verdict::Open(None));
        }
        *known = Some(self.rates(&best));
        let margin = Number::ONE + Number::new(SAME);
        let mut is_proved = is_only;
        for &flow in &flows {
            let floor = Some(best[variable(flow)] * margin);
            match self.system.maximise(&whole, &rate(flow), floor, self.work)? {
                Best::Nothing => {}
                Best::At(rival) if self.system.is_sure(&rival) => {
                    let differs =
                        |&it: &usize| differ(best[variable(it)].value, rival[variable(it)].value, SETTLED);
                    return Ok(Verdict::Rivals(flows.iter().copied().filter(differs).collect()));
                }
                _ => is_proved = false,
            }
        }
        Ok(if is_proved { Verdict::Fastest(self.rates(&best)) } else { Verdict::Open(known.take()) })
    }

    /// The solution in which `flows` run as in `point` and the rings carry least, and whether it is the only one.
    fn least_round(&mut self, flows: &[usize], point: Vec<Number>) -> Result<(Vec<Number>, bool), GaveUp> {
        let mut free = self.rings.flows.clone();
        if free.is_empty() {
            return Ok((point, true));
        }
        for &flow in flows {
            let gap = rate(flow).minus(&Form::constant(point[variable(flow)]));
            self.root.tableau.require(&gap, self.work)?;
            self.root.tableau.require(&gap.negated(), self.work)?;
        }
        let mut point = self.keep_least(&total(&free))?;
        free = self.lowerable(&free, |flow| point[variable(flow)])?;
        if !free.is_empty() {
            free.clone_from(&self.rings.flows);
        }
        // Equally short ways share evenly: the busiest overflow carries as little as it can, then the next.
        while !free.is_empty() {
            let before = self.root.clone();
            for &flow in &free {
                self.root.tableau.require(&Form::of(SPARE).minus(&rate(flow)), self.work)?;
            }
            point = self.keep_least(&Form::of(SPARE))?;
            let rest = self.lowerable(&free, |_| point[SPARE])?;
            if rest.len() == free.len() {
                return Ok((point, false));
            }
            self.root = before;
            for flow in std::mem::replace(&mut free, rest) {
                self.root.tableau.require(&Form::constant(point[SPARE]).minus(&rate(flow)), self.work)?;
            }
        }
        Ok((point, true))
    }

    /// Keeps only the solutions in which `form` is least, and gives one.
    fn keep_least(&mut self, form: &Form) -> Result<Vec<Number>, GaveUp> {
        let Best::At(point) = self.system.maximise(&self.root, &form.negated(), None, self.work)? else {
            return Err(GaveUp);
        };
        self.root.tableau.require(&Form::constant(form.at(&point)).minus(form), self.work)?;
        Ok(point)
    }

    /// Those of `flows` that are below their `level` in some solution.
    fn lowerable(&self, flows: &[usize], level: impl Fn(usize) -> Number) -> Result<Vec<usize>, GaveUp> {
        let mut found = Vec::new();
        for &flow in flows {
            let best =
                self.system.maximise(&self.root, &rate(flow).negated(), Some(-level(flow)), self.work)?;
            found.extend(matches!(best, Best::At(_)).then_some(flow));
        }
        Ok(found)
    }

    /// A flow at its nominal rate has that very float.
    fn rates(&self, point: &[Number]) -> Vec<f64> {
        let rate = |flow: usize| {
            let (rate, nominal) = (point[variable(flow)], self.problem.nominal[flow]);
            if self.problem.is_given(flow) && (rate - Number::new(nominal)).is_zero() {
                nominal
            } else {
                rate.value
            }
        };
        self.problem.flows().map(rate).collect()
    }
}
