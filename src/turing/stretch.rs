//! A tape as stretches of repeated symbols, such as `1³⁷⁴ 0 (12)⁵`.

use std::fmt;
use std::ops::Range;

use serde::Serialize;

use super::Tape;
use crate::signs::SUPERSCRIPTS;

/// Symbols in a word whose repeats are looked for, and in a stretch that repeats nothing.
const LONGEST_WORD: i64 = 64;

/// A word that stands on a tape so many times in a row. It displays as `0`, `1³⁷⁴` or `(12)⁵`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stretch {
    /// Never empty.
    pub symbols: String,
    /// At least 1.
    pub times: u64,
}

impl Stretch {
    pub(super) fn squares(&self) -> u64 {
        self.symbols.chars().count() as u64 * self.times
    }
}

impl fmt::Display for Stretch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let raise = |digit: u8| SUPERSCRIPTS.chars().nth(usize::from(digit - b'0'));
        let power: String = self.times.to_string().bytes().filter_map(raise).collect();
        match (self.times, self.symbols.chars().count()) {
            (1, _) => f.write_str(&self.symbols),
            (_, 1) => write!(f, "{}{power}", self.symbols),
            _ => write!(f, "({}){power}", self.symbols),
        }
    }
}

/// A stretch in its place, as a tape holds it without writing it out.
#[derive(Debug)]
pub(super) struct Fold {
    pub squares: Range<i64>,
    pub word: Vec<char>,
}

impl Fold {
    pub fn get(&self, square: i64) -> char {
        self.word[((square - self.squares.start) % self.word.len() as i64) as usize]
    }
}

impl Tape {
    /// The [extent](Self::extent) from left to right. Equal tapes have equal stretches.
    ///
    /// ```
    /// let tape = matrix_code::turing::Tape::new("11111110121212", '_', 0);
    /// let stretches: Vec<_> = tape.stretches().map(|stretch| stretch.to_string()).collect();
    /// assert_eq!(stretches, ["1⁷", "0", "(12)³"]);
    /// ```
    pub fn stretches(&self) -> impl Iterator<Item = Stretch> {
        let Range { mut start, end } = self.extent();
        std::iter::from_fn(move || {
            let (length, times) = self.repeat(start..end).or_else(|| {
                let mut squares = start..end.min(start + LONGEST_WORD);
                let last = squares.clone().next_back()?;
                let next = squares.find(|&square| self.repeat(square..end).is_some());
                Some((next.unwrap_or(last + 1) - start, 1))
            })?;
            let symbols = (start..start + length).map(|square| self.get(square)).collect();
            start += length * times;
            Some(Stretch { symbols, times: times as u64 })
        })
    }

    /// The length of the word whose repeats cover most of the start of `squares`, and their number.
    fn repeat(&self, squares: Range<i64>) -> Option<(i64, i64)> {
        let (mut best, mut covered) = (None, 4);
        for length in 1..=LONGEST_WORD.min((squares.end - squares.start) / 3) {
            let times = (self.end_of_period(squares.clone(), length) - squares.start) / length;
            if times >= 3 && length * times > covered {
                (best, covered) = (Some((length, times)), length * times);
            }
            // By Fine and Wilf's theorem, a longer word would only be a power of this one.
            if covered >= 2 * LONGEST_WORD {
                break;
            }
        }
        best
    }

    /// The first of `squares` that differs from the one `period` before it, or their end.
    fn end_of_period(&self, squares: Range<i64>, period: i64) -> i64 {
        let repeats = |square| self.get(square) == self.get(square - period);
        let mut square = squares.start + period;
        while square < squares.end && repeats(square) {
            // What holds for one word of a fold holds for all of it.
            let (length, end) = self.regular_part(square - period);
            let is_settled = end - square > length && (square..square + length).all(repeats);
            square = if is_settled { end } else { square + 1 };
        }
        square.min(squares.end)
    }

    /// A period that the tape is known to have from `square` on, and where that knowledge ends.
    fn regular_part(&self, square: i64) -> (i64, i64) {
        let stored = self.stored();
        let Some(fold) = self.fold_from(square).filter(|_| !stored.contains(&square)) else {
            return (1, square);
        };
        let (length, end) = match square < fold.squares.start {
            true => (1, fold.squares.start),
            false => (fold.word.len() as i64, fold.squares.end),
        };
        (length, if square < stored.start { end.min(stored.start) } else { end })
    }
}
