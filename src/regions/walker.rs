//! Searches the tree of regions depth first, from left to right.
//!
//! It runs the net once for a whole interval of s. Where a comparison does not come out the same for all of them,
//! the interval is cut, and the rest waits on a stack with a copy of the state.

use smallvec::SmallVec;

use super::envelope::{Line, keep_lowest, weighted_sum};
use super::{Affine, Branches, Interval};
use crate::error::{Diagnostic, Error, ErrorKind, Result, decimal};
use crate::limits::Limits;
use crate::logic::Order;
use crate::model::{Delay, Instance, Memory, TOLERANCE};
use crate::net::{self, Automaton, Event, Form, ModeId, Outcome, Run, Side};

/// Runs with at most this probability may fail without failing the analysis. The error bound takes them in.
pub const NEGLIGIBLE: f64 = 1e-12;

/// The clock of a random transition that has not drawn its delay.
const UNDRAWN: Affine = Affine::flat(f64::NAN);

/// Where the random delays come from.
pub enum Draws<'a> {
    /// The first is s. A run that needs another fails.
    One,
    /// The first delay of `free` is s. `others` gives the n-th delay of a transition.
    Slice { free: usize, others: &'a mut dyn FnMut(usize, usize) -> f64 },
}

/// What to search.
pub struct Walk<'a> {
    pub end: f64,
    /// All larger s behave as those just below this one.
    pub widest: f64,
    pub draws: Draws<'a>,
    /// One run, with this s, in place of all.
    pub only: Option<f64>,
    /// One outcome of each tie, on the way to this branch, in place of all.
    pub towards: Option<usize>,
}

impl Walk<'_> {
    pub fn up_to(end: f64) -> Self {
        Self {
            end,
            widest: if end > 0.0 { 2.0 * end } else { 1.0 },
            draws: Draws::One,
            only: None,
            towards: None,
        }
    }
}

/// A set of runs: those with s in `span`, on one branch.
#[derive(Clone, Copy, Debug)]
pub struct Runs {
    pub span: Interval,
    pub branch: usize,
    /// The branch's probability.
    pub weight: f64,
    /// The transition whose delay is s, once it has drawn it.
    pub owner: Option<usize>,
}

impl Runs {
    /// The same with `to` at infinity where it is the end of the search.
    pub fn unbounded(mut self, widest: f64) -> Self {
        if self.span.to >= widest {
            self.span.to = f64::INFINITY;
        }
        self
    }

    pub fn probability(&self, instance: &Instance) -> f64 {
        let distribution = self.owner.and_then(|owner| instance.net.transitions[owner].distribution());
        self.weight * distribution.map_or(1.0, |it| it.probability(self.span.from, self.span.to))
    }
}

/// A stretch of time in one mode, for a set of runs: a region.
pub struct Stretch<'w, 'a> {
    pub automaton: &'w mut Automaton<'a>,
    /// A visitor that is done with the smaller s raises `span.from`.
    pub runs: &'w mut Runs,
    pub mode: ModeId,
    pub bottom: Affine,
    pub top: Affine,
    /// Whether it lasts beyond the end of the search, which is then its top.
    pub is_last: bool,
    /// The events at the top.
    pub events: &'w [Event],
    /// At the bottom, each tank's level and then the time left on each clock.
    pub values: &'w [Affine],
}

pub trait Visitor {
    /// What the visitor keeps for each path.
    type Mark: Copy + Default;

    /// An instant has ended in `outcome`.
    fn instant(&mut self, _: &mut Self::Mark, _: &Automaton, _: &Outcome) {}

    fn stretch(&mut self, mark: &mut Self::Mark, stretch: &mut Stretch) -> Result<()>;

