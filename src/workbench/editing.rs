//! What the diagram, the matrix and the table do to the text.

use std::path::Path;

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Deserialize;
use serde_json::{Value, json};

use super::sheet::Sheet;
use crate::algebra::{CharSet, Semiring, Words};
use crate::formats::Draft;
use crate::machine::Point;
use crate::text::quote;
use crate::{AnyMachine, Error, Fsm, Machine, Result, StateId};

/// States go by name here.
#[derive(Deserialize)]
#[serde(tag = "edit", rename_all = "lowercase")]
pub(super) enum Edit {
    Add {
        state: String,
    },
    Remove {
        state: String,
    },
    Rename {
        state: String,
        name: String,
    },
    /// Makes it the only start state, or no start state.
    Start {
        state: String,
        is_on: bool,
    },
    Final {
        state: String,
        is_on: bool,
    },
    Note {
        state: String,
        typed: String,
    },
    Cell {
        from: String,
        to: String,
        typed: String,
    },
    /// A cell of an automaton's transition table. The empty symbol is ε.
    Targets {
        from: String,
        symbol: String,
        targets: Vec<String>,
    },
    Place {
        positions: IndexMap<String, Point>,
    },
    Tidy,
}

/// The new text, unless an edit would break it.
pub(super) fn apply(sheet: &Sheet, edits: &[Edit], file: Option<&Path>) -> Result<Value> {
    let mut machine = sheet.read(file)?.machine;
    let refusal = || Error::Invalid(format!("{} is edited as text", machine.kind()));
    let mut draft = sheet.draft(&machine).ok_or_else(refusal)?;
    for edit in edits {
        let before = own_states(&draft, &machine);
        edit.check_states(&before, &machine)?;
        edit.change(&mut draft, &machine, &before)?;
        let read = |draft: &Draft| sheet.with_text(draft.text()).read(file).map(|new| new.machine);
        machine = read(&draft).map_err(|error| edit.explain(error, &machine))?;
        // A state must not go just because its last arc did.
        let kept = before.iter().filter_map(|state| edit.name_after(state)).collect_vec();
        let after = machine.state_names();
        if !kept.iter().all(|&state| after.iter().any(|name| name == state)) {
            draft.declare(&kept);
            machine = read(&draft)?;
        }
        if let Edit::Remove { state } = edit
            && after.contains(state)
        {
            return Err(Error::Invalid(format!("{} cannot do without {state}", machine.kind())));
        }
    }
    Ok(json!({"text": draft.text()}))
}

/// The states in their order, less those that an import has brought in.
fn own_states(draft: &Draft, machine: &AnyMachine) -> Vec<String> {
    let mut names = machine.state_names();
    names.retain(|name| name == "S" || name == "H" || draft.mentions(name));
    names
}

impl Edit {
    /// What a state is called afterwards, if it stays.
    fn name_after<'a>(&'a self, before: &'a str) -> Option<&'a str> {
        match self {
            Self::Remove { state } if state == before => None,
            Self::Rename { state, name } if state == before => Some(name),
            _ => Some(before),
        }
    }

    /// A start mark, a cell or a target may bring a new state; other edits need one that is there.
    fn check_states(&self, own: &[String], machine: &AnyMachine) -> Result<()> {
        let all = machine.state_names();
        let (named, may_be_new) = match self {
            Self::Remove { state }
            | Self::Rename { state, .. }
            | Self::Final { state, .. }
            | Self::Note { state, .. } => (vec![state], false),
            Self::Start { state, .. } => (vec![state], true),
            Self::Cell { from, to, .. } => (vec![from, to], true),
            // The table does not show which cells name an import, and would lose those names.
            Self::Targets { .. } => (all.iter().collect(), true),
            Self::Add { .. } | Self::Place { .. } | Self::Tidy => return Ok(()),
        };
        for state in named.into_iter().filter(|state| !own.contains(state)) {
            if all.contains(state) {
                let why = format!("{} comes from an import, so edit the text", quote(state));
                return Err(Error::Invalid(why));
            } else if !may_be_new {
                return Err(Error::Invalid(format!("there is no state {}", quote(state))));
            }
        }
        Ok(())
    }

    /// The reader would only say that a line of the refused text lacks a name.
    fn explain(&self, error: Error, before: &AnyMachine) -> Error {
        let (Self::Remove { state } | Self::Start { state, is_on: false }) = self else {
            return error;
        };
        let labels = before.as_kind().labels();
        if marked(&labels, |at| labels.is_initial(at)) != [state] {
            return error;
        }
        Error::Invalid(format!("{} needs a start state: mark another one first", before.kind()))
    }

