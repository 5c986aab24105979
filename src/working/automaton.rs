//! An automaton from an expression.

use itertools::Itertools;

use super::formulas::{Spelling, lowered};
use super::{Working, check_size};
use crate::fsm::constructions::{Positions, Thompson};
use crate::fsm::derivatives::Derivatives;
use crate::fsm::written::{PostfixNode, class_text};
use crate::fsm::{AutomatonMethod, WrittenExpression};
use crate::{Budget, Fsm, Result};

impl Working {
    /// The steps of [`Fsm::from_written`].
    pub fn automaton(
        expression: &WrittenExpression,
        method: AutomatonMethod,
        budget: Budget,
    ) -> Result<Self> {
        let fsm = Fsm::from_written(expression, method, budget)?;
        check_size(&fsm.nfa)?;
        let mut working = Self::default();
        let conclusion = match method {
            AutomatonMethod::Thompson => working.thompson(expression, budget)?,
            AutomatonMethod::Glushkov => working.glushkov(expression, budget)?,
            _ => working.derivatives(expression, method, budget)?,
        };
        let sentence = format!("{conclusion} → marks the start, and * a final state.");
        working.machine(&sentence, &fsm.nfa)?;
        Ok(working)
    }

    fn thompson(&mut self, expression: &WrittenExpression, budget: Budget) -> Result<&'static str> {
        self.say(
            "Build an automaton with one start and one end for each part of the expression, from \
             the inside out. A union or a star adds a new start and a new end, joined to its \
             operands by ε. In a concatenation, the end of the first part is the start of the second.",
        );
        let mut texts = Vec::new();
        expression.text(String::new, |text| texts.push(text.to_owned()));
        let parts = Thompson::of(expression, budget)?.parts;
        let rows = expression.nodes.iter().zip(texts).zip(parts).map(|((node, text), part)| {
            let label = if expression.class(node).is_some() { &text } else { "ε" };
            let arcs = match part.arcs.iter().map(|(from, to)| format!("{from}→{to}")).join(", ")
            {
                arcs if arcs.is_empty() => "none".into(),
                arcs => format!("{arcs} on {label}"),
            };
            let rule = match node {
                PostfixNode::Zero => "empty set",
                PostfixNode::One => "empty word",
                PostfixNode::Sum => "union",
                PostfixNode::Product => "concatenation",
                PostfixNode::Star => "star",
                PostfixNode::Plus => "once or more",
                _ => "symbol",
            };
            vec![text, rule.into(), part.start.to_string(), part.end.to_string(), arcs]
        });
        self.list(["part", "rule", "start", "end", "new arcs"].map(String::from), rows);
        Ok("The last part is the whole NFA.")
    }

    fn glushkov(&mut self, expression: &WrittenExpression, budget: Budget) -> Result<&'static str> {
        let Positions { whole, follow, .. } = Positions::of(expression, budget)?;
        self.say("Number the occurrences of symbols from left to right. These are the positions.");
        let mut position = 0;
        let mark = || {
            position += 1;
            lowered(position)
        };
        self.display([expression.text(mark, |_| ())]);
        let set = |positions: &[u32]| match positions {
            [] => "∅".into(),
            _ => format!("{{{}}}", positions.iter().join(", ")),
        };
        self.say(
            "First has the positions that can begin a word, Last those that can end one, and \
             Follow(p) those that can come directly after p.",
        );
        self.display([
            format!("First = {}", set(&whole.first)),
            format!("Last = {}", set(&whole.last)),
        ]);
        let symbols = expression.nodes.iter().filter_map(|node| match node {
            PostfixNode::Class(class) => Some(class_text(class, expression.syntax)),
            PostfixNode::Any => Some("Σ".into()),
            _ => None,
        });
        let rows = (1..).zip(symbols).zip(&follow);
        self.list(
            ["p", "symbol", "Follow(p)"].map(String::from),
            rows.map(|((at, symbol), next)| vec![u32::to_string(&at), symbol, set(next)]),
        );
        self.say(
            "The states are a start 0 and the positions. Arcs lead from 0 to First, and from each \
             p to Follow(p). An arc reads the symbol of the position that it enters.",
        );
        Ok(match whole.is_nullable {
            true => "The states of Last are final, and so is 0, since the language has ε.",
            false => "The states of Last are final; 0 is not, since the language lacks ε.",
        })
    }

    fn derivatives(
        &mut self,
        expression: &WrittenExpression,
        method: AutomatonMethod,
        budget: Budget,
    ) -> Result<&'static str> {
        let (all, nfa) = Derivatives::automaton(expression, method, budget)?;
        let spelling = Spelling(expression.syntax);
        let is_partial = method == AutomatonMethod::Antimirov;
        self.say(match is_partial {
            true => {
                "The partial derivatives ∂(E, x) are a set of expressions, which together have \
                 the words w for which xw is in E. Each expression is a state. Begin with"
            }
            false => {
                "The derivative D(E, x) has the words w for which xw is in E. Each derivative is \
                 a state, and the order and the repeats of a union's terms do not count. Begin with"
            }
        });
        let (written, start) = (expression.to_string(), spelling.write(all.get(0))?);
        let is_same = written.replace(' ', "") == start.replace(' ', "");
        self.display([if is_same {
            format!("q0 = {start}")
        } else {
            format!("q0 = {written} = {start}")
        }]);
        let (mut lines, mut met) = (Vec::new(), 0);
        for (state, letter) in nfa.states().cartesian_product(0..nfa.alphabet.len() as u32) {
            let targets = nfa.arcs_on(state, letter).collect_vec();
            let texts: Vec<_> =
                targets.iter().map(|&to| spelling.write(all.get(to))).try_collect()?;
            let (texts, names) =
                (texts.join(", "), targets.iter().map(|&to| nfa.name(to)).join(", "));
            let of =
                format!("({}, {})", nfa.name(state), spelling.class(nfa.alphabet.class(letter)));
            let mut line = match (is_partial, targets.is_empty()) {
                (true, true) => format!("∂{of} = ∅"),
                (true, false) => format!("∂{of} = {{{texts}}} = {{{names}}}"),
                (false, _) => format!("D{of} = {texts} = {names}"),
            };
            let new = targets.iter().filter(|&&to| to > met).map(|&to| nfa.name(to)).join(", ");
            if !new.is_empty() {
                line +=
                    &if targets.len() == 1 { " (new)".into() } else { format!(" (new: {new})") };
            }
            met = targets.into_iter().fold(met, u32::max);
            lines.push(line);
        }
        if !lines.is_empty() {
            self.say("Derive each state by each symbol, until nothing new appears.");
            self.display(lines);
        }
        Ok("A state is final when its expression has ε.")
    }
}
