//! A move, and the data state that it changes.

use std::fmt;
use std::sync::Arc;

use crate::text::visible;

/// Reads a word, pops some symbols and then pushes some. Any of the three may be empty.
///
/// It displays as a book sets it: `a, X → YX`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct StackMove {
    /// What it takes from the input.
    pub read: String,
    /// What must be on the stack, the top first.
    pub pop: Vec<Arc<str>>,
    /// What takes its place, the top first.
    pub push: Vec<Arc<str>>,
}

/// The data state of a pushdown automaton.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Store {
    /// The bytes of the word that have been read.
    pub consumed: usize,
    /// The stack, with its top last.
    pub stack: Vec<Arc<str>>,
}

impl StackMove {
    pub(super) fn applies(&self, word: &str, store: &Store) -> bool {
        word[store.consumed..].starts_with(&self.read)
            && store.stack.iter().rev().take(self.pop.len()).eq(&self.pop)
    }

    /// Whether both apply in some data state.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        self.read.bytes().zip(other.read.bytes()).all(|(a, b)| a == b)
            && self.pop.iter().zip(&other.pop).all(|(a, b)| a == b)
    }
}

impl Store {
    pub(super) fn perform(&mut self, step: &StackMove) {
        self.consumed += step.read.len();
        self.stack.truncate(self.stack.len() - step.pop.len());
        self.stack.extend(step.push.iter().rev().cloned());
    }
}

/// Side by side, unless one has a long name.
pub(super) fn side_by_side<'a>(symbols: impl IntoIterator<Item = &'a Arc<str>>) -> String {
    let symbols: Vec<&str> = symbols.into_iter().map(|symbol| &**symbol).collect();
    let is_narrow = symbols.iter().all(|symbol| symbol.chars().count() == 1);
    symbols.join(if is_narrow { "" } else { " " })
}

pub(super) fn or_epsilon(text: &str) -> String {
    match text {
        "" => "ε".into(),
        "ε" | "," => format!("\"{text}\""),
        _ if text.trim() != text => format!("\"{}\"", visible(text)),
        _ => visible(text),
    }
}

impl fmt::Display for StackMove {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [pop, push] = [&self.pop, &self.push].map(|symbols| or_epsilon(&side_by_side(symbols)));
        write!(f, "{}, {pop} → {push}", or_epsilon(&self.read))
    }
}
