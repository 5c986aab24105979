//! The fast path for a long word: a DFA as a dense table, one look-up for each character.

use super::nfa::Nfa;

/// The shortest word, and the largest table, for which a table is made.
pub(super) const SHORTEST_WORD: usize = 256;
const MOST_ENTRIES: usize = 1 << 24;
/// Bytes that are read before asking whether the run has died.
const STRETCH: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Scanner {
    /// A row for each state, and a last one for the dead state. An entry is where the next row begins.
    table: Vec<u32>,
    /// A column for each letter, and a last one for every other character.
    width: usize,
    /// The column of each character below a bound.
    columns: Vec<u32>,
    alphabet: super::alphabet::Alphabet,
    start: u32,
    pub finals: Vec<bool>,
}

impl Scanner {
    pub fn new(dfa: &Nfa) -> Option<Self> {
        let width = dfa.alphabet.len() + 1;
        let entries =
            Some((dfa.len() + 1).checked_mul(width)?).filter(|&entries| entries <= MOST_ENTRIES)?;
        let mut table = vec![(entries - width) as u32; entries];
        dfa.all_arcs().for_each(|(from, arc)| {
            table[from as usize * width + arc.letter as usize] = arc.to * width as u32
        });
        let bound = dfa
            .alphabet
            .chars()
            .ranges()
            .last()
            .map_or(0, |range| range.1 as u32 + 1)
            .clamp(256, 0x1_0000);
        let column = |code| {
            char::from_u32(code).and_then(|c| dfa.alphabet.letter(c)).unwrap_or(width as u32 - 1)
        };
        let (columns, start) = ((0..bound).map(column).collect(), dfa.starts[0] * width as u32);
        Some(Self {
            table,
            width,
            columns,
            alphabet: dfa.alphabet.clone(),
            start,
            finals: dfa.finals.clone(),
        })
    }

    /// The last state that `word` leads to, and the bytes read to get there.
    pub fn scan(&self, word: &str) -> (u32, usize) {
        let (dead, ascii) = ((self.table.len() - self.width) as u32, &self.columns[..256]);
        let (mut row, mut at) = (self.start, 0);
        while at < word.len() {
            let stretch = &word[at..word.ceil_char_boundary(at + STRETCH)];
            // Slicing by the column first keeps the addition off the chain of dependent loads.
            let step =
                |row: u32, byte: u8| self.table[ascii[usize::from(byte)] as usize..][row as usize];
            match if stretch.is_ascii() { stretch.bytes().fold(row, step) } else { dead } {
                next if next != dead => row = next,
                _ => {
                    for (offset, c) in stretch.char_indices() {
                        let listed = self.columns.get(c as usize).copied();
                        let column = listed
                            .or_else(|| self.alphabet.letter(c))
                            .unwrap_or(self.width as u32 - 1);
                        match self.table[column as usize..][row as usize] {
                            next if next == dead => return (row / self.width as u32, at + offset),
                            next => row = next,
                        }
                    }
                }
            }
            at += stretch.len();
        }
        (row / self.width as u32, at)
    }
}
