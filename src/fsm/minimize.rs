//! The minimal DFA, in O(m log n) time for m arcs and n states.
//!
//! A few rounds of hashing each state with its successors tell nearly all states of a typical DFA
//! apart. Equivalent states always hash alike, so a collision only leaves more work, never a wrong
//! answer: the result is checked, and Hopcroft's algorithm refines it if it is not yet stable.

use std::borrow::Cow;

use super::hopcroft;
use super::intern::mix;
use super::names::deferred;
use super::nfa::{Arc, Names, Nfa};
use crate::host::threads;

const UNSEEN: u32 = u32::MAX;
/// From this many states on, the search for reachable ones gets a thread of its own, and the result
/// keeps the given order, which is far kinder to the cache than breadth first.
const LARGE: usize = 1 << 14;

impl Nfa {
    /// The minimal DFA of this DFA, with no dead state and with 0 as its start. With `named`, a
    /// small result's states are called after those that they merge.
    pub fn minimize(&self, named: bool) -> Self {
        let live = self.live();
        let dfa = match live.contains(&false) {
            true => Cow::Owned(self.with_arcs_into(&live)),
            false => Cow::Borrowed(self),
        };
        let (blocks, order) = match dfa.len() < LARGE {
            true => (dfa.blocks(), dfa.breadth_first()),
            false => threads::join(
                || dfa.blocks(),
                || {
                    let reachable = dfa.reachable();
                    dfa.starts
                        .iter()
                        .copied()
                        .chain(dfa.states().filter(|&state| reachable[state as usize]))
                        .collect()
                },
            ),
        };
        let (mut minimal, number) = dfa.quotient(blocks, &order);
        if named && self.len() <= super::names::MOST_NAMED {
            let reachable = self.reachable();
            minimal.names = deferred(minimal.len(), [&self.names], move |[names], merged| {
                let is_member =
                    |&state: &u32| reachable[state as usize] && number[state as usize] == merged;
                match (0..number.len() as u32).filter(is_member).collect::<Vec<_>>()[..] {
                    [only] => names.get(only).into(),
                    ref members => names.of_set(members.iter().copied()),
                }
            });
        }
        minimal
    }

    fn with_arcs_into(&self, is_kept: &[bool]) -> Self {
        let (mut offsets, mut arcs) = (vec![0], Vec::with_capacity(self.arcs.len()));
        for state in self.states() {
            arcs.extend(self.arcs(state).iter().filter(|arc| is_kept[arc.to as usize]));
            offsets.push(arcs.len() as u32);
        }
        Self {
            alphabet: self.alphabet.clone(),
            starts: self.starts.clone(),
            finals: self.finals.clone(),
            offsets,
            arcs,
            names: Names::Numbered,
        }
    }

    /// A number for each state, the same exactly for those that accept the same words.
    fn blocks(&self) -> Vec<u32> {
        let firsts = first_alike(&self.hashes());
        let moves =
            |state| self.arcs(state).iter().map(|arc| (arc.letter, firsts[arc.to as usize]));
        let is_stable = self
            .states()
            .zip(&firsts)
            .all(|(state, &first)| state == first || moves(state).eq(moves(first)));
        if is_stable {
            firsts
        } else {
            hopcroft::refine(self.all_arcs(), self.alphabet.len(), firsts)
        }
    }

