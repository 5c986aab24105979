//! Partial credit: the better of how few edits mend an answer, and how many words it gets right.

use super::credit_rules::likeness;
use super::credit_sample::{Reaction, Scorecard};
use super::{Grade, Grader, Verdict};
use crate::AnyMachine;

/// The most that a wrong answer earns, which is also what one edit leaves.
const MOST: f64 = 0.8;
/// What two edits leave; and one, if the answer treats all words alike.
const LESSER: f64 = 0.6;
/// An edit costs this many of the reference's parts, so it weighs more where there are few.
const EDIT_WEIGHT: f64 = 1.5;
/// Below these sizes of the reference, a machine that ignores its input may be one edit from it by
/// chance.
const TELLING_STATES: usize = 3;
const TELLING_RULES: usize = 5;

/// The part of the marks that an answer earns.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Credit {
    /// From 0 to 1, in hundredths. It is 1 only for a correct answer, and otherwise at most 0.8.
    pub share: f64,
    /// Why. It gives away neither the reference nor the repair.
    pub reason: String,
}

impl Credit {
    fn new(share: f64, reason: impl Into<String>) -> Self {
        Self { share: (share.max(0.0) * 100.0).round() / 100.0, reason: reason.into() }
    }
}

/// An answer that is close to a right one.
struct Slips {
    edits: usize,
    /// The share of the work that stands.
    kept: f64,
    /// Whether the reference is too large for the closeness to be chance.
    is_telling: bool,
    /// What the edits mend.
    object: &'static str,
}

impl Slips {
    fn credit(&self, is_constant: bool) -> Option<Credit> {
        let most = match (self.edits, is_constant) {
            (1, false) => MOST,
            (_, false) => LESSER,
            (1, true) if self.is_telling => LESSER,
            (_, true) => return None,
        };
        let edits = if self.edits == 1 { "one edit mends" } else { "two edits mend" };
        Some(Credit::new(self.kept.min(most), format!("{edits} {}", self.object)))
    }
}

impl Grader {
    /// The credit for `submission`, to which this grader gave `grade`. That of an undecided answer
    /// is provisional, and its reason says so.
    ///
    /// ```
    /// use matrix_code::{AnyMachine, Fsm, grade::{Grader, Settings}};
    ///
    /// let grader = Grader::new(Fsm::from_regex("(ab)*")?.into(), Settings::default())?;
    /// let share = |answer: AnyMachine| grader.credit(&answer, &grader.judge(&answer)).share;
    /// assert!(share(Fsm::from_regex("(ab)+")?.into()) > 0.5);
    /// assert_eq!(share(Fsm::from_regex("[ab]*")?.into()), 0.0);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    pub fn credit(&self, submission: &AnyMachine, grade: &Grade) -> Credit {
        match grade.verdict {
            Verdict::Correct if grade.exact => Credit::new(1.0, "it is proved correct"),
            Verdict::Correct => Credit::new(1.0, "it passes every test"),
            Verdict::Unreadable => Credit::new(0.0, "it cannot be read"),
            Verdict::Wrong => self.partial_credit(submission, grade),
            Verdict::Undecided => {
                let Credit { share, reason } = self.partial_credit(submission, grade);
                Credit { share, reason: format!("provisional, since it is undecided: {reason}") }
            }
        }
    }

    fn partial_credit(&self, submission: &AnyMachine, grade: &Grade) -> Credit {
        // The right words in the wrong form may be the question itself, handed back.
        let is_misfit =
            grade.is_misfit || grade.verdict == Verdict::Wrong && grade.witness.is_none();
        if is_misfit && grade.repair.is_none() {
            return Credit::new(0.0, "it is not the sort of answer that was asked for");
        }
        let score = self.score(submission, grade);
        // Squared, since a crude test such as "begins with a" already gets many words right.
        let by_words = Credit::new(MOST * score.agreement().powi(2), self.describe(&score));
        let slips = self.slips(submission, grade);
        let by_edits = slips.and_then(|slips| slips.credit(score.constant.is_some()));
        let start = if is_misfit { Credit::new(0.0, "it is not deterministic") } else { by_words };
        by_edits.filter(|it| it.share > 0.0 && it.share >= start.share).unwrap_or(start)
    }

    fn slips(&self, submission: &AnyMachine, grade: &Grade) -> Option<Slips> {
        let in_automaton = |edits: usize, object| {
            // Nearly any small machine is an edit or two from one of a single state.
            let reference = &self.plain_reference().filter(|it| it.nfa.len() > 1)?.nfa;
            let parts = reference.arcs.len() + reference.final_states().count() + 1;
            let kept = 1.0 - EDIT_WEIGHT * edits as f64 / parts as f64;
            Some(Slips { edits, kept, is_telling: reference.len() >= TELLING_STATES, object })
        };
        match (&grade.repair, submission.as_fsm()) {
            (Some(repair), _) => in_automaton(repair.len(), "it"),
            (None, Some(fsm)) if grade.is_expression => {
                if grade.expression.as_ref().is_some_and(|it| self.is_mended_by_one_edit(it, grade))
                {
                    // Σ* is one edit from many a right expression.
                    return Some(Slips { is_telling: false, ..in_automaton(1, "it")? });
                }
                // A loop is a small edit of a DFA, but the whole idea of an expression.
                if fsm.is_finite() && !self.plain_reference()?.is_finite() {
                    return None;
                }
                let dfa = fsm.minimize(self.hint_budget()).ok();
                let repair = dfa.and_then(|dfa| self.repair(&dfa));
                repair.and_then(|repair| in_automaton(repair.len(), "its minimal DFA"))
            }
            (None, Some(_)) => None,
            (None, None) => likeness(&self.reference, submission).map(|alike| Slips {
                edits: alike.edits,
                kept: alike.kept,
                is_telling: alike.rules >= TELLING_RULES,
                object: "its rules",
            }),
        }
    }

    fn describe(&self, score: &Scorecard) -> String {
        let gives_values = self.reference.gives_values()
            || score.groups.keys().any(|wanted| matches!(wanted, Reaction::Gives(_)));
        let of = |wanted| score.groups.get(&wanted).copied();
        match (&score.constant, gives_values) {
            (Some(Reaction::Rejects), _) => "it accepts none of the words tried".into(),
            (Some(Reaction::Accepts), false) => "it accepts every word tried".into(),
            (Some(_), _) => "it treats every word tried alike".into(),
            (None, true) => {
                let [right, all] =
                    [0, 1].map(|at| score.groups.values().map(|it| it[at]).sum::<usize>());
                format!(
                    "it gives the right result on {right} of {all} words tried, where each different result counts alike"
                )
            }
            (None, false) => {
                let accepts = of(Reaction::Accepts)
                    .map(|[right, all]| format!("accepts {right} of {all} that it should accept"));
                let rejects = of(Reaction::Rejects)
                    .map(|[right, all]| format!("rejects {right} of {all} that it should reject"));
                let both: Vec<_> = accepts.into_iter().chain(rejects).collect();
                format!("of the words tried, it {}", both.join(", and "))
            }
        }
    }
}
