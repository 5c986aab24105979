//! Named states, S and H around a [`Matrix`]: what every kind of machine has in common.

mod builder;
mod cell;
mod contrast;
mod doubts;
mod graph;
mod kind;
mod normal_form;
mod outline;
mod paths;
mod placement;
mod run;
pub(crate) mod search;
mod trial;

use std::collections::BTreeMap;

pub use builder::Builder;
pub(crate) use builder::unused_name;
pub use cell::Cell;
pub(crate) use contrast::Contrast;
pub use contrast::Difference;
pub use doubts::Doubt;
pub use graph::MarkedState;
pub(crate) use kind::Paragraph;
pub use kind::{Facts, Kind, Trials};
pub use normal_form::NormalForm;
pub use outline::Outline;
pub(crate) use outline::OutlineNode;
pub use paths::View;
pub(crate) use placement::{Placement, Point};
pub use run::{Configuration, Outcome, Run};
pub(crate) use trial::{ECHOED, REACH};
pub use trial::{Keys, Snapshot, Strip, Trial};

use crate::algebra::{Matrix, Semiring, StarSemiring};

/// A control state of one machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// Its index in the machine's matrix, and in its [graph](Machine::graph).
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A matrix δ with named states, a start S that no cell enters and a halt H that no cell leaves.
/// It means δ\*\[S,H\].
///
/// Where the author's machine is not of that form, the matrix has a *fresh* S or H, joined to the
/// author's states by identity cells. Those cells are not steps and are not drawn.
///
/// ```
/// use matrix_code::{Machine, algebra::MinPlus};
///
/// let route: Machine<MinPlus> = Machine::builder("route")
///     .cell("S", "A", MinPlus::new(2))
///     .cell("A", "H", MinPlus::new(3))
///     .cell("S", "H", MinPlus::new(9))
///     .build();
/// assert_eq!(route.meaning(), MinPlus::new(5));
/// ```
#[derive(Clone, Debug)]
pub struct Machine<T> {
    name: String,
    /// The author's states come first, then any fresh ones.
    names: Vec<String>,
    written: usize,
    start: StateId,
    halt: StateId,
    /// What the author made of each state, which a power or a closure of the matrix cannot tell.
    is_initial: Vec<bool>,
    is_final: Vec<bool>,
    matrix: Matrix<T>,
    notes: BTreeMap<StateId, String>,
    pub(crate) placement: Placement,
}

impl<T: Semiring> Machine<T> {
    /// Starts a machine with no cells.
    pub fn builder(name: &str) -> Builder<T> {
        Builder::new(name)
    }

    /// The machine whose matrix is δⁿ, with the same states.
    #[must_use]
    pub fn power(&self, n: u64) -> Self {
        self.with_matrix(self.matrix.power(n))
    }
}

impl<T: StarSemiring> Machine<T> {
    /// The machine whose matrix is δ\*, with the same states.
    #[must_use]
    pub fn closure(&self) -> Self {
        self.with_matrix(self.matrix.closure())
    }

    /// δ\*\[S,H\].
    pub fn meaning(&self) -> T {
        self.matrix.closure_at(self.start.index(), self.halt.index())
    }
}

impl<T> Machine<T> {
    /// The machine's own name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// δ, indexed by [`StateId::index`].
    pub fn matrix(&self) -> &Matrix<T> {
        &self.matrix
    }

    /// S.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// H.
    pub fn halt(&self) -> StateId {
        self.halt
    }

    /// Every state, fresh ones last.
    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<T> {
        (0..self.names.len()).map(StateId::new)
    }

    /// The state of that name.
    pub fn state(&self, name: &str) -> Option<StateId> {
        self.names.iter().position(|known| known == name).map(StateId::new)
    }

    /// The name of `state`. No two states share one.
    pub fn state_name(&self, state: StateId) -> &str {
        &self.names[state.index()]
    }

    /// Whether `state` is an S or an H that the author did not write.
    pub fn is_fresh(&self, state: StateId) -> bool {
        state.index() >= self.written
    }

    /// Whether the author made `state` a start state.
    pub fn is_initial(&self, state: StateId) -> bool {
        self.is_initial[state.index()]
    }

    /// Whether the author made `state` a final state.
    pub fn is_final(&self, state: StateId) -> bool {
        self.is_final[state.index()]
    }

    /// δ\[from, to\], unless it is empty.
    pub fn cell(&self, from: StateId, to: StateId) -> Option<&T> {
        self.matrix.get(from.index(), to.index())
    }

    /// The text that tables and diagrams put beside `state`, such as its condition.
    pub fn note(&self, state: StateId) -> Option<&str> {
        self.notes.get(&state).map(String::as_str)
    }

    /// The same machine with each cell read in another semiring.
    pub fn map<U: Semiring>(&self, read: impl FnMut(&T) -> U) -> Machine<U> {
        self.with_matrix(self.matrix.map(read))
    }

    /// The same cells with other values. `read` is also told whether a cell is a step.
    pub(crate) fn map_cells<U>(&self, mut read: impl FnMut(bool, &T) -> U) -> Machine<U> {
        let is_step = |from, to| self.is_step(StateId::new(from), StateId::new(to));
        self.with_matrix(self.matrix.map_cells(|from, to, cell| read(is_step(from, to), cell)))
    }

    pub(crate) fn with_matrix<U>(&self, matrix: Matrix<U>) -> Machine<U> {
        Machine {
            name: self.name.clone(),
            names: self.names.clone(),
            written: self.written,
            start: self.start,
            halt: self.halt,
            is_initial: self.is_initial.clone(),
            is_final: self.is_final.clone(),
            matrix,
            notes: self.notes.clone(),
            placement: self.placement.clone(),
        }
    }

    /// The same machine with each note joined to its state's name, as in `q/x`.
    pub(crate) fn with_notes_in_names(mut self, separator: &str) -> Self {
        for (state, note) in std::mem::take(&mut self.notes) {
            self.names[state.index()] += &format!("{separator}{note}");
        }
        self
    }

    /// The author's start state, or the first of several.
    pub(crate) fn first_initial(&self) -> StateId {
        match self.column(self.start).next() {
            Some((first, _)) if self.is_fresh(self.start) => first,
            _ => self.start,
        }
    }

    /// The states that the author wrote.
    pub(crate) fn written_states(&self) -> impl ExactSizeIterator<Item = StateId> + use<T> {
        (0..self.written).map(StateId::new)
    }

    /// The cells that the author wrote.
    pub(crate) fn written_cells(&self) -> impl Iterator<Item = (StateId, StateId, &T)> {
        self.written_states().flat_map(|from| {
            let written = self.column(from).filter(|&(to, _)| !self.is_fresh(to));
            written.map(move |(to, cell)| (from, to, cell))
        })
    }

    /// The cells that leave `from`, which the paper prints as a column.
    pub(crate) fn column(&self, from: StateId) -> impl Iterator<Item = (StateId, &T)> {
        self.matrix.cells_from(from.index()).map(|(to, cell)| (StateId::new(to), cell))
    }

    /// Whether a transition counts as a step.
    pub(crate) fn is_step(&self, from: StateId, to: StateId) -> bool {
        !self.is_fresh(from) && !self.is_fresh(to)
    }
}
