//! The `at` lines, which are the same in every kind of file.

use std::fmt::Write;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::rules::quintuple;
use crate::algebra::words::quoted;
use crate::error::{clipped, nearest};
use crate::formats::context::Context;
use crate::machine::{Placement, Point};
use crate::text::{Cursor, Source, first_few, is_name_char, spell_name};
use crate::{AnyMachine, Diagnostic, Result, limits};

const HELP: &str = "write `at q0 60 240` for a state, `at p -> q 120 80` for a bend, \
                    `at q0 \"text\"` for a label or `at 20 300 \"text\"` for a note";

/// A state's name, and where it was typed.
type TypedState = (String, Range<usize>);

enum AtLine {
    Position(TypedState, Point),
    Bend(TypedState, TypedState, Point),
    Label(TypedState, String),
    Note(Point, String),
}

/// Whether the item is an `at` line, and no cell, condition or quintuple of a state called `at`.
pub(super) fn is_at_line(item: Cursor) -> bool {
    let mut after = item;
    after.eat_keyword("at")
        && after.peek().is_some_and(|c| is_name_char(c) || "\"“”„-−+.".contains(c))
        && !after.eat_arrow()
        && quintuple(&mut { item }).is_err()
}

/// Whether the text has a sound `at` line.
pub(in crate::formats) fn is_in(source: Source) -> bool {
    source.items().any(|item| is_at_line(item) && at_line(item).is_ok())
}

/// Places the parts of `machine` as the `at` lines among its file's items say.
pub(super) fn read(
    items: &[Cursor],
    machine: &mut AnyMachine,
    context: &mut Context,
) -> Result<()> {
    if !items.is_empty() {
        let placement = gather(items, machine, |warning| context.warn(warning))?;
        if let Some(own) = machine.placement_mut() {
            *own = placement;
        }
    }
    Ok(())
}

fn gather(
    items: &[Cursor],
    machine: &AnyMachine,
    mut warn: impl FnMut(&dyn Fn() -> Diagnostic),
) -> Result<Placement> {
    let names = machine.state_names();
    let numbers: FxHashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let arcs = std::cell::LazyCell::new(|| FxHashSet::from_iter(machine.arcs()));
    let mut placement = Placement::default();
    for &item in items {
        let (source, line) = (item.source, at_line(item)?);
        let states = match &line {
            AtLine::Position(state, _) | AtLine::Label(state, _) => vec![state],
            AtLine::Bend(from, to, _) => vec![from, to],
            AtLine::Note(..) => vec![],
        };
        if let Some(stranger) = states.iter().find(|state| !numbers.contains_key(&*state.0)) {
            warn(&|| unknown_state(source, stranger, &names));
            continue;
        }
        let mut warn_here = |message: &str, advice: &str| {
            warn(&|| source.mark(item.span_of_rest(), message).advise(advice))
        };
        let is_repeat = match line {
            AtLine::Position((state, _), point) => {
                placement.positions.insert(state, point).is_some()
            }
            AtLine::Bend((from, _), (to, _), point) => {
                if !arcs.contains(&(numbers[&*from], numbers[&*to])) {
                    warn_here("there is no such arc to bend", "remove this line, or add the cell");
                    continue;
                }
                placement.bends.insert((from, to), point).is_some()
            }
            AtLine::Label((state, _), text) => placement.labels.insert(state, text).is_some(),
            AtLine::Note(point, text) => {
                placement.notes.push((point, text));
                false
            }
        };
        if is_repeat {
            warn_here("this overrides an earlier `at` line", "keep one");
        }
    }
    Ok(placement)
}

fn unknown_state(source: Source, (name, span): &TypedState, names: &[String]) -> Diagnostic {
    let advice = match nearest(name, names.iter().map(String::as_str)) {
        Some(known) => format!("did you mean `{}`?", spell_name(known)),
        None => {
            let known = first_few(names.iter().map(|name| spell_name(&clipped(name, 40))));
            format!("the states are {}", known.unwrap_or_default())
        }
    };
    let message = format!("there is no state `{}`, so this line is ignored", clipped(name, 40));
    source.mark(span.clone(), message).advise(advice)
}

