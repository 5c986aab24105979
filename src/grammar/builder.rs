//! Collects the symbols and the rules of a grammar.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Grammar, Production, Symbol};
use crate::machine::unused_name;
use crate::{Budget, Result};

/// The first variable is the start. A rule that is added twice counts once.
#[derive(Clone, Debug, Default)]
pub(crate) struct GrammarBuilder {
    name: String,
    variables: IndexSet<String, FxBuildHasher>,
    terminals: IndexSet<String, FxBuildHasher>,
    rules: Vec<Production>,
    known: FxHashSet<Production>,
    symbols_in_rules: usize,
}

impl GrammarBuilder {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// With no terminal and no rule yet.
    pub fn with_variables_of(grammar: &Grammar) -> Self {
        Self { variables: grammar.variables.iter().cloned().collect(), ..Self::new(&grammar.name) }
    }

    /// With no rule yet. Each of the grammar's symbols means the same here.
    pub fn with_symbols_of(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals.iter().cloned().collect();
        Self { terminals, ..Self::with_variables_of(grammar) }
    }

    /// The variable of that name, which is added if it is new.
    pub fn variable(&mut self, name: &str) -> usize {
        self.variables
            .get_index_of(name)
            .unwrap_or_else(|| self.variables.insert_full(name.into()).0)
    }

    /// A new variable, named `wanted` unless some symbol is.
    pub fn fresh_variable(&mut self, wanted: &str) -> usize {
        let is_used = |name: &str| self.variables.contains(name) || self.terminals.contains(name);
        self.variable(&unused_name(wanted, self.variables.len(), is_used))
    }

    /// The terminal for a word that is not empty.
    pub fn terminal(&mut self, word: &str) -> Symbol {
        let known = self.terminals.get_index_of(word);
        Symbol::Terminal(known.unwrap_or_else(|| self.terminals.insert_full(word.into()).0))
    }

    /// A terminal for each character of `word`.
    pub fn letters(&mut self, word: &str) -> Vec<Symbol> {
        word.chars().map(|c| self.terminal(c.encode_utf8(&mut [0; 4]))).collect()
    }

    pub fn add(&mut self, head: usize, body: Vec<Symbol>) {
        if self.known.insert(Production { head, body: body.clone() }) {
            self.add_even_if_known(head, body);
        }
    }

    pub(super) fn add_even_if_known(&mut self, head: usize, body: Vec<Symbol>) {
        self.symbols_in_rules += 1 + body.len();
        self.rules.push(Production { head, body });
    }

    /// Each symbol of each rule counts as a state.
    pub fn check_size(&self, budget: Budget) -> Result<()> {
        Ok(budget.check_size(self.symbols_in_rules, self.symbols_in_rules * 64)?)
    }

    pub fn build(mut self) -> Grammar {
        if self.variables.is_empty() {
            self.fresh_variable("S");
        }
        self.rules.sort_by_key(|rule| rule.head);
        let first_rule = |head| self.rules.partition_point(|rule| rule.head < head);
        Grammar {
            first_rules: (0..=self.variables.len()).map(first_rule).collect(),
            name: self.name,
            variables: self.variables.into_iter().collect(),
            terminals: self.terminals.into_iter().collect(),
            rules: self.rules,
        }
    }
}
