//! The successors of one subset, for subsets that are sorted lists and for those that are bit sets.

use super::intern::{Interner, hash};
use super::nfa::{Arc, EMPTY, Nfa};
use super::sink::Sink;
use super::subsets::{Closer, Numbering, UNKNOWN};
use crate::algebra::bits::{self, ones};

/// All successors of a bit set are an OR of precomputed rows.
pub(super) struct BitStepper {
    /// Words in a bit set.
    width: usize,
    /// For each state, a bit set for each letter.
    rows: Vec<u32>,
    sum: Vec<u32>,
}

impl BitStepper {
    /// A row pays while it is not much longer than the list of arcs that it replaces.
    pub fn suits(nfa: &Nfa) -> bool {
        let width = nfa.len().div_ceil(32);
        let row = width * nfa.alphabet.len();
        width <= 32
            && row <= 128.max(8 * nfa.arcs.len() / nfa.len().max(1))
            && (1..=1 << 22).contains(&(row * nfa.len()))
    }

    pub fn new(nfa: &Nfa) -> Self {
        let width = nfa.len().div_ceil(32);
        let row = width * nfa.alphabet.len();
        let (mut closer, mut rows, mut reached) =
            (Closer::new(nfa), vec![0; row * nfa.len()], Vec::new());
        for (from, arc) in nfa.all_arcs().filter(|(_, arc)| arc.letter != EMPTY) {
            let set = &mut rows[from as usize * row + arc.letter as usize * width..];
            if !bits::contains(set, arc.to as usize) {
                reached.push(arc.to);
                closer.close(nfa, &mut reached);
                reached.drain(..).for_each(|to| bits::insert(set, to as usize));
            }
        }
        Self { width, rows, sum: vec![0; row] }
    }

    #[inline]
    pub fn expand(&mut self, number: u32, found: &mut Numbering) {
        let (subset, row) = (found.sets.get(number), self.sum.len());
        // A length known at compile time keeps the whole sum in registers.
        macro_rules! sum_rows {
            ($($length:literal)*) => {
                match row {
                    $($length => self.sum.copy_from_slice(&sum_fixed::<$length>(&self.rows, subset)),)*
                    _ => {
                        self.sum.fill(0);
                        ones(subset).for_each(|state| bits::include(&mut self.sum, &self.rows[state * row..]));
                    }
                }
            };
        }
        sum_rows!(2 3 4 6 8 10 12 14 16);
        for (letter, next) in self.sum.chunks_exact(self.width).enumerate() {
            if next.iter().any(|&word| word != 0) {
                found.add_arc(letter as u32, next);
            }
        }
    }
}

#[inline]
fn sum_fixed<const LENGTH: usize>(rows: &[u32], subset: &[u32]) -> [u32; LENGTH] {
    let (rows, mut sum) = (rows.as_chunks::<LENGTH>().0, [0; LENGTH]);
    ones(subset).for_each(|state| bits::include(&mut sum, &rows[state]));
    sum
}

/// With fewer letters, no state counts as broad.
const FEWEST_FOR_BROAD: usize = 12;
/// What is remembered about broad states is forgotten when it has this many words.
const MOST_REMEMBERED: usize = 1 << 20;

/// Successors of sorted lists.
///
/// In a set of search patterns, a few *broad* states such as `.*` read most letters, and the others
/// read one or two. What the broad states of a subset do is remembered, so that only the letters of
/// the others take work.
pub(super) struct ListStepper<'a> {
    nfa: &'a Nfa,
    closer: Closer,
    sink: Option<Sink>,
    /// The targets on each letter, and the letters that have some.
    targets: Vec<Vec<u32>>,
    letters: Vec<u32>,
    /// Empty if there are no broad states.
    is_broad: Vec<bool>,
    broad: Vec<u32>,
    broad_sets: Interner,
    /// For each of `broad_sets` and each letter, its successor.
    broad_moves: Vec<BroadMove>,
    broad_targets: Vec<u32>,
    /// The moves whose numbers are not known yet, and the arcs that will have them.
    awaited: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
struct BroadMove {
    /// Its states are `broad_targets[start..end]`.
    start: u32,
    end: u32,
    /// Its number, once it has been reached as a subset.
    number: u32,
}

