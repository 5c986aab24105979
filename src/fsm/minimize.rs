//! The minimal DFA, in O(m log n) time for m arcs and n states.
//!
//! A few rounds of hashing each state with its successors tell nearly all states of a typical DFA
//! apart. Equivalent states always hash alike, so a collision only leaves more work, never a wrong
//! answer: the result is checked, and Hopcroft's algorithm refines it if it is not yet stable.

use std::borrow::Cow;

use super::hopcroft;
use super::intern::mix;
use super::names::readable;
use super::nfa::{Arc, Names, Nfa};

const UNSEEN: u32 = u32::MAX;

impl Nfa {
    /// The minimal DFA of this DFA, with no dead state, numbered breadth first. With `named`, a
    /// small result's states are called after those that they merge.
    pub fn minimize(&self, named: bool) -> Self {
        let live = self.live();
        let dfa = match live.contains(&false) {
            true => {
                Cow::Owned(self.with_arcs(self.all_arcs().filter(|(_, arc)| live[arc.to as usize])))
            }
            false => Cow::Borrowed(self),
        };
        let mut blocks = dfa.hashed_blocks();
        if !dfa.is_stable(&blocks) {
            blocks = hopcroft::refine(&dfa, blocks);
        }
        let (mut minimal, number) = dfa.quotient(&blocks);
        if named && self.len() <= super::names::MOST_NAMED {
            let reachable = self.reachable();
            minimal.names = readable(minimal.len(), |merged| {
                let is_member = |&state: &u32| {
                    reachable[state as usize] && number[blocks[state as usize] as usize] == merged
                };
                match self.states().filter(is_member).collect::<Vec<_>>()[..] {
                    [only] => self.name(only).into(),
                    ref members => self.set_name(members.iter().copied()),
                }
            });
        }
        minimal
    }

    /// For each state, the first state that hashes like it.
    fn hashed_blocks(&self) -> Vec<u32> {
        let mut hashes: Vec<u64> =
            self.finals.iter().map(|&is_final| mix(1, u64::from(is_final) << 40)).collect();
        let mut next = vec![0; self.len()];
        // The wider the alphabet, the sooner short words tell states apart.
        for _ in 0..2 + 14 * self.len() / self.arcs.len().max(2 * self.len()) {
            for (state, hash) in next.iter_mut().enumerate() {
                let mixed = self.arcs(state as u32).iter().fold(hashes[state], |hash, arc| {
                    mix(hash.rotate_left(29) ^ u64::from(arc.letter), hashes[arc.to as usize])
                });
                *hash = mixed << 1 | u64::from(self.finals[state]);
            }
            std::mem::swap(&mut hashes, &mut next);
        }
        drop(next);
        let mut slots = vec![UNSEEN; (2 * self.len()).next_power_of_two()];
        let mask = slots.len() - 1;
        let first_alike = self.states().zip(&hashes).map(|(state, &hash)| {
            let mut at = (hash >> 20) as usize & mask;
            while slots[at] != UNSEEN && hashes[slots[at] as usize] != hash {
                at = (at + 1) & mask;
            }
            slots[at] = slots[at].min(state);
            slots[at]
        });
        first_alike.collect()
    }

    /// Whether each state moves to the same blocks as the first of its own.
    fn is_stable(&self, firsts: &[u32]) -> bool {
        let moves =
            |state| self.arcs(state).iter().map(|arc| (arc.letter, firsts[arc.to as usize]));
        self.states()
            .zip(firsts)
            .all(|(state, &first)| state == first || moves(state).eq(moves(first)))
    }

    /// The reachable blocks as states, and the number that each block got.
    fn quotient(&self, blocks: &[u32]) -> (Self, Vec<u32>) {
        let mut number = vec![UNSEEN; self.len()];
        number[blocks[self.starts[0] as usize] as usize] = 0;
        let (mut members, mut offsets, mut arcs) = (self.starts.clone(), vec![0], Vec::new());
        let (mut finals, mut reached) = (Vec::new(), Vec::new());
        while finals.len() < members.len() {
            // Each pass over a stretch of the queue makes loads that do not wait for one another.
            let stretch = &members[finals.len()..members.len().min(finals.len() + 256)];
            let first = arcs.len();
            finals.extend(stretch.iter().map(|&state| self.is_final(state)));
            for &state in stretch {
                self.arcs(state).iter().for_each(|&arc| arcs.push(arc));
                offsets.push(arcs.len() as u32);
            }
            reached.extend(arcs[first..].iter().map(|arc: &Arc| blocks[arc.to as usize]));
            std::hint::black_box(
                reached.iter().fold(0, |all, &block| all | number[block as usize]),
            );
            for (arc, block) in arcs[first..].iter_mut().zip(reached.drain(..)) {
                if number[block as usize] == UNSEEN {
                    number[block as usize] = members.len() as u32;
                    members.push(arc.to);
                }
                arc.to = number[block as usize];
            }
        }
        let alphabet = self.alphabet.clone();
        (Self { alphabet, starts: vec![0], finals, offsets, arcs, names: Names::Numbered }, number)
    }
}
