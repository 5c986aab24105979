//! A subset construction that makes only the moves that are asked for.

use rustc_hash::FxHashMap;

use crate::algebra::bits::{self, ones};
use crate::fsm::intern::{Interner, hash};
use crate::fsm::nfa::{EMPTY, Nfa};

/// The work of a look-up in a hash table.
pub(super) const LOOK_UP: usize = 16;

/// The subsets are sorted lists, and the start is number 0.
pub(super) struct LazyDfa {
    sets: Interner,
    pub finals: Vec<bool>,
    moves: FxHashMap<(u32, u32), u32>,
    /// The letters whose moves are being made, and the targets for each letter.
    missing: Vec<u32>,
    is_missing: Vec<bool>,
    targets: Vec<Vec<u32>>,
    /// A bit set, empty between calls.
    marks: Vec<u32>,
    pub work: u64,
}

impl LazyDfa {
    pub fn new(nfa: &Nfa) -> Self {
        let mut dfa = Self {
            sets: Interner::new(),
            finals: Vec::new(),
            moves: FxHashMap::default(),
            missing: Vec::new(),
            is_missing: vec![false; nfa.alphabet.len()],
            targets: vec![Vec::new(); nfa.alphabet.len()],
            marks: bits::of(nfa.len(), []),
            work: 0,
        };
        dfa.number(nfa, &mut nfa.starts.clone());
        dfa
    }

    pub fn states(&self, set: u32) -> &[u32] {
        self.sets.get(set)
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + 16 * self.moves.len()
    }

    /// Where `letter` leads from `set`, once that move has been prepared.
    pub fn prepared(&self, set: u32, letter: u32) -> u32 {
        self.moves[&(set, letter)]
    }

    /// Makes the moves from `set` on all of `letters`, in one pass over its arcs.
    pub fn prepare(&mut self, nfa: &Nfa, set: u32, letters: &[u32]) {
        self.work += (LOOK_UP * letters.len()) as u64;
        self.missing.extend(letters.iter().filter(|&&on| !self.moves.contains_key(&(set, on))));
        if self.missing.is_empty() {
            return;
        }
        self.missing.iter().for_each(|&letter| self.is_missing[letter as usize] = true);
        for &state in self.sets.get(set) {
            let (arcs, searches) = (nfa.arcs(state), 12 * self.missing.len());
            self.work += 4 + arcs.len().min(searches) as u64;
            if arcs.len() > searches {
                for &letter in &self.missing {
                    self.targets[letter as usize].extend(nfa.arcs_on(state, letter));
                }
                continue;
            }
            for arc in arcs {
                if self.is_missing.get(arc.letter as usize) == Some(&true) {
                    self.targets[arc.letter as usize].push(arc.to);
                }
            }
        }
        while let Some(letter) = self.missing.pop() {
            let mut targets = std::mem::take(&mut self.targets[letter as usize]);
            let next = self.number(nfa, &mut targets);
            self.moves.insert((set, letter), next);
            targets.clear();
            (self.targets[letter as usize], self.is_missing[letter as usize]) = (targets, false);
        }
    }

    /// The number of the set of `states` and of those that empty words lead to.
    fn number(&mut self, nfa: &Nfa, states: &mut Vec<u32>) -> u32 {
        self.work += (3 * LOOK_UP + 2 * states.len()) as u64;
        close(nfa, states, &mut self.marks);
        if 4 * states.len() > self.marks.len() {
            states.clear();
            ones(&self.marks).for_each(|state| states.push(state as u32));
        } else {
            states.sort_unstable();
        }
        unmark(states, &mut self.marks);
        self.work += 6 * states.len() as u64;
        let number = self.sets.intern(states, hash(states));
        if number as usize == self.finals.len() {
            self.finals.push(states.iter().any(|&state| nfa.is_final(state)));
        }
        number
    }
}

/// Drops repeats, adds the states that empty words lead to, and puts all in the empty set `marks`.
pub(super) fn close(nfa: &Nfa, states: &mut Vec<u32>, marks: &mut [u32]) {
    let mut is_new = |state: u32| {
        let is_new = !bits::contains(marks, state as usize);
        bits::insert(marks, state as usize);
        is_new
    };
    states.retain(|&state| is_new(state));
    let mut next = 0;
    while let Some(&state) = states.get(next) {
        let empty = nfa.arcs(state).iter().rev().take_while(|arc| arc.letter == EMPTY);
        empty.filter(|arc| is_new(arc.to)).for_each(|arc| states.push(arc.to));
        next += 1;
    }
}

/// Empties `marks`, which holds just `states`.
pub(super) fn unmark(states: &[u32], marks: &mut [u32]) {
    states.iter().for_each(|&state| marks[state as usize / 32] = 0);
}
