//! Constructions that copy an automaton with small changes, in linear time.

use std::borrow::Cow;

use itertools::Itertools;

use super::alphabet::Alphabet;
use super::names::{deferred, readable};
use super::nfa::{Arc, EMPTY, Nfa, split_arcs};
use crate::algebra::CharSet;
use crate::{Budget, Exhausted, Result};

fn empty_word(from: u32, to: u32) -> (u32, Arc) {
    (from, Arc { letter: EMPTY, to })
}

impl Nfa {
    /// The same states with other arcs, and numbers for names.
    pub fn with_arcs(&self, arcs: impl Iterator<Item = (u32, Arc)> + Clone) -> Self {
        Self::new(self.alphabet.clone(), self.starts.clone(), self.finals.clone(), arcs)
    }

    /// The same automaton over the coarsest alphabet that also has the classes `more`.
    pub fn refined(&self, more: &[CharSet]) -> Result<Cow<'_, Self>> {
        if more == self.alphabet.classes() {
            return Ok(Cow::Borrowed(self));
        }
        let (mut alphabet, letters) =
            Alphabet::refine(&self.alphabet.classes().iter().chain(more).collect_vec())?;
        alphabet.legend = self.alphabet.legend.over(alphabet.classes());
        let arcs = split_arcs(self.all_arcs(), &letters)?;
        let refined = Self::new(alphabet, self.starts.clone(), self.finals.clone(), arcs);
        Ok(Cow::Owned(Self { names: self.names.clone(), ..refined }))
    }

    /// Both automata over one alphabet.
    pub fn aligned<'a>(&'a self, other: &'a Self) -> Result<[Cow<'a, Self>; 2]> {
        if self.alphabet.legend != other.alphabet.legend {
            let [left, right] = self.in_common_terms(other)?;
            let left = left.refined(right.alphabet.classes())?.into_owned();
            let right = right.refined(left.alphabet.classes())?.into_owned();
            return Ok([left, right].map(Cow::Owned));
        }
        if self.alphabet == other.alphabet {
            return Ok([self, other].map(Cow::Borrowed));
        }
        if let Some((alphabet, [ours, theirs])) = self.alphabet.joined(&other.alphabet) {
            return Ok([self.renumbered(&alphabet, &ours), other.renumbered(&alphabet, &theirs)]);
        }
        Ok([self.refined(other.alphabet.classes())?, other.refined(self.alphabet.classes())?])
    }

    /// Over a wider alphabet, in which its letters have these rising numbers.
    fn renumbered(&self, alphabet: &Alphabet, numbers: &[u32]) -> Cow<'_, Self> {
        if numbers.len() == alphabet.len() {
            return Cow::Borrowed(self);
        }
        let mut nfa = Self { alphabet: alphabet.clone(), ..self.clone() };
        for arc in nfa.arcs.iter_mut().filter(|arc| arc.letter != EMPTY) {
            arc.letter = numbers[arc.letter as usize];
        }
        Cow::Owned(nfa)
    }

    /// The states of both, `other`'s last. The two must have one alphabet.
    pub fn beside(&self, other: &Self) -> Self {
        let (states, arcs) = (self.len() as u32, self.arcs.len() as u32);
        let shifted = other.arcs.iter().map(|&arc| Arc { to: arc.to + states, ..arc });
        Self {
            alphabet: self.alphabet.clone(),
            starts: self
                .starts
                .iter()
                .copied()
                .chain(other.starts.iter().map(|s| s + states))
                .collect(),
            finals: [&self.finals[..], &other.finals].concat(),
            offsets: self
                .offsets
                .iter()
                .copied()
                .chain(other.offsets[1..].iter().map(|o| o + arcs))
                .collect(),
            arcs: self.arcs.iter().copied().chain(shifted).collect(),
            names: deferred(
                self.len() + other.len(),
                [&self.names, &other.names],
                move |[ours, theirs], state| match state.checked_sub(states) {
                    Some(state) => theirs.get(state).into(),
                    None => ours.get(state).into(),
                },
            ),
        }
    }

    /// With one more state, called `name`, and with `more` arcs.
    fn extended(&self, name: &'static str, more: impl Iterator<Item = (u32, Arc)> + Clone) -> Self {
        let finals = [&self.finals[..], &[false]].concat();
        let nfa = Self::new(
            self.alphabet.clone(),
            self.starts.clone(),
            finals,
            self.all_arcs().chain(more),
        );
        Self { names: self.names_and(&[name]), ..nfa }
    }

    /// With exactly one start state.
    pub fn with_one_start(self) -> Self {
        if self.starts.len() == 1 {
            return self;
        }
        let start = self.len() as u32;
        Self {
            starts: vec![start],
            ..self.extended("S", self.starts.iter().map(|&to| empty_word(start, to)))
        }
    }

    pub fn reversed(&self) -> Self {
        Self { names: self.names_and(&[]), ..self.transposed() }
    }

    /// The automaton of the reversed words, with numbers for names.
    pub fn transposed(&self) -> Self {
        let mut finals = vec![false; self.len()];
        self.starts.iter().for_each(|&state| finals[state as usize] = true);
        let arcs = self.all_arcs().map(|(from, arc)| (arc.to, Arc { to: from, ..arc }));
        Self::new(self.alphabet.clone(), self.final_states().collect(), finals, arcs)
    }

    pub fn starred(&self) -> Self {
        let hub = self.len() as u32;
        let out = self.starts.iter().map(|&to| empty_word(hub, to));
        let mut star =
            self.extended("S", out.chain(self.final_states().map(|from| empty_word(from, hub))));
        star.finals[hub as usize] = true;
        Self { starts: vec![hub], ..star }
    }

    /// The two must have one alphabet.
    pub fn followed_by(&self, other: &Self) -> Self {
        let (mut both, shift) = (self.beside(other), self.len() as u32);
        both.starts.clone_from(&self.starts);
        both.finals[..self.len()].fill(false);
        // Several starts are reached through one new state, which keeps the arcs linear.
        let joint = if let [only] = other.starts[..] { only + shift } else { both.len() as u32 };
        let into = self.final_states().map(|from| empty_word(from, joint));
        if other.starts.len() == 1 {
            return Self {
                names: both.names.clone(),
                ..both.with_arcs(both.all_arcs().chain(into))
            };
        }
        both.extended(
            "then",
            into.chain(other.starts.iter().map(|to| empty_word(joint, to + shift))),
        )
    }

    /// With an arc for every letter from every state, the missing ones going to a dead state.
    pub fn completed(&self, budget: Budget) -> Result<Cow<'_, Self>, Exhausted> {
        if self.is_complete() {
            return Ok(Cow::Borrowed(self));
        }
        budget.check_size(self.len() + 1, 8 * (self.len() + 1) * self.alphabet.len())?;
        let is_dead_itself = self.len() == 1 && !self.is_final(0);
        let dead = if is_dead_itself { 0 } else { self.len() as u32 };
        let letters = self.alphabet.len() as u32;
        let mut arcs = Vec::with_capacity((dead as usize + 1) * letters as usize);
        let mut offsets = vec![0];
        for from in 0..=dead {
            let own = if from as usize == self.len() { &[] } else { self.arcs(from) };
            let mut next = 0;
            for &arc in own {
                if next < arc.letter {
                    arcs.extend(
                        (next..arc.letter.min(letters)).map(|letter| Arc { letter, to: dead }),
                    );
                }
                arcs.push(arc);
                next = arc.letter.saturating_add(1);
            }
            arcs.extend((next..letters).map(|letter| Arc { letter, to: dead }));
            offsets.push(arcs.len() as u32);
        }
        let mut finals = self.finals.clone();
        finals.resize(dead as usize + 1, false);
        Ok(Cow::Owned(Self {
            alphabet: self.alphabet.clone(),
            starts: self.starts.clone(),
            finals,
            offsets,
            arcs,
            names: self.names_and(if is_dead_itself { &[] } else { &["∅"] }),
        }))
    }

    /// Only the states on some path from a start state to a final one.
    pub fn trimmed(&self) -> Self {
        let (reachable, live) = (self.reachable(), self.live());
        let is_useful = |state: u32| reachable[state as usize] && live[state as usize];
        let kept = self.states().filter(|&state| is_useful(state)).collect_vec();
        let mut number = vec![0; self.len()];
        (0..).zip(&kept).for_each(|(new, &old)| number[old as usize] = new);
        let arcs = self.all_arcs().filter(|&(from, arc)| is_useful(from) && is_useful(arc.to));
        let trimmed = Self::new(
            self.alphabet.clone(),
            self.starts
                .iter()
                .filter(|&&state| is_useful(state))
                .map(|&s| number[s as usize])
                .collect(),
            kept.iter().map(|&state| self.is_final(state)).collect(),
            arcs.map(|(from, arc)| {
                (number[from as usize], Arc { to: number[arc.to as usize], ..arc })
            }),
        );
        Self {
            names: readable(kept.len(), |state| self.name(kept[state as usize]).into()),
            ..trimmed
        }
    }
}
