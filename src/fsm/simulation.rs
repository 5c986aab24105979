//! Which states can copy every move of which others. If q simulates p, then q accepts every word
//! that p accepts.

use std::borrow::Cow;
use std::collections::VecDeque;

use super::nfa::{EMPTY, Nfa, grouped};
use super::subsets::Closer;
use crate::algebra::bits::{self, ones};

/// States of both automata up to which the relation is sought. Its tables are quadratic.
const MOST_STATES: usize = 1 << 14;
/// Arcs that removing empty words may make, and places in the table of sources.
const MOST_ARCS: usize = 4_000_000;
/// Arcs and words looked at, after which the relation is not worth waiting for.
const MOST_WORK: u64 = 1 << 30;
/// Up to this much work the relation comes before the searches, since it settles so much.
const HEAD_START: u64 = 1 << 19;

/// For each state of a larger automaton, the states that it simulates in a smaller and in itself.
pub(super) struct Simulated {
    /// Two bit sets in each row.
    rows: Vec<u32>,
}

impl Simulated {
    /// Adds what `state` simulates to a bit set for each automaton.
    pub fn mark(&self, state: u32, smaller: &mut [u32], larger: &mut [u32]) {
        let row = &self.rows[state as usize * (smaller.len() + larger.len())..];
        bits::include(larger, &row[smaller.len()..]);
        bits::include(smaller, row);
    }
}

/// The search for that relation, which starts from all pairs and strikes out those that fail.
pub(super) struct Refinement {
    reversed: [Nfa; 2],
    /// For each state of each automaton, a bit set of the larger's states that may simulate it.
    above: [Vec<u32>; 2],
    width: usize,
    /// For each letter, a bit set of the larger's states that it enters.
    entered: Vec<u32>,
    /// The sources of the larger's arcs, by letter and target.
    offsets: Vec<u32>,
    sources: Vec<u32>,
    /// The automaton and the state, for each set that has shrunk.
    waiting: VecDeque<(usize, usize)>,
    is_waiting: [Vec<bool>; 2],
    work: u64,
}

impl Refinement {
    /// What it may do, beyond being set up, when a search has done `work`.
    pub fn share([smaller, larger]: [&Nfa; 2], work: u64) -> Option<u64> {
        let [states, theirs] = [smaller.len() + larger.len(), larger.len()].map(|n| n as u64);
        let arcs = (smaller.arcs.len() + larger.arcs.len()) as u64;
        let setup = 8 * arcs + theirs * (states / 32 + larger.alphabet.len() as u64);
        (work / 2).checked_sub(setup).map(|rest| rest.max(HEAD_START.min(64 * rest)))
    }

    /// `None` if the two are too large.
    pub fn new(pair: [&Nfa; 2]) -> Option<Self> {
        let (size, letters) = (pair[1].len(), pair[1].alphabet.len());
        if pair[0].len() + size > MOST_STATES || size.saturating_mul(letters) > MOST_ARCS {
            return None;
        }
        let [smaller, larger] = pair.map(|nfa| match nfa.has_empty_words() {
            true => nfa.without_empty_words().map(Cow::Owned),
            false => Some(Cow::Borrowed(nfa)),
        });
        let (smaller, larger) = (smaller?, larger?);
        let (pair, width) = ([&*smaller, &*larger], size.div_ceil(32));
        let (everyone, finals) =
            (bits::of(size, larger.states()), bits::of(size, larger.final_states()));
        let above = pair.map(|nfa| {
            let rows = nfa.finals.iter().map(|&f| if f { &finals[..] } else { &everyone[..] });
            rows.collect::<Vec<_>>().concat()
        });
        let mut entered = vec![0; letters * width];
        for arc in &larger.arcs {
            bits::insert(&mut entered[arc.letter as usize * width..], arc.to as usize);
        }
        let keyed = larger.all_arcs().map(|(from, arc)| (arc.letter * size as u32 + arc.to, from));
        let (offsets, sources) = grouped(letters * size, keyed);
        // A move to a dead state accepts nothing, so nobody has to copy it. The others wait in
        // order of their distance from a final state, which is the way that failures spread.
        let reversed = pair.map(Nfa::transposed);
        let (mut waiting, mut is_waiting) =
            (VecDeque::new(), pair.map(|nfa| vec![false; nfa.len()]));
        for side in [0, 1] {
            for state in reversed[side].breadth_first() {
                waiting.push_back((side, state as usize));
                is_waiting[side][state as usize] = true;
            }
        }
        Some(Self {
            reversed,
            above,
            width,
            entered,
            offsets,
            sources,
            waiting,
            is_waiting,
            work: 0,
        })
    }

