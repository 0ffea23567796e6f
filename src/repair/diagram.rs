//! A term over independent groups as a decision diagram, so that their product is never built.
//!
//! Each layer is told the state of one factor, and its nodes are what can then be left of the term.

use rustc_hash::FxHashMap;

use super::{Term, Terms};
use crate::model::compare;
use crate::model::plant::Plant;
use crate::numbering::Numbering;

pub struct DecisionDiagram {
    layers: Vec<Layer>,
    /// What is left after the last layer.
    ends: Vec<Term>,
}

struct Layer {
    /// For each class of states, the node of the next layer that each node of this one leads to.
    classes: Numbering<Vec<usize>>,
    nodes_below: usize,
}

impl DecisionDiagram {
    pub fn new(term: Term) -> Self {
        Self { layers: Vec::new(), ends: vec![term] }
    }

    /// Adds a layer for `states`, and gives each a class: the term cannot tell states of one class apart.
    /// `slot` says where they count a component's failed copies. `None` if the layer would have more than `most` edges.
    pub fn add_layer<'s>(
        &mut self,
        terms: &mut Terms,
        slot: impl Fn(usize) -> Option<usize>,
        states: impl Iterator<Item = &'s [u16]>,
        most: usize,
    ) -> Option<Vec<usize>> {
        let components = terms.components(&self.ends).into_iter();
        let slots: FxHashMap<usize, usize> = components.filter_map(|c| Some((c, slot(c)?))).collect();
        let (mut below, mut classes) = (Numbering::default(), Numbering::default());
        let (mut seen, mut read) = (FxHashMap::<Vec<u16>, usize>::default(), Vec::new());
        let mut class_of = Vec::new();
        for state in states {
            read.clear();
            read.extend(slots.values().map(|&slot| state[slot]));
            if !seen.contains_key(&read) {
                if seen.len() * self.ends.len() > most {
                    return None;
                }
                let left =
                    terms.given(&self.ends, &|component| slots.get(&component).map(|&slot| state[slot]));
                let edges: Vec<usize> = left.into_iter().map(|term| below.number(term)).collect();
                seen.insert(read.clone(), classes.number(edges));
            }
            class_of.push(seen[&read]);
        }
        self.layers.push(Layer { classes, nodes_below: below.len() });
        self.ends = below.to_vec();
        Some(class_of)
    }

    /// The values that the term takes, once every component that it reads has its layer.
    pub fn values(&self, terms: &Terms) -> Vec<f64> {
        self.ends.iter().map(|&end| terms.value(end).unwrap_or(f64::NAN)).collect()
    }

    /// The probability of each of those values, from that of each class in each layer.
    pub fn distribution<'m>(&self, marginals: impl Iterator<Item = &'m [f64]>) -> Vec<f64> {
        self.layers.iter().zip(marginals).fold(vec![1.0], |above, (layer, marginal)| {
            let mut below = vec![0.0; layer.nodes_below];
            for (edges, share) in layer.classes.iter().zip(marginal) {
                edges.iter().zip(&above).for_each(|(&node, mass)| below[node] += share * mass);
            }
            below
        })
    }
}

/// The distinct values that `term` can have, ascending. `None` if that takes more than `most` edges a layer.
pub fn levels(plant: &Plant, terms: &mut Terms, term: Term, most: usize) -> Option<Vec<f64>> {
    let mut diagram = DecisionDiagram::new(term);
    for component in terms.components(&[term]) {
        let counts: Vec<u16> = (0..=plant.components[component].copies).collect();
        diagram.add_layer(terms, |other| (other == component).then_some(0), counts.chunks(1), most)?;
    }
    let mut levels = diagram.values(terms);
    levels.sort_unstable_by(f64::total_cmp);
    levels.dedup_by(|a, b| compare(*a, *b).is_eq());
    Some(levels)
}
