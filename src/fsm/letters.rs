//! Letters that an automaton never tells apart.
//!
//! A file that lists its arcs symbol by symbol gives each symbol a letter, though most behave alike.
//! Constructions work on the first letter of each group, and copy its arcs to the others at the end.
//! A breadth-first search meets states in the same order either way.

use rustc_hash::FxHashMap;

use super::intern::mix;
use super::nfa::{Arc, EMPTY, Nfa};
use crate::{Budget, Exhausted};

/// Below this, there is too little to gain.
const FEWEST_LETTERS: usize = 8;

pub(super) struct LetterGroups {
    /// The group of each letter. Groups are numbered in the order of their first letters.
    group_of: Vec<u32>,
    sizes: Vec<usize>,
}

impl LetterGroups {
    /// The DFA that `make` gives for `nfa`, made on groups if that saves a fair share of letters.
    pub fn through(
        nfa: &Nfa,
        budget: Budget,
        make: impl FnOnce(&Nfa) -> Result<Nfa, Exhausted>,
    ) -> Result<Nfa, Exhausted> {
        if nfa.alphabet.len() >= FEWEST_LETTERS
            && let groups = Self::by_hashes(nfa)
            && 8 * groups.sizes.len() <= 7 * nfa.alphabet.len()
            && let Some(narrow) = groups.narrow(nfa)
        {
            return groups.widen(make(&narrow)?, nfa, budget);
        }
        make(nfa)
    }

    fn by_hashes(nfa: &Nfa) -> Self {
        let mut hashes = vec![1; nfa.alphabet.len()];
        for from in nfa.states() {
            for arc in nfa.arcs(from) {
                if let Some(hash) = hashes.get_mut(arc.letter as usize) {
                    *hash = mix(*hash, u64::from(from) << 32 | u64::from(arc.to));
                }
            }
        }
        let (mut known, mut sizes) = (FxHashMap::default(), Vec::new());
        let group_of = hashes.iter().map(|&hash| {
            let group = *known.entry(hash).or_insert_with(|| {
                sizes.push(0);
                sizes.len() - 1
            });
            sizes[group] += 1;
            group as u32
        });
        Self { group_of: group_of.collect(), sizes }
    }

    /// `None` if hashes collided, so that two letters of a group differ after all.
    fn narrow(&self, nfa: &Nfa) -> Option<Nfa> {
        let mut firsts = Vec::new();
        for (letter, &group) in (0..).zip(&self.group_of) {
            if group as usize == firsts.len() {
                firsts.push(letter);
            }
        }
        let (mut offsets, mut arcs) = (vec![0], Vec::<Arc>::new());
        // Where each group's latest arcs begin.
        let mut begins = vec![0; firsts.len()];
        for from in nfa.states() {
            let (own, mut expected) = (arcs.len(), 0);
            let (mut previous, mut twin) = (EMPTY, 0);
            for &arc in nfa.arcs(from) {
                let Some(&group) = self.group_of.get(arc.letter as usize) else {
                    arcs.push(arc);
                    expected += 1;
                    continue;
                };
                let narrowed = Arc { letter: group, ..arc };
                let is_next_letter = std::mem::replace(&mut previous, arc.letter) != arc.letter;
                if firsts[group as usize] == arc.letter {
                    if is_next_letter {
                        begins[group as usize] = arcs.len();
                    }
                    arcs.push(narrowed);
                    expected += self.sizes[group as usize];
                } else {
                    twin = if is_next_letter { begins[group as usize] } else { twin + 1 };
                    if twin < own || arcs.get(twin) != Some(&narrowed) {
                        return None;
                    }
                }
            }
            // No letter has an arc that the first of its group lacks, so now none lacks one either.
            if expected != nfa.arcs(from).len() {
                return None;
            }
            offsets.push(arcs.len() as u32);
        }
        Some(Nfa {
            alphabet: nfa.alphabet.only(&firsts),
            starts: nfa.starts.clone(),
            finals: nfa.finals.clone(),
            offsets,
            arcs,
            names: nfa.names.clone(),
        })
    }

    /// A DFA over the groups, with its arcs copied to all letters of `original`.
    fn widen(&self, dfa: Nfa, original: &Nfa, budget: Budget) -> Result<Nfa, Exhausted> {
        const NOWHERE: u32 = u32::MAX;

        let count: usize = dfa.arcs.iter().map(|arc| self.sizes[arc.letter as usize]).sum();
        budget.check_size(0, count.saturating_mul(8))?;
        let mut members = vec![Vec::new(); self.sizes.len()];
        (0..).zip(&self.group_of).for_each(|(letter, &group)| members[group as usize].push(letter));
        let (mut offsets, mut arcs) = (vec![0], Vec::with_capacity(count));
        let mut targets = vec![NOWHERE; self.sizes.len()];
        for state in dfa.states() {
            let own = dfa.arcs(state);
            let count: usize = own.iter().map(|arc| self.sizes[arc.letter as usize]).sum();
            if 8 * count < self.group_of.len() {
                let first = arcs.len();
                for arc in own {
                    let letters = members[arc.letter as usize].iter();
                    arcs.extend(letters.map(|&letter| Arc { letter, to: arc.to }));
                }
                arcs[first..].sort_unstable();
            } else {
                own.iter().for_each(|arc| targets[arc.letter as usize] = arc.to);
                let row = self.group_of.iter().enumerate().map(|(letter, &group)| Arc {
                    letter: letter as u32,
                    to: targets[group as usize],
                });
                match count == self.group_of.len() {
                    true => arcs.extend(row),
                    false => arcs.extend(row.filter(|arc| arc.to != NOWHERE)),
                }
                targets.fill(NOWHERE);
            }
            offsets.push(arcs.len() as u32);
        }
        Ok(Nfa { alphabet: original.alphabet.clone(), offsets, arcs, ..dfa })
    }
}
