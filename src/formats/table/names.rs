//! How a table spells a state, its marks, a set of states, and no state at all.

use itertools::Itertools;

use super::grid::{outside, split};
use crate::signs::{SUBSCRIPTS, Sign, is_space, plain_digit};
use crate::text::{Cursor, Source};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Marks {
    pub start: bool,
    pub star: bool,
    /// `←`, an arrow that leaves the table.
    pub exit: bool,
}

const NONE: Marks = Marks { start: false, star: false, exit: false };

/// A mark comes before any other that is a part of it.
const MARKS: [(Marks, &str); 4] = [
    (Marks { start: true, star: true, exit: false }, "<-> <=> ↔ ⟷ ⇔ ⇄ ⇆"),
    (
        Marks { start: true, ..NONE },
        "--> -> –> —> −> => > → ⟶ ⇒ ⇨ ➔ ➜ ➝ ➞ ➡ ⭢ 🡪 ↦ ▶ ► ▷ (start) (initial) (Start) (Initial)",
    ),
    (Marks { exit: true, ..NONE }, "<-- <- <– ← ⟵ ⇐ 🡨"),
    (
        Marks { star: true, ..NONE },
        "* ∗ ＊ ⁎ ⋆ ★ ✱ (final) (accept) (accepting) (Final) (Accept) (Accepting) (F)",
    ),
];

/// The marks on either side of a name, and the name as it is typed.
pub(super) fn unmarked(label: &str) -> (Marks, &str) {
    let (mut marks, mut name) = (NONE, label);
    // A row has two marks at most; the bound keeps a line of stars cheap.
    for _ in 0..4 {
        name = name.trim_matches(|c| is_space(c) || c == '\u{fe0f}');
        let is_bare = |c: char| c.is_ascii_alphanumeric();
        if name.is_empty() || name.starts_with(is_bare) && name.ends_with(is_bare) {
            break;
        }
        let mut spellings =
            MARKS.iter().flat_map(|(mark, all)| all.split(' ').map(move |one| (mark, one)));
        let found = spellings.find_map(|(mark, sign)| {
            // The `>` of `<p,q>` is a bracket.
            let is_bracket = sign == ">" && name.replace("<-", "").contains('<');
            let before = name.strip_suffix(sign).filter(|_| !is_bracket);
            Some((mark, name.strip_prefix(sign).or(before)?))
        });
        let Some((mark, rest)) = found else { break };
        marks.start |= mark.start;
        marks.star |= mark.star;
        marks.exit |= mark.exit;
        name = rest;
    }
    (marks, name.trim())
}

/// Whether the cell is empty, but for marks.
pub(super) fn has_no_name(cell: &str) -> bool {
    unmarked(cell).1.is_empty()
}

pub(super) fn begins_with_mark(label: &str) -> bool {
    let (marks, name) = unmarked(label);
    marks != NONE && (name.is_empty() || !label.starts_with(name))
}

/// What stands between the double quotes, if those are the whole of `text`.
pub(super) fn unquoted(text: &str) -> Option<String> {
    // A quote that is not closed costs a diagnostic.
    if text.len() < 2 || !text.starts_with('"') || !text.ends_with('"') {
        return None;
    }
    let mut cursor = Cursor::new(Source { name: "", text }, 0..text.len());
    cursor.string().ok().flatten().filter(|_| cursor.at == text.len())
}

/// The name that is typed so: `q₀` is `q0`, and a name in quotes is taken as it is.
pub(super) fn name(typed: &str) -> String {
    let plain = |c| if c == '′' { '\'' } else { plain_digit(c, SUBSCRIPTS).unwrap_or(c) };
    unquoted(typed).unwrap_or_else(|| typed.chars().map(plain).collect())
}

/// What is the same in all spellings of a name: `q_0` and `q0`, or `{p, q}` and `{q,p}`.
pub(super) fn key(name: &str) -> String {
    let key = name.replace(|c| c == '_' || is_space(c), "");
    if is_empty_set(&key) {
        return "∅".into();
    }
    match in_braces(&key) {
        Some(set) => format!("{{{}}}", items(set).into_iter().sorted().join(",")),
        None => key,
    }
}

pub(super) fn in_braces(text: &str) -> Option<&str> {
    let is_one_group = text.starts_with('{') && outside(text, true).len() == 1;
    text.strip_prefix('{')?.strip_suffix('}').filter(|_| is_one_group)
}

/// The parts of a list with commas or semicolons.
pub(super) fn items(list: &str) -> Vec<&str> {
    let parts = split(list, outside(list, true), |c| c == ',' || c == ';');
    parts.into_iter().map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// The names in `p, q`, `{p, q}` or `{p q}`.
pub(super) fn members(cell: &str) -> Vec<&str> {
    match in_braces(cell).map(|set| (set, items(set))) {
        Some((set, listed)) if listed.len() == 1 => {
            let words = split(set, outside(set, true), is_space);
            words.into_iter().filter(|word| !word.is_empty()).collect()
        }
        Some((_, listed)) => listed,
        None => items(cell),
    }
}

fn is_empty_set(text: &str) -> bool {
    Sign::spelt(text) == Some(Sign::EmptySet) || ["{}", "ø", "φ", "ϕ", "Φ"].contains(&text)
}

/// Whether the cell says that there is no transition.
pub(super) fn is_nothing(cell: &str) -> bool {
    let words = ["none", "empty", "null", "nil", "phi", "n/a", "⊥", "/", "[]", "{ }"];
    is_empty_set(cell)
        || cell.chars().all(|c| "-‐‑–—−_".contains(c))
        || words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
