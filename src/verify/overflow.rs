//! The goals that every value which a run computes fits in 64 bits.
//!
//! Each may take the data before its cell to fit: the inputs do, and so does whatever an earlier
//! cell stored. Ghosts are neither asked nor taken to fit.

use super::goals::{Demand, Origin, PlannedGoal, Task, cell_task, task_from};
use super::terms::Terms;
use super::{Goal, GoalKind};
use crate::StateId;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Slot, Type};
use crate::program::model::Step;

const LEAST: &str = "(- 9223372036854775808)";

pub(super) fn fits(term: &str) -> String {
    format!("(and (<= {LEAST} {term}) (<= {term} 9223372036854775807))")
}

fn computes(node: &Expr) -> bool {
    matches!(node.kind, ExprKind::Neg(_))
        || matches!(node.kind, ExprKind::Binary(op, ..) if op.is_arithmetic())
}

pub(super) fn can_overflow(expr: &Expr) -> bool {
    expr.nodes().any(computes)
}

/// That the operation at the top of `expr` does not overflow, if it is one that can.
pub(super) fn demand(terms: &Terms, expr: &Expr) -> Option<String> {
    match &expr.kind {
        // The remainder would fit, but a machine works it out together with the quotient.
        ExprKind::Binary(Op::Div | Op::Rem, a, b) => {
            Some(format!("(not (and (= {} {LEAST}) (= {} (- 1))))", terms.term(a), terms.term(b)))
        }
        _ => computes(expr).then(|| fits(&terms.term(expr))),
    }
}

/// That the real variables among `slots` fit.
pub(super) fn given(terms: &Terms, slots: &[Slot]) -> Vec<String> {
    let mut facts = Vec::new();
    for &slot in slots.iter().filter(|slot| !terms.program.ghosts.contains(slot)) {
        match terms.program.variables[slot].ty {
            Type::Int => facts.push(fits(&terms.symbols[slot])),
            Type::Bool => {}
            Type::Array => {
                let (length, element) =
                    (terms.length(slot), format!("(select {} k)", terms.symbols[slot]));
                facts.push(fits(&length));
                facts.push(format!(
                    "(forall ((k Int)) (! (=> (and (<= 0 k) (< k {length})) {}) :pattern ({element})))",
                    fits(&element)
                ));
            }
        }
    }
    facts
}

/// A plan for the initial values and for each cell, where they compute anything.
pub(super) fn plans(program: &Program) -> Vec<PlannedGoal<'_>> {
    let (real, machine) = (program.without_ghosts(), &program.machine);
    let name = |state: StateId| Some(machine.state_name(state).into());
    let start = Task {
        steps: &real.initial,
        demand: Demand::Fits,
        cell: Some("the start".into()),
        ..task_from(program, Origin::Entry)
    };
    let goal = Goal::new(GoalKind::Overflow, None, name(program.start()));
    let mut plans = vec![PlannedGoal { goal, tasks: vec![start] }];
    for (from, to, _) in machine.written_cells() {
        let branches = real.columns[from.index()].iter().filter(|branch| branch.to == to);
        plans.push(PlannedGoal {
            goal: Goal::new(GoalKind::Overflow, name(from), name(to)),
            tasks: branches.map(|branch| cell_task(program, from, branch, Demand::Fits)).collect(),
        });
    }
    let has_arithmetic = |step: &Step| {
        let mut found = false;
        step.map(&mut |expr| {
            found |= can_overflow(expr);
            expr.clone()
        });
        found
    };
    plans.retain(|plan| plan.tasks.iter().flat_map(|task| task.steps).any(has_arithmetic));
    plans
}
