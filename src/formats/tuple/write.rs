//! Writes a machine's formal definition.

use std::fmt::Write as _;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;

use super::definition::part_named;
use super::meaning::plain_name;
use super::pushdown::write::spell_symbol;
use super::terms::DELTAS;
use crate::algebra::CharSet;
use crate::algebra::chars::{is_invisible, write_visibly};
use crate::algebra::words::quoted;
use crate::signs::{Sign, looks_empty};
use crate::text::is_name_char;
use crate::turing::{Move, Read, Write};
use crate::{Error, Fsm, Pda, Result, StateId, Turing};

/// An alphabet with more symbols is written in classes.
const MOST_LISTED: usize = 64;

fn name(name: &str) -> String {
    let is_plain = name.starts_with(is_name_char)
        && name.chars().all(|c| is_name_char(c) && !looks_empty(c) || c == '\'')
        && plain_name(name) == name
        && !["φ", "ϕ", "Φ", "ø", "undefined"].contains(&name);
    if is_plain { name.into() } else { quoted(name) }
}

/// A name as it stands in the tuple, where some would be taken for another part.
fn name_in_tuple(state: &str) -> String {
    let is_taken =
        ["Q", "Σ", "Γ", "F", "tapes", "head", "input", "alias", "marker"].contains(&state);
    if is_taken || DELTAS.contains(&state) { quoted(state) } else { name(state) }
}

fn symbol(c: char) -> String {
    let is_sign = matches!(Sign::of(c), Some(Sign::EmptyWord | Sign::EmptySet | Sign::AnySymbol));
    let is_plain = (is_name_char(c) || "+-*.#@!?<>^|⊔␣□".contains(c)) && !is_invisible(c);
    if is_plain && !is_sign { c.into() } else { quoted(&c.to_string()) }
}

fn class(symbols: &CharSet) -> String {
    symbols.bracketed(|c, text| match c.is_ascii_punctuation() {
        true => text.extend(['\\', c]),
        false => write_visibly(c, text),
    })
}

fn set(members: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    match members.into_iter().join(", ") {
        none if none.is_empty() => "∅".into(),
        members => format!("{{{members}}}"),
    }
}

fn listed(symbols: &CharSet) -> Vec<String> {
    match symbols.len() <= MOST_LISTED {
        true => symbols.chars().map(symbol).collect(),
        false => vec![class(symbols)],
    }
}

/// The line `M = (…)`. A name that would make it look like another line is quoted.
fn heading(machine: &str, parts: &str) -> String {
    let is_keyword = ["code", "let"].iter().any(|word| machine.eq_ignore_ascii_case(word));
    let is_quoted = is_keyword || part_named(machine).is_some();
    format!("{} = ({parts})\n", if is_quoted { quoted(machine) } else { name(machine) })
}

pub fn fsm(fsm: &Fsm) -> String {
    let states = || 0..fsm.state_count();
    let names = states().map(|state| name(&fsm.state_name(StateId::new(state)))).collect_vec();
    let start = match fsm.nfa.starts[..] {
        [only] => name_in_tuple(&fsm.state_name(StateId::new(only as usize))),
        _ => set(fsm.nfa.starts.iter().map(|&state| &names[state as usize])),
    };
    let mut text = heading(fsm.name(), &format!("Q, Σ, δ, {start}, F"));
    let finals = states().filter(|&state| fsm.nfa.finals[state]).map(|state| &names[state]);
    _ = writeln!(
        text,
        "Q = {}\nΣ = {}\nF = {}",
        set(&names),
        set(listed(&fsm.alphabet())),
        set(finals)
    );
    // Keys sort by state, then with letters first and the empty word last.
    let mut moves = IndexMap::<(usize, bool, usize, String), Vec<&str>>::new();
    for (from, to, cell) in fsm.written_cells() {
        for pattern in cell.patterns() {
            let inputs =
                match (pattern, pattern.iter().map(CharSet::single).collect::<Option<String>>()) {
                    ([], _) => vec!["ε".into()],
                    ([letters], _) => listed(letters),
                    (_, Some(word)) => vec![quoted(&word)],
                    (_, None) => vec![pattern.iter().map(class).join("")],
                };
            for input in inputs {
                let key = (from.index(), pattern.is_empty(), pattern.len(), input);
                moves.entry(key).or_default().push(&names[to.index()]);
            }
        }
    }
    moves.sort_keys();
    let is_deterministic = fsm.is_deterministic();
    for ((from, .., input), targets) in moves {
        let result = if is_deterministic { targets.concat() } else { set(targets) };
        _ = writeln!(text, "δ({}, {input}) = {result}", names[from]);
    }
    text
}

/// A stack symbol or a word, bare only if it reads back both in a set and in a move.
fn in_move(text: &str) -> String {
    if name(text) == text && spell_symbol(text) == text { text.into() } else { quoted(text) }
}

