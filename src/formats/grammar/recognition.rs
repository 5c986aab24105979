//! Tells bare rules from the other texts that have arrows.

use super::lines::{content, has_arrow, is_caption, unlabelled};
use super::tex;
use super::tokens::ARROWS;
use crate::text::{Source, is_name_char};

/// Whether the first line with an arrow is a rule, and not an arc, a move or a row of a table.
pub(in crate::formats) fn recognises(source: Source) -> bool {
    let text = tex::printed(source.text);
    let rules = || content(&text).filter(|line| !is_caption(line)).filter_map(sides);
    let Some((left, right)) = rules().next() else { return false };
    let arcs = rules().filter(|(_, right)| targets(right).is_some()).count();
    let is_arc = 2 * arcs > rules().count()
        || targets(right).is_some_and(|targets| targets.ends_with(is_name_char));
    let is_move = [",L", ",R"].iter().any(|end| right.replace(' ', "").ends_with(end))
        && !left.starts_with(char::is_uppercase);
    is_head(left) && !is_arc && !is_move && !content(&text).any(|line| line.contains("δ("))
}

/// What stands before and after the first arrow.
fn sides(line: &str) -> Option<(&str, &str)> {
    let line = has_arrow(line).then(|| unlabelled(line))?;
    let arrows = ARROWS.iter().filter_map(|arrow| Some((line.find(arrow)?, arrow.len())));
    arrows.min().map(|(at, length)| (line[..at].trim(), &line[at + length..]))
}

/// A title or the start of a formal definition may stand before it.
fn is_head(left: &str) -> bool {
    let left = left.rsplit(['=', ':']).next().unwrap_or(left);
    let left = left.rsplit(", {").next().unwrap_or(left).trim_start_matches(['{', ' ']);
    match left.starts_with(['<', '⟨', '〈', '[']) {
        true => left.ends_with(['>', '⟩', '〉', ']']) && !left.contains("</"),
        false => left.starts_with(is_name_char) && !left.contains(['(', ',', ';', '|', '\t']),
    }
}

/// The `q, r` of `p -> q, r: a`.
fn targets(right: &str) -> Option<&str> {
    let (targets, label) = right.split_once(':')?;
    let is_name = |name: &str| name.trim().trim_matches(['{', '}', '\'']).chars().all(is_name_char);
    (!label.starts_with('=') && targets.split(',').all(is_name)).then_some(targets)
}
