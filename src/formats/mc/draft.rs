//! The text of a sound `.mc` file, changed by one line at a time so that the rest stays as it is.

use std::ops::Range;

use itertools::{EitherOrBoth, Itertools};

use super::outline::{Entry, Role, outline};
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
    /// None if the text is in another format, or has equations for δ.
    pub fn new(text: &str) -> Option<Self> {
        let text = if text.ends_with('\n') { text.into() } else { format!("{text}\n") };
        let is_ours = super::recognises(Source { name: "", text: &text });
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

    pub fn note(&self, state: &str) -> String {
        self.note_entry(state).map(|entry| entry.typed(&self.text)).unwrap_or_default()
    }

    fn note_entry(&self, state: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.role == Role::Note && entry.is_about(state))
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
                    (entry.body..entry.span.end, line.into())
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

    pub fn set_note(&mut self, state: &str, typed: &str) {
        let typed = typed.lines().map(str::trim).join(" ");
        let splice = match self.note_entry(state) {
            Some(entry) if typed.is_empty() => (entry.lines.clone(), String::new()),
            Some(entry) if entry.typed(&self.text) == typed => return,
            Some(entry) => (entry.body..entry.span.end, typed),
            None if typed.is_empty() => return,
            None => {
                let after = self.end_of_last(|entry| entry.role == Role::Note);
                let line = format!("{}: {typed}", spell_name(state));
                self.insertion(after.unwrap_or_else(|| self.end_of_machine()), &line)
            }
        };
        self.splice(vec![splice]);
    }

    /// Makes `states` all that the `start`, `final` or `states` lines name.
    pub fn set_list(&mut self, keyword: &'static str, states: &[&str]) {
        let names: String = states.iter().map(|state| format!(" {}", spell_name(state))).collect();
        let mut lists = self.entries.iter().filter(|entry| entry.role == Role::List(keyword));
        let first = match lists.next() {
            Some(entry) => {
                let word = self.text[entry.span.clone()].split(|c| !is_name_char(c)).next();
                (entry.span.clone(), word.unwrap_or(keyword).to_owned() + &names)
            }
            None => {
                let after = self.end_of_last(|e| matches!(e.role, Role::Header | Role::List(_)));
                self.insertion(after.unwrap_or_default(), &format!("{keyword}{names}"))
            }
        };
        let others = lists.map(|entry| (entry.lines.clone(), String::new()));
        self.splice([first].into_iter().chain(others).collect());
    }

    /// Names a state that nothing else need mention.
    pub fn declare(&mut self, state: &str) {
        if self.keyword() == "code" {
            return self.set_note(state, "true");
        }
        let lists = self.entries.iter().filter(|entry| entry.role == Role::List("states"));
        let known =
            lists.flat_map(|entry| &entry.states).map(|(name, _)| name.clone()).collect_vec();
        self.set_list("states", &known.iter().map(String::as_str).chain([state]).collect_vec());
    }

    /// Takes away the state's cells, and every other mention of it.
    pub fn remove(&mut self, state: &str) {
        let removal = |entry: &Entry| match entry.role {
            Role::List(_) => self.without(entry, state),
            Role::Measure if entry.states.len() > 1 => self.without(entry, state),
            Role::Cell if entry.states.len() > 2 && !entry.is_about(state) => {
                self.without(entry, state)
            }
            _ => (entry.lines.clone(), String::new()),
        };
        self.splice(
            self.entries.iter().filter(|entry| entry.mentions(state)).map(removal).collect(),
        );
    }

    /// The entry with one state less among its targets, or in its list.
    fn without(&self, entry: &Entry, state: &str) -> Splice {
        let listed = &entry.states[usize::from(entry.role == Role::Cell)..];
        let kept = listed.iter().filter(|(name, _)| name != state);
        let separator = if matches!(entry.role, Role::List(_)) { " " } else { ", " };
        let names = kept.map(|(_, span)| &self.text[span.clone()]).join(separator);
        if names.is_empty() && entry.role == Role::List("states") {
            return (entry.lines.clone(), String::new());
        }
        (listed[0].1.start..listed[listed.len() - 1].1.end, names)
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        let (mut splices, is_code) = (Vec::new(), self.keyword() == "code");
        for entry in &self.entries {
            if let (Role::Quintuple(rule), true) = (&entry.role, entry.mentions(old)) {
                let [from, to] = [0, 1]
                    .map(|at| &*entry.states[at].0)
                    .map(|name| if name == old { new } else { name });
                splices.push((entry.span.clone(), quintuple(from, rule, to)));
                continue;
            }
            let mentions = entry.states.iter().filter(|(name, _)| name == old);
            splices.extend(mentions.map(|(_, span)| (span.clone(), spell_name(new))));
            // In a condition, a state's name stands for that state's condition.
            if is_code && entry.role == Role::Note && !old.starts_with(|c: char| c.is_ascii_digit())
            {
                splices.extend(
                    self.words(entry.body..entry.span.end, old).map(|span| (span, new.into())),
                );
            }
        }
        self.splice(splices);
    }

    fn words(&self, within: Range<usize>, word: &str) -> impl Iterator<Item = Range<usize>> {
        let source = Source { name: "", text: &self.text };
        let words = self.text[within].split(|c| !is_name_char(c) && c != '\'');
        words.filter(move |&found| found == word).map(move |found| source.span(found))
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
