//! Writes conditions and measures into a program's text, and leaves the rest of it as it is.

use std::ops::Range;

use itertools::Itertools;

use super::Additions;
use crate::StateId;
use crate::formats::Reader;
use crate::program::expr::{Expr, ExprKind, Op, Type};
use crate::program::model::Role;
use crate::program::{Program, print};
use crate::text::{Cursor, spell_name};

/// The program with the additions, read back from its new text, and the lines that changed.
/// `None` if that text would not keep the author's claims.
pub(super) fn annotated(program: &Program, added: &Additions) -> Option<(Program, Vec<String>)> {
    let states = || program.machine.written_states();
    let mut spelt_out = Vec::new();
    // A condition that names a strengthened state would change with it, so it is spelt out.
    for _ in 0..2 {
        let (text, lines) = spliced(program, added, &spelt_out);
        let loaded = Reader::new().text(program.source().name, &text).ok()?;
        let written = Program::try_from(loaded.machine).ok()?;
        let is_changed = |&state: &StateId| {
            let name = program.machine.state_name(state);
            let same = written.machine.states().find(|&s| written.machine.state_name(s) == name);
            let own = meaning(program, &program.claims.conditions[state.index()]);
            let new = same.map(|same| meaning(&written, &written.claims.conditions[same.index()]));
            let is_open = state != program.start() && !program.is_final[state.index()];
            let more = added.conditions[state.index()].iter().flat_map(Expr::conjuncts).count();
            new.is_none_or(|new| {
                !new.starts_with(&own) || new.len() > own.len() + if is_open { more } else { 0 }
            })
        };
        spelt_out = states().filter(is_changed).collect();
        if spelt_out.is_empty() {
            let always = |program: &Program| meaning(program, &program.claims.always);
            return (always(program) == always(&written)).then_some((written, lines));
        }
    }
    None
}

/// The conjuncts, in a form that does not depend on how the variables are numbered.
fn meaning(program: &Program, condition: &Expr) -> Vec<String> {
    let mut variables = program.variables.to_vec();
    variables.iter_mut().filter(|v| v.role == Role::Bound).for_each(|v| v.name.push('#'));
    let callee = |number: usize| program.claims.definitions[number].name.clone();
    condition.conjuncts().into_iter().map(|part| print::text(&variables, &callee, part)).collect()
}

fn spliced(program: &Program, added: &Additions, spelt_out: &[StateId]) -> (String, Vec<String>) {
    let (source, machine) = (program.source(), &program.machine);
    let items = source.items().skip(1).collect_vec();
    let (mut edits, mut lines, mut fresh) = (Vec::new(), Vec::new(), Vec::new());
    for state in machine.written_states() {
        let (name, more) = (machine.state_name(state), &added.conditions[state.index()]);
        let is_spelt_out = spelt_out.contains(&state);
        if more.is_empty() && !is_spelt_out {
            continue;
        }
        let own = &program.claims.conditions[state.index()];
        let whole = conjunction(program, own.conjuncts().into_iter().chain(more));
        let line = format!("{}: {whole}", spell_name(name));
        match items.iter().find_map(|&item| condition_in(item, name)) {
            None => fresh.push(line.clone()),
            Some(body) if is_spelt_out => edits.push((body, whole)),
            Some(body) => {
                if is_loose(own, &source.text[body.clone()]) {
                    edits.push((body.start..body.start, "(".into()));
                    edits.push((body.end..body.end, ")".into()));
                }
                let text = conjunction(program, [&Expr::bool(true)].into_iter().chain(more));
                edits.push((body.end..body.end, text["true".len()..].into()));
            }
        }
        lines.push(line);
    }
    let measures = measure_lines(program, added);
    lines.extend(measures.clone());
    fresh.extend(measures);
    let is_cell = |item: &&Cursor| matches!({ **item }.cell_ends(), Ok(Some(_)));
    if let Some(first) = items.iter().find(is_cell) {
        let margin = &source.text[first.at..first.next_at()];
        let end = if source.text.contains("\r\n") { "\r\n" } else { "\n" };
        let at = above_comments(source.text, first.at);
        edits.push((at..at, fresh.iter().map(|line| format!("{margin}{line}{end}")).join("")));
    }
    let mut text = source.text.to_owned();
    edits.sort_by_key(|(span, _)| span.start);
    edits.into_iter().rev().for_each(|(span, new)| text.replace_range(span, &new));
    (text, lines)
}

/// The start of the comment lines that stand right above the line that begins at `at`.
fn above_comments(text: &str, at: usize) -> usize {
    let above = text[..at].split_inclusive('\n').rev();
    at - above.take_while(|line| line.trim_start().starts_with("//")).map(str::len).sum::<usize>()
}

/// Where the condition stands, without a comment after it, if `item` is that of the state `name`.
fn condition_in(mut item: Cursor, name: &str) -> Option<Range<usize>> {
    let is_keyword = ["always", "decreases"].contains(&&*item.peek_word().to_ascii_lowercase());
    if is_keyword || item.state().ok()? != name || !item.eat(":") {
        return None;
    }
    let start = item.next_at();
    while item.peek().is_some() {
        if !matches!(item.string(), Ok(Some(_))) {
            item.next_char();
        }
    }
    Some(start..item.at)
}

/// Whether an `&&` after `text` might not apply to the whole of it.
fn is_loose(condition: &Expr, text: &str) -> bool {
    let binds = ["forall", "exists", "sum", "count"].iter().any(|word| text.contains(word));
    let is_open = |part: &&Expr| {
        matches!(part.kind, ExprKind::If(..) | ExprKind::Binary(Op::Or | Op::Implies, ..))
    };
    binds && text.contains(':')
        || text.contains("<==>")
        || Some(condition).filter(is_open).is_some()
}

/// The parts joined by `&&`, with `a <= b && b < c` as `a <= b < c`.
fn conjunction<'e>(program: &Program, parts: impl Iterator<Item = &'e Expr>) -> String {
    let parts = parts.collect_vec();
    let ascent = |part: &'e Expr| match &part.kind {
        ExprKind::Binary(Op::Lt | Op::Le, a, b) => Some((a, b)),
        _ => None,
    };
    // As the right operand of `&&`, so that the printer gives it the brackets that it needs.
    let operand = |part: &Expr| {
        program.text(&Expr::binary(Op::And, Expr::bool(true), part.clone()))["true && ".len()..]
            .to_owned()
    };
    let mut text = String::new();
    for (at, &part) in parts.iter().enumerate() {
        let before = at.checked_sub(1).and_then(|before| ascent(parts[before]));
        let link = before.zip(ascent(part)).filter(|((_, b), (c, _))| b == c && b.ty == Type::Int);
        let own = if parts.len() == 1 { program.text(part) } else { operand(part) };
        match link.and_then(|((_, shared), _)| own.strip_prefix(&program.text(shared))) {
            Some(rest) => text += rest,
            None if at == 0 => text += &own,
            None => text += &format!(" && {own}"),
        }
    }
    if parts.is_empty() { "true".into() } else { text }
}

fn measure_lines(program: &Program, added: &Additions) -> Vec<String> {
    let mut groups = indexmap::IndexMap::<String, Vec<String>>::new();
    for state in program.machine.written_states() {
        if let Some(measure) = &added.measures[state.index()] {
            let text = measure.iter().map(|part| program.text(part)).join(", ");
            groups.entry(text).or_default().push(spell_name(program.machine.state_name(state)));
        }
    }
    groups.iter().map(|(text, states)| format!("decreases {}: {text}", states.join(", "))).collect()
}
