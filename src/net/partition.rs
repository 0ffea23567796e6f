//! Disjoint sets of numbers, by union and find.

#[derive(Default)]
pub struct Partition(Vec<usize>);

impl Partition {
    pub fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    /// Makes each number a set of its own again.
    pub fn reset(&mut self) {
        self.0.iter_mut().enumerate().for_each(|(number, parent)| *parent = number);
    }

    /// The number that stands for the set of `number`.
    pub fn find(&mut self, mut number: usize) -> usize {
        while self.0[number] != number {
            self.0[number] = self.0[self.0[number]];
            number = self.0[number];
        }
        number
    }

    pub fn join(&mut self, a: usize, b: usize) {
        self.bridge(a, b);
    }

    /// Joins two sets, and says whether they were apart.
    pub fn bridge(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.0[b] = a;
        a != b
    }
}
