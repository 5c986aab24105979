//! All that the page shows of a machine at rest. States go by their numbers.

use std::collections::BTreeMap;
use std::path::Path;

use itertools::Itertools;
use serde_json::{Value, json};

use super::sheet::{Sheet, wording};
use crate::algebra::Words;
use crate::formats::Draft;
use crate::machine::Point;
use crate::render::{LayoutStyle, table_layout};
use crate::{AnyMachine, Fsm, Machine, Result, StateId};

/// States in a matrix, and symbols in a table, that a person would still click through.
const GRID_SIZE: usize = 60;
const GRAMMAR_CAPTION: &str =
    "Each variable leads to those in its rules. An accepted word shows its parse tree instead.";

pub(super) fn of(
    sheet: &Sheet,
    held: &BTreeMap<String, Point>,
    file: Option<&Path>,
) -> Result<Value> {
    let loaded = sheet.read(file)?;
    let (machine, kind) = (&loaded.machine, loaded.machine.as_kind());
    let picture = machine
        .diagram()
        .and_then(|diagram| diagram.holding(held).with_layout(LayoutStyle::Exact).to_svg());
    let is_small = picture.is_ok() || machine.state_count() <= GRID_SIZE;
    let draft = is_small.then(|| sheet.draft(machine)).flatten();
    let (hint, note) = draft.as_ref().map_or(("", None), |draft| wording(&draft.keyword()));
    let labels = is_small.then(|| kind.labels());
    let has_grid = machine.state_count() <= GRID_SIZE;
    Ok(json!({
        "noun": kind.noun(),
        "facts": kind.facts().text,
        "warnings": loaded.warnings,
        "svg": picture.as_ref().ok(),
        "no_picture": picture.as_ref().err().map(ToString::to_string),
        "caption": machine.as_grammar().map_or("", |_| GRAMMAR_CAPTION),
        "is_editable": draft.is_some(),
        "is_mc": Draft::new(&sheet.text).is_some(),
        "hint": hint,
        "note": note,
        "has_proof": machine.as_program().is_some(),
        "has_finals": machine.as_transducer().is_none(),
        "reads_words": machine.reads_words(),
        "first_input": first_input(machine),
        "states": labels.as_ref().map_or_else(Vec::new, |labels| states(machine, labels, draft.as_ref())),
        "arcs": labels.as_ref().map_or_else(Vec::new, |labels| arcs(labels, draft.as_ref())),
        "matrix": labels.as_ref().filter(|_| has_grid).map(matrix),
        "table": machine.as_fsm().filter(|_| has_grid).and_then(table),
        "tools": super::tools::for_machine(machine, loaded.is_expression),
    }))
}

/// An input that shows the machine at work.
fn first_input(machine: &AnyMachine) -> String {
    match machine.as_program() {
        Some(program) => program.sample_inputs(),
        None => machine.as_kind().default_input().unwrap_or_default().into(),
    }
}

fn states(machine: &AnyMachine, labels: &Machine<String>, draft: Option<&Draft>) -> Vec<Value> {
    let state = |state: StateId| {
        let name = labels.state_name(state);
        json!({
            "name": name,
            "is_initial": labels.is_initial(state),
            "is_final": labels.is_final(state),
            "position": machine.position(name),
            "note": draft.map_or_else(|| labels.note(state).unwrap_or_default().into(), |draft| draft.note(name)),
        })
    };
    labels.written_states().map(state).collect()
}

fn arcs(labels: &Machine<String>, draft: Option<&Draft>) -> Vec<Value> {
    let arc = |(from, to, label): (StateId, StateId, &String)| {
        let typed = draft.map(|draft| draft.cell(labels.state_name(from), labels.state_name(to)));
        let typed = typed.filter(|typed| !typed.is_empty()).unwrap_or_else(|| label.clone());
        json!({"from": from.index(), "to": to.index(), "typed": typed})
    };
    labels.written_cells().map(arc).collect()
}

/// A program has the paper's layout, in which no cell enters S or leaves H. Any other machine may
/// have such cells, so it gets a column and a row for each of its states.
fn matrix(labels: &Machine<String>) -> Value {
    let has_conditions = labels.states().any(|state| labels.note(state).is_some());
    let is_paper_form = labels.states().all(|state| !labels.is_fresh(state));
    let [columns, rows] = match has_conditions && is_paper_form {
        true => table_layout(labels),
        false => [(); 2].map(|()| labels.written_states().collect()),
    };
    let numbers = |states: Vec<StateId>| states.into_iter().map(StateId::index).collect_vec();
    json!({"columns": numbers(columns), "rows": numbers(rows)})
}

/// For each state and symbol, the targets; unless some cell has a longer word.
fn table(fsm: &Fsm) -> Option<Value> {
    let (machine, alphabet) = (fsm.machine(), fsm.alphabet());
    let cells = || machine.written_cells().map(|(_, _, cell)| cell);
    if alphabet.len() > GRID_SIZE || cells().flat_map(Words::patterns).any(|word| word.len() > 1) {
        return None;
    }
    let mut symbols = alphabet.chars().map(String::from).collect_vec();
    if cells().any(|cell| cell.contains("")) {
        symbols.push(String::new());
    }
    let targets = |from: StateId, symbol: &String| {
        let reading = machine
            .column(from)
            .filter(|&(to, cell)| !machine.is_fresh(to) && cell.contains(symbol));
        reading.map(|(to, _)| to.index()).collect_vec()
    };
    let row = |from| symbols.iter().map(|symbol| targets(from, symbol)).collect_vec();
    Some(json!({"symbols": symbols, "targets": machine.written_states().map(row).collect_vec()}))
}
