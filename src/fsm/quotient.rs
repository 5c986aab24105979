//! Quotients, and the search that they share with inverse images: where the words of one automaton
//! lead in another.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::nfa::{EMPTY, Nfa};
use super::{Fsm, Side};
use crate::{Budget, Exhausted, Result};

impl Fsm {
    /// The words of this machine with a word of `divisor` taken off one side. On the right that is
    /// {x : xy is accepted for some y of `divisor`}, and on the left {y : xy is, for some x}.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm, fsm::Side};
    ///
    /// let (words, ends) = (Fsm::from_regex("a*bc")?, Fsm::from_regex("c")?);
    /// assert!(words.quotient(&ends, Side::Right, Budget::default())?.accepts("aab"));
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the search meets more pairs of states than the budget has states.
    pub fn quotient(&self, divisor: &Self, side: Side, budget: Budget) -> Result<Self> {
        let [nfa, divisor] = self.aligned(divisor)?;
        let ends = Leads::on_side(&nfa, &divisor, side, budget)?;
        let mut nfa = nfa.into_owned();
        if side == Side::Left {
            nfa.starts = ends.states().collect();
            nfa.starts.sort_unstable();
        } else {
            nfa.finals.fill(false);
            ends.states().for_each(|state| nfa.finals[state as usize] = true);
        }
        Ok(Self::from_nfa(&self.name, nfa.with_one_start()))
    }
}

/// The states of an automaton to which the words of a guide lead. The two have one alphabet.
pub(crate) struct Leads {
    /// Each pair of states, by the length of its word, with the pair and the letter before it.
    pairs: IndexMap<(u32, u32), Option<(usize, u32)>, FxBuildHasher>,
    /// Each state that a whole word leads to, and the first pair that shows it.
    ends: IndexMap<u32, usize, FxBuildHasher>,
}

impl Leads {
    /// From the start states, or on the right, backwards from the final ones.
    pub fn on_side(nfa: &Nfa, guide: &Nfa, side: Side, budget: Budget) -> Result<Self, Exhausted> {
        if side == Side::Left {
            return Self::new(nfa, &nfa.starts, guide, budget);
        }
        Self::on_side(&nfa.reversed(), &guide.reversed(), Side::Left, budget)
    }

    pub fn new(nfa: &Nfa, starts: &[u32], guide: &Nfa, budget: Budget) -> Result<Self, Exhausted> {
        let mut pairs = IndexMap::default();
        // Empty words are followed at once, which keeps the pairs in order of length.
        let add = |pairs: &mut IndexMap<_, _, _>, pair, before| {
            let mut next = pairs.len();
            pairs.entry(pair).or_insert(before);
            while let Some((&(p, q), _)) = pairs.get_index(next) {
                let ours = nfa.arcs_on(p, EMPTY).map(|to| (to, q));
                for pair in ours.chain(guide.arcs_on(q, EMPTY).map(|to| (p, to))) {
                    pairs.entry(pair).or_insert(before);
                }
                budget.check_size(pairs.len(), 48 * pairs.len())?;
                next += 1;
            }
            Ok(())
        };
        for (&p, &q) in itertools::iproduct!(starts, &guide.starts) {
            add(&mut pairs, (p, q), None)?;
        }
        let (mut ends, mut at) = (IndexMap::default(), 0);
        while let Some((&(p, q), _)) = pairs.get_index(at) {
            if guide.is_final(q) {
                ends.entry(p).or_insert(at);
            }
            for arc in guide.arcs(q).iter().filter(|arc| arc.letter != EMPTY) {
                for to in nfa.arcs_on(p, arc.letter) {
                    add(&mut pairs, (to, arc.to), Some((at, arc.letter)))?;
                }
            }
            at += 1;
        }
        Ok(Self { pairs, ends })
    }

    pub fn states(&self) -> impl Iterator<Item = u32> {
        self.ends.keys().copied()
    }

    pub fn pairs_seen(&self) -> usize {
        self.pairs.len()
    }

    /// The letters of a shortest word that leads to `state`, the last first.
    pub fn letters_back_from(&self, state: u32) -> Option<Vec<u32>> {
        let last = self.pairs[*self.ends.get(&state)?];
        let steps = std::iter::successors(last, |&(before, _)| self.pairs[before]);
        Some(steps.map(|(_, letter)| letter).collect())
    }
}
