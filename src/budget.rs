//! How much a run or a search may spend, and what it says when that is not enough.

mod repeat;
mod spent;

pub use repeat::Repeat;
pub use spent::work_so_far;
pub(crate) use spent::{note_states, note_step, note_steps};

/// Bounds on a run or a search. Running out is reported as [`Exhausted`], never as a "no".
///
/// ```
/// let budget = matrix_code::Budget::default().with_steps(1_000).with_trace(50);
/// assert_eq!(budget.steps(), 1_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub(crate) steps: u64,
    pub(crate) states: usize,
    pub(crate) trace: usize,
}

impl Default for Budget {
    /// 100 million steps, 10 million states and no trace.
    fn default() -> Self {
        Self { steps: 100_000_000, states: 10_000_000, trace: 0 }
    }
}

impl Budget {
    /// Sets the transitions that a run may make, on all its branches together.
    #[must_use]
    pub fn with_steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// Sets the states that a construction may make, or the configurations that a search may keep.
    #[must_use]
    pub fn with_states(self, states: usize) -> Self {
        // States are numbered in 32 bits, and the highest numbers serve as marks.
        Self { states: states.min(i32::MAX as usize), ..self }
    }

    /// Makes a run record its configurations, up to this many.
    #[must_use]
    pub fn with_trace(self, configurations: usize) -> Self {
        Self { trace: configurations, ..self }
    }

    /// The transitions allowed.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The states allowed.
    pub fn states(&self) -> usize {
        self.states
    }

    /// Checks a construction that has made `states`, which take `bytes`. States that are large
    /// subsets, or have many arcs, would fill the memory long before their number ran out.
    #[inline]
    pub(crate) fn check_size(&self, states: usize, bytes: usize) -> Result<(), Exhausted> {
        note_states(states);
        if states > self.states {
            return Err(self.out_of_states());
        }
        // The upper bound keeps offsets within 32 bits.
        match bytes as u64 > (64 * self.states as u64).clamp(64 << 20, 15 << 30) {
            true => Err(Exhausted::Memory(self.states)),
            false => Ok(()),
        }
    }

    pub(crate) fn out_of_steps(&self) -> Exhausted {
        Exhausted::Steps(self.steps)
    }

    pub(crate) fn out_of_states(&self) -> Exhausted {
        Exhausted::States(self.states)
    }
}

/// The bound that ended a run or a search before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Exhausted {
    /// Raise it with [`Budget::with_steps`].
    #[error("the budget of {0} steps ran out")]
    Steps(u64),
    /// Raise it with [`Budget::with_states`].
    #[error("the budget of {0} states ran out")]
    States(usize),
    /// Each state of the budget allows 64 bytes. Raise it with [`Budget::with_states`].
    #[error("the memory that goes with a budget of {0} states ran out")]
    Memory(usize),
    /// The fixed limit on a Turing machine's tapes.
    #[error("the tapes grew past the limit of {0} squares")]
    Tape(usize),
    /// The fixed limits on evaluating a condition.
    #[error("a condition passed the limit of {0} nested calls, or of 128 bits")]
    Condition(usize),
    /// No budget would do: the Turing machine is proved never to halt.
    #[error("it never halts: {0}")]
    Forever(Repeat),
}