    /// The runs cannot go on from `time`: says whether all that matters is known of them, perhaps for the smaller s only.
    ///
    /// `mode` is there if the instant at `time` did end.
    fn salvage(
        &mut self,
        _: Self::Mark,
        _: &mut Automaton,
        _: &mut Runs,
        _time: Affine,
        _mode: Option<ModeId>,
    ) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
struct Path<M> {
    runs: Runs,
    time: Affine,
    /// None before time 0.
    mode: Option<ModeId>,
    /// Whether the owner's clock still runs on s.
    holds_s: bool,
    depth: usize,
    mark: M,
}

/// A path to come back to: at the start of a stretch, or at the instant of some events.
struct Fork<M> {
    path: Path<M>,
    events: Option<SmallVec<[Event; 2]>>,
}

pub struct Walker<'a> {
    pub automaton: Automaton<'a>,
    pub branches: Branches,
    /// The runs that failed without failing the analysis.
    pub cut_off: Vec<Runs>,
    /// Delays that were never drawn because they cannot be shorter than this.
    pub relied_on: Vec<(usize, f64)>,
    limits: Limits,
    /// Levels and clocks. With `replay` or a slice, also each transition's last delay and its number of draws.
    values: Vec<Affine>,
    saved: Vec<Affine>,
    lines: Vec<Line>,
    events: Vec<Event>,
    history: Vec<(Affine, Event)>,
    regions: usize,
}

/// Tells the automaton on which side of a moved threshold the runs are.
struct Levels<'w> {
    values: &'w [Affine],
    span: &'w mut Interval,
}

impl Run for Levels<'_> {
    fn level(&self, tank: usize) -> f64 {
        self.values[tank].at(self.span.middle())
    }

    fn side(&mut self, form: &Form) -> Side {
        let ((sum, size), bound) = (weighted_sum(form, |tank| self.values[tank]), Affine::flat(form.bound));
        self.span.sign(sum - bound, (size + bound.abs()) * (0.5 * TOLERANCE)).into()
    }
}

impl<'a> Walker<'a> {
    pub fn new(instance: &'a Instance, limits: &Limits) -> Result<Self> {
        if instance.plant.is_some()
            && (instance.query.is_some() || instance.net.places.len() + instance.net.tanks.len() == 0)
        {
            return Err(Error::not_applicable("region analysis is for nets, and this is a repair model"));
        }
        if let Some(outlet) = instance.net.outlets.first() {
            let message = format!(
                "the outlet `{}` makes levels curve, and regions need straight lines",
                instance.name(outlet.declaration)
            );
            return Err(instance.error(
                ErrorKind::NotApplicable,
                outlet.declaration,
                Diagnostic::error(message),
            ));
        }
        Ok(Self {
            automaton: Automaton::new(instance, limits),
            branches: Branches::default(),
            cut_off: Vec::new(),
            relied_on: Vec::new(),
            limits: *limits,
            values: Vec::new(),
            saved: Vec::new(),
            lines: Vec::with_capacity(16),
            events: Vec::new(),
            history: Vec::with_capacity(32),
            regions: 0,
        })
    }

    pub fn walk<V: Visitor>(&mut self, walk: &mut Walk, visitor: &mut V) -> Result<()> {
        self.begin(walk);
        let runs =
            Runs { span: Interval { from: 0.0, to: walk.widest }, branch: 0, weight: 1.0, owner: None };
        let path = Path {
            runs,
            time: Affine::default(),
            mode: None,
            holds_s: false,
            depth: 0,
            mark: V::Mark::default(),
        };
        let mut search = Search { walker: self, walk, visitor, forks: Vec::new(), path };
        let mut at_instant = true;
        loop {
            while (!at_instant || search.instant()?) && search.stretch()? {
                at_instant = true;
            }
            let Some(fork) = search.forks.pop() else { return Ok(()) };
            let walker = &mut *search.walker;
            let start = walker.saved.len() - walker.values.len();
            walker.values.copy_from_slice(&walker.saved[start..]);
            walker.saved.truncate(start);
            walker.history.truncate(fork.path.depth);
            walker.events.clear();
            walker.events.extend(fork.events.iter().flatten());
            (search.path, at_instant) = (fork.path, fork.events.is_some());
        }
    }

