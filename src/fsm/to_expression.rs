//! δ\*\[S,H\] as a short expression: the matrix's own elimination, in a well-chosen order, with
//! cells that simplify themselves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

use super::Fsm;
use super::nfa::{EMPTY, Nfa};
use crate::algebra::elimination::Elimination;
use crate::algebra::tidy::Tidy;
use crate::algebra::{CharSet, Matrix, Regex, Semiring, Shape};
use crate::{Budget, Error, Result, limits};

/// Up to this many states, several orders are followed at once.
const MOST_SEARCHED: usize = 64;

/// One way to an expression.
pub(crate) struct Plan {
    /// Whether it eliminates the machine's own states, and not those of an equivalent one.
    pub is_given: bool,
    pub nfa: Nfa,
    pub order: Vec<usize>,
    pub expression: Regex<CharSet>,
}

impl Plan {
    pub fn shortest(plans: &[Self]) -> Result<&Self> {
        let length = |plan: &&Self| (plan.expression.letters(), plan.expression.width());
        plans.iter().min_by_key(length).ok_or_else(too_wide)
    }
}

pub(super) fn too_wide() -> Error {
    let most = limits::EXPRESSION_WIDTH;
    Error::TooLarge(format!("the expression would pass the limit of {most} letters"))
}

/// The states of `first`, and then the others in a good order for elimination.
pub(super) fn whole_order(nfa: &Nfa, first: &[usize]) -> Result<Vec<usize>> {
    Ok(PartialElimination::starting_with(nfa, first).ok_or_else(too_wide)?.order)
}

impl Fsm {
    /// The language as an expression that a person can read. It is short, though not always the
    /// shortest; [`Syntax::write`](super::Syntax::write) prints it.
    ///
    /// # Errors
    ///
    /// If every expression found passes the limit of a million letters.
    pub fn to_expression(&self, budget: Budget) -> Result<Regex<CharSet>> {
        Ok(Plan::shortest(&self.plans(budget))?.expression.clone())
    }

    /// Plans for the given automaton, its minimal DFA, and the reverse of its reverse's.
    pub(crate) fn plans(&self, budget: Budget) -> Vec<Plan> {
        let given = self.nfa.trimmed();
        // A DFA much larger than the given machine will not give a shorter expression.
        let budget = budget.with_states(budget.states.min(4 * given.len() + 64));
        let minimal =
            |nfa: &Nfa| Some(nfa.as_dfa(budget).ok()?.minimize(nfa.is_deterministic()).trimmed());
        let smaller =
            minimal(&given).filter(|dfa| dfa.len() < given.len() || !given.is_deterministic());
        let reversed = minimal(&given.reversed()).map(|dfa| dfa.reversed());
        let mut forms = [(true, Some(given)), (false, smaller), (false, reversed)]
            .into_iter()
            .filter_map(|(is_given, nfa)| Some((is_given, nfa?)))
            .collect_vec();
        let fewest = forms.iter().map(|(_, nfa)| nfa.len()).min().unwrap_or(0);
        forms.retain(|(is_given, nfa)| {
            *is_given && nfa.len() <= 1_000 || nfa.len() <= 2 * fewest + 2
        });
        let plans = forms.into_iter().filter_map(|(is_given, nfa)| {
            let done = PartialElimination::starting_with(&nfa, &[])?;
            let cell = done.work.matrix.get(nfa.len(), nfa.len() + 1);
            let expression = cell.map_or_else(Regex::zero, |cell| nfa.with_classes(cell));
            Some(Plan { is_given, nfa, order: done.order, expression })
        });
        plans.collect()
    }
}

impl Nfa {
    /// The matrix over letters, with a fresh S and H after the states.
    pub fn letter_matrix(&self) -> Matrix<Tidy<u32>> {
        let (start, halt) = (self.len(), self.len() + 1);
        let letter = |letter| if letter == EMPTY { Regex::one() } else { Regex::atom(letter) };
        let arcs =
            self.all_arcs().map(|(from, arc)| (from as usize, arc.to as usize, letter(arc.letter)));
        let entries = self.starts.iter().map(|&state| (start, state as usize, Regex::one()));
        let exits = self.final_states().map(|state| (state as usize, halt, Regex::one()));
        Matrix::from_cells(halt + 1, arcs.chain(entries).chain(exits))
            .map(|cell| Tidy(cell.clone()))
    }

    pub fn with_classes(&self, cell: &Tidy<u32>) -> Regex<CharSet> {
        cell.0
            .evaluate(|&letter| Regex::atom(self.alphabet.class(letter).clone()))
            .with_merged_classes()
    }
}

