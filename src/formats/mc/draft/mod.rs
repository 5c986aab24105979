//! The text of a sound `.mc` file, changed by one line at a time so that the rest stays as it is.
//!
//! What a cell says is left to the kind's reader, so any kind with `p -> q: label` lines is served.

mod states;

use std::ops::Range;

use itertools::{EitherOrBoth, Itertools};

use super::outline::{Entry, Role, comments, outline};
use super::rules::cell_rules;
use crate::machine::Point;
use crate::text::{Cursor, Source, is_name_char, spell_name};
use crate::turing::Rule;

pub(crate) struct Draft {
    text: String,
    entries: Vec<Entry>,
}

/// Text to stand in the place of other text.
type Splice = (Range<usize>, String);

impl Draft {
    /// None if the text is in another format, or has equations for δ, or a grammar's rules.
    pub fn new(text: &str) -> Option<Self> {
        let text = if text.ends_with('\n') { text.into() } else { format!("{text}\n") };
        let source = Source { name: "", text: &text };
        let is_ours = super::recognises(source) && !super::begins_with(source, &["grammar"]);
        let entries = if is_ours { outline(&text) } else { return None };
        entries.iter().all(|entry| entry.role != Role::Equation).then_some(Self { text, entries })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The first word of the file.
    pub fn keyword(&self) -> String {
        let header = self.entries.first().map_or("", |header| &self.text[header.span.clone()]);
        header.split(|c| !is_name_char(c)).next().unwrap_or_default().to_lowercase()
    }

    /// The cell as it was typed, with a line for each item that adds to it.
    pub fn cell(&self, from: &str, to: &str) -> String {
        let items = self.entries.iter().filter(|entry| entry.joins(from, to));
        items.map(|entry| entry.typed(&self.text)).join("\n")
    }

    /// Each line of `typed` becomes an item. With none, the cell is empty.
    pub fn set_cell(&mut self, from: &str, to: &str, typed: &str) {
        let mut new = typed.lines().map(str::trim).filter(|line| !line.is_empty()).collect_vec();
        // An item with several targets can stay only if it stays the same.
        let is_shared = |entry: &Entry| entry.joins(from, to) && entry.states.len() > 2;
        let mut splices = Vec::new();
        for entry in self.entries.iter().filter(|entry| is_shared(entry)) {
            match new.iter().position(|&line| line == entry.typed(&self.text)) {
                Some(kept) => _ = new.remove(kept),
                None => splices.push(self.without(entry, to)),
            }
        }
        let mut old =
            self.entries.iter().filter(|e| e.joins(from, to) && !is_shared(e)).collect_vec();
        let after = self.place_for_cell(from, to);
        // Where lines have only been taken out, the others keep their comments.
        while old.len() > new.len()
            && let Some(gone) = old.iter().position(|e| !new.contains(&&*e.typed(&self.text)))
        {
            splices.push((old.remove(gone).lines.clone(), String::new()));
        }
        for pair in old.into_iter().zip_longest(new) {
            splices.push(match pair {
                EitherOrBoth::Both(entry, line) if entry.typed(&self.text) == line => continue,
                EitherOrBoth::Both(entry, line) if entry.role == Role::Cell => {
                    self.rewriting(entry, entry.body..entry.span.end, line)
                }
                EitherOrBoth::Both(entry, line) => (entry.span.clone(), self.item(from, to, line)),
                EitherOrBoth::Left(entry) => (entry.lines.clone(), String::new()),
                EitherOrBoth::Right(line) => self.insertion(after, &self.item(from, to, line)),
            });
        }
        self.splice(splices);
    }

    fn place_for_cell(&self, from: &str, to: &str) -> usize {
        let same_cell = self.end_of_last(|entry| entry.joins(from, to));
        let same_column = self.end_of_last(|entry| entry.is_cell() && entry.is_about(from));
        same_cell.or(same_column).unwrap_or_else(|| self.end_of_machine())
    }

    /// A quintuple if the file has those, and otherwise a cell.
    fn item(&self, from: &str, to: &str, typed: &str) -> String {
        let source = Source { name: "", text: typed };
        if self.entries.iter().any(|entry| matches!(entry.role, Role::Quintuple(_)))
            && let Ok([(rule, _)]) = cell_rules(&mut Cursor::new(source, 0..typed.len())).as_deref()
        {
            return quintuple(from, rule, to);
        }
        format!("{} -> {}: {typed}", spell_name(from), spell_name(to))
    }

    /// A state that moves loses the bends of its arcs.
    pub fn place<'a>(&mut self, positions: impl Iterator<Item = (&'a String, &'a Point)>) {
        let (mut splices, mut moved) = (Vec::new(), Vec::new());
        let end = self.text.len();
        let mut has_block =
            self.entries.last().is_some_and(Entry::is_placement) || self.text.ends_with("\n\n");
        for (state, (x, y)) in positions {
            let point = format!("{x} {y}");
            match self.entries.iter().rfind(|e| e.role == Role::Position && e.is_about(state)) {
                Some(entry) if entry.typed(&self.text) == point => continue,
                Some(entry) => splices.push((entry.body..entry.span.end, point)),
                None => {
                    if !std::mem::replace(&mut has_block, true) {
                        splices.push((end..end, "\n".into()));
                    }
                    splices.push(self.insertion(end, &format!("at {} {point}", spell_name(state))));
                }
            }
            moved.push(state);
        }
        let is_stale =
            |e: &&Entry| e.role == Role::Bend && moved.iter().any(|state| e.mentions(state));
        splices
            .extend(self.entries.iter().filter(is_stale).map(|e| (e.lines.clone(), String::new())));
        self.splice(splices);
    }

