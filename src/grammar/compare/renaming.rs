//! Whether two grammars are the same up to the names of their variables.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use itertools::Either;
use rustc_hash::FxBuildHasher;

use crate::grammar::{Grammar, Symbol};

impl Grammar {
    /// Whether the starts fall together in the coarsest partition of both grammars' variables in
    /// which variables of one class have the same bodies, class for class. It says no if that takes
    /// more than `effort`.
    pub(super) fn is_renaming_of(&self, other: &Self, mut effort: usize) -> bool {
        if self.rules == other.rules && self.terminals == other.terminals {
            return true;
        }
        let both = [self, other];
        let mut classes = both.map(|grammar| vec![0; grammar.variables.len()]);
        let mut count = 1;
        while let Some(rest) = effort.checked_sub(self.symbol_count() + other.symbol_count()) {
            effort = rest;
            let mut signatures = IndexSet::<_, FxBuildHasher>::default();
            classes = [0, 1].map(|side| {
                let class = |head| {
                    let bodies = both[side].bodies_by_class(head, &classes[side]);
                    signatures.insert_full((classes[side][head], bodies)).0
                };
                (0..classes[side].len()).map(class).collect()
            });
            if classes[0][Self::START] != classes[1][Self::START] {
                return false;
            }
            if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
                return true;
            }
        }
        false
    }

    fn bodies_by_class(
        &self,
        head: usize,
        classes: &[usize],
    ) -> BTreeSet<Vec<Either<&str, usize>>> {
        let key = |&symbol| match symbol {
            Symbol::Terminal(_) => Either::Left(self.text_of(symbol)),
            Symbol::Variable(variable) => Either::Right(classes[variable]),
        };
        self.rules_of(head).iter().map(|rule| rule.body.iter().map(key).collect()).collect()
    }
}
