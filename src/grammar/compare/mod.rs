//! Equality and inclusion of context-free languages: decided where they can be, proved where a
//! proof is found, and otherwise tested.

mod comparand;
mod induction;
mod renaming;
mod search;

use std::fmt;

pub(crate) use comparand::Comparand;
use itertools::Itertools;
use search::{WitnessSearch, first};

use super::Grammar;
use crate::fsm::{Side, Witness};
use crate::machine::Kind;
use crate::{Budget, Fsm, NormalForm, Result};

/// What became of the claim that two languages are equal, or that one is part of the other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Agreement {
    /// It holds. The two directions of an equality may have different proofs.
    Proved(Vec<LanguageProof>),
    /// It fails, and on no shorter word.
    Refuted(Witness),
    /// It fails, and perhaps on a shorter word too.
    RefutedByLongWord {
        /// A word on which it fails.
        witness: Witness,
        /// It holds for all words of up to this length.
        checked_up_to: usize,
    },
    /// It passed a test, which proves nothing.
    Undecided {
        /// It holds for all words of up to this length.
        checked_up_to: usize,
        /// It also holds for this many longer words, drawn from the rules.
        drawn: usize,
    },
}

/// Why an equality or an inclusion holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum LanguageProof {
    /// The grammars are the same, once useless variables are dropped and those with the same rules
    /// are merged.
    Renaming,
    /// One side is what a conversion that keeps the language makes of the other.
    Conversion,
    /// The including side is regular, so the question is decidable.
    Regular,
    /// Each rule of the included side is a derivation of the other.
    Induction,
    /// The included side is finite, and each of its words was tried.
    Finite,
}

impl fmt::Display for LanguageProof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Renaming => "the useful rules are the same up to the names of variables",
            Self::Conversion => "one is a conversion of the other",
            Self::Regular => "inclusion in a regular language is decided exactly",
            Self::Induction => "each rule of one can be derived in the other",
            Self::Finite => "every word of a finite language was tried",
        })
    }
}

impl Grammar {
    /// A shortest word of this grammar that `larger` rejects, if there is one.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm, Grammar};
    ///
    /// let nested: Grammar = "grammar nested\nS -> a S b | ε".parse()?;
    /// let witness = nested.refute_included(&Fsm::from_regex("a?b*")?, Budget::default())?;
    /// assert_eq!(witness.unwrap().word, "aabb");
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// When the DFA, its product with the grammar or the word is too large for the budget.
    pub fn refute_included(&self, larger: &Fsm, budget: Budget) -> Result<Option<Witness>> {
        let outside = larger.minimize(budget)?.widen(&self.symbols())?.complement(budget)?;
        let word = self.intersect(&outside, budget)?.words(1, budget)?.pop();
        Ok(word.map(|word| Witness { word, accepted_by: Side::Left }))
    }

    /// The part of `budget` that a search through all lengths gets. Unless the language is finite,
    /// that search spends all that it has whenever it finds nothing.
    pub(super) fn search_budget(&self, budget: Budget) -> Budget {
        let is_finite = self.longest_lengths()[Self::START] < usize::MAX;
        let states = if is_finite { budget.states } else { budget.states / 8 };
        budget.with_states(states).with_steps(states as u64)
    }
}

impl Comparand {
    /// Whether the words of each of `sides` belong to the other side too.
    pub fn compare(&self, right: &Self, sides: &[Side]) -> Result<Agreement> {
        let (budget, effort) = (self.budget, self.budget.states / 16);
        if let Some((left, right)) = self.automaton.as_ref().zip(right.automaton.as_ref()) {
            let refute = if sides.len() == 2 { Fsm::refute_equal } else { Fsm::refute_included };
            let proved = Agreement::Proved(vec![LanguageProof::Regular]);
            return Ok(refute(left, right, budget)?.map_or(proved, Agreement::Refuted));
        }
        if self.grammar.is_renaming_of(&right.grammar, effort) {
            return Ok(Agreement::Proved(vec![LanguageProof::Renaming]));
        }
        let (mut proofs, mut witnesses, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for &side in sides {
            let [smaller, larger] = if side == Side::Left { [self, right] } else { [right, self] };
            let decide = |fsm| smaller.grammar.refute_included(fsm, budget).ok();
            match larger.automaton.as_ref().and_then(decide) {
                Some(Some(witness)) => witnesses.push(Witness { accepted_by: side, ..witness }),
                Some(None) => proofs.push(LanguageProof::Regular),
                None if smaller.follows_by_induction(larger, effort) => {
                    proofs.push(LanguageProof::Induction);
                }
                None => open.push(side),
            }
        }
        let known = first(witnesses);
        let agreement = if open.is_empty() {
            known.map_or(Agreement::Proved(Vec::new()), Agreement::Refuted)
        } else {
            WitnessSearch { both: [self, right], sides: open, known }.run()?
        };
        Ok(match agreement {
            Agreement::Proved(more) => {
                Agreement::Proved(proofs.into_iter().chain(more).unique().collect())
            }
            Agreement::Undecided { .. } if self.converts_to(right) || right.converts_to(self) => {
                Agreement::Proved(vec![LanguageProof::Conversion])
            }
            other => other,
        })
    }

    /// A variable that can vanish may have a partner only for its other words.
    fn follows_by_induction(&self, larger: &Self, effort: usize) -> bool {
        let follows = |grammar: &Grammar| grammar.is_derived_by(&larger.grammar, effort);
        follows(&self.grammar)
            || self.in_form(NormalForm::NoEpsilon).is_some_and(|form| follows(&form))
    }

    fn converts_to(&self, other: &Self) -> bool {
        let effort = self.budget.states / 16;
        self.conversions().iter().any(|form| form.is_renaming_of(&other.grammar, effort))
    }
}
