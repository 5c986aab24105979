//! The values of `%Initial`, `%Final` and `%Epsilon`: names, or a formula that comes to a set.

use crate::Result;
use crate::text::Source;

pub(super) const OPERATORS: [char; 5] = ['(', ')', '|', '&', '!'];

/// The names, or with the flag everything but them.
pub(super) struct Set<'a> {
    pub names: Vec<&'a str>,
    pub is_negated: bool,
}

/// Splits a token at each operator that stands outside quotes.
fn split<'a>(token: &'a str, parts: &mut Vec<&'a str>) {
    let (mut start, mut is_quoted, mut is_escaped) = (0, false, false);
    for (at, c) in token.char_indices() {
        if !is_quoted && OPERATORS.contains(&c) {
            parts.extend(
                [&token[start..at], &token[at..=at]].iter().filter(|part| !part.is_empty()),
            );
            start = at + 1;
        }
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = is_quoted && c == '\\' && !is_escaped;
    }
    if start < token.len() {
        parts.push(&token[start..]);
    }
}

pub(super) fn refuse(source: Source, token: &str) -> crate::Error {
    let help = "list the states, or write `q0 | q1`; final states may also be `!q0 & !q1`";
    source.error(source.span(token), "cannot read this formula", help)
}

/// A disjunction of names or a conjunction of negated ones. Brackets change neither.
pub(super) fn read<'a>(source: Source, tokens: &[&'a str]) -> Result<Set<'a>> {
    let mut parts = Vec::new();
    tokens.iter().for_each(|token| split(token, &mut parts));
    let is_name = |part: &&str| !part.starts_with(OPERATORS) && !part.starts_with('\\');
    let is_negated = parts.iter().any(|part| ["!", "\\true"].contains(part));
    let (mut names, mut open) = (Vec::new(), Vec::new());
    let mut parts = parts.into_iter();
    while let Some(part) = parts.next() {
        match (part, is_negated) {
            ("(", _) => open.push(part),
            (")", _) if open.pop().is_some() => {}
            ("|" | "\\false", false) | ("&" | "\\true", true) => {}
            ("!", _) => {
                names.push(parts.next().filter(is_name).ok_or_else(|| refuse(source, part))?)
            }
            (_, false) if is_name(&part) => names.push(part),
            _ => return Err(refuse(source, part)),
        }
    }
    match open.pop() {
        Some(bracket) => Err(refuse(source, bracket)),
        None => Ok(Set { names, is_negated }),
    }
}
