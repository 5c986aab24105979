//! How a cell reads in a table or on an arc.

use std::fmt::Display;
use std::hash::Hash;

use super::Machine;
use crate::algebra::notation::relation_lines;
use crate::algebra::{Count, FiniteRelation, MinPlus, Regex, Relation, Semiring, Words};

/// A semiring whose values can be shown.
pub trait Cell: Semiring {
    /// The text of a value that is not zero. It may have several lines.
    fn label(&self) -> String;

    /// The same as a book sets it on an arc, unless it is program text.
    fn caption(&self) -> Option<String> {
        None
    }
}

impl<T: Cell> Machine<T> {
    /// The same machine with the text of each cell in its place.
    pub fn labels(&self) -> Machine<String> {
        self.map_cells(|_, cell| cell.label())
    }

    /// The same machine with the caption of each cell in its place, if the cells have captions.
    pub fn captions(&self) -> Option<Machine<String>> {
        let has_captions = self.written_cells().all(|(_, _, cell)| cell.caption().is_some());
        has_captions.then(|| self.map_cells(|_, cell| cell.caption().unwrap_or_default()))
    }
}

macro_rules! displayed {
    ($($type:ty),*) => {$(
        impl Cell for $type {
            fn label(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

displayed!(MinPlus, Count);

impl Cell for Words {
    fn label(&self) -> String {
        self.to_string()
    }

    fn caption(&self) -> Option<String> {
        Some(self.captions().join(", "))
    }
}

impl Cell for bool {
    fn label(&self) -> String {
        u8::from(*self).to_string()
    }
}

impl<D: Ord + Clone + Display> Cell for FiniteRelation<D> {
    fn label(&self) -> String {
        self.to_string()
    }
}

impl<A: Eq + Hash + Display> Cell for Regex<A> {
    /// As a relation, with an alternative on each line.
    fn label(&self) -> String {
        relation_lines(self).join("\n")
    }
}

impl<D> Cell for Relation<D> {
    fn label(&self) -> String {
        self.0.label()
    }
}
