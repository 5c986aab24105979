//! The shapes into which a machine can be put without changing its language.

/// What [`Fsm::normalize`](crate::Fsm::normalize) and
/// [`Grammar::normalize`](crate::Grammar::normalize) are asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NormalForm {
    /// No move on the empty word; or no empty rule, but for a start that stands in no body.
    NoEpsilon,
    /// No state that lies off every path from a start state to a final one; or no useless symbol.
    Trim,
    /// Of an automaton: an arc for every symbol from every state.
    Complete,
    /// Of a grammar: no rule A → B.
    NoUnit,
    /// Of a grammar: each rule is A → BC, A → a or S → ε, and S stands in no body.
    Chomsky,
    /// Of a grammar: each body is a terminal and then variables, but for S → ε with S in no body.
    Greibach,
    /// Of a grammar: no variable derives a form that begins with itself.
    NoLeftRecursion,
    /// Of a grammar: no two bodies of a variable begin with the same symbol.
    LeftFactored,
}
