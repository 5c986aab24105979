//! Where the translation of a code matrix, which never undoes a step, may differ from its run.

use indexmap::IndexSet;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::Dfs;
use rustc_hash::FxHashSet;

use super::choices::Choice;
use crate::StateId;
use crate::program::Program;
use crate::program::expr::Expr;
use crate::program::logic::is_possible;
use crate::program::model::{Branch, Line, Step};

/// A longer column is taken to overlap, and is not compared pair by pair.
const LONG_COLUMN: usize = 500;

impl Program {
    /// A warning for each cell in which a guard comes too late to protect a statement.
    pub(super) fn hidden_faults(&self, from: StateId) -> impl Iterator<Item = String> {
        self.columns[from.index()].iter().filter_map(move |branch| {
            let statement = unprotected_statement(&branch.line)?;
            let cell = self.cell_name(from, branch);
            Some(format!(
                "in `{cell}`, the translation skips `{statement}` when a later guard fails, \
                 so it may go on where `run` faults"
            ))
        })
    }

    /// A warning for each column where a choice that leads to failure would be taken back.
    /// `columns` has the choices of each of the `states`, and `tests` has its enabling tests.
    pub(super) fn overlaps(
        &self,
        states: &IndexSet<StateId>,
        columns: &[Vec<Choice>],
        tests: &[Vec<Option<Expr>>],
    ) -> Vec<String> {
        let may_fail = self.states_that_may_fail(states, columns);
        let mut warnings = Vec::new();
        for (&from, choices, tests) in itertools::izip!(states, columns, tests) {
            for choice in choices.iter().filter(|choice| may_fail.contains(&choice.branch.to)) {
                if let Some(rival) = first_rival(choice, &self.columns[from.index()], tests) {
                    warnings.push(format!(
                        "the cells `{}` and `{}` may overlap. The translation takes the first \
                         and does not backtrack, so it may fail where `run` succeeds",
                        self.cell_name(from, choice.branch),
                        self.cell_name(from, rival)
                    ));
                    break;
                }
            }
        }
        warnings
    }

    /// The states from which some path leads to a column where it may be that no choice applies.
    fn states_that_may_fail(
        &self,
        states: &IndexSet<StateId>,
        columns: &[Vec<Choice>],
    ) -> FxHashSet<StateId> {
        let mut reversed = DiGraphMap::<StateId, ()>::new();
        let mut incomplete = Vec::new();
        for (&state, choices) in states.iter().zip(columns) {
            for choice in choices {
                reversed.add_edge(choice.branch.to, state, ());
            }
            let has_last_resort = choices.last().is_some_and(|last| last.is_last_resort);
            if !has_last_resort && !self.is_final[state.index()] {
                incomplete.push(state);
            }
        }
        let mut search = Dfs::empty(&reversed);
        search.stack = incomplete;
        std::iter::from_fn(|| search.next(&reversed)).collect()
    }
}

/// The first of the author's statements that can fault and has a guard after it.
fn unprotected_statement(line: &Line) -> Option<&str> {
    let mut start = 0;
    for (text, end) in &line.written {
        let (own, later) = (&line.steps[start..*end], &line.steps[*end..]);
        // A named relation has guards of its own, so only the cell's own statements are doubted.
        let is_statement = own.iter().all(|step| matches!(step, Step::Assign { .. }));
        if is_statement && own.iter().any(Step::can_fault) && later.iter().any(Step::is_guard) {
            return Some(text);
        }
        start = *end;
    }
    None
}

/// The first alternative after `choice` in its column that may apply when `choice` does.
fn first_rival<'a>(
    choice: &Choice,
    column: &'a [Branch],
    tests: &[Option<Expr>],
) -> Option<&'a Branch> {
    for (branch, test) in column.iter().zip(tests) {
        if branch.line.number <= choice.branch.line.number {
            continue;
        }
        let test = test.clone().unwrap_or_else(|| Expr::bool(true));
        if column.len() > LONG_COLUMN || is_possible(&[choice.test.clone(), test]) {
            return Some(branch);
        }
    }
    None
}
