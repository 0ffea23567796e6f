//! A stable sort that is compiled once. The standard one is compiled for each call, at about 8 kB of WebAssembly.

use std::cmp::Ordering;

pub trait Sort<T> {
    /// Like `sort_by`.
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Like `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if self.is_sorted_by(|a, b| compare(a, b).is_le()) {
            return;
        }
        if self.len() == 2 {
            return self.swap(0, 1);
        }
        let mut sources = order(self.len(), &|a, b| compare(&self[a], &self[b]));
        // Goes round each cycle of the permutation, and marks the places that are done as their own sources.
        for start in 0..self.len() {
            let mut place = start;
            while sources[place] != start {
                self.swap(place, sources[place]);
                place = std::mem::replace(&mut sources[place], place);
            }
            sources[place] = place;
        }
    }
}

/// Ascending, and each once.
pub fn distinct(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut numbers: Vec<usize> = numbers.into_iter().collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}

#[inline(never)]
fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}
