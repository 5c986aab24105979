//! The busy-beaver notation: `1RB1LB_1LA1RZ`.

use std::collections::BTreeSet;

use super::context::Context;
use crate::text::Source;
use crate::turing::Move;
use crate::{AnyMachine, Result, Turing};

const HELP: &str = "each state has three characters for each symbol, as in `1RB1LB_1LA1RZ`: \
                    a digit to write, L or R, and the next state's letter; `---` halts";

/// Where `---` leads.
const HALT: &str = "halt";

pub(super) fn recognises(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'0'..=b'9', b'L' | b'R', b'A'..=b'Z', ..] | [b'-', b'-', b'-', _, ..]
    ) && !text.contains(char::is_whitespace)
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<AnyMachine> {
    let refuse = |part: &str, message: &str| source.error(source.span(part), message, HELP);
    if let Some((at, c)) = source.text.trim().char_indices().find(|(_, c)| !c.is_ascii_graphic()) {
        return Err(refuse(&source.text.trim()[at..at + c.len_utf8()], "this has no meaning here"));
    }
    let rows: Vec<_> = source.text.trim().split('_').collect();
    let symbols = rows[0].len() / 3;
    let mut builder = Turing::builder("beaver").blank('0').start("A");
    let names: Vec<_> = ('A'..='Z').map(String::from).take(rows.len()).collect();
    names.iter().for_each(|name| _ = builder.cells.intern(name));
    let mut halts = BTreeSet::new();
    for (index, row) in rows.iter().enumerate() {
        let Some(state) = names.get(index) else {
            return Err(refuse(row, "the notation has only 26 states"));
        };
        if row.len() != symbols * 3 || !(1..=10).contains(&symbols) {
            return Err(refuse(row, &format!("the rules of state {state} have the wrong length")));
        }
        for (read, at) in ('0'..='9').zip((0..row.len()).step_by(3)) {
            let part = |offset: usize| &row[at + offset..][..1];
            let [write, motion, next] = [0, 1, 2]
                .map(|offset| char::from(row.as_bytes()[at + offset]).to_ascii_uppercase());
            if [write, motion, next] == ['-'; 3] {
                // As bbchallenge counts: reaching `---` is a step, and scores as `1RZ` does.
                let mark = if symbols > 1 { '1' } else { '0' };
                builder = builder.quintuple(state, read, HALT, mark, Move::Right);
                halts.insert(HALT.to_owned());
                continue;
            }
            if write.to_digit(10).is_none_or(|digit| digit as usize >= symbols) {
                return Err(refuse(
                    part(0),
                    &format!("expected a symbol from 0 to {}", symbols - 1),
                ));
            }
            let motion = match motion {
                'L' => Move::Left,
                'R' => Move::Right,
                _ => return Err(refuse(part(1), "expected L or R")),
            };
            if !next.is_ascii_uppercase() {
                return Err(refuse(part(2), "expected a state's letter"));
            }
            let next = next.to_string();
            builder = builder.quintuple(state, read, &next, write, motion);
            if !names.contains(&next) && halts.insert(next.clone()) && next != "Z" && next != "H" {
                context.warn(|| {
                    let message = format!("the state {next} has no rules, so it halts the machine");
                    source
                        .mark(source.span(part(2)), message)
                        .advise("a part may be missing; the usual halting state is Z")
                });
            }
        }
    }
    Ok(builder.finals(halts.iter().map(String::as_str)).build()?.into())
}
