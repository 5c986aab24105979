//! Which states can copy every move of which others. If q simulates p, then q accepts every word
//! that p accepts.

use std::collections::VecDeque;

use super::nfa::{EMPTY, Nfa};
use super::subsets::Closer;
use crate::algebra::bits::{self, ones};

/// Arcs and words looked at, after which the relation is not worth waiting for.
const MOST_WORK: usize = 200_000_000;

impl Nfa {
    /// For each state, the bit set of the states that it simulates, or `None` if that is too much
    /// work to find.
    pub fn simulated(&self) -> Option<Vec<Vec<u32>>> {
        let plain = self.without_empty_words()?;
        let (size, reversed, live) = (plain.len(), plain.reversed(), plain.live());
        let (everyone, finals) =
            (bits::of(size, plain.states()), bits::of(size, plain.final_states()));
        let mut above: Vec<_> =
            plain.finals.iter().map(|&f| if f { &finals } else { &everyone }.clone()).collect();
        // A move to a dead state accepts nothing, so nobody has to copy it.
        let mut waiting: VecDeque<_> =
            plain.states().rev().filter(|&state| live[state as usize]).collect();
        let (mut is_waiting, mut work) = (live, 0);
        let mut able = vec![0; everyone.len()];
        while let Some(target) = waiting.pop_front() {
            is_waiting[target as usize] = false;
            for arcs in reversed.arcs(target).chunk_by(|a, b| a.letter == b.letter) {
                able.fill(0);
                for stronger in ones(&above[target as usize]) {
                    let sources = reversed.arcs_on(stronger as u32, arcs[0].letter);
                    work +=
                        4 + sources.map(|source| bits::insert(&mut able, source as usize)).count();
                }
                for source in arcs.iter().map(|arc| arc.to as usize) {
                    if !bits::is_subset(&above[source], &able) {
                        above[source].iter_mut().zip(&able).for_each(|(word, able)| *word &= able);
                        if !std::mem::replace(&mut is_waiting[source], true) {
                            waiting.push_front(source as u32);
                        }
                    }
                }
                work += arcs.len() * able.len();
            }
            if work > MOST_WORK {
                return None;
            }
        }
        let mut below = vec![vec![0; everyone.len()]; size];
        for (weaker, stronger) in above.iter().enumerate() {
            ones(stronger).for_each(|stronger| bits::insert(&mut below[stronger], weaker));
        }
        Some(below)
    }

    /// Each state takes over the arcs of those that its empty words lead to.
    pub fn without_empty_words(&self) -> Option<Self> {
        let (mut closer, mut finals, mut arcs) = (Closer::new(self), Vec::new(), Vec::new());
        for state in self.states() {
            let closure = closer.closure(self, vec![state]);
            finals.push(closure.iter().any(|&member| self.is_final(member)));
            let theirs = closure.iter().flat_map(|&member| self.arcs(member));
            arcs.extend(theirs.filter(|arc| arc.letter != EMPTY).map(|&arc| (state, arc)));
            if arcs.len() > MOST_WORK / 50 {
                return None;
            }
        }
        Some(Self::new(self.alphabet.clone(), self.starts.clone(), finals, arcs.into_iter()))
    }
}
