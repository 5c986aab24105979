//! Splits an input into terminals, which a parser with a table reads one at a time.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

/// An input as terminals.
#[derive(Clone, Debug)]
pub(crate) struct SplitInput {
    pub terminals: Vec<usize>,
    /// What follows them, if the whole input is no sequence of terminals.
    pub rest: String,
    /// Whether there is another way to split it.
    pub has_others: bool,
}

impl SplitInput {
    /// A sequence that the grammar derives, if there is one. Otherwise the longest terminals are
    /// taken that lead furthest.
    pub fn of(grammar: &Grammar, input: &str, budget: Budget) -> Result<Self> {
        let word = grammar.word_of(input);
        let index: FxHashMap<&str, usize> =
            grammar.terminals.iter().map(|terminal| &**terminal).zip(0..).collect();
        let lengths = index.keys().map(|terminal| terminal.len()).sorted().dedup().collect_vec();
        // The terminals that begin at a place, each with its end, the shortest first.
        let starting = |at: usize| {
            let (word, index) = (&word, &index);
            lengths.iter().filter_map(move |n| Some((*index.get(word.get(at..at + n)?)?, at + n)))
        };
        let mut is_reached = vec![false; word.len() + 1];
        is_reached[0] = true;
        for at in 0..word.len() {
            if is_reached[at] {
                starting(at).for_each(|(_, end)| is_reached[end] = true);
            }
        }
        let furthest = is_reached.iter().rposition(|&is_reached| is_reached).unwrap_or(0);
        // The ways from each place to the furthest, counted up to two.
        let mut ways = vec![0_u8; word.len() + 1];
        ways[furthest] = 1;
        for at in (0..furthest).rev().filter(|&at| is_reached[at]) {
            ways[at] = starting(at).fold(0, |sum, (_, end)| (sum + ways[end]).min(2));
        }
        let (rest, has_others) = (word[furthest..].to_owned(), ways[0] > 1);
        if has_others && let Some(tree) = grammar.parse(input, budget)?.tree()? {
            let leaves = tree.nodes().iter().filter_map(|node| match node.symbol {
                Symbol::Terminal(terminal) => Some(terminal),
                Symbol::Variable(_) => None,
            });
            return Ok(Self { terminals: leaves.collect(), rest, has_others });
        }
        let longest = |at| starting(at).rfind(|&(_, end)| ways[end] > 0);
        let taken = std::iter::successors(longest(0), |&(_, end)| longest(end));
        Ok(Self { terminals: taken.map(|(terminal, _)| terminal).collect(), rest, has_others })
    }
}
