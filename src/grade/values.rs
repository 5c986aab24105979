//! Judges machines that give each word a value, such as an output.

use super::{Grade, Grader, Verdict, shown};
use crate::text::count;
use crate::{AnyMachine, Error};

/// A search that has not got this far shows too little.
const LEAST_LENGTH: usize = 4;

impl Grader {
    pub(super) fn compare_values(&self, submission: &AnyMachine) -> Grade {
        let contrast = match self.reference.contrast(submission, self.settings.budget) {
            Some(Ok(contrast)) => contrast,
            // The reference is known to be fit, so the fault is the submission's.
            Some(Err(Error::Invalid(fault))) => return Grade::new(Verdict::Wrong, fault),
            Some(Err(error)) => return Grade::failed(error),
            None => {
                let (kind, wanted) = (submission.kind(), self.reference.kind());
                let message = format!("it is {kind}, and the reference is {wanted}");
                return Grade::new(Verdict::Wrong, message);
            }
        };
        let Some(difference) = &contrast.difference else {
            let message = format!("it gives the reference's {} on every word", contrast.noun);
            let Some(length) = contrast.checked_up_to else {
                return Grade::proved(message);
            };
            if length < LEAST_LENGTH {
                return Grade::undecided(self.settings.budget.out_of_states(), "");
            }
            let length = count(length, "symbol");
            let message = format!("{message} of up to {length}; this was a test, not a proof");
            return Grade::new(Verdict::Correct, message);
        };
        let [right, given] = difference.values.each_ref().map(|value| contrast.phrase(value));
        let word = shown(&difference.word);
        let message =
            contrast.remarked(format!("on {word} it gives {given}, and should give {right}"));
        Grade { witness: Some(difference.word.clone()), ..Grade::new(Verdict::Wrong, message) }
    }
}
