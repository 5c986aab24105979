//! Code matrices: their text, their data and their interpreter.

mod data;
pub(crate) mod execute;
pub(crate) mod expr;
pub(crate) mod guards;
mod inputs;
pub(crate) mod judge;
mod kind;
pub(crate) mod logic;
pub(crate) mod model;
pub(crate) mod parse;
pub(crate) mod print;
mod run;
pub(crate) mod unset;

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

pub use data::{Data, Value};
use expr::{Expr, Op, Slot};
pub use model::Alternative;
use model::{Branch, Claims, Step, Variable};
pub use run::{Execution, Stop};

use crate::algebra::{Regex, Relation};
use crate::text::Source;
use crate::{Dsm, Machine, StateId};

/// A code matrix, with its declarations and its conditions. Get one with [`str::parse`] or a
/// [`Reader`](crate::formats::Reader); `docs/language.md` describes the text.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) machine: Machine<Regex<Alternative>>,
    /// The matrix as it is run: each state's alternatives, in file order.
    pub(crate) columns: Vec<Vec<Branch>>,
    pub(crate) is_final: Vec<bool>,
    pub(crate) variables: Arc<[Variable]>,
    /// Gives the locals their initial values.
    pub(crate) initial: Vec<Step>,
    pub(crate) relations: Vec<String>,
    pub(crate) claims: Claims,
    pub(crate) ghosts: BTreeSet<Slot>,
    /// If there are ghosts, the same program without their steps.
    erased: Option<Arc<Program>>,
    is_checked: bool,
    /// The file's name and text, and where in it the header and each variable stand.
    file: Arc<(String, String)>,
    pub(crate) header: Range<usize>,
    pub(crate) declarations: Vec<Range<usize>>,
}

impl Program {
    /// The matrix, with its states. Each state's note is its condition.
    pub fn machine(&self) -> &Machine<Regex<Alternative>> {
        &self.machine
    }

    /// The names of the `out` and `inout` parameters.
    pub fn results(&self) -> impl Iterator<Item = &str> {
        let is_result =
            |variable: &&Variable| variable.is_parameter() && variable.role != model::Role::In;
        self.variables.iter().filter(is_result).map(|variable| variable.name.as_str())
    }

    /// Whether `name` is a parameter that no step can change.
    pub fn is_read_only(&self, name: &str) -> bool {
        self.variables
            .iter()
            .any(|variable| variable.role == model::Role::In && variable.name == name)
    }

    /// The same program, but a run keeps the ghosts and evaluates the condition of each state that
    /// it enters. A false one is a fault.
    #[must_use]
    pub fn with_checks(self) -> Self {
        Self { is_checked: true, ..self }
    }

    /// The same matrix as a plain DSM, which copies its data at every step. An alternative that
    /// faults has no output. Start it from [`initialised`](Self::initialised) data.
    pub fn to_dsm(&self) -> Dsm<Data> {
        self.without_ghosts().machine.map(|cell| {
            cell.evaluate(|Alternative(line)| {
                let line = line.clone();
                Relation::new(&line.text.clone(), move |data: Data| {
                    data.after(&line.steps).ok().flatten()
                })
            })
        })
    }

    /// `data` with the locals at their initial values, unless one of those faults.
    pub fn initialised(&self, data: Data) -> Option<Data> {
        data.after(&self.without_ghosts().initial).ok().flatten()
    }

    /// What is run and translated. It has the same states and variables, but no step sets a ghost.
    pub(crate) fn without_ghosts(&self) -> &Self {
        self.erased.as_deref().unwrap_or(self)
    }

    pub(crate) fn source(&self) -> Source<'_> {
        Source { name: &self.file.0, text: &self.file.1 }
    }

    pub(crate) fn start(&self) -> StateId {
        self.machine.first_initial()
    }

    /// The whole condition of `state`, with `always`.
    pub(crate) fn condition(&self, state: StateId) -> Expr {
        Expr::joined(
            Op::And,
            [self.claims.always.clone(), self.claims.conditions[state.index()].clone()],
        )
    }
}
