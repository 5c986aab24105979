//! Sums, counts and `permutation` as SMT-LIB terms.
//!
//! A solver has no functions as values, so each form of summand gets a function of its own. What
//! does not vary along the range is an argument: `count a[i] == 0` and `count b[k] == v + 1` are
//! one function, and the same facts serve both.

#[cfg(test)]
mod checks;
mod facts;
mod summand;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexSet;
use itertools::Itertools;

use super::terms::{Detail, Terms};
use crate::program::expr::{Expr, Slot, Type};
use facts::{Fact, SumFunction};
use summand::Summand;

/// The forms of summand that have been met, by number. Clones share them.
#[derive(Clone, Default)]
pub(super) struct Sums(Arc<Mutex<IndexSet<Summand>>>);

impl Sums {
    fn known(&self) -> MutexGuard<'_, IndexSet<Summand>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn name(&self, summand: Summand) -> String {
        format!("sum{}", self.known().insert_full(summand).0)
    }
}

impl Terms<'_> {
    pub(super) fn sum(&self, variable: Slot, range: [&Expr; 2], body: &Expr) -> String {
        let (summand, arguments) = Summand::new(self.program.variables.len(), variable, body);
        let name = self.sums.name(summand);
        let mut arguments = arguments.iter().chain(range).map(|argument| match argument.slot() {
            Some(array) if argument.ty == Type::Array => self.symbols[array].clone(),
            _ => self.term(argument),
        });
        format!("({name} {})", arguments.join(" "))
    }

    pub(super) fn permutation(&self, arrays: [&Expr; 2]) -> String {
        let [a, b] = arrays.map(|array| array.slot().expect("an array is a variable"));
        let (length, symbols) = (self.length(a), &self.symbols);
        format!(
            "(and (= {length} {}) (perm {} {} {length}))",
            self.length(b),
            symbols[a],
            symbols[b]
        )
    }

    /// The functions that `text` sums with, directly or within a summand, and their facts.
    fn sum_theory(&self, text: &str, detail: Detail) -> (Vec<SumFunction>, Vec<Fact>) {
        let occurrences = text
            .contains("(perm ")
            .then(|| self.sums.name(Summand::occurrence(self.program.variables.len())));
        let mut functions: Vec<SumFunction> = Vec::new();
        loop {
            let is_wanted = |name: &String| {
                let call = format!("({name} ");
                functions.iter().all(|function| function.name != *name)
                    && (Some(name) == occurrences.as_ref()
                        || text.contains(&call)
                        || functions.iter().any(|function| function.body.contains(&call)))
            };
            let known = self.sums.known().clone();
            let mut named = known.into_iter().enumerate().map(|(at, it)| (format!("sum{at}"), it));
            let Some((name, summand)) = named.find(|(name, _)| is_wanted(name)) else { break };
            functions.push(SumFunction::new(name, summand, self));
        }
        let facts = facts::all(&functions, occurrences.as_deref(), detail.unfoldings);
        (functions, facts)
    }

    /// `text`, between the declarations of the sums in it and the facts about them. These terms or
    /// their clones must have made it, and it must define whatever its summands call.
    pub(super) fn with_sums(&self, text: &str, detail: Detail) -> String {
        let (functions, facts) = self.sum_theory(text, detail);
        let permutation = if text.contains("(perm ") { facts::PERMUTATION } else { "" };
        format!(
            "{permutation}{}{text}{}{}",
            functions.iter().map(SumFunction::declarations).join(""),
            functions.iter().map(SumFunction::summand_definition).join(""),
            facts.iter().map(Fact::assertion).join("")
        )
    }
}