    /// Takes out every position and bend.
    pub fn unplace(&mut self) {
        let placed = self.entries.iter().filter(|e| matches!(e.role, Role::Position | Role::Bend));
        self.splice(placed.map(|entry| (entry.lines.clone(), String::new())).collect());
        self.text.truncate(self.text.trim_end().len());
        self.splice(vec![(self.text.len()..self.text.len(), "\n".into())]);
    }

    /// Takes out the bend of an arc.
    pub fn straighten(&mut self, from: &str, to: &str) {
        let is_its = |e: &&Entry| e.role == Role::Bend && e.is_about(from) && e.states[1].0 == to;
        self.splice(
            self.entries.iter().filter(is_its).map(|e| (e.lines.clone(), String::new())).collect(),
        );
    }

    fn end_of_last(&self, is_wanted: impl Fn(&Entry) -> bool) -> Option<usize> {
        self.entries.iter().rfind(|entry| is_wanted(entry)).map(|entry| entry.lines.end)
    }

    fn end_of_machine(&self) -> usize {
        self.end_of_last(|entry| !entry.is_placement()).unwrap_or(self.text.len())
    }

    /// A line further left than the others would make those continue the header.
    fn insertion(&self, at: usize, line: &str) -> Splice {
        let margin =
            self.entries.last().map_or("", |last| &self.text[last.lines.start..last.span.start]);
        (at..at, format!("{margin}{line}\n"))
    }

    /// Comments within the part that goes move above the entry.
    fn rewriting(&self, entry: &Entry, part: Range<usize>, new: &str) -> Splice {
        let comments = comments(&self.text, part.clone());
        let above: String = comments.map(|comment| self.insertion(0, comment).1).collect();
        let start = entry.lines.start;
        (start..part.end, format!("{above}{}{new}", &self.text[start..part.start]))
    }

    fn splice(&mut self, mut splices: Vec<Splice>) {
        splices.sort_by_key(|(span, _)| (span.start, span.end));
        for (span, text) in splices.into_iter().rev() {
            self.text.replace_range(span, &text);
        }
        self.entries = outline(&self.text);
    }
}

fn quintuple(from: &str, rule: &Rule, to: &str) -> String {
    let [reads, writes, moves] = rule.spelt();
    format!("{} {reads} {} {writes} {moves}", spell_name(from), spell_name(to))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kind_that_nothing_here_knows_is_edited_alike() {
        let text = "pda m\nbottom Z\naccept by empty stack\nstart p\np: 1\np -> by: a, Z -> XZ\n";
        let mut draft = Draft { text: text.into(), entries: outline(text) };
        draft.set_cell("by", "p", "b / x");
        draft.rename("by", "Z");
        draft.set_list("final", &["Z"]);
        draft.set_note("p", "0");
        assert_eq!(draft.cell("p", "Z"), "a, Z -> XZ");
        let wanted = "pda m\nbottom Z\naccept by empty stack\nstart p\nfinal Z\np: 0\n";
        assert_eq!(draft.text(), format!("{wanted}p -> Z: a, Z -> XZ\nZ -> p: b / x\n"));
    }
}
