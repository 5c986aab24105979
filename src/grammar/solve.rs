//! The least solution of a grammar's equations, over any semiring.

use std::collections::VecDeque;

use itertools::Itertools;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Grammar, Production, Symbol};
use crate::algebra::Semiring;
use crate::{Budget, Result};

impl Grammar {
    /// The value of each variable in the least solution, where a terminal has the value that
    /// `value_of` gives its word, a body is a product, and alternatives add.
    ///
    /// # Errors
    ///
    /// If the values are still changing when the budget's steps have been spent, one on each symbol
    /// of a rule that is evaluated. A sum over endlessly many trees may never settle.
    pub fn solve<T: Semiring + PartialEq>(
        &self,
        mut value_of: impl FnMut(&str) -> T,
        budget: Budget,
    ) -> Result<Vec<T>> {
        let terminals: Vec<T> = self.terminals.iter().map(|word| value_of(word)).collect();
        let mut values = vec![T::zero(); self.variables.len()];
        let users = self.users();
        let mut is_waiting = vec![true; values.len()];
        let mut steps = 0;
        // Each group is settled before any that uses it, so only recursion is iterated.
        for group in self.recursive_groups() {
            let mut waiting = VecDeque::from(group);
            while let Some(head) = waiting.pop_front() {
                is_waiting[head] = false;
                let mut sum = T::zero();
                for rule in self.rules_of(head) {
                    steps += 1 + rule.body.len() as u64;
                    sum = sum.plus(&product(rule, &terminals, &values));
                }
                if steps > budget.steps {
                    return Err(budget.out_of_steps().into());
                }
                if sum != values[head] {
                    values[head] = sum;
                    for &user in &users[head] {
                        if !std::mem::replace(&mut is_waiting[user], true) {
                            waiting.push_back(user);
                        }
                    }
                }
            }
        }
        Ok(values)
    }

    /// The same for a semiring in which no value can grow for ever.
    pub(crate) fn settle<T: Semiring + PartialEq>(
        &self,
        value_of: impl FnMut(&str) -> T,
    ) -> Vec<T> {
        let unbounded = Budget::default().with_steps(u64::MAX);
        self.solve(value_of, unbounded).expect("the steps cannot run out")
    }

    /// The sets of variables that use each other, each after those that it uses.
    pub(crate) fn recursive_groups(&self) -> Vec<Vec<usize>> {
        let mut uses = DiGraph::<(), (), usize>::default();
        self.variables.iter().for_each(|_| _ = uses.add_node(()));
        for rule in &self.rules {
            uses.extend_with_edges(rule.variables().map(|used| (rule.head, used)));
        }
        // Unlike Tarjan's in petgraph, this one does not recurse.
        let groups = petgraph::algo::kosaraju_scc(&uses);
        groups.into_iter().map(|group| group.into_iter().map(NodeIndex::index).collect()).collect()
    }

    /// For each variable, the heads of the rules in whose bodies it stands.
    fn users(&self) -> Vec<Vec<usize>> {
        let mut users = vec![Vec::new(); self.variables.len()];
        for rule in &self.rules {
            rule.variables().for_each(|used| users[used].push(rule.head));
        }
        users.into_iter().map(|heads| heads.into_iter().dedup().collect()).collect()
    }
}

fn product<T: Semiring>(rule: &Production, terminals: &[T], variables: &[T]) -> T {
    if rule.variables().any(|variable| variables[variable].is_zero()) {
        return T::zero();
    }
    rule.body.iter().fold(T::one(), |product, &symbol| match symbol {
        Symbol::Terminal(terminal) => product.times(&terminals[terminal]),
        Symbol::Variable(variable) => product.times(&variables[variable]),
    })
}
