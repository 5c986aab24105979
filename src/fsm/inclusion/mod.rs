//! The least word that one automaton accepts and another does not.
//!
//! No one method wins, so several take turns: antichains breadth first, smallest set first and
//! backwards, a simulation that prunes the first, and the plain subsets of both automata together.
//! Turns are measured in work, roughly an arc looked at, and never in time. Only the least word is
//! ever given, so the answer does not tell which of them won.

mod antichain;
mod lazy;
mod race;
mod spelling;

use std::borrow::Cow;

use race::Race;

use super::Side;
use super::nfa::Nfa;
use super::subsets::{Subsets, Visit};
use crate::algebra::bits;
use crate::{Budget, Exhausted};

/// The work of the first turn.
const FIRST_TURN: u64 = 1 << 10;
/// The work that a search may do for each state of the budget.
const WORK_PER_STATE: u64 = 256;
/// Subsets that are tried before two DFAs are minimized.
const PLAIN_SUBSETS: usize = 128;

/// The letters of a witness and the side that accepts it, if there is one.
type Answer = Option<(Vec<u32>, Side)>;

enum Verdict {
    /// No word that is short enough is a witness.
    Holds,
    Refuted(Vec<u32>),
}

#[derive(Clone, Copy)]
struct Goal {
    /// The length of the longest witness that is still of use.
    longest: u32,
    budget: Budget,
}

impl Goal {
    /// Several searches are in memory at once, so each gets half of what the budget allows.
    fn check(self, states: usize, bytes: usize, work: u64) -> Result<(), Exhausted> {
        if work > WORK_PER_STATE * self.budget.states.max(1 << 20) as u64 {
            return Err(self.budget.out_of_states());
        }
        self.budget.check_size(states, bytes.saturating_mul(2))
    }
}

/// The least word that only one of `pair` accepts, which must be one of `sides`. The two must have
/// one alphabet.
pub(super) fn least_witness(
    pair: [&Nfa; 2],
    sides: &[Side],
    budget: Budget,
) -> Result<Answer, Exhausted> {
    let is_deterministic = pair.map(Nfa::is_deterministic);
    if is_deterministic == [true; 2] {
        let few = budget.with_states(budget.states.min(PLAIN_SUBSETS));
        // Two equal DFAs can have quadratically many pairs of states, but not if they are minimal.
        return plain(pair, sides, few, &mut |_| None).or_else(|_| {
            plain(pair.map(|dfa| dfa.minimize(false)).each_ref(), sides, budget, &mut |_| None)
        });
    }
    // Most questions end before it would pay to minimize, or to set up the plain subsets.
    let size: usize = pair.iter().map(|nfa| nfa.len() + nfa.arcs.len()).sum();
    let opening = 16 * FIRST_TURN + 32 * size as u64;
    let mut turns = Turns::new(pair, sides, budget);
    if let Ok(Some(answer)) = turns.reach(opening) {
        return Ok(answer);
    }
    let minimal = [0, 1].map(|side| match is_deterministic[side] {
        true => Cow::Owned(pair[side].minimize(false)),
        false => Cow::Borrowed(pair[side]),
    });
    let pair = [&*minimal[0], &*minimal[1]];
    if is_deterministic.contains(&true) {
        turns = Turns::new(pair, sides, budget);
    }
    plain(pair, sides, budget, &mut |work| turns.reach(opening.max(work)).ok().flatten())
        .or_else(|exhausted| turns.reach(u64::MAX).ok().flatten().ok_or(exhausted))
}

/// The inclusions that are asked about, in turn.
struct Turns<'a> {
    open: Vec<(Side, Race<'a>)>,
    least: Answer,
    goal: Goal,
    work: u64,
    is_stuck: Option<Exhausted>,
}

impl<'a> Turns<'a> {
    fn new([left, right]: [&'a Nfa; 2], sides: &[Side], budget: Budget) -> Self {
        let race = |side| Race::new(if side == Side::Left { [left, right] } else { [right, left] });
        let open = sides.iter().map(|&side| (side, race(side))).collect();
        let goal = Goal { longest: u32::MAX, budget };
        Self { open, least: None, goal, work: FIRST_TURN, is_stuck: None }
    }

    /// Takes ever longer turns, until there is an answer or the next would pass `work`.
    fn reach(&mut self, work: u64) -> Result<Option<Answer>, Exhausted> {
        while self.is_stuck.is_none() && self.work <= work {
            self.open.retain_mut(|(side, race)| match race.advance(self.work, self.goal) {
                Ok(None) => true,
                Ok(Some(Verdict::Holds)) => false,
                Ok(Some(Verdict::Refuted(word))) => {
                    let is_less =
                        |(least, _): &(Vec<_>, _)| (word.len(), &word) < (least.len(), least);
                    if self.least.as_ref().is_none_or(is_less) {
                        self.goal.longest = word.len() as u32;
                        self.least = Some((word, *side));
                    }
                    false
                }
                Err(exhausted) => {
                    self.is_stuck = Some(exhausted);
                    true
                }
            });
            if self.open.is_empty() {
                return Ok(Some(self.least.clone()));
            }
            self.work = self.work.saturating_add(self.work / 4);
        }
        self.is_stuck.map_or(Ok(None), Err)
    }
}

/// Determinizes both together, until a subset has a final state of just one side. It is the
/// fastest way when nothing can be pruned. `others` hears of its work, and may answer first.
fn plain(
    [left, right]: [&Nfa; 2],
    sides: &[Side],
    budget: Budget,
    others: &mut dyn FnMut(u64) -> Option<Answer>,
) -> Result<Answer, Exhausted> {
    let (both, border) = (left.beside(right), left.len() as u32);
    let states = |side| if side == Side::Left { 0..border } else { border..both.len() as u32 };
    let finals = [Side::Left, Side::Right]
        .map(|side| bits::of(both.len(), states(side).filter(|&state| both.is_final(state))));
    let asked = bits::of(both.len(), sides.iter().flat_map(|&side| states(side)));
    let (mut accepted_by, mut answer, mut work) = (None, None, 0);
    let found = Subsets::explore(&both, budget, |subset| {
        accepted_by = match (subset.meets(&finals[0]), subset.meets(&finals[1])) {
            (true, false) => Some(Side::Left),
            (false, true) => Some(Side::Right).filter(|side| sides.contains(side)),
            _ => None,
        };
        if accepted_by.is_some() {
            return Visit::Stop;
        }
        if !subset.meets(&asked) {
            return Visit::Skip;
        }
        work +=
            subset.states().fold(32, |work, state| work + 2 + 4 * both.arcs(state).len() as u64);
        answer = others(work);
        if answer.is_some() { Visit::Stop } else { Visit::Expand }
    })?;
    Ok(answer.unwrap_or_else(|| accepted_by.map(|side| (found.path_to_last(), side))))
}
