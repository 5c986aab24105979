//! Finite-state machines: each cell is a finite set of words.
//!
//! An [`Fsm`] is its matrix. It also keeps a compact copy for the algorithms, and a machine that
//! an algorithm makes gets its matrix only when somebody asks for it.

pub(crate) mod alphabet;
mod anchors;
mod cells;
mod compare;
pub(crate) mod constructions;
pub(crate) mod counting;
pub(crate) mod derivatives;
pub(crate) mod from_expression;
pub(crate) mod hopcroft;
mod inclusion;
pub(crate) mod intern;
mod kind;
pub(crate) mod legend;
mod letters;
mod listing;
mod minimize;
mod monoid;
mod names;
mod nerode;
pub(crate) mod nfa;
mod normal;
mod operations;
mod placement;
mod product;
mod properties;
mod pumping;
pub(crate) mod quotient;
mod reshape;
mod run;
mod scanner;
mod shuffle;
mod simulation;
mod sink;
pub(crate) mod solving;
mod spelling;
mod stepper;
pub(crate) mod subsets;
pub(crate) mod substitution;
pub(crate) mod syntax;
pub(crate) mod terms;
pub(crate) mod to_expression;
pub(crate) mod vectors;
pub(crate) mod written;

use std::borrow::Cow;
use std::sync::OnceLock;

pub use compare::{Side, Witness};
pub use constructions::AutomatonMethod;
pub use monoid::Monoid;
pub use nerode::NerodeClass;
use nfa::Nfa;
pub use pumping::{Pumping, Split};
pub use solving::ExpressionMethod;
pub use substitution::Substitution;
pub use syntax::Syntax;
pub use written::WrittenExpression;

use crate::algebra::words::match_prefix;
use crate::algebra::{CharSet, Regex, Relation, Semiring, Words};
use crate::machine::{Builder, Placement};
use crate::{Dsm, Machine, Result, StateId};

/// A finite-state machine, deterministic or not.
///
/// ```
/// use matrix_code::Fsm;
///
/// // The textbook form: any start state, and any number of final states.
/// let even = Fsm::builder("even")
///     .start("e")
///     .finals(["e"])
///     .cell("e", "o", 'a')
///     .cell("o", "e", 'a')
///     .build()?;
/// assert!(even.accepts("aaaa") && !even.accepts("aaa"));
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Fsm {
    name: String,
    /// Numbers the author's states as the matrix does.
    pub(crate) nfa: Nfa,
    machine: OnceLock<Machine<Words>>,
    /// Stands in for the placement of `machine` until that is made.
    early_placement: Placement,
    /// Made for the first long word, with whether its states are this machine's own.
    scanner: OnceLock<Option<Box<(scanner::Scanner, bool)>>>,
    /// The expression that it was read from, while it [is open](Self::is_open).
    open: Option<Regex<terms::Term>>,
}

impl Fsm {
    /// Starts a machine with no cells.
    pub fn builder(name: &str) -> Builder<Words, Self> {
        Builder::new(name)
    }

    /// The FSM with this matrix. Its alphabet is the symbols that occur.
    ///
    /// # Errors
    ///
    /// If its classes overlap in so many ways that it passes the limit on arcs.
    pub fn new(machine: Machine<Words>) -> Result<Self> {
        Self::with_declared_alphabet(machine, &CharSet::default())
    }

    pub(crate) fn with_declared_alphabet(machine: Machine<Words>, more: &CharSet) -> Result<Self> {
        let nfa = cells::compact(&machine, more)?;
        Ok(Self {
            name: machine.name().into(),
            nfa,
            machine: machine.into(),
            early_placement: Placement::default(),
            scanner: OnceLock::new(),
            open: None,
        })
    }

    /// The machine's own name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The matrix, with its states.
    pub fn machine(&self) -> &Machine<Words> {
        self.machine.get_or_init(|| self.expand())
    }

    /// The number of states, without a fresh S or H.
    pub fn state_count(&self) -> usize {
        self.nfa.named()
    }

    /// The name of `state`.
    pub fn state_name(&self, state: StateId) -> Cow<'_, str> {
        match state.index() < self.state_count() {
            true => self.nfa.name(state.0),
            false => self.machine().state_name(state).into(),
        }
    }

    /// The symbols over which a complement is taken and a machine is complete.
    pub fn alphabet(&self) -> CharSet {
        self.nfa.alphabet.chars()
    }

    /// The language δ\*\[S,H\], as the closure gives it. For one to read, take
    /// [`to_expression`](Self::to_expression).
    pub fn language(&self) -> Regex<CharSet> {
        self.machine().map(Words::to_regex).meaning()
    }

    /// The same machine as a DSM, whose data state is the input that remains. It accepts a word
    /// when it relates that word to the empty one.
    pub fn to_dsm(&self) -> Dsm<String> {
        self.machine().map(|cell| {
            if *cell == Words::one() {
                return Relation::one();
            }
            let words = cell.clone();
            Relation::new(&cell.to_string(), move |input: String| {
                let lengths = words.patterns().filter_map(|word| match_prefix(word, &input));
                lengths.map(|length| input[length..].to_owned()).collect::<Vec<_>>()
            })
        })
    }
}

impl Builder<Words, Fsm> {
    /// Puts a copy of `inner` in the place of a cell, with `from` as its S and `to` as its H.
    pub fn substitute(mut self, from: &str, to: &str, inner: &Fsm) -> Self {
        let ends = (self.intern(from), self.intern(to));
        self.add_machine(ends, inner.name(), inner.machine());
        self
    }

    /// The machine.
    ///
    /// # Errors
    ///
    /// As for [`Fsm::new`].
    pub fn build(self) -> Result<Fsm> {
        Fsm::new(self.finish())
    }

    /// Nothing enters the inner S and nothing leaves the inner H, so they can be the outer states
    /// themselves, whatever other cells those have.
    pub(crate) fn add_machine(&mut self, ends: (usize, usize), name: &str, inner: &Machine<Words>) {
        let place = |state| match state {
            _ if state == inner.start() => ends.0,
            _ if state == inner.halt() => ends.1,
            _ => self.add_state(&format!("{name}.{}", inner.state_name(state))),
        };
        let places: Vec<_> = inner.states().map(place).collect();
        let cells = inner.matrix().cells();
        self.cells.extend(cells.map(|(from, to, cell)| (places[from], places[to], cell.clone())));
    }
}
