//! An alphabet as disjoint classes of characters that a machine never tells apart.
//!
//! Algorithms see each class as one *letter*, so `\w` costs what `a` does.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::legend::Legend;
use crate::algebra::CharSet;
use crate::algebra::chars::{after, before};
use crate::{Error, Result, limits};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Alphabet {
    /// In the order of their first characters.
    classes: Arc<[CharSet]>,
    /// `(low, high, letter)`, rising.
    ranges: Arc<[(char, char, u32)]>,
    pub legend: Legend,
}

pub(crate) fn too_many_arcs() -> Error {
    Error::TooLarge(format!("the automaton would pass the limit of {} arcs", limits::ARCS))
}

impl Alphabet {
    /// The coarsest alphabet in which each of `sets` is a union of letters, and those letters.
    pub fn refine(sets: &[&CharSet]) -> Result<(Self, Vec<Vec<u32>>)> {
        let bounds = sets.iter().flat_map(|set| set.ranges());
        let mut cuts =
            bounds.flat_map(|&(low, high)| [Some(low), after(high)]).flatten().collect_vec();
        cuts.sort_unstable();
        cuts.dedup();
        let cuts = &cuts;
        let pieces = |set: &'_ CharSet| {
            let span = |&(low, high)| {
                cuts.partition_point(|&cut| cut < low)..cuts.partition_point(|&cut| cut <= high)
            };
            set.ranges().iter().map(span).collect_vec().into_iter().flatten()
        };
        // Each set splits the groups of pieces that it touches. Group 0 is outside every set.
        let (mut group_of, mut groups, mut work) = (vec![0; cuts.len()], 0, 0);
        for set in sets {
            let mut split = FxHashMap::default();
            for piece in pieces(set) {
                work += 1;
                group_of[piece] = *split.entry(group_of[piece]).or_insert_with(|| {
                    groups += 1;
                    groups
                });
            }
            if work > limits::ARCS {
                return Err(too_many_arcs());
            }
        }
        let (mut letter_of, mut classes, mut ranges) =
            (FxHashMap::default(), Vec::new(), Vec::new());
        for (piece, &group) in group_of.iter().enumerate().filter(|&(_, &group)| group != 0) {
            let letter = *letter_of.entry(group).or_insert_with(|| {
                classes.push(Vec::new());
                classes.len() as u32 - 1
            });
            let high = cuts.get(piece + 1).and_then(|&cut| before(cut)).unwrap_or(char::MAX);
            classes[letter as usize].push((cuts[piece], high));
            ranges.push((cuts[piece], high, letter));
        }
        let letters = |set: &&CharSet| {
            pieces(set).map(|piece| letter_of[&group_of[piece]]).sorted_unstable().dedup().collect()
        };
        let classes = classes.into_iter().map(CharSet::from_ranges).collect();
        Ok((
            Self { classes, ranges: ranges.into(), legend: Legend::Characters },
            sets.iter().map(letters).collect(),
        ))
    }

    /// The letters of both, and the new number of each one's letters, if any two letters are the
    /// same or disjoint. That is the usual case, and needs no [`refine`](Self::refine).
    pub fn joined(&self, other: &Self) -> Option<(Self, [Vec<u32>; 2])> {
        let mut classes = Vec::with_capacity(self.len() + other.len());
        let mut numbers = [self, other].map(|alphabet| Vec::with_capacity(alphabet.len()));
        for class in self.classes.iter().merge_join_by(other.classes(), Ord::cmp) {
            for (numbers, has_it) in numbers.iter_mut().zip([class.has_left(), class.has_right()]) {
                numbers.extend(has_it.then_some(classes.len() as u32));
            }
            classes.push(class.into_left().clone());
        }
        let joined = self.with_classes(classes);
        joined.ranges.is_sorted_by(|a, b| a.1 < b.0).then_some((joined, numbers))
    }

    /// The alphabet of these letters, which must rise.
    pub fn only(&self, letters: &[u32]) -> Self {
        self.with_classes(letters.iter().map(|&letter| self.class(letter).clone()).collect())
    }

    fn with_classes(&self, classes: Vec<CharSet>) -> Self {
        let mut ranges = Vec::with_capacity(classes.len());
        for (letter, class) in (0..).zip(&classes) {
            ranges.extend(class.ranges().iter().map(|&(low, high)| (low, high, letter)));
        }
        ranges.sort_unstable();
        Self { classes: classes.into(), ranges: ranges.into(), legend: self.legend.clone() }
    }

    pub fn len(&self) -> usize {
        self.classes.len()
    }

    pub fn classes(&self) -> &[CharSet] {
        &self.classes
    }

    pub fn class(&self, letter: u32) -> &CharSet {
        &self.classes[letter as usize]
    }

    pub fn letter(&self, c: char) -> Option<u32> {
        let range = self.ranges.get(self.ranges.partition_point(|range| range.1 < c))?;
        (range.0 <= c).then_some(range.2)
    }

    /// A character of `letter` for a witness: the first, or if that cannot be seen, one that can.
    pub fn example(&self, letter: u32) -> char {
        let class = self.class(letter);
        let first = class.first().expect("a letter has a character");
        let seen = ['a', '0', '!']
            .into_iter()
            .filter_map(|least| class.first_from(least))
            .find(char::is_ascii_graphic);
        seen.filter(|_| first.is_control()).unwrap_or(first)
    }

    /// The letter of the first of these code points, and whether all the others have it too.
    pub fn block(&self, codes: std::ops::Range<u32>) -> (Option<u32>, bool) {
        match self.ranges.get(self.ranges.partition_point(|range| (range.1 as u32) < codes.start)) {
            Some(&(low, high, letter)) if low as u32 <= codes.start => {
                (Some(letter), high as u32 >= codes.end - 1)
            }
            next => (None, next.is_none_or(|range| range.0 as u32 >= codes.end)),
        }
    }

    pub fn chars(&self) -> CharSet {
        CharSet::union_of(self.classes())
    }

    /// The characters of several letters.
    pub fn union(&self, letters: &[u32]) -> CharSet {
        match letters {
            &[only] => self.class(only).clone(),
            _ => CharSet::union_of(letters.iter().map(|&letter| self.class(letter))),
        }
    }
}
