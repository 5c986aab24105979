//! What is probably a slip in a machine of any kind.

use petgraph::graph::NodeIndex;
use petgraph::visit::Bfs;

use super::{Machine, StateId};
use crate::text::first_few;

/// Something that is probably a slip.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// What is odd.
    pub message: String,
    /// What to do about it.
    pub advice: &'static str,
}

impl Doubt {
    /// From its two parts.
    pub fn new(message: impl Into<String>, advice: &'static str) -> Self {
        Self { message: message.into(), advice }
    }

    pub(crate) fn no_final_state() -> Self {
        Self::new("there is no final state, so nothing is accepted", "mark a state as final")
    }

    /// None if no state is `lost`.
    pub(crate) fn unreachable(lost: impl Iterator<Item = impl AsRef<str>>) -> Option<Self> {
        Some(match first_few(lost)?.as_str() {
            "H" => Self::new(
                "no final state can be reached: H is unreachable",
                "in an mc file the final state is H, unless `final` names others",
            ),
            states => Self::new(
                format!("{states} cannot be reached from the start"),
                "an unreachable state is often a slip in a name, or the wrong start state",
            ),
        })
    }
}

impl<T> Machine<T> {
    /// The author's states that no path from the start reaches.
    pub(crate) fn unreachable(&self) -> impl Iterator<Item = StateId> {
        let graph = self.graph();
        let mut search = Bfs::new(&graph, NodeIndex::new(self.start().index()));
        while search.next(&graph).is_some() {}
        self.written_states().filter(move |state| !search.discovered.contains(state.index()))
    }

    /// No final state, and states that cannot be reached.
    pub(crate) fn doubts(&self) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        if !self.states().any(|state| self.is_final(state)) {
            doubts.push(Doubt::no_final_state());
        }
        doubts.extend(Doubt::unreachable(self.unreachable().map(|state| self.state_name(state))));
        doubts
    }
}
