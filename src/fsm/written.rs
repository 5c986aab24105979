//! An expression as its author wrote it.
//!
//! A [`Regex`](crate::algebra::Regex) simplifies as it is built, but a construction that is done
//! by hand gives a+a two positions and a\*\* two loops.

use std::fmt;

use super::Syntax;
use super::alphabet::Alphabet;
use super::syntax::practical_text;
use crate::algebra::{CharSet, Regex};
use crate::signs::needs_backslash;
use crate::{Error, Result, limits};

/// An expression with nothing simplified, from [`Loaded::expression`](crate::formats::Loaded::expression).
///
/// Unions and products group to the left. Powers are written out, E? is E + ε, and a class or Σ
/// is one symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenExpression {
    /// Each operator follows its operands, so nothing need recurse on the depth.
    pub(crate) nodes: Vec<PostfixNode>,
    /// What Σ stands for.
    pub(crate) symbols: CharSet,
    pub(crate) syntax: Syntax,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PostfixNode {
    Zero,
    One,
    Class(CharSet),
    /// Σ.
    Any,
    Star,
    /// Once or more.
    Plus,
    Not,
    Sum,
    Product,
    And,
}

impl PostfixNode {
    pub fn operands(&self) -> usize {
        match self {
            Self::Zero | Self::One | Self::Class(_) | Self::Any => 0,
            Self::Star | Self::Plus | Self::Not => 1,
            Self::Sum | Self::Product | Self::And => 2,
        }
    }
}

/// The nodes that a parser has read so far.
#[derive(Default)]
pub(crate) struct Postfix(pub Vec<PostfixNode>);

impl Postfix {
    pub fn push(&mut self, node: PostfixNode) -> Result<()> {
        let most = limits::WRITTEN_NODES;
        if self.0.len() == most {
            return Err(Error::TooLarge(format!(
                "written out, the expression passes the limit of {most} symbols and operators"
            )));
        }
        self.0.push(node);
        Ok(())
    }

    /// Replaces the operand that begins at `first` by `least` to `most` copies of it.
    pub fn repeat(&mut self, first: usize, least: u64, most: Option<u64>) -> Result<()> {
        let operand = self.0.split_off(first);
        let copies = most.unwrap_or(least.max(1));
        if copies == 0 {
            return self.push(PostfixNode::One);
        }
        for copy in 0..copies {
            operand.iter().try_for_each(|node| self.push(node.clone()))?;
            if most.is_none() && copy + 1 == copies {
                self.push(if least == 0 { PostfixNode::Star } else { PostfixNode::Plus })?;
            } else if copy >= least {
                self.push(PostfixNode::One)?;
                self.push(PostfixNode::Sum)?;
            }
            if copy > 0 {
                self.push(PostfixNode::Product)?;
            }
        }
        Ok(())
    }
}

impl WrittenExpression {
    /// The expression over more symbols, for which its Σ stands too.
    #[must_use]
    pub fn widen(self, symbols: &CharSet) -> Self {
        Self { symbols: self.symbols.union(symbols), ..self }
    }

    /// The value of the whole, given that of each node from those of its operands.
    pub(crate) fn fold<T, E>(
        &self,
        mut value: impl FnMut(&PostfixNode, Vec<T>) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut stack = Vec::new();
        for node in &self.nodes {
            let operands = stack.split_off(stack.len() - node.operands());
            stack.push(value(node, operands)?);
        }
        Ok(stack.pop().expect("an expression has a node"))
    }

    /// The symbols that `node` reads, if it is a class or Σ.
    pub(crate) fn class<'a>(&'a self, node: &'a PostfixNode) -> Option<&'a CharSet> {
        match node {
            PostfixNode::Class(class) => Some(class),
            PostfixNode::Any => Some(&self.symbols),
            _ => None,
        }
    }

    /// The classes of symbols that none of `expressions` tells apart.
    pub(crate) fn alphabet(expressions: &[&Self]) -> Result<Alphabet> {
        let mut classes = Vec::new();
        for expression in expressions {
            classes.push(&expression.symbols);
            classes.extend(expression.nodes.iter().filter_map(|node| expression.class(node)));
        }
        classes.sort();
        classes.dedup();
        Ok(Alphabet::refine(&classes)?.0)
    }

    pub(crate) fn refuse_boolean(&self, construction: &str) -> Result<()> {
        let operator = self.nodes.iter().find_map(|node| match node {
            PostfixNode::And => Some("intersection (∩)"),
            PostfixNode::Not => Some("complement (¬)"),
            _ => None,
        });
        match operator {
            Some(operator) => Err(Error::Invalid(format!(
                "{construction} has no rule for {operator}; the method `brzozowski` has"
            ))),
            None => Ok(()),
        }
    }

    /// The text, with `mark` after each symbol. `visit` sees the text of each node in turn.
    pub(crate) fn text(
        &self,
        mut mark: impl FnMut() -> String,
        mut visit: impl FnMut(&str),
    ) -> String {
        const SUM: u8 = 0;
        const AND: u8 = 1;
        const PRODUCT: u8 = 2;
        const REPEAT: u8 = 3;
        const UNIT: u8 = 4;
        let (union, plus) = if self.syntax == Syntax::Textbook { ("+", "⁺") } else { ("|", "+") };
        let Ok((text, _)) = self.fold(|node, operands: Vec<(String, u8)>| {
            let operand = |at: usize, needed: u8| match &operands[at] {
                (text, binding) if *binding < needed => format!("({text})"),
                (text, _) => text.clone(),
            };
            let written = match node {
                PostfixNode::Zero => ("∅".into(), UNIT),
                PostfixNode::One => ("ε".into(), UNIT),
                PostfixNode::Any => (format!("Σ{}", mark()), UNIT),
                PostfixNode::Class(class) => (class_text(class, self.syntax) + &mark(), UNIT),
                PostfixNode::Star => (operand(0, REPEAT) + "*", REPEAT),
                PostfixNode::Plus => (operand(0, REPEAT) + plus, REPEAT),
                PostfixNode::Not => (format!("¬{}", operand(0, UNIT)), AND),
                PostfixNode::Product => (operand(0, PRODUCT) + &operand(1, PRODUCT), PRODUCT),
                PostfixNode::And => (operand(0, AND) + " ∩ " + &operand(1, AND), AND),
                PostfixNode::Sum => (operand(0, SUM) + union + &operand(1, AND), SUM),
            };
            visit(&written.0);
            Ok::<_, std::convert::Infallible>(written)
        });
        text
    }
}

/// A symbol as `syntax` has it. Several are a class in brackets.
pub(crate) fn class_text(class: &CharSet, syntax: Syntax) -> String {
    match class.single() {
        Some(c) if syntax == Syntax::Textbook && needs_backslash(c) => format!("\\{c}"),
        Some(c) if syntax == Syntax::Textbook => c.into(),
        _ => practical_text(&Regex::atom(class.clone())),
    }
}

impl fmt::Display for WrittenExpression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(String::new, |_| ()))
    }
}
