//! Spells moves so that they read back the same.

use std::sync::Arc;

use itertools::Itertools;

use crate::Pda;
use crate::algebra::words::quoted;
use crate::formats::tuple::is_empty_word;
use crate::pda::StackMove;

/// Such a name needs no quotes, once it is declared.
fn is_plain(name: &str) -> bool {
    let stem = name.trim_end_matches('\'');
    let is_word = stem.chars().all(|c| {
        c.is_ascii_alphanumeric()
            || c.is_alphabetic() && !c.is_numeric() && (c.is_uppercase() || c.is_lowercase())
    }) && (stem == name || stem.ends_with(char::is_alphabetic));
    let is_mark = name.chars().exactly_one().is_ok_and(|c| "$#()[]<+*=!?@%&^~.⊥".contains(c));
    (is_word || is_mark) && !is_empty_word(name)
}

pub(in crate::formats) fn spell_symbol(name: &str) -> String {
    if is_plain(name) { name.into() } else { quoted(name) }
}

/// The names that a `stack` line must declare.
pub(in crate::formats) fn long_names(pda: &Pda) -> Vec<&str> {
    let names = pda.stack_symbols().iter().map(|name| &**name);
    names.filter(|name| name.chars().count() > 1 && is_plain(name)).collect()
}

/// Symbols stand side by side, unless `is_spaced` or they would then look like a name.
fn spell_stack(symbols: &[Arc<str>], is_spaced: bool) -> String {
    let spelt = symbols.iter().map(|symbol| spell_symbol(symbol)).collect_vec();
    match spelt.concat() {
        joined if joined.is_empty() => "ε".into(),
        joined if is_spaced || joined.contains('"') || is_empty_word(&joined) => spelt.join(" "),
        joined => joined,
    }
}

pub(in crate::formats) fn spell_move(step: &StackMove, is_spaced: bool) -> String {
    let read = match step.read.as_str() {
        "" => "ε".into(),
        word if word.contains('\'') => quoted(word),
        word => spell_symbol(word),
    };
    format!("{read}, {} -> {}", spell_stack(&step.pop, true), spell_stack(&step.push, is_spaced))
}
