//! The subset construction, which determinizing and comparing both rest on.
//!
//! Subsets are numbered breadth first, letters in order, so the first path to a subset spells the
//! least word that reaches it. Subsets begin as sorted lists, and become bit sets if those turn
//! out to cost less.

use itertools::Either;

use super::intern::{Interner, hash};
use super::letters::LetterGroups;
use super::names::deferred;
use super::nfa::{Arc, EMPTY, Nfa};
use super::sink::Sink;
use super::stepper::{BitStepper, ListStepper};
use crate::algebra::bits::{self, ones};
use crate::{Budget, Exhausted};

/// A set of states, closed under empty words.
#[derive(Clone, Copy)]
pub(crate) struct Subset<'a> {
    words: &'a [u32],
    is_bits: bool,
}

impl Subset<'_> {
    pub fn states(self) -> impl Iterator<Item = u32> {
        match self.is_bits {
            true => Either::Left(ones(self.words).map(|state| state as u32)),
            false => Either::Right(self.words.iter().copied()),
        }
    }

    /// Whether it shares a state with the bit set `other`.
    pub fn meets(self, other: &[u32]) -> bool {
        match self.is_bits {
            true => self.words.iter().zip(other).any(|(a, b)| a & b != 0),
            false => self.words.iter().any(|&state| bits::contains(other, state as usize)),
        }
    }
}

/// What to do with a subset that has been reached.
pub(crate) enum Visit {
    Expand,
    Skip,
    Stop,
}

/// The subsets reached, and the arcs of those that were visited.
pub(crate) struct Subsets {
    sets: Interner,
    is_bits: bool,
    pub offsets: Vec<u32>,
    pub arcs: Vec<Arc>,
}

/// The number of a subset that has none yet.
pub(super) const UNKNOWN: u32 = u32::MAX;
/// How many successors are numbered together, so that their cache misses overlap.
const BATCH: usize = 64;
/// So many subsets show whether bit sets would do better.
const FEWEST_FOR_BITS: usize = 32;
/// The words of a bit set that still fits the budget's room for one state.
const SHORT_BITS: usize = 11;

/// Takes the arcs to subsets in order, and gives each new subset the next number.
pub(super) struct Numbering {
    pub sets: Interner,
    pub arcs: Vec<Arc>,
    /// The number of each state's list of one, which needs no hashing. Empty for bit sets.
    singles: Vec<u32>,
    /// For each successor that waits: its arc, its hash, and its end in `words`.
    waiting: Vec<(u32, u32, usize)>,
    words: Vec<u32>,
}

#[inline]
fn number(subset: &[u32], hash: u32, sets: &mut Interner, singles: &mut [u32]) -> u32 {
    if let [only] = *subset
        && let Some(single) = singles.get_mut(only as usize)
    {
        if *single == UNKNOWN {
            *single = sets.push(subset);
        }
        return *single;
    }
    sets.intern(subset, hash)
}

impl Numbering {
    #[inline]
    pub fn add_arc(&mut self, letter: u32, subset: &[u32]) {
        self.words.extend_from_slice(subset);
        self.waiting.push((self.arcs.len() as u32, hash(subset), self.words.len()));
        self.arcs.push(Arc { letter, to: UNKNOWN });
    }

    #[inline]
    pub fn add_arc_to_list(&mut self, letter: u32, states: &[u32]) {
        match *states {
            [only] if self.singles[only as usize] != UNKNOWN => {
                self.arcs.push(Arc { letter, to: self.singles[only as usize] });
            }
            _ => self.add_arc(letter, states),
        }
    }

    pub fn number_waiting(&mut self) {
        // A small table is in the cache already.
        if self.sets.len() > 1 << 13 {
            self.sets.warm(self.waiting.iter().map(|entry| entry.1));
        }
        let mut start = 0;
        for (arc, hash, end) in self.waiting.drain(..) {
            let subset = &self.words[start..end];
            self.arcs[arc as usize].to = number(subset, hash, &mut self.sets, &mut self.singles);
            start = end;
        }
        self.words.clear();
    }

