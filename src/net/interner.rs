//! Numbers rows of equal length, and keeps them in one flat array.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

pub struct Interner<T> {
    rows: Vec<T>,
    width: usize,
    /// Each row's hash and number.
    table: HashTable<(u64, usize)>,
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn new(width: usize) -> Self {
        const ROWS: usize = 28;
        Self { rows: Vec::with_capacity(ROWS * width), width, table: HashTable::with_capacity(ROWS) }
    }

    #[inline]
    pub fn row(&self, number: usize) -> &[T] {
        &self.rows[number * self.width..][..self.width]
    }

    /// The number of `row`, and whether it is new.
    pub fn intern(&mut self, row: &[T]) -> (usize, bool) {
        let (hash, next) = (FxBuildHasher.hash_one(row), self.table.len());
        let same = |&(_, number): &(u64, usize)| self.rows[number * self.width..][..self.width] == *row;
        match self.table.entry(hash, same, |&(hash, _)| hash) {
            Entry::Occupied(known) => (known.get().1, false),
            Entry::Vacant(slot) => {
                slot.insert((hash, next));
                self.rows.extend_from_slice(row);
                (next, true)
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + 16 * self.table.len()
    }
}

/// A stretch of a flat array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slice {
    start: u32,
    end: u32,
}

impl Slice {
    /// From `start` to the current end of `array`.
    pub fn since<T>(start: usize, array: &[T]) -> Self {
        Self { start: start as u32, end: array.len() as u32 }
    }

    pub fn append<T>(array: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = array.len();
        array.extend(items);
        Self::since(start, array)
    }

    #[inline]
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn of<T>(self, array: &[T]) -> &[T] {
        &array[self.range()]
    }
}
