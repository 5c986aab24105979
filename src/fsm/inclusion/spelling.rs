//! A search backwards finds a shortest witness, but not the first in the dictionary. This does.

use std::collections::VecDeque;

use itertools::Itertools;

use super::antichain::Antichain;
use super::lazy::{close, unmark};
use crate::algebra::bits;
use crate::fsm::nfa::{EMPTY, Nfa};

/// The least witness for `pair`, after `search` has refuted their `reversed` forms.
///
/// The nodes of each length tell which beginnings so many more letters can make into a witness.
/// So the word is spelt from the front, each time with the least letter that will do.
pub(super) fn least_word(search: &Antichain, pair: [&Nfa; 2], reversed: &[Nfa; 2]) -> Vec<u32> {
    let mut runs = [0, 1].map(|side| Reading::new(pair[side], &reversed[side]));
    let mut word = Vec::new();
    for (remaining, layer) in search.layers().skip(1) {
        let arcs = runs[0].states.iter().flat_map(|&state| pair[0].arcs(state));
        let letters = arcs.map(|arc| arc.letter).filter(|&letter| letter != EMPTY);
        let least = letters.sorted_unstable().dedup().find(|&letter| {
            runs.iter_mut().for_each(|run| run.try_letter(letter, remaining));
            layer.clone().any(|[ours, theirs]| runs[0].meets(ours) && !runs[1].meets(theirs))
        });
        word.push(least.expect("the word so far begins a shortest witness"));
        runs.iter_mut().for_each(|run| run.states.clone_from(&run.next));
    }
    word
}

/// Where the word so far leads in one automaton, and where the letter that was last tried does.
struct Reading<'a> {
    nfa: &'a Nfa,
    /// The letters from each state to the nearest final one.
    distances: Vec<u32>,
    states: Vec<u32>,
    next: Vec<u32>,
    /// `next` as a bit set.
    marks: Vec<u32>,
}

impl<'a> Reading<'a> {
    fn new(nfa: &'a Nfa, reversed: &Nfa) -> Self {
        let (mut states, mut marks) = (nfa.starts.clone(), bits::of(nfa.len(), []));
        close(nfa, &mut states, &mut marks);
        Self { nfa, distances: distances(reversed), next: states.clone(), states, marks }
    }

    /// Leaves out the states that cannot accept within `remaining` more letters.
    fn try_letter(&mut self, letter: u32, remaining: u32) {
        unmark(&self.next, &mut self.marks);
        self.next.clear();
        let targets = self.states.iter().flat_map(|&state| self.nfa.arcs_on(state, letter));
        self.next.extend(targets.filter(|&state| self.distances[state as usize] <= remaining));
        close(self.nfa, &mut self.next, &mut self.marks);
    }

    fn meets(&self, states: &[u32]) -> bool {
        states.iter().any(|&state| bits::contains(&self.marks, state as usize))
    }
}

/// The fewest letters that lead to each state.
fn distances(nfa: &Nfa) -> Vec<u32> {
    let mut distances = vec![u32::MAX; nfa.len()];
    let mut waiting: VecDeque<_> = nfa.starts.iter().map(|&state| (state, 0)).collect();
    while let Some((state, distance)) = waiting.pop_front() {
        if distances[state as usize] == u32::MAX {
            distances[state as usize] = distance;
            for arc in nfa.arcs(state) {
                match arc.letter {
                    EMPTY => waiting.push_front((arc.to, distance)),
                    _ => waiting.push_back((arc.to, distance + 1)),
                }
            }
        }
    }
    distances
}
