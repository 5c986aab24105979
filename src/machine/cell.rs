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
}

impl<T: Cell> Machine<T> {
    /// The same machine with the text of each cell in its place.
    pub fn labels(&self) -> Machine<String> {
        self.map_cells(|_, cell| cell.label())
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

displayed!(Words, MinPlus, Count);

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
