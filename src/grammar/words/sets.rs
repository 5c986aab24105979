//! Sets of words of one length, as the states of one acyclic DFA in which no two are alike.

use std::fmt;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::{FxHashMap, FxHashSet};

use super::series::Coefficients;
use crate::algebra::CharSet;
use crate::fsm::intern::{Interner, hash};
use crate::fsm::nfa::NfaBuilder;
use crate::fsm::{Side, Witness};
use crate::{Budget, Fsm, Result};

/// The empty set.
pub(crate) const NO_WORD: u32 = 0;
/// Where a word ends.
const ONCE: u32 = 1;
/// Where a word with several trees ends, if trees are counted.
const TWICE: u32 = 2;

#[derive(Clone, Copy)]
enum Operation {
    Union,
    Concatenation,
}

/// A set is the number of a state.
pub(crate) struct WordSets {
    /// Each state's arcs, as a symbol and a target in turn, by rising symbol.
    states: Interner,
    /// For each state, whether it leads to `TWICE`.
    repeats: Vec<bool>,
    counts_trees: bool,
    /// For each operation, its results so far.
    results: [FxHashMap<(u32, u32), u32>; 2],
    /// The arcs that have been made, whether or not their state was new.
    work: usize,
}

impl fmt::Debug for WordSets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} sets of words", self.states.len())
    }
}

fn symbol(code: u32) -> char {
    char::from_u32(code).expect("an arc has a character")
}

impl WordSets {
    pub fn new() -> Self {
        let mut states = Interner::new();
        // Half an arc is no arc, so these three differ and have none.
        for end in [NO_WORD, ONCE, TWICE] {
            states.intern(&[end], hash(&[end]));
        }
        let repeats = vec![false, false, true];
        Self { states, repeats, counts_trees: false, results: Default::default(), work: 0 }
    }

    /// Sets that also know which words were put in more than once.
    pub fn counting_trees() -> Self {
        Self { counts_trees: true, ..Self::new() }
    }