fn at_line(mut item: Cursor) -> Result<AtLine> {
    item.word();
    let line = if is_note(item) {
        let point = point(&mut item)?;
        let text = item.string()?.ok_or_else(|| item.expected("a note in quotes", HELP))?;
        AtLine::Note(point, text)
    } else {
        let state = typed_state(&mut item)?;
        if item.eat_arrow() {
            AtLine::Bend(state, typed_state(&mut item)?, point(&mut item)?)
        } else if let Some(text) = item.string()? {
            AtLine::Label(state, text)
        } else {
            AtLine::Position(state, point(&mut item)?)
        }
    };
    item.finish(HELP)?;
    Ok(line)
}

/// A state may be called `20`, so a note is told by the text after its two numbers.
pub(super) fn is_note(mut item: Cursor) -> bool {
    let Some((first, _)) = number(&mut item) else { return false };
    item.eat(",");
    !first.chars().all(is_name_char)
        || number(&mut item).is_some() && !matches!(item.string(), Ok(None))
}

fn typed_state(item: &mut Cursor) -> Result<TypedState> {
    let start = item.next_at();
    Ok((item.state()?, start..item.at))
}

fn point(item: &mut Cursor) -> Result<Point> {
    let x = coordinate(item, "a number for x")?;
    item.eat(",");
    Ok((x, coordinate(item, "a number for y")?))
}

fn coordinate(item: &mut Cursor, what: &str) -> Result<f64> {
    let start = item.next_at();
    match number(item) {
        Some((_, value)) if Placement::is_coordinate(value) => Ok(value),
        Some(_) => {
            let help = format!("the limits are -{0} and {0}", limits::COORDINATE);
            Err(item.error_from(start, "this coordinate is out of range", &help))
        }
        None => Err(item.expected(what, HELP)),
    }
}

/// A number as it was typed and its value, if one comes next.
fn number<'a>(item: &mut Cursor<'a>) -> Option<(&'a str, f64)> {
    let rest = item.rest();
    let end = rest.find(|c| !is_name_char(c) && !"-−+.".contains(c)).unwrap_or(rest.len());
    let typed = Some(&rest[..end]).filter(|typed| typed.contains(|c: char| c.is_ascii_digit()))?;
    let value = typed.replace('−', "-").parse().ok()?;
    Some((item.take(end), value))
}

/// `text`, which describes `machine`, with its `at` lines in a block at the end.
pub(in crate::formats) fn appended(text: String, machine: &AnyMachine) -> String {
    with_block(text, machine, "")
}

/// The author's own text, which changes only if the machine has been placed anew since.
pub(in crate::formats) fn updated(source: Source, machine: &AnyMachine) -> String {
    let at_lines = source.items().filter(|&item| is_at_line(item)).collect_vec();
    if gather(&at_lines, machine, |_| ()).ok().as_ref() == machine.placement() {
        return source.text.into();
    }
    let (mut text, mut copied) = (String::new(), 0);
    for item in at_lines {
        text += &source.text[copied..item.at];
        let end = item.span_of_rest().end;
        copied = source.text[end..].find('\n').map_or(source.text.len(), |at| end + at + 1);
    }
    text += &source.text[copied..];
    // Lines further left than the others would make those continue the header.
    let margin = source.items().last().map_or("", |item| &source.text[item.at..item.next_at()]);
    with_block(format!("{}\n", text.trim_end()), machine, margin)
}

fn with_block(mut text: String, machine: &AnyMachine, margin: &str) -> String {
    let Some(placement) = machine.placement().filter(|placement| !placement.is_empty()) else {
        return text;
    };
    if !text.ends_with("\n\n") {
        text.push('\n');
    }
    for name in machine.state_names() {
        if let Some((x, y)) = placement.positions.get(&name) {
            _ = writeln!(text, "{margin}at {} {x} {y}", spell_name(&name));
        }
        if let Some(label) = placement.labels.get(&name) {
            _ = writeln!(text, "{margin}at {} {}", spell_name(&name), quoted(label));
        }
    }
    for ((from, to), (x, y)) in &placement.bends {
        _ = writeln!(text, "{margin}at {} -> {} {x} {y}", spell_name(from), spell_name(to));
    }
    for ((x, y), note) in &placement.notes {
        _ = writeln!(text, "{margin}at {x} {y} {}", quoted(note));
    }
    text
}
