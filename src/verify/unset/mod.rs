//! That no run from a valid input reads unset data.
//!
//! The author's conditions cannot say what is set, so that is inferred. For each variable in doubt,
//! each state gets many guesses of the form "it is set if this holds". Runs strike out most of the
//! wrong ones, and a solver strikes out more until every cell keeps those that are left, as in
//! Flanagan and Leino's Houdini. Then each read must follow from them. Only a run can refute the goal.

mod ghost;
mod runs;

use std::collections::BTreeSet;

use ghost::Ghost;
use indexmap::IndexSet;
use itertools::Itertools;
use runs::UnsetReadSearch;

use super::prove::Prover;
use super::states::Samples;
use super::{Goal, GoalKind, Status, TaskResult};
use crate::Result;
use crate::host::Deadline;
use crate::host::threads;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::{Role, Step};
use crate::stack::deep;

/// The most guesses for one variable in one state.
const GUESSES: usize = 300;

/// A goal for each variable that is not plainly set on every path to its reads.
pub(super) fn goals(program: &Program, samples: &Samples, prover: &Prover) -> Result<Vec<Goal>> {
    let mut steps = Vec::new();
    flatten(&program.initial, &mut steps);
    program.columns.iter().flatten().for_each(|branch| flatten(&branch.line.steps, &mut steps));
    let mut doubted: BTreeSet<Slot> = program.unset_reads().into_keys().collect();
    for node in steps.iter().flat_map(|step| operands(step)).flat_map(Expr::nodes) {
        if let ExprKind::Index(array, _) = node.kind
            && !program.variables[array].is_input()
        {
            doubted.insert(array);
        }
    }
    let goals = threads::map(&Vec::from_iter(doubted), |&slot| {
        let TaskResult { status, counterexample } = decide(program, slot, &steps, samples, prover)?;
        let name = Some(program.variables[slot].name.clone());
        let mut goal =
            Goal { name, status, counterexample, ..Goal::new(GoalKind::Unset, None, None) };
        let cell = goal.counterexample.as_ref().and_then(|found| found.cell.clone());
        for from in program.machine.written_states() {
            for branch in &program.columns[from.index()] {
                if cell.as_ref().is_some_and(|cell| *cell == program.cell_name(from, branch)) {
                    [goal.from, goal.to] = [from, branch.to]
                        .map(|state| Some(program.machine.state_name(state).into()));
                }
            }
        }
        Ok(goal)
    });
    goals.into_iter().collect()
}

fn decide(
    program: &Program,
    slot: Slot,
    steps: &[&Step],
    samples: &Samples,
    prover: &Prover,
) -> Result<TaskResult> {
    let runs = UnsetReadSearch { program, slot };
    let mut guesses = vec![guesses(program, slot, steps); program.columns.len()];
    let tested = runs.test(samples.entries(), &mut guesses, Deadline::after(samples.time));
    if tested.status == Status::Refuted || prover.name().is_none() {
        return Ok(tested);
    }
    Ok(Ghost::new(runs, prover).decide(guesses)?.unwrap_or(tested))
}

fn flatten<'a>(steps: &'a [Step], all: &mut Vec<&'a Step>) {
    for step in steps {
        match step {
            Step::Unless(inner) => deep(|| flatten(inner, all)),
            _ => all.push(step),
        }
    }
}

/// What a step itself evaluates. An assignment's `when` is a temporary, which is always set.
fn operands(step: &Step) -> Vec<&Expr> {
    match step {
        Step::Guard(test) => vec![test],
        Step::Assign { target, value, .. } => {
            [value].into_iter().chain(target.kind.parts()).collect()
        }
        Step::Count(_) | Step::Unless(_) => Vec::new(),
    }
}

/// That a variable is set if `when` holds; for an array, its elements from `low` to below `high`.
/// A scalar counts as an array of one.
#[derive(Clone)]
struct Guess {
    when: Expr,
    low: Expr,
    high: Expr,
}

/// Guesses made of the program's own tests, indices and variables.
fn guesses(program: &Program, slot: Slot, steps: &[&Step]) -> Vec<Guess> {
    let is_plain = |expr: &Expr| {
        expr.size < 30
            && expr.nodes().all(|node| match node.kind {
                _ if node.kind.is_abstract() => false,
                ExprKind::Len(used) => program.variables[used].is_declared(),
                _ => node
                    .slot()
                    .is_none_or(|used| used != slot && program.variables[used].is_declared()),
            })
    };
    let (mut tests, mut indices) = (IndexSet::new(), IndexSet::new());
    let evaluated = steps.iter().flat_map(|step| operands(step));
    for node in evaluated.chain(&program.claims.conditions).flat_map(Expr::nodes) {
        let is_atom = match node.kind {
            ExprKind::Binary(op, ..) => op.opposite().is_some(),
            ExprKind::Var(_) => node.ty == Type::Bool,
            _ => false,
        };
        if is_atom && is_plain(node) {
            tests.extend([node.clone(), node.negated()]);
        }
    }
    for step in steps {
        let Step::Assign { target, value, .. } = step else { continue };
        match &target.kind {
            ExprKind::Index(array, index) if *array == slot && is_plain(index) => {
                _ = indices.insert(index.clone())
            }
            ExprKind::Var(_)
                if target.ty == Type::Int
                    && is_plain(target)
                    && is_plain(value)
                    && value.nodes().all(|node| node != target) =>
            {
                let compare = |op| Expr::binary(op, target.clone(), value.clone());
                tests.extend([Op::Eq, Op::Ne, Op::Gt, Op::Lt].map(compare));
            }
            _ => {}
        }
    }
    let (zero, one) = (Expr::int(0), Expr::int(1));
    let is_array = program.variables[slot].ty == Type::Array;
    let end = if is_array { Expr::new(ExprKind::Len(slot), Type::Int) } else { one.clone() };
    let range = |low: &Expr, high: &Expr| Guess {
        when: Expr::bool(true),
        low: low.clone(),
        high: high.clone(),
    };
    let mut guesses = vec![range(&zero, &end)];
    let mut ends = IndexSet::from([zero.clone(), end.clone(), one.clone()]);
    if is_array {
        let counters = program
            .variables
            .iter()
            .positions(|v| v.ty == Type::Int && v.is_declared() && v.role != Role::In);
        for index in indices.into_iter().chain(counters.map(|slot| Expr::var(slot, Type::Int))) {
            ends.extend([index.clone(), Expr::binary(Op::Add, index, one.clone())]);
        }
        // Ranges from an end of the array come first, since the list may be cut short.
        for (at, a) in ends.iter().enumerate().take(GUESSES) {
            guesses.extend(
                ends.iter().skip(at + 1).take(GUESSES / 8).flat_map(|b| [range(a, b), range(b, a)]),
            );
        }
        guesses.truncate(GUESSES * 3 / 4);
    }
    guesses.extend(tests.into_iter().map(|when| Guess { when, ..range(&zero, &end) }));
    guesses.truncate(GUESSES);
    guesses
}
