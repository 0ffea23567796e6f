//! A foreign net as it was read, in the terms that all the formats share.

use rustc_hash::FxHashMap;

use super::report::{Report, excerpt};
use crate::distribution::Distribution;
use crate::error::{Error, Span};

/// In characters. The text repeats a name at each of its arcs, so this keeps it in proportion to the file.
pub const LONGEST_NAME: usize = 200;

type Ids = FxHashMap<String, usize>;

#[derive(Default)]
pub struct Net {
    pub title: Option<String>,
    /// How the format as a whole is read. These only become comments.
    pub remarks: Vec<&'static str>,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    place_ids: Ids,
    transition_ids: Ids,
}

#[derive(Clone)]
pub struct Node {
    pub name: String,
    pub at: Span,
    /// Where it had to be interpreted. Each note is a comment above the declaration and is told to the user.
    pub notes: Vec<String>,
}

pub struct Place {
    pub node: Node,
    pub content: Content,
}

#[derive(Clone, Copy)]
pub enum Content {
    Tokens(f64),
    Fluid { level: f64, capacity: Option<f64>, area: Option<f64> },
}

#[derive(Clone)]
pub struct Transition {
    pub node: Node,
    pub kind: Kind,
    pub priority: f64,
    pub weight: f64,
    pub inputs: Vec<Arc>,
    pub outputs: Vec<Arc>,
    pub guards: Vec<Guard>,
    /// Places that a firing empties.
    pub resets: Vec<usize>,
}

/// Polder's option for a random transition's clock, if any.
pub type Policy = Option<&'static str>;

#[derive(Clone)]
pub enum Kind {
    Immediate,
    Timed {
        delay: f64,
        once: bool,
    },
    Random(Distribution, Policy),
    Flow(Rate),
    /// The weight of its input arc is the cross-section.
    Outlet,
}

/// max(floor, constant + Σ coefficient × the rate of another transition).
#[derive(Clone, Default)]
pub struct Rate {
    pub constant: f64,
    pub terms: Vec<(f64, usize)>,
    pub floor: f64,
}

#[derive(Clone, Copy)]
pub struct Arc {
    pub place: usize,
    pub weight: f64,
    /// The higher is served first.
    pub priority: f64,
    pub share: f64,
}

#[derive(Clone)]
pub struct Guard {
    pub place: usize,
    /// Polder's comparison, such as `>=`.
    pub comparison: &'static str,
    pub threshold: f64,
}

/// What an arc is, before its ends are known.
#[derive(Clone, Copy)]
pub enum Role {
    Tokens(f64),
    Fluid { weight: f64, priority: f64, share: f64 },
    Pressure { area: f64 },
    Test(f64),
    Inhibitor(f64),
    Reset,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    FromPlace,
    ToPlace,
    Either,
}

impl Node {
    pub fn new(name: &str, at: Span) -> Self {
        Node { name: name.to_owned(), at, notes: Vec::new() }
    }

    /// Enters the name among those of the places or of the transitions, as `what` says.
    fn declare(&self, what: &str, index: usize, ids: &mut Ids, report: &Report) {
        let Node { name, at, .. } = self;
        if name.chars().count() > LONGEST_NAME {
            let message = format!("the name `{}` has more than {LONGEST_NAME} characters", excerpt(name));
            report.problem(*at, message);
        }
        if ids.insert(name.clone(), index).is_some() {
            report.problem(*at, format!("there is already a {what} called `{name}`"));
        }
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }
}

impl Transition {
    pub fn new(node: Node, kind: Kind) -> Self {
        let (inputs, outputs, guards, resets) = Default::default();
        Transition { node, kind, priority: 0.0, weight: 1.0, inputs, outputs, guards, resets }
    }

    pub fn fires(&self) -> bool {
        !matches!(self.kind, Kind::Flow(_) | Kind::Outlet)
    }

    /// Joins the arcs of each side that differ in weight only, and drops those that move nothing.
    pub fn add_up_arcs(&mut self) {
        for arcs in [&mut self.inputs, &mut self.outputs] {
            let mut first = FxHashMap::default();
            for arc in std::mem::take(arcs).into_iter().filter(|arc| arc.weight != 0.0) {
                let key = (arc.place, arc.priority.to_bits(), arc.share.to_bits());
                let index = *first.entry(key).or_insert(arcs.len());
                match arcs.get_mut(index) {
                    Some(earlier) => earlier.weight += arc.weight,
                    None => arcs.push(arc),
                }
            }
        }
    }
}

impl Kind {
    pub fn timed(delay: f64) -> Self {
        Kind::Timed { delay, once: false }
    }

    pub fn flow(constant: f64) -> Self {
        Kind::Flow(Rate { constant, ..Rate::default() })
    }

    /// A `delay` is only missing after a problem. Any kind that takes the same arcs then does.
    pub fn random(delay: Option<Distribution>, policy: Policy) -> Self {
        delay.map_or(Kind::Immediate, |delay| Kind::Random(delay, policy))
    }

    pub fn keyword(&self) -> &'static str {
        match self {
            Kind::Immediate => "immediate",
            Kind::Timed { .. } => "timed",
            Kind::Random(..) => "random",
            Kind::Flow(_) => "flow",
            Kind::Outlet => "outlet",
        }
    }
}

impl Place {
    pub fn is_tank(&self) -> bool {
        matches!(self.content, Content::Fluid { .. })
    }
}

