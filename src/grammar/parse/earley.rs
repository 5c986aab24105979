//! Earley's algorithm on the characters of a word, with Aycock and Horspool's step over nullable
//! variables, and Leo's short cut through right recursion.

use std::collections::hash_map::Entry;
use std::ops::Range;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::forest::{Forest, NONE, NodeId};
use super::slots::{AT_END, Ahead, bit_of};
use super::{Parser, Rejection};
use crate::{Budget, Exhausted};

/// How much of the forest is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kept {
    NoTree,
    OneTree,
    AllTrees,
}

/// A rule that began at `origin`, with its dot at `slot` and the trees before the dot in `node`.
#[derive(Clone, Copy)]
struct DottedRule {
    slot: u32,
    origin: u32,
    node: NodeId,
}

/// What a rule becomes once `variable` has been found.
#[derive(Clone, Copy)]
struct Waiter {
    variable: u32,
    then: DottedRule,
}

pub(super) struct Chart<'a> {
    parser: &'a Parser<'a>,
    pub kept: Kept,
    pub forest: Forest,
    /// All that is remembered of earlier positions, by position and then by variable.
    waiters: Vec<Waiter>,
    /// Where the waiters of each position begin.
    starts: Vec<u32>,
    /// For each variable, the last round in which it was predicted.
    predicted: Vec<u32>,
    round: u32,
    /// The rest is of the current position.
    agenda: Vec<DottedRule>,
    nodes: FxHashMap<(u32, u32), NodeId>,
    predictions: Vec<u32>,
    lookahead: u64,
}

impl<'a> Chart<'a> {
    pub fn new(parser: &'a Parser<'a>, kept: Kept) -> Self {
        Self {
            parser,
            kept,
            forest: if kept == Kept::NoTree { Forest::default() } else { parser.forest.clone() },
            waiters: Vec::new(),
            starts: vec![0],
            predicted: vec![0; parser.grammar.variables().len()],
            round: 0,
            agenda: Vec::new(),
            nodes: FxHashMap::default(),
            predictions: Vec::new(),
            lookahead: 0,
        }
    }

    /// The root of the word's forest. Where all trees would take too much memory, one is kept.
    pub fn read(
        &mut self,
        word: &str,
        budget: Budget,
    ) -> Result<Result<NodeId, Rejection>, Exhausted> {
        let slots = &self.parser.slots;
        let mut arrived = vec![DottedRule { slot: slots.start, origin: 0, node: NONE }];
        let mut scanned = Vec::new();
        for (read, next) in word.char_indices() {
            self.close(&arrived, bit_of(next));
            for item in &self.agenda {
                let ahead = slots.all[item.slot as usize].ahead;
                if matches!(ahead, Ahead::Letter { letter, .. } if letter == next) {
                    scanned.push(DottedRule { slot: slots.after(item.slot), ..*item });
                }
            }
            if scanned.is_empty() {
                return Ok(Err(self.rejection(&arrived, word, read)));
            }
            self.file_waiters();
            let bytes = size_of_val(&self.waiters[..]) + self.forest.bytes();
            budget.check_size(0, bytes)?;
            if self.kept == Kept::AllTrees && budget.check_size(0, 3 * bytes).is_err() {
                self.kept = Kept::OneTree;
            }
            std::mem::swap(&mut arrived, &mut scanned);
            scanned.clear();
        }
        self.close(&arrived, AT_END);
        Ok(self.root().ok_or_else(|| self.rejection(&arrived, word, word.len())))
    }

    fn root(&self) -> Option<NodeId> {
        self.nodes.get(&(self.parser.slots.start + 1, 0)).copied()
    }

    /// Does the last position again, with any character allowed next.
    fn rejection(&mut self, arrived: &[DottedRule], word: &str, read: usize) -> Rejection {
        self.waiters.truncate(self.starts[self.starts.len() - 1] as usize);
        self.close(arrived, u64::MAX);
        let rest = |item: &DottedRule| match self.parser.slots.all[item.slot as usize].ahead {
            Ahead::Letter { terminal, offset, .. } => {
                Some(&self.parser.grammar.terminals()[terminal as usize][offset as usize..])
            }
            _ => None,
        };
        let expected = self.agenda.iter().filter_map(rest).sorted().dedup().map(String::from);
        Rejection::new(word, read, expected.collect(), self.root().is_some())
    }

