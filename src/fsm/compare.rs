//! Equality and inclusion of languages, with a shortest witness.
//!
//! Both automata are determinized together, breadth first, until a subset has a final state of
//! just one side. A subset is skipped when simulation shows that it hides no witness, or when an
//! earlier subset, reached by a lesser word, would show the same one. So the witness is least.

use std::borrow::Cow;
use std::ops::Range;

use super::Fsm;
use super::nfa::Nfa;
use super::subsets::{Subset, Subsets, Visit};
use crate::algebra::bits;
use crate::{Budget, Exhausted, Result};

/// One of two machines that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

impl Side {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
        }
    }
}

/// A shortest word that only one of two machines accepts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Witness {
    /// The word.
    pub word: String,
    /// The machine that accepts it.
    pub accepted_by: Side,
}

/// Subsets that are tried with no pruning, since most questions need no more.
const PLAIN_SUBSETS: usize = 128;
/// States of both machines up to which pruning is tried. Its tables are quadratic.
const MOST_PRUNED: usize = 8_192;
/// Earlier subsets remembered for each state.
const MOST_REMEMBERED: usize = 512;

impl Fsm {
    /// A shortest word that just one of the two accepts, or `None` if their languages are equal.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm};
    ///
    /// let (all, even) = (Fsm::from_regex("a*")?, Fsm::from_regex("(aa)*")?);
    /// assert_eq!(all.refute_equal(&even, Budget::default())?.unwrap().word, "a");
    /// assert_eq!(even.refute_included(&all, Budget::default())?, None);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the search needs more subsets than the budget has states.
    pub fn refute_equal(&self, other: &Self, budget: Budget) -> Result<Option<Witness>> {
        compare(self, other, &[Side::Left, Side::Right], budget)
    }

    /// A shortest word that this machine accepts and `larger` does not, if there is one.
    ///
    /// # Errors
    ///
    /// As for [`refute_equal`](Self::refute_equal).
    pub fn refute_included(&self, larger: &Self, budget: Budget) -> Result<Option<Witness>> {
        compare(self, larger, &[Side::Left], budget)
    }
}

fn compare(left: &Fsm, right: &Fsm, sides: &[Side], budget: Budget) -> Result<Option<Witness>> {
    let mut pair = left.aligned(right)?;
    let small = budget.with_states(budget.states.min(PLAIN_SUBSETS));
    if let Ok(answer) = DifferenceSearch::new(&pair, sides).run(small, |_| false) {
        return Ok(answer);
    }
    // Two equal DFAs can have quadratically many pairs of states, but not if they are minimal.
    for nfa in pair.iter_mut().filter(|nfa| nfa.is_deterministic()) {
        *nfa = Cow::Owned(nfa.minimize(false));
    }
    let search = DifferenceSearch::new(&pair, sides);
    if search.both.len() > MOST_PRUNED || pair.iter().all(|nfa| nfa.is_deterministic()) {
        return Ok(search.run(budget, |_| false)?);
    }
    let mut pruner = Pruner::new(&search);
    Ok(search.run(budget, |subset| pruner.covers(subset))?)
}

struct DifferenceSearch<'a> {
    both: Nfa,
    /// The first state of the right automaton.
    border: u32,
    /// The sides whose words must be words of the other.
    sides: &'a [Side],
}

impl<'a> DifferenceSearch<'a> {
    fn new([left, right]: &[Cow<Nfa>; 2], sides: &'a [Side]) -> Self {
        Self { both: left.beside(right), border: left.len() as u32, sides }
    }

    fn states(&self, side: Side) -> Range<u32> {
        if side == Side::Left { 0..self.border } else { self.border..self.both.len() as u32 }
    }

    fn run(
        &self,
        budget: Budget,
        mut covered: impl FnMut(Subset) -> bool,
    ) -> Result<Option<Witness>, Exhausted> {
        let finals = [Side::Left, Side::Right].map(|side| {
            bits::of(self.both.len(), self.states(side).filter(|&s| self.both.is_final(s)))
        });
        let asked =
            bits::of(self.both.len(), self.sides.iter().flat_map(|&side| self.states(side)));
        let mut accepted_by = None;
        let found = Subsets::explore(&self.both, budget, |subset| {
            accepted_by = match (subset.meets(&finals[0]), subset.meets(&finals[1])) {
                (true, false) => Some(Side::Left),
                (false, true) => Some(Side::Right).filter(|side| self.sides.contains(side)),
                _ => None,
            };
            match accepted_by {
                Some(_) => Visit::Stop,
                None if !subset.meets(&asked) || covered(subset) => Visit::Skip,
                None => Visit::Expand,
            }
        })?;
        let word = || {
            found.path_to_last().iter().map(|&letter| self.both.alphabet.example(letter)).collect()
        };
        Ok(accepted_by.map(|accepted_by| Witness { word: word(), accepted_by }))
    }
}

struct Pruner<'a> {
    search: &'a DifferenceSearch<'a>,
    /// For each state, those whose words it is known to accept.
    below: Vec<Vec<u32>>,
    /// For each state, bit sets of the other side's states that it has been expanded with.
    earlier: Vec<Vec<u32>>,
    /// Pruning is given up when it has cost much and saved little.
    credit: isize,
}

impl<'a> Pruner<'a> {
    fn new(search: &'a DifferenceSearch) -> Self {
        let both = &search.both;
        let below = both
            .simulated()
            .unwrap_or_else(|| both.states().map(|s| bits::of(both.len(), [s])).collect());
        Self { search, below, earlier: vec![Vec::new(); both.len()], credit: 1 << 27 }
    }

    fn covers(&mut self, subset: Subset) -> bool {
        if self.credit < 0 {
            return false;
        }
        let mut all_covered = true;
        for &side in self.search.sides {
            let ours = self.search.states(side);
            let theirs = || subset.states().filter(|state| !ours.contains(state));
            let exact = bits::of(self.below.len(), theirs());
            let mut matched = exact.clone();
            theirs().for_each(|state| bits::include(&mut matched, &self.below[state as usize]));
            for state in subset
                .states()
                .filter(|&s| ours.contains(&s) && !bits::contains(&matched, s as usize))
            {
                let earlier = &mut self.earlier[state as usize];
                let found =
                    earlier.chunks(exact.len()).position(|set| bits::is_subset(set, &matched));
                self.credit -= found.unwrap_or(earlier.len() / exact.len()) as isize + 1;
                if found.is_none() {
                    all_covered = false;
                    if earlier.len()
                        < (MOST_REMEMBERED * exact.len()).min((1 << 25) / self.below.len())
                    {
                        earlier.extend(&exact);
                    }
                }
            }
        }
        self.credit += if all_covered { 1 << 10 } else { 0 };
        all_covered
    }
}
