//! A tree of labels, such as a parse tree, before any format is chosen.

use std::fmt;

use serde::Serialize;

use crate::text::visible;
use crate::{Error, limits};

/// A tree of labels. It displays as an indented list, and is a flat list of nodes in JSON.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Outline {
    #[serde(skip)]
    pub(crate) name: String,
    /// The root first, and each node before its children.
    pub(crate) nodes: Vec<OutlineNode>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct OutlineNode {
    pub symbol: String,
    pub depth: usize,
}

impl OutlineNode {
    pub fn new(symbol: &str, depth: usize) -> Self {
        Self { symbol: symbol.into(), depth }
    }
}

impl Outline {
    pub(crate) fn new(name: &str, nodes: Vec<OutlineNode>) -> Self {
        Self { name: name.into(), nodes }
    }

    pub(crate) fn too_large() -> Error {
        Error::TooLarge(format!(
            "this parse tree is too large to draw: the limit is {} nodes; `parse` gives it as text",
            limits::DRAWN_NODES
        ))
    }

    /// The indices of each node's children.
    pub(crate) fn children(&self) -> Vec<Vec<usize>> {
        let (mut children, mut path) = (vec![Vec::new(); self.nodes.len()], Vec::<usize>::new());
        for (at, node) in self.nodes.iter().enumerate() {
            path.truncate(node.depth);
            if let Some(&parent) = path.last() {
                children[parent].push(at);
            }
            path.push(at);
        }
        children
    }
}

impl fmt::Display for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut is_last = vec![false; self.nodes.len()];
        self.children().iter().filter_map(|all| all.last()).for_each(|&last| is_last[last] = true);
        let mut margins = Vec::new();
        for (node, is_last) in self.nodes.iter().zip(is_last) {
            if node.depth > 0 {
                margins.truncate(node.depth - 1);
                write!(f, "{}{}", margins.concat(), if is_last { "└─ " } else { "├─ " })?;
                margins.push(if is_last { "   " } else { "│  " });
            }
            writeln!(f, "{}", visible(&node.symbol))?;
        }
        Ok(())
    }
}
