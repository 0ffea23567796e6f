//! Numbers rows of equal length, and keeps them in one flat array.

/// A row is written in place as a *draft* behind the known ones, so a new one is never copied.
pub struct Interner<T> {
    rows: Vec<T>,
    width: usize,
    count: usize,
    /// At least one for each row. Rows with the same hash form a chain.
    slots: Vec<Slot>,
}

#[derive(Clone, Copy)]
struct Slot {
    /// The last row that hashes to this slot's number.
    newest: u32,
    /// For the row of this slot's number: the one before it in its chain, and its value.
    older: u32,
    value: u32,
}

const NONE: u32 = u32::MAX;
const VACANT: Slot = Slot { newest: NONE, older: NONE, value: NONE };

impl<T: Copy + Default + Eq + Into<u64>> Interner<T> {
    pub fn new(width: usize) -> Self {
        const ROWS: usize = 32;
        Self { rows: Vec::with_capacity(ROWS * width), width, count: 0, slots: vec![VACANT; ROWS] }
    }

    #[inline]
    pub fn row(&self, number: usize) -> &[T] {
        &self.rows[number * self.width..][..self.width]
    }

    /// Starts a draft as a copy of a row, or with zeros.
    #[inline(always)]
    pub fn start(&mut self, like: Option<usize>) -> &mut [T] {
        let start = self.count * self.width;
        self.rows.truncate(start);
        match like {
            Some(row) if self.width == 1 => self.rows.push(self.rows[row]),
            Some(row) => self.rows.extend_from_within(row * self.width..(row + 1) * self.width),
            None => self.rows.resize(start + self.width, T::default()),
        }
        &mut self.rows[start..]
    }

    #[inline]
    pub fn draft(&self) -> &[T] {
        &self.rows[self.count * self.width..]
    }

    #[inline]
    pub fn draft_mut(&mut self) -> &mut [T] {
        &mut self.rows[self.count * self.width..]
    }

    /// The number of the draft. If that is not new, the draft is dropped.
    #[inline(always)]
    pub fn intern(&mut self) -> usize {
        if self.count == self.slots.len() {
            self.grow();
        }
        let (draft, number) = (self.draft(), self.count);
        let slot = self.slot(draft);
        let mut known = self.slots[slot].newest;
        while known != NONE {
            if self.rows[known as usize * self.width..].iter().zip(draft).all(|(a, b)| a == b) {
                return known as usize;
            }
            known = self.slots[known as usize].older;
        }
        self.slots[number].older = std::mem::replace(&mut self.slots[slot].newest, number as u32);
        self.count += 1;
        number
    }

    /// What has been noted for a row.
    #[inline]
    pub fn value(&self, row: usize) -> Option<usize> {
        Some(self.slots[row].value).filter(|&value| value != NONE).map(|value| value as usize)
    }

    pub fn set_value(&mut self, row: usize, value: usize) {
        self.slots[row].value = value as u32;
    }

    /// Multiplicative hashing, in which the high bits are the good ones.
    #[inline]
    fn slot(&self, row: &[T]) -> usize {
        let mix =
            |hash: u64, &word: &T| (hash.rotate_left(26) ^ word.into()).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = if let [only] = row { mix(0, only) } else { row.iter().fold(0, mix) };
        (((hash >> 32) * self.slots.len() as u64) >> 32) as usize
    }

    #[cold]
    fn grow(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.newest = NONE);
        self.slots.resize(3 * self.count, VACANT);
        for number in 0..self.count {
            let slot = self.slot(self.row(number));
            self.slots[number].older = std::mem::replace(&mut self.slots[slot].newest, number as u32);
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.slots[..])
    }
}

/// A part of a flat array.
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

    #[inline]
    pub fn append<T>(array: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = array.len();
        items.into_iter().for_each(|item| array.push(item));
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