    /// A hash of what each state does on short words. Its lowest bit says whether it is final.
    fn hashes(&self) -> Vec<u64> {
        let deeper = |hashes: &[u32], state: u32| {
            self.arcs(state).iter().fold(
                mix(1 << 60, hashes[state as usize].into()),
                |hash, arc| {
                    mix(hash, u64::from(arc.letter) << 32 | u64::from(hashes[arc.to as usize]))
                },
            )
        };
        // All but the last round keep 32 bits, which halves what must stay in the cache.
        let (mut hashes, mut next) =
            (Vec::from_iter(self.finals.iter().map(|&is_final| u32::from(is_final))), Vec::new());
        // The wider the alphabet, the sooner short words tell states apart.
        for _ in 0..1 + 9 * self.len() / self.arcs.len().max(2 * self.len()) {
            next.clear();
            next.extend(self.states().map(|state| deeper(&hashes, state) as u32));
            std::mem::swap(&mut hashes, &mut next);
        }
        let mut hashes = Vec::from_iter(self.states().map(|state| deeper(&hashes, state)));
        if self.states().filter(|&state| self.arcs(state).len() > 1).count() <= self.len() / 16 {
            self.hash_along_chains(&mut hashes);
        }
        for (hash, &is_final) in hashes.iter_mut().zip(&self.finals) {
            *hash = *hash << 1 | u64::from(is_final);
        }
        hashes
    }

    /// Where few states branch, only long words tell states apart. This adds to each hash those on
    /// the path of first arcs, and doubles the length of that path in each round.
    fn hash_along_chains(&self, hashes: &mut Vec<u64>) {
        let first = |state| self.arcs(state).first().map_or(state, |arc| arc.to);
        let mut ahead = Vec::from_iter(self.states().map(first));
        let (mut longer, mut further) = (Vec::new(), Vec::new());
        for _ in 0..=self.len().max(1).ilog2() {
            longer.clear();
            longer.extend(
                hashes
                    .iter()
                    .zip(&ahead)
                    .map(|(&hash, &to)| mix(hash.rotate_left(23), hashes[to as usize])),
            );
            further.clear();
            further.extend(ahead.iter().map(|&to| ahead[to as usize]));
            std::mem::swap(hashes, &mut longer);
            std::mem::swap(&mut ahead, &mut further);
            if ahead == further {
                break;
            }
        }
    }

    /// The blocks of the states in `order`, numbered as they come, and each state's new number.
    fn quotient(&self, mut blocks: Vec<u32>, order: &[u32]) -> (Self, Vec<u32>) {
        let (mut number, mut members) = (vec![UNSEEN; self.len()], Vec::with_capacity(order.len()));
        for &state in order {
            let number = &mut number[blocks[state as usize] as usize];
            if *number == UNSEEN {
                *number = members.len() as u32;
                members.push(state);
            }
        }
        blocks.iter_mut().for_each(|block| *block = number[*block as usize]);
        let (mut offsets, mut arcs) = (vec![0], Vec::with_capacity(self.arcs.len()));
        for &state in &members {
            arcs.extend(
                self.arcs(state).iter().map(|&arc| Arc { to: blocks[arc.to as usize], ..arc }),
            );
            offsets.push(arcs.len() as u32);
        }
        arcs.shrink_to_fit();
        let finals = members.iter().map(|&state| self.is_final(state)).collect();
        (
            Self {
                alphabet: self.alphabet.clone(),
                starts: vec![0],
                finals,
                offsets,
                arcs,
                names: Names::Numbered,
            },
            blocks,
        )
    }
}

/// For each hash, the place of the first that equals it.
fn first_alike(hashes: &[u64]) -> Vec<u32> {
    // A slot has a place in its low bits, and in the others a part of that hash.
    let mask = (2 * hashes.len()).next_power_of_two() - 1;
    let (mut slots, mut firsts) = (vec![UNSEEN; mask + 1], Vec::with_capacity(hashes.len()));
    let home = |hash: u64| (hash >> 32) as usize & mask;
    for batch in hashes.chunks(64) {
        // These loads do not wait for one another, so their cache misses overlap.
        std::hint::black_box(batch.iter().fold(0, |all, &hash| all | slots[home(hash)]));
        for &hash in batch {
            let (mut at, tag) = (home(hash), hash as u32 & !(mask as u32));
            while slots[at] != UNSEEN
                && (slots[at] & !(mask as u32) != tag || hashes[slots[at] as usize & mask] != hash)
            {
                at = (at + 1) & mask;
            }
            slots[at] = slots[at].min(tag | firsts.len() as u32);
            firsts.push(slots[at] & mask as u32);
        }
    }
    firsts
}
