//! The compact form on which the algorithms work: four bytes a state and eight an arc.
//!
//! All arcs lie in one array, by source, then letter, then target. Reading a state's arcs is
//! fast, and adding one is impossible. A DFA is the same form with no choice in it, so a partial
//! DFA over a wide alphabet pays only for the arcs that it has.

use std::borrow::Cow;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::alphabet::{Alphabet, too_many_arcs};
use super::names::DeferredNames;
use crate::algebra::CharSet;
use crate::{Result, limits};

/// The letter of an arc that reads nothing. It sorts last.
pub(crate) const EMPTY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Arc {
    pub letter: u32,
    pub to: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum Names {
    /// `q0`, `q1` and so on.
    Numbered,
    /// The states beyond the list lie inside a cell's word.
    Listed(Vec<String>),
    /// One of the others, made when it is first asked for.
    Deferred(DeferredNames),
}

#[derive(Clone, Debug)]
pub(crate) struct Nfa {
    pub alphabet: Alphabet,
    pub starts: Vec<u32>,
    pub finals: Vec<bool>,
    /// State `q` has the arcs from `offsets[q]` up to `offsets[q + 1]`.
    pub offsets: Vec<u32>,
    pub arcs: Vec<Arc>,
    pub names: Names,
}

/// Sorts `items` into `count` groups by their keys, in linear time. Returns the offset of each
/// group, with one more for the end, and the values.
pub(crate) fn grouped<V: Copy + Default>(
    count: usize,
    items: impl Iterator<Item = (u32, V)> + Clone,
) -> (Vec<u32>, Vec<V>) {
    let mut offsets = vec![0; count + 2];
    items.clone().for_each(|(key, _)| offsets[key as usize + 2] += 1);
    (2..offsets.len()).for_each(|at| offsets[at] += offsets[at - 1]);
    let mut values = vec![V::default(); offsets[count + 1] as usize];
    items.for_each(|(key, value)| {
        let next = &mut offsets[key as usize + 1];
        values[*next as usize] = value;
        *next += 1;
    });
    offsets.pop();
    (offsets, values)
}

impl Nfa {
    /// From `(source, arc)` in any order, with repeats.
    pub fn new(
        alphabet: Alphabet,
        mut starts: Vec<u32>,
        finals: Vec<bool>,
        arcs: impl Iterator<Item = (u32, Arc)> + Clone,
    ) -> Self {
        let (mut offsets, mut arcs) = grouped(finals.len(), arcs);
        let mut kept = 0;
        for state in 0..finals.len() {
            let (first, end) = (offsets[state] as usize, offsets[state + 1] as usize);
            arcs[first..end].sort_unstable();
            offsets[state] = kept as u32;
            for at in first..end {
                if at == first || arcs[at] != arcs[kept - 1] {
                    arcs[kept] = arcs[at];
                    kept += 1;
                }
            }
        }
        offsets[finals.len()] = kept as u32;
        arcs.truncate(kept);
        starts.sort_unstable();
        starts.dedup();
        Self { alphabet, starts, finals, offsets, arcs, names: Names::Numbered }
    }

    pub fn len(&self) -> usize {
        self.finals.len()
    }

    pub fn states(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    #[inline]
    pub fn is_final(&self, state: u32) -> bool {
        self.finals[state as usize]
    }

    #[inline]
    pub fn arcs(&self, state: u32) -> &[Arc] {
        &self.arcs[self.offsets[state as usize] as usize..self.offsets[state as usize + 1] as usize]
    }

    #[inline]
    pub fn arcs_on(&self, state: u32, letter: u32) -> impl Iterator<Item = u32> {
        let arcs = self.arcs(state);
        let from = &arcs[arcs.partition_point(|arc| arc.letter < letter)..];
        from.iter().take_while(move |arc| arc.letter == letter).map(|arc| arc.to)
    }

    pub fn all_arcs(&self) -> impl Iterator<Item = (u32, Arc)> + Clone {
        self.states().flat_map(|state| self.arcs(state).iter().map(move |&arc| (state, arc)))
    }

    /// How many states have a name of the author's. They come first.
    pub fn named(&self) -> usize {
        match self.names.settled() {
            Names::Listed(names) => names.len(),
            _ => self.len(),
        }
    }

    pub fn name(&self, state: u32) -> Cow<'_, str> {
        self.names.get(state)
    }

    /// Which states some path from a start state reaches.
    pub fn reachable(&self) -> Vec<bool> {
        self.search().0
    }

    /// Those states, nearest first.
    pub fn breadth_first(&self) -> Vec<u32> {
        self.search().1
    }

    /// A breadth-first search: which states it saw, and in what order.
    fn search(&self) -> (Vec<bool>, Vec<u32>) {
        /// How many states leave the queue together, so that their cache misses overlap.
        const BATCH: usize = 256;

        let mut seen = vec![false; self.len()];
        // The states in `queue[next..end]` wait their turn. There is one spare place at the end.
        let mut queue = vec![0; self.len() + 1];
        let (mut next, mut end) = (0, 0);
        let mut targets = self.starts.clone();
        while !targets.is_empty() || next < end {
            // A branchless push, since the processor cannot predict which states are new: each is
            // written past the end, and the end moves over it only if it is.
            for state in targets.drain(..) {
                let is_new = !seen[state as usize];
                seen[state as usize] = true;
                queue[end] = state;
                end += usize::from(is_new);
            }
            let batch = &queue[next..end.min(next + BATCH)];
            self.prefetch_offsets(batch);
            for &state in batch {
                for arc in self.arcs(state) {
                    targets.push(arc.to);
                }
            }
            next += batch.len();
        }
        queue.truncate(end);
        (seen, queue)
    }

    /// Brings these states' offsets into the cache. No load waits for another, so memory serves
    /// them all at once. The value means nothing; `black_box` keeps the loads from being dropped.
    #[inline]
    fn prefetch_offsets(&self, states: &[u32]) {
        let loaded = states.iter().fold(0, |all, &state| all | self.offsets[state as usize]);
        std::hint::black_box(loaded);
    }
}

/// Collects arcs whose labels are any sets of characters.
#[derive(Default)]
pub(crate) struct NfaBuilder {
    labels: IndexSet<CharSet, FxBuildHasher>,
    /// An arc's letter is the number of its label until the alphabet is known.
    pub arcs: Vec<(u32, Arc)>,
    pub starts: Vec<u32>,
    pub finals: Vec<bool>,
}

impl NfaBuilder {
    pub fn add_state(&mut self) -> u32 {
        self.finals.push(false);
        self.finals.len() as u32 - 1
    }

    /// Numbers a label, and puts its characters in the alphabet.
    pub fn label(&mut self, chars: &CharSet) -> u32 {
        self.labels.get_index_of(chars).unwrap_or_else(|| self.labels.insert_full(chars.clone()).0)
            as u32
    }

    /// The labels, by their numbers.
    pub fn labels(&self) -> impl Iterator<Item = &CharSet> {
        self.labels.iter()
    }

    pub fn add_arc(&mut self, from: u32, label: u32, to: u32) {
        self.arcs.push((from, Arc { letter: label, to }));
    }

    pub fn finish(self) -> Result<Nfa> {
        let (alphabet, letters) = Alphabet::refine(&self.labels.iter().collect_vec())?;
        let arcs = split_arcs(self.arcs.iter().copied(), &letters)?;
        Ok(Nfa::new(alphabet, self.starts, self.finals, arcs))
    }
}

/// Replaces each arc by one for each of the `letters` that its own letter stands for.
pub(super) fn split_arcs(
    arcs: impl Iterator<Item = (u32, Arc)> + Clone,
    letters: &[Vec<u32>],
) -> Result<impl Iterator<Item = (u32, Arc)> + Clone> {
    let letters_of = |arc: Arc| letters.get(arc.letter as usize).map_or(&[EMPTY][..], |l| l);
    if arcs.clone().map(|(_, arc)| letters_of(arc).len()).sum::<usize>() > limits::ARCS {
        return Err(too_many_arcs());
    }
    Ok(arcs.flat_map(move |(from, arc)| {
        letters_of(arc).iter().map(move |&letter| (from, Arc { letter, to: arc.to }))
    }))
}
