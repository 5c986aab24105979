//! What running any kind of machine gives back.

use super::StateId;
use crate::{Budget, Exhausted, Repeat};

/// A control state and a data state.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Configuration<D> {
    /// The control state.
    pub state: StateId,
    /// The data state: the word consumed, the tapes, or the variables.
    pub data: D,
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// A computation reached H.
    Success,
    /// Every computation stopped short of H.
    Failure,
    /// A program did something that has no meaning, such as dividing by zero.
    Fault,
    /// No computation succeeds, and one repeats a configuration for ever.
    Endless,
    /// A budget ran out, so nothing is known; or [none would do](Self::repeat).
    Limit(Exhausted),
}

impl Outcome {
    /// The proof that a Turing machine never halts, if the run ended with one.
    pub fn repeat(self) -> Option<Repeat> {
        if let Self::Limit(Exhausted::Forever(repeat)) = self { Some(repeat) } else { None }
    }

    /// In a word or two for a reader. Only a word is accepted or rejected.
    pub(crate) fn verdict(self, is_on_word: bool) -> &'static str {
        match self {
            Self::Success if is_on_word => "accepted",
            Self::Failure if is_on_word => "rejected",
            Self::Limit(Exhausted::Forever(_)) => "never halts",
            Self::Endless | Self::Limit(_) => "undecided",
            other => other.name(),
        }
    }

    /// `success`, `failure`, `fault`, or `limit` for a run that did not end.
    pub fn name(self) -> &'static str {
        match self {
            Self::Success => "success",
            Self::Failure => "failure",
            Self::Fault => "fault",
            Self::Endless | Self::Limit(_) => "limit",
        }
    }
}

impl serde::Serialize for Outcome {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// The outcome of a run, and the computation that shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run<D> {
    /// How it ended.
    pub outcome: Outcome,
    /// The last control state; a fresh one only if the machine has no start state.
    pub state: StateId,
    /// The last data state.
    pub data: D,
    /// The length of the computation.
    pub steps: u64,
    /// Its first configurations, as many as [`Budget::with_trace`] asks for. The trace is whole
    /// when it has one more than [`steps`](Self::steps).
    pub trace: Vec<Configuration<D>>,
}

impl<D> Run<D> {
    /// Whether a computation reached H.
    pub fn is_success(&self) -> bool {
        self.outcome == Outcome::Success
    }

    pub(crate) fn map<E>(self, mut convert: impl FnMut(D) -> E) -> Run<E> {
        let trace = self.trace.into_iter();
        Run {
            outcome: self.outcome,
            state: self.state,
            steps: self.steps,
            trace: trace
                .map(|at| Configuration { state: at.state, data: convert(at.data) })
                .collect(),
            data: convert(self.data),
        }
    }

    /// A run that has made no step and recorded nothing.
    pub(crate) fn at(state: StateId, data: D) -> Self {
        Self { outcome: Outcome::Failure, state, data, steps: 0, trace: Vec::new() }
    }

    pub(crate) fn ended(self, outcome: Outcome) -> Self {
        Self { outcome, ..self }
    }
}

impl<D: Clone> Run<D> {
    /// Adds the current configuration to the trace, if there is room and it is not there yet.
    #[inline]
    pub(crate) fn record(&mut self, budget: Budget) {
        if self.trace.len() < budget.trace && self.trace.len() as u64 == self.steps {
            self.trace.push(Configuration { state: self.state, data: self.data.clone() });
        }
    }
}
