//! The cells of a table that have more than one entry.

use itertools::Itertools;

use super::{ParseTable, TableAction};
use crate::algebra::bits;
use crate::grammar::Symbol;

/// A cell in which a parser has a choice. [`ParseTable::explain`] puts it into words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The state, or for LL(1) the variable.
    pub row: usize,
    /// The terminal, or `None` at the end of the input.
    pub lookahead: Option<usize>,
    /// Two or more. A shift is the first.
    pub actions: Vec<TableAction>,
}

impl ParseTable<'_> {
    /// Whether some cell has two entries, so that the grammar is not of this class.
    pub fn has_conflicts(&self) -> bool {
        self.conflicts().next().is_some()
    }

    /// Every conflict, row by row.
    pub fn conflicts(&self) -> impl Iterator<Item = Conflict> {
        (0..self.rows()).flat_map(move |row| {
            let contested = self.sets.members(&self.contested(row)).collect_vec();
            contested.into_iter().map(move |lookahead| Conflict {
                row,
                lookahead,
                actions: self.actions(row, lookahead).collect(),
            })
        })
    }

    pub(crate) fn conflict_count(&self) -> usize {
        let words = (0..self.rows()).flat_map(|row| self.contested(row));
        words.map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the grammar is LR(1), if this LALR(1) table tells. Merging states makes no conflict
    /// with a shift, and none with accepting, that was not there before.
    pub(crate) fn settles_lr1(&self) -> Option<bool> {
        let is_old = |row| {
            self.sets.members(&self.contested(row)).any(|lookahead| {
                !matches!(self.actions(row, lookahead).next(), Some(TableAction::Reduce(_)))
            })
        };
        match self.has_conflicts() {
            true => (0..self.rows()).any(is_old).then_some(false),
            false => Some(true),
        }
    }

    /// The lookaheads on which a row has two entries.
    fn contested(&self, row: usize) -> Vec<u32> {
        let mut taken = vec![0; self.sets.width()];
        let mut contested = taken.clone();
        for &(symbol, _) in self.automaton.arcs.get(row).into_iter().flatten() {
            if let Symbol::Terminal(terminal) = symbol {
                bits::insert(&mut taken, terminal);
            }
        }
        for (_, lookaheads) in &self.choices[row] {
            for ((contested, taken), more) in contested.iter_mut().zip(&mut taken).zip(lookaheads) {
                *contested |= *taken & more;
                *taken |= more;
            }
        }
        contested
    }
}
