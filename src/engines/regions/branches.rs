//! The tree of choices that weighted ties add to a diagram.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::Instance;

/// One outcome of a tie. Branch 0 is the trunk: the runs before their first tie.
#[derive(Clone, Debug)]
pub struct Branch {
    pub parent: Option<usize>,
    /// Of all the choices from the trunk to here.
    pub probability: f64,
    /// The firings that set it apart from its siblings.
    pub fired: Vec<usize>,
    /// All outcomes of its tie, itself among them.
    pub siblings: Range<usize>,
}

/// The outcomes of a tie: the probability of each, as bits, and its firings.
type Tie = Vec<(u64, Vec<usize>)>;

/// Runs with different s that meet the same ties in the same order share their branches.
#[derive(Clone, Debug)]
pub struct Branches {
    pub all: Vec<Branch>,
    known: FxHashMap<(usize, Tie), usize>,
}

impl Default for Branches {
    fn default() -> Self {
        let trunk = Branch { parent: None, probability: 1.0, fired: Vec::new(), siblings: 0..1 };
        Self { all: vec![trunk], known: FxHashMap::default() }
    }
}

impl Branches {
    /// The first of the branches into which a tie with these outcomes splits `parent`.
    pub(super) fn split<'a>(
        &mut self,
        parent: usize,
        outcomes: impl Iterator<Item = (f64, &'a [usize])>,
    ) -> usize {
        let outcomes: Vec<_> = outcomes.collect();
        let first = outcomes[0].1;
        let shared = (0..first.len())
            .take_while(|&i| outcomes.iter().all(|it| it.1.len() > i + 1 && it.1[i] == first[i]))
            .count();
        let tie =
            outcomes.iter().map(|(chance, fired)| (chance.to_bits(), fired[shared..].to_vec())).collect();
        *self.known.entry((parent, tie)).or_insert_with_key(|(_, tie)| {
            let (siblings, reach) =
                (self.all.len()..self.all.len() + tie.len(), self.all[parent].probability);
            self.all.extend(tie.iter().map(|(chance, fired)| Branch {
                parent: Some(parent),
                probability: reach * f64::from_bits(*chance),
                fired: fired.clone(),
                siblings: siblings.clone(),
            }));
            siblings.start
        })
    }

    /// `branch` and its ancestors.
    pub fn lineage(&self, branch: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(branch), |&branch| self.all[branch].parent)
    }

    /// Of the outcomes from `first` on, the one that leads to `wanted`; the first if none does.
    pub(super) fn towards(&self, first: usize, wanted: usize) -> usize {
        self.lineage(wanted).find(|it| self.all[first].siblings.contains(it)).unwrap_or(first)
    }

    /// The branches that no tie splits further: what a user chooses from.
    pub fn leaves(&self) -> Vec<usize> {
        let mut is_leaf = vec![true; self.all.len()];
        self.all.iter().filter_map(|branch| branch.parent).for_each(|parent| is_leaf[parent] = false);
        (0..self.all.len()).filter(|&branch| is_leaf[branch]).collect()
    }

    /// For each branch, whether it shows when `wanted` is chosen. The regions of those that do tile the plane.
    ///
    /// A tie that only other values of s meet takes its first outcome.
    pub fn shown(&self, wanted: usize) -> Vec<bool> {
        let mut shown = vec![false; self.all.len()];
        self.lineage(wanted).for_each(|branch| shown[branch] = true);
        for (number, branch) in
            self.all.iter().enumerate().filter(|(number, it)| *number == it.siblings.start)
        {
            shown[number] |=
                branch.parent.is_some_and(|it| shown[it]) && !shown[branch.siblings.clone()].contains(&true);
        }
        shown
    }

    /// The firings that were chosen on the way to a branch, such as "go_left, then stop". The trunk's is "main".
    pub fn name(&self, instance: &Instance, branch: usize) -> String {
        let name = |&transition: &usize| instance.name(instance.net.transitions[transition].declaration);
        let choices = self.lineage(branch).filter(|&it| it != 0).map(|it| &self.all[it].fired);
        let mut choices: Vec<String> =
            choices.map(|fired| fired.iter().map(name).collect::<Vec<_>>().join(", ")).collect();
        choices.reverse();
        if choices.is_empty() { "main".to_owned() } else { choices.join(", then ") }
    }
}