impl<'a> ListStepper<'a> {
    pub fn new(nfa: &'a Nfa, sink: Option<Sink>) -> Self {
        let letters = nfa.alphabet.len();
        let is_broad = |state| 3 * nfa.arcs(state).len() > letters;
        let has_broad = letters >= FEWEST_FOR_BROAD && nfa.states().any(is_broad);
        Self {
            nfa,
            closer: Closer::new(nfa),
            sink,
            targets: vec![Vec::new(); letters],
            letters: Vec::new(),
            is_broad: if has_broad { nfa.states().map(is_broad).collect() } else { Vec::new() },
            broad: Vec::new(),
            broad_sets: Interner::new(),
            broad_moves: Vec::new(),
            broad_targets: Vec::new(),
            awaited: Vec::new(),
        }
    }

    #[inline]
    pub fn expand(&mut self, number: u32, found: &mut Numbering) {
        let subset = found.sets.get(number);
        if !self.is_broad.is_empty() && subset.len() > 1 {
            self.broad.clear();
            self.broad.extend(subset.iter().filter(|&&state| self.is_broad[state as usize]));
            if !self.broad.is_empty() {
                return self.expand_with_broad(number, found);
            }
        }
        subset.iter().for_each(|&state| self.gather(state));
        if self.targets.len() <= 4 * self.letters.len() {
            (0..self.targets.len() as u32).for_each(|letter| self.emit(letter, found));
        } else {
            self.letters.sort_unstable();
            (0..self.letters.len()).for_each(|at| self.emit(self.letters[at], found));
        }
        self.letters.clear();
    }

    #[inline]
    fn gather(&mut self, state: u32) {
        for arc in self.nfa.arcs(state) {
            if let Some(targets) = self.targets.get_mut(arc.letter as usize) {
                if targets.is_empty() {
                    self.letters.push(arc.letter);
                }
                targets.push(arc.to);
            }
        }
    }

    /// Makes the targets on `letter` a subset.
    #[inline]
    fn settle(&mut self, letter: usize) {
        let targets = &mut self.targets[letter];
        self.closer.close(self.nfa, targets);
        if let Some(sink) = &self.sink {
            sink.absorb(targets);
        }
    }

    #[inline]
    fn emit(&mut self, letter: u32, found: &mut Numbering) {
        if !self.targets[letter as usize].is_empty() {
            self.settle(letter as usize);
            found.add_arc_to_list(letter, &self.targets[letter as usize]);
            self.targets[letter as usize].clear();
        }
    }

    fn expand_with_broad(&mut self, number: u32, found: &mut Numbering) {
        let row = self.broad_row();
        for &state in found.sets.get(number) {
            if !self.is_broad[state as usize] {
                self.gather(state);
            }
        }
        self.letters.clear();
        for letter in 0..self.targets.len() {
            let BroadMove { start, end, number } = self.broad_moves[row + letter];
            let states = start as usize..end as usize;
            if !self.targets[letter].is_empty() {
                self.targets[letter].extend_from_slice(&self.broad_targets[states]);
                self.emit(letter as u32, found);
            } else if number != UNKNOWN {
                found.arcs.push(Arc { letter: letter as u32, to: number });
            } else if start < end {
                self.awaited.push((row + letter, found.arcs.len()));
                found.add_arc_to_list(letter as u32, &self.broad_targets[states]);
            }
        }
        if !self.awaited.is_empty() {
            found.number_waiting();
            for (at, arc) in self.awaited.drain(..) {
                self.broad_moves[at].number = found.arcs[arc].to;
            }
        }
    }

    /// Where the moves of the states in `broad` begin.
    fn broad_row(&mut self) -> usize {
        if 3 * self.broad_moves.len() + self.broad_targets.len() > MOST_REMEMBERED {
            self.broad_sets = Interner::new();
            self.broad_moves.clear();
            self.broad_targets.clear();
        }
        let row =
            self.broad_sets.intern(&self.broad, hash(&self.broad)) as usize * self.targets.len();
        if row == self.broad_moves.len() {
            (0..self.broad.len()).for_each(|at| self.gather(self.broad[at]));
            for letter in 0..self.targets.len() {
                self.settle(letter);
                let start = self.broad_targets.len() as u32;
                self.broad_targets.append(&mut self.targets[letter]);
                let end = self.broad_targets.len() as u32;
                self.broad_moves.push(BroadMove { start, end, number: UNKNOWN });
            }
        }
        row
    }
}
