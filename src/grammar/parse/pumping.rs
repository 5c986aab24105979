//! The pumping lemma for context-free languages.

use super::earley::Kept;
use super::{ParseTree, TreeNode};
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

/// What the pumping lemma makes of one word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreePumping {
    /// The most variables and characters in one body, and at least 2.
    pub width: usize,
    /// The number of useful variables.
    pub variables: usize,
    /// A tree of the word, unless it is rejected.
    pub tree: Option<ParseTree>,
    /// Every word of at least the pumping [`length`](Self::length) has one, and many shorter do.
    pub split: Option<TreeSplit>,
}

/// A word as uvxyz, where vy is not empty and the language has every uvⁱxyⁱz.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeSplit {
    /// u, v, x, y and z.
    pub parts: [String; 5],
    /// The name of the variable that derives both vxy and x.
    pub variable: String,
}

impl TreePumping {
    /// The width to the power of one more than the variables, if that fits. No vxy is longer.
    pub fn length(&self) -> Option<u64> {
        (self.width as u64).checked_pow(u32::try_from(self.variables + 1).ok()?)
    }

    /// The same as a power, with its value if that fits.
    pub(crate) fn length_text(&self) -> String {
        let value = self.length().map(|length| format!(" = {length}")).unwrap_or_default();
        format!("{}^{}{value}", self.width, self.variables + 1)
    }

    /// Why there is no split, as the rest of a sentence about the word.
    pub(crate) fn obstacle(&self) -> String {
        match self.tree {
            None => "is rejected, and only a word of the language can be pumped".into(),
            Some(_) => format!(
                "is too short: no variable in its tree stands above itself with more of the word. \
                 The pumping length is {}",
                self.length_text()
            ),
        }
    }
}

impl Grammar {
    /// Splits `input` at a variable that stands above itself in a tree, with vxy as short as that
    /// tree allows.
    ///
    /// # Errors
    ///
    /// If the budget runs out. Each node of the tree counts as a state.
    pub fn pump(&self, input: &str, budget: Budget) -> Result<TreePumping> {
        let tree = self.parser().read(input, Kept::OneTree, budget)?.tree()?;
        let word = self.word_of(input);
        let split = tree.as_ref().and_then(|tree| self.narrowest_repeat(tree));
        let split = split.map(|[upper, lower]| {
            let (outer, inner) = (&upper.span, &lower.span);
            let cuts = [0, outer.start, inner.start, inner.end, outer.end, word.len()];
            let parts = std::array::from_fn(|at| word[cuts[at]..cuts[at + 1]].into());
            TreeSplit { parts, variable: self.text_of(upper.symbol).into() }
        });
        let useful = self.trim().spelt_out();
        let width = useful.rules.iter().map(|rule| rule.body.len()).fold(2, usize::max);
        Ok(TreePumping { width, variables: useful.variables.len(), tree, split })
    }

    fn narrowest_repeat<'a>(&self, tree: &'a ParseTree) -> Option<[&'a TreeNode; 2]> {
        // The variables on the path from the root, and for each variable its nodes on that path.
        let mut path = Vec::<usize>::new();
        let mut above = vec![Vec::<&TreeNode>::new(); self.variables.len()];
        let repeats = tree.nodes().iter().filter_map(|node| {
            let Symbol::Variable(variable) = node.symbol else { return None };
            path.drain(node.depth..).for_each(|left| _ = above[left].pop());
            let upper = above[variable].last().copied();
            path.push(variable);
            above[variable].push(node);
            upper.filter(|upper| upper.span != node.span).map(|upper| [upper, node])
        });
        repeats.min_by_key(|[upper, _]| upper.span.len())
    }
}
