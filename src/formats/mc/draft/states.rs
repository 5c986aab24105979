//! The changes to a draft that concern states: their names, their notes and the lists of them.

use std::ops::Range;

use itertools::Itertools;

use super::{Draft, Entry, Role, Splice, quintuple};
use crate::algebra::words::quoted;
use crate::text::{Cursor, Source, is_name_char, spell_name};

impl Draft {
    /// Whether a line other than an `at` line names the state.
    pub fn mentions(&self, state: &str) -> bool {
        self.entries.iter().any(|entry| !entry.is_placement() && entry.mentions(state))
    }

    pub fn note(&self, state: &str) -> String {
        self.note_entry(state).map(|entry| entry.typed(&self.text)).unwrap_or_default()
    }

    fn note_entry(&self, state: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.role == Role::Note && entry.is_about(state))
    }

    pub fn set_note(&mut self, state: &str, typed: &str) {
        let typed = typed.trim().lines().map(str::trim).join(" ");
        let splice = match self.note_entry(state) {
            Some(entry) if typed.is_empty() => (entry.lines.clone(), String::new()),
            Some(entry) if entry.typed(&self.text) == typed => return,
            Some(entry) => self.rewriting(entry, entry.body..entry.span.end, &typed),
            None if typed.is_empty() => return,
            None => {
                let after = self.end_of_last(|entry| entry.role == Role::Note);
                let line = format!("{}: {typed}", spelt(state));
                self.insertion(after.unwrap_or_else(|| self.end_of_machine()), &line)
            }
        };
        self.splice(vec![splice]);
    }

    /// Makes `states` all that the `start`, `final` or `states` lines name.
    pub fn set_list(&mut self, keyword: &'static str, states: &[&str]) {
        let lists = self.entries.iter().filter(|e| e.role == Role::List(keyword)).collect_vec();
        let is_listed = |state: &str| lists.iter().any(|list| list.mentions(state));
        let added = states.iter().copied().filter(|state| !is_listed(state)).collect_vec();
        let is_kept = |name: &str| states.contains(&name);
        let splices = match lists.split_last() {
            Some((last, others)) => {
                let others = others.iter().map(|list| self.relisted(list, is_kept, &[]));
                others.chain([self.relisted(last, is_kept, &added)]).collect()
            }
            None => {
                let after = self.end_of_last(|e| matches!(e.role, Role::Header | Role::List(_)));
                let line =
                    [keyword.into()].into_iter().chain(added.into_iter().map(spelt)).join(" ");
                vec![self.insertion(after.unwrap_or_default(), &line)]
            }
        };
        self.splice(splices);
    }

    /// Takes a state off the `reject` lines.
    pub fn unreject(&mut self, state: &str) {
        let lists =
            self.entries.iter().filter(|e| e.role == Role::List("reject") && e.mentions(state));
        self.splice(lists.map(|list| self.without(list, state)).collect());
    }

    /// Keeps these states, in this order, even where nothing else mentions them.
    pub fn declare(&mut self, states: &[&str]) {
        if !self.has_conditions() {
            return self.set_list("states", states);
        }
        for state in states {
            if !self.mentions(state) {
                self.set_note(state, "true");
            }
        }
    }

    /// A program has no `states` line, and its notes name states.
    fn has_conditions(&self) -> bool {
        self.keyword() == "code"
    }

    /// Takes away the state's cells, and every other mention of it.
    pub fn remove(&mut self, state: &str) {
        let removal = |entry: &Entry| match entry.role {
            Role::List(word) if entry.states.len() > 1 || matches!(word, "start" | "final") => {
                self.without(entry, state)
            }
            Role::Measure if entry.states.len() > 1 => self.without(entry, state),
            Role::Cell
                if !entry.is_about(state) && entry.states[1..].iter().any(|to| to.0 != state) =>
            {
                self.without(entry, state)
            }
            _ => (entry.lines.clone(), String::new()),
        };
        self.splice(
            self.entries.iter().filter(|entry| entry.mentions(state)).map(removal).collect(),
        );
    }

    pub(super) fn without(&self, entry: &Entry, state: &str) -> Splice {
        self.relisted(entry, |name| name != state, &[])
    }

    /// The entry with other states for its targets, or in its list.
    fn relisted(&self, entry: &Entry, is_kept: impl Fn(&str) -> bool, added: &[&str]) -> Splice {
        let listed = &entry.states[usize::from(entry.role == Role::Cell)..];
        let kept = listed.iter().filter(|(name, _)| is_kept(name)).collect_vec();
        let added = added.iter().map(|state| spelt(state));
        let Some(((_, first), (_, last))) = listed.first().zip(listed.last()) else {
            let word = self.text[entry.span.clone()].split(|c| !is_name_char(c)).take(1);
            return (entry.span.clone(), word.map(String::from).chain(added).join(" "));
        };
        let has_commas = self.text[first.end..last.end].trim_start().starts_with(',');
        // With spaces alone, `accept a b c R` would be a quintuple.
        let needs_commas = entry.role == Role::Cell
            || listed.len() > 2 && self.keyword() == "tm" && entry.role != Role::List("states");
        let separator = if has_commas || needs_commas { ", " } else { " " };
        if kept.len() == listed.len() {
            return (last.end..last.end, added.map(|name| separator.to_owned() + &name).collect());
        }
        let kept = kept.into_iter().map(|(_, span)| self.text[span.clone()].to_owned());
        let names = kept.chain(added).join(separator);
        let before = &self.text[..first.start];
        let start = if names.is_empty() { before.trim_end_matches(' ').len() } else { first.start };
        self.rewriting(entry, start..last.end, &names)
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        let mut splices = Vec::new();
        for entry in &self.entries {
            if let (Role::Quintuple(rule), true) = (&entry.role, entry.mentions(old)) {
                let [from, to] = [0, 1]
                    .map(|at| &*entry.states[at].0)
                    .map(|name| if name == old { new } else { name });
                splices.push((entry.span.clone(), quintuple(from, rule, to)));
                continue;
            }
            let mentions = entry.states.iter().filter(|(name, _)| name == old);
            splices.extend(mentions.map(|(_, span)| (span.clone(), spelt(new))));
        }
        if self.has_conditions() {
            let name = if self.is_clear_in_conditions(new) { spelt(new) } else { quoted(new) };
            splices.extend(self.uses_in_conditions(old).map(|span| (span, name.clone())));
        }
        self.splice(splices);
    }

    /// Where the state's name stands for its condition.
    fn uses_in_conditions(&self, state: &str) -> impl Iterator<Item = Range<usize>> {
        let is_clear = self.is_clear_in_conditions(state);
        let notes = self.entries.iter().filter(|entry| entry.role == Role::Note);
        let names = notes.flat_map(|entry| self.names(entry.body..entry.span.end));
        let is_use = move |(name, span): &(String, Range<usize>)| {
            name == state && (is_clear || span.len() > name.len())
        };
        names.filter(is_use).map(|(_, span)| span)
    }

    /// Whether the name needs no quotes there, because it is no number and nothing else declares it.
    fn is_clear_in_conditions(&self, state: &str) -> bool {
        let declarations =
            self.entries.iter().filter(|e| matches!(e.role, Role::Header | Role::Other));
        let mut names = declarations.flat_map(|entry| self.names(entry.span.clone()));
        !state.starts_with(|c: char| c.is_ascii_digit())
            && !["true", "false", "forall", "exists"].contains(&&*state.to_lowercase())
            && names.all(|(name, _)| name != state)
    }

    /// The words and the quoted names in a piece of code.
    fn names(&self, within: Range<usize>) -> Vec<(String, Range<usize>)> {
        let mut code = Cursor::new(Source { name: "", text: &self.text }, within);
        let mut names = Vec::new();
        while let Some(c) = code.peek() {
            let (start, mut ahead) = (code.next_at(), code);
            let is_name = c == '"' || is_name_char(c);
            let is_character = self.text[..start].ends_with('\'');
            match (is_name && !is_character).then(|| ahead.unprimed_state()) {
                Some(Ok(name)) => {
                    names.push((name, start..ahead.at));
                    code = ahead;
                }
                _ => _ = code.next_char(),
            }
        }
        names
    }
}

/// Before a colon, these two words begin other items.
fn spelt(state: &str) -> String {
    let is_keyword = ["always", "decreases"].iter().any(|word| word.eq_ignore_ascii_case(state));
    if is_keyword { quoted(state) } else { spell_name(state) }
}
