//! Proves rules about a macro machine's run, and applies each many times at once.
//!
//! Call a configuration without its counts a *shape*. The shape, and which macro steps use up a
//! pile, decide the path that a run takes. Along one path, every count and the number of steps are
//! affine functions of the counts at its start. Suppose that one path leads from counts c to c + d
//! in the same shape, and then again to c + 2d. It then leads from c + nd to c + (n + 1)d for every
//! n, as long as no pile runs out that did not before; and whatever was measured in those two
//! rounds goes on in arithmetic progression.

use std::collections::VecDeque;

use super::blocks::Control;
use super::stacks::{Pile, Stacks};

/// Piles on each side that a rule may involve.
const DEPTH: usize = 128;
/// The macro steps for which one starting point is watched; they double while no rule is found.
const SHORTEST_WATCH: usize = 16;
const LONGEST_WATCH: usize = 1 << 17;
/// First rounds that may wait for their second.
const CONJECTURES: usize = 1 << 10;

/// The end of a first round: the shape was that of the starting point.
struct Conjecture {
    period: usize,
    steps: u64,
    counts: Vec<u64>,
}

#[derive(Default)]
pub struct Induction {
    /// The starting point, of whose stacks only the tops are kept.
    control: Control,
    steps: u64,
    heights: [usize; 2],
    tops: [Vec<Pile>; 2],
    /// How many piles of each side the run has looked at since.
    reach: [usize; 2],
    /// What each macro step since has left of the pile ahead.
    remainders: Vec<u64>,
    conjectures: VecDeque<Conjecture>,
    watch: usize,
    /// A rule that saves fewer macro steps is passed over, since it may be part of a greater one.
    least_saving: u64,
}

impl Induction {
    pub fn new(stacks: &Stacks, least_saving: u64) -> Self {
        let mut induction = Self { least_saving, ..Self::default() };
        induction.start_at(stacks, SHORTEST_WATCH);
        induction
    }

    fn start_at(&mut self, stacks: &Stacks, watch: usize) {
        (self.control, self.steps, self.heights) = (stacks.control, stacks.steps, stacks.heights());
        for (top, side) in self.tops.iter_mut().zip(&stacks.sides) {
            top.clear();
            top.extend(side.iter().rev().take(DEPTH));
        }
        (self.reach, self.watch) = ([1, 1], watch);
        self.remainders.clear();
        self.conjectures.clear();
    }

    /// Notes a macro step that has taken its blocks from a pile and not yet put any down.
    #[inline]
    pub fn note(&mut self, stacks: &Stacks, side: usize, remainder: u64) {
        self.remainders.push(remainder);
        let uncovered = (self.heights[side] + 1).saturating_sub(stacks.sides[side].len());
        self.reach[side] = self.reach[side].max(uncovered);
    }

    /// After a macro step, applies the rule that it completes, if any, within `most` steps in all.
    #[inline]
    pub fn leap(&mut self, stacks: &mut Stacks, most: u64, work: &mut u64) {
        let time = self.remainders.len();
        if let Some(due) = self.conjectures.pop_front_if(|first| 2 * first.period == time)
            && self.apply(&due, stacks, most, work).is_some()
        {
            return self.start_at(stacks, SHORTEST_WATCH);
        }
        if time >= self.watch {
            self.start_at(stacks, (2 * self.watch).min(LONGEST_WATCH));
        } else if 2 * time <= self.watch && self.has_same_shape(stacks) {
            let counts: Vec<_> = self.reached(stacks).map(|pile| pile.count).collect();
            *work += 1 + counts.len() as u64 / 8;
            self.conjectures.push_back(Conjecture { period: time, steps: stacks.steps, counts });
        }
    }

    #[inline]
    fn has_same_shape(&self, stacks: &Stacks) -> bool {
        stacks.control == self.control
            && stacks.heights() == self.heights
            && self.reach.iter().all(|&reach| reach <= DEPTH)
            && self.conjectures.len() < CONJECTURES
            && self.reached(stacks).zip(self.at_start()).all(|(now, then)| now.block == then.block)
    }

    fn reached<'a>(&self, stacks: &'a Stacks) -> impl Iterator<Item = &'a Pile> + use<'a> {
        stacks.sides.iter().zip(self.reach).flat_map(|(side, reach)| side.iter().rev().take(reach))
    }

    fn at_start(&self) -> impl Iterator<Item = &Pile> {
        self.tops.iter().zip(self.reach).flat_map(|(top, reach)| top.iter().take(reach))
    }

    /// Checks that the second round was like the first, and makes all the rounds that may follow.
    fn apply(
        &self,
        first: &Conjecture,
        stacks: &mut Stacks,
        most: u64,
        work: &mut u64,
    ) -> Option<()> {
        let counts = || self.at_start().zip(&first.counts);
        let is_progression = stacks.control == self.control
            && counts().zip(self.reached(stacks)).all(|((start, &middle), end)| {
                u128::from(start.count) + u128::from(end.count) == 2 * u128::from(middle)
            });
        if !is_progression {
            return None;
        }
        *work += first.period as u64 / 16;
        let rounds = self.rounds_on_path(first.period)?;
        if rounds.saturating_mul(first.period as u64) < self.least_saving {
            return None;
        }
        let lengths = [first.steps - self.steps, stacks.steps - first.steps];
        let (rounds, steps) = affordable(rounds, lengths, most - stacks.steps)?;
        let sides = stacks.sides.iter_mut().zip(self.reach);
        let piles = sides.flat_map(|(side, reach)| side.iter_mut().rev().take(reach));
        for (pile, &middle) in piles.zip(&first.counts) {
            pile.count = match pile.count >= middle {
                true => pile.count + rounds * (pile.count - middle),
                false => pile.count - rounds * (middle - pile.count),
            };
        }
        stacks.steps += steps;
        Some(())
    }

    /// How many more rounds keep to the path, if the first two took the same one.
    fn rounds_on_path(&self, period: usize) -> Option<u64> {
        let (first, second) = self.remainders.split_at(period);
        let mut rounds = u64::MAX;
        for (&before, &after) in first.iter().zip(second) {
            if (before == 0) != (after == 0) {
                return None;
            }
            if after < before {
                rounds = rounds.min((after - 1) / (before - after));
            }
        }
        Some(rounds)
    }
}

/// The most of `rounds` that fit in `budget`, if any do, and their steps. Their lengths go on from
/// the two that are given.
fn affordable(rounds: u64, lengths: [u64; 2], budget: u64) -> Option<(u64, u64)> {
    let [first, second] = lengths.map(i128::from);
    let cost = |rounds: u64| {
        let rounds = i128::from(rounds);
        let ends = (second - first).checked_mul(rounds + 1)?.checked_add(2 * second)?;
        u64::try_from(ends.checked_mul(rounds)? / 2).ok().filter(|&steps| steps <= budget)
    };
    let (mut low, mut high) = (if cost(rounds).is_some() { rounds } else { 0 }, rounds);
    while low < high {
        let middle = low + (high - low).div_ceil(2);
        match cost(middle) {
            Some(_) => low = middle,
            None => high = middle - 1,
        }
    }
    Some((low, cost(low)?)).filter(|_| low > 0)
}
