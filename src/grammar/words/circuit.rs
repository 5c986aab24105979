//! A grammar's equations as sums and binary products, in the order in which one length is solved.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::lengths::length_of;
use crate::grammar::{Grammar, Symbol};

#[derive(Debug)]
pub(super) enum Gate {
    Word(String),
    Sum(Vec<usize>),
    Product(usize, usize),
}

/// Gates that have the same words, because they make each other with nothing added.
#[derive(Debug)]
pub(super) struct Stage {
    pub gates: Vec<usize>,
    pub is_cycle: bool,
    /// The fewest symbols that stand round them in a word of the start.
    pub context: usize,
}

/// The first gates are the variables.
#[derive(Debug)]
pub(super) struct Circuit {
    pub gates: Vec<Gate>,
    /// For each gate, the length of a shortest word.
    pub shortest: Vec<usize>,
    /// Each comes after those whose newest words it needs.
    pub stages: Vec<Stage>,
}

impl Circuit {
    /// The grammar must be trimmed.
    pub fn new(grammar: &Grammar) -> Self {
        let variables = grammar.variables.len();
        let mut gates = (0..variables).map(|_| Gate::Sum(Vec::new())).collect_vec();
        let mut shortest = grammar.shortest_lengths();
        for word in grammar.terminals.iter().map(String::as_str).chain([""]) {
            gates.push(Gate::Word(word.into()));
            shortest.push(length_of(word));
        }
        let empty = gates.len() - 1;
        let mut products = FxHashMap::default();
        for head in 0..variables {
            let mut bodies = Vec::new();
            for rule in grammar.rules_of(head) {
                let factors = rule.body.iter().rev().map(|&symbol| match symbol {
                    Symbol::Variable(variable) => variable,
                    Symbol::Terminal(terminal) => variables + terminal,
                });
                let body = factors.reduce(|rest, first| {
                    *products.entry((first, rest)).or_insert_with(|| {
                        gates.push(Gate::Product(first, rest));
                        shortest.push(shortest[first].saturating_add(shortest[rest]));
                        gates.len() - 1
                    })
                });
                bodies.push(body.unwrap_or(empty));
            }
            gates[head] = Gate::Sum(bodies);
        }
        let mut circuit = Self { gates, shortest, stages: Vec::new() };
        circuit.stages = circuit.ordered_stages();
        circuit
    }

    /// The inputs of a gate, each with the fewest symbols that the gate adds to it.
    fn inputs(&self, gate: usize) -> Vec<(usize, usize)> {
        match self.gates[gate] {
            Gate::Word(_) => Vec::new(),
            Gate::Sum(ref terms) => terms.iter().map(|&term| (term, 0)).collect(),
            Gate::Product(a, b) => vec![(a, self.shortest[b]), (b, self.shortest[a])],
        }
    }

    fn contexts(&self) -> Vec<usize> {
        let mut contexts = vec![usize::MAX; self.gates.len()];
        let mut waiting = BinaryHeap::from([(Reverse(0usize), Grammar::START)]);
        while let Some((Reverse(context), gate)) = waiting.pop() {
            if context < contexts[gate] {
                contexts[gate] = context;
                let inputs = self.inputs(gate).into_iter();
                waiting
                    .extend(inputs.map(|(to, more)| (Reverse(context.saturating_add(more)), to)));
            }
        }
        contexts
    }

    fn ordered_stages(&self) -> Vec<Stage> {
        let mut copies = DiGraph::<(), (), usize>::default();
        self.gates.iter().for_each(|_| _ = copies.add_node(()));
        for gate in 0..self.gates.len() {
            let whole = self.inputs(gate).into_iter().filter(|&(_, added)| added == 0);
            copies.extend_with_edges(whole.map(|(input, _)| (gate, input)));
        }
        let contexts = self.contexts();
        let stages = petgraph::algo::kosaraju_scc(&copies).into_iter().map(|group| Stage {
            is_cycle: group.len() > 1 || copies.contains_edge(group[0], group[0]),
            context: contexts[group[0].index()],
            gates: group.into_iter().map(NodeIndex::index).collect(),
        });
        stages.sorted_by_key(|stage| Reverse(stage.context)).collect()
    }
}
