//! Collects named cells, and brings them into the paper's form.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{Machine, StateId};
use crate::algebra::{Matrix, Semiring};

/// Builds a machine `M` with cells `T`, one call for each cell.
///
/// States come into being as they are named. The start is `S` and the halt is `H`, unless
/// [`start`](Self::start) and [`finals`](Self::finals) say otherwise.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder<T, M = Machine<T>> {
    name: String,
    names: IndexSet<String, FxBuildHasher>,
    /// The states whose names are ours.
    invented: FxHashSet<usize>,
    starts: Option<Vec<String>>,
    finals: Option<Vec<String>>,
    notes: BTreeMap<StateId, String>,
    pub(crate) cells: Vec<(usize, usize, T)>,
    /// Whether even a lone final state is joined to H by a cell.
    pub(crate) needs_fresh_halt: bool,
    product: PhantomData<fn() -> M>,
}

/// `wanted`, or a primed form of it that is not in use. Numbers are tried from `count` on, so
/// many states may want one name without each trying what the others took.
pub(crate) fn unused_name(wanted: &str, count: usize, is_used: impl Fn(&str) -> bool) -> String {
    let primed = (0..3).map(|primes| format!("{wanted}{}", "'".repeat(primes)));
    let numbered = (count..).map(|number| format!("{wanted}'{number}"));
    primed.chain(numbered).find(|name| !is_used(name)).expect("the numbers never run out")
}

impl<T: Semiring, M> Builder<T, M> {
    pub(crate) fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            names: IndexSet::default(),
            invented: FxHashSet::default(),
            starts: None,
            finals: None,
            notes: BTreeMap::new(),
            cells: Vec::new(),
            needs_fresh_halt: false,
            product: PhantomData,
        }
    }

    /// Adds `value` to δ\[from, to\].
    pub fn cell(mut self, from: &str, to: &str, value: impl Into<T>) -> Self {
        self.add_cell(from, to, value.into());
        self
    }

    /// Makes `state` a start state, in the place of `S`. There may be several.
    pub fn start(mut self, state: &str) -> Self {
        self.add_starts([state.into()]);
        self
    }

    /// Makes `states` final, in the place of `H`.
    pub fn finals<'a>(mut self, states: impl IntoIterator<Item = &'a str>) -> Self {
        self.add_finals(states.into_iter().map(String::from));
        self
    }

    /// Puts `text` beside `state` in tables and diagrams.
    pub fn note(mut self, state: &str, text: &str) -> Self {
        self.add_note(state, text.into());
        self
    }

    /// The number of the state that the author calls `state`.
    pub(crate) fn intern(&mut self, state: &str) -> usize {
        match self.names.get_index_of(state) {
            Some(known) if !self.invented.contains(&known) => return known,
            // The author's claim to a name comes first.
            Some(ours) => _ = self.names.replace_index(ours, self.unused(state)),
            None => {}
        }
        self.names.insert_full(state.into()).0
    }

    /// A new state, named as like `wanted` as can be.
    pub(crate) fn add_state(&mut self, wanted: &str) -> usize {
        let state = self.names.insert_full(self.unused(wanted)).0;
        self.invented.insert(state);
        state
    }

    fn unused(&self, wanted: &str) -> String {
        unused_name(wanted, self.names.len(), |name| self.names.contains(name))
    }

    /// A new state that the author can refer to as `wanted`, unless another has that name.
    pub(crate) fn add_namesake(&mut self, wanted: &str) -> usize {
        let name = self.unused(wanted);
        self.intern(&name)
    }

    pub(crate) fn name_of(&self, state: usize) -> &str {
        &self.names[state]
    }

    /// Makes a state the start, even one whose name is ours.
    pub(crate) fn start_at(&mut self, state: usize) {
        self.invented.remove(&state);
        self.add_starts([self.names[state].clone()]);
    }

    pub(crate) fn size(&self) -> usize {
        self.names.len() + self.cells.len()
    }

    pub(crate) fn add_cell(&mut self, from: &str, to: &str, value: T) {
        let cell = (self.intern(from), self.intern(to), value);
        self.cells.push(cell);
    }

    pub(crate) fn add_starts(&mut self, states: impl IntoIterator<Item = String>) {
        self.starts.get_or_insert_default().extend(states);
    }

    pub(crate) fn add_finals(&mut self, states: impl IntoIterator<Item = String>) {
        self.finals.get_or_insert_default().extend(states);
    }

    pub(crate) fn add_note(&mut self, state: &str, text: String) {
        let state = self.intern(state);
        self.set_note(state, text);
    }

    pub(crate) fn set_note(&mut self, state: usize, text: String) {
        self.notes.insert(StateId::new(state), text);
    }

    /// For a kind whose runs may end in any state, so that none is marked as final.
    pub(crate) fn finish_halting_anywhere(mut self) -> Machine<T> {
        self.finals = Some(Vec::new());
        let [starts, _] = self.ends();
        self.starts = Some(starts.into_iter().map(|state| self.names[state].clone()).collect());
        self.invented.clear();
        self.finals = Some(self.names.iter().cloned().collect());
        let mut machine = self.finish();
        machine.is_final.fill(false);
        machine
    }

    fn ends(&mut self) -> [Vec<usize>; 2] {
        [(self.starts.take(), "S"), (self.finals.take(), "H")].map(|(given, default)| {
            let names = given.unwrap_or_else(|| vec![default.into()]);
            names.iter().map(|name| self.intern(name)).sorted().dedup().collect()
        })
    }

    pub(crate) fn finish(mut self) -> Machine<T> {
        let [starts, finals] = self.ends();
        let written = self.names.len();
        self.cells.retain(|cell| !cell.2.is_zero());
        let start = match starts[..] {
            [only] if !finals.contains(&only) && self.cells.iter().all(|c| c.1 != only) => only,
            _ => {
                let fresh = self.add_state("S");
                self.cells.extend(starts.iter().map(|&state| (fresh, state, T::one())));
                fresh
            }
        };
        let halt = match finals[..] {
            [only] if !self.needs_fresh_halt && self.cells.iter().all(|c| c.0 != only) => only,
            _ => {
                let fresh = self.add_state("H");
                self.cells.extend(finals.iter().map(|&state| (state, fresh, T::one())));
                fresh
            }
        };
        let marks = |marked: Vec<usize>| {
            let mut marks = vec![false; self.names.len()];
            marked.into_iter().for_each(|state| marks[state] = true);
            marks
        };
        Machine {
            is_initial: marks(starts),
            is_final: marks(finals),
            name: self.name,
            matrix: Matrix::from_cells(self.names.len(), self.cells),
            names: self.names.into_iter().collect(),
            written,
            start: StateId::new(start),
            halt: StateId::new(halt),
            notes: self.notes,
            placement: Default::default(),
        }
    }
}

impl<T: Semiring> Builder<T> {
    /// The machine, with a fresh S or H where the paper's form needs one.
    pub fn build(self) -> Machine<T> {
        self.finish()
    }
}
