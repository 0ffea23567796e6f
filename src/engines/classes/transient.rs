//! Transient analysis: the first epoch, then the renewal equations of each phase of the monitor.

use std::collections::BTreeMap;

use super::class::Class;
use super::curve::{Piece, simplify_function};
use super::density::{Density, Stamp};
use super::epoch::{Epoch, Scope, explore};
use super::grid::Tick;
use super::process::Process;
use super::renewal::{self, Entries, KernelRow};
use super::tally::Tally;
use crate::error::Result;

/// Each reward's mean at some times.
pub struct Means<'t> {
    pub tallies: BTreeMap<usize, Tally<'t>>,
    /// A bound on the probability misplaced or cut off, besides the errors that the tallies hold.
    pub error: f64,
}

/// The epoch that starts in a regeneration, with time counted from there.
pub struct Kernels {
    global: KernelRow,
    local: BTreeMap<usize, Vec<Piece>>,
    reach: Tick,
}

impl Process<'_> {
    /// The means at the ascending `times`, none of which lies before the monitor's last boundary.
    pub fn solve<'t>(
        &mut self,
        times: &'t [Tick],
        boundaries: &[Tick],
        integrate: bool,
    ) -> Result<Means<'t>> {
        let (last, effort) = (times.last().copied().unwrap_or(0), self.effort);
        let error = self.blur * self.grid.drift(last) as f64;
        let mut scope =
            Scope { start: 0, last, boundaries, known: None, times: (!integrate).then_some(times) };
        let mut means = Means { tallies: BTreeMap::new(), error };
        let blank = || Tally::new(times, integrate);
        let (mut seeds, mut pending) = (self.start()?, Entries::new());
        for phase in 0..=boundaries.len() {
            let Epoch { rewards, arrivals, error, .. } = explore(self, seeds, scope)?;
            for (reward, pieces) in rewards {
                let tally = means.tallies.entry(reward).or_insert_with(blank);
                pieces.iter().for_each(|piece| tally.add(piece));
            }
            renewal::add(&mut pending, arrivals);
            let is_now = |(to, _): &(usize, _)| self.graph.phase(self.regenerations[*to].state) == phase;
            let (first, later) = pending.into_iter().partition(is_now);
            pending = later;

            let boundary = boundaries.get(phase).copied();
            let (entries, renewal_error) = self.renew(first, boundary.map_or(last, |time| time - 1))?;
            means.error += error + renewal_error;
            // Each run has a last regeneration in this phase. From there it crosses the boundary.
            seeds = boundary.map_or(Vec::new(), |time| self.seeds(&entries, time));
            scope.known = Some(phase);
            for (from, measure) in &entries {
                for (&reward, pieces) in self.kernels.get(from).into_iter().flat_map(|kernels| &kernels.local)
                {
                    means
                        .tallies
                        .entry(reward)
                        .or_insert_with(blank)
                        .add_convolution(measure, pieces, effort)?;
                }
            }
        }
        means.error += self.graph.neglected();
        Ok(means)
    }

    /// All entries into regenerations up to the time `last`, given the `first` ones.
    fn renew(&mut self, first: Entries, last: Tick) -> Result<(Entries, f64)> {
        let effort = self.effort;
        let mut rows = |from, earliest| Ok(self.kernels(from, earliest, last - earliest)?.global.clone());
        renewal::solve(first, last, &mut rows, effort)
    }

    fn kernels(&mut self, from: usize, start: Tick, last: Tick) -> Result<&Kernels> {
        if self.kernels.get(&from).is_none_or(|kernels| kernels.global.last < last) {
            let effort = self.effort;
            let seed = (self.regenerations[from].clone(), Density::atom(1.0));
            let epoch = explore(self, vec![seed], Scope { start, last, ..Scope::default() })?;
            let mut global = KernelRow { entries: epoch.arrivals, error: epoch.error, last };
            global.simplify(effort)?;
            let simplified = |(reward, pieces): (usize, Vec<Piece>)| {
                let size = pieces.iter().map(Piece::norm).fold(0.0, f64::max);
                Ok((reward, simplify_function(pieces, effort.tolerance() * size, effort)?))
            };
            let local = epoch.rewards.into_iter().map(simplified).collect::<Result<_>>()?;
            self.kernels.insert(from, Kernels { global, local, reach: epoch.reach });
        }
        Ok(&self.kernels[&from])
    }

    /// The `entries` whose epochs can last until `boundary`, as classes.
    fn seeds(&self, entries: &Entries, boundary: Tick) -> Vec<(Class, Density)> {
        let mut seeds = Vec::new();
        for (&from, measure) in entries {
            let start = self.kernels.get(&from).map_or(0, |kernels| boundary - kernels.reach);
            let entered = |time| self.regenerations[from].clone().moved_to(time);
            for &(time, weight) in measure.atoms.iter().filter(|atom| atom.0 >= start) {
                seeds.push((entered(Stamp::fixed(time)), Density::atom(weight)));
            }
            for piece in measure.pieces.iter().filter(|piece| piece.hi > start) {
                let density = Density::from_piece(&piece.restricted(piece.lo.max(start), piece.hi));
                seeds.extend(density.map(|density| (entered(Stamp::at(1)), density)));
            }
        }
        seeds
    }
}
