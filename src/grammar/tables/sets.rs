//! FIRST and FOLLOW.

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::algebra::{Semiring, bits};
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

/// A language with each word cut to its first terminal.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct First {
    pub has_empty_word: bool,
    /// As bits. The last word is not 0, so equal sets are equal.
    pub terminals: Vec<u32>,
}

impl First {
    pub fn of(terminal: usize) -> Self {
        Self { has_empty_word: false, terminals: bits::of(terminal + 1, [terminal as u32]) }
    }

    fn terminals_with(&self, other: &Self) -> Vec<u32> {
        let mut terminals = self.terminals.clone();
        terminals.resize(terminals.len().max(other.terminals.len()), 0);
        bits::include(&mut terminals, &other.terminals);
        terminals
    }
}

impl Semiring for First {
    fn zero() -> Self {
        Self { has_empty_word: false, terminals: Vec::new() }
    }
    fn one() -> Self {
        Self { has_empty_word: true, terminals: Vec::new() }
    }
    fn is_zero(&self) -> bool {
        !self.has_empty_word && self.terminals.is_empty()
    }
    fn plus(&self, other: &Self) -> Self {
        let has_empty_word = self.has_empty_word || other.has_empty_word;
        Self { has_empty_word, terminals: self.terminals_with(other) }
    }
    fn times(&self, other: &Self) -> Self {
        if other.is_zero() {
            Self::zero()
        } else if self.has_empty_word {
            Self { has_empty_word: other.has_empty_word, terminals: self.terminals_with(other) }
        } else {
            self.clone()
        }
    }
}

/// FIRST and FOLLOW of each variable. Symbols go by their indices in the grammar.
#[derive(Clone, Debug)]
pub struct FirstFollow {
    pub(super) first: Vec<First>,
    pub(super) follow: Vec<Vec<u32>>,
    /// For each rule, whether it stands in the tree of some word.
    pub(super) is_useful: Vec<bool>,
    /// The bit for the end of the input, which comes after those of the terminals.
    pub(super) end: usize,
}

impl FirstFollow {
    /// The terminals that begin a word of `variable`, and last `None` if it has the empty word.
    pub fn first(&self, variable: usize) -> impl Iterator<Item = Option<usize>> {
        let first = &self.first[variable];
        bits::ones(&first.terminals).map(Some).chain(first.has_empty_word.then_some(None))
    }

    /// The terminals that come next after `variable` in the tree of some word, and last `None` if
    /// the input may end there.
    pub fn follow(&self, variable: usize) -> impl Iterator<Item = Option<usize>> {
        self.members(&self.follow[variable])
    }

    pub(super) fn members(&self, set: &[u32]) -> impl Iterator<Item = Option<usize>> {
        bits::ones(set).map(|bit| (bit != self.end).then_some(bit))
    }

    /// The words of bits in a set of lookaheads.
    pub(super) fn width(&self) -> usize {
        (self.end + 1).div_ceil(32)
    }

    /// FIRST of each suffix of `body`, from the whole to the empty one.
    pub(super) fn of_suffixes(&self, body: &[Symbol]) -> Vec<First> {
        let mut suffixes = vec![First::one(); body.len() + 1];
        for (at, &symbol) in body.iter().enumerate().rev() {
            suffixes[at] = match symbol {
                Symbol::Terminal(terminal) => First::of(terminal),
                Symbol::Variable(variable) => self.first[variable].times(&suffixes[at + 1]),
            };
        }
        suffixes
    }
}

impl Grammar {
    /// FIRST and FOLLOW. A rule that stands in the tree of no word adds nothing to FOLLOW.
    ///
    /// # Errors
    ///
    /// If the budget runs out.
    pub fn first_and_follow(&self, budget: Budget) -> Result<FirstFollow> {
        let end = self.terminals.len();
        let items: usize = self.rules.iter().map(|rule| 1 + rule.body.len()).sum();
        budget.check_size(0, (items + self.variables.len()).saturating_mul(end / 8))?;
        let index: FxHashMap<&str, usize> = self.terminals.iter().map(|t| &**t).zip(0..).collect();
        let first = self.solve(|word| First::of(index[word]), budget)?;
        let useful = self.useful();
        let rules = self.rules.iter();
        let is_useful = rules.map(|rule| useful[rule.head] && rule.variables().all(|v| useful[v]));
        let mut sets =
            FirstFollow { first, follow: Vec::new(), is_useful: is_useful.collect(), end };

        let mut follow = vec![vec![0; sets.width()]; self.variables.len()];
        bits::insert(&mut follow[Self::START], end);
        let mut includes = Vec::new();
        for (rule, _) in self.rules.iter().zip(&sets.is_useful).filter(|(_, is_useful)| **is_useful)
        {
            for (symbol, rest) in rule.body.iter().zip(&sets.of_suffixes(&rule.body)[1..]) {
                if let Symbol::Variable(variable) = *symbol {
                    bits::include(&mut follow[variable], &rest.terminals);
                    includes
                        .extend(rest.has_empty_word.then_some((variable as u32, rule.head as u32)));
                }
            }
        }
        spread(&mut follow, includes);
        sets.follow = follow;
        Ok(sets)
    }
}

/// Makes each set include all that it reaches by the pairs (larger, smaller), with one union for
/// each pair, as DeRemer and Pennello do.
pub(super) fn spread(sets: &mut [Vec<u32>], includes: Vec<(u32, u32)>) {
    let mut graph = DiGraph::<(), ()>::with_capacity(sets.len(), includes.len());
    sets.iter().for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(includes);
    for group in petgraph::algo::kosaraju_scc(&graph) {
        let mut union = sets[group[0].index()].clone();
        // Each member of a larger group is some member's neighbour.
        for smaller in group.iter().flat_map(|&member| graph.neighbors(member)) {
            bits::include(&mut union, &sets[smaller.index()]);
        }
        group.into_iter().map(NodeIndex::index).for_each(|member| sets[member].clone_from(&union));
    }
}
