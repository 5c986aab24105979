//! A table whose cells are states or sets of them.

use super::grid::GridCell;
use super::sheet::Sheet;
use super::states::RowStates;
use super::{names, symbols};
use crate::algebra::{CharSet, Words};
use crate::error::clipped;
use crate::formats::context::Context;
use crate::text::Source;
use crate::{Fsm, Result, limits};

pub(super) fn read(sheet: &Sheet, mut states: RowStates, context: &mut Context) -> Result<Fsm> {
    let source = sheet.source;
    let columns = columns(sheet, context)?;
    states.settle(sheet, context)?;
    let mut builder = Fsm::builder("M");
    states.names.iter().for_each(|name| _ = builder.intern(name));
    builder.add_starts(states.starts());
    builder.add_finals(states.finals());
    let sizes: Vec<usize> =
        columns.iter().map(|words| words.patterns().flatten().count()).collect();
    let (mut letters, mut has_warned) = (0, false);
    for (from, row) in sheet.rows.iter().enumerate() {
        for (column, cell) in &row.cells {
            let targets = states.targets(&cell.text);
            let targets = targets.map_err(|name| states.no_row(source, cell.span.clone(), name))?;
            letters += sizes[*column] * targets.len();
            if letters > limits::WRITTEN_LETTERS {
                return Err(source.too_many_letters(cell.span.clone()));
            }
            if !has_warned && is_state_and_set(&states, &cell.text) {
                has_warned = true;
                context.warn(|| {
                    let set = clipped(&cell.text, 40);
                    let message = format!(
                        "`{set}` is taken as the state with that row, not as a choice of states"
                    );
                    let help =
                        "for the choice, leave out the braces; for the state, quote its name";
                    source.mark(cell.span.clone(), message).advise(help)
                });
            }
            builder
                .cells
                .extend(targets.into_iter().map(|to| (from, to, columns[*column].clone())));
        }
    }
    let alphabet = CharSet::union_of(columns.iter().flat_map(|words| words.patterns().flatten()));
    Fsm::with_declared_alphabet(builder.finish(), &alphabet)
}

fn is_state_and_set(states: &RowStates, cell: &str) -> bool {
    names::in_braces(cell).is_some()
        && states.row(cell).is_some()
        && states.members(cell).is_ok_and(|members| !members.is_empty())
}

fn columns(sheet: &Sheet, context: &mut Context) -> Result<Vec<Words>> {
    let source = sheet.source;
    let mut seen = rustc_hash::FxHashSet::default();
    if let Some(second) = sheet.headings.iter().find(|cell| !seen.insert(&cell.text)) {
        let message = format!("`{}` heads two columns", clipped(&second.text, 40));
        let help = "for a choice, put a set such as {p, q} in one cell; otherwise correct one";
        return Err(source.error(second.span.clone(), message, help));
    }
    if let [.., before, last] = &sheet.headings[..]
        && symbols::resembles_empty_word(&before.text, &last.text)
    {
        context.warn(|| {
            let letter = &last.text;
            let message = format!("`{letter}` is taken as a letter, not as the empty word");
            let help = format!("write ε or eps for the empty word, or \"{letter}\" for the letter");
            source.mark(last.span.clone(), message).advise(help)
        });
    }
    sheet.headings.iter().map(|heading| words(source, heading)).collect()
}

fn words(source: Source, GridCell { text, span }: &GridCell) -> Result<Words> {
    if text == "Σ" {
        let help = "list the symbols, as in a,b, or write \"Σ\" for the letter";
        return Err(source.error(span.clone(), "`Σ` could be any symbol, or the letter", help));
    }
    symbols::words(text).ok_or_else(|| {
        let text = clipped(text, 40);
        let help = format!(
            "a symbol is one character; write \"{text}\" in quotes for the word, or a list such as \
             a,b for any one of several symbols"
        );
        source.error(span.clone(), format!("the heading `{text}` is not a symbol"), &help)
    })
}
