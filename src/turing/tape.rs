//! A tape that is unbounded both ways, with its head.

use std::collections::VecDeque;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use super::Action;

/// Squares and a head. The input begins on square 0.
///
/// It displays without its outer blanks. Two tapes are equal when they have the same symbols on
/// the same squares, and the head on the same square.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(super) squares: VecDeque<char>,
    /// The number of the first stored square.
    pub(super) first: i64,
    pub(super) head: i64,
    pub(super) blank: char,
}

impl Tape {
    /// A tape with `input` from square 0 on.
    pub fn new(input: &str, blank: char, head: i64) -> Self {
        Self { squares: input.chars().collect(), first: 0, head, blank }
    }

    /// The number of the scanned square.
    pub fn head(&self) -> i64 {
        self.head
    }

    /// The symbol on a square.
    pub fn get(&self, square: i64) -> char {
        let index = square.checked_sub(self.first).and_then(|index| usize::try_from(index).ok());
        index.and_then(|index| self.squares.get(index)).copied().unwrap_or(self.blank)
    }

    /// The symbol under the head.
    pub fn scanned(&self) -> char {
        self.get(self.head)
    }

    /// The squares from the first that is not blank to the last; `0..0` on a blank tape.
    pub fn extent(&self) -> Range<i64> {
        let marked = |symbol: &char| *symbol != self.blank;
        match (self.squares.iter().position(marked), self.squares.iter().rposition(marked)) {
            (Some(first), Some(last)) => self.first + first as i64..self.first + last as i64 + 1,
            _ => 0..0,
        }
    }

    /// How many squares are not blank.
    pub fn marks(&self) -> usize {
        self.squares.iter().filter(|&&symbol| symbol != self.blank).count()
    }

    pub(super) fn perform(&mut self, action: &Action) {
        let scanned = self.scanned();
        let symbol = action.written(scanned);
        if symbol != scanned {
            while self.head < self.first {
                self.squares.push_front(self.blank);
                self.first -= 1;
            }
            let index = (self.head - self.first) as usize;
            if index >= self.squares.len() {
                self.squares.resize(index + 1, self.blank);
            }
            self.squares[index] = symbol;
        }
        self.head += action.motion.offset();
    }

    fn symbols(&self) -> impl Iterator<Item = char> {
        self.extent().map(|square| self.get(square))
    }
}

impl PartialEq for Tape {
    fn eq(&self, other: &Self) -> bool {
        (self.head, self.blank) == (other.head, other.blank)
            && self.extent() == other.extent()
            && self.symbols().eq(other.symbols())
    }
}

impl Eq for Tape {}

impl Hash for Tape {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.head.hash(state);
        self.symbols().for_each(|symbol| symbol.hash(state));
    }
}

impl fmt::Display for Tape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_iter(self.symbols()))
    }
}
