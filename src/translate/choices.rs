//! Each alternative as one test on the data before it, followed by its statements, so that nothing
//! ever has to be undone; and the places where taking the first that applies could lose a success.

use indexmap::IndexSet;
use itertools::Itertools;

use crate::program::Program;
use crate::program::expr::Expr;
use crate::program::guards::{enabling, folded};
use crate::program::logic::is_possible;
use crate::program::model::{self, Role, Step};
use crate::{Error, Result, StateId, limits};

/// An alternative that can be taken.
pub(super) struct Choice<'a> {
    pub branch: &'a model::Branch,
    pub test: Expr,
    /// Whether it applies whenever no earlier one does.
    pub is_last_resort: bool,
    pub statements: Vec<Step>,
}

impl Program {
    pub(super) fn choices(&self, state: StateId) -> Result<Vec<Choice<'_>>> {
        let mut choices: Vec<Choice> = Vec::new();
        for branch in self.columns[state.index()].iter().filter(|_| !self.is_final[state.index()]) {
            let test = enabling(&branch.line.steps).ok_or_else(|| {
                let cell = crate::error::clipped(&self.cell_name(state, branch), 80);
                Error::TooLarge(format!("the guards of `{cell}` pass the limit of {} operations once they stand before its statements; split the cell", limits::GUARD_SIZE))
            })?;
            if test.constant() == Some(0) {
                continue;
            }
            let none_applies = choices
                .iter()
                .rev()
                .take(32)
                .map(|choice| &choice.test)
                .chain([&test])
                .map(Expr::negated)
                .collect_vec();
            let is_last_resort = !is_possible(&none_applies);
            choices.push(Choice {
                branch,
                test,
                is_last_resort,
                statements: self.statements(&branch.line.steps),
            });
            if is_last_resort {
                break;
            }
        }
        Ok(choices)
    }

    /// The assignments, without those to temporaries that only the guards read.
    pub(super) fn statements(&self, steps: &[Step]) -> Vec<Step> {
        let (mut kept, mut needed) = (Vec::new(), rustc_hash::FxHashSet::default());
        for step in steps.iter().rev().map(|step| step.map(&mut folded)) {
            let Step::Assign { target, value, when } = &step else { continue };
            let is_needed = target.slot().is_some_and(|slot| {
                self.variables[slot].role != Role::Temporary || needed.remove(&slot)
            });
            if is_needed && target != value {
                needed.extend(reads(target, value, when).filter_map(Expr::slot));
                kept.push(step);
            }
        }
        kept.reverse();
        kept
    }

    /// A warning for each cell in which a guard comes too late to protect a statement.
    pub(super) fn hidden_faults(&self, from: StateId) -> impl Iterator<Item = String> {
        self.columns[from.index()].iter().filter_map(move |branch| {
            let steps = &branch.line.steps;
            // A named relation has guards of its own, so only the cell's own statements are doubted.
            let own = branch.line.written.iter().scan(0, |start, (text, end)| Some((text, std::mem::replace(start, *end)..*end)));
            let (statement, _) = { own }.find(|(_, range)| {
                let is_plain = steps[range.clone()].iter().all(|step| matches!(step, Step::Assign { .. }));
                is_plain && steps[range.clone()].iter().any(Step::can_fault) && steps[range.end..].iter().any(Step::is_guard)
            })?;
            Some(format!(
                "in `{}`, the translation skips `{statement}` when a later guard fails, so it may go on where `run` faults",
                self.cell_name(from, branch)
            ))
        })
    }

    /// A warning for each column where a choice that leads to failure would be taken back.
    pub(super) fn overlaps(
        &self,
        states: &IndexSet<StateId>,
        columns: &[Vec<Choice>],
    ) -> Vec<String> {
        let graph = petgraph::graphmap::DiGraphMap::<StateId, ()>::from_edges(
            states.iter().zip(columns).flat_map(|(&from, choices)| {
                choices.iter().map(move |choice| (choice.branch.to, from))
            }),
        );
        let is_incomplete = |&(state, choices): &(&StateId, &Vec<Choice>)| {
            !self.is_final[state.index()] && choices.last().is_none_or(|last| !last.is_last_resort)
        };
        let mut backwards = petgraph::visit::Dfs::empty(&graph);
        backwards
            .stack
            .extend(states.iter().zip(columns).filter(is_incomplete).map(|(&state, _)| state));
        let may_fail: rustc_hash::FxHashSet<_> =
            std::iter::from_fn(|| backwards.next(&graph)).collect();
        let overlap = |(&from, choices): (&StateId, &Vec<Choice>)| {
            let column = &self.columns[from.index()];
            let tests = column
                .iter()
                .map(|branch| enabling(&branch.line.steps).unwrap_or(Expr::bool(true)))
                .collect_vec();
            choices.iter().filter(|choice| may_fail.contains(&choice.branch.to)).find_map(|choice| {
                let mut later = column.iter().zip(&tests).filter(|(branch, _)| branch.line.number > choice.branch.line.number);
                // A very long column is not compared pair by pair.
                let (rival, _) = later.find(|(_, test)| column.len() > 500 || is_possible(&[choice.test.clone(), (*test).clone()]))?;
                Some(format!(
                    "the cells `{}` and `{}` may overlap. The translation takes the first and does not backtrack, so it may fail where `run` succeeds",
                    self.cell_name(from, choice.branch),
                    self.cell_name(from, rival)
                ))
            })
        };
        states.iter().zip(columns).filter_map(overlap).collect()
    }
}

/// The nodes that an assignment evaluates.
pub(super) fn reads<'a>(
    target: &'a Expr,
    value: &'a Expr,
    when: &'a Option<Expr>,
) -> impl Iterator<Item = &'a Expr> {
    target.kind.parts().into_iter().chain([value]).chain(when).flat_map(Expr::nodes)
}
