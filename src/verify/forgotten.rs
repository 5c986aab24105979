//! Tells when a goal fails only because its column's condition does not repeat a fact of S.

use std::time::Duration;

use itertools::Itertools;

use super::goals::{Origin, PlannedGoal, Task};
use super::prove::Prover;
use super::start;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op};
use crate::program::model::Step;

const TURN: Duration = Duration::from_millis(500);

/// The conjuncts of S's condition that no cell can change.
fn lasting(program: &Program) -> Vec<Expr> {
    let steps = program.columns.iter().flatten().flat_map(|branch| &branch.line.steps);
    let targets = steps.filter_map(|step| match step {
        Step::Assign { target, .. } => target.slot(),
        _ => None,
    });
    let changed = targets.unique().collect_vec();
    let lasts = |node: &Expr| {
        matches!(node.kind, ExprKind::Len(_))
            || node.slot().is_none_or(|slot| !changed.contains(&slot))
    };
    start::given(program).into_iter().filter(|fact| fact.nodes().all(lasts)).collect()
}

/// Names the facts with which the goal of `plan` would be proved, if there are any.
pub(super) fn hint(plan: &PlannedGoal, prover: &Prover) -> Option<String> {
    let (program, first) = (prover.program, plan.tasks.first()?);
    let Origin::State(state) = first.origin else { return None };
    let mut facts = lasting(program);
    facts.retain(|fact| !first.pre.conjuncts().contains(&fact));
    let deadline = prover.deadline();
    let suffice = |facts: &[Expr]| {
        plan.tasks.iter().all(|task| {
            let pre = Expr::joined(Op::And, facts.iter().chain([&task.pre]).cloned());
            let task = Task { pre, ..task.clone() };
            !deadline.has_passed()
                && prover.proves_quickly(program, &task, TURN.min(deadline.left()))
        })
    };
    if facts.is_empty() || !suffice(&facts) {
        return None;
    }
    for at in (0..facts.len()).rev() {
        let fact = facts.remove(at);
        if !suffice(&facts) {
            facts.insert(at, fact);
        }
    }
    (!facts.is_empty()).then(|| {
        format!(
            "it holds given {}, which {} says and no cell changes; add that to the condition of {}",
            program.text(&Expr::joined(Op::And, facts)),
            program.machine.state_name(program.start()),
            program.machine.state_name(state),
        )
    })
}
