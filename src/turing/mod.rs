//! Turing machines: each cell is a set of rules on one tape or several.

mod builder;
mod explore;
mod forever;
mod history;
mod kind;
mod leap;
mod overlap;
mod rule;
mod run;
mod shared_tapes;
mod stretch;
mod table;
mod tape;
mod unread;

use std::sync::Arc;

pub use builder::TuringBuilder;
pub(crate) use explore::Effort;
pub(crate) use history::History;
pub(crate) use rule::spell_symbol;
pub use rule::{Action, Move, Read, Rule, Write};
pub use stretch::Stretch;
pub use tape::Tape;

use crate::algebra::{Matrix, Regex, Relation};
use crate::{Dsm, Machine, StateId};

/// A Turing machine, deterministic or not. Entering a final state halts it.
///
/// ```
/// use matrix_code::turing::{Move::*, Turing};
/// use matrix_code::Budget;
///
/// let increment = Turing::builder("increment")
///     .quintuple("S", '1', "S", '1', Right)
///     .quintuple("S", '_', "H", '1', Stay)
///     .build()?;
/// let run = increment.run("111", Budget::default());
/// assert_eq!((run.data[0].to_string(), run.steps), ("1111".into(), 4));
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Turing {
    pub(crate) machine: Machine<Regex<Rule>>,
    /// The rules that can be taken from each state, with their targets.
    columns: Vec<Vec<(StateId, Rule)>>,
    pub(crate) setup: Setup,
}

/// The tapes, and how an input is laid on the first.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Setup {
    pub tapes: usize,
    pub blank: char,
    pub head: i64,
    pub input: Option<String>,
    /// Other ways to type the blank in an input.
    pub aliases: Vec<char>,
    /// In an input, it stands before the square that the head starts on.
    pub marker: Option<char>,
}

impl Turing {
    /// Starts a machine with no rules, the blank `_` and its head on square 0.
    pub fn builder(name: &str) -> TuringBuilder {
        TuringBuilder::new(name)
    }

    /// The matrix, with its states. Each cell that the author wrote is a sum of rules.
    pub fn machine(&self) -> &Machine<Regex<Rule>> {
        &self.machine
    }

    /// Each rule, between its state and its next state.
    pub fn quintuples(&self) -> impl Iterator<Item = (StateId, &Rule, StateId)> {
        let cells = self.machine.written_cells();
        cells.flat_map(|(from, to, cell)| cell.atoms().map(move |rule| (from, rule, to)))
    }

    /// The number of tapes.
    pub fn tape_count(&self) -> usize {
        self.setup.tapes
    }

    /// The symbol on every square that was never written.
    pub fn blank(&self) -> char {
        self.setup.blank
    }

    /// The input that the machine's file suggests.
    pub fn default_input(&self) -> Option<&str> {
        self.setup.input.as_deref()
    }

    /// The same machine, starting with its first head on another square.
    #[must_use]
    pub fn with_head(mut self, square: i32) -> Self {
        self.setup.head = square.into();
        self
    }

    /// The tapes as a run on `input` finds them: the input on the first, and the others blank.
    pub fn tapes(&self, input: &str) -> Vec<Tape> {
        let Setup { blank, ref aliases, marker, .. } = self.setup;
        let marked = input.chars().position(|c| Some(c) == marker);
        let symbols = input.chars().filter(|&c| Some(c) != marker);
        let squares = symbols.map(|c| if aliases.contains(&c) { blank } else { c }).collect();
        let head = marked.map_or(self.setup.head, |square| square as i64);
        let mut tapes = vec![Tape { squares, ..Tape::new("", blank, head) }];
        tapes.resize(self.setup.tapes, Tape::new("", blank, 0));
        tapes
    }

    /// The same machine as a DSM whose data state is the [tapes](Self::tapes).
    pub fn to_dsm(&self) -> Dsm<Vec<Tape>> {
        let columns = Arc::new(self.columns.clone());
        let live = self.live_machine();
        let cells = live.matrix().cells().map(|(from, to, cell)| {
            let relation = cell.evaluate(|rule| {
                let (rule, columns) = (rule.clone(), columns.clone());
                Relation::new(&rule.to_string(), move |mut tapes: Vec<Tape>| {
                    let scanned: Vec<_> = tapes.iter().map(Tape::scanned).collect();
                    rule.applies(&scanned, columns[from].iter().map(|rival| &rival.1)).then(|| {
                        tapes
                            .iter_mut()
                            .zip(&rule.0)
                            .for_each(|(tape, action)| tape.perform(action));
                        tapes
                    })
                })
            });
            (from, to, relation)
        });
        live.with_matrix(Matrix::from_cells(live.matrix().size(), cells))
    }

    /// The matrix without the rules that leave a final state, which are never taken.
    pub(crate) fn live_machine(&self) -> Machine<Regex<Rule>> {
        let machine = &self.machine;
        let cells = machine.matrix().cells().filter(|&(from, to, _)| {
            !machine.is_final(StateId::new(from)) || machine.is_fresh(StateId::new(to))
        });
        let cells = cells.map(|(from, to, cell)| (from, to, cell.clone()));
        machine.with_matrix(Matrix::from_cells(machine.matrix().size(), cells))
    }

    /// The rules that can be taken from `state`, with their targets.
    pub(crate) fn rules(&self, state: StateId) -> &[(StateId, Rule)] {
        &self.columns[state.index()]
    }

    /// The rules that apply in `state` when the heads scan `scanned`.
    pub(crate) fn applicable<'a>(
        &'a self,
        state: StateId,
        scanned: &[char],
    ) -> impl Iterator<Item = &'a (StateId, Rule)> {
        let column = &self.columns[state.index()];
        column.iter().filter(|(_, rule)| rule.applies(scanned, column.iter().map(|rival| &rival.1)))
    }
}
