//! A tape that is unbounded both ways, with its head.

use std::collections::VecDeque;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::Action;
use super::stretch::Fold;
use crate::limits;

/// Squares and a head. The input begins on square 0.
///
/// It displays without its outer blanks, and as its [stretches](Self::stretches) if a run has
/// leapt to more than ten million squares. Two tapes are equal when they have the same symbols on
/// the same squares, and the head on the same square.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(super) squares: VecDeque<char>,
    /// The number of the first stored square.
    pub(super) first: i64,
    pub(super) head: i64,
    pub(super) blank: char,
    /// What a leap has left wherever no square is stored, from left to right. Each has a mark.
    pub(super) folds: Option<Arc<[Fold]>>,
}

impl Tape {
    /// A tape with `input` from square 0 on.
    pub fn new(input: &str, blank: char, head: i64) -> Self {
        Self { squares: input.chars().collect(), first: 0, head, blank, folds: None }
    }

    pub(super) fn folded(folds: Arc<[Fold]>, blank: char, head: i64) -> Self {
        Self { first: head, folds: Some(folds), ..Self::new("", blank, head) }
    }

    /// The number of the scanned square.
    pub fn head(&self) -> i64 {
        self.head
    }

    /// The symbol on a square.
    pub fn get(&self, square: i64) -> char {
        let index = square.checked_sub(self.first).and_then(|index| usize::try_from(index).ok());
        index
            .and_then(|index| self.squares.get(index))
            .copied()
            .unwrap_or_else(|| self.beneath(square))
    }

    /// The symbol on a square that is not stored.
    fn beneath(&self, square: i64) -> char {
        let fold = self.fold_from(square).filter(|fold| fold.squares.start <= square);
        fold.map_or(self.blank, |fold| fold.get(square))
    }

    /// The first fold that ends after `square`.
    pub(super) fn fold_from(&self, square: i64) -> Option<&Fold> {
        let folds = self.folds.as_ref()?;
        folds.get(folds.partition_point(|fold| fold.squares.end <= square))
    }

    pub(super) fn stored(&self) -> Range<i64> {
        self.first..self.first + self.squares.len() as i64
    }

    /// Squares that take in the head and all marks.
    pub(super) fn span(&self) -> Range<i64> {
        let held = if self.folds.is_some() { self.extent() } else { self.stored() };
        held.start.min(self.head)..held.end.max(self.head + 1)
    }

    /// The symbol under the head.
    pub fn scanned(&self) -> char {
        self.get(self.head)
    }

    /// The squares from the first that is not blank to the last; `0..0` on a blank tape.
    pub fn extent(&self) -> Range<i64> {
        if let Some(folds) = &self.folds {
            let marked = |square: &i64| self.get(*square) != self.blank;
            let squares = || folds.iter().flat_map(|fold| fold.squares.clone());
            let (stored, folded) = (self.stored(), squares().find(marked));
            let first = stored.clone().find(marked).into_iter().chain(folded).min();
            let last = stored.rev().find(marked).max(squares().rfind(marked));
            return first.zip(last).map_or(0..0, |(first, last)| first..last + 1);
        }
        let marked = |symbol: &char| *symbol != self.blank;
        match (self.squares.iter().position(marked), self.squares.iter().rposition(marked)) {
            (Some(first), Some(last)) => self.first + first as i64..self.first + last as i64 + 1,
            _ => 0..0,
        }
    }

    /// The number of squares in the extent.
    pub(super) fn length(&self) -> u64 {
        let extent = self.extent();
        extent.end.abs_diff(extent.start)
    }

    /// How many squares are not blank; `usize::MAX` if there are more.
    pub fn marks(&self) -> usize {
        self.exact_marks().try_into().unwrap_or(usize::MAX)
    }

    pub(super) fn exact_marks(&self) -> u64 {
        let is_mark = |symbol: &&char| **symbol != self.blank;
        let stored = self.squares.iter().filter(is_mark).count() as u64;
        let Some(folds) = &self.folds else { return stored };
        let in_fold = |fold: &Fold| {
            let times = fold.squares.end.abs_diff(fold.squares.start) / fold.word.len() as u64;
            times * fold.word.iter().filter(is_mark).count() as u64
        };
        let covered = self.stored().filter(|&square| self.beneath(square) != self.blank).count();
        folds.iter().map(in_fold).sum::<u64>() - covered as u64 + stored
    }

    /// Whether it displays as stretches.
    pub(super) fn is_abbreviated(&self) -> bool {
        self.folds.is_some() && self.length() > limits::SPELLED_SQUARES
    }

    pub(super) fn perform(&mut self, action: &Action) {
        let scanned = self.scanned();
        let symbol = action.written(scanned);
        if symbol != scanned {
            if self.squares.is_empty() && self.folds.is_some() {
                self.first = self.head;
            }
            while self.head < self.first {
                self.squares.push_front(self.beneath(self.first - 1));
                self.first -= 1;
            }
            let index = (self.head - self.first) as usize;
            while index >= self.squares.len() {
                self.squares.push_back(self.beneath(self.stored().end));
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
            && match self.is_abbreviated() || other.is_abbreviated() {
                true => self.stretches().eq(other.stretches()),
                false => self.symbols().eq(other.symbols()),
            }
    }
}

impl Eq for Tape {}

impl Hash for Tape {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.head.hash(state);
        self.symbols().take(limits::SPELLED_SQUARES as usize).for_each(|symbol| symbol.hash(state));
    }
}

impl fmt::Display for Tape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_abbreviated() {
            return f.pad(&self.stretches().join(" "));
        }
        f.pad(&String::from_iter(self.symbols()))
    }
}
