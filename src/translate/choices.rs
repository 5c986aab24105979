//! Each alternative as one test on the data before it, followed by its statements, so that nothing
//! ever has to be undone.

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
    /// For each alternative of a column, when it applies. `None` is a test too large to write.
    pub(super) fn enabling_tests(&self, state: StateId) -> Vec<Option<Expr>> {
        self.columns[state.index()].iter().map(|branch| enabling(&branch.line.steps)).collect()
    }

    /// The alternatives that can be taken from `state`, given its [`Self::enabling_tests`].
    pub(super) fn choices(
        &self,
        state: StateId,
        tests: &[Option<Expr>],
    ) -> Result<Vec<Choice<'_>>> {
        let mut choices: Vec<Choice> = Vec::new();
        if self.is_final[state.index()] {
            return Ok(choices);
        }
        for (branch, test) in self.columns[state.index()].iter().zip(tests) {
            let test = test.clone().ok_or_else(|| {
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
}

/// The nodes that an assignment evaluates.
pub(super) fn reads<'a>(
    target: &'a Expr,
    value: &'a Expr,
    when: &'a Option<Expr>,
) -> impl Iterator<Item = &'a Expr> {
    target.kind.parts().into_iter().chain([value]).chain(when).flat_map(Expr::nodes)
}
