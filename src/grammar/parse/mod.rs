//! Parsing with any context-free grammar.

mod cyk;
mod earley;
mod forest;
mod pumping;
mod rejection;
mod slots;
mod tree;
mod trial;

use std::fmt;

pub use cyk::Triangle;
use earley::{Chart, Kept};
use forest::{Forest, NodeId};
pub use pumping::{TreePumping, TreeSplit};
pub use rejection::Rejection;
use slots::Slots;
pub use tree::{ParseTree, TreeNode};

use super::Grammar;
use crate::algebra::Count;
use crate::{Budget, Exhausted, Result};

impl Grammar {
    /// A parser that is prepared once, for many words.
    pub fn parser(&self) -> Parser<'_> {
        let slots = Slots::of(self);
        Parser { grammar: self, forest: Forest::of_empty_word(self, &slots.is_silent), slots }
    }

    /// Whether the grammar derives `input`, whose spaces are dropped unless a terminal has one.
    ///
    /// # Errors
    ///
    /// If the memory that goes with the budget's states runs out. Steps are not counted.
    pub fn accepts(&self, input: &str, budget: Budget) -> Result<bool> {
        self.parser().accepts(input, budget)
    }

    /// All the trees of `input`, or why it has none.
    ///
    /// ```
    /// use matrix_code::{Budget, Grammar};
    ///
    /// let pairs: Grammar = "grammar pairs\nS -> S S | a".parse()?;
    /// let parse = pairs.parse("aaaa", Budget::default())?;
    /// assert_eq!(parse.count()?.to_string(), "5");
    /// let two = parse.trees().take(2).collect::<Result<Vec<_>, _>>()?;
    /// assert_ne!(two[0], two[1]);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`accepts`](Self::accepts).
    pub fn parse(&self, input: &str, budget: Budget) -> Result<Parse<'_>> {
        self.parser().parse(input, budget)
    }
}

/// An Earley parser. It takes time in step with the word for an LR grammar, and at worst in step
/// with the cube of its length.
#[derive(Clone, Debug)]
pub struct Parser<'a> {
    grammar: &'a Grammar,
    slots: Slots,
    /// What every word's forest starts from.
    forest: Forest,
}

impl<'a> Parser<'a> {
    /// As [`Grammar::accepts`].
    ///
    /// # Errors
    ///
    /// If the memory that goes with the budget's states runs out.
    pub fn accepts(&self, input: &str, budget: Budget) -> Result<bool> {
        Ok(self.read(input, Kept::NoTree, budget)?.root.is_ok())
    }

    /// As [`Grammar::parse`].
    ///
    /// # Errors
    ///
    /// If the memory that goes with the budget's states runs out.
    pub fn parse(&self, input: &str, budget: Budget) -> Result<Parse<'a>> {
        Ok(self.read(input, Kept::AllTrees, budget)?)
    }

    fn read(&self, input: &str, kept: Kept, budget: Budget) -> Result<Parse<'a>, Exhausted> {
        let mut chart = Chart::new(self, kept);
        let root = chart.read(&self.grammar.word_of(input), budget)?;
        let is_whole = chart.kept == Kept::AllTrees;
        Ok(Parse { grammar: self.grammar, forest: chart.forest, root, is_whole, budget })
    }
}

/// All the trees of one word, or why it has none.
#[derive(Clone, Debug)]
pub struct Parse<'a> {
    grammar: &'a Grammar,
    forest: Forest,
    root: Result<NodeId, Rejection>,
    /// Whether the memory sufficed for every tree.
    is_whole: bool,
    budget: Budget,
}

impl Parse<'_> {
    /// Where the word goes wrong, or `None` if it is accepted.
    pub fn rejection(&self) -> Option<&Rejection> {
        self.root.as_ref().err()
    }

    /// The first tree, or `None` if the word is rejected.
    ///
    /// # Errors
    ///
    /// If the tree has more nodes than the budget has states.
    pub fn tree(&self) -> Result<Option<ParseTree>> {
        // Empty rules can make a tree so large that even starting on it would be a waste.
        self.budget.check_size(usize::try_from(self.steps()).unwrap_or(usize::MAX), 0)?;
        self.trees().next().transpose()
    }

    /// Different trees, each made when it is asked for. There may be no end to them, and then not
    /// every tree need come. An error, which says that the budget ran out, is the last item.
    pub fn trees(&self) -> impl Iterator<Item = Result<ParseTree>> {
        let (mut root, mut choices) = (self.root.as_ref().ok().copied(), Vec::new());
        let mut is_first = true;
        std::iter::from_fn(move || {
            let top = root.take()?;
            if !std::mem::take(&mut is_first) && !self.forest.choose_next(&mut choices) {
                return self.check_whole().err().map(Err);
            }
            let rules = self.forest.derivation(top, self.grammar, &mut choices);
            let tree = ParseTree::of_leftmost(self.grammar, rules, self.budget);
            root = tree.is_ok().then_some(top);
            Some(tree)
        })
    }

    /// The exact number of trees.
    ///
    /// # Errors
    ///
    /// If the memory that goes with the budget's states runs out.
    pub fn count(&self) -> Result<TreeCount> {
        let Ok(root) = self.root else { return Ok(TreeCount::Finite(0.into())) };
        self.check_whole()?;
        Ok(self.forest.count(root, self.budget)?.map_or(TreeCount::Infinite, TreeCount::Finite))
    }

    /// Of the first tree's derivation.
    fn steps(&self) -> u64 {
        self.root.as_ref().map_or(0, |&root| self.forest.steps(root, self.grammar))
    }

    fn check_whole(&self) -> Result<()> {
        if self.is_whole { Ok(()) } else { Err(Exhausted::Memory(self.budget.states).into()) }
    }
}

/// How many trees a word has. It displays as the number, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeCount {
    /// So many.
    Finite(Count),
    /// Some variable in a tree can derive itself and nothing more.
    Infinite,
}

impl fmt::Display for TreeCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(f),
            Self::Infinite => f.write_str("infinite"),
        }
    }
}
