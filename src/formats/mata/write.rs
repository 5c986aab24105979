//! Writes a Mata file. Mata does not implement empty words, so they are removed.

use std::borrow::Cow;
use std::fmt::Write;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::bits;
use crate::fsm::nfa::Nfa;
use crate::{Error, Fsm, Result, limits};

fn too_large() -> Error {
    Error::TooLarge(
        "with a line for each symbol, the Mata file would pass the limit on a file's size; use mc"
            .into(),
    )
}

pub fn write(fsm: &Fsm) -> Result<String> {
    let given = &fsm.nfa;
    let nfa = if given.has_empty_words() {
        Cow::Owned(given.without_empty_words().ok_or_else(too_large)?)
    } else {
        Cow::Borrowed(given)
    };
    let names = names(given);
    let list = |states: &mut dyn Iterator<Item = u32>| {
        states.flat_map(|s| [" ", &names[s as usize]]).collect::<String>()
    };
    let (starts, finals) = (list(&mut nfa.starts.iter().copied()), list(&mut nfa.final_states()));
    let ends = format!("%Initial{starts}\n%Final{finals}\n");
    match fsm.legend().variables() {
        Some(variables) => with_formulas(&nfa, &names, &ends, variables),
        None => with_symbols(&nfa, &names, &ends),
    }
}

fn with_symbols(nfa: &Nfa, names: &[String], ends: &str) -> Result<String> {
    let sizes = nfa.alphabet.classes().iter().map(|class| class.len() as u64).collect_vec();
    if 16 * nfa.arcs.iter().map(|arc| sizes[arc.letter as usize]).sum::<u64>() > limits::FILE_BYTES
    {
        return Err(too_large());
    }
    let spell = |symbol| nfa.alphabet.legend.spell(symbol);
    let alphabet = match nfa.uses_every_letter() {
        true => "auto".into(),
        false => format!("enum {}", nfa.alphabet.chars().chars().map(spell).join(" ")),
    };
    let mut text = format!("@NFA-explicit\n%Alphabet-{alphabet}\n{ends}");
    for (from, arc) in nfa.all_arcs() {
        for symbol in nfa.alphabet.class(arc.letter).chars() {
            add_line(&mut text, [&names[from as usize], &spell(symbol), &names[arc.to as usize]])?;
        }
    }
    Ok(text)
}

/// One line for each pair of states.
fn with_formulas(nfa: &Nfa, names: &[String], ends: &str, variables: &[String]) -> Result<String> {
    let (mut lines, mut formulas) = (String::new(), FxHashMap::default());
    for from in nfa.states() {
        let arcs = nfa.arcs(from).iter().sorted_by_key(|arc| arc.to).collect_vec();
        for parallel in arcs.chunk_by(|a, b| a.to == b.to) {
            let letters = parallel.iter().map(|arc| arc.letter).collect_vec();
            let formula = formulas
                .entry(letters)
                .or_insert_with_key(|letters| bits::spell(&nfa.alphabet.union(letters), variables));
            add_line(
                &mut lines,
                [&names[from as usize], formula, &names[parallel[0].to as usize]],
            )?;
        }
    }
    // A variable that no formula has still doubles the alphabet.
    let is_used = |name: &String| {
        let mut words = formulas.values().flat_map(|formula| formula.split([' ', '(', ')', '!']));
        name.starts_with('a') && words.any(|word| word == name)
    };
    let alphabet = match variables.iter().all(is_used) {
        true => "auto".into(),
        false => format!("enum {}", variables.join(" ")),
    };
    Ok(format!("@NFA-bits\n%Alphabet-{alphabet}\n{ends}{lines}"))
}

fn add_line(text: &mut String, [from, label, to]: [&String; 3]) -> Result<()> {
    _ = writeln!(text, "{from} {label} {to}");
    if text.len() as u64 > limits::FILE_BYTES { Err(too_large()) } else { Ok(()) }
}

/// Mata wants a `q` before each state, and drops that letter to tell states apart. Nothing is
/// quoted: its Python bindings would take `"q 1"` in `%Initial` and in a transition for two states.
fn names(nfa: &Nfa) -> Vec<String> {
    let needs_quotes = |c: char| c.is_control() || c.is_whitespace() || "\"()#%@\\|&!".contains(c);
    let mut names = nfa.distinct_names();
    if names.iter().any(|name| name.contains(needs_quotes)) {
        return nfa.states().map(|state| format!("q{state}")).collect();
    }
    let is_marked = |name: &String| name.starts_with('q');
    if !names.iter().all(is_marked) {
        let marked =
            |name: &String| if is_marked(name) { name.clone() } else { format!("q{name}") };
        let would_clash = !names.iter().map(marked).all_unique();
        for name in names.iter_mut().filter(|name| would_clash || !is_marked(name)) {
            name.insert(0, 'q');
        }
    }
    names
}
