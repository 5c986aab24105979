//! The automata of sets of items: LR(0), canonical LR(1), and the first with LALR's lookaheads.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::items::{DottedRules, ItemSet, Spent};
use super::sets::{FirstFollow, spread};
use crate::Result;
use crate::algebra::bits;
use crate::grammar::Symbol;

/// The states are numbered breadth first, as the Dragon book numbers them.
#[derive(Clone, Debug, Default)]
pub(super) struct ItemAutomaton {
    /// The items of each are in rising order.
    pub kernels: Vec<ItemSet>,
    /// The arcs that leave each state, in the order of their symbols.
    pub arcs: Vec<Vec<(Symbol, usize)>>,
    /// The last arc of a shortest path to each state: where it begins, and its symbol.
    pub parents: Vec<Option<(usize, Symbol)>>,
}

impl ItemAutomaton {
    /// With the lookaheads of S' → · S: none at all for LR(0), and the end of the input for LR(1).
    pub fn new(items: &DottedRules, lookaheads: Vec<u32>, spent: &mut Spent) -> Result<Self> {
        let mut kernels = IndexSet::<ItemSet, FxBuildHasher>::default();
        kernels.insert(ItemSet { items: vec![0], lookaheads });
        let (mut arcs, mut parents) = (Vec::new(), vec![None]);
        let mut kernel = ItemSet::default();
        while let Some(source) = kernels.get_index(arcs.len()) {
            let closure = source.closure(items, &mut spent.steps);
            let mut moving = IndexMap::<Symbol, Vec<usize>, FxBuildHasher>::default();
            for (place, &item) in closure.items.iter().enumerate() {
                if let Some(symbol) = items.all[item].next {
                    moving.entry(symbol).or_default().push(place);
                }
            }
            let mut leaving = Vec::with_capacity(moving.len());
            for (symbol, mut places) in moving {
                places.sort_unstable_by_key(|&place| closure.items[place]);
                kernel.items.clear();
                kernel.lookaheads.clear();
                for place in places {
                    kernel.items.push(closure.items[place] + 1);
                    kernel.lookaheads.extend(closure.lookaheads(place));
                }
                let target = kernels.get_index_of(&kernel).unwrap_or_else(|| {
                    spent.bytes += 160 + 8 * kernel.items.len() + 4 * kernel.lookaheads.len();
                    parents.push(Some((arcs.len(), symbol)));
                    kernels.insert_full(kernel.clone()).0
                });
                leaving.push((symbol, target));
            }
            leaving.sort_unstable();
            spent.bytes += size_of_val(&*leaving);
            spent.check(kernels.len())?;
            arcs.push(leaving);
        }
        Ok(Self { kernels: kernels.into_iter().collect(), arcs, parents })
    }

    fn arc(&self, state: usize, symbol: Symbol) -> Option<usize> {
        self.arcs[state].binary_search_by_key(&symbol, |arc| arc.0).ok()
    }

    pub fn target(&self, state: usize, symbol: Symbol) -> Option<usize> {
        self.arc(state, symbol).map(|arc| self.arcs[state][arc].1)
    }

    /// The way from `state` through the body of an item that it predicts: each item, with the state
    /// that holds it.
    fn walk(
        &self,
        items: &DottedRules,
        state: usize,
        item: usize,
    ) -> impl Iterator<Item = (usize, usize)> {
        std::iter::successors(Some((state, item)), |&(state, item)| {
            Some((self.target(state, items.all[item].next?)?, item + 1))
        })
    }

    /// Gives the LR(0) kernels the lookaheads that merging the LR(1) states would, by DeRemer and
    /// Pennello's method: it finds FOLLOW for each arc on a variable. What their relation "reads"
    /// finds is FIRST of the rest of a body, which the items have already.
    pub fn add_lalr_lookaheads(
        &mut self,
        items: &DottedRules,
        sets: &FirstFollow,
        spent: &mut Spent,
    ) -> Result<()> {
        let on_variables = self.arcs.iter().enumerate().flat_map(|(state, arcs)| {
            arcs.iter().filter_map(move |arc| Some((state, arc.0.variable()?)))
        });
        let gotos: IndexSet<(usize, usize), FxBuildHasher> = on_variables.collect();
        let number = |goto: (usize, usize)| gotos.get_index_of(&goto).expect("the arc is there");
        let kernel_items: usize = self.kernels.iter().map(|kernel| kernel.items.len()).sum();
        spent.bytes += 64 * gotos.len() + 4 * sets.width() * (gotos.len() + kernel_items);
        spent.check(0)?;

        let mut follow = vec![vec![0; sets.width()]; gotos.len()];
        bits::insert(&mut follow[number((0, 0))], sets.end);
        let mut includes = Vec::new();
        for (outer, &(from, head)) in gotos.iter().enumerate() {
            for (state, item) in items.initial[head].iter().flat_map(|&i| self.walk(items, from, i))
            {
                spent.steps += 1;
                if let Some(Symbol::Variable(variable)) = items.all[item].next {
                    let (inner, rest) = (number((state, variable)), &items.all[item + 1].rest);
                    bits::include(&mut follow[inner], &rest.terminals);
                    if rest.has_empty_word {
                        includes.push((inner as u32, outer as u32));
                        spent.bytes += 24;
                    }
                }
            }
            spent.check(0)?;
        }
        spread(&mut follow, includes);

        let widened = |kernel: &ItemSet| ItemSet {
            items: kernel.items.clone(),
            lookaheads: vec![0; kernel.items.len() * sets.width()],
        };
        let mut kernels = self.kernels.iter().map(widened).collect_vec();
        for (state, _) in self.walk(items, 0, 0) {
            bits::insert(kernels[state].lookaheads_mut(0), sets.end);
        }
        for (&(from, head), follow) in gotos.iter().zip(&follow) {
            for &initial in &items.initial[head] {
                for (state, item) in self.walk(items, from, initial).skip(1) {
                    let place = kernels[state].items.partition_point(|&other| other < item);
                    bits::include(kernels[state].lookaheads_mut(place), follow);
                }
            }
        }
        self.kernels = kernels;
        Ok(())
    }
}
