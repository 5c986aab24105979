//! A table with outputs: in its cells, in a column, in a column for each input, or after its states.

use itertools::Itertools;

use super::grid::{GridCell, outside, split};
use super::sheet::{Sheet, StateRow, is_output_heading};
use super::states::RowStates;
use super::{names, symbols};
use crate::algebra::Words;
use crate::error::clipped;
use crate::formats::context::Context;
use crate::signs::Sign;
use crate::transducer::TransducerParts;
use crate::{Result, Transducer, limits};

/// Where a table has its outputs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OutputPlace {
    /// Mealy: `q/x`, or `q, x`.
    Cells,
    /// Mealy: the inputs head the next states, and then again the outputs.
    SecondHalf,
    /// Moore.
    Column(usize),
    /// Moore: a row begins `q/x`.
    Labels,
}

impl OutputPlace {
    /// `None` unless the table has outputs. `is_rule` tells a Turing machine's cells.
    pub fn of(sheet: &Sheet, states: &RowStates, is_rule: fn(&str) -> bool) -> Option<Self> {
        let cells = || sheet.rows.iter().flat_map(|row| &row.cells);
        let filled =
            || cells().map(|(_, cell)| &*cell.text).filter(|text| !names::is_nothing(text));
        let headings = sheet.headings.iter().map(|heading| &*heading.text).collect_vec();
        let is_state = |text: &str| states.targets(text).is_ok();
        let has_no_states = |column| {
            let strangers = cells().filter(|(at, cell)| *at == column && !is_state(&cell.text));
            strangers.count() == sheet.rows.len()
        };
        // A mark of acceptance shows that a stranger in a cell is a slip, and no output.
        let has_finals = states.finals().next().is_some();
        let last = headings.len().checked_sub(1)?;
        let (left, right) = headings.split_at(headings.len() / 2);
        // Where states are numbered, an output looks like one.
        let ends_in_number = |text: &str| {
            text.rsplit(',').next().is_some_and(|end| end.trim().parse::<u32>().is_ok())
        };
        let is_pair = |text: &str, sign| {
            (!is_state(text) || sign == ',' && ends_in_number(text))
                && pairs(text, sign)
                    .is_some_and(|all| all.iter().all(|p| states.row(p.0).is_some()))
        };
        let slashed = filled().filter(|text| is_pair(text, '/')).count();
        if let Ok(column) = headings.iter().positions(|text| is_output_heading(text)).exactly_one()
        {
            Some(Self::Column(column))
        } else if slashed > 0 && slashed * 2 >= filled().count() {
            Some(Self::Cells)
        } else if has_finals || filled().any(is_rule) {
            None
        } else if filled().nth(1).is_some() && filled().all(|text| is_pair(text, ',')) {
            Some(Self::Cells)
        } else if left == right && left.len() > 1 {
            Some(Self::SecondHalf)
        } else if last > 0
            && ["z", "Z", "y", "Y", "λ"].contains(&headings[last])
            && (has_no_states(last)
                || headings[..last].iter().copied().chain(filled()).all(ends_in_number))
        {
            Some(Self::Column(last))
        } else {
            let has_output = |row: &StateRow| halves(&row.label.text, '/').is_some();
            (sheet.rows.iter().all(has_output) && !filled().any(is_state)).then_some(Self::Labels)
        }
    }
}

/// The two sides of the only `sign` outside quotes and brackets.
fn halves(text: &str, sign: char) -> Option<(&str, &str)> {
    let sides = split(text, outside(text, true), |c| c == sign).into_iter().map(str::trim);
    sides.collect_tuple().filter(|(state, _): &(&str, &str)| !state.is_empty())
}

/// The next states of a Mealy machine's cell, with their outputs.
fn pairs(cell: &str, sign: char) -> Option<Vec<(&str, &str)>> {
    let bare = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let one = halves(cell, sign).or_else(|| halves(bare?, sign));
    let several = || names::items(cell).into_iter().map(|item| halves(item, sign)).collect();
    // `a/b, R` is a Turing machine's rule.
    let is_word = |(_, output): &(&str, &str)| names::items(output).len() <= 1;
    one.filter(is_word).map(|pair| vec![pair]).or_else(several).filter(|all| !all.is_empty())
}

fn output(typed: &str) -> String {
    let is_empty = Sign::spelt(typed) == Some(Sign::EmptyWord) || ["-", "–", "—"].contains(&typed);
    if is_empty { String::new() } else { names::unquoted(typed).unwrap_or_else(|| typed.into()) }
}

