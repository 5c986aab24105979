//! Mealy and Moore machines: each cell is a set of moves that read a word and write one.

mod compare;
mod constructions;
mod kind;
mod minimize;
mod run;

use std::fmt;

use itertools::Itertools;
pub use run::Transcript;

use crate::algebra::Regex;
use crate::algebra::words::caption_of_word;
use crate::machine::Builder;
use crate::text::quote;
use crate::{Error, Machine, Result, StateId};

/// Reads a word and writes one. It displays as a book sets it: `a/x`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct OutputMove {
    /// What it takes from the input.
    pub read: String,
    /// What it adds to the output. In a Moore machine, that is the output of its next state.
    pub write: String,
}

impl fmt::Display for OutputMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", caption(&self.read), caption(&self.write))
    }
}

/// An input or an output as a book sets it.
pub(crate) fn caption(word: &str) -> String {
    match caption_of_word(word) {
        shown if word.contains('/') && !shown.starts_with('‘') => format!("‘{shown}’"),
        shown => shown,
    }
}

/// A Mealy machine, whose moves have outputs, or a Moore machine, whose states have them. A run
/// may end in any state, and fails only where no move reads on.
///
/// ```
/// use matrix_code::{Budget, Transducer};
///
/// let flip = Transducer::mealy("flip", "p", [("p", "0", "1", "p"), ("p", "1", "0", "p")]);
/// assert_eq!(flip.run("001", Budget::default()).data.output(), "110");
///
/// let parity: Transducer = "moore parity
/// start even
/// even: 0
/// odd: 1
/// even -> odd: a
/// odd -> even: a".parse()?;
/// assert_eq!(parity.run("aaa", Budget::default()).data.output(), "0101");
/// # Ok::<(), matrix_code::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transducer {
    pub(crate) machine: Machine<Regex<OutputMove>>,
    /// A Moore machine's, for each state.
    outputs: Option<Vec<String>>,
    /// For each state, its moves and their next states, in the order of what they read.
    moves: Vec<Vec<(OutputMove, StateId)>>,
    choice: Option<String>,
}

/// The parts of a machine, with its states by their numbers in `states`.
pub(crate) struct TransducerParts {
    /// The names and the start.
    pub states: Builder<Regex<OutputMove>>,
    moves: Vec<(usize, OutputMove, usize)>,
    outputs: Option<Vec<String>>,
}

impl TransducerParts {
    pub fn new(name: &str, is_moore: bool) -> Self {
        Self { states: Machine::builder(name), moves: Vec::new(), outputs: is_moore.then(Vec::new) }
    }

    /// A Moore machine takes no notice of `write`.
    pub fn add_move(&mut self, from: usize, read: &str, write: &str, to: usize) {
        self.moves.push((from, OutputMove { read: read.into(), write: write.into() }, to));
    }

    /// A Mealy machine takes no notice of this.
    pub fn set_output(&mut self, state: usize, output: &str) {
        if let Some(outputs) = &mut self.outputs {
            outputs.resize(outputs.len().max(state + 1), String::new());
            outputs[state] = output.into();
        }
    }

    pub fn build(self) -> Transducer {
        let Self { mut states, moves, mut outputs } = self;
        for (from, mut step, to) in moves {
            if let Some(outputs) = &outputs {
                step.write = outputs.get(to).cloned().unwrap_or_default();
            }
            states.cells.push((from, to, Regex::atom(step)));
        }
        for (state, output) in outputs.iter().flatten().enumerate() {
            if !output.is_empty() {
                states.set_note(state, caption(output));
            }
        }
        let machine = states.finish_halting_anywhere();
        let count = machine.written_states().len();
        outputs.iter_mut().for_each(|outputs| outputs.resize(count, String::new()));
        let mut moves = vec![Vec::new(); count];
        for (from, to, cell) in machine.written_cells() {
            moves[from.index()].extend(cell.atoms().unique().map(|step| (step.clone(), to)));
        }
        moves.iter_mut().for_each(|moves| moves.sort());
        let mut transducer = Transducer { machine, outputs, moves, choice: None };
        transducer.choice = transducer.find_choice();
        transducer
    }
}

impl Transducer {
    /// A Mealy machine. Each move is its state, its input, its output and its next state.
    pub fn mealy<'a>(
        name: &str,
        start: &str,
        moves: impl IntoIterator<Item = (&'a str, &'a str, &'a str, &'a str)>,
    ) -> Self {
        let mut parts = TransducerParts::new(name, false);
        let start = parts.states.intern(start);
        parts.states.start_at(start);
        for (from, read, write, to) in moves {
            let [from, to] = [from, to].map(|state| parts.states.intern(state));
            parts.add_move(from, read, write, to);
        }
        parts.build()
    }

    /// The matrix, with its states. Each cell that the author wrote is a sum of moves.
    pub fn machine(&self) -> &Machine<Regex<OutputMove>> {
        &self.machine
    }

    /// Whether its states have the outputs.
    pub fn is_moore(&self) -> bool {
        self.outputs.is_some()
    }

    /// What a run that starts in `state` writes first. In a Mealy machine, nothing.
    pub fn output_of(&self, state: StateId) -> &str {
        self.outputs.as_ref().and_then(|outputs| outputs.get(state.index())).map_or("", |text| text)
    }

    /// Each move, between its state and its next state.
    pub fn moves(&self) -> impl Iterator<Item = (StateId, &OutputMove, StateId)> {
        let from = |from| self.moves_from(from).iter().map(move |(step, to)| (from, step, *to));
        self.machine.written_states().flat_map(from)
    }

    /// Whether it has one start, no move reads ε, and no input of a state begins another.
    pub fn is_deterministic(&self) -> bool {
        self.choice.is_none()
    }

    pub(crate) fn moves_from(&self, state: StateId) -> &[(OutputMove, StateId)] {
        self.moves.get(state.index()).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn starts(&self) -> impl Iterator<Item = StateId> {
        self.machine.written_states().filter(|&state| self.machine.is_initial(state))
    }

    /// The start of a machine that must be deterministic.
    fn only_start(&self) -> Result<StateId> {
        match &self.choice {
            None => Ok(self.machine.first_initial()),
            Some(choice) => Err(Error::Invalid(format!(
                "the machine {} must be deterministic for this, but {choice}",
                quote(self.machine.name())
            ))),
        }
    }

    /// What a deterministic machine writes before it reads.
    pub(crate) fn first_output(&self) -> Result<&str> {
        Ok(self.output_of(self.only_start()?))
    }

    /// What its moves read, in order.
    pub(crate) fn reads(&self) -> Vec<&str> {
        self.moves().map(|(_, step, _)| step.read.as_str()).sorted().dedup().collect()
    }

    fn find_choice(&self) -> Option<String> {
        let name = |state| self.machine.state_name(state);
        match self.starts().map(name).collect_vec()[..] {
            [] => return Some("it has no start state".into()),
            [a, b, ..] => return Some(format!("it can start in {a} or {b}")),
            [_] => {}
        }
        self.machine.written_states().find_map(|state| {
            let (name, moves) = (name(state), self.moves_from(state));
            if moves.first()?.0.read.is_empty() {
                return Some(format!("state {name} has a move on ε"));
            }
            let [_, (longer, _)] =
                moves.array_windows().find(|[(a, _), (b, _)]| b.read.starts_with(&a.read))?;
            Some(format!("state {name} has two moves on {}", quote(&longer.read)))
        })
    }
}