impl Regex<CharSet> {
    /// The occurrences of letters, with each class written out.
    pub fn letters(&self) -> u64 {
        let total = |parts: &[Self]| parts.iter().map(Self::letters).fold(0, u64::saturating_add);
        crate::stack::deep(|| match self.shape() {
            Shape::Zero | Shape::One => 0,
            Shape::Atom(class) => class.len() as u64,
            Shape::Sum(parts) | Shape::Product(parts) => total(parts),
            Shape::Star(inner) => inner.letters(),
        })
    }

    /// With the classes in each sum made one.
    pub(crate) fn with_merged_classes(&self) -> Self {
        crate::stack::deep(|| match self.shape() {
            Shape::Sum(_) => {
                let class = Some(CharSet::union_of(self.atoms())).filter(|class| !class.is_empty());
                let others =
                    self.terms().into_iter().filter(|term| !matches!(term.shape(), Shape::Atom(_)));
                Self::sum(
                    class.map(Self::atom).into_iter().chain(others.map(Self::with_merged_classes)),
                )
            }
            Shape::Product(factors) => Self::product(factors.iter().map(Self::with_merged_classes)),
            Shape::Star(inner) => crate::algebra::KleeneAlgebra::star(&inner.with_merged_classes()),
            _ => self.clone(),
        })
    }
}

/// One order of elimination, some way along.
#[derive(Clone)]
struct PartialElimination {
    work: Elimination<Tidy<u32>>,
    order: Vec<usize>,
}

impl PartialElimination {
    /// Eliminates `first`, and then every other state.
    fn starting_with(nfa: &Nfa, first: &[usize]) -> Option<Self> {
        let mut start = Self { work: Elimination::new(nfa.letter_matrix()), order: Vec::new() };
        first.iter().try_for_each(|&state| start.eliminate(state))?;
        if nfa.len() <= MOST_SEARCHED { start.search(nfa.len()) } else { start.greedy(nfa.len()) }
    }

    /// The letters that eliminating `state` would add with no simplifying, and those it touches.
    fn cost(&self, state: usize) -> (u64, u64) {
        let tally = |cells: &mut dyn Iterator<Item = (usize, &Tidy<u32>)>| {
            let others = cells.filter(|&(other, _)| other != state);
            others.fold((0, 0), |(count, width), (_, cell)| (count + 1u64, width + cell.0.width()))
        };
        let (ins, into) = tally(&mut self.work.cells_into(state));
        let (outs, out_of) = tally(&mut self.work.matrix.cells_from(state));
        let cycle = self.work.matrix.get(state, state).map_or(0, |cell| cell.0.width());
        let touched = into + out_of + cycle;
        let after = into.saturating_mul(outs).saturating_add(out_of.saturating_mul(ins));
        (after.saturating_add(cycle.saturating_mul(ins * outs)).saturating_sub(touched), touched)
    }

    fn eliminate(&mut self, state: usize) -> Option<()> {
        let (added, touched) = self.cost(state);
        (added.saturating_add(touched) <= limits::EXPRESSION_WIDTH).then(|| {
            self.work.eliminate(state);
            self.order.push(state);
        })
    }

    /// A beam search that keeps the best order for each set of eliminated states.
    fn search(self, states: usize) -> Option<Self> {
        let breadth =
            (40_000 / (states.pow(3) + self.work.matrix.cells().count()).max(1)).clamp(2, 32);
        let done = self.order.len();
        let mut beam = vec![self];
        for _ in done..states {
            let mut next = Vec::new();
            for trial in &beam {
                let left = (0..states).filter(|state| !trial.order.contains(state));
                for state in left.sorted_by_cached_key(|&state| trial.cost(state)).take(4) {
                    let mut longer = trial.clone();
                    next.extend(longer.eliminate(state).map(|()| longer));
                }
            }
            next.sort_by_cached_key(|trial| {
                trial.work.matrix.cells().map(|cell| cell.2.0.width()).sum::<u64>()
            });
            let gone = |trial: &Self| trial.order.iter().map(|state| 1u64 << state).sum::<u64>();
            beam = next.into_iter().unique_by(gone).take(breadth).collect();
        }
        beam.into_iter().next()
    }

    /// Always the cheapest state next. A cost is looked at again only when it comes up.
    fn greedy(mut self, states: usize) -> Option<Self> {
        let left = (0..states).filter(|state| !self.order.contains(state));
        let mut heap: BinaryHeap<_> =
            left.map(|state| Reverse((self.cost(state), state))).collect();
        let mut total = 0;
        while let Some(Reverse((expected, state))) = heap.pop() {
            let cost = self.cost(state);
            if cost > expected {
                heap.push(Reverse((cost, state)));
                continue;
            }
            total += cost.0.min(limits::EXPRESSION_WIDTH);
            self.eliminate(state).filter(|()| total <= 2 * limits::EXPRESSION_WIDTH)?;
        }
        Some(self)
    }
}
