//! Names for the states of a result, which tell a student where each came from.

use std::borrow::Cow;
use std::panic::UnwindSafe;
use std::sync::{Arc, LazyLock};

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

/// Naming a small result costs more than making it, and often nobody reads the names.
#[derive(Clone, Debug)]
pub(crate) struct DeferredNames {
    names: Arc<LazyLock<Names, Box<dyn FnOnce() -> Names + Send + UnwindSafe>>>,
    /// The longest chain of deferred names that these wait for.
    depth: u8,
}

/// Keeps a long series of operations from becoming a deep recursion.
const DEEPEST: u8 = 3;

/// [`readable`] names, made from those of `sources` when they are first asked for.
pub(super) fn deferred<const N: usize>(
    count: usize,
    sources: [&Names; N],
    name: impl Fn(&[Names; N], u32) -> String + Send + UnwindSafe + 'static,
) -> Names {
    if count > MOST_NAMED {
        return Names::Numbered;
    }
    let sources = sources
        .map(|names| if names.depth() < DEEPEST { names.clone() } else { names.settled().clone() });
    let depth = 1 + sources.iter().map(Names::depth).max().unwrap_or(0);
    let make = move || readable(count, |state| name(&sources, state));
    Names::Deferred(DeferredNames { names: Arc::new(LazyLock::new(Box::new(make))), depth })
}

impl Names {
    fn depth(&self) -> u8 {
        if let Self::Deferred(deferred) = self { deferred.depth } else { 0 }
    }

    pub fn settled(&self) -> &Self {
        if let Self::Deferred(deferred) = self { &deferred.names } else { self }
    }

    pub fn are_numbers(&self) -> bool {
        matches!(self.settled(), Self::Numbered)
    }

    pub fn get(&self, state: u32) -> Cow<'_, str> {
        let Self::Listed(names) = self.settled() else { return format!("q{state}").into() };
        match names.get(state as usize) {
            Some(name) => name.into(),
            None => format!("w{}", state as usize - names.len() + 1).into(),
        }
    }

    /// `{q0,q1}`, cut short once it is too long to be a name.
    pub fn of_set(&self, states: impl Iterator<Item = u32>) -> String {
        match states.take(LONGEST_NAME).map(|state| self.get(state)).join(",") {
            members if members.is_empty() => "∅".into(),
            members => format!("{{{members}}}"),
        }
    }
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
        self.names.of_set(states)
    }

    /// A name for every state, those inside a word included.
    pub fn distinct_names(&self) -> Vec<String> {
        let names = self.states().map(|state| self.name(state).into()).collect();
        if self.named() == self.len() { names } else { distinct(names) }
    }

    /// This automaton's names, for a result that has its states and then `more`.
    pub(super) fn names_and(&self, more: &[&'static str]) -> Names {
        let (count, more) = (self.len(), more.to_vec());
        deferred(count + more.len(), [&self.names], move |[names], state| {
            match (state as usize).checked_sub(count) {
                Some(added) => more[added].into(),
                None => names.get(state).into(),
            }
        })
    }
}
