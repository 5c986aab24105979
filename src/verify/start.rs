//! The start's condition. What it says of the inputs and the initial values is given; what it says
//! of unset data is nobody's to give, and must hold whatever that data is.

use itertools::Itertools;

use super::goals::{Demand, Origin, PlannedGoal, Task, task_at, task_from};
use super::prove::Prover;
use super::{Counterexample, Goal, GoalKind, Status};
use crate::Result;
use crate::host::Deadline;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::{Role, Step};

/// The variables whose values `expr` reads, and which have none at the start.
fn unset_in<'a>(program: &'a Program, expr: &'a Expr) -> impl Iterator<Item = Slot> + 'a {
    let read = expr.nodes().filter(|node| !matches!(node.kind, ExprKind::Len(_)));
    read.filter_map(Expr::slot).filter(|&slot| {
        let sets = |step: &Step| matches!(step, Step::Assign { target, .. } if target.slot() == Some(slot));
        matches!(program.variables[slot].role, Role::Out | Role::Local)
            && !program.initial.iter().any(sets)
    })
}

/// The conjuncts of the start's own condition: those that are given, and those on unset data.
fn conjuncts(program: &Program) -> (Vec<Expr>, Vec<Expr>) {
    let all = program.claims.conditions[program.start().index()].conjuncts().into_iter().cloned();
    all.partition(|conjunct| unset_in(program, conjunct).next().is_none())
}

pub(super) fn given(program: &Program) -> Vec<Expr> {
    conjuncts(program).0
}

fn goal(program: &Program, kind: GoalKind) -> Goal {
    Goal::new(kind, None, Some(program.machine.state_name(program.start()).into()))
}

/// That what is given implies the rest of the condition, and that the initial values are safe.
pub(super) fn plans(program: &Program) -> Vec<PlannedGoal<'_>> {
    let plan = |kind, demand| PlannedGoal {
        goal: goal(program, kind),
        tasks: vec![Task {
            steps: &program.initial,
            demand,
            cell: Some("the start".into()),
            ..task_from(program, Origin::Entry)
        }],
    };
    let (given, claimed) = conjuncts(program);
    let given = Expr::joined(Op::And, given);
    let follows = |conjunct: &Expr| match given.constant() {
        Some(1) => conjunct.clone(),
        _ => Expr::binary(Op::Implies, given.clone(), conjunct.clone()),
    };
    let claims = claimed.iter().chain(program.claims.always.conjuncts()).map(follows);
    let (claim, mut plans) = (Expr::joined(Op::And, claims), Vec::new());
    if claim.constant() != Some(1) {
        plans.push(plan(GoalKind::Triple, Demand::Post(claim)));
    }
    if program.initial.iter().any(Step::can_fault) {
        plans.push(plan(GoalKind::Safety, Demand::Safe));
    }
    plans
}

/// Adds to a counterexample at the start that the condition speaks of unset data, if it does.
pub(super) fn explain(program: &Program, goals: &mut [Goal]) {
    let condition = program.condition(program.start());
    let names =
        unset_in(program, &condition).unique().map(|slot| &program.variables[slot].name).join(", ");
    let at_start =
        goals.iter_mut().find(|goal| goal.kind == GoalKind::Triple && goal.from.is_none());
    if let Some(found) = at_start.and_then(|goal| goal.counterexample.as_mut())
        && !names.is_empty()
    {
        found.reason += &format!(
            "; the start's condition can ask something only of inputs and initial values, and nothing has set {names}"
        );
    }
}

/// The refuted goal, if a solver proves that no input meets the start's condition.
pub(super) fn unmet(program: &Program, prover: &Prover) -> Result<Option<Goal>> {
    let mut task = task_at(program, Origin::State(program.start()), true);
    let numbers = program.variables.iter().positions(|v| v.is_input() && v.ty == Type::Int);
    let in_range = numbers.map(|slot| Expr::var(slot, Type::Int)).flat_map(|input| {
        [(Op::Ge, i64::MIN), (Op::Le, i64::MAX)]
            .map(|(op, end)| Expr::binary(op, input.clone(), Expr::int(end)))
    });
    task.pre = Expr::joined(Op::And, in_range.chain([task.pre]));
    // Not the bare `false`, which a condition may have among its own conjuncts.
    task.demand = Demand::Post(Expr::new(ExprKind::Not(Expr::bool(true)), Type::Bool));
    let deadline = Deadline::after(prover.deadline().left() / 4);
    let finding = prover.decide_for(program, &[task], GoalKind::Start, deadline, &|_, _| None)?;
    let mut reason = format!(
        "no input meets the start's condition: {}",
        program.text(&program.condition(program.start()))
    );
    if !program.initial.is_empty() {
        reason += ", once the locals have their initial values";
    }
    if !program.claims.assumptions.is_empty() {
        reason += "; or else an assumption is false";
    }
    Ok(finding.map(|_| Goal {
        status: Status::Refuted,
        counterexample: Some(Counterexample {
            cell: None,
            before: Vec::new(),
            after: None,
            reason,
        }),
        ..goal(program, GoalKind::Start)
    }))
}
