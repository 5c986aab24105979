//! Whether two machines give the same outputs.
//!
//! No input of a state begins another, so the words that a machine reads to the end settle where
//! its moves begin and end. Equal machines therefore agree move by move.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::{EitherOrBoth, Itertools};
use rustc_hash::FxHashSet;

use super::Transducer;
use crate::machine::{Contrast, Difference};
use crate::{Budget, Result, StateId};

/// A pair of states that a search has reached, and how.
pub(crate) struct Visit<'a> {
    pub states: [StateId; 2],
    /// The visit before it, and what was read since.
    came_by: Option<(usize, &'a str)>,
}

/// The word that leads to a visit.
fn word_to<'a>(visits: &[Visit<'a>], mut came_by: Option<(usize, &'a str)>) -> String {
    let mut parts = Vec::new();
    while let Some((before, read)) = came_by {
        parts.push(read);
        came_by = visits[before].came_by;
    }
    parts.into_iter().rev().collect()
}

impl Visit<'_> {
    pub fn word(&self, visits: &[Visit]) -> String {
        word_to(visits, self.came_by)
    }
}

impl Transducer {
    /// A shortest input on which the outputs differ, or which only one of the two reads to its
    /// end. A Moore machine's first output counts.
    ///
    /// # Errors
    ///
    /// If one is not deterministic, or the budget runs out.
    pub fn refute_equal(&self, other: &Self, budget: Budget) -> Result<Option<Difference>> {
        let word = match self.first_output()? == other.first_output()? {
            true => self.walk_beside(other, budget)?.1,
            false => Some(String::new()),
        };
        Ok(word.map(|word| {
            let values = [self, other].map(|machine| {
                let run = machine.run(&word, Budget::default());
                run.is_success().then(|| run.data.output().into())
            });
            Difference { word, values }
        }))
    }

    pub(crate) fn contrast(&self, other: &Self, budget: Budget) -> Result<Contrast> {
        let difference = self.refute_equal(other, budget)?;
        let is_only_first = difference.as_ref().is_some_and(|found| found.word.is_empty())
            && matches!(self.walk_beside(other, budget), Ok((_, None)));
        let remark = is_only_first.then_some("after this first output, they always agree");
        Ok(Contrast { remark, ..Contrast::new("output", difference) })
    }

    /// The pairs of states, nearest first, up to a shortest word whose last moves disagree.
    pub(crate) fn walk_beside<'a>(
        &'a self,
        other: &'a Self,
        budget: Budget,
    ) -> Result<(Vec<Visit<'a>>, Option<String>)> {
        let starts = [self.only_start()?, other.only_start()?];
        // A disagreement waits its turn like a pair, but has no states.
        let mut waiting = BinaryHeap::from([Reverse((0, None, Some(starts)))]);
        let (mut visits, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(Reverse((length, came_by, states))) = waiting.pop() {
            let Some(states @ [left, right]) = states else {
                let word = word_to(&visits, came_by);
                return Ok((visits, Some(word)));
            };
            if !seen.insert(states) {
                continue;
            }
            let moves = self.moves_from(left).iter();
            for pair in moves.merge_join_by(other.moves_from(right), |a, b| a.0.read.cmp(&b.0.read))
            {
                let next = match pair {
                    EitherOrBoth::Both((a, p), (b, q)) if a == b => Some([*p, *q]),
                    _ => None,
                };
                let read = pair.into_left().0.read.as_str();
                if next.is_none_or(|next| !seen.contains(&next)) {
                    let length = length + read.chars().count();
                    waiting.push(Reverse((length, Some((visits.len(), read)), next)));
                }
            }
            visits.push(Visit { states, came_by });
            budget.check_size(visits.len(), 48 * (visits.len() + waiting.len()))?;
        }
        Ok((visits, None))
    }
}
