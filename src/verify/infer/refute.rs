//! Finds inputs from which a run breaks a claim. Only the run itself is believed.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::time::Duration;

use super::horn;
use super::refute_run::RunSearch;
use crate::host::Deadline;
use crate::program::Data;
use crate::program::expr::{Expr, ExprKind, Type};
use crate::program::model::Step;
use crate::verify::Goal;
use crate::verify::GoalKind;
use crate::verify::goals::{Demand, Origin, Task, task_from};
use crate::verify::prove::Prover;
use crate::verify::states::Samples;
use crate::{Program, Result};

/// Work is counted in places copied: for one small input, for all of them, and for a deep search.
const SHORT_RUN: usize = 10_000;
const SHORT_RUNS: usize = 1_500_000;
const LONG_RUN: usize = 10_000_000;
/// The paths that are unrolled, and the solver's time for each.
const PATHS: usize = 120;
const TURN: Duration = Duration::from_millis(500);

/// The goal that a run from a small input refutes.
pub(super) fn by_testing(program: &Program, deadline: Deadline) -> Option<Goal> {
    let samples = Samples::new(program, deadline.left());
    let mut search = RunSearch::new(program, deadline);
    for entry in samples.small_inputs() {
        if search.spent > SHORT_RUNS || deadline.has_passed() {
            break;
        } else if let found @ Some(_) = search.refutation(&entry, SHORT_RUN) {
            return found;
        }
    }
    None
}

/// The goal that a run refutes, from an input that a solver finds, or else a long run.
pub(super) fn by_solver(
    program: &Program,
    prover: &Prover,
    deadline: Deadline,
) -> Result<Option<Goal>> {
    if let found @ Some(_) = by_unrolling(program, prover, Deadline::after(deadline.left() / 4))? {
        return Ok(found);
    }
    Ok(by_long_runs(program, horn::bad_start(program, prover, deadline)?, deadline))
}

/// The goal that a long run refutes, from a `suspect` input or else from a small one.
pub(super) fn by_long_runs(
    program: &Program,
    suspect: Option<Data>,
    deadline: Deadline,
) -> Option<Goal> {
    let samples = Samples::new(program, deadline.left());
    let mut search = RunSearch::new(program, deadline);
    suspect
        .into_iter()
        .chain(samples.small_inputs())
        .map_while(|entry| {
            let work = LONG_RUN.checked_sub(search.spent).filter(|_| !deadline.has_passed())?;
            Some(search.refutation(&entry, work))
        })
        .flatten()
        .next()
}

/// Takes each of the shortest paths from the start as one cell.
fn by_unrolling(program: &Program, prover: &Prover, deadline: Deadline) -> Result<Option<Goal>> {
    let found = RefCell::new(None);
    let confirm = |_: &Task, entry| {
        let goal = RunSearch::new(program, deadline).refutation(&entry, LONG_RUN / 10)?;
        found.borrow_mut().insert(goal).counterexample.clone()
    };
    // Not the bare `false`, which a path may have among its guards.
    let never = Demand::Post(Expr::new(ExprKind::Not(Expr::bool(true)), Type::Bool));
    let start = task_from(program, Origin::State(program.start()));
    let mut waiting = VecDeque::from([(program.start(), Vec::new())]);
    for _ in 0..PATHS {
        let Some((state, path)) = waiting.pop_front() else { break };
        for branch in program.columns[state.index()].iter().take_while(|_| !deadline.has_passed()) {
            let steps = [&path[..], &branch.line.steps[..]].concat();
            let task = |demand| Task { steps: &steps, demand, ..start.clone() };
            let mut tasks = vec![task(Demand::Post(program.condition(branch.to)))];
            if branch.line.steps.iter().any(Step::can_fault) {
                tasks.push(task(Demand::Safe));
            }
            let turn = TURN.min(deadline.left());
            prover.decide_for(
                program,
                &tasks,
                GoalKind::Triple,
                Deadline::after(turn),
                &confirm,
            )?;
            if let goal @ Some(_) = found.take() {
                return Ok(goal);
            }
            if !program.is_final[branch.to.index()]
                && !prover.proves_quickly(program, &task(never.clone()), turn)
            {
                waiting.push_back((branch.to, steps.clone()));
            }
        }
    }
    Ok(None)
}