pub fn pda(pda: &Pda) -> Result<String> {
    if pda.moves().next().is_none() {
        let message = "without a move, this definition would not read back as a pushdown automaton";
        return Err(Error::Invalid(message.into()));
    }
    let machine = pda.machine();
    let state = |state| name(machine.state_name(state));
    let start = match pda.starts().exactly_one() {
        Ok(only) => name_in_tuple(machine.state_name(only)),
        Err(starts) => set(starts.map(state)),
    };
    let bottom = pda.bottom().map_or(String::new(), |bottom| name_in_tuple(bottom) + ", ");
    let mut text = heading(machine.name(), &format!("Q, Σ, Γ, δ, {start}, {bottom}F"));
    let alphabet: CharSet = pda.moves().flat_map(|(_, step, _)| step.read.chars()).collect();
    let finals = machine.written_states().filter(|&state| machine.is_final(state)).collect_vec();
    _ = writeln!(
        text,
        "Q = {}\nΣ = {}\nΓ = {}\nF = {}",
        set(machine.written_states().map(state)),
        set(alphabet.chars().map(symbol)),
        set(pda.stack_symbols().iter().map(|symbol| in_move(symbol))),
        set(finals.iter().copied().map(state))
    );
    if pda.accepts_by_empty_stack() {
        text += "accept by empty stack\n";
    } else if finals.is_empty() {
        text += "accept by final state\n";
    }
    let stack = |symbols: &[Arc<str>]| match symbols {
        [] => "ε".into(),
        _ => symbols.iter().map(|symbol| in_move(symbol)).join(" "),
    };
    let mut moves = IndexMap::<String, Vec<String>>::new();
    for (from, step, to) in pda.moves() {
        let read = match step.read.as_str() {
            "" => "ε".into(),
            word if word.contains('\'') => quoted(word),
            word => in_move(word),
        };
        let arguments = format!("{}, {read}, {}", state(from), stack(&step.pop));
        moves.entry(arguments).or_default().push(format!("({}, {})", state(to), stack(&step.push)));
    }
    for (arguments, results) in moves {
        _ = writeln!(text, "δ({arguments}) = {}", set(results));
    }
    Ok(text)
}

pub fn turing(turing: &Turing) -> String {
    let (machine, setup) = (turing.machine(), &turing.setup);
    let state = |state| name(machine.state_name(state));
    let start = name_in_tuple(machine.state_name(turing.start()));
    let blank = if "QΓFδΔd".contains(setup.blank) {
        quoted(&setup.blank.to_string())
    } else {
        symbol(setup.blank)
    };
    let mut text = heading(machine.name(), &format!("Q, Σ, Γ, δ, {start}, {blank}, F"));
    let mentioned = turing.quintuples().flat_map(|(_, rule, _)| rule.mentioned());
    let tape: CharSet = mentioned.chain([setup.blank]).collect();
    for (part, value) in [
        ("Q", Some(set(machine.written_states().map(state)))),
        ("Σ", Some(set(listed(&tape.difference(&setup.blank.into()))))),
        ("Γ", Some(set(listed(&tape)))),
        ("F", Some(set(machine.written_states().filter(|&s| machine.is_final(s)).map(state)))),
        ("tapes", (setup.tapes != 1).then(|| setup.tapes.to_string())),
        ("head", (setup.head != 0).then(|| quoted(&setup.head.to_string()))),
        ("input", setup.input.as_deref().map(quoted)),
        (
            "alias",
            (!setup.aliases.is_empty()).then(|| set(setup.aliases.iter().copied().map(symbol))),
        ),
        ("marker", setup.marker.map(|c| quoted(&c.to_string()))),
    ] {
        if let Some(value) = value {
            _ = writeln!(text, "{part} = {value}");
        }
    }
    let mut moves = IndexMap::<String, Vec<String>>::new();
    for (from, rule, to) in turing.quintuples() {
        let mut reads = rule.0.iter().map(|action| match &action.read {
            Read::Symbol(c) => symbol(*c),
            Read::Except(none) if none.is_empty() => "[^]".into(),
            Read::Except(symbols) => class(&symbols.complement()),
            Read::Other => "other".into(),
        });
        let mut writes = rule.0.iter().map(|action| match action.write {
            Write::Symbol(c) => symbol(c),
            Write::Same => "same".into(),
        });
        let mut motions = rule.0.iter().map(|action| match action.motion {
            Move::Left => "L",
            Move::Right => "R",
            Move::Stay => "S",
        });
        let result = format!("({}, {}, {})", state(to), writes.join(", "), motions.join(", "));
        moves.entry(format!("{}, {}", state(from), reads.join(", "))).or_default().push(result);
    }
    for (arguments, results) in moves {
        let result = if results.len() == 1 { results.concat() } else { set(results) };
        _ = writeln!(text, "δ({arguments}) = {result}");
    }
    text
}
