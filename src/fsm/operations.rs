//! The operations on languages, as a user calls them.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::Fsm;
use super::letters::LetterGroups;
use super::nfa::Nfa;
use super::product::{Accept, product};
use crate::algebra::CharSet;
use crate::{Budget, Exhausted, Result};

/// Pairs of states up to which the union of two DFAs is built as a DFA.
const MOST_UNION_PAIRS: usize = 1 << 20;

/// Each of these makes a new machine. A small result has names that show where its states came
/// from, such as `{q0,q1}` or `(p,q)`; a large one has `q0`, `q1` and so on. The result of an
/// operation on two machines has the symbols of both as its alphabet.
///
/// Those that take a budget fail with [`Error::Exhausted`](crate::Error::Exhausted) when the result
/// would have more states than it allows.
///
/// ```
/// use matrix_code::{Budget, Fsm};
///
/// let budget = Budget::default();
/// let odd = Fsm::from_regex("a*")?.difference(&Fsm::from_regex("(aa)*")?, budget)?;
/// assert_eq!(odd.minimize(budget)?.state_count(), 2);
/// # Ok::<(), matrix_code::Error>(())
/// ```
impl Fsm {
    /// The DFA of the reachable subsets of states. The empty subset is left out.
    pub fn determinize(&self, budget: Budget) -> Result<Self> {
        Ok(self.derive(self.nfa.determinize(budget)?))
    }

    /// The DFA with the fewest states. It has no dead state, unless that is its only one.
    pub fn minimize(&self, budget: Budget) -> Result<Self> {
        Ok(self.derive(self.nfa.minimal_dfa(budget)?))
    }

    /// The same machine with a dead state, if it needs one to be [complete](Self::is_complete).
    pub fn complete(&self, budget: Budget) -> Result<Self> {
        Ok(match self.nfa.completed(budget)? {
            Cow::Borrowed(_) => self.clone(),
            Cow::Owned(completed) => self.derive(completed).placed_as(self),
        })
    }

    /// A DFA for the words over the [alphabet](Self::alphabet) that this machine rejects.
    pub fn complement(&self, budget: Budget) -> Result<Self> {
        Ok(self.derive(self.nfa.complement(budget)?))
    }

    /// The words read backwards.
    #[must_use]
    pub fn reverse(&self) -> Self {
        self.derive(self.nfa.reversed().with_one_start())
    }

    /// Any number of words, one after another.
    #[must_use]
    pub fn star(&self) -> Self {
        self.derive(self.nfa.starred())
    }

    /// A word of this machine, then a word of `other`.
    pub fn concat(&self, other: &Self) -> Result<Self> {
        let [left, right] = self.aligned(other)?;
        Ok(self.derive(left.followed_by(&right)))
    }

    /// The words of either. Two DFAs of moderate size give their product, which is a DFA.
    pub fn union(&self, other: &Self, budget: Budget) -> Result<Self> {
        let [left, right] = self.aligned(other)?;
        Ok(self.derive(match self.unites_by_product(other) {
            true => product(&left, &right, Accept::Either, budget)?,
            false => left.beside(&right).with_one_start(),
        }))
    }

    /// The words of both.
    pub fn intersect(&self, other: &Self, budget: Budget) -> Result<Self> {
        let [left, right] = self.aligned(other)?;
        Ok(self.derive(product(&left, &right, Accept::Both, budget)?))
    }

    /// The words of this machine that `other` rejects.
    pub fn difference(&self, other: &Self, budget: Budget) -> Result<Self> {
        let [left, right] = self.aligned(other)?;
        Ok(self.derive(product(&left, &*right.as_dfa(budget)?, Accept::LeftOnly, budget)?))
    }

    /// The same machine, with `symbols` added to its alphabet. If it [is open](Self::is_open),
    /// its Σ stands for that alphabet from now on.
    pub fn widen(self, symbols: &CharSet) -> Result<Self> {
        let fsm =
            if self.is_open() { self.taking_in(|| symbols.clone())?.into_owned() } else { self };
        let nfa = fsm.nfa.refined(&[symbols.difference(&fsm.alphabet())])?.into_owned();
        Ok(Self { nfa, ..fsm })
    }
}

impl Fsm {
    pub(crate) fn from_nfa(name: &str, mut nfa: Nfa) -> Self {
        // With no matrix to hold whole words, the states inside them become states like any other.
        if nfa.named() < nfa.len() {
            nfa.names = nfa.names_and(&[]);
        }
        Self {
            name: name.into(),
            nfa,
            machine: OnceLock::new(),
            early_placement: Default::default(),
            scanner: OnceLock::new(),
            open: None,
        }
    }

    fn derive(&self, nfa: Nfa) -> Self {
        Self::from_nfa(&self.name, nfa)
    }

    pub(crate) fn unites_by_product(&self, other: &Self) -> bool {
        self.nfa.len().saturating_mul(other.nfa.len()) <= MOST_UNION_PAIRS
            && self.nfa.is_deterministic()
            && other.nfa.is_deterministic()
    }
}

impl Nfa {
    fn minimal_dfa(&self, budget: Budget) -> Result<Self, Exhausted> {
        if self.is_deterministic() {
            return Ok(self.minimize(true));
        }
        LetterGroups::through(self, budget, |nfa| Ok(nfa.equivalent_dfa(budget)?.minimize(false)))
    }

    fn complement(&self, budget: Budget) -> Result<Self, Exhausted> {
        let complete = |dfa: Cow<Self>| match dfa.completed(budget)? {
            Cow::Owned(completed) => Ok(completed),
            Cow::Borrowed(_) => Ok(dfa.into_owned()),
        };
        let mut dfa = match self.is_deterministic() {
            true => complete(Cow::Borrowed(self))?,
            false => LetterGroups::through(self, budget, |nfa| {
                complete(Cow::Owned(nfa.determinize_as_given(budget)?))
            })?,
        };
        dfa.finals.iter_mut().for_each(|is_final| *is_final = !*is_final);
        Ok(dfa)
    }

    pub fn as_dfa(&self, budget: Budget) -> Result<Cow<'_, Self>, Exhausted> {
        Ok(if self.is_deterministic() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.determinize(budget)?)
        })
    }
}