/// Courses on digital design head a column with several bits.
fn inputs(sheet: &Sheet, GridCell { text, span }: &GridCell) -> Result<Vec<String>> {
    let is_few = |words: &Words| {
        words.patterns().flatten().map(|class| class.len()).sum::<usize>()
            <= limits::MOVES_OF_A_LIST
    };
    let word = text.rsplit('=').next().unwrap_or(text).trim();
    match symbols::words(text) {
        Some(words) if is_few(&words) => Ok(words.to_vec()),
        None if !word.is_empty() && word.chars().all(char::is_alphanumeric) => {
            Ok(vec![word.into()])
        }
        _ => {
            let message = format!("the heading `{}` is not an input", clipped(text, 40));
            let help = "head each column with a symbol, a word, or a short list such as a,b";
            Err(sheet.source.error(span.clone(), message, help))
        }
    }
}

pub(super) fn read(
    mut sheet: Sheet,
    place: OutputPlace,
    context: &mut Context,
) -> Result<Transducer> {
    let source = sheet.source;
    let is_moore = matches!(place, OutputPlace::Column(_) | OutputPlace::Labels);
    let mut parts = TransducerParts::new("M", is_moore);
    for (state, row) in sheet.rows.iter_mut().enumerate() {
        let typed = match (place, halves(&row.label.text, '/')) {
            (OutputPlace::Labels, Some((name, typed))) => {
                let typed = typed.to_owned();
                row.label.text = name.into();
                typed
            }
            (OutputPlace::Column(column), _) => {
                let cells = row.cells.extract_if(.., |(at, _)| *at == column);
                cells.map(|(_, cell)| cell.text).collect()
            }
            _ => continue,
        };
        source.check_state_output(&output(&typed), row.label.span.clone())?;
        parts.set_output(state, &output(&typed));
    }
    let mut states = RowStates::of(&sheet);
    states.settle(&sheet, context)?;
    if let Some(row) = states.marks.iter().position(|marks| marks.star || marks.exit) {
        let message = "this table has outputs, and a Mealy or Moore machine has no final states";
        return Err(source.error(
            sheet.rows[row].label.span.clone(),
            message,
            "take the mark away",
        ));
    }
    states.names.iter().for_each(|name| _ = parts.states.intern(name));
    parts.states.add_starts(states.starts());
    add_moves(&sheet, &states, place, &mut parts)?;
    Ok(parts.build())
}

fn add_moves(
    sheet: &Sheet,
    states: &RowStates,
    place: OutputPlace,
    parts: &mut TransducerParts,
) -> Result<()> {
    let source = sheet.source;
    let width = sheet.headings.len() / if place == OutputPlace::SecondHalf { 2 } else { 1 };
    let column = |(at, heading)| match place == OutputPlace::Column(at) {
        true => Ok(Vec::new()),
        false => inputs(sheet, heading),
    };
    let columns: Vec<_> = sheet.headings[..width].iter().enumerate().map(column).try_collect()?;
    let mut letters = 0;
    for (from, row) in sheet.rows.iter().enumerate() {
        for (at, cell) in row.cells.iter().filter(|(at, _)| *at < width) {
            let moves = match place {
                OutputPlace::Cells if names::is_nothing(&cell.text) => Vec::new(),
                OutputPlace::Cells => {
                    pairs(&cell.text, '/').or_else(|| pairs(&cell.text, ',')).ok_or_else(|| {
                        let message =
                            format!("`{}` is no state and output", clipped(&cell.text, 40));
                        let help = "a Mealy machine's cell is q/x, or q/ε for no output, or -";
                        source.error(cell.span.clone(), message, help)
                    })?
                }
                _ => {
                    let beside = row.cells.binary_search_by_key(&(at + width), |cell| cell.0);
                    vec![(&*cell.text, beside.map_or("", |found| &*row.cells[found].1.text))]
                }
            };
            for (next, typed) in moves {
                let no_row = |name| states.no_row(source, cell.span.clone(), name);
                let (targets, write) = (states.targets(next).map_err(no_row)?, output(typed));
                for (to, read) in targets.into_iter().cartesian_product(&columns[*at]) {
                    letters += 1 + read.len() + write.len();
                    if letters > limits::WRITTEN_LETTERS {
                        return Err(source.too_many_letters(cell.span.clone()));
                    }
                    parts.add_move(from, read, &write, to);
                }
            }
        }
    }
    Ok(())
}
