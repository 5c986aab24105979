//! The one or two edits that mend an automaton, in its author's names.

use std::fmt;

use itertools::Itertools;
use serde::Serialize;

use super::Grader;
use super::repair_search::{Alteration, MOST_STATES, fewest_edits};
use crate::Fsm;
use crate::fsm::Syntax;
use crate::fsm::nfa::{EMPTY, Nfa};
use crate::fsm::written::class_text;

/// One edit of an automaton. A `symbol` is empty for ε, and in brackets if it is a class.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(tag = "edit", rename_all = "snake_case")]
#[non_exhaustive]
pub enum RepairEdit {
    /// Gives an arc another target.
    Redirect {
        /// Where the arc begins.
        state: String,
        /// What it reads.
        symbol: String,
        /// Where it ends now.
        was: String,
        /// Where it should end.
        to: String,
    },
    /// Adds an arc.
    Add {
        /// Where the arc begins.
        state: String,
        /// What it reads.
        symbol: String,
        /// Where it ends.
        to: String,
    },
    /// Removes an arc.
    Remove {
        /// Where the arc begins.
        state: String,
        /// What it reads.
        symbol: String,
        /// Where it ends.
        to: String,
    },
    /// Makes a state final, or no longer so.
    Final {
        /// The state.
        state: String,
        /// Whether it should be final.
        is_final: bool,
    },
    /// Moves the start.
    Start {
        /// The state that should be a start.
        state: String,
        /// The one that it replaces, unless there was none.
        was: Option<String>,
    },
}

impl fmt::Display for RepairEdit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let on = |symbol: &str| if symbol.is_empty() { "ε".into() } else { format!("{symbol:?}") };
        match self {
            Self::Redirect { state, symbol, was, to } => {
                write!(f, "on {}, state {state} should go to {to}, not to {was}", on(symbol))
            }
            Self::Add { state, symbol, to } => {
                write!(f, "add an arc from {state} to {to} on {}", on(symbol))
            }
            Self::Remove { state, symbol, to } => {
                write!(f, "remove the arc from {state} to {to} on {}", on(symbol))
            }
            Self::Final { state, is_final: true } => write!(f, "state {state} should be final"),
            Self::Final { state, .. } => write!(f, "state {state} should not be final"),
            Self::Start { state, was: None } => write!(f, "start in {state}"),
            Self::Start { state, was: Some(was) } => write!(f, "start in {state}, not in {was}"),
        }
    }
}

impl Grader {
    /// The fewest edits that give `submission` the reference's language, if two suffice and the
    /// search finds them within its bounds.
    pub(super) fn repair(&self, submission: &Fsm) -> Option<Vec<RepairEdit>> {
        if submission.nfa.len() > MOST_STATES {
            return None;
        }
        let [reference, ours] = self.plain_reference()?.aligned(submission).ok()?;
        let reference = reference.as_dfa(self.hint_budget()).ok()?;
        let edits = fewest_edits(&ours, &reference, self.settings.deterministic)?;
        Some(edits.into_iter().map(|edit| named(edit, &ours)).collect_vec())
    }
}

fn named(edit: Alteration, nfa: &Nfa) -> RepairEdit {
    let name = |state: usize| nfa.name(state as u32).into_owned();
    match edit {
        Alteration::Arc { from, letter, old, new } => {
            let class = (letter != EMPTY).then(|| nfa.alphabet.class(letter));
            let symbol = class.map_or(String::new(), |class| {
                class.single().map_or_else(|| class_text(class, Syntax::Textbook), String::from)
            });
            let state = name(from);
            match (old.map(name), new.map(name)) {
                (Some(was), Some(to)) => RepairEdit::Redirect { state, symbol, was, to },
                (Some(to), None) => RepairEdit::Remove { state, symbol, to },
                (None, to) => RepairEdit::Add { state, symbol, to: to.unwrap_or_default() },
            }
        }
        Alteration::Final(state) => {
            RepairEdit::Final { state: name(state), is_final: !nfa.finals[state] }
        }
        Alteration::Start { old, new } => {
            RepairEdit::Start { state: name(new), was: old.map(name) }
        }
    }
}
