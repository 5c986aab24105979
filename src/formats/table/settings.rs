//! The lines round a table that give the rest of the machine: `start: p`, `5. F = {q}`, its tuple.

use super::grid::{outside, plain_character};
use super::{names, tex};
use crate::signs::is_space;
use crate::text::unnumbered;

/// Longer lines are rows, and are not searched.
const LONGEST_SENTENCE: usize = 2_000;

/// What a line such as `start: p` or `F = {q}` sets.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    Start,
    Final,
    Blank,
    /// Q, Σ or Γ, which the table itself shows.
    Shown,
}

pub(super) struct Given {
    pub setting: Setting,
    pub value: String,
    /// A tuple's `q0`, `F` or `B` may be only a name for what is given elsewhere.
    pub is_in_tuple: bool,
}

impl Setting {
    /// By the word before the colon, or above a column of yes and no.
    pub fn named(word: &str) -> Option<Self> {
        let word = word.trim().trim_end_matches('?').to_lowercase();
        match word.trim_end_matches('s').trim_end_matches(" state").trim_end_matches(" symbol") {
            "start" | "initial" => Some(Self::Start),
            "final" | "accept" | "accepting" => Some(Self::Final),
            "blank" => Some(Self::Blank),
            _ => None,
        }
    }
}

/// All that this line gives. It is empty for a row of the table.
pub(super) fn on(line: &str) -> Vec<Given> {
    let line: String = line.chars().map(plain_character).collect();
    let line = unnumbered(line.trim());
    let given = |(setting, value)| Given { setting, value, is_in_tuple: false };
    if line.len() > LONGEST_SENTENCE {
        return statement(line).map(given).into_iter().collect();
    }
    let clauses = names::items(line);
    let clauses = clauses.into_iter().filter(|clause| !["and", "where"].contains(clause));
    let mut found: Vec<_> = clauses.map(statement).collect();
    // The commas of `final: p, q` part no clauses.
    if found.contains(&None)
        && found.iter().flatten().count() < 2
        && let Some(whole) = statement(line)
    {
        found = vec![Some(whole)];
    }
    found.into_iter().flatten().map(given).chain(tuple(line).into_iter().flatten()).collect()
}

fn trimmed(value: &str) -> String {
    let value = value.trim_matches(|c| is_space(c) || ",;.".contains(c));
    tex::within_text(value.strip_suffix(", and").unwrap_or(value))
}

/// `start: p`, `F = {q}` or `p is the start state`.
fn statement(text: &str) -> Option<(Setting, String)> {
    let text = ["where ", "and "].iter().fold(text, |text, word| text.trim_start_matches(word));
    let Some((word, value)) = text.split_once([':', '=']) else {
        let (value, role) = text.split_once(" is the ")?;
        return Some((Setting::named(&trimmed(role))?, trimmed(value)));
    };
    let value = trimmed(value.split(" is the ").next()?);
    let setting = match names::key(&names::name(word)).as_str() {
        "F" => Setting::Final,
        "q0" | "s" if text.contains('=') && !value.contains(' ') => Setting::Start,
        "Q" | "Σ" | "Γ" if value.starts_with('{') => Setting::Shown,
        _ => Setting::named(word)?,
    };
    Some((setting, value))
}

/// The start, the final states and the blank of `(Q, Σ, δ, q0, F)` or of a Turing machine's tuple.
fn tuple(line: &str) -> Option<Vec<Given>> {
    if !line.contains(['δ', 'Δ']) && !line.contains("delta") {
        return None;
    }
    let line = if line.contains('\\') { tex::plain(line) } else { line.into() };
    line.match_indices('(').find_map(|(open, _)| {
        let inside = &line[open + 1..];
        // The first character outside is the bracket, and the second follows the tuple.
        let end = outside(&line[open..], true).get(1).map_or(inside.len(), |&(at, _)| at - 1);
        let members = match names::items(inside[..end].strip_suffix(')')?)[..] {
            [_, _, "δ" | "Δ" | "delta", start, finals] => {
                vec![(Setting::Start, start), (Setting::Final, finals)]
            }
            [_, _, _, "δ" | "delta", start, blank, finals]
                if finals == "F" || finals.starts_with('{') =>
            {
                vec![(Setting::Start, start), (Setting::Blank, blank), (Setting::Final, finals)]
            }
            [_, _, _, "δ" | "delta", start, accept, _] => {
                vec![(Setting::Start, start), (Setting::Final, accept)]
            }
            _ => return None,
        };
        let given = |(setting, value)| Given { setting, value: trimmed(value), is_in_tuple: true };
        Some(members.into_iter().map(given).collect())
    })
}