    /// Goes on until it has done `work` in all. Returns whether there is no more to do.
    pub fn advance(&mut self, work: u64) -> bool {
        let (size, width) = (self.reversed[1].len(), self.width);
        let (mut able, mut strong) = (vec![0; width], vec![0; width]);
        while self.work <= work.min(MOST_WORK) {
            let Some((side, target)) = self.waiting.pop_front() else { return true };
            let (above, is_waiting) = (&mut self.above[side], &mut self.is_waiting[side]);
            is_waiting[target] = false;
            for arcs in
                self.reversed[side].arcs(target as u32).chunk_by(|a, b| a.letter == b.letter)
            {
                let letter = arcs[0].letter as usize;
                strong.copy_from_slice(&above[target * width..][..width]);
                keep_common(&mut strong, &self.entered[letter * width..]);
                able.fill(0);
                let offsets = &self.offsets[letter * size..];
                ones(&strong).for_each(|stronger| {
                    let sources =
                        &self.sources[offsets[stronger] as usize..offsets[stronger + 1] as usize];
                    sources.iter().for_each(|&source| bits::insert(&mut able, source as usize));
                    self.work += 3 + sources.len() as u64;
                });
                for source in arcs.iter().map(|arc| arc.to as usize) {
                    if keep_common(&mut above[source * width..][..width], &able)
                        && !std::mem::replace(&mut is_waiting[source], true)
                    {
                        self.waiting.push_front((side, source));
                    }
                }
                self.work += (16 + width + arcs.len() * (4 + width / 4)) as u64;
            }
        }
        self.work > MOST_WORK
    }

    /// The relation, if it is complete.
    pub fn simulated(&self) -> Option<Simulated> {
        if !self.waiting.is_empty() {
            return None;
        }
        let border = self.reversed[0].len().div_ceil(32);
        let length = border + self.width;
        let mut rows = vec![0; self.reversed[1].len() * length];
        for (above, first) in self.above.iter().zip([0, border]) {
            for (weaker, stronger) in above.chunks(self.width.max(1)).enumerate() {
                ones(stronger)
                    .for_each(|state| bits::insert(&mut rows[state * length + first..], weaker));
            }
        }
        Some(Simulated { rows })
    }
}

/// Takes from `set` what `other` lacks, and says whether there was any.
fn keep_common(set: &mut [u32], other: &[u32]) -> bool {
    let mut lost = 0;
    for (word, other) in set.iter_mut().zip(other) {
        lost |= *word & !other;
        *word &= other;
    }
    lost != 0
}

impl Nfa {
    /// Each state takes over the arcs of those that its empty words lead to.
    pub fn without_empty_words(&self) -> Option<Self> {
        let (mut closer, mut finals, mut arcs) = (Closer::new(self), Vec::new(), Vec::new());
        for state in self.states() {
            let closure = closer.closure(self, vec![state]);
            finals.push(closure.iter().any(|&member| self.is_final(member)));
            let theirs = closure.iter().flat_map(|&member| self.arcs(member));
            arcs.extend(theirs.filter(|arc| arc.letter != EMPTY).map(|&arc| (state, arc)));
            if arcs.len() > MOST_ARCS {
                return None;
            }
        }
        Some(Self::new(self.alphabet.clone(), self.starts.clone(), finals, arcs.into_iter()))
    }
}
