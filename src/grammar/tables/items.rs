//! Rules with a dot in them, and the closure of a set of those.

use std::collections::VecDeque;

use super::sets::{First, FirstFollow};
use crate::algebra::bits;
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

/// A rule with a dot in its body.
#[derive(Clone, Debug)]
pub(super) struct DottedRule {
    /// `None` is the added rule S' → S.
    pub rule: Option<usize>,
    pub dot: usize,
    /// The symbol after the dot.
    pub next: Option<Symbol>,
    /// FIRST of all that is after the dot.
    pub rest: First,
}

/// The items of the useful rules, numbered so that moving the dot adds 1. The first is S' → · S.
#[derive(Clone, Debug)]
pub(super) struct DottedRules {
    pub all: Vec<DottedRule>,
    /// For each variable, its items with the dot at the left.
    pub initial: Vec<Vec<usize>>,
}

impl DottedRules {
    pub fn of(grammar: &Grammar, sets: &FirstFollow) -> Self {
        let mut items =
            Self { all: Vec::new(), initial: vec![Vec::new(); grammar.variables.len()] };
        items.add(None, &[Symbol::Variable(Grammar::START)], sets);
        for (index, rule) in grammar.rules.iter().enumerate().filter(|(at, _)| sets.is_useful[*at])
        {
            items.initial[rule.head].push(items.all.len());
            items.add(Some(index), &rule.body, sets);
        }
        items
    }

    fn add(&mut self, rule: Option<usize>, body: &[Symbol], sets: &FirstFollow) {
        let item = |(dot, rest)| DottedRule { rule, dot, next: body.get(dot).copied(), rest };
        self.all.extend(sets.of_suffixes(body).into_iter().enumerate().map(item));
    }
}

/// Items with their lookaheads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct ItemSet {
    pub items: Vec<usize>,
    /// A set of bits for each item, end to end. LR(0) items have sets of no width.
    pub lookaheads: Vec<u32>,
}

impl ItemSet {
    fn range(&self, place: usize) -> std::ops::Range<usize> {
        let width = self.lookaheads.len() / self.items.len();
        place * width..(place + 1) * width
    }

    pub fn lookaheads(&self, place: usize) -> &[u32] {
        &self.lookaheads[self.range(place)]
    }

    pub fn lookaheads_mut(&mut self, place: usize) -> &mut [u32] {
        let range = self.range(place);
        &mut self.lookaheads[range]
    }

    /// This kernel, and then the items that it predicts, in the order in which they are found.
    pub fn closure(&self, items: &DottedRules, steps: &mut u64) -> Self {
        let width = self.lookaheads(0).len();
        let mut predicted = Predicted::default();
        for (place, &item) in self.items.iter().enumerate() {
            predicted.add(items, item, self.lookaheads(place));
        }
        while let Some(place) = predicted.waiting.pop_front() {
            let (&variable, (lookaheads, is_waiting)) =
                predicted.variables.get_index_mut(place).expect("it was added");
            *is_waiting = false;
            let lookaheads = lookaheads.clone();
            for &item in &items.initial[variable] {
                predicted.add(items, item, &lookaheads);
            }
            *steps += (items.initial[variable].len() * (1 + width / 8)) as u64;
        }
        let mut closure = self.clone();
        for (variable, (lookaheads, _)) in predicted.variables {
            for &item in &items.initial[variable] {
                closure.items.push(item);
                closure.lookaheads.extend(&lookaheads);
            }
        }
        *steps += self.items.len() as u64;
        closure
    }
}

/// The variables that stand after a dot, each with its lookaheads and whether it is `waiting` to
/// pass them on.
#[derive(Default)]
struct Predicted {
    variables: indexmap::IndexMap<usize, (Vec<u32>, bool), rustc_hash::FxBuildHasher>,
    waiting: VecDeque<usize>,
}

impl Predicted {
    fn add(&mut self, items: &DottedRules, item: usize, own: &[u32]) {
        let Some(Symbol::Variable(variable)) = items.all[item].next else { return };
        let rest = &items.all[item + 1].rest;
        let inherited = if rest.has_empty_word { own } else { &[] };
        let known = self.variables.len();
        let entry = self.variables.entry(variable);
        let place = entry.index();
        let (lookaheads, is_waiting) = entry.or_insert_with(|| (vec![0; own.len()], false));
        let has_all =
            [&rest.terminals, inherited].iter().all(|set| bits::is_subset(set, lookaheads));
        if place == known || !has_all {
            bits::include(lookaheads, &rest.terminals);
            bits::include(lookaheads, inherited);
            if !std::mem::replace(is_waiting, true) {
                self.waiting.push_back(place);
            }
        }
    }
}

/// What a construction has spent of its budget.
pub(super) struct Spent {
    pub budget: Budget,
    pub steps: u64,
    pub bytes: usize,
}

impl Spent {
    pub fn check(&self, states: usize) -> Result<()> {
        if self.steps > self.budget.steps {
            return Err(self.budget.out_of_steps().into());
        }
        Ok(self.budget.check_size(states, self.bytes)?)
    }
}
