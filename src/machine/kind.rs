//! What the upper floors need of any kind of machine.

use std::fmt::Debug;

use serde::Serialize;

use super::{Doubt, Keys, Machine, Outline, StateId, Trial, View};
use crate::algebra::{CharSet, Regex, Semiring};
use crate::text::count;
use crate::{Budget, Result};

/// A kind of machine. Runs, tables, diagrams, pages and grading are written once against this.
///
/// Three methods are required. `examples/two_way.rs` defines a kind of its own with them, and
/// [`AnyMachine::other`](crate::AnyMachine::other) takes it to every command.
pub trait Kind: Debug + Send + Sync {
    /// The kind in words, such as "a Turing machine".
    fn noun(&self) -> &'static str;

    /// The states, and the text of each cell. [`Machine::labels`] makes this from any matrix.
    fn labels(&self) -> Machine<String>;

    /// The states and cells as a book draws them, if that differs from [`labels`](Self::labels).
    fn captions(&self) -> Option<Machine<String>> {
        None
    }

    /// The run on one input.
    ///
    /// # Errors
    ///
    /// If the input does not suit the machine. A budget that runs out is an outcome, not an error.
    fn trial<'a>(&'a self, input: &'a str, budget: Budget) -> Result<Trial<'a>>;

    /// Every successful run on one input, or else the one that shows why there is none.
    ///
    /// # Errors
    ///
    /// As for [`trial`](Self::trial).
    fn trials<'a>(&'a self, input: &'a str, budget: Budget) -> Result<Trials<'a>> {
        Ok(Box::new(std::iter::once(self.trial(input, budget)?)))
    }

    /// The tree that pictures the run on one input, for a kind whose runs are no paths.
    ///
    /// # Errors
    ///
    /// If this input has no tree, or the budget runs out.
    fn tree(&self, _input: &str, _budget: Budget) -> Result<Option<Outline>> {
        Ok(None)
    }

    /// The input of each run that a user's `arguments` ask for.
    fn inputs(&self, arguments: Vec<String>) -> Vec<String> {
        arguments
    }

    /// The input for a run that is given none.
    fn default_input(&self) -> Option<&str> {
        None
    }

    /// The symbols that the machine names.
    fn symbols(&self) -> CharSet {
        CharSet::default()
    }

    /// The number of states, without a fresh S or H.
    fn state_count(&self) -> usize {
        self.labels().written_states().len()
    }

    /// The name of `state`. Override this if [`labels`](Self::labels) is slow.
    fn state_name(&self, state: StateId) -> String {
        self.labels().state_name(state).into()
    }

    /// What `show` says about the machine, beside its matrix.
    fn facts(&self) -> Facts {
        Facts::new(format!("This is {} with {}.", self.noun(), count(self.state_count(), "state")))
    }

    /// The text of each cell of a power or of the closure.
    ///
    /// # Errors
    ///
    /// If a cell would be too long to read.
    fn paths(&self, view: View) -> Result<Machine<String>> {
        let cells = self.labels().map_cells(|is_step, label| match is_step {
            true => Regex::sum(label.lines().map(|line| Regex::atom(line.to_owned()))),
            false => Regex::one(),
        });
        cells.paths(view, super::Cell::label)
    }

    /// Where the machine has a choice, or `None` if it is deterministic.
    fn nondeterminism(&self) -> Option<String> {
        Some(format!("{} is not known to be so", self.noun()))
    }

    /// What is probably a slip in the machine.
    fn doubts(&self) -> Vec<Doubt> {
        self.labels().doubts()
    }
}

/// The runs that [`Kind::trials`] gives.
pub type Trials<'a> = Box<dyn Iterator<Item = Trial<'a>> + 'a>;

/// What is known about a machine, for a reader and for a script.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Facts {
    /// In sentences.
    #[serde(skip)]
    pub text: String,
    /// As keys of JSON.
    #[serde(flatten)]
    pub keys: Keys,
    /// If there is any, `show` prints this in place of the matrix and the text.
    #[serde(skip)]
    pub(crate) sheet: Vec<Paragraph>,
}

/// A part of a description, in no markup yet.
#[derive(Clone, Debug)]
pub(crate) enum Paragraph {
    Sentences(Vec<String>),
    /// One to a line, set off from the prose.
    Formulas(Vec<String>),
    /// The headings and the rows of a table.
    Listing(Vec<String>, Vec<Vec<String>>),
}

impl Facts {
    /// With no keys yet.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), keys: Keys::default(), sheet: Vec::new() }
    }

    /// With one more key.
    #[must_use]
    pub fn with(self, key: &str, value: impl Serialize) -> Self {
        Self { keys: self.keys.with(key, value), ..self }
    }
}
