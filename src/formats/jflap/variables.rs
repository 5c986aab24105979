//! JFLAP's variables: the read `a,b}w` stores the scanned symbol, and the write `w` puts it down.
//! They are finite memory, so a state is copied for each symbol that it may still have to write.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use itertools::Itertools;

use crate::algebra::CharSet;
use crate::turing::{Action, Read, Rule, TuringBuilder, Write};

/// Where a transition leads, and the variable that it sets.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub state: usize,
    pub sets: Option<char>,
}

/// The rules of each state, none of which reads `other`.
pub(super) type Columns<T> = BTreeMap<usize, Vec<(T, Rule)>>;

/// What each variable holds; `None` is a symbol for which there are no states. A variable that is
/// left out holds its own letter, as it does before it is set.
type Store = BTreeMap<char, Option<char>>;

/// The symbols for which states are made: those that the file names. A list that names none, as in
/// `~}w`, brings the letters and digits.
pub(super) fn storable(columns: &Columns<Target>, lists: &str, blank: char) -> CharSet {
    let named = columns.values().flatten().flat_map(|(_, rule)| rule.mentioned());
    let listed = lists.chars().filter(|c| !",~".contains(*c));
    let typed = ('0'..='z').filter(|c| c.is_alphanumeric() && lists.contains('~'));
    named.chain(listed).chain(typed).chain([blank]).collect()
}

/// Each state with each variable that may be written from there on, before it is set again.
fn live(columns: &Columns<Target>, work: &mut usize) -> Option<BTreeSet<(usize, char)>> {
    let rules = || columns.iter().flat_map(|(&from, rules)| rules.iter().map(move |r| (from, r)));
    let variables: CharSet = rules().filter_map(|(_, (to, _))| to.sets).collect();
    let entering = rules().map(|(from, (to, _))| (to.state, (from, to.sets))).into_group_map();
    let mut pending = rules()
        .filter_map(|(from, (to, rule))| match rule.0[0].write {
            Write::Symbol(c) if variables.contains(c) && to.sets != Some(c) => Some((from, c)),
            _ => None,
        })
        .collect_vec();
    let mut live = BTreeSet::new();
    while let Some((state, variable)) = pending.pop() {
        if live.insert((state, variable)) {
            let sources = entering.get(&state).map_or(&[][..], Vec::as_slice);
            *work = work.checked_sub(10 + sources.len())?;
            let keeping = sources.iter().filter(|(_, sets)| *sets != Some(variable));
            pending.extend(keeping.map(|&(from, _)| (from, variable)));
        }
    }
    Some(live)
}

/// A one-tape machine with its variables written out.
pub(super) struct Expanded {
    pub columns: Columns<usize>,
    /// Whether a run can come to write a symbol for which there are no states.
    pub has_gaps: bool,
}

/// Adds the copies of states to `builder`. `None` if `work` runs out.
pub(super) fn expand(
    columns: &Columns<Target>,
    symbols: &CharSet,
    builder: &mut TuringBuilder,
    work: &mut usize,
) -> Option<Expanded> {
    let live = live(columns, work)?;
    let mut copies: IndexMap<_, _> = columns.keys().map(|&s| ((s, Store::new()), s)).collect();
    let mut expanded = Expanded { columns: Columns::new(), has_gaps: false };
    let mut done = 0;
    while let Some(((state, store), &from)) = copies.get_index(done) {
        let (rules, store) = (&columns[state], store.clone());
        done += 1;
        for (target, rule) in rules {
            let action = &rule.0[0];
            let write = match action.write {
                Write::Symbol(c) if target.sets == Some(c) => Some(Write::Same),
                Write::Symbol(c) => store.get(&c).unwrap_or(&Some(c)).map(Write::Symbol),
                Write::Same => Some(Write::Same),
            };
            let Some(write) = write else {
                expanded.has_gaps = true;
                continue;
            };
            let is_live = |variable: char| live.contains(&(target.state, variable));
            let sets = target.sets.filter(|&variable| is_live(variable));
            let cases = match sets {
                Some(_) => by_symbol(action, symbols),
                None => vec![(action.read.clone(), None)],
            };
            for (read, scanned) in cases {
                let mut next = store.clone();
                next.extend(sets.map(|variable| (variable, scanned)));
                next.retain(|&variable, held| is_live(variable) && *held != Some(variable));
                let name = builder.cells.name_of(target.state);
                *work = work.checked_sub(20 * (1 + next.len()) + name.len() / 4)?;
                let name = format!("{name}({})", contents(&next));
                let to = *copies
                    .entry((target.state, next))
                    .or_insert_with(|| builder.cells.add_state(&name));
                let rule = Rule::new(read, write, action.motion);
                expanded.columns.entry(from).or_default().push((to, rule));
            }
        }
    }
    Some(expanded)
}

/// The read cut into one for each of `symbols`, and one for the rest.
fn by_symbol(action: &Action, symbols: &CharSet) -> Vec<(Read, Option<char>)> {
    let readable = action.readable();
    let (known, rest) = (readable.intersection(symbols), readable.difference(symbols));
    let rest = (!rest.is_empty()).then(|| (Read::Except(rest.complement()), None));
    known.chars().map(|c| (Read::Symbol(c), Some(c))).chain(rest).collect()
}

fn contents(store: &Store) -> String {
    let held = |symbol: &Option<char>| symbol.map_or("other".into(), String::from);
    store.iter().map(|(variable, symbol)| format!("{variable}={}", held(symbol))).join(",")
}
