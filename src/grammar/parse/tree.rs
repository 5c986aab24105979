//! A parse tree as one flat list, so that nothing recurses on its depth.

use std::ops::Range;

use crate::grammar::{Grammar, Symbol};
use crate::machine::{Outline, OutlineNode};
use crate::{Budget, Result};

/// A parse tree. Its symbols and rules are indices into the grammar that it came from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ParseTree {
    nodes: Vec<TreeNode>,
}

/// A node of a [`ParseTree`]. A variable that an empty rule rewrites has no children.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TreeNode {
    /// What stands there.
    pub symbol: Symbol,
    /// For a variable, the index in [`Grammar::rules`] of the rule that rewrites it.
    pub rule: Option<usize>,
    /// The root's is 0.
    pub depth: usize,
    /// The bytes of the word that it derives.
    pub span: Range<usize>,
}

impl ParseTree {
    /// The tree of a whole leftmost derivation, in which each node counts as a state.
    pub(crate) fn of_leftmost(
        grammar: &Grammar,
        rules: impl IntoIterator<Item = usize>,
        budget: Budget,
    ) -> Result<Self> {
        let mut rules = rules.into_iter();
        let (mut nodes, mut path, mut read) = (Vec::<TreeNode>::new(), Vec::<usize>::new(), 0);
        let mut waiting = vec![(Symbol::Variable(Grammar::START), 0)];
        while let Some((symbol, depth)) = waiting.pop() {
            budget.check_size(nodes.len(), 0)?;
            path.drain(depth..).for_each(|ended| nodes[ended].span.end = read);
            path.push(nodes.len());
            let rule = symbol.variable().and_then(|_| rules.next());
            nodes.push(TreeNode { symbol, rule, depth, span: read..read });
            match rule.map(|rule| &grammar.rules()[rule].body) {
                Some(body) => waiting.extend(body.iter().rev().map(|&child| (child, depth + 1))),
                None => read += grammar.text_of(symbol).len(),
            }
        }
        path.into_iter().for_each(|ended| nodes[ended].span.end = read);
        Ok(Self { nodes })
    }

    /// The root first, and each node before its children, which go from left to right.
    pub fn nodes(&self) -> &[TreeNode] {
        &self.nodes
    }

    /// The rules of its leftmost derivation, as indices of [`Grammar::rules`].
    pub fn rules(&self) -> impl Iterator<Item = usize> + '_ {
        self.nodes.iter().filter_map(|node| node.rule)
    }

    /// The sentential forms of its leftmost derivation, from the start variable to the word.
    pub fn derivation<'a>(&'a self, grammar: &'a Grammar) -> impl Iterator<Item = Vec<Symbol>> {
        leftmost_forms(grammar, self.rules()).map(|(_, form)| form)
    }

    /// The tree with the names of its symbols, and ε under each empty rule, to print or to draw.
    pub fn outline(&self, grammar: &Grammar) -> Outline {
        let mut nodes = Vec::new();
        for node in &self.nodes {
            nodes.push(OutlineNode::new(grammar.text_of(node.symbol), node.depth));
            if node.rule.is_some_and(|rule| grammar.rules()[rule].body.is_empty()) {
                nodes.push(OutlineNode::new("ε", node.depth + 1));
            }
        }
        Outline::new(grammar.name(), nodes)
    }
}

/// Each form of a leftmost derivation, with the rule that has made it.
pub(super) fn leftmost_forms(
    grammar: &Grammar,
    rules: impl Iterator<Item = usize>,
) -> impl Iterator<Item = (Option<usize>, Vec<Symbol>)> {
    let mut form = vec![Symbol::Variable(Grammar::START)];
    [None].into_iter().chain(rules.map(Some)).map(move |rule| {
        let leftmost = form.iter().position(|symbol| symbol.variable().is_some());
        if let (Some(rule), Some(at)) = (rule, leftmost) {
            form.splice(at..=at, grammar.rules()[rule].body.iter().copied());
        }
        (rule, form.clone())
    })
}
