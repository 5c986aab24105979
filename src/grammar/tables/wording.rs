//! Lookaheads, items and conflicts as a book writes them.

use itertools::Itertools;

use super::{Conflict, FirstFollow, ParseTable, TableAction};
use crate::algebra::bits;
use crate::grammar::{Grammar, Symbol};
use crate::limits;

/// The symbols that are shown of the way to a state, and the actions of one conflict.
const SHOWN: usize = 8;

impl Grammar {
    /// `wanted`, with as many primes as tell it from every symbol.
    fn primed(&self, wanted: &str) -> String {
        let mut name = wanted.to_owned();
        while self.terminals.contains(&name) || self.variables.contains(&name) {
            name.push('\'');
        }
        name
    }

    /// What stands for the end of the input: `$`, unless that is a symbol.
    pub(crate) fn end_marker(&self) -> String {
        if self.primed("$") == "$" { "$".into() } else { self.primed("#") }
    }

    /// The head of the rule that an LR parser adds.
    pub(crate) fn added_start(&self) -> String {
        self.primed(&self.variables[Self::START])
    }

    /// A terminal, or else the end of the input.
    pub(crate) fn lookahead_text(&self, lookahead: Option<usize>) -> String {
        lookahead.map_or_else(|| self.end_marker(), |at| self.form_text(&[Symbol::Terminal(at)]))
    }

    /// The headings and the rows of the table of FIRST and FOLLOW.
    pub(crate) fn sets_listing(&self, sets: &FirstFollow) -> (Vec<String>, Vec<Vec<String>>) {
        let set = |members: &mut dyn Iterator<Item = Option<usize>>, none: &str| {
            let text = |at: Option<usize>| at.map_or(none.into(), |_| self.lookahead_text(at));
            Some(members.map(text).join(" ")).filter(|set| !set.is_empty()).unwrap_or("∅".into())
        };
        let end = self.end_marker();
        let row = |(variable, name): (usize, &String)| {
            let first = set(&mut sets.first(variable), "ε");
            vec![name.clone(), first, set(&mut sets.follow(variable), &end)]
        };
        let headings = ["variable", "FIRST", "FOLLOW"].map(String::from);
        (headings.into(), self.variables.iter().enumerate().map(row).collect())
    }
}

impl ParseTable<'_> {
    /// Where the parser stands, what it sees, and what it cannot choose between.
    pub fn explain(&self, conflict: &Conflict) -> String {
        let grammar = self.grammar;
        let next = match conflict.lookahead {
            Some(_) => format!("with {} next", grammar.lookahead_text(conflict.lookahead)),
            None => "at the end of the input".into(),
        };
        let rule = |rule: usize| grammar.rule_text(&grammar.rules[rule]);
        let choice = |action: &TableAction| match *action {
            TableAction::Shift(target) => {
                format!("shift for {}", self.item_text(self.automaton.kernels[target].items[0] - 1))
            }
            TableAction::Accept => "accept".into(),
            TableAction::Reduce(index) => format!("reduce by {}", rule(index)),
            TableAction::Expand(index) => format!("use {}", rule(index)),
        };
        let more = conflict.actions.len().saturating_sub(SHOWN);
        let more = (more > 0).then(|| format!("{more} more"));
        let choices = conflict.actions.iter().take(SHOWN).map(choice).chain(more).join(", or ");
        let row = conflict.row;
        match self.states() {
            None => format!("for {} {next}: {choices}", grammar.variables[row]),
            Some(_) => format!("in state {row}, {}, {next}: {choices}", self.way_to(row)),
        }
    }

    /// The name that the books have for a conflict.
    pub(crate) fn kind_of(&self, conflict: &Conflict) -> &'static str {
        let begins_so = |action: &&TableAction| {
            let TableAction::Expand(rule) = **action else { return false };
            let first = &self.sets.of_suffixes(&self.grammar.rules[rule].body)[0];
            bits::ones(&first.terminals).any(|terminal| Some(terminal) == conflict.lookahead)
        };
        match conflict.actions[0] {
            TableAction::Shift(_) => "shift/reduce",
            TableAction::Accept | TableAction::Reduce(_) => "reduce/reduce",
            TableAction::Expand(_) => {
                match conflict.actions.iter().filter(begins_so).take(2).count() {
                    0 => "FOLLOW/FOLLOW",
                    1 => "FIRST/FOLLOW",
                    _ => "FIRST/FIRST",
                }
            }
        }
    }

    /// A line for each conflict, up to a limit.
    pub(crate) fn conflict_lines(&self) -> Vec<String> {
        let line =
            |conflict| format!("{} conflict {}", self.kind_of(&conflict), self.explain(&conflict));
        let more = self.conflict_count().saturating_sub(limits::CONFLICTS_IN_TEXT);
        let more = (more > 0).then(|| format!("and {more} more"));
        self.conflicts().take(limits::CONFLICTS_IN_TEXT).map(line).chain(more).collect()
    }

    /// Such as `after E + E`: a shortest stack that leads to the state.
    fn way_to(&self, state: usize) -> String {
        let parents = &self.automaton.parents;
        let arcs = std::iter::successors(parents[state], |&(from, _)| parents[from]);
        let mut symbols = arcs.map(|arc| arc.1).take(SHOWN + 1).collect_vec();
        symbols.reverse();
        match symbols.len() {
            0 => "at the start".into(),
            1..=SHOWN => format!("after {}", self.grammar.form_text(&symbols)),
            _ => format!("after … {}", self.grammar.form_text(&symbols[1..])),
        }
    }

    /// Such as `S → a · S b`.
    fn item_text(&self, item: usize) -> String {
        let (grammar, item) = (self.grammar, &self.items.all[item]);
        let (head, body) = match item.rule.map(|rule| &grammar.rules[rule]) {
            Some(rule) => (grammar.variables[rule.head].clone(), &rule.body[..]),
            None => (grammar.added_start(), &[Symbol::Variable(Grammar::START)][..]),
        };
        let side = |side: &[Symbol]| (!side.is_empty()).then(|| grammar.form_text(side));
        let parts = [side(&body[..item.dot]), Some("·".into()), side(&body[item.dot..])];
        format!("{head} → {}", parts.into_iter().flatten().join(" "))
    }

    /// The items of a state, its kernel first, with any lookaheads; and the symbol after each dot.
    pub(crate) fn item_texts(&self, state: usize) -> Vec<(String, Option<Symbol>)> {
        let closure = self.automaton.kernels[state].closure(&self.items, &mut 0);
        let text = |(place, &item): (usize, &usize)| {
            let lookaheads = self.sets.members(closure.lookaheads(place));
            match lookaheads.map(|next| self.grammar.lookahead_text(next)).join("/") {
                none if none.is_empty() => self.item_text(item),
                lookaheads => format!("{}, {lookaheads}", self.item_text(item)),
            }
        };
        let symbols = closure.items.iter().map(|&item| self.items.all[item].next);
        closure.items.iter().enumerate().map(text).zip(symbols).collect()
    }
}
