//! Names for the states of a result, which tell a student where each came from.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::nfa::{Names, Nfa};
use crate::machine::unused_name;

/// Past these, a name says less than a number does.
pub(super) const MOST_NAMED: usize = 1_000;
const LONGEST_NAME: usize = 120;

/// The names that `name` gives, if there are few and they are short, and otherwise numbers.
pub(super) fn readable(count: usize, name: impl Fn(u32) -> String) -> Names {
    let short = |state| Some(name(state)).filter(|name| name.len() <= LONGEST_NAME);
    let names =
        (count <= MOST_NAMED).then(|| (0..count as u32).map(short).collect::<Option<Vec<_>>>());
    names.flatten().map_or(Names::Numbered, |names| Names::Listed(distinct(names)))
}

fn distinct(mut names: Vec<String>) -> Vec<String> {
    let mut used = FxHashSet::default();
    for name in &mut names {
        *name = unused_name(name, used.len(), |name| used.contains(name));
        used.insert(name.clone());
    }
    names
}

impl Nfa {
    /// `{q0,q1}`, cut short once it is too long to be a name.
    pub fn set_name(&self, states: impl Iterator<Item = u32>) -> String {
        match states.take(LONGEST_NAME).map(|state| self.name(state)).join(",") {
            members if members.is_empty() => "∅".into(),
            members => format!("{{{members}}}"),
        }
    }

    /// A name for every state, those inside a word included.
    pub fn distinct_names(&self) -> Vec<String> {
        let names = self.states().map(|state| self.name(state).into()).collect();
        if self.named() == self.len() { names } else { distinct(names) }
    }

    /// This automaton's names, for a result that has its states and then `more`.
    pub(super) fn names_and(&self, more: &[&str]) -> Names {
        readable(self.len() + more.len(), |state| match (state as usize).checked_sub(self.len()) {
            Some(added) => more[added].into(),
            None => self.name(state).into(),
        })
    }
}