    fn change(&self, draft: &mut Draft, machine: &AnyMachine, own: &[String]) -> Result<()> {
        let labels = machine.as_kind().labels();
        match self {
            Self::Add { state } => {
                let all = own.iter().map(String::as_str).chain([unused(state, &labels)?]);
                draft.declare(&all.collect_vec());
            }
            Self::Remove { state } => {
                spell_out_marks(draft, &labels, state);
                draft.remove(state);
            }
            Self::Rename { state, name } if state == name => {}
            Self::Rename { state, name } => {
                spell_out_marks(draft, &labels, state);
                draft.rename(state, unused(name, &labels)?);
            }
            Self::Start { state, is_on: true } => draft.set_list("start", &[state]),
            Self::Start { state, is_on: false } => {
                draft.set_list(
                    "start",
                    &marked(&labels, |at| labels.is_initial(at) && labels.state_name(at) != state),
                );
            }
            Self::Final { state, is_on } => {
                let is_final =
                    |at| if labels.state_name(at) == state { *is_on } else { labels.is_final(at) };
                draft.set_list("final", &marked(&labels, is_final));
                if *is_on {
                    draft.unreject(state);
                }
            }
            Self::Note { state, typed } => draft.set_note(state, typed),
            Self::Cell { from, to, typed } => set_cell(draft, from, to, typed),
            Self::Targets { from, symbol, targets } => {
                set_targets(draft, &machine.clone().try_into()?, from, symbol, targets)?;
            }
            Self::Place { positions } => draft.place(positions.iter()),
            Self::Tidy => draft.unplace(),
        }
        Ok(())
    }
}

fn unused<'a>(name: &'a str, labels: &Machine<String>) -> Result<&'a str> {
    match labels.state(name) {
        _ if name.trim().is_empty() => Err(Error::Invalid("a state needs a name".into())),
        Some(state) if !labels.is_fresh(state) => {
            Err(Error::Invalid(format!("there is a state {} already", quote(name))))
        }
        _ => Ok(name),
    }
}

fn marked(labels: &Machine<String>, is_marked: impl Fn(StateId) -> bool) -> Vec<&str> {
    labels
        .written_states()
        .filter(|&state| is_marked(state))
        .map(|state| labels.state_name(state))
        .collect()
}

/// S and H have their marks by their names alone, which they are about to lose.
fn spell_out_marks(draft: &mut Draft, labels: &Machine<String>, state: &str) {
    match state {
        "S" => draft.set_list("start", &marked(labels, |state| labels.is_initial(state))),
        "H" => draft.set_list("final", &marked(labels, |state| labels.is_final(state))),
        _ => {}
    }
}

fn set_cell(draft: &mut Draft, from: &str, to: &str, typed: &str) {
    draft.set_cell(from, to, typed);
    if typed.trim().is_empty() {
        draft.straighten(from, to);
    }
}

fn set_targets(
    draft: &mut Draft,
    fsm: &Fsm,
    from: &str,
    symbol: &str,
    targets: &[String],
) -> Result<()> {
    if symbol.chars().nth(1).is_some() {
        return Err(Error::Invalid(format!("{} is more than one symbol", quote(symbol))));
    }
    let machine = fsm.machine();
    let written = |name: &str| machine.state(name).filter(|&state| !machine.is_fresh(state));
    for to in state_names(fsm).iter().chain(targets).unique() {
        let cell = written(from).zip(written(to)).and_then(|(from, to)| machine.cell(from, to));
        let cell = cell.cloned().unwrap_or_default();
        match (cell.contains(symbol), targets.contains(to)) {
            (false, true) => {
                let (old, added) = (draft.cell(from, to), Words::from(symbol));
                let separator = if old.is_empty() {
                    ""
                } else if old.ends_with('}') {
                    "\n"
                } else {
                    ", "
                };
                draft.set_cell(from, to, &format!("{old}{separator}{added}"));
            }
            (true, false) => {
                let rest = without(&cell, symbol);
                set_cell(
                    draft,
                    from,
                    to,
                    &if rest.is_zero() { String::new() } else { rest.alternatives().join(", ") },
                );
            }
            _ => {}
        }
    }
    Ok(())
}

fn state_names(fsm: &Fsm) -> Vec<String> {
    (0..fsm.state_count()).map(|state| fsm.state_name(StateId::new(state)).into()).collect()
}

/// `cell`, less a word of at most one symbol.
fn without(cell: &Words, symbol: &str) -> Words {
    let gone: CharSet = symbol.chars().collect();
    let kept = cell.patterns().map(|pattern| match pattern {
        [] if symbol.is_empty() => Words::zero(),
        [class] => class.difference(&gone).into(),
        _ => pattern.iter().fold(Words::one(), |word, class| word.times(&class.clone().into())),
    });
    kept.fold(Words::zero(), |sum, words| sum.plus(&words))
}