    /// How many regions the last walk went through.
    pub fn regions(&self) -> usize {
        self.regions
    }

    fn begin(&mut self, walk: &Walk) {
        let net = &self.automaton.instance.net;
        self.values.clear();
        self.values.reserve(net.tanks.len() + net.transitions.len());
        self.values.extend(net.tanks.iter().map(|tank| Affine::flat(tank.level)));
        self.values.extend(net.transitions.iter().map(|transition| fresh(&transition.delay)));
        if matches!(walk.draws, Draws::Slice { .. })
            || net.transitions.iter().any(|it| it.memory == Memory::Replay)
        {
            self.values.resize(net.tanks.len() + 3 * net.transitions.len(), Affine::default());
        }
        self.saved.clear();
        self.history.clear();
        self.events.clear();
        self.cut_off.clear();
        self.regions = 0;
    }
}

fn fresh(delay: &Delay) -> Affine {
    if let Delay::Timed(delay) = delay { Affine::flat(*delay) } else { UNDRAWN }
}

struct Search<'s, 'w, 'a, V: Visitor> {
    walker: &'s mut Walker<'a>,
    walk: &'s mut Walk<'w>,
    visitor: &'s mut V,
    forks: Vec<Fork<V::Mark>>,
    path: Path<V::Mark>,
}

