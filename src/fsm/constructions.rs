//! The textbooks' automata for an expression.

use super::Fsm;
use super::derivatives::Derivatives;
use super::nfa::{EMPTY, Names, NfaBuilder};
use super::written::{PostfixNode, WrittenExpression};
use crate::algebra::CharSet;
use crate::{Budget, Result};

/// A way from an expression to an automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum AutomatonMethod {
    /// An NFA with empty words, built part by part and numbered as in the Dragon Book.
    #[default]
    Thompson,
    /// An NFA with a start and a state for each occurrence of a symbol.
    Glushkov,
    /// The NFA of partial derivatives.
    Antimirov,
    /// The complete DFA of derivatives. It alone takes ∩ and ¬.
    Brzozowski,
}

impl Fsm {
    /// The automaton that `method` gives when it is done by hand.
    ///
    /// ```
    /// use matrix_code::{Budget, Fsm, formats::Reader, fsm::AutomatonMethod};
    ///
    /// let expression = Reader::new().operand("book:(a+b)*abb")?.expression()?;
    /// let nfa = Fsm::from_written(&expression, AutomatonMethod::Thompson, Budget::default())?;
    /// assert_eq!(nfa.state_count(), 11);
    /// # Ok::<(), matrix_code::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the method has no rule for an operator, or the budget runs out.
    pub fn from_written(
        expression: &WrittenExpression,
        method: AutomatonMethod,
        budget: Budget,
    ) -> Result<Self> {
        let mut builder = match method {
            AutomatonMethod::Thompson => Thompson::of(expression, budget)?.builder,
            AutomatonMethod::Glushkov => Positions::of(expression, budget)?.builder(),
            AutomatonMethod::Antimirov | AutomatonMethod::Brzozowski => {
                let (_, nfa) = Derivatives::automaton(expression, method, budget)?;
                return Ok(Self::from_nfa("expression", nfa));
            }
        };
        builder.label(&expression.symbols);
        let mut nfa = builder.finish()?;
        nfa.names = Names::Listed(nfa.states().map(|state| state.to_string()).collect());
        Ok(Self::from_nfa("expression", nfa))
    }
}

/// Thompson's automaton, in which a product shares the state between its factors.
pub(crate) struct Thompson {
    builder: NfaBuilder,
    /// One for each node.
    pub parts: Vec<Fragment>,
}

pub(crate) struct Fragment {
    pub start: u32,
    pub end: u32,
    /// The arcs that this node adds to those of its operands.
    pub arcs: Vec<(u32, u32)>,
}

impl Thompson {
    pub fn of(expression: &WrittenExpression, budget: Budget) -> Result<Self> {
        expression.refuse_boolean("Thompson's construction")?;
        // A part's states are numbered in a row, so its span says where all its neighbours lie.
        let mut spans = Vec::new();
        let last = expression.fold(|node, inner: Vec<u32>| -> Result<u32> {
            let span = match node {
                PostfixNode::Product => inner[0] + inner[1],
                _ => inner.iter().map(|span| span + 1).sum::<u32>() + 1,
            };
            spans.push((span, inner));
            Ok(span)
        })?;
        budget.check_size(last as usize + 1, 0)?;
        let mut builder = NfaBuilder::default();
        builder.starts = vec![0];
        builder.finals = (0..=last).map(|state| state == last).collect();
        let (mut parts, mut starts) = (Vec::new(), vec![0]);
        for (node, (span, inner)) in expression.nodes.iter().zip(spans).rev() {
            let start = starts.pop().expect("each node is an operand, or the whole");
            let end = start + span;
            let arcs = match node {
                PostfixNode::Zero => vec![],
                PostfixNode::Product => {
                    starts.extend([start, start + inner[0]]);
                    vec![]
                }
                PostfixNode::Sum => {
                    let second = start + inner[0] + 2;
                    starts.extend([start + 1, second]);
                    vec![(start, start + 1), (start, second), (second - 1, end), (end - 1, end)]
                }
                PostfixNode::Star | PostfixNode::Plus => {
                    starts.push(start + 1);
                    let mut arcs = vec![(start, start + 1), (end - 1, start + 1), (end - 1, end)];
                    if *node == PostfixNode::Star {
                        arcs.insert(1, (start, end));
                    }
                    arcs
                }
                _ => vec![(start, end)],
            };
            let label = expression.class(node).map_or(EMPTY, |class| builder.label(class));
            arcs.iter().for_each(|&(from, to)| builder.add_arc(from, label, to));
            parts.push(Fragment { start, end, arcs });
        }
        parts.reverse();
        Ok(Self { builder, parts })
    }
}

/// Glushkov's sets. Positions count from 1.
pub(crate) struct Positions {
    pub classes: Vec<CharSet>,
    pub whole: Ends,
    /// `follow[p - 1]` may come directly after position `p`.
    pub follow: Vec<Vec<u32>>,
}

/// How the words of a part begin and end.
pub(crate) struct Ends {
    pub is_nullable: bool,
    pub first: Vec<u32>,
    pub last: Vec<u32>,
}

impl Positions {
    pub fn of(expression: &WrittenExpression, budget: Budget) -> Result<Self> {
        expression.refuse_boolean("Glushkov's construction")?;
        let (mut classes, mut follow, mut pairs) = (Vec::new(), Vec::<Vec<u32>>::new(), 0usize);
        let whole = expression.fold(|node, mut inner: Vec<Ends>| -> Result<Ends> {
            if let Some(class) = expression.class(node) {
                classes.push(class.clone());
                follow.push(Vec::new());
                budget.check_size(classes.len() + 1, 0)?;
                let here = vec![classes.len() as u32];
                return Ok(Ends { is_nullable: false, first: here.clone(), last: here });
            }
            let Some(mut right) = inner.pop() else {
                return Ok(Ends {
                    is_nullable: *node == PostfixNode::One,
                    first: vec![],
                    last: vec![],
                });
            };
            if *node != PostfixNode::Sum {
                let before = &inner.first().unwrap_or(&right).last;
                pairs = pairs.saturating_add(before.len().saturating_mul(right.first.len()));
                budget.check_size(0, pairs.saturating_mul(24))?;
                before.iter().for_each(|&at| follow[at as usize - 1].extend(&right.first));
            }
            let Some(mut left) = inner.pop() else {
                right.is_nullable |= *node == PostfixNode::Star;
                return Ok(right);
            };
            let is_sum = *node == PostfixNode::Sum;
            if is_sum || left.is_nullable {
                left.first.extend(right.first);
            }
            if !is_sum && !right.is_nullable {
                left.last.clear();
            }
            left.last.extend(right.last);
            left.is_nullable = match is_sum {
                true => left.is_nullable || right.is_nullable,
                false => left.is_nullable && right.is_nullable,
            };
            Ok(left)
        })?;
        for next in &mut follow {
            next.sort_unstable();
            next.dedup();
        }
        Ok(Self { classes, whole, follow })
    }

    fn builder(&self) -> NfaBuilder {
        let mut builder = NfaBuilder::default();
        builder.starts = vec![0];
        builder.finals = vec![false; self.classes.len() + 1];
        builder.finals[0] = self.whole.is_nullable;
        self.whole.last.iter().for_each(|&at| builder.finals[at as usize] = true);
        let labels: Vec<_> = self.classes.iter().map(|class| builder.label(class)).collect();
        for (from, next) in (0..).zip([&self.whole.first].into_iter().chain(&self.follow)) {
            next.iter().for_each(|&to| builder.add_arc(from, labels[to as usize - 1], to));
        }
        builder
    }
}