impl Net {
    /// The nodes without their arcs. A reader gives `None` for one that it has refused.
    pub fn new(
        places: &mut dyn Iterator<Item = Option<Place>>,
        transitions: &mut dyn Iterator<Item = Option<Transition>>,
        report: &Report,
    ) -> Result<Self, Error> {
        let (mut net, mut refused) = (Net::default(), false);
        for place in places.inspect(|place| refused |= place.is_none()).flatten() {
            place.node.declare("place", net.places.len(), &mut net.place_ids, report);
            net.places.push(place);
        }
        for transition in transitions.inspect(|transition| refused |= transition.is_none()).flatten() {
            transition.node.declare("transition", net.transitions.len(), &mut net.transition_ids, report);
            net.transitions.push(transition);
        }
        // An arc would only repeat the problem of a node that is missing.
        if refused { report.finish().map(|()| net) } else { Ok(net) }
    }

    /// The places' nodes, and then the transitions'.
    pub fn nodes(&mut self) -> impl Iterator<Item = &mut Node> {
        let places = self.places.iter_mut().map(|place| &mut place.node);
        places.chain(self.transitions.iter_mut().map(|transition| &mut transition.node))
    }

    /// The flow that a dynamic rate refers to.
    pub fn flow_called(&self, name: &str, at: Span, report: &Report) -> Option<usize> {
        let found =
            self.transition_called(name).filter(|&i| matches!(self.transitions[i].kind, Kind::Flow(_)));
        if found.is_none() {
            report.problem(at, format!("there is no fluid transition called `{}`", excerpt(name)));
        }
        found
    }

    pub fn transition_called(&self, name: &str) -> Option<usize> {
        self.transition_ids.get(name).copied()
    }

    pub fn place_called(&self, name: &str) -> Option<usize> {
        self.place_ids.get(name).copied()
    }

    /// Adds the arc `id` from `ends[0]` to `ends[1]` if it fits them, and gives its transition.
    pub fn connect(
        &mut self,
        (id, at): (&str, Span),
        ends: [&str; 2],
        direction: Direction,
        role: Role,
        report: &Report,
    ) -> Option<&mut Transition> {
        let found =
            self.ends(ends, direction).and_then(|found| self.fits(role, found.0, found.1).map(|()| found));
        let (place, transition, from_place) =
            found.map_err(|why| report.problem(at, format!("arc `{}` {why}", excerpt(id)))).ok()?;
        let transition = &mut self.transitions[transition];
        let side = if from_place { &mut transition.inputs } else { &mut transition.outputs };
        match role {
            Role::Tokens(weight) | Role::Pressure { area: weight } => {
                side.push(Arc { place, weight, priority: 0.0, share: 1.0 });
            }
            Role::Fluid { weight, priority, share } => side.push(Arc { place, weight, priority, share }),
            Role::Test(threshold) => transition.guards.push(Guard { place, comparison: ">=", threshold }),
            Role::Inhibitor(threshold) => transition.guards.push(Guard { place, comparison: "<", threshold }),
            Role::Reset => transition.resets.push(place),
        }
        Some(transition)
    }

    /// The place, the transition, and whether the arc starts at the place.
    fn ends(&self, [from, to]: [&str; 2], direction: Direction) -> Result<(usize, usize, bool), String> {
        let pair = |place, transition| self.place_called(place).zip(self.transition_called(transition));
        let inward = pair(from, to).filter(|_| direction != Direction::ToPlace);
        let outward = pair(to, from).filter(|_| direction != Direction::FromPlace);
        let known = |name| self.place_called(name).or(self.transition_called(name)).is_some();
        let (a, b) = (excerpt(from), excerpt(to));
        let backwards = |way, place| format!("must by its type lead from {way}, but `{place}` is the place");
        Err(match (inward, outward) {
            (Some((place, transition)), None) => return Ok((place, transition, true)),
            (None, Some((place, transition))) => return Ok((place, transition, false)),
            (Some(_), Some(_)) => format!("could point either way: `{a}` names a place and a transition"),
            _ if !known(from) => format!("starts at `{a}`, which is no place or transition of this net"),
            _ if !known(to) => format!("ends at `{b}`, which is no place or transition of this net"),
            _ if pair(from, to).is_some() => backwards("a transition to a place", a),
            _ if pair(to, from).is_some() => backwards("a place to a transition", b),
            _ if self.place_called(from).is_some() => format!("joins two places, `{a}` and `{b}`"),
            _ => format!("joins two transitions, `{a}` and `{b}`"),
        })
    }

    fn fits(&self, role: Role, place: usize, transition: usize) -> Result<(), String> {
        let (place, transition) = (&self.places[place], &self.transitions[transition]);
        let (carries, needs_tank, fits_transition, wanted) = match role {
            Role::Tokens(_) | Role::Reset => ("tokens", false, transition.fires(), "a discrete"),
            Role::Fluid { .. } => ("fluid", true, matches!(transition.kind, Kind::Flow(_)), "a fluid"),
            Role::Pressure { .. } => {
                ("fluid under pressure", true, matches!(transition.kind, Kind::Outlet), "a pressure")
            }
            Role::Test(_) | Role::Inhibitor(_) => return Ok(()),
        };
        let misfit = |but: String| Err(format!("carries {carries}, but {but}"));
        if place.is_tank() != needs_tank {
            let holds = if needs_tank { "tokens" } else { "fluid" };
            misfit(format!("the place `{}` holds {holds}", excerpt(&place.node.name)))
        } else if !fits_transition {
            misfit(format!("`{}` is not {wanted} transition", excerpt(&transition.node.name)))
        } else {
            Ok(())
        }
    }
}
