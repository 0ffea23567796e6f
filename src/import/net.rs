//! A foreign net as it was read, in the terms that all the formats share.

use rustc_hash::FxHashMap;

use super::report::{At, Report, excerpt};
use crate::distribution::Distribution;

/// In characters. The text repeats a name at each of its arcs, so this keeps it in proportion to the file.
pub const LONGEST_NAME: usize = 200;

#[derive(Default)]
pub struct Net {
    pub title: Option<String>,
    /// How the format as a whole is read. These only become comments.
    pub remarks: Vec<&'static str>,
    /// Notes that belong to no place or transition.
    pub notes: Vec<(At, String)>,
    pub places: Vec<Place>,
    pub transitions: Vec<Transition>,
    place_ids: FxHashMap<String, usize>,
    transition_ids: FxHashMap<String, usize>,
}

#[derive(Clone)]
pub struct Node {
    pub name: String,
    pub at: At,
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

#[derive(Clone)]
pub enum Kind {
    Immediate,
    Timed {
        delay: f64,
        once: bool,
    },
    /// `policy` is Polder's option, if any.
    Random {
        law: Distribution,
        policy: Option<&'static str>,
    },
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
    pub fn new(name: &str, at: At) -> Self {
        Node { name: name.to_owned(), at, notes: Vec::new() }
    }

    fn check_length(&self, report: &mut Report) {
        if self.name.chars().count() > LONGEST_NAME {
            report.problem(
                &self.at,
                format!("the name `{}` has more than {LONGEST_NAME} characters", excerpt(&self.name)),
            );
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
}

impl Kind {
    pub fn flow(constant: f64) -> Self {
        Kind::Flow(Rate { constant, ..Rate::default() })
    }

    /// A `law` is only missing after a problem. Any kind that takes the same arcs then does.
    pub fn random(law: Option<Distribution>, policy: Option<&'static str>) -> Self {
        law.map_or(Kind::Immediate, |law| Kind::Random { law, policy })
    }

    pub fn keyword(&self) -> &'static str {
        match self {
            Kind::Immediate => "immediate",
            Kind::Timed { .. } => "timed",
            Kind::Random { .. } => "random",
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
    pub fn add_place(&mut self, node: Node, content: Content, report: &mut Report) {
        node.check_length(report);
        if self.place_ids.insert(node.name.clone(), self.places.len()).is_some() {
            report.problem(&node.at, format!("there is already a place called `{}`", node.name));
        }
        self.places.push(Place { node, content });
    }

    pub fn add_transition(&mut self, transition: Transition, report: &mut Report) {
        transition.node.check_length(report);
        let Node { name, at, .. } = &transition.node;
        if self.transition_ids.insert(name.clone(), self.transitions.len()).is_some() {
            report.problem(at, format!("there is already a transition called `{name}`"));
        }
        self.transitions.push(transition);
    }

    /// The flow that a dynamic rate refers to.
    pub fn flow_called(&self, name: &str, at: &At, report: &mut Report) -> Option<usize> {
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
        (id, at): (&str, &At),
        ends: [&str; 2],
        direction: Direction,
        role: Role,
        report: &mut Report,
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
        let (shown_from, shown_to) = (excerpt(from), excerpt(to));
        Err(match (inward, outward) {
            (Some((place, transition)), None) => return Ok((place, transition, true)),
            (None, Some((place, transition))) => return Ok((place, transition, false)),
            (Some(_), Some(_)) => {
                format!("could point either way: `{shown_from}` names a place and a transition")
            }
            _ if !known(from) => {
                format!("starts at `{shown_from}`, which is no place or transition of this net")
            }
            _ if !known(to) => format!("ends at `{shown_to}`, which is no place or transition of this net"),
            _ if pair(from, to).is_some() => {
                format!("must by its type lead from a transition to a place, but `{shown_from}` is the place")
            }
            _ if pair(to, from).is_some() => {
                format!("must by its type lead from a place to a transition, but `{shown_to}` is the place")
            }
            _ if self.place_called(from).is_some() => {
                format!("joins two places, `{shown_from}` and `{shown_to}`")
            }
            _ => format!("joins two transitions, `{shown_from}` and `{shown_to}`"),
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
        if place.is_tank() != needs_tank {
            let holds = if needs_tank { "tokens" } else { "fluid" };
            return Err(format!(
                "carries {carries}, but the place `{}` holds {holds}",
                excerpt(&place.node.name)
            ));
        }
        if !fits_transition {
            return Err(format!(
                "carries {carries}, but `{}` is not {wanted} transition",
                excerpt(&transition.node.name)
            ));
        }
        Ok(())
    }
}