    /// Predicts and completes all that follows from the rules that have `arrived` at a position.
    fn close(&mut self, arrived: &[DottedRule], lookahead: u64) {
        let (slots, position) = (&self.parser.slots, self.starts.len() as u32 - 1);
        self.agenda.clear();
        self.nodes.clear();
        self.predictions.clear();
        (self.lookahead, self.round) = (lookahead, self.round + 1);
        for &item in arrived {
            // Only at the end of a rule can two ways meet.
            if slots.is_end(item.slot) { self.add(item, NONE) } else { self.agenda.push(item) }
        }
        let mut done = 0;
        while let Some(&item) = self.agenda.get(done) {
            done += 1;
            match slots.all[item.slot as usize].ahead {
                Ahead::Variable(variable) => {
                    let then = DottedRule { slot: slots.after(item.slot), ..item };
                    self.waiters.push(Waiter { variable, then });
                    self.predict(variable, position);
                    let empty = self.parser.forest.empty[variable as usize];
                    if empty != NONE {
                        self.add(then, empty);
                    }
                }
                Ahead::End(head) if item.origin < position => {
                    for at in self.waiting_for(head, item.origin) {
                        self.add(self.waiters[at].then, item.node);
                    }
                }
                _ => {}
            }
        }
    }

    fn predict(&mut self, variable: u32, origin: u32) {
        if std::mem::replace(&mut self.predicted[variable as usize], self.round) == self.round {
            return;
        }
        self.predictions.push(variable);
        let slots = &self.parser.slots;
        for rule in self.parser.grammar.rule_range(variable as usize) {
            if let Some(slot) = slots.of_rule[rule]
                && slots.all[slot as usize].lookahead & self.lookahead != 0
            {
                self.agenda.push(DottedRule { slot, origin, node: rule as NodeId });
            }
        }
    }

    /// Adds a rule whose dot has just passed `child`.
    #[inline]
    fn add(&mut self, item: DottedRule, child: NodeId) {
        if self.parser.slots.all[item.slot as usize].lookahead & self.lookahead == 0 {
            return;
        }
        let parts = [item.node, child];
        match self.nodes.entry((item.slot, item.origin)) {
            Entry::Occupied(known) if self.kept == Kept::AllTrees => {
                self.forest.add_family(*known.get(), parts);
            }
            Entry::Occupied(_) => {}
            Entry::Vacant(new) => {
                let is_kept = self.kept != Kept::NoTree;
                let node = *new.insert(if is_kept { self.forest.add_node(parts) } else { NONE });
                self.agenda.push(DottedRule { node, ..item });
            }
        }
    }

    #[inline]
    fn waiting_for(&self, variable: u32, position: u32) -> Range<usize> {
        let [from, to] = [0, 1].map(|next| self.starts[position as usize + next] as usize);
        let waiters = &self.waiters[from..to];
        let first = waiters.partition_point(|waiter| waiter.variable < variable);
        let many = waiters[first..].iter().take_while(|waiter| waiter.variable == variable).count();
        from + first..from + first + many
    }

    /// The waiter for a variable, if there is only one and the variable ends its rule.
    fn sole_ending(&self, variable: u32, position: u32) -> Option<usize> {
        let sole = self.waiting_for(variable, position).exactly_one().ok();
        sole.filter(|&at| self.parser.slots.is_end(self.waiters[at].then.slot))
    }

    /// Ends a position. Where one rule's end can lead only to another's, the waiter is pointed
    /// straight at the last of the chain, which is what Leo's items do.
    fn file_waiters(&mut self) {
        let position = self.starts.len() - 1;
        self.waiters[self.starts[position] as usize..].sort_by_key(|waiter| waiter.variable);
        self.starts.push(self.waiters.len() as u32);
        // In the order of prediction, the rest of a chain has always been shortened already.
        for &variable in &self.predictions {
            let Some(at) = self.sole_ending(variable, position as u32) else { continue };
            let inner = self.waiters[at].then;
            let Some(above) = self.sole_ending(inner.slot, inner.origin) else { continue };
            let mut outer = self.waiters[above].then;
            if self.kept != Kept::NoTree {
                outer.node = self.forest.add_node([outer.node, inner.node]);
            }
            self.waiters[at].then = outer;
        }
    }
}
