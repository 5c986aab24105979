//! Tries the kinds of guesses in turn, the cheapest first, until the program is proved.

use itertools::Itertools;

use super::traces::Traces;
use super::weed::{Conjuncts, Weeder};
use super::{candidates, equalities};
use crate::program::expr::{Expr, ExprKind, Op};
use crate::{Program, StateId};

/// The most guesses of one kind that go to the solver for one state.
const WEEDED: usize = 80;

#[derive(Clone, Copy)]
pub(super) enum GuessKind {
    Bounds,
    Progress,
    Equalities,
    Cases,
}

pub(super) const QUICK: &[GuessKind] =
    &[GuessKind::Bounds, GuessKind::Equalities, GuessKind::Progress];
pub(super) const SLOW: &[GuessKind] = &[GuessKind::Cases];

/// Whether the claims use what a solver of Horn clauses seldom copes with.
pub(super) fn is_beyond_horn(program: &Program) -> bool {
    program.claims.conditions.iter().flat_map(Expr::nodes).any(|node| match &node.kind {
        ExprKind::Binary(Op::Mul, a, b) => a.constant().is_none() && b.constant().is_none(),
        other => other.is_abstract(),
    })
}

/// Conjuncts that every cell keeps, beginning with `known`, and whether they prove the program.
pub(super) fn conditions(
    weeder: &Weeder,
    traces: &mut Traces,
    kinds: &[GuessKind],
    known: Option<Conjuncts>,
) -> (Conjuncts, bool) {
    let program = weeder.program;
    let is_open = |&state: &StateId| state != program.start() && !program.is_final[state.index()];
    let mut known = known.unwrap_or_else(|| vec![Vec::new(); program.columns.len()]);
    // A guess that was struck out may hold with the help of later ones.
    let mut tried = vec![Vec::new(); known.len()];
    for &kind in kinds {
        let weeder = &Weeder { deadline: weeder.prover.deadline(), ..*weeder };
        let so_far = weeder.with(&known);
        for state in program.machine.written_states().filter(is_open) {
            let mut fresh = guesses(kind, traces, state, weeder);
            fresh.sort_by_key(|guess| guess.size);
            fresh.truncate(10 * WEEDED);
            match kind {
                GuessKind::Bounds => fresh.retain(|guess| !weeder.follows(&so_far, state, guess)),
                GuessKind::Equalities => {}
                // A solver is slow to say that a quantified guess does not follow.
                _ => fresh = traces.telling(state, &so_far.condition(state), fresh),
            }
            let earlier = std::mem::take(&mut tried[state.index()]).into_iter();
            let is_new = |guess: &Expr| !weeder.follows(&so_far, state, guess);
            let fresh = fresh.into_iter().take(WEEDED);
            tried[state.index()] = earlier.filter(is_new).chain(fresh).unique().collect();
        }
        known = weeder.inductive(&known, tried.clone());
        // Thinning comes first because the solver does better with less.
        weeder.thin(&mut known);
        if weeder.suffices(&weeder.with(&known)) {
            return (known, true);
        }
    }
    (known, false)
}

/// The guesses of one kind that no run contradicts.
fn guesses(kind: GuessKind, traces: &mut Traces, state: StateId, weeder: &Weeder) -> Vec<Expr> {
    let (program, numbers) = (traces.program, traces.numbers(state));
    let numbers = &numbers[..numbers.len().min(24)];
    let in_time = |_: &Expr| !weeder.deadline.has_passed();
    let all = match kind {
        GuessKind::Bounds => candidates::bounds(program, numbers),
        GuessKind::Progress => candidates::progress(program, numbers),
        GuessKind::Equalities => {
            // Without the inputs there is room for higher degrees.
            let assigned = candidates::assigned(program);
            let is_counter =
                |n: &&Expr| matches!(n.kind, ExprKind::Var(slot) if assigned.contains(&slot));
            let counters = numbers.iter().filter(is_counter).cloned().collect_vec();
            let fit = |numbers: &[Expr]| equalities::fitted(numbers, &traces.table(state, numbers));
            [fit(&counters), fit(numbers)].concat()
        }
        GuessKind::Cases => {
            let mut partial =
                [candidates::bounds(program, numbers), candidates::progress(program, numbers)]
                    .concat();
            partial.retain(|guess| in_time(guess) && !traces.allow(state, guess));
            let mut cases = candidates::cases(program, numbers);
            cases.retain(|case| !traces.allow(state, &case.negated()));
            let pairs = itertools::iproduct!(cases, partial);
            pairs.map(|(case, guess)| Expr::binary(Op::Implies, case, guess)).collect()
        }
    };
    all.into_iter().take_while(in_time).filter(|guess| traces.allow(state, guess)).collect()
}
