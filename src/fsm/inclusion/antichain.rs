//! A search of pairs: a state of the smaller automaton, and the set of states that
//! the same word reaches in the larger.
//!
//! A pair is dropped if its state has come before with a subset of its set, since every ending
//! that makes a witness of this word makes one of the earlier word too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::lazy::{LOOK_UP, LazyDfa, close, unmark};
use super::{Goal, Verdict};
use crate::Exhausted;
use crate::algebra::bits;
use crate::fsm::nfa::Nfa;
use crate::fsm::simulation::Simulated;

/// Earlier sets of one state that are tried as subsets. Others must be equal to count.
const MOST_COMPARED: usize = 128;

/// Which node is expanded next.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// Breadth first, so the first witness is least.
    LeastWord,
    /// Small sets cover the most, so a proof comes sooner. A witness can be of any length.
    SmallestSet,
}

/// The pairs that one word was first to reach.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: u32,
    letter: u32,
    length: u32,
    set: u32,
    /// Where its states lie in the list of all.
    first: usize,
    end: usize,
}

pub(super) struct Antichain {
    dfa: LazyDfa,
    order: Order,
    nodes: Vec<Node>,
    /// The rank and the number of each node that has not been expanded.
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    states: Vec<u32>,
    /// For each state, sets that it has come with, the more useful first.
    earlier: Vec<SmallVec<[u32; 4]>>,
    /// The pairs for which `earlier` had no room.
    overflow: FxHashSet<(u32, u32)>,
    /// For each set, the last set that it was compared with, plus one, and whether it lay within.
    compared: Vec<(u32, bool)>,
    /// Bit sets over the smaller automaton and over the larger, empty between calls.
    ours: Vec<u32>,
    theirs: Vec<u32>,
    /// Prunes more, from the moment that it is known.
    pub simulated: Option<Simulated>,
    work: u64,
}

impl Antichain {
    pub fn new([smaller, larger]: [&Nfa; 2], order: Order) -> Self {
        Self {
            dfa: LazyDfa::new(larger),
            nodes: Vec::new(),
            order,
            waiting: BinaryHeap::new(),
            states: Vec::new(),
            earlier: vec![SmallVec::new(); smaller.len()],
            overflow: FxHashSet::default(),
            compared: Vec::new(),
            ours: bits::of(smaller.len(), []),
            theirs: bits::of(larger.len(), []),
            simulated: None,
            work: 0,
        }
    }

    /// Goes on until it has a verdict, or has done `work` in all.
    pub fn advance(
        &mut self,
        [smaller, larger]: [&Nfa; 2],
        work: u64,
        goal: Goal,
    ) -> Result<Option<Verdict>, Exhausted> {
        if self.nodes.is_empty() && self.add(smaller, Node::default(), &mut smaller.starts.clone())
        {
            return Ok(Some(Verdict::Refuted(Vec::new())));
        }
        let (mut letters, mut targets) = (Vec::new(), vec![Vec::new(); smaller.alphabet.len()]);
        while let Some(&Reverse((_, parent))) = self.waiting.peek() {
            let node = self.nodes[parent as usize];
            if self.order == Order::LeastWord && node.length >= goal.longest {
                break;
            }
            if self.work + self.dfa.work > work {
                return Ok(None);
            }
            self.waiting.pop();
            if self.order == Order::SmallestSet {
                self.drop_overtaken(parent);
            }
            for &state in &self.states[node.first..self.nodes[parent as usize].end] {
                self.work += 4 + 3 * smaller.arcs(state).len() as u64;
                for arc in smaller.arcs(state) {
                    if let Some(targets) = targets.get_mut(arc.letter as usize) {
                        if targets.is_empty() {
                            letters.push(arc.letter);
                        }
                        targets.push(arc.to);
                    }
                }
            }
            letters.sort_unstable();
            self.dfa.prepare(larger, node.set, &letters);
            for letter in letters.drain(..) {
                let set = self.dfa.prepared(node.set, letter);
                let child = Node { parent, letter, length: node.length + 1, set, ..node };
                if self.add(smaller, child, &mut targets[letter as usize]) {
                    return Ok(Some(Verdict::Refuted(self.last_word())));
                }
            }
            goal.check(self.nodes.len(), self.bytes(), self.work + self.dfa.work)?;
        }
        Ok(Some(Verdict::Holds))
    }

    fn bytes(&self) -> usize {
        let pairs = 8 * self.states.len() + 16 * self.overflow.len();
        self.dfa.bytes() + size_of_val(&self.nodes[..]) + size_of_val(&self.compared[..]) + pairs
    }

