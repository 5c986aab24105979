//! Words for a test: some through each rule, and some at random. They are the same on every run.

use std::collections::VecDeque;

use fastrand::Rng;
use itertools::Itertools;

use super::lengths::length_of;
use crate::grammar::{Grammar, Production, Symbol};
use crate::limits;

/// Words that go through no chosen rule.
const RANDOM_WORDS: usize = 200;
/// The most symbols by which a drawn word is longer than it must be.
const MOST_SLACK: usize = 90;
/// Symbols of trees, for all words together.
const EFFORT: usize = 2_000_000;

/// A rule, and the place in its body at which the way to another rule goes on.
type Turn<'a> = (&'a Production, usize);

struct Drawer<'a> {
    grammar: &'a Grammar,
    shortest: Vec<usize>,
    /// For each variable, a rule that begins a shortest word, and leads round no cycle.
    exits: Vec<Option<&'a Production>>,
    rng: Rng,
    effort: usize,
}

impl Grammar {
    /// Shortest first. The grammar must be trimmed.
    pub(crate) fn drawn_words(&self) -> Vec<String> {
        let shortest = self.shortest_lengths();
        let (exits, entries) = (self.exits(&shortest), self.entries());
        let mut drawer =
            Drawer { grammar: self, shortest, exits, rng: Rng::with_seed(1956), effort: EFFORT };
        let mut words = Vec::new();
        for (slack, rule) in [0, 8, 24].into_iter().cartesian_product(&self.rules) {
            if drawer.effort < EFFORT / 2 {
                break;
            }
            let way = std::iter::successors(Some((rule, usize::MAX)), |turn| entries[turn.0.head]);
            words.extend(drawer.word(way.collect(), slack));
        }
        words.extend((0..RANDOM_WORDS).filter_map(|n| drawer.word(Vec::new(), 1 + n % MOST_SLACK)));
        words
            .into_iter()
            .map(|word| (length_of(&word), word))
            .sorted()
            .dedup()
            .map(|w| w.1)
            .collect()
    }

    fn exits(&self, shortest: &[usize]) -> Vec<Option<&Production>> {
        let mut exits = vec![None; shortest.len()];
        let mut missing = self.rules.iter().map(|rule| rule.variables().count()).collect_vec();
        let mut users = vec![Vec::new(); shortest.len()];
        for (number, rule) in self.rules.iter().enumerate() {
            rule.variables().for_each(|used| users[used].push(number));
        }
        let mut ready: VecDeque<usize> = missing.iter().positions(|&count| count == 0).collect();
        while let Some(rule) = ready.pop_front().map(|number| &self.rules[number]) {
            let is_shortest = self.form_length(&rule.body, shortest) <= shortest[rule.head];
            if is_shortest && exits[rule.head].is_none() {
                exits[rule.head] = Some(rule);
                for &user in &users[rule.head] {
                    missing[user] -= 1;
                    ready.extend((missing[user] == 0).then_some(user));
                }
            }
        }
        exits
    }

    /// For each variable but the start, the last turn of a way to it.
    fn entries(&self) -> Vec<Option<Turn<'_>>> {
        let mut entries = vec![None; self.variables.len()];
        let mut waiting = VecDeque::from([Self::START]);
        while let Some(head) = waiting.pop_front() {
            for rule in self.rules_of(head) {
                for (place, symbol) in rule.body.iter().enumerate() {
                    let is_new = |&used: &usize| used != Self::START && entries[used].is_none();
                    if let Some(used) = symbol.variable().filter(is_new) {
                        entries[used] = Some((rule, place));
                        waiting.push_back(used);
                    }
                }
            }
        }
        entries
    }
}

impl<'a> Drawer<'a> {
    /// A word whose tree takes the turns of `way`, last first, and has up to `slack` more symbols
    /// than that needs.
    fn word(&mut self, mut way: Vec<Turn<'a>>, slack: usize) -> Option<String> {
        let (mut word, mut choices) = (String::new(), 20 * slack);
        self.effort = self.effort.checked_sub(way.len())?;
        let mut waiting = vec![(Symbol::Variable(Grammar::START), !way.is_empty())];
        let mut slack = slack;
        while let Some((symbol, is_on_way)) = waiting.pop() {
            self.effort = self.effort.checked_sub(1)?;
            let Symbol::Variable(head) = symbol else {
                word += self.grammar.text_of(symbol);
                if word.len() > limits::DRAWN_WORD {
                    return None;
                }
                continue;
            };
            let (rule, onward) = if is_on_way {
                way.pop()?
            } else if choices > 0 {
                choices -= 1;
                (self.choose(head, &mut slack, waiting.len())?, usize::MAX)
            } else if self.shortest[head] == 0 {
                continue;
            } else {
                (self.exits[head]?, usize::MAX)
            };
            let body = rule.body.iter().enumerate().rev();
            waiting.extend(body.map(|(place, &symbol)| (symbol, place == onward)));
        }
        Some(word)
    }

    /// While little else is `waiting` to use the slack, a rule that goes on is likelier.
    fn choose(&mut self, head: usize, slack: &mut usize, waiting: usize) -> Option<&'a Production> {
        let grammar = self.grammar;
        let rules = grammar.rules_of(head);
        for _ in 0..1 + *slack / (1 + waiting) {
            let rule = self.rng.choice(rules)?;
            let length = grammar.form_length(&rule.body, &self.shortest);
            let extra = length.saturating_sub(self.shortest[head]);
            let ends = rule.variables().next().is_none();
            if extra <= *slack && (!ends || self.rng.usize(..=*slack / (1 + waiting)) == 0) {
                *slack -= extra;
                return Some(rule);
            }
        }
        self.exits[head]
    }
}
