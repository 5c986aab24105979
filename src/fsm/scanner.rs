//! The fast path for a long word: a DFA as a dense table, with no branch on the bytes.
//!
//! A trie turns UTF-8 into the table's columns. A byte that does not end its character gets a column
//! that leaves the state as it is. The trie and the table are two chains of loads that overlap.
//! For a very long word they are multiplied out into one table, so that a byte takes one load.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::nfa::Nfa;

/// The shortest word, and the largest table, for which a table is made.
pub(super) const SHORTEST_WORD: usize = 256;
const MOST_ENTRIES: usize = 1 << 24;
/// A larger table of bytes would lose more to the cache than it saves.
const MOST_BY_BYTES: usize = 1 << 20;
/// Bytes that are read before asking whether the run has died.
const STRETCH: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Scanner {
    /// A row for each state, and a last one for the dead state. An entry is where the next row begins.
    table: Vec<u32>,
    /// A column for each letter, one for every other character, and one for an unfinished character.
    width: usize,
    /// By node plus byte: the next node, and the column. The root is node 0.
    trie: Vec<(u32, u32)>,
    /// A copy of the trie for each state. An entry is the next state's copy plus the next node.
    by_bytes: OnceLock<Vec<u32>>,
    start: u32,
    pub finals: Vec<bool>,
}

struct TrieBuilder<'a> {
    alphabet: &'a Alphabet,
    trie: Vec<(u32, u32)>,
    /// The entry for a block of code points that all have one column, by that and its bytes to come.
    uniform: FxHashMap<(u32, u32), (u32, u32)>,
}

impl TrieBuilder<'_> {
    /// The entry for the code points from `first` on that `more` continuation bytes tell apart.
    fn entry(&mut self, first: u32, more: u32) -> (u32, u32) {
        let (letter, is_uniform) = self.alphabet.block(first..first + (1 << (6 * more)));
        let column = letter.unwrap_or(self.alphabet.len() as u32);
        if more == 0 {
            return (0, column);
        } else if let Some(&known) = self.uniform.get(&(column, more)).filter(|_| is_uniform) {
            return known;
        }
        let children: Vec<_> =
            (0..64).map(|bits| self.entry(first + (bits << (6 * more - 6)), more - 1)).collect();
        let entry = (self.trie.len() as u32 - 0x80, self.alphabet.len() as u32 + 1);
        self.trie.extend(children);
        if is_uniform {
            self.uniform.insert((column, more), entry);
        }
        entry
    }
}

impl Scanner {
    pub fn new(dfa: &Nfa) -> Option<Self> {
        let width = dfa.alphabet.len() + 2;
        let entries =
            Some((dfa.len() + 1).checked_mul(width)?).filter(|&entries| entries <= MOST_ENTRIES)?;
        let mut table = vec![(entries - width) as u32; entries];
        (0..entries).step_by(width).for_each(|row| table[row + width - 1] = row as u32);
        dfa.all_arcs().for_each(|(from, arc)| {
            table[from as usize * width + arc.letter as usize] = arc.to * width as u32
        });
        let mut builder = TrieBuilder {
            alphabet: &dfa.alphabet,
            trie: vec![(0, 0); 256],
            uniform: FxHashMap::default(),
        };
        for byte in (0..0x80).chain(0xc2..=0xf4u8) {
            let more = byte.leading_ones().saturating_sub(1);
            let bits = if more == 0 { byte } else { byte & (0x3f >> more) };
            builder.trie[usize::from(byte)] = builder.entry(u32::from(bits) << (6 * more), more);
        }
        Some(Self {
            table,
            width,
            trie: builder.trie,
            by_bytes: OnceLock::new(),
            start: dfa.starts[0] * width as u32,
            finals: dfa.finals.clone(),
        })
    }

    /// That table, if `word` is long enough to pay for it.
    fn by_bytes(&self, word: &str) -> Option<&[u32]> {
        let entries = (self.table.len() / self.width).saturating_mul(self.trie.len());
        let make = || {
            let (width, copy) = (self.width as u32, self.trie.len() as u32);
            let mut table = Vec::with_capacity(entries);
            for row in self.table.chunks(self.width) {
                let entry =
                    |&(node, column): &(u32, u32)| row[column as usize] / width * copy + node;
                table.extend(self.trie.iter().map(entry));
            }
            table
        };
        (entries <= word.len().min(MOST_BY_BYTES)).then(|| &self.by_bytes.get_or_init(make)[..])
    }

    /// The last state that `word` leads to, and the bytes read to get there.
    pub fn scan(&self, word: &str) -> (u32, usize) {
        let (dead, root) = ((self.table.len() - self.width) as u32, &self.trie[..256]);
        // Slicing first keeps each addition off its chain of dependent loads.
        let step = |(node, row): (u32, u32), byte: u8| {
            let (node, column) = self.trie[usize::from(byte)..][node as usize];
            (node, self.table[column as usize..][row as usize])
        };
        let ascii_step =
            |row: u32, byte: u8| self.table[root[usize::from(byte)].1 as usize..][row as usize];
        let (mut row, mut at) = (self.start, 0);
        while at < word.len() {
            let stretch = &word[at..word.ceil_char_boundary(at + STRETCH)];
            let next = if stretch.is_ascii() {
                stretch.bytes().fold(row, ascii_step)
            } else if let Some(table) = self.by_bytes(word) {
                let (width, copy) = (self.width as u32, self.trie.len() as u32);
                let step = |at: u32, byte: u8| table[usize::from(byte)..][at as usize];
                stretch.bytes().fold(row / width * copy, step) / copy * width
            } else {
                stretch.bytes().fold((0, row), step).1
            };
            if next == dead {
                let passed = stretch.bytes().scan((0, row), |place, byte| {
                    *place = step(*place, byte);
                    Some(place.1).filter(|&row| row != dead)
                });
                let (read, row) = passed.fold((0, row), |(read, _), row| (read + 1, row));
                return (row / self.width as u32, word.floor_char_boundary(at + read));
            }
            (row, at) = (next, at + stretch.len());
        }
        (row / self.width as u32, at)
    }
}
