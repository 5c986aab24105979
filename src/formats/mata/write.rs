//! Writes a Mata file. Mata does not implement empty words, so they are removed.

use std::borrow::Cow;
use std::fmt::Write;

use itertools::Itertools;

use crate::fsm::nfa::Nfa;
use crate::{Error, Fsm, Result, limits};

pub fn write(fsm: &Fsm) -> Result<String> {
    let too_large = || {
        Error::TooLarge("with a line for each symbol, the Mata file would pass the limit on a file's size; use mc".into())
    };
    let given = &fsm.nfa;
    let nfa = if given.has_empty_words() {
        Cow::Owned(given.without_empty_words().ok_or_else(too_large)?)
    } else {
        Cow::Borrowed(given)
    };
    let sizes = nfa.alphabet.classes().iter().map(|class| class.len() as u64).collect_vec();
    if 16 * nfa.arcs.iter().map(|arc| sizes[arc.letter as usize]).sum::<u64>() > limits::FILE_BYTES
    {
        return Err(too_large());
    }
    let names = names(given);
    let list = |states: &mut dyn Iterator<Item = u32>| {
        states.flat_map(|s| [" ", &names[s as usize]]).collect::<String>()
    };
    let mut text = String::from("@NFA-explicit\n");
    _ = match nfa.uses_every_letter() {
        true => writeln!(text, "%Alphabet-auto"),
        false => {
            writeln!(text, "%Alphabet-enum {}", fsm.alphabet().chars().map(u32::from).join(" "))
        }
    };
    _ = writeln!(
        text,
        "%Initial{}\n%Final{}",
        list(&mut nfa.starts.iter().copied()),
        list(&mut nfa.final_states())
    );
    for (from, arc) in nfa.all_arcs() {
        for symbol in nfa.alphabet.class(arc.letter).chars() {
            _ = writeln!(
                text,
                "{} {} {}",
                names[from as usize],
                u32::from(symbol),
                names[arc.to as usize]
            );
        }
    }
    Ok(text)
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
