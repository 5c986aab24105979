//! Pushdown automata: each cell is a set of moves that read, pop and push.

mod from_grammar;
mod kind;
mod moves;
mod properties;
mod run;
mod search;
mod to_grammar;
mod wiring;

use std::sync::Arc;

use indexmap::IndexSet;
use itertools::Itertools;
pub use moves::{StackMove, Store};
use wiring::Wiring;

use crate::algebra::{Regex, Relation};
use crate::machine::unused_name;
use crate::{Dsm, Machine, StateId};

/// A pushdown automaton, deterministic or not. It accepts once the whole word is read: in a final
/// state, or else [with an empty stack](Self::with_empty_stack).
///
/// ```
/// use matrix_code::{Budget, Pda};
///
/// let nested: Pda = "pda nested
/// start p
/// bottom S
/// accept by empty stack
/// p -> p: a, S -> SB | ε, S -> ε | b, B -> ε".parse()?;
/// assert!(nested.run("aabb", Budget::default()).is_success());
/// assert_eq!(nested.to_grammar(Budget::default())?.variables(), ["S", "[p,S,p]", "[p,B,p]"]);
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pda {
    pub(crate) machine: Machine<Regex<StackMove>>,
    bottom: Option<Arc<str>>,
    by_empty_stack: bool,
    /// Each move once, between its state and its next state, in the order of the states.
    moves: Vec<(StateId, StackMove, StateId)>,
    wiring: Wiring,
}

impl Pda {
    /// Each cell of `machine` is a sum of moves. It accepts by final state.
    pub(crate) fn new(machine: Machine<Regex<StackMove>>, bottom: Option<Arc<str>>) -> Self {
        let cells = machine.written_cells();
        let moves = cells.flat_map(|(from, to, cell)| {
            cell.atoms().unique().map(move |step| (from, step.clone(), to))
        });
        let moves = moves.collect_vec();
        let wiring = Wiring::new(&machine, bottom.as_ref(), &moves);
        Self { machine, bottom, by_empty_stack: false, moves, wiring }
    }

    /// The same machine, accepting in any state if its stack is empty, and not by final state.
    #[must_use]
    pub fn with_empty_stack(self) -> Self {
        Self { by_empty_stack: true, ..self }
    }

    /// Whether it accepts by empty stack.
    pub fn accepts_by_empty_stack(&self) -> bool {
        self.by_empty_stack
    }

    /// The matrix, with its states. Each cell that the author wrote is a sum of moves.
    pub fn machine(&self) -> &Machine<Regex<StackMove>> {
        &self.machine
    }

    /// The symbol on the stack at the start, unless that starts empty.
    pub fn bottom(&self) -> Option<&str> {
        self.bottom.as_deref()
    }

    /// Each move, between its state and its next state.
    pub fn moves(&self) -> impl Iterator<Item = (StateId, &StackMove, StateId)> {
        self.moves.iter().map(|(from, step, to)| (*from, step, *to))
    }

    /// The data state in which a run starts.
    pub fn first_store(&self) -> Store {
        Store { consumed: 0, stack: self.bottom.iter().cloned().collect() }
    }

    /// The same machine on `word`, as a DSM that starts from the [first store](Self::first_store).
    /// One more step, to a halt of its own, checks that the word is accepted.
    pub fn to_dsm(&self, word: &str) -> Dsm<Store> {
        let name = |state| self.machine.state_name(state);
        let states = self.machine.written_states();
        let halt = unused_name("H", states.len(), |name| self.machine.state(name).is_some());
        let mut builder = Dsm::builder(self.machine.name()).finals([halt.as_str()]);
        states.for_each(|state| _ = builder.intern(name(state)));
        builder.add_starts(self.starts().map(|state| name(state).into()));
        let word: Arc<str> = word.into();
        for (from, step, to) in self.moves.iter().cloned() {
            let word = word.clone();
            let relation = Relation::new(&step.to_string(), move |mut store: Store| {
                step.applies(&word, &store).then(|| {
                    store.perform(&step);
                    store
                })
            });
            builder.add_cell(name(from), name(to), relation);
        }
        let (length, by_empty_stack) = (word.len(), self.by_empty_stack);
        for state in self.accepting_states() {
            let is_done = move |store: &Store| {
                store.consumed == length && (!by_empty_stack || store.stack.is_empty())
            };
            builder.add_cell(name(state), &halt, Relation::guard("accept", is_done));
        }
        builder.build()
    }

    pub(crate) fn starts(&self) -> impl Iterator<Item = StateId> {
        self.machine.written_states().filter(|&state| self.machine.is_initial(state))
    }

    fn may_accept_in(&self, state: StateId) -> bool {
        self.by_empty_stack || self.machine.is_final(state)
    }

    fn accepting_states(&self) -> impl Iterator<Item = StateId> {
        self.machine.written_states().filter(|&state| self.may_accept_in(state))
    }

    /// The bottom comes first.
    pub(crate) fn stack_symbols(&self) -> &IndexSet<Arc<str>> {
        &self.wiring.symbols
    }
}
