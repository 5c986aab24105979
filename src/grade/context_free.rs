//! Grades where the reference or the submission is a grammar or a pushdown automaton.

use super::{Grade, Grader, Settings, Verdict};
use crate::fsm::{Side, Witness};
use crate::grammar::{Agreement, Comparand};
use crate::text::count;
use crate::{AnyMachine, Budget, Result};

/// A test that has tried no drawn word shows too little unless it gets this far.
const LEAST_LENGTH: usize = 10;

/// The steps of the settings are those of one run, and there is no run here.
pub(super) fn budget(settings: &Settings) -> Budget {
    Budget::default().with_states(settings.budget.states())
}

impl Grader {
    pub(super) fn compare_context_free(&self, submission: &AnyMachine) -> Result<Grade> {
        let budget = budget(&self.settings);
        let for_this_one;
        let reference = match &self.prepared {
            Some(prepared) => prepared,
            None => {
                for_this_one = self.reference.comparand(submission, budget)?;
                &for_this_one
            }
        };
        let ours = submission.comparand(&self.reference, budget)?;
        let wrong = |found: Witness| Grade::wrong_on(&found.word, found.accepted_by == Side::Left);
        let in_test =
            |grade: Grade| Grade { message: format!("in the test, {}", grade.message), ..grade };
        Ok(match reference.compare(&ours, &[Side::Left, Side::Right])? {
            Agreement::Proved(_) => Grade::proved("it accepts exactly the reference's language"),
            Agreement::Refuted(witness) => wrong(witness),
            Agreement::RefutedByLongWord { witness, .. } => in_test(wrong(witness)),
            Agreement::Undecided { checked_up_to, drawn } => {
                if let Some(witness) = self.wrong_input([reference, &ours])? {
                    return Ok(in_test(wrong(witness)));
                }
                if drawn == 0 && checked_up_to < LEAST_LENGTH {
                    return Err(budget.out_of_states().into());
                }
                let length = count(checked_up_to, "symbol");
                let more = if drawn > 0 { " and on longer ones drawn from both" } else { "" };
                let message = format!(
                    "it has the reference's verdict on every word of up to {length}{more}; this was \
                     a test, not a proof"
                );
                Grade::new(Verdict::Correct, message)
            }
        })
    }

    /// The first of the teacher's own inputs on which the two differ.
    fn wrong_input(&self, both: [&Comparand; 2]) -> Result<Option<Witness>> {
        let Some(inputs) = &self.settings.inputs else { return Ok(None) };
        let [reference, submission] = both.map(Comparand::acceptor);
        for word in inputs.iter().map(|input| both[0].word_of(input)) {
            let should_accept = reference(&word)?;
            if submission(&word)? != should_accept {
                let accepted_by = if should_accept { Side::Left } else { Side::Right };
                return Ok(Some(Witness { word, accepted_by }));
            }
        }
        Ok(None)
    }
}
