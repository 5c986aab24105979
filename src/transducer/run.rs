//! Runs a Mealy or a Moore machine.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{OutputMove, Transducer};
use crate::{Budget, Outcome, Run, StateId};

/// The data state of a Mealy or a Moore machine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transcript {
    /// The bytes of the word that have been read.
    pub consumed: usize,
    written: usize,
    /// That of the whole run, which its configurations share.
    whole: Arc<str>,
}

impl Transcript {
    /// What has been written so far.
    pub fn output(&self) -> &str {
        &self.whole[..self.written]
    }

    /// Whether the run writes no more.
    pub(super) fn is_last(&self) -> bool {
        self.written == self.whole.len()
    }
}

type Edge = (OutputMove, StateId);

pub(super) struct Computation<'a> {
    start: StateId,
    pub moves: Vec<&'a Edge>,
    pub outcome: Outcome,
}

impl Transducer {
    /// The run on `word`. If there are several, it is a shortest one; if none reads the whole
    /// word, it is one that gets furthest.
    pub fn run(&self, word: &str, budget: Budget) -> Run<Transcript> {
        let Computation { start, moves, mut outcome } = match self.starts().next() {
            Some(start) if self.is_deterministic() => self.follow(start, word, budget),
            _ => self.search(word, budget),
        };
        let (mut whole, mut taken) = (self.output_of(start).to_owned(), 0);
        for (step, _) in &moves {
            if let Err(exhausted) = budget.check_size(0, whole.len()) {
                outcome = Outcome::Limit(exhausted);
                break;
            }
            whole += &step.write;
            taken += 1;
        }
        let written = self.output_of(start).len();
        let mut run = Run::at(start, Transcript { consumed: 0, written, whole: whole.into() });
        run.record(budget);
        for (step, to) in &moves[..taken] {
            run.data.consumed += step.read.len();
            run.data.written += step.write.len();
            (run.state, run.steps) = (*to, run.steps + 1);
            run.record(budget);
        }
        run.ended(outcome)
    }

    /// The move of a deterministic machine that reads a beginning of `rest`.
    fn move_on(&self, state: StateId, rest: &str) -> Option<&Edge> {
        let moves = self.moves_from(state);
        let after = moves.partition_point(|(step, _)| step.read.as_str() <= rest);
        moves[..after].last().filter(|(step, _)| rest.starts_with(&step.read))
    }

    pub(super) fn follow(&self, start: StateId, word: &str, budget: Budget) -> Computation<'_> {
        let (mut state, mut rest, mut moves) = (start, word, Vec::new());
        let outcome = loop {
            let Some(edge @ (step, to)) = self.move_on(state, rest) else {
                break if rest.is_empty() { Outcome::Success } else { Outcome::Failure };
            };
            if moves.len() as u64 == budget.steps {
                break Outcome::Limit(budget.out_of_steps());
            }
            (state, rest) = (*to, &rest[step.read.len()..]);
            moves.push(edge);
        };
        Computation { start, moves, outcome }
    }

    /// Breadth first, over states and places in the word.
    fn search(&self, word: &str, budget: Budget) -> Computation<'_> {
        let mut found: IndexMap<(StateId, usize), Option<(usize, &Edge)>, FxBuildHasher> =
            self.starts().map(|start| ((start, 0), None)).collect();
        let (mut next, mut furthest, mut steps) = (0, (0, 0), 0);
        let outcome = loop {
            let Some((&(state, consumed), _)) = found.get_index(next) else {
                break Outcome::Failure;
            };
            if consumed > furthest.1 {
                furthest = (next, consumed);
            }
            if consumed == word.len() {
                break Outcome::Success;
            }
            for edge @ (step, to) in self.moves_from(state) {
                if word[consumed..].starts_with(&step.read) {
                    found.entry((*to, consumed + step.read.len())).or_insert(Some((next, edge)));
                    steps += 1;
                }
            }
            if steps > budget.steps {
                break Outcome::Limit(budget.out_of_steps());
            } else if found.len() > budget.states {
                break Outcome::Limit(budget.out_of_states());
            }
            next += 1;
        };
        let (mut at, mut moves) = (furthest.0, Vec::new());
        while let Some((_, &Some((before, edge)))) = found.get_index(at) {
            moves.push(edge);
            at = before;
        }
        moves.reverse();
        let start = found.get_index(at).map_or(self.machine.start(), |(&(state, _), _)| state);
        Computation { start, moves, outcome }
    }
}
