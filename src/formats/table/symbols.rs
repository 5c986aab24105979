//! The symbols that a column's heading stands for.

use super::grid::{outside, split};
use super::names;
use crate::algebra::{CharSet, Semiring, Words};
use crate::signs::Sign;
use crate::text::{Cursor, Source};

pub(super) fn is_heading(text: &str) -> bool {
    words(text).is_some() || is_other(text) || text.eq_ignore_ascii_case("blank")
}

pub(super) fn is_other(text: &str) -> bool {
    text.eq_ignore_ascii_case("other")
}

/// `a`, `ε`, `a, b`, `[0-9]` or `"ab"`, perhaps dressed as `input a`, `x = a` or `δ(q, a)`.
pub(super) fn words(heading: &str) -> Option<Words> {
    let listed = |list: &str| {
        let list = names::in_braces(list).unwrap_or(list);
        let items = split(list, outside(list, true), |c| c == ',' || c == '|');
        let items: Option<Vec<_>> = items.into_iter().map(|item| one(item.trim())).collect();
        itertools::Itertools::tree_reduce(items?.into_iter(), |a, b| a + b)
    };
    one(heading).or_else(|| listed(heading)).or_else(|| listed(undressed(heading)?.trim()))
}

fn undressed(heading: &str) -> Option<&str> {
    if let Some(arguments) = heading.strip_prefix("δ(").and_then(|rest| rest.strip_suffix(')')) {
        return Some(arguments.split_once(',')?.1);
    }
    let (words, symbol) = heading.split_once('=').or_else(|| heading.rsplit_once(' '))?;
    let last = words.split_whitespace().next_back()?.to_lowercase();
    let is_variable = heading.contains('=') && ["x", "a", "i", "w", "σ"].contains(&last.as_str());
    (is_variable || ["input", "on", "symbol", "read"].contains(&last.as_str())).then_some(symbol)
}

fn one(text: &str) -> Option<Words> {
    let names_of_empty = ["eps", "epsilon", "lambda", "nil"];
    if Sign::spelt(text) == Some(Sign::EmptyWord)
        || names_of_empty.iter().any(|name| name.eq_ignore_ascii_case(text))
    {
        return Some(Words::one());
    }
    match text.chars().take(4).collect::<Vec<_>>()[..] {
        [letter] | ['\'', letter, '\''] => Some(letter.into()),
        [low, '-' | '–', high] if low < high && low.is_alphanumeric() && high.is_alphanumeric() => {
            Some((low..=high).into())
        }
        ['[', ..] => class(text).map(Words::from),
        _ => names::unquoted(text).map(|word| word.as_str().into()),
    }
}

pub(super) fn class(text: &str) -> Option<CharSet> {
    if !text.starts_with('[') {
        return None;
    }
    let mut cursor = Cursor::new(Source { name: "", text }, 0..text.len());
    cursor.class().ok().filter(|_| cursor.at == text.len())
}

/// Whether a last column headed so, after the column `before`, may be meant for the empty word.
pub(super) fn resembles_empty_word(before: &str, heading: &str) -> bool {
    matches!(heading, "e" | "E" | "∈" | "є" | "Є" | "€") && !before.eq_ignore_ascii_case("d")
}