    /// Whether the lists so far cost more than bit sets of this many states would.
    fn are_long(&self, states: usize) -> bool {
        let width = states.div_ceil(32);
        // A short bit set is worth its room even for lists of two, which must be sorted.
        let tolerated = if width <= SHORT_BITS { width.min(2) } else { width };
        self.sets.len() >= FEWEST_FOR_BITS
            && self.sets.bytes() > 4 * self.sets.len() * (tolerated + 1)
    }

    fn turn_to_bits(&mut self, states: usize) {
        let lists = std::mem::replace(&mut self.sets, Interner::new());
        for number in 0..lists.len() as u32 {
            let set = bits::of(states, lists.get(number).iter().copied());
            self.sets.intern(&set, hash(&set));
        }
        self.singles.clear();
    }
}

impl Subsets {
    /// Calls `visit` on each subset in turn. The empty one is left out, unless it is the start.
    pub fn explore(
        nfa: &Nfa,
        budget: Budget,
        visit: impl FnMut(Subset) -> Visit,
    ) -> Result<Self, Exhausted> {
        Self::explore_absorbing(nfa, None, budget, visit)
    }

    /// The same, but a `sink` takes the place of the states that it absorbs.
    fn explore_absorbing(
        nfa: &Nfa,
        sink: Option<Sink>,
        budget: Budget,
        mut visit: impl FnMut(Subset) -> Visit,
    ) -> Result<Self, Exhausted> {
        let may_be_bits = sink.is_none() && BitStepper::suits(nfa);
        let (mut by_lists, mut by_bits) = (ListStepper::new(nfa, sink), None::<BitStepper>);
        let mut found = Numbering {
            sets: Interner::new(),
            arcs: Vec::new(),
            singles: vec![UNKNOWN; nfa.len()],
            waiting: Vec::new(),
            words: Vec::new(),
        };
        let start = Closer::new(nfa).closure(nfa, nfa.starts.clone());
        number(&start, hash(&start), &mut found.sets, &mut found.singles);
        let (mut offsets, mut next, mut checked) = (vec![0], 0, 0);
        while (next as usize) < found.sets.len() {
            let subset = Subset { words: found.sets.get(next), is_bits: by_bits.is_some() };
            match (visit(subset), &mut by_bits) {
                (Visit::Expand, Some(by_bits)) => by_bits.expand(next, &mut found),
                (Visit::Expand, None) => by_lists.expand(next, &mut found),
                (Visit::Skip, _) => {}
                (Visit::Stop, _) => break,
            }
            offsets.push(found.arcs.len() as u32);
            next += 1;
            if found.arcs.len() >= checked + BATCH || next as usize == found.sets.len() {
                found.number_waiting();
                checked = found.arcs.len();
                if may_be_bits && by_bits.is_none() && found.are_long(nfa.len()) {
                    found.turn_to_bits(nfa.len());
                    by_bits = Some(BitStepper::new(nfa));
                }
                budget.check_size(found.sets.len(), found.sets.bytes() + 8 * checked)?;
            }
        }
        found.number_waiting();
        Ok(Self { sets: found.sets, is_bits: by_bits.is_some(), offsets, arcs: found.arcs })
    }

    /// The letters of the least word that reaches the subset at which the search stopped.
    pub fn path_to_last(&self) -> Vec<u32> {
        // Subsets were numbered as arcs first reached them.
        let mut first_arc = vec![0];
        for (index, arc) in self.arcs.iter().enumerate() {
            if arc.to as usize == first_arc.len() {
                first_arc.push(index as u32);
            }
        }
        let (mut at, mut letters) = (self.offsets.len() - 1, Vec::new());
        while at != 0 {
            letters.push(self.arcs[first_arc[at] as usize].letter);
            at = self.offsets.partition_point(|&offset| offset <= first_arc[at]) - 1;
        }
        letters.reverse();
        letters
    }
}

