//! An automaton as a matrix for each symbol, and the closure of its arcs on the empty word.

use std::collections::BTreeMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Weighted;
use crate::StateId;
use crate::algebra::metered::{Meter, Metered};
use crate::algebra::{Matrix, Semiring, Weight};

/// For each state, the sum over the paths to it that read what has been read. None is zero.
pub(super) type Row<'a> = BTreeMap<usize, Metered<'a>>;

/// The author's states keep their numbers, and those within longer words follow them.
pub(super) struct Reading<'a> {
    automaton: &'a Weighted,
    meter: &'a Meter,
    on_symbol: BTreeMap<(usize, char), Vec<(usize, Metered<'a>)>>,
    /// The rank of each state's strong component under empty words. No such arc lowers it.
    ranks: Vec<usize>,
    /// The closure within components. The whole closure of a long chain would be quadratic.
    within: Matrix<Metered<'a>>,
    between: Matrix<Metered<'a>>,
}

impl<'a> Reading<'a> {
    pub fn new(automaton: &'a Weighted, meter: &'a Meter) -> Self {
        let mut size = automaton.machine.written_states().len();
        let (mut on_symbol, mut empty) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (from, word, weight, to) in automaton.arcs() {
            let (mut from, weight) = (from.index(), meter.of(weight.clone()));
            let mut symbols = word.chars();
            let Some(last) = symbols.next_back() else {
                empty.push((from, to.index(), weight));
                continue;
            };
            for symbol in symbols {
                on_symbol.entry((from, symbol)).or_default().push((size, Metered::one()));
                (from, size) = (size, size + 1);
            }
            on_symbol.entry((from, last)).or_default().push((to.index(), weight));
        }
        let ranks = ranks(size, &empty);
        let (within, between): (Vec<_>, Vec<_>) =
            empty.into_iter().partition(|(from, to, _)| ranks[*from] == ranks[*to]);
        let [within, between] = [within, between].map(|cells| Matrix::from_cells(size, cells));
        Self { automaton, meter, on_symbol, ranks, within: within.closure(), between }
    }

    pub fn start(&self) -> Row<'a> {
        let one = self.meter.of(self.meter.weighting.one());
        self.closed(self.automaton.starts().map(|state| (state.index(), one.clone())).collect())
    }

    pub fn after(&self, row: &Row<'a>, symbol: char) -> Row<'a> {
        let mut terms = Vec::new();
        for (&from, so_far) in row {
            for (to, weight) in self.on_symbol.get(&(from, symbol)).into_iter().flatten() {
                terms.push((*to, so_far.times(weight)));
            }
        }
        self.closed(terms)
    }

    /// The weight of the word that has led to `row`.
    pub fn weight(&self, row: &Row<'a>) -> Weight {
        let ending = |(&state, so_far): (&usize, &Metered<'a>)| {
            let last = self.automaton.final_weight(self.written(state)?)?;
            Some(so_far.times(&self.meter.of(last)))
        };
        let sum = row.iter().filter_map(ending).fold(Metered::zero(), |sum, term| sum.plus(&term));
        self.meter.read(&sum)
    }

    /// The symbols on the arcs that leave the states of `row`, some of them several times.
    pub fn symbols(&self, row: &Row) -> impl Iterator<Item = char> {
        let leaving = |&state: &usize| self.on_symbol.range((state, '\0')..=(state, char::MAX));
        row.keys().flat_map(leaving).map(|((_, symbol), _)| *symbol)
    }

    /// Whether ∞ can turn up in a row or a word's weight.
    pub fn may_diverge(&self) -> bool {
        let Weighted { arcs, final_weights, .. } = self.automaton;
        arcs.values().chain(final_weights.values()).any(|weight| *weight == Weight::INFINITY)
            || self.within.cells().any(|(.., paths)| self.meter.read(paths) == Weight::INFINITY)
    }

    /// None for a state within a longer word.
    pub fn written(&self, state: usize) -> Option<StateId> {
        (state < self.automaton.machine.written_states().len()).then(|| StateId::new(state))
    }

    /// The sum of the terms, times the closure of the arcs on the empty word.
    fn closed(&self, mut arriving: Vec<(usize, Metered<'a>)>) -> Row<'a> {
        let (mut waiting, mut row) = (BTreeMap::<usize, Row>::new(), Row::new());
        loop {
            for (state, weight) in arriving.drain(..) {
                add(waiting.entry(self.ranks[state]).or_default(), state, weight);
            }
            let Some((_, entering)) = waiting.pop_first() else { return row };
            let mut component = Row::new();
            for (from, so_far) in entering {
                for (to, paths) in self.within.cells_from(from) {
                    add(&mut component, to, so_far.times(paths));
                }
            }
            for (from, so_far) in component {
                let leaving = self.between.cells_from(from);
                arriving.extend(leaving.map(|(to, weight)| (to, so_far.times(weight))));
                row.insert(from, so_far);
            }
        }
    }
}

pub(super) fn add<'a>(row: &mut Row<'a>, state: usize, term: Metered<'a>) {
    let sum = match row.remove(&state) {
        Some(earlier) => earlier.plus(&term),
        None => term,
    };
    if !sum.is_zero() {
        row.insert(state, sum);
    }
}

fn ranks(size: usize, arcs: &[(usize, usize, Metered)]) -> Vec<usize> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes = Vec::from_iter((0..size).map(|_| graph.add_node(())));
    arcs.iter().for_each(|(from, to, _)| _ = graph.add_edge(nodes[*from], nodes[*to], ()));
    let mut ranks = vec![0; size];
    for (rank, component) in kosaraju_scc(&graph).iter().rev().enumerate() {
        component.iter().for_each(|state| ranks[state.index()] = rank);
    }
    ranks
}
