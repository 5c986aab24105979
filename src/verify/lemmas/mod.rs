//! Lemmas: claims about all values, each proved from those before it, by induction if need be.

mod induction;
mod statement;

pub(super) use statement::{division_facts, statements};

use super::goals::{Demand, Origin, Task, claim_plan};
use super::prove::Prover;
use super::replay::Replayer;
use super::states::Samples;
use super::{Goal, GoalKind, Status, TaskResult};
use crate::Result;
use crate::host::Deadline;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op};
use crate::program::model::Definition;

const REPLAY_FUEL: u64 = 1_000_000;

/// A goal for each lemma of `program`, and the program with only the lemmas that were proved.
pub(super) fn settle(
    program: &Program,
    samples: &Samples,
    prover: &Prover,
) -> Result<(Vec<Goal>, Program)> {
    let (mut goals, mut known) = (Vec::new(), program.clone());
    known.claims.lemmas.clear();
    for lemma in &program.claims.lemmas {
        let plan = claim_plan(GoalKind::Lemma, lemma, lemma.body.clone());
        let mut result = samples.test(&plan.tasks);
        if result.status != Status::Refuted && prover.name().is_some() {
            result = prove(&known, lemma, &plan.tasks[0], prover)?.unwrap_or(result);
        }
        if result.status == Status::Proved {
            known.claims.lemmas.push(lemma.clone());
        }
        let TaskResult { status, counterexample } = result;
        goals.push(Goal { status, counterexample, ..plan.goal });
    }
    Ok((goals, known))
}

/// Tries each way of proving `claim` briefly, and then gives each half of the time that is left.
fn prove(
    known: &Program,
    lemma: &Definition,
    claim: &Task,
    prover: &Prover,
) -> Result<Option<TaskResult>> {
    let end = prover.deadline();
    let (brief, mut measures) = (end.left() / 12, induction::measures(known, lemma));
    for is_last_round in [false, true] {
        let ways = std::mem::take(&mut measures);
        for (tried, measure) in ways.iter().enumerate() {
            let share = end.left() / if tried + 1 < ways.len() { 2 } else { 1 };
            let deadline = Deadline::after(if is_last_round { share } else { share.min(brief) });
            let (program, pre) = induction::hypothesis(known, lemma, measure);
            let (pre, demand) = match &lemma.body.kind {
                // The conjuncts of the conclusion are then proved one by one.
                ExprKind::Binary(Op::Implies, premise, conclusion) => (
                    Expr::joined(Op::And, [pre, premise.clone()]),
                    Demand::Post(conclusion.clone()),
                ),
                _ => (pre, claim.demand.clone()),
            };
            let tasks = [Task { origin: Origin::Lemma, pre, demand, ..claim.clone() }];
            let replay =
                |_: &Task, data| Replayer::new(&program, REPLAY_FUEL, end).refutation(claim, data);
            match prover.decide_for(&program, &tasks, GoalKind::Lemma, deadline, &replay)? {
                None if deadline.has_passed() => measures.push(measure.clone()),
                None => {}
                settled => return Ok(settled),
            }
        }
    }
    Ok(None)
}
