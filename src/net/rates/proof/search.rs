//! Branch and bound over linear constraints with choices.

use super::number::Number;
use super::simplex::{Form, GaveUp, Tableau, Work};

/// Choices deeper than this would take too much stack and memory.
const DEEPEST: usize = 500;

/// One way to meet a rule.
#[derive(Clone)]
pub struct Way {
    /// Among the system's `forms`.
    pub constraints: Vec<usize>,
    /// Whether it allows more than the rule does.
    pub is_loose: bool,
}

/// A solution takes one way of each choice.
#[derive(Default)]
pub struct System {
    pub variables: usize,
    pub forms: Vec<Form>,
    pub choices: Vec<Vec<Way>>,
}

pub enum Best {
    Nothing,
    At(Vec<Number>),
    Endless,
}

/// The points that meet some of the choices.
#[derive(Clone)]
pub struct Node {
    pub tableau: Tableau,
    required: Vec<bool>,
}

impl Way {
    fn is_taken(&self, holds: &[bool]) -> bool {
        self.constraints.iter().all(|&it| holds[it])
    }
}

fn is_met(choice: &[Way], holds: &[bool]) -> bool {
    choice.iter().any(|way| way.is_taken(holds))
}

impl System {
    /// Drops the ways that lead nowhere, and takes those that have no alternative. Gives nothing without a solution.
    pub fn root(&mut self, work: &Work) -> Result<Option<Node>, GaveUp> {
        let mut root =
            Node { tableau: Tableau::new(self.variables), required: vec![false; self.forms.len()] };
        let mut has_narrowed = true;
        while std::mem::take(&mut has_narrowed) {
            for choice in 0..self.choices.len() {
                if is_met(&self.choices[choice], &root.required) {
                    continue;
                }
                let mut last = None;
                for way in std::mem::take(&mut self.choices[choice]) {
                    if let Some(child) = self.child(&root, &way, work)? {
                        self.choices[choice].push(way);
                        last = Some(child);
                    }
                }
                let Some(last) = last else { return Ok(None) };
                if self.choices[choice].len() == 1 {
                    (root, has_narrowed) = (last, true);
                }
            }
        }
        Ok(Some(root))
    }

    /// The solution in which `objective` is greatest, if it is above `floor` there.
    pub fn maximise(
        &self,
        root: &Node,
        objective: &Form,
        floor: Option<Number>,
        work: &Work,
    ) -> Result<Best, GaveUp> {
        let mut search = Search { system: self, objective, floor, best: Best::Nothing, work };
        search.descend(root.clone(), 0)?;
        Ok(search.best)
    }

    pub fn is_loose(&self) -> bool {
        self.choices.iter().flatten().any(|way| way.is_loose)
    }

    /// Whether a solution needs no loose way.
    pub fn is_sure(&self, point: &[Number]) -> bool {
        let holds = self.holding(point);
        self.choices.iter().all(|ways| ways.iter().any(|way| !way.is_loose && way.is_taken(&holds)))
    }

    fn holding(&self, point: &[Number]) -> Vec<bool> {
        self.forms.iter().map(|form| form.at(point).value >= 0.0).collect()
    }

    fn child(&self, parent: &Node, way: &Way, work: &Work) -> Result<Option<Node>, GaveUp> {
        work.spend(self.variables / 2 + way.constraints.len())?;
        let mut node = parent.clone();
        for &form in &way.constraints {
            if !std::mem::replace(&mut node.required[form], true)
                && !node.tableau.require(&self.forms[form], work)?
            {
                return Ok(None);
            }
        }
        Ok(Some(node))
    }
}

struct Search<'a> {
    system: &'a System,
    objective: &'a Form,
    floor: Option<Number>,
    best: Best,
    work: &'a Work,
}

impl Search<'_> {
    /// Branches only on a choice that the best point of the node does not meet.
    fn descend(&mut self, mut node: Node, depth: usize) -> Result<(), GaveUp> {
        let is_bounded = node.tableau.maximise(self.objective, self.work)?;
        let point = node.tableau.point();
        let value = self.objective.at(&point);
        let is_beaten = |this: &Self| match this.best {
            Best::Endless => true,
            _ => is_bounded && this.floor.is_some_and(|floor| (value - floor).value <= 0.0),
        };
        if is_beaten(self) {
            return Ok(());
        }
        self.work.spend(if depth > DEEPEST { usize::MAX } else { 2 * self.system.forms.len() })?;
        let holds = if is_bounded { self.system.holding(&point) } else { node.required.clone() };
        let Some(ways) =
            self.system.choices.iter().filter(|ways| !is_met(ways, &holds)).min_by_key(|ways| ways.len())
        else {
            (self.best, self.floor) = (if is_bounded { Best::At(point) } else { Best::Endless }, Some(value));
            return Ok(());
        };
        for way in ways {
            if !is_beaten(self)
                && let Some(child) = self.system.child(&node, way, self.work)?
            {
                self.descend(child, depth + 1)?;
            }
        }
        Ok(())
    }
}
