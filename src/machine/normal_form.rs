//! The shapes into which a machine can be put without changing its language.

/// What [`Fsm::normalize`](crate::Fsm::normalize) is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NormalForm {
    /// No move on the empty word.
    NoEpsilon,
    /// No state that lies off every path from a start state to a final one.
    Trim,
    /// An arc for every symbol from every state.
    Complete,
}
