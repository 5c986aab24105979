//! Gives each distinct sequence of words a number, in order of arrival.
//!
//! Sequences lie end to end in one array, and the table holds only a hash and a number for each.
//! With millions of them a look-up is a cache miss, which [`Interner::warm`] lets overlap.

pub(crate) struct Interner {
    words: Vec<u32>,
    /// Where each sequence begins, and where the last one ends.
    bounds: Vec<u32>,
    /// Open addressing. A slot is a hash above a number plus one, or 0.
    slots: Vec<u64>,
    filled: usize,
}

/// Scatters `value` into `state`.
#[inline]
pub(super) fn mix(state: u64, value: u64) -> u64 {
    let product = u128::from(state ^ value) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

#[inline]
pub(crate) fn hash(sequence: &[u32]) -> u32 {
    let (pairs, last) = sequence.as_chunks();
    let mixed = pairs.iter().fold(0x243f_6a88_85a3_08d3, |state, &[low, high]| {
        mix(state, u64::from(high) << 32 | u64::from(low))
    });
    mix(mixed, (sequence.len() as u64) << 32 | u64::from(last.first().copied().unwrap_or(0))) as u32
}

impl Interner {
    pub fn new() -> Self {
        Self { words: Vec::new(), bounds: vec![0], slots: vec![0; 64], filled: 0 }
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn bytes(&self) -> usize {
        4 * (self.words.len() + self.bounds.len())
    }

    #[inline]
    pub fn get(&self, number: u32) -> &[u32] {
        &self.words
            [self.bounds[number as usize] as usize..self.bounds[number as usize + 1] as usize]
    }

    /// Touches what look-ups of these hashes will read. The loads do not depend on one another,
    /// so the processor waits for them all at once.
    pub fn warm(&self, hashes: impl Iterator<Item = u32> + Clone) {
        let slot = |hash: u32| self.slots[hash as usize & (self.slots.len() - 1)];
        std::hint::black_box(hashes.clone().fold(0, |all, hash| all | slot(hash)));
        let likely = hashes
            .map(|hash| if slot(hash) >> 32 == u64::from(hash) { slot(hash) as u32 } else { 0 });
        let last_words = likely
            .filter_map(|end| self.words.get((self.bounds[end as usize] as usize).wrapping_sub(1)));
        std::hint::black_box(last_words.fold(0, |all, word| all | word));
    }

    #[inline]
    pub fn intern(&mut self, sequence: &[u32], hash: u32) -> u32 {
        let mask = self.slots.len() - 1;
        let mut at = hash as usize & mask;
        while self.slots[at] != 0 {
            let number = self.slots[at] as u32 - 1;
            if self.slots[at] >> 32 == u64::from(hash) && self.get(number).iter().eq(sequence) {
                return number;
            }
            at = (at + 1) & mask;
        }
        let number = self.push(sequence);
        self.slots[at] = u64::from(hash) << 32 | u64::from(number + 1);
        self.filled += 1;
        if self.filled * 8 > self.slots.len() * 5 {
            self.grow();
        }
        number
    }

    /// Numbers a new sequence that the caller will never look up, so it takes no slot.
    #[inline]
    pub fn push(&mut self, sequence: &[u32]) -> u32 {
        self.words.extend_from_slice(sequence);
        self.bounds.push(self.words.len() as u32);
        self.len() as u32 - 1
    }

    #[cold]
    fn grow(&mut self) {
        let mut slots = vec![0; self.slots.len() * 2];
        let mask = slots.len() - 1;
        for &slot in self.slots.iter().filter(|&&slot| slot != 0) {
            let mut at = (slot >> 32) as usize & mask;
            while slots[at] != 0 {
                at = (at + 1) & mask;
            }
            slots[at] = slot;
        }
        self.slots = slots;
    }
}