    /// Adds `node` with those of `states` that are not covered, and empties `states`. Returns
    /// whether its word is a witness.
    fn add(&mut self, smaller: &Nfa, node: Node, states: &mut Vec<u32>) -> bool {
        close(smaller, states, &mut self.ours);
        unmark(states, &mut self.ours);
        let is_witness = !self.dfa.finals[node.set as usize]
            && states.iter().any(|&state| smaller.is_final(state));
        self.compared.resize(self.dfa.finals.len(), (0, false));
        self.work += (LOOK_UP + 6 * states.len()) as u64;
        // Most pairs are repeats, which need no look at the members of the set.
        states.retain(|&state| self.earlier[state as usize].first() != Some(&node.set));
        let first = self.states.len();
        if !states.is_empty() {
            self.mark(node.set);
            for state in states.drain(..) {
                if !bits::contains(&self.ours, state as usize) && self.record(state, node.set) {
                    self.states.push(state);
                }
            }
            self.clear_marks(node.set);
        }
        if is_witness || self.states.len() > first {
            let rank = match self.order {
                Order::LeastWord => 0,
                Order::SmallestSet => self.dfa.states(node.set).len() as u32,
            };
            self.waiting.push(Reverse((rank, self.nodes.len() as u32)));
            self.nodes.push(Node { first, end: self.states.len(), ..node });
        }
        is_witness
    }

    /// Marks the states whose words `set` is known to accept.
    fn mark(&mut self, set: u32) {
        let members = self.dfa.states(set);
        members.iter().for_each(|&state| bits::insert(&mut self.theirs, state as usize));
        self.work += 2 * members.len() as u64;
        if let Some(simulated) = &self.simulated {
            members
                .iter()
                .for_each(|&state| simulated.mark(state, &mut self.ours, &mut self.theirs));
            self.work += (members.len() * (4 + (self.ours.len() + self.theirs.len()) / 8)) as u64;
        }
    }

    fn clear_marks(&mut self, set: u32) {
        if self.simulated.is_some() {
            self.ours.fill(0);
            self.theirs.fill(0);
        } else {
            unmark(self.dfa.states(set), &mut self.theirs);
        }
    }

    /// Records a pair, whose set is marked, unless an earlier one covers it. Says whether it did.
    fn record(&mut self, state: u32, set: u32) -> bool {
        let is_full = self.earlier[state as usize].len() == MOST_COMPARED;
        if is_full {
            self.work += LOOK_UP as u64;
            if !self.overflow.insert((state, set)) {
                return false;
            }
        }
        let is_new = !self.is_covered(state, set, |_| true);
        if is_new && !is_full {
            self.earlier[state as usize].push(set);
        }
        is_new
    }

    /// Whether `state` has come with a set that `counts` and lies within the marks of `set`.
    fn is_covered(&mut self, state: u32, set: u32, counts: impl Fn(u32) -> bool) -> bool {
        let (earlier, mut work) = (&mut self.earlier[state as usize], 0);
        let found = earlier.iter().position(|&other| {
            let compared = &mut self.compared[other as usize];
            if compared.0 != set + 1 {
                let members = self.dfa.states(other);
                let outside =
                    members.iter().position(|&state| !bits::contains(&self.theirs, state as usize));
                work += 5 + outside.unwrap_or(members.len());
                *compared = (set + 1, outside.is_none());
            }
            compared.1 && counts(other)
        });
        self.work += (work + found.unwrap_or(earlier.len())) as u64;
        found.inspect(|&at| earlier.swap(at, at / 2)).is_some()
    }

    /// Drops the states of a node that have come with a proper subset while it waited. That needs
    /// a search without simulation, under which two sets could each cover the other.
    fn drop_overtaken(&mut self, number: u32) {
        let Node { set, first, end, .. } = self.nodes[number as usize];
        self.mark(set);
        let mut kept = first;
        for at in first..end {
            if !self.is_covered(self.states[at], set, |other| other != set) {
                self.states[kept] = self.states[at];
                kept += 1;
            }
        }
        self.nodes[number as usize].end = kept;
        self.clear_marks(set);
    }

    fn last_word(&self) -> Vec<u32> {
        let path = std::iter::successors(self.nodes.last(), |node| {
            Some(&self.nodes[node.parent as usize])
        });
        let mut word: Vec<_> =
            path.take_while(|node| node.length > 0).map(|node| node.letter).collect();
        word.reverse();
        word
    }

    /// Each length of word, from the longest down, with the states and the set of its nodes. The
    /// order must be that of words.
    pub fn layers(&self) -> impl Iterator<Item = (u32, impl Iterator<Item = [&[u32]; 2]> + Clone)> {
        let sets = |node: &Node| [&self.states[node.first..node.end], self.dfa.states(node.set)];
        let layers = self.nodes.chunk_by(|a, b| a.length == b.length).rev();
        layers.map(move |layer| (layer[0].length, layer.iter().map(sets)))
    }
}