    fn arcs(&self, set: u32) -> impl DoubleEndedIterator<Item = (u32, u32)> + '_ {
        self.states.get(set).as_chunks().0.iter().map(|&[code, to]| (code, to))
    }

    /// Each symbol that begins a word of either set, with what follows it in each.
    fn branches<'a>(
        &'a self,
        ours: u32,
        other: &'a Self,
        theirs: u32,
    ) -> impl Iterator<Item = (u32, u32, u32)> + 'a {
        let merged = self.arcs(ours).merge_join_by(other.arcs(theirs), |a, b| a.0.cmp(&b.0));
        merged.map(|arcs| match arcs {
            EitherOrBoth::Both((code, a), (_, b)) => (code, a, b),
            EitherOrBoth::Left((code, a)) => (code, a, NO_WORD),
            EitherOrBoth::Right((code, b)) => (code, NO_WORD, b),
        })
    }

    fn state(&mut self, arcs: &[u32]) -> u32 {
        let set = self.states.intern(arcs, hash(arcs));
        if set as usize == self.repeats.len() {
            let repeats = self.arcs(set).any(|(_, to)| self.repeats[to as usize]);
            self.repeats.push(repeats);
        }
        set
    }

    /// The result if it is at hand, and else the operands under which it will be kept.
    fn known(&self, operation: Operation, a: u32, b: u32) -> Result<u32, (u32, u32)> {
        let key = match (operation, a, b) {
            (Operation::Union, NO_WORD, set) | (Operation::Union, set, NO_WORD) => return Ok(set),
            (Operation::Union, ..) if a == b && !self.counts_trees => return Ok(a),
            (Operation::Concatenation, ONCE, set) | (Operation::Concatenation, set, ONCE) => {
                return Ok(set);
            }
            _ if a.max(b) <= TWICE => return Ok(TWICE),
            (Operation::Union, ..) => (a.min(b), a.max(b)),
            (Operation::Concatenation, TWICE, _) => (b, a),
            (Operation::Concatenation, ..) => (a, b),
        };
        self.results[operation as usize].get(&key).copied().ok_or(key)
    }

    fn apply(&mut self, operation: Operation, a: u32, b: u32, budget: Budget) -> Result<u32> {
        let mut waiting = match self.known(operation, a, b) {
            Ok(set) => return Ok(set),
            Err(key) => vec![key],
        };
        let (mut arcs, mut set) = (Vec::new(), NO_WORD);
        while let Some(&(a, b)) = waiting.last() {
            let before = waiting.len();
            arcs.clear();
            let follow = |(code, a, b)| match self.known(operation, a, b) {
                Ok(to) => arcs.extend([code, to]),
                Err(key) => waiting.push(key),
            };
            match operation {
                Operation::Union => self.branches(a, self, b).for_each(follow),
                Operation::Concatenation => {
                    self.arcs(a).map(|(code, to)| (code, to, b)).for_each(follow);
                }
            }
            if waiting.len() == before {
                waiting.pop();
                set = self.state(&arcs);
                self.results[operation as usize].insert((a, b), set);
                self.work += arcs.len() / 2;
                budget.check_size(self.work, self.states.bytes())?;
            }
        }
        Ok(set)
    }

    /// The first word of `set` that was put in more than once.
    pub fn first_repeated(&self, mut set: u32) -> Option<String> {
        let mut word = String::new();
        while set != TWICE {
            let (code, to) = self.arcs(set).find(|&(_, to)| self.repeats[to as usize])?;
            word.push(symbol(code));
            set = to;
        }
        Some(word)
    }

    /// The first word that only one of two sets has, if that is one of `sides`. Each pair of states
    /// that is met takes one of the `steps`.
    pub fn first_difference(
        [(left, ours), (right, theirs)]: [(&Self, u32); 2],
        sides: &[Side],
        steps: &mut usize,
    ) -> Option<Option<Witness>> {
        let (mut seen, mut word) = (FxHashSet::default(), Vec::new());
        let mut waiting = vec![(0, None, ours, theirs)];
        while let Some((depth, last, a, b)) = waiting.pop() {
            let only = [(b, Side::Left), (a, Side::Right)].into_iter().find(|s| s.0 == NO_WORD);
            let only = only.map(|(_, side)| side);
            if only.is_some_and(|side| !sides.contains(&side)) || !seen.insert((a, b)) {
                continue;
            }
            *steps = steps.checked_sub(1)?;
            word.truncate(depth);
            word.extend(last.map(symbol));
            if let Some(accepted_by) = only.filter(|_| a.max(b) == ONCE) {
                return Some(Some(Witness { word: String::from_iter(word), accepted_by }));
            }
            let before = waiting.len();
            let branches = left.branches(a, right, b);
            waiting.extend(branches.map(|(code, a, b)| (word.len(), Some(code), a, b)));
            waiting[before..].reverse();
        }
        Some(None)
    }

    /// An automaton for one set.
    pub fn to_fsm(&self, set: u32) -> Result<Fsm> {
        let mut builder = NfaBuilder::default();
        let mut states = indexmap::IndexSet::<u32, rustc_hash::FxBuildHasher>::from_iter([set]);
        while let Some(&next) = states.get_index(builder.finals.len()) {
            let from = builder.add_state();
            builder.finals[from as usize] = next == ONCE;
            for (code, to) in self.arcs(next) {
                let label = builder.label(&CharSet::from_iter([symbol(code)]));
                builder.add_arc(from, label, states.insert_full(to).0 as u32);
            }
        }
        builder.starts.push(0);
        Ok(Fsm::from_nfa("words", builder.finish()?))
    }
}

impl Coefficients for WordSets {
    type Value = u32;

    fn word(&mut self, word: &str) -> u32 {
        word.chars().rev().fold(ONCE, |rest, c| self.state(&[c.into(), rest]))
    }

    fn plus(&mut self, a: &u32, b: &u32, budget: Budget) -> Result<u32> {
        self.apply(Operation::Union, *a, *b, budget)
    }

    fn times(&mut self, a: &u32, b: &u32, budget: Budget) -> Result<u32> {
        self.apply(Operation::Concatenation, *a, *b, budget)
    }

    fn bytes(_: &u32) -> usize {
        0
    }
}