/// Closes sets of states under empty words.
pub(crate) struct Closer {
    seen: Vec<bool>,
    has_empty_words: bool,
}

impl Closer {
    pub fn new(nfa: &Nfa) -> Self {
        Self { seen: vec![false; nfa.len()], has_empty_words: nfa.has_empty_words() }
    }

    /// `states` and those that empty words lead to, sorted and without repeats.
    pub fn closure(&mut self, nfa: &Nfa, mut states: Vec<u32>) -> Vec<u32> {
        self.close(nfa, &mut states);
        states
    }

    /// The same in place.
    #[inline]
    pub fn close(&mut self, nfa: &Nfa, states: &mut Vec<u32>) {
        match states[..] {
            [] | [_] if !self.has_empty_words => {}
            [a, b] if !self.has_empty_words => {
                (states[0], states[1]) = (a.min(b), a.max(b));
                states.truncate(2 - usize::from(a == b));
            }
            _ => self.close_many(nfa, states),
        }
    }

    fn close_many(&mut self, nfa: &Nfa, states: &mut Vec<u32>) {
        let mut is_new = |state: u32| !std::mem::replace(&mut self.seen[state as usize], true);
        // No branch depends on which states are repeats.
        let mut kept = 0;
        for at in 0..states.len() {
            states[kept] = states[at];
            kept += usize::from(is_new(states[at]));
        }
        states.truncate(kept);
        let mut next = 0;
        while self.has_empty_words && next < states.len() {
            states.extend(nfa.arcs_on(states[next], EMPTY).filter(|&to| is_new(to)));
            next += 1;
        }
        states.iter().for_each(|&state| self.seen[state as usize] = false);
        match states.len() {
            ..=4 => sort_by_ranks::<4>(states),
            5..=8 => sort_by_ranks::<8>(states),
            _ => states.sort_unstable(),
        }
    }
}

/// Sorts up to `MOST` distinct states, with no branch on how they compare.
#[inline]
fn sort_by_ranks<const MOST: usize>(states: &mut [u32]) {
    let padded: [u32; MOST] = std::array::from_fn(|at| *states.get(at).unwrap_or(&u32::MAX));
    for &state in &padded[..states.len()] {
        states[padded.iter().map(|&other| u32::from(other < state)).sum::<u32>() as usize] = state;
    }
}

impl Nfa {
    /// The DFA of the reachable subsets, without the empty one.
    pub fn determinize(&self, budget: Budget) -> Result<Self, Exhausted> {
        LetterGroups::through(self, budget, |nfa| nfa.determinize_as_given(budget))
    }

    /// The same, with no search for letters that behave alike.
    pub(super) fn determinize_as_given(&self, budget: Budget) -> Result<Self, Exhausted> {
        self.subset_dfa(None, budget)
    }

    /// Some DFA for the same words, often far smaller than that of all subsets.
    pub(super) fn equivalent_dfa(&self, budget: Budget) -> Result<Self, Exhausted> {
        self.subset_dfa(Sink::of(self), budget)
    }

    fn subset_dfa(&self, sink: Option<Sink>, budget: Budget) -> Result<Self, Exhausted> {
        let accepting = bits::of(self.len(), self.final_states());
        let mut finals = Vec::new();
        let found = Subsets::explore_absorbing(self, sink, budget, |subset| {
            finals.push(subset.meets(&accepting));
            Visit::Expand
        })?;
        let Subsets { sets, is_bits, offsets, arcs } = found;
        let names = deferred(sets.len(), [&self.names], move |[names], state| {
            names.of_set(Subset { words: sets.get(state), is_bits }.states())
        });
        Ok(Self { alphabet: self.alphabet.clone(), starts: vec![0], finals, offsets, arcs, names })
    }
}
