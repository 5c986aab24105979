//! Looks for a word that one side lacks: among all words of each length, and then among drawn ones.

use itertools::Itertools;

use super::{Agreement, Comparand, LanguageProof};
use crate::fsm::{Side, Witness};
use crate::grammar::words::{WordSets, length_of};
use crate::{Result, limits};

/// The words of a finite language are parsed one by one if there are no more than this.
const MOST_LISTED: usize = 2_000;

pub(super) struct WitnessSearch<'a> {
    pub both: [&'a Comparand; 2],
    /// The sides whose words are in question.
    pub sides: Vec<Side>,
    /// The first word of the remaining side that is known to be a witness.
    pub known: Option<Witness>,
}

pub(super) fn first(witnesses: impl IntoIterator<Item = Witness>) -> Option<Witness> {
    witnesses.into_iter().min_by_key(|witness| (length_of(&witness.word), witness.word.clone()))
}

impl WitnessSearch<'_> {
    /// The side, and then the other.
    fn pair(&self, side: Side) -> [&Comparand; 2] {
        let [left, right] = self.both;
        if side == Side::Left { [left, right] } else { [right, left] }
    }

    pub fn run(self) -> Result<Agreement> {
        let budget = self.both[0].budget;
        // With a finite language the search has an end of its own.
        let is_finite = self.both.iter().any(|side| side.is_finite());
        let last = match &self.known {
            Some(known) => length_of(&known.word),
            None if is_finite => usize::MAX - 1,
            None => limits::searched_length(budget.states),
        };
        let (mut length, mut steps) = (0, budget.states);
        loop {
            let next = self.sides.iter().filter_map(|&side| self.pair(side)[0].next_length(length));
            let Some(next) = next.min() else { return Ok(self.exhausted(None)) };
            length = next;
            if length > last {
                break;
            }
            match self.difference_at(length, &mut steps) {
                None => break,
                Some(None) => length += 1,
                found => return Ok(self.exhausted(found.flatten())),
            }
        }
        let checked_up_to = length.checked_sub(1).ok_or(budget.out_of_states())?;
        Ok(self.beyond(checked_up_to))
    }

    /// The answer when no word before `found` is left to look at.
    fn exhausted(&self, found: Option<Witness>) -> Agreement {
        match first(found.into_iter().chain(self.known.clone())) {
            Some(witness) => Agreement::Refuted(witness),
            None => Agreement::Proved(vec![LanguageProof::Finite]),
        }
    }

    /// `None` if the budget runs out.
    fn difference_at(&self, length: usize, steps: &mut usize) -> Option<Option<Witness>> {
        let (left, ours) = self.both[0].words_of_length(length).ok()?;
        let (right, theirs) = self.both[1].words_of_length(length).ok()?;
        let sets = [(&left.series.coefficients, ours), (&right.series.coefficients, theirs)];
        WordSets::first_difference(sets, &self.sides, steps)
    }

    fn beyond(&self, checked_up_to: usize) -> Agreement {
        let (mut found, mut drawn, mut is_complete) = (Vec::new(), 0, true);
        for &side in &self.sides {
            let [ours, theirs] = self.pair(side);
            let budget = ours.grammar.search_budget(ours.budget);
            let all = ours.is_finite().then(|| ours.grammar.words(MOST_LISTED + 1, budget).ok());
            let all = all.flatten().filter(|all| all.len() <= MOST_LISTED);
            is_complete &= all.is_some();
            let words = all.as_deref().unwrap_or_else(|| ours.drawn());
            let words = words.iter().filter(|word| length_of(word) > checked_up_to).collect_vec();
            let mut effort = ours.budget.states;
            let accepts = theirs.acceptor();
            for word in words {
                // A parser may take cubic time, so long words use up the effort.
                let rest = effort.checked_sub(length_of(word).saturating_pow(2));
                let Some((rest, Ok(is_accepted))) = rest.map(|rest| (rest, accepts(word))) else {
                    is_complete = false;
                    break;
                };
                if !is_accepted {
                    found.push(Witness { word: word.clone(), accepted_by: side });
                    break;
                }
                (effort, drawn) = (rest, drawn + 1);
            }
        }
        match first(found.into_iter().chain(self.known.clone())) {
            witness if is_complete => self.exhausted(witness),
            Some(witness) if length_of(&witness.word) <= checked_up_to + 1 => {
                Agreement::Refuted(witness)
            }
            Some(witness) => Agreement::RefutedByLongWord { witness, checked_up_to },
            None => Agreement::Undecided { checked_up_to, drawn },
        }
    }
}
