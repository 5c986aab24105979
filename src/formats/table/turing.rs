//! A table whose cells are the rules of a Turing machine with one tape.

use indexmap::IndexSet;

use super::grid::{GridCell, outside, split};
use super::names;
use super::settings::{self, Setting};
use super::sheet::Sheet;
use super::states::RowStates;
use super::symbols;
use crate::error::clipped;
use crate::formats::context::Context;
use crate::formats::halting;
use crate::text::Source;
use crate::turing::{Move, Read, Write};
use crate::{Result, Turing};

/// Signs that books keep for the blank, and then those that may as well be ordinary symbols.
const BLANKS: &str = "_␣⊔□☐";
const LIKELY_BLANKS: &str = "BΔ#♭";

/// The next state as it is typed, what is written, and the move.
type RuleEntry<'a> = (&'a str, Write, Move);

pub(super) fn is_rule(cell: &str) -> bool {
    entries(cell).is_some()
}

/// One rule, or several in brackets.
fn entries(cell: &str) -> Option<Vec<RuleEntry<'_>>> {
    let cell = names::in_braces(cell).unwrap_or(cell).trim();
    if !cell.starts_with('(') || !cell.ends_with(')') {
        return Some(vec![entry(cell)?]);
    }
    let inside = |rule| entry(str::strip_prefix(rule, '(')?.strip_suffix(')')?);
    let listed: Option<_> = names::items(cell).into_iter().map(inside).collect();
    // A bracket that is written as a symbol upsets the list.
    listed.or_else(|| Some(vec![inside(cell)?]))
}

/// `q, X, R`, or `X, R, q`, with commas or spaces; or `1RB`.
fn entry(text: &str) -> Option<RuleEntry<'_>> {
    let parts = split(text, outside(text, false), |c| c == ',' || c == ' ');
    let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
    let in_order = |state, write, way| Some((state, written(write)?, motion(way)?));
    match parts[..] {
        [a, b, c] => in_order(a, b, c).or_else(|| in_order(c, a, b)),
        [word] if word.get(1..2).is_some_and(|way| way == "L" || way == "R") && word.len() > 2 => {
            in_order(&word[2..], &word[..1], &word[1..2])
        }
        _ => None,
    }
}

fn motion(text: &str) -> Option<Move> {
    match text {
        "←" | "<" => Some(Move::Left),
        "→" | ">" => Some(Move::Right),
        "-" | "−" | "–" => Some(Move::Stay),
        _ => Move::named(text),
    }
}

fn written(text: &str) -> Option<Write> {
    if text == "same" { Some(Write::Same) } else { symbol(text).map(Write::Symbol) }
}

fn symbol(text: &str) -> Option<char> {
    if text.eq_ignore_ascii_case("blank") {
        return Some('_');
    }
    names::unquoted(text).as_deref().unwrap_or(text).parse().ok()
}

fn reads(source: Source, GridCell { text, span }: &GridCell) -> Result<Vec<Read>> {
    if symbols::is_other(text) {
        return Ok(vec![Read::Other]);
    }
    if let Some(class) = symbols::class(text) {
        return Ok(vec![Read::Except(class.complement())]);
    }
    let list = if symbol(text).is_some() { vec![text.as_str()] } else { names::items(text) };
    let reads: Option<Vec<_>> = list.into_iter().map(|one| symbol(one).map(Read::Symbol)).collect();
    reads.filter(|reads| reads.len() <= 100).ok_or_else(|| {
        let message = format!("the heading `{}` is not a symbol", clipped(text, 40));
        source.error(span.clone(), message, "write one character, a class such as [0-9], or other")
    })
}

/// The value after `word` in a corner such as `state (blank B, head 1)`.
fn in_corner<'a>(corner: &'a str, word: &str) -> Option<&'a str> {
    let list = corner.split_once('(')?.1.strip_suffix(')')?;
    names::items(list).into_iter().find_map(|item| item.strip_prefix(word)).map(str::trim)
}

