//! The subset construction, which determinizing and comparing both rest on.
//!
//! Subsets are numbered breadth first, letters in order, so the first path to a subset spells the
//! least word that reaches it. A small automaton's subsets are bit sets, and all successors of
//! one are an OR of precomputed rows; a large one's are sorted lists.

use itertools::Either;

use super::intern::{Interner, hash};
use super::nfa::{Arc, EMPTY, Nfa};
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

/// Successors that wait to be numbered together.
#[derive(Default)]
struct Batch {
    words: Vec<u32>,
    /// The letter, the hash and the end of each.
    entries: Vec<(u32, u32, usize)>,
}

const BATCH: usize = 64;

impl Batch {
    fn push(&mut self, letter: u32, subset: &[u32]) {
        self.words.extend_from_slice(subset);
        self.entries.push((letter, hash(subset), self.words.len()));
    }
}

impl Subsets {
    /// Calls `visit` on each subset in turn. The empty one is left out, unless it is the start.
    pub fn explore(
        nfa: &Nfa,
        budget: Budget,
        mut visit: impl FnMut(Subset) -> Visit,
    ) -> Result<Self, Exhausted> {
        let mut stepper = Stepper::new(nfa);
        let is_bits = !stepper.rows.is_empty();
        let mut found = Self { sets: Interner::new(), is_bits, offsets: vec![0], arcs: Vec::new() };
        let start = stepper.start();
        found.sets.intern(&start, hash(&start));
        let (mut batch, mut next) = (Batch::default(), 0);
        while next < found.len() {
            match visit(found.get(next as u32)) {
                Visit::Expand => stepper.successors(found.sets.get(next as u32), &mut batch),
                Visit::Skip => {}
                Visit::Stop => break,
            }
            found.offsets.push((found.arcs.len() + batch.entries.len()) as u32);
            next += 1;
            if batch.entries.len() >= BATCH || next == found.len() {
                found.number(&mut batch);
                budget.check_size(found.len(), found.sets.bytes() + 8 * found.arcs.len())?;
            }
        }
        Ok(found)
    }

    fn number(&mut self, batch: &mut Batch) {
        self.sets.warm(batch.entries.iter().map(|entry| entry.1));
        let mut start = 0;
        for (letter, hash, end) in batch.entries.drain(..) {
            self.arcs.push(Arc { letter, to: self.sets.intern(&batch.words[start..end], hash) });
            start = end;
        }
        batch.words.clear();
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn get(&self, number: u32) -> Subset<'_> {
        Subset { words: self.sets.get(number), is_bits: self.is_bits }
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

struct Stepper<'a> {
    nfa: &'a Nfa,
    /// Words in a bit set.
    width: usize,
    /// For each state, a bit set for each letter. Empty when subsets are lists.
    rows: Vec<u32>,
    scratch: Vec<u32>,
    targets: Vec<Vec<u32>>,
    closer: Closer,
}

impl<'a> Stepper<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let (width, letters) = (nfa.len().div_ceil(32), nfa.alphabet.len());
        let row = width * letters;
        let mut closer = Closer::new(nfa);
        let mut rows = Vec::new();
        // A row pays while it is not much longer than the list of arcs that it replaces.
        if width <= 32
            && row <= 128.max(8 * nfa.arcs.len() / nfa.len().max(1))
            && row * nfa.len() <= 1 << 22
        {
            rows.resize(row * nfa.len(), 0);
            for (from, arc) in nfa.all_arcs().filter(|(_, arc)| arc.letter != EMPTY) {
                let set = &mut rows[from as usize * row + arc.letter as usize * width..];
                if !bits::contains(set, arc.to as usize) {
                    closer
                        .closure(nfa, vec![arc.to])
                        .iter()
                        .for_each(|&to| bits::insert(set, to as usize));
                }
            }
        }
        Self { nfa, width, rows, scratch: Vec::new(), targets: vec![Vec::new(); letters], closer }
    }

    fn start(&mut self) -> Vec<u32> {
        let states = self.closer.closure(self.nfa, self.nfa.starts.clone());
        if self.rows.is_empty() { states } else { bits::of(self.nfa.len(), states) }
    }

    #[inline]
    fn successors(&mut self, subset: &[u32], batch: &mut Batch) {
        if self.rows.is_empty() {
            return self.list_successors(subset, batch);
        }
        let row = self.width * self.targets.len();
        self.scratch.resize(row, 0);
        // A length known at compile time keeps the whole sum in registers.
        macro_rules! sum_rows {
            ($($length:literal)*) => {
                match row {
                    $($length => self.scratch.copy_from_slice(&sum_fixed::<$length>(&self.rows, subset)),)*
                    _ => {
                        self.scratch.fill(0);
                        ones(subset).for_each(|state| bits::include(&mut self.scratch, &self.rows[state * row..]));
                    }
                }
            };
        }
        sum_rows!(2 3 4 6 8 10 12 14 16);
        for (letter, next) in self.scratch.chunks_exact(self.width).enumerate() {
            if next.iter().any(|&word| word != 0) {
                batch.push(letter as u32, next);
            }
        }
    }

    fn list_successors(&mut self, subset: &[u32], batch: &mut Batch) {
        for arc in subset.iter().flat_map(|&state| self.nfa.arcs(state)) {
            if let Some(targets) = self.targets.get_mut(arc.letter as usize) {
                if targets.is_empty() {
                    self.scratch.push(arc.letter);
                }
                targets.push(arc.to);
            }
        }
        self.scratch.sort_unstable();
        for letter in self.scratch.drain(..) {
            let targets = &mut self.targets[letter as usize];
            *targets = self.closer.closure(self.nfa, std::mem::take(targets));
            batch.push(letter, targets);
            targets.clear();
        }
    }
}

#[inline]
fn sum_fixed<const LENGTH: usize>(rows: &[u32], subset: &[u32]) -> [u32; LENGTH] {
    let (rows, mut sum) = (rows.as_chunks::<LENGTH>().0, [0; LENGTH]);
    ones(subset).for_each(|state| bits::include(&mut sum, &rows[state]));
    sum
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
        let mut is_new = |state: u32| !std::mem::replace(&mut self.seen[state as usize], true);
        states.retain(|&state| is_new(state));
        let mut next = 0;
        while self.has_empty_words && next < states.len() {
            states.extend(nfa.arcs_on(states[next], EMPTY).filter(|&to| is_new(to)));
            next += 1;
        }
        states.iter().for_each(|&state| self.seen[state as usize] = false);
        states.sort_unstable();
        states
    }
}

impl Nfa {
    /// The DFA of the reachable subsets, without the empty one.
    pub fn determinize(&self, budget: Budget) -> Result<Self, Exhausted> {
        let accepting = bits::of(self.len(), self.final_states());
        let mut finals = Vec::new();
        let found = Subsets::explore(self, budget, |subset| {
            finals.push(subset.meets(&accepting));
            Visit::Expand
        })?;
        let names =
            super::names::readable(found.len(), |state| self.set_name(found.get(state).states()));
        let Subsets { offsets, arcs, .. } = found;
        Ok(Self { alphabet: self.alphabet.clone(), starts: vec![0], finals, offsets, arcs, names })
    }
}
