//! Finding left recursion, and removing it by substitution, which is Paull's method.

use std::borrow::Cow;

use petgraph::graph::DiGraph;

use super::{Pass, Rewriting};
use crate::grammar::draft::{Body, GrammarDraft};
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

/// The sets of variables that can begin one another's sentential forms.
pub(super) struct LeftGroups {
    /// The number of each variable's set. A variable can begin only with those of no greater number.
    pub of_variable: Vec<usize>,
    has_cycle: bool,
}

impl Grammar {
    pub(super) fn left_groups(&self) -> LeftGroups {
        let nullable = self.nullable();
        let mut begins = DiGraph::<(), (), usize>::default();
        self.variables.iter().for_each(|_| _ = begins.add_node(()));
        for rule in &self.rules {
            for variable in rule.body.iter().map_while(|symbol| symbol.variable()) {
                begins.add_edge(rule.head.into(), variable.into(), ());
                if !nullable[variable] {
                    break;
                }
            }
        }
        let mut of_variable = vec![0; nullable.len()];
        for (number, group) in petgraph::algo::kosaraju_scc(&begins).into_iter().enumerate() {
            group.into_iter().for_each(|variable| of_variable[variable.index()] = number);
        }
        let has_cycle = begins
            .raw_edges()
            .iter()
            .any(|edge| of_variable[edge.source().index()] == of_variable[edge.target().index()]);
        LeftGroups { of_variable, has_cycle }
    }

    /// Whether some variable derives a form that begins with itself.
    pub(super) fn is_left_recursive(&self) -> bool {
        self.left_groups().has_cycle
    }

    /// For a grammar without left recursion, and with no empty rule but an unused start's.
    pub(super) fn with_leading_terminals(&self, budget: Budget) -> Result<Option<Self>> {
        if self.rules.iter().all(|rule| leading(&rule.body).is_none()) {
            return Ok(None);
        }
        let groups = self.left_groups().of_variable;
        let mut order: Vec<usize> = (0..groups.len()).collect();
        order.sort_by_key(|&variable| groups[variable]);
        let mut draft = GrammarDraft::copy_of(self, budget)?;
        order.into_iter().try_for_each(|head| draft.substitute(head, |_| true))?;
        Ok(Some(draft.finish()))
    }
}

fn leading(body: &[Symbol]) -> Option<usize> {
    body.first()?.variable()
}

impl GrammarDraft<'_> {
    /// Writes out each variable that begins a body of `head` and `is_chosen`.
    fn substitute(&mut self, head: usize, is_chosen: impl Fn(usize) -> bool) -> Result<()> {
        for body in self.take(head) {
            let Some(first) = leading(&body).filter(|&first| is_chosen(first)) else {
                self.add(head, body)?;
                continue;
            };
            for index in 0..self.bodies(first).len() {
                self.add(head, [&self.bodies(first)[index], &body[1..]].concat())?;
            }
        }
        Ok(())
    }

    /// Arden's rule: A = Aα + β has the least solution βα*. Says whether there was any Aα.
    fn turn_recursion(&mut self, head: usize, with_empty_rule: bool) -> Result<bool> {
        if self.bodies(head).iter().all(|body| leading(body) != Some(head)) {
            return Ok(false);
        }
        let (recursive, others): (Vec<Body>, _) =
            self.take(head).into_iter().partition(|body| leading(body) == Some(head));
        let tails = recursive.into_iter().filter(|body| body.len() > 1);
        let tails: Vec<Body> = tails.map(|body| body[1..].to_vec()).collect();
        if tails.is_empty() || others.is_empty() {
            others.into_iter().try_for_each(|body| self.add(head, body))?;
            return Ok(true);
        }
        let rest = self.fresh_after(head, "'");
        for (variable, bodies) in [(head, others), (rest, tails)] {
            if !with_empty_rule {
                bodies.iter().try_for_each(|body| self.add(variable, body.clone()))?;
            }
            for mut body in bodies {
                body.push(Symbol::Variable(rest));
                self.add(variable, body)?;
            }
        }
        if with_empty_rule {
            self.add(rest, Vec::new())?;
        }
        Ok(true)
    }
}

impl Rewriting<'_> {
    /// Takes the variables in order. Only those on a common cycle are written into one another.
    pub(super) fn substitute_and_turn(&mut self, with_empty_rules: bool) -> Result<()> {
        let LeftGroups { of_variable: groups, has_cycle } = self.grammar.left_groups();
        if !has_cycle {
            return Ok(());
        }
        let mut draft = GrammarDraft::copy_of(&self.grammar, self.budget)?;
        let mut record = |stage, draft: &GrammarDraft| {
            if let Some(history) = &mut self.history {
                history.push((stage, draft.clone().finish()));
            }
        };
        for head in 0..groups.len() {
            let name = &self.grammar.variables[head];
            // Each variable is written out once at most, which an empty rule could otherwise undo.
            let mut open = 0..head;
            while let Some(earlier) = (draft.bodies(head).iter())
                .filter_map(|body| leading(body))
                .filter(|first| open.contains(first) && groups[*first] == groups[head])
                .min()
            {
                draft.substitute(head, |first| first == earlier)?;
                open.start = earlier + 1;
            }
            if open.start > 0 {
                record(Pass::SubstituteEarlier(name.clone()), &draft);
            }
            if draft.turn_recursion(head, with_empty_rules)? {
                record(Pass::TurnRecursion(name.clone(), with_empty_rules), &draft);
            }
        }
        self.grammar = Cow::Owned(draft.finish());
        Ok(())
    }
}
