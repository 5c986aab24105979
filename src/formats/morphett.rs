//! The format of Anthony Morphett's simulator: `state read write move next` on each line.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::context::Context;
use super::halting;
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

/// Whether most lines are whole rules, so that a fault in the text is one of this format.
pub(super) fn is_mostly_rules(text: &str) -> bool {
    let lines = || text.lines().map(tokens).filter(|tokens| !tokens.is_empty());
    let is_rule = |tokens: &Vec<&str>| {
        matches!(tokens[..], [_, _, _, "l" | "r" | "L" | "R" | "*", _] | [_, _, _, _, _, "!"])
    };
    recognises(text) && 2 * lines().filter(is_rule).count() > lines().count()
}

/// What a state does on each symbol: what it writes, its move and its next state.
type Rules<'a> = IndexMap<char, (char, Move, &'a str)>;

fn halts(state: &str) -> bool {
    state.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("halt"))
}

/// The rules by their state, and every state in the order in which it is named.
fn table<'a>(
    source: Source<'a>,
    context: &mut Context,
) -> Result<(IndexMap<&'a str, Rules<'a>>, IndexSet<&'a str>)> {
    let (mut states, mut rules) = (IndexSet::new(), IndexMap::<&str, Rules>::new());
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
        let rule = (symbol(write)?, motion, next);
        if rules.entry(state).or_default().insert(symbol(read)?, rule).is_some() {
            context.warn(|| {
                let span = source.span(state).start..source.span(next).end;
                source
                    .mark(span, format!("the state {state} has a second rule for `{read}`"))
                    .advise("only the last counts, as in Morphett's deterministic simulator; for a choice, use the mc format")
            });
        }
    }
    Ok((rules, states))
}

/// The simulator starts in `0` unless it is told otherwise, and a file does not record that.
fn start<'a>(rules: &IndexMap<&'a str, Rules>) -> &'a str {
    let leads_on = |&(_, _, next): &(char, Move, &str)| next != "*" && !halts(next);
    let is_entered_by_wildcard =
        rules.first().is_some_and(|(&state, rules)| state == "*" && rules.values().any(leads_on));
    if rules.contains_key("0") || is_entered_by_wildcard {
        return "0";
    }
    rules.keys().copied().find(|&state| state != "*" && !halts(state)).unwrap_or("0")
}

pub(super) fn read(source: Source, context: &mut Context) -> Result<Turing> {
    source.at_most(limits::TURING_BYTES, "a Turing machine")?;
    let (mut rules, mut states) = table(source, context)?;
    if rules.is_empty() {
        return Err(source.refuse("the file has only comments", HELP));
    }
    let start = start(&rules);
    states.shift_insert(0, start);
    let mut warn = |state: &str, message: &str, advice: &str| {
        context.warn(|| source.mark(source.span(state), message).advise(advice))
    };
    if start != "0" {
        let message = format!("there is no rule for the state 0, so the machine starts in {start}");
        warn(start, &message, "to start elsewhere, name that state 0 or put its rules first");
    }
    for &state in rules.keys().filter(|state| halts(state)) {
        let advice = "a state whose name begins with `halt` stops the machine";
        warn(state, "the rules of this state are never taken", advice);
    }
    for &state in &states {
        if halting::says_yes(state) && !halts(state) && !rules.contains_key(state) {
            warn(state, "this state is not final, whatever its name", "call it `halt-accept`");
        }
    }
    let shared = rules.get("*").cloned().unwrap_or_default();
    if shared.len().saturating_mul(states.len()) > limits::SUBSTITUTED {
        return Err(source.refuse(
            format!("the rules for `*` pass the limit of {} copies", limits::SUBSTITUTED),
            "name their states",
        ));
    }
    let halting = states.iter().copied().filter(|state| halts(state)).collect_vec();
    let finals = halting::accepting(&halting, source.name, context);
    let mut builder = Turing::builder("machine").start(start).finals(finals);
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
