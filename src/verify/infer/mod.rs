//! Finds the conditions and measures that a program lacks.
//!
//! Nothing here is trusted. What is found is written into the program's text, and the verdict is
//! the ordinary verifier's on that text.

mod candidates;
mod equalities;
mod guess;
mod horn;
mod horn_reply;
mod measures;
mod refute;
mod refute_run;
mod traces;
mod weed;
mod write;

use traces::Traces;
use weed::Weeder;

use super::prove::Prover;
use super::{Goal, GoalKind, Status, Verdict, Verification, Verifier};
use crate::host::Deadline;
use crate::machine::Kind;
use crate::program::expr::Expr;
use crate::{Program, Result, limits};

/// The result of [`Verifier::infer`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inference {
    /// The program's text, with what was found written into it.
    pub text: String,
    /// The conditions and measures of that text which are new or stronger, each as one line.
    pub found: Vec<String>,
    /// The verification of that text. A cell is refuted only by a run from a valid input.
    pub report: Verification,
}

/// What is to be added to a program, by state number.
#[derive(Clone)]
struct Additions {
    /// Conjuncts to go after the author's own.
    conditions: Vec<Vec<Expr>>,
    measures: Vec<Option<Vec<Expr>>>,
}

impl Additions {
    fn none(program: &Program) -> Self {
        let states = program.columns.len();
        Self { conditions: vec![Vec::new(); states], measures: vec![None; states] }
    }
}

impl Verifier {
    /// As [`verify`](Self::verify), but first finds the conditions and measures that are missing,
    /// and strengthens conditions that are too weak. Those of S and H stay as they are.
    ///
    /// # Errors
    ///
    /// As for [`verify`](Self::verify).
    pub fn infer(&self, program: &Program) -> Result<Inference> {
        if program.columns.len().max(program.variables.len()) > limits::VERIFIED {
            return self.confirm(program, &Additions::none(program));
        }
        let (mut prover, _) = Prover::new(self, program)?;
        // Guesses may rest on anything, since the verifier will check the definitions too.
        prover.is_founded.fill(true);
        if let Some(goal) = refute::by_testing(program, prover.deadline()) {
            return Ok(refuted(program, goal, &prover));
        } else if prover.name().is_none() {
            return match refute::by_long_runs(program, None, prover.deadline()) {
                Some(goal) => Ok(refuted(program, goal, &prover)),
                None => self.confirm(program, &Additions::none(program)),
            };
        }
        let mut traces = Traces::new(program, prover.deadline());
        let trials = &traces.trials()[..];
        // Each phase has the time of one goal.
        let weeder = || Weeder { program, prover: &prover, trials, deadline: prover.deadline() };
        let (mut conditions, mut suffices) =
            guess::conditions(&weeder(), &mut traces, guess::QUICK, None);
        let half = || Deadline::after(prover.deadline().left() / 2);
        let is_linear = !guess::is_beyond_horn(program);
        for asks_horn in [is_linear, !is_linear] {
            if suffices {
                break;
            } else if !asks_horn {
                (conditions, suffices) =
                    guess::conditions(&weeder(), &mut traces, guess::SLOW, Some(conditions));
            } else if let Some(found) = horn::conditions(program, &prover, half())? {
                conditions.iter_mut().zip(found).for_each(|(known, more)| known.extend(more));
                weeder().thin(&mut conditions);
                suffices = true;
            } else if let Some(goal) = refute::by_solver(program, &prover, half())? {
                return Ok(refuted(program, goal, &prover));
            }
        }
        let measures = measures::find(&weeder(), &weeder().with(&conditions));
        let whole = Additions { conditions, measures };
        let inference = self.confirm(program, &weeder().pruned(whole.clone()))?;
        // Pruning does not know what the goals about unset data and overflow need.
        let is_unforeseen = |goal: &Goal| {
            goal.status != Status::Proved
                && !matches!(
                    goal.kind,
                    GoalKind::Termination | GoalKind::Column | GoalKind::Assumption
                )
        };
        if suffices && inference.report.goals.iter().any(is_unforeseen) {
            return self.confirm(program, &whole);
        }
        Ok(inference)
    }

    /// What the ordinary verifier makes of the program's text with the additions.
    fn confirm(&self, program: &Program, additions: &Additions) -> Result<Inference> {
        let (written, found) =
            write::annotated(program, additions).unwrap_or_else(|| (program.clone(), Vec::new()));
        let report = without_unreached(&written, self.verify(&written)?);
        Ok(Inference { text: written.source().text.into(), found, report })
    }
}

fn refuted(program: &Program, goal: Goal, prover: &Prover) -> Inference {
    let report =
        Verification::new(program, vec![goal], prover.name(), Vec::new(), prover.failures());
    Inference { text: program.source().text.into(), found: Vec::new(), report }
}

/// A counterexample that no run is known to reach shows only that a condition is too weak.
fn without_unreached(program: &Program, mut report: Verification) -> Verification {
    if report.verdict == Verdict::Refuted {
        let start = program.state_name(program.start());
        let is_of_state = |goal: &&mut Goal| {
            goal.status == Status::Refuted
                && goal.from.is_some()
                && !(goal.kind == GoalKind::Overflow && goal.from.as_ref() == Some(&start))
                && !matches!(goal.kind, GoalKind::Column | GoalKind::Unset)
        };
        for goal in report.goals.iter_mut().filter(is_of_state) {
            (goal.status, goal.counterexample) = (Status::Unknown, None);
        }
        let checks_overflow = report.checks_overflow;
        report =
            Verification::new(program, report.goals, report.solver, report.warnings, Vec::new());
        report.checks_overflow = checks_overflow;
    }
    if report.advice.is_some() && report.warnings.is_empty() {
        let advice = "no conditions were found that prove it, and no run that refutes it; \
                      raise --timeout, or write the part of a condition that you know, and --infer \
                      will add to it";
        report.advice = Some(advice.into());
    }
    report
}
