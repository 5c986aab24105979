//! Verifies a code matrix cell by cell.
//!
//! Each goal is first tested, and what testing does not refute goes to a solver. Only the solver
//! can prove a goal, and only the interpreter can refute one: every counterexample is replayed.

mod cycles;
mod encode;
mod forgotten;
mod goals;
mod infer;
mod lemmas;
mod overflow;
mod pinned;
mod pool;
mod prove;
mod replay;
mod report;
mod solver;
mod start;
mod states;
mod sums;
mod terms;
mod unset;

use std::path::PathBuf;
use std::time::Duration;

use goals::{PlannedGoal, Task};
pub use infer::Inference;
use itertools::Itertools;
use prove::Prover;
pub use report::{Counterexample, Goal, GoalKind, Status, Verdict, Verification};
pub use solver::Solver;
use states::Samples;

use crate::Program;
use crate::host::threads;
use crate::{Error, Result, limits};

/// The settings of a verification.
///
/// ```
/// use matrix_code::Program;
/// use matrix_code::code::{Solver, Verdict, Verifier};
///
/// let wrong: Program = "code double(int x, out int y)\nH: y == 2*x\nS -> H: y = x*x".parse()?;
/// let report = Verifier::new().with_solver(Solver::None).verify(&wrong)?;
/// assert_eq!(report.verdict, Verdict::Refuted);
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Verifier {
    solver: Solver,
    timeout: Duration,
    queries: Option<PathBuf>,
    checks_overflow: bool,
}

impl Default for Verifier {
    fn default() -> Self {
        Self {
            solver: Solver::Auto,
            timeout: Duration::from_secs(20),
            queries: None,
            checks_overflow: false,
        }
    }
}

/// What became of one task.
#[derive(Clone)]
struct TaskResult {
    status: Status,
    counterexample: Option<Counterexample>,
}

impl Verifier {
    /// Any solver that is on `PATH`, and 20 seconds for each goal.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the solver.
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Sets the time for testing each goal, and the solver's time for it.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: timeout.min(Duration::from_secs(1 << 20)), ..self }
    }

    /// Keeps each SMT-LIB query as a file in `folder`.
    pub fn with_queries_in(self, folder: impl Into<PathBuf>) -> Self {
        Self { queries: Some(folder.into()), ..self }
    }

    /// Adds the goals that every value which a run computes fits in 64 bits, given that the inputs do.
    pub fn with_overflow_goals(self) -> Self {
        Self { checks_overflow: true, ..self }
    }

    /// Decides as many of the program's goals as it can.
    ///
    /// # Errors
    ///
    /// If a solver that was asked for by name is not on `PATH`, the queries cannot be kept, or the
    /// program passes the limit on size.
    pub fn verify(&self, program: &Program) -> Result<Verification> {
        if program.columns.len().max(program.variables.len()) > limits::VERIFIED {
            return Err(Error::TooLarge(format!(
                "a program is verified up to the limit of {0} states and {0} variables",
                limits::VERIFIED
            )));
        }
        let with_proved_lemmas;
        let (mut prover, mut notes) = Prover::new(self, program)?;
        let mut samples = Samples::new(program, self.timeout);
        // A definition may be used in a proof only once it is known to define something.
        let mut goals = Vec::new();
        for (number, plan) in goals::definitions(program) {
            goals.push(settle(&plan, &samples, &prover)?);
            prover.is_founded[number] =
                goals.last().is_some_and(|goal| goal.status == Status::Proved);
        }
        let lemma_goals;
        (lemma_goals, with_proved_lemmas) = lemmas::settle(program, &samples, &prover)?;
        goals.extend(lemma_goals);
        let program = &with_proved_lemmas;
        prover.program = program;
        // The verdict is settled, and calls of such a definition only use up time.
        if goals.iter().any(|goal| goal.status == Status::Refuted) {
            samples.time = samples.time.min(Duration::from_secs(1));
        }
        samples.gather();
        if !samples.has_start() {
            let unmet = start::unmet(program, &prover)?;
            notes.push(match unmet {
                Some(_) => "no input meets the start's condition, so a proof would say nothing".into(),
                None => "testing found no input that meets the start's condition; if none does at all, a proof says nothing".into(),
            });
            goals.extend(unmet);
        }
        let mut plans = goals::others(program);
        if self.checks_overflow {
            plans.extend(overflow::plans(program));
        }
        goals.extend(
            threads::map(&plans, |plan| settle(plan, &samples, &prover))
                .into_iter()
                .collect::<Result<Vec<_>>>()?,
        );
        start::explain(program, &mut goals);
        goals.extend(unset::goals(program, &samples, &prover)?);
        for cycle in cycles::cycles(program) {
            let findings = threads::map(&cycle.strict, |task| {
                decide(std::slice::from_ref(task), GoalKind::Termination, &samples, &prover)
            });
            goals.push(cycle.conclude(
                program,
                findings.into_iter().try_collect()?,
                prover.name().is_some(),
            ));
        }
        let report = Verification::new(program, goals, prover.name(), notes, prover.failures());
        Ok(Verification { checks_overflow: self.checks_overflow, ..report })
    }
}

fn settle(plan: &PlannedGoal, samples: &Samples, prover: &Prover) -> Result<Goal> {
    let TaskResult { status, counterexample } =
        decide(&plan.tasks, plan.goal.kind, samples, prover)?;
    let missing = plan.goal.missing.clone().filter(|_| status != Status::Proved);
    let hint = (status != Status::Proved).then(|| forgotten::hint(plan, prover)).flatten();
    Ok(Goal { status, counterexample, missing, hint, ..plan.goal.clone() })
}

fn decide(
    tasks: &[Task],
    kind: GoalKind,
    samples: &Samples,
    prover: &Prover,
) -> Result<TaskResult> {
    let tested = samples.test(tasks);
    if tested.status == Status::Refuted || tasks.is_empty() {
        return Ok(tested);
    }
    Ok(prover.decide(tasks, kind)?.unwrap_or(tested))
}
