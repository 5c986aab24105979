//! What a wrong answer accepts too much or too little of, and how to mend it.

use itertools::Itertools;

use super::{Grade, Grader, Verdict, shown};
use crate::error::clipped;
use crate::{AnyMachine, Budget, Fsm};

/// Words of each sort.
const EXAMPLES: usize = 3;
/// The states of any automaton that is built only for a hint or for credit.
const MOST_STATES: usize = 10_000;

impl Grade {
    /// In sentences, the words that it accepts and rejects wrongly.
    pub fn hints(&self) -> Vec<String> {
        let sorts = [
            ("much, such as", &self.accepted_wrongly),
            ("little, and misses", &self.rejected_wrongly),
        ];
        let sentence = |(amount, words): (&str, &Vec<String>)| {
            let words = words.iter().map(|word| shown(&clipped(word, 200))).join(", ");
            format!("it accepts too {amount} {words}")
        };
        sorts.into_iter().filter(|(_, words)| !words.is_empty()).map(sentence).collect()
    }

    /// The [repair](Self::repair) as one sentence.
    pub fn repair_text(&self) -> Option<String> {
        Some(self.repair.as_ref()?.iter().join("; and "))
    }
}

impl Grader {
    pub(super) fn hint_budget(&self) -> Budget {
        Budget::default().with_states(self.settings.budget.states().min(MOST_STATES))
    }

    /// The reference as an automaton, minimal where that is affordable and leaves Σ its meaning.
    pub(super) fn plain_reference(&self) -> Option<&Fsm> {
        let make = || {
            let fsm = Fsm::try_from(self.reference.clone()).ok()?;
            let minimal = (!fsm.is_open()).then(|| fsm.minimize(self.hint_budget()).ok());
            Some(minimal.flatten().unwrap_or(fsm))
        };
        self.plain.get_or_init(make).as_ref()
    }

    pub(super) fn with_hints(&self, mut grade: Grade, submission: &AnyMachine) -> Grade {
        if grade.verdict != Verdict::Wrong {
            return grade;
        }
        // The states of an expression's automaton are not its author's.
        let drawn = submission.as_fsm().filter(|_| !grade.is_expression);
        // An edit names its symbol as a character.
        let has_stand_ins = |fsm: &Fsm| fsm.legend().is_needed();
        let drawn = drawn.filter(|fsm| {
            !has_stand_ins(fsm) && !self.reference.as_fsm().is_some_and(has_stand_ins)
        });
        grade.repair = drawn.and_then(|fsm| self.repair(fsm));
        if grade.should_accept.is_some() {
            [grade.accepted_wrongly, grade.rejected_wrongly] = self
                .shortest_mistakes(submission)
                .unwrap_or_else(|| self.sampled_mistakes(submission, &grade, EXAMPLES));
        }
        grade
    }

    fn shortest_mistakes(&self, submission: &AnyMachine) -> Option<[Vec<String>; 2]> {
        let (ours, reference) = (submission.as_fsm()?, self.plain_reference()?);
        let budget = self.hint_budget();
        let only_in = |a: &Fsm, b| {
            let difference = a.difference(b, budget).ok()?;
            let words = difference.words(EXAMPLES, budget).ok()?;
            Some(words.iter().map(|word| difference.spell(word)).collect())
        };
        Some([only_in(ours, reference)?, only_in(reference, ours)?])
    }
}
