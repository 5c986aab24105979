//! Transition tables. `docs/tables.md` describes them.
//!
//! Text is cut into a [`grid`] of cells, in which a [`sheet`] finds the headings and the rows.
//! Neither knows what a cell means; [`automaton`], [`transducer`] and [`turing`] do.

mod automaton;
mod grid;
mod markup;
mod names;
mod settings;
mod sheet;
mod states;
mod symbols;
mod tex;
mod transducer;
mod turing;
pub(crate) mod write;

use grid::Separator;
use sheet::{Header, Sheet};
use states::RowStates;
pub(super) use tex::plain as printed_by_tex;
use transducer::OutputPlace;

use super::context::Context;
use crate::text::Source;
use crate::{AnyMachine, Error, Result, limits};

/// The machine, or `None` if the text is no table.
pub(super) fn read(source: Source, context: &mut Context) -> Option<Result<AnyMachine>> {
    let end = source.text.floor_char_boundary(limits::TEXTBOOK_BYTES);
    let known_warnings = context.warnings.len();
    let mut failure: Option<((Header, bool), Error)> = None;
    for grid in grid::grids(Source { text: &source.text[..end], ..source }) {
        let style = grid.style;
        let Some(mut sheet) = Sheet::find(grid, symbols::is_heading) else { continue };
        sheet.drop_captions(turing::is_rule);
        let states = RowStates::of(&sheet);
        let Some(kind) = kind_of(&sheet, &states) else { continue };
        // Cut at each space, `q / x` is three cells, whose error is of no help.
        let header = sheet.header;
        let rank = (header, !matches!(kind, TableKind::Transducer(_)));
        let machine = source
            .at_most(limits::TEXTBOOK_BYTES, "a transition table")
            .and_then(|()| sheet.check(context))
            .and_then(|()| match kind {
                TableKind::Automaton => {
                    automaton::read(&sheet, states, context).map(AnyMachine::from)
                }
                TableKind::Transducer(place) => {
                    transducer::read(sheet, place, context).map(AnyMachine::from)
                }
                TableKind::Turing => turing::read(&sheet, states, context).map(AnyMachine::from),
            });
        let Err(error) = machine else { return Some(machine) };
        context.warnings.truncate(known_warnings);
        if failure.as_ref().is_none_or(|(best, _)| rank < *best) {
            failure = Some((rank, error));
        }
        // White space can be cut in several ways. Any other separator leaves no doubt.
        if header == Header::Plain && !matches!(style, Separator::Tabs | Separator::Spaces) {
            break;
        }
    }
    failure.map(|(_, error)| Err(error))
}

enum TableKind {
    Automaton,
    Transducer(OutputPlace),
    Turing,
}

/// What the cells hold, if enough of them hold something for this to be a transition table.
fn kind_of(sheet: &Sheet, states: &RowStates) -> Option<TableKind> {
    let (mut filled, mut targets, mut rules) = (0, 0, 0);
    for (_, cell) in sheet.rows.iter().flat_map(|row| &row.cells) {
        if !names::is_nothing(&cell.text) {
            filled += 1;
            targets += usize::from(states.targets(&cell.text).is_ok());
            rules += usize::from(turing::is_rule(&cell.text));
        }
    }
    let understood = targets.max(rules);
    let is_marked = sheet.rows.iter().any(|row| names::begins_with_mark(&row.label.text));
    // Other tables have a column of outputs too, so there must be some sign of states.
    if let Some(place) = OutputPlace::of(sheet, states, turing::is_rule)
        && (is_marked
            || sheet.header == Header::Plain
            || targets > 1
            || place == OutputPlace::Cells)
    {
        return Some(TableKind::Transducer(place));
    }
    let is_table = match (is_marked, sheet.header == Header::Plain) {
        (true, true) => true,
        (true, false) | (false, true) => understood > 0 && understood * 2 >= filled,
        (false, false) => understood > 1 && understood == filled,
    };
    is_table.then_some(if rules > targets { TableKind::Turing } else { TableKind::Automaton })
}