impl<V: Visitor> Search<'_, '_, '_, V> {
    fn fork(&mut self, path: Path<V::Mark>, at_instant: bool) {
        self.walker.saved.extend_from_slice(&self.walker.values);
        self.forks.push(Fork { path, events: at_instant.then(|| SmallVec::from_slice(&self.walker.events)) });
    }

    /// Leaves the runs from where the path's span now ends up to `to` for later.
    #[inline]
    fn defer(&mut self, to: f64, at_instant: bool) {
        if self.path.runs.span.to < to {
            let mut rest = self.path;
            rest.runs.span = Interval { from: self.path.runs.span.to, to };
            self.fork(rest, at_instant);
        }
    }

    /// Fires what the events make fire. Says whether the path goes on.
    fn instant(&mut self) -> Result<bool> {
        let (walker, to) = (&mut *self.walker, self.path.runs.span.to);
        let mut levels = Levels { values: &walker.values, span: &mut self.path.runs.span };
        let outcomes = match self.path.mode {
            Some(mode) => walker.automaton.instant(mode, &walker.events, &mut levels),
            None => walker.automaton.start(&mut levels),
        };
        self.defer(to, true);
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
            for number in
                numbers.clone().skip(1).rev().filter(|_| self.walk.towards.is_none()).collect::<Vec<_>>()
            {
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
        if automaton.enabled(outcome.mode).iter().any(|&transition| clocks[transition].constant.is_nan()) {
            self.draw(outcome.mode);
        }
    }

    fn draw(&mut self, mode: ModeId) {
        let Walker { automaton, values, relied_on, .. } = &mut *self.walker;
        let (net, path) = (&automaton.instance.net, &mut self.path);
        let (clocks, count) = (&mut values[net.tanks.len()..], net.transitions.len());
        let shortest =
            |transition: usize| net.transitions[transition].distribution().map_or(0.0, |it| it.support().0);
        let undrawn = automaton.enabled(mode).iter().copied().filter(|&it| clocks[it].constant.is_nan());
        let undrawn: SmallVec<[usize; 4]> = undrawn.collect();
        let free = match self.walk.draws {
            _ if path.runs.owner.is_some() => None,
            // The others may be too long to matter.
            Draws::One => undrawn.iter().copied().min_by(|&a, &b| shortest(a).total_cmp(&shortest(b))),
            Draws::Slice { free, .. } => Some(free),
        };
        for transition in undrawn {
            let earlier = clocks.get(2 * count + transition).map_or(0.0, |draws| draws.constant);
            clocks[transition] = match &mut self.walk.draws {
                _ if free == Some(transition) => {
                    (path.runs.owner, path.holds_s) = (free, true);
                    self.walk.only.map_or(Affine::S, Affine::flat)
                }
                Draws::Slice { others, .. } => Affine::flat(others(transition, earlier as usize)),
                Draws::One => {
                    let bound = (transition, shortest(transition));
                    relied_on.extend((bound.1 > 0.0 && !relied_on.contains(&bound)).then_some(bound));
                    Affine::flat(bound.1)
                }
            };
            if clocks.len() > count {
                (clocks[count + transition], clocks[2 * count + transition]) =
                    (clocks[transition], Affine::flat(earlier + 1.0));
            }
        }
    }

    /// Lets time pass until the next events. Says whether the path goes on.
    fn stretch(&mut self) -> Result<bool> {
        let (Some(mode), bottom, to) = (self.path.mode, self.path.time, self.path.runs.span.to) else {
            return Ok(false);
        };
        let (top, is_last, stuck) = self.next_events(mode);
        self.defer(to, false);
        if let Some(transition) = stuck {
            return self.fail(self.second_delay(transition), Some(mode));
        }
        let Walker { automaton, values, events, regions, limits, .. } = &mut *self.walker;
        *regions += 1;
        if *regions > limits.regions {
            return Err(limits.exceeded("regions", "the stochastic time diagram has", "regions"));
        }
        let runs = &mut self.path.runs;
        let mut stretch = Stretch { automaton, runs, mode, bottom, top, is_last, events, values };
        if let Err(error) = self.visitor.stretch(&mut self.path.mark, &mut stretch) {
            return self.fail(error, None);
        }
        if is_last || runs.span.from >= runs.span.to {
            return Ok(false);
        }
        self.advance(mode, top);
        self.keep_pace(bottom)
    }

    /// Finds the events that end `mode` for the smallest s. Gives their time, whether the search ends before
    /// that, and a transition whose delay would be needed to go on at all.
    #[inline]
    fn next_events(&mut self, mode: ModeId) -> (Affine, bool, Option<usize>) {
        let Walker { automaton, values, lines, events, .. } = &mut *self.walker;
        let (net, Path { time: now, runs, holds_s, .. }) = (&automaton.instance.net, &mut self.path);
        let (clocks, forms) = (&values[net.tanks.len()..], automaton.forms(mode));
        lines.clear();
        lines.push(Line::new(None, Affine::default(), Affine::flat(self.walk.end)));
        lines.extend(
            automaton
                .crossings(mode)
                .iter()
                .map(|it| Line::of_crossing(it, *now, forms, |tank| values[tank])),
        );
        let mut unknown: SmallVec<[usize; 4]> = SmallVec::new();
        for &transition in automaton.enabled(mode) {
            let is_random = net.transitions[transition].distribution().is_some();
            if is_random
                && matches!(self.walk.draws, Draws::One)
                && !(*holds_s && runs.owner == Some(transition))
            {
                unknown.push(transition);
            } else {
                lines.push(Line::new(Some(Event::Due(transition)), *now, clocks[transition]));
            }
        }
        keep_lowest(lines, &mut runs.span);
        let mut top = lines[0].time;
        events.clear();
        events.extend(lines.iter().filter_map(|line| line.event));
        let mut is_last = events.is_empty();
        // Such a clock shows the shortest delay that it can have. Up to then the run is known.
        for transition in unknown {
            let earliest = now.plus(clocks[transition]);
            if runs.span.compare(earliest, top).is_lt() {
                if runs.span.compare(earliest, *now).is_le() {
                    return (*now, false, Some(transition));
                }
                (top, is_last) = (earliest, false);
                events.clear();
            }
        }
        if events.len() > 1 {
            events.sort_unstable();
        }
        (top, is_last, None)
    }

    #[inline]
    fn advance(&mut self, mode: ModeId, top: Affine) {
        let Walker { automaton, values, events, .. } = &mut *self.walker;
        let (passed, tanks) = (top.plus(self.path.time * -1.0), automaton.instance.net.tanks.len());
        automaton
            .moving(mode)
            .iter()
            .for_each(|&(tank, drift)| values[tank] = values[tank].plus(passed * drift));
        automaton
            .enabled(mode)
            .iter()
            .for_each(|&it| values[tanks + it] = values[tanks + it].plus(passed * -1.0));
        // Bounds come before thresholds among the crossings, and have the last word.
        for crossing in
            automaton.crossings(mode).iter().rev().filter(|crossing| events.contains(&crossing.event))
        {
            crossing.tank.into_iter().for_each(|tank| values[tank] = Affine::flat(crossing.target));
        }
        self.path.time = top;
    }

    /// Ends a path that has too many events, or whose events pile up.
    #[inline]
    fn keep_pace(&mut self, since: Affine) -> Result<bool> {
        let Walker { automaton, history, events, limits, .. } = &mut *self.walker;
        history.extend(events.first().map(|&event| (self.path.time, event)));
        self.path.depth = history.len();
        if history.len() > limits.events {
            return Err(limits.exceeded("events", "one run has", "events"));
        }
        let s = self.path.runs.span.middle();
        let is_short = since.at(s) >= self.path.time.at(s) * (1.0 - net::ZENO_STEP);
        let recent = history.iter().rev().take(1000).map(|(time, event)| (time.at(s), *event));
        match is_short.then(|| net::zeno(automaton.instance, recent)).flatten() {
            Some(error) => self.fail(error, None),
            None => Ok(true),
        }
    }

    fn second_delay(&self, transition: usize) -> Error {
        let instance = self.walker.automaton.instance;
        let declaration = instance.net.transitions[transition].declaration;
        let message =
            format!("`{}` needs a second random delay, and regions allow one", instance.name(declaration));
        let mut diagnostic = Diagnostic::error(message);
        if self.path.runs.owner == Some(transition) {
            diagnostic =
                diagnostic.hint("it draws a new delay each time; mark it `once` if it should fire only once");
        }
        instance.error(ErrorKind::NotApplicable, declaration, diagnostic)
    }

    /// Ends a path that cannot go on. That fails the analysis if the answer hangs on it.
    #[cold]
    fn fail(&mut self, error: Error, mode: Option<ModeId>) -> Result<bool> {
        let (Path { runs, time, mark, .. }, walker) = (self.path, &mut *self.walker);
        let (instance, known) = (walker.automaton.instance, walker.cut_off.len());
        runs.span.pieces(|span| {
            let mut piece = Runs { span: *span, ..runs };
            if !self.visitor.salvage(mark, &mut walker.automaton, &mut piece, time, mode) {
                walker.cut_off.push(piece.unbounded(self.walk.widest));
            }
            *span = piece.span;
        });
        let likely = |runs: &&Runs| self.walk.only.is_some() || runs.probability(instance) > NEGLIGIBLE;
        let Some(failed) = walker.cut_off[known..].iter().find(likely) else { return Ok(false) };
        let owner = failed.owner.map(|owner| &instance.net.transitions[owner]);
        let typical = owner.and_then(|owner| owner.distribution()).map_or(0.0, |it| {
            it.quantile(it.cdf(failed.span.from).midpoint(it.cdf(failed.span.to)))
                .clamp(failed.span.from, failed.span.to)
        });
        let mut error = net::at_time(error, time.at(typical));
        if let Some(owner) = owner.filter(|_| time.slope != 0.0 && error.kind == ErrorKind::Meaningless) {
            error.diagnostics[0].message +=
                &format!(" (where `{}` takes {})", instance.name(owner.declaration), decimal(typical));
        }
        Err(error)
    }
}