fn blank(sheet: &Sheet, context: &mut Context) -> Result<char> {
    let source = sheet.source;
    let column = |sign| sheet.headings.iter().find(|cell| symbol(&cell.text) == Some(sign));
    let blanks = source.text.lines().flat_map(settings::on).filter(|given| {
        given.setting == Setting::Blank
            && (!given.is_in_tuple || symbol(&given.value).and_then(column).is_some())
    });
    let given = blanks.min_by_key(|given| given.is_in_tuple).map(|given| given.value);
    if let Some(given) = in_corner(&sheet.corner, "blank ").or(given.as_deref()) {
        let message = format!("the blank `{}` is not one symbol", clipped(given, 40));
        return symbol(given).ok_or_else(|| source.refuse(message, "write it as in `blank: B`"));
    }
    if let Some(sign) = BLANKS.chars().find(|&sign| column(sign).is_some()) {
        return Ok(sign);
    }
    let likely = LIKELY_BLANKS.chars().find_map(|sign| Some((sign, column(sign)?)));
    let (sign, message, heading) = match likely {
        Some((sign, heading)) => {
            (sign, format!("`{sign}` is taken as the blank, not as an ordinary symbol"), heading)
        }
        None => {
            ('_', "no column is for the blank, which is taken to be `_`".into(), &sheet.headings[0])
        }
    };
    let help = "name the blank on a line above the table, as in `blank: B`";
    context.warn(|| source.mark(heading.span.clone(), message).advise(help));
    Ok(sign)
}

pub(super) fn read(sheet: &Sheet, mut states: RowStates, context: &mut Context) -> Result<Turing> {
    let source = sheet.source;
    let columns = sheet.headings.iter().map(|heading| reads(source, heading));
    let columns = columns.collect::<Result<Vec<_>>>()?;
    states.settle(sheet, context)?;
    let mut starts = sheet.rows.iter().zip(&states.marks).filter(|(_, marks)| marks.start);
    if let Some((second, _)) = starts.nth(1) {
        let message = "a Turing machine has exactly one start state";
        return Err(source.error(second.label.span.clone(), message, "keep one →"));
    }
    let mut builder = Turing::builder("M").blank(blank(sheet, context)?);
    if let Some(square) = in_corner(&sheet.corner, "head ") {
        let refusal =
            |_| source.refuse("the head's square is no number", "write it as in `head 1`");
        builder = builder.head(square.parse().map_err(refusal)?);
    }
    states.names.iter().for_each(|name| _ = builder.cells.intern(name));
    let mut without_rows = IndexSet::new();
    for (row, from) in sheet.rows.iter().zip(&states.names) {
        for (column, cell) in row.cells.iter().filter(|(_, cell)| !names::is_nothing(&cell.text)) {
            let entries = entries(&cell.text).ok_or_else(|| {
                let message = format!("`{}` is not a rule", clipped(&cell.text, 40));
                let help = "a rule is (next state, symbol to write, L or R), and - is none";
                source.error(cell.span.clone(), message, help)
            })?;
            for (next, write, motion) in entries {
                let row = states.row(next);
                let to = row.map_or_else(|| names::name(next), |row| states.names[row].clone());
                if row.is_none() && without_rows.insert(to.clone()) && !says_it_halts(&to) {
                    context.warn(|| {
                        let message = format!("`{}` has no row, so it halts", clipped(&to, 40));
                        let help = "give it a row of - cells, with * if it accepts";
                        source.mark(cell.span.clone(), message).advise(help)
                    });
                }
                for read in &columns[*column] {
                    builder = builder.quintuple(from, read.clone(), &to, write, motion);
                }
            }
        }
    }
    let mut finals: Vec<_> = states.finals().collect();
    let mut halts: Vec<_> = without_rows.iter().map(String::as_str).collect();
    halts.retain(|name| finals.is_empty() || halting::says_yes(name));
    finals.extend(halting::accepting(&halts, source.name, context).into_iter().map(String::from));
    builder.cells.add_starts(states.starts());
    builder.cells.add_finals(finals);
    builder.build()
}

fn says_it_halts(name: &str) -> bool {
    let lower = name.to_lowercase();
    lower == "h" || lower.contains("halt") || lower.contains("rej") || halting::says_yes(name)
}
