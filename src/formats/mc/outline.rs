//! What each item of a sound `.mc` file is about, and where it stands, whatever the kind of machine.

use std::ops::Range;

use super::placement::is_at_line;
use super::rules::quintuple;
use crate::formats::tuple::begins_transition;
use crate::text::{Cursor, Source};
use crate::turing::Rule;

/// A state's name, and where it stands.
pub(super) type Mention = (String, Range<usize>);

#[derive(Clone, PartialEq)]
pub(super) enum Role {
    Header,
    /// Its states are the source and then the targets.
    Cell,
    /// The places of its two states are not known.
    Quintuple(Rule),
    /// `start`, `final`, `states` or `reject`.
    List(&'static str),
    /// A state's condition or output.
    Note,
    Measure,
    Position,
    Bend,
    /// Any other `at` line.
    Remark,
    /// δ(p, a) = q, of which one item may hold many.
    Equation,
    Other,
}

pub(super) struct Entry {
    pub role: Role,
    pub states: Vec<Mention>,
    /// From its first token to its last.
    pub span: Range<usize>,
    /// Where what follows the colon or the keyword begins.
    pub body: usize,
    /// Its whole lines, with their comments and their ends.
    pub lines: Range<usize>,
}

impl Entry {
    pub fn mentions(&self, state: &str) -> bool {
        self.states.iter().any(|(name, _)| name == state)
    }

    pub fn is_about(&self, state: &str) -> bool {
        self.states.first().is_some_and(|(name, _)| name == state)
    }

    pub fn is_cell(&self) -> bool {
        matches!(self.role, Role::Cell | Role::Quintuple(_))
    }

    pub fn joins(&self, from: &str, to: &str) -> bool {
        self.is_cell() && self.is_about(from) && self.states[1..].iter().any(|(name, _)| name == to)
    }

    pub fn is_placement(&self) -> bool {
        matches!(self.role, Role::Position | Role::Bend | Role::Remark)
    }

    /// The cell or the note as it was typed, on one line.
    pub fn typed(&self, text: &str) -> String {
        if let Role::Quintuple(rule) = &self.role {
            return rule.to_string();
        }
        let source = Source { name: "", text };
        let lines = text[self.body.min(self.span.end)..self.span.end].lines().map(|line| {
            let cursor = Cursor::new(source, source.span(line));
            &text[cursor.next_at().min(end_of(cursor))..end_of(cursor)]
        });
        itertools::join(lines.filter(|line| !line.is_empty()), " ")
    }
}

pub(super) fn outline(text: &str) -> Vec<Entry> {
    let source = Source { name: "", text };
    let [is_turing, is_code] = ["tm", "code"].map(|word| super::begins_with(source, &[word]));
    let entry = |(number, item): (usize, Cursor)| {
        let span = item.next_at()..end_of(item).max(item.next_at());
        let last = item.span_of_rest().end;
        let lines = item.at..text[last..].find('\n').map_or(text.len(), |at| last + at + 1);
        let mut rest = item;
        let (role, states) = match number {
            0 => (Role::Header, Vec::new()),
            _ => classify(&mut rest, is_turing, is_code),
        };
        Entry { role, states, body: rest.next_at().min(span.end), span, lines }
    };
    source.items().enumerate().map(entry).collect()
}

/// The comments that end the lines of a part of an item.
pub(super) fn comments(text: &str, part: Range<usize>) -> impl Iterator<Item = &str> {
    let source = Source { name: "", text };
    let comment = move |line| {
        let span = source.span(line);
        text[end_of(Cursor::new(source, span.clone()))..span.end].trim()
    };
    text[part].lines().map(comment).filter(|comment| !comment.is_empty())
}

/// Where the last token ends, before any comment.
fn end_of(mut item: Cursor) -> usize {
    while item.peek().is_some() {
        // In a class or a character, `"` begins no text and `//` no comment.
        let token = item.rest().split(char::is_whitespace).next().unwrap_or_default();
        let (mut as_class, mut as_string) = (item, item);
        if token.starts_with('[') && token.contains(']') && as_class.class().is_ok() {
            item = as_class;
        } else if let Ok(Some(_)) = as_string.string() {
            item = as_string;
        } else if !item.eat(r#"'"'"#) && !item.eat(r#"'\"'"#) {
            item.next_char();
        }
    }
    item.at
}

/// Leaves `item` at its body.
fn classify(item: &mut Cursor, is_turing: bool, is_code: bool) -> (Role, Vec<Mention>) {
    let whole = *item;
    if is_at_line(whole) {
        return placement(item);
    }
    if let Ok(Some(_)) = { whole }.cell_targets() {
        let states = mentions(item);
        item.eat(":");
        return (Role::Cell, states);
    }
    let word = item.word().to_lowercase();
    let keyword = match word.as_str() {
        "decreases" if is_code => return (Role::Measure, mentions(item)),
        // It is a condition of every state.
        "always" if is_code && item.eat(":") => return (Role::Note, Vec::new()),
        _ if is_code && item.peek() == Some(':') => None,
        "accept" if item.rest().starts_with("by ") => None,
        "start" | "initial" => Some("start"),
        "final" | "accept" => Some("final"),
        "states" => Some("states"),
        "reject" => Some("reject"),
        _ => None,
    };
    let may_be_rule = is_turing && !["final", "states"].contains(&&*word);
    if may_be_rule && let Ok((from, to, rule)) = quintuple(&mut { whole }) {
        return (Role::Quintuple(rule), vec![(from, 0..0), (to, 0..0)]);
    }
    if let Some(keyword) = keyword {
        let mut names = *item;
        _ = names.eat(":") || names.eat("=");
        return (Role::List(keyword), mentions(&mut names));
    }
    if begins_transition(whole) {
        return (Role::Equation, Vec::new());
    }
    *item = whole;
    match mention(item) {
        Some(state) if item.eat(":") => (Role::Note, vec![state]),
        _ => (Role::Other, Vec::new()),
    }
}

fn placement(item: &mut Cursor) -> (Role, Vec<Mention>) {
    item.word();
    let is_note = super::placement::is_note(*item);
    let Some(state) = mention(item).filter(|_| !is_note) else { return (Role::Remark, Vec::new()) };
    if item.eat_arrow() {
        return (Role::Bend, [state].into_iter().chain(mention(item)).collect());
    }
    let is_label = matches!({ *item }.string(), Ok(Some(_)));
    (if is_label { Role::Remark } else { Role::Position }, vec![state])
}

fn mention(item: &mut Cursor) -> Option<Mention> {
    let start = item.next_at();
    Some((item.state().ok()?, start..item.at))
}

/// The names up to a colon or the end.
fn mentions(item: &mut Cursor) -> Vec<Mention> {
    let mut states = Vec::new();
    loop {
        while item.eat_arrow() || ["{", "}", ",", "∅"].iter().any(|sign| item.eat(sign)) {}
        match mention(item) {
            Some(state) => states.push(state),
            None => return states,
        }
    }
}
