//! The format of Anthony Morphett's simulator: `state read write move next` on each line.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::reader::Context;
use crate::text::Source;
use crate::turing::{Move, Read, Write};
use crate::{Result, Turing, limits};

const HELP: &str = "a Morphett rule is `state read write move next`, with l, r or * as its move";

fn tokens(line: &str) -> Vec<&str> {
    line.split(';').next().unwrap_or(line).split_whitespace().take(8).collect()
}

/// Whether the first line that says anything is a rule or one of its comments.
pub(super) fn recognises(text: &str) -> bool {
    text.lines().find(|line| !line.trim().is_empty()).is_some_and(|line| match tokens(line)[..] {
        [] => true,
        [state, read, write, motion, _] | [state, read, write, motion, _, "!"] => {
            !state.starts_with("//")
                && !state.ends_with(':')
                && [read, write, motion].iter().all(|token| token.chars().count() == 1)
        }
        _ => false,
    })
}

pub(super) fn read(source: Source, _: &mut Context) -> Result<Turing> {
    source.at_most(limits::TURING_BYTES, "a Turing machine")?;
    let (mut states, mut rules) =
        (IndexSet::from(["0"]), IndexMap::<&str, IndexMap<char, _>>::new());
    for tokens in source.text.lines().map(tokens).filter(|tokens| !tokens.is_empty()) {
        let ([state, read, write, motion, next] | [state, read, write, motion, next, "!"]) =
            tokens[..]
        else {
            let span = source.span(tokens[0]).start..source.span(tokens[tokens.len() - 1]).end;
            return Err(source.error(
                span,
                format!("expected 5 items, found {}", tokens.len()),
                HELP,
            ));
        };
        let symbol = |token: &str| {
            token
                .parse::<char>()
                .map_err(|_| source.error(source.span(token), "a symbol is one character", HELP))
        };
        let motion = match motion {
            "l" | "L" => Move::Left,
            "r" | "R" => Move::Right,
            "*" => Move::Stay,
            _ => {
                return Err(source.error(
                    source.span(motion),
                    format!("`{motion}` is not a move"),
                    HELP,
                ));
            }
        };
        states.extend([state, next].into_iter().filter(|&name| name != "*"));
        // Among duplicates the last wins.
        rules.entry(state).or_default().insert(symbol(read)?, (symbol(write)?, motion, next));
    }
    if rules.is_empty() {
        return Err(source.refuse("the file has only comments", HELP));
    }
    let shared = rules.get("*").cloned().unwrap_or_default();
    if shared.len().saturating_mul(states.len()) > limits::SUBSTITUTED {
        return Err(source.refuse(
            format!("the rules for `*` pass the limit of {} copies", limits::SUBSTITUTED),
            "name their states",
        ));
    }
    let halts = |state: &str| state.to_lowercase().starts_with("halt");
    let mut builder = Turing::builder("machine").start("0").finals(
        states.iter().copied().filter(|&state| halts(state) && !super::halting::rejects(state)),
    );
    states.iter().for_each(|state| _ = builder.cells.intern(state));
    for &state in states.iter().filter(|&&state| !halts(state)) {
        let own = rules.swap_remove(state).unwrap_or_default();
        let inherited =
            shared.iter().filter(|(read, _)| !own.contains_key(*read) && !own.contains_key(&'*'));
        for (&read, &(write, motion, next)) in own.iter().chain(inherited) {
            let read = if read == '*' { Read::Other } else { read.into() };
            let write = if write == '*' { Write::Same } else { write.into() };
            builder = builder.quintuple(
                state,
                read,
                if next == "*" { state } else { next },
                write,
                motion,
            );
        }
    }
    let comment = source.text.trim_end().lines().last().and_then(|line| line.split_once(';'));
    let input = comment.and_then(|(_, comment)| comment.split_once("$INITIAL_TAPE:"));
    builder.setup.input = input.map(|(_, tape)| {
        tape.trim().chars().map(|c| if c.is_whitespace() { ' ' } else { c }).join("")
    });
    (builder.setup.aliases, builder.setup.marker) = (vec![' '], Some('*'));
    builder.build()
}
