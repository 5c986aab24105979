//! The machine that makes a leftmost derivation on its stack.

use std::sync::Arc;

use indexmap::IndexSet;
use itertools::{Itertools, chain};

use super::{Pda, StackMove};
use crate::algebra::Regex;
use crate::grammar::Symbol;
use crate::machine::unused_name;
use crate::{Grammar, Machine};

impl Grammar {
    /// A machine of three states for the same language. In `q1` it replaces a variable on top of
    /// the stack by one of its bodies, or pops a terminal as it reads it.
    pub fn to_pda(&self) -> Pda {
        let mut names = IndexSet::<Arc<str>>::new();
        for wanted in chain(self.variables(), self.terminals()).map(String::as_str).chain(["Z"]) {
            names.insert(unused_name(wanted, names.len(), |name| names.contains(name)).into());
        }
        let name = |symbol| match symbol {
            Symbol::Variable(variable) => names[variable].clone(),
            Symbol::Terminal(terminal) => names[self.variables().len() + terminal].clone(),
        };
        let bottom = names[names.len() - 1].clone();
        let mut builder = Machine::builder(self.name()).start("q0").finals(["q2"]);
        let mut add = |from, to, read: &str, pop, push| {
            builder.add_cell(
                from,
                to,
                Regex::atom(StackMove { read: read.into(), pop: vec![pop], push }),
            );
        };
        add("q0", "q1", "", bottom.clone(), vec![names[Self::START].clone(), bottom.clone()]);
        for rule in self.rules() {
            let body = rule.body.iter().copied().map(name).collect_vec();
            add("q1", "q1", "", name(Symbol::Variable(rule.head)), body);
        }
        for (terminal, word) in self.terminals().iter().enumerate() {
            add("q1", "q1", word, name(Symbol::Terminal(terminal)), Vec::new());
        }
        add("q1", "q2", "", bottom.clone(), Vec::new());
        Pda::new(builder.build(), Some(bottom))
    }
}
