//! Finds lexicographic measures: a quantity that no cell of a loop raises and some cell lowers,
//! and then the same for the loops that are left without those cells.

use itertools::{Itertools, iproduct};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::candidates::{assigned, plus, tests};
use super::weed::Weeder;
use crate::StateId;
use crate::program::Program;
use crate::program::expr::{Expr, ExprKind, Op, Type};
use crate::program::model::Branch;
use crate::verify::goals::{Demand, cell_task};

type Move<'a> = (StateId, &'a Branch);

/// The most components of a measure.
const DEPTH: usize = 12;

/// A measure for each state that lies on a cycle and has none, as far as one is found.
pub(super) fn find(weeder: &Weeder, program: &Program) -> Vec<Option<Vec<Expr>>> {
    let moves = program
        .machine
        .states()
        .flat_map(|from| program.columns[from.index()].iter().map(move |branch| (from, branch)))
        .collect_vec();
    let search = MeasureSearch { weeder, program, quantities: quantities(program) };
    let mut found = vec![None; program.columns.len()];
    let is_bare = |state: &StateId| program.claims.measures[state.index()].is_none();
    for group in groups(&moves).iter().filter(|group| group.iter().any(is_bare)) {
        let mut measures = vec![Vec::new(); found.len()];
        if search.rank(&within(&moves, group), &mut measures, DEPTH).is_some() {
            for state in group.iter().filter(|state| is_bare(state)) {
                found[state.index()] =
                    Some(measures[state.index()].clone()).filter(|measure| !measure.is_empty());
            }
        }
    }
    found
}

/// The strongly connected components, each before those that lead to it.
fn groups(moves: &[Move]) -> Vec<Vec<StateId>> {
    let arcs = moves.iter().map(|(from, branch)| (*from, branch.to));
    kosaraju_scc(&DiGraphMap::<_, ()>::from_edges(arcs))
}

fn within<'a>(moves: &[Move<'a>], group: &[StateId]) -> Vec<Move<'a>> {
    let is_inner = |(from, branch): &Move| group.contains(from) && group.contains(&branch.to);
    moves.iter().copied().filter(is_inner).collect()
}

/// The distances that the guards test, then the variables, their differences and their sums.
fn quantities(program: &Program) -> Vec<Expr> {
    let minus = |a: &Expr, b: &Expr| match b.constant() {
        Some(0) => a.clone(),
        _ => Expr::binary(Op::Sub, a.clone(), b.clone()),
    };
    let mut all = Vec::new();
    for test in tests(program) {
        if let ExprKind::Binary(_, a, b) = &test.kind {
            all.extend([minus(a, b), minus(b, a)]);
        }
    }
    let of_type = |ty| program.variables.iter().positions(move |v| v.is_declared() && v.ty == ty);
    let scalars = of_type(Type::Int).map(|slot| Expr::var(slot, Type::Int)).collect_vec();
    let lengths = of_type(Type::Array).map(|slot| Expr::new(ExprKind::Len(slot), Type::Int));
    let numbers = scalars.iter().cloned().chain(lengths).collect_vec();
    all.sort_by_key(|quantity| quantity.size);
    all.extend(scalars.clone());
    all.extend(iproduct!(&numbers, &scalars).filter(|(a, b)| a != b).map(|(a, b)| minus(a, b)));
    for flag in of_type(Type::Bool).map(|slot| Expr::var(slot, Type::Bool)) {
        all.extend(
            [0, 1].map(|set| Expr::choice(flag.clone(), Expr::int(set), Expr::int(1 - set))),
        );
    }
    let pairs = iproduct!(scalars.iter().enumerate(), scalars.iter().enumerate());
    let pairs = pairs.filter(|(a, b)| a.0 < b.0);
    all.extend(pairs.map(|(a, b)| Expr::binary(Op::Add, a.1.clone(), b.1.clone())));
    let assigned = assigned(program);
    all.retain(|quantity| quantity.nodes().filter_map(Expr::slot).any(|s| assigned.contains(&s)));
    let raised = all.iter().map(|quantity| plus(quantity, 1)).collect_vec();
    all.into_iter().chain(raised).unique().take(400).collect()
}

struct MeasureSearch<'a> {
    weeder: &'a Weeder<'a>,
    program: &'a Program,
    quantities: Vec<Expr>,
}

impl MeasureSearch<'_> {
    fn falls(&self, (from, branch): Move, quantity: &Expr, strictly: bool) -> bool {
        let (before, after) = (vec![quantity.clone()], vec![quantity.clone()]);
        let demand = Demand::Falls { before, after, strictly };
        self.weeder.holds(self.program, &cell_task(self.program, from, branch, demand))
    }

    /// Extends the measures of the states of `moves`, which all lie on cycles through one another.
    fn rank(&self, moves: &[Move], measures: &mut [Vec<Expr>], depth: usize) -> Option<()> {
        if moves.is_empty() {
            return Some(());
        }
        let depth = depth.checked_sub(1)?;
        let (quantity, level) = self.quantities.iter().find_map(|quantity| {
            moves.iter().all(|&step| self.falls(step, quantity, false)).then_some(())?;
            let level = moves.iter().copied().filter(|&step| !self.falls(step, quantity, true));
            Some((quantity, level.collect_vec())).filter(|found| found.1.len() < moves.len())
        })?;
        let states = moves.iter().map(|step| step.0).unique().collect_vec();
        let groups = groups(&level);
        let place = |state: StateId| groups.iter().position(|group| group.contains(&state));
        // A tuple ranks above its extensions, so leaving an inner loop needs a number that falls.
        let needs_places = level.iter().any(|&(from, branch)| {
            place(from) != place(branch.to)
                && place(from).is_some_and(|at| !within(&level, &groups[at]).is_empty())
        });
        for state in states {
            measures[state.index()].push(quantity.clone());
            let number = Expr::int(place(state).unwrap_or(0) as i64);
            measures[state.index()].extend(needs_places.then_some(number));
        }
        groups.iter().try_for_each(|group| self.rank(&within(&level, group), measures, depth))
    }
}
