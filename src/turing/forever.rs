//! Proves that a run never halts, because it repeats in place or drifts along a tape.
//!
//! Take a stretch of a run without a choice, which ends in the state that it began in. It must come
//! again, and so for ever, if each head finds at the end what it found at the beginning:
//!
//! - a head that is back on its square, on all the squares that it has visited;
//! - a head that has moved on, from the hindmost of those squares to the end of the tape ahead,
//!   shifted by as much as it has moved.
//!
//! This is Lin and Radó's partial recurrence, taken tape by tape.

use std::collections::VecDeque;
use std::ops::Range;

use itertools::Itertools;

use super::Tape;
use crate::{Budget, Repeat, Run, StateId};

/// Every step up to this one is watched. A shorter run would not win back the making of a table.
const EARLY: u64 = 200;
/// After that only stretches are watched: one from this step, and each next four times as late.
const FIRST_STRETCH: u64 = 1 << 14;
const LONGEST_STRETCH: u64 = 1 << 20;
/// The squares that may be compared for each step, on average.
const COMPARISONS: i64 = 8;

/// Looks at about 4√n of a run's n steps, and leaves the rest to a faster runner.
pub(super) struct Watch {
    /// The step and the state at which the stretch began, or `None` between stretches.
    landmark: Option<(u64, StateId)>,
    trails: Vec<Trail>,
    /// The step at which the stretch, or the rest, ends.
    until: u64,
    is_rest_offered: bool,
    /// The last stretch ends with the budget, and begins here.
    last_stretch: u64,
    /// The comparisons that are left for heads that have moved on, and for heads that are back.
    /// The first are many, and must not use up what the second need.
    credits: [i64; 2],
}

impl Watch {
    pub fn new(run: &Run<Vec<Tape>>, budget: Budget) -> Self {
        let mut watch = Self {
            landmark: None,
            trails: vec![Trail::default(); run.data.len()],
            until: 0,
            is_rest_offered: false,
            last_stretch: budget.steps.saturating_sub(4 * stretch_at(budget.steps)),
            credits: [0; 2],
        };
        watch.turn(run);
        watch
    }

    /// Once in each rest, the step before which the watch needs to see nothing.
    pub fn rest(&mut self) -> Option<u64> {
        std::mem::take(&mut self.is_rest_offered).then(|| self.until - 1)
    }

    /// The step that no runner may leap past, so that the end of a budget is always watched.
    pub fn last_rest(&self) -> u64 {
        self.last_stretch.saturating_sub(1)
    }

    /// To be called after each step, except in a rest.
    #[inline]
    pub fn observe(&mut self, run: &Run<Vec<Tape>>) -> Option<Repeat> {
        if let Some((since, state)) = self.landmark {
            self.trails.iter_mut().zip(&run.data).for_each(|(trail, tape)| trail.follow(tape));
            self.credits = self.credits.map(|credit| credit + COMPARISONS);
            if state == run.state && self.recurs(&run.data) {
                return Some(self.proof(since, run));
            }
        }
        if run.steps >= self.until {
            self.turn(run);
        }
        None
    }

    fn recurs(&mut self, tapes: &[Tape]) -> bool {
        let pairs = || self.trails.iter().zip(tapes);
        let are_back = pairs().all(|(trail, tape)| trail.head == tape.head);
        let credit = &mut self.credits[usize::from(are_back)];
        *credit > 0 && pairs().all(|(trail, tape)| trail.recurs(tape, credit))
    }

    fn proof(&self, since: u64, run: &Run<Vec<Tape>>) -> Repeat {
        let shifts = self.trails.iter().zip(&run.data).map(|(trail, tape)| tape.head - trail.head);
        let drift = (0..).zip(shifts).find(|&(_, shift)| shift != 0);
        // No stretch is long enough to overflow these.
        Repeat {
            since,
            period: (run.steps - since) as u32,
            shift: drift.map_or(0, |(_, shift)| shift as i32),
            tape: drift.map(|(tape, _)| tape).filter(|_| run.data.len() > 1),
        }
    }

    /// Begins the next stretch, or a rest.
    fn turn(&mut self, run: &Run<Vec<Tape>>) {
        let steps = run.steps;
        self.is_rest_offered = false;
        self.until = if steps < EARLY {
            (2 * steps).clamp(1, EARLY)
        } else if steps >= self.last_stretch {
            steps.saturating_add(4 * stretch_at(steps.max(FIRST_STRETCH)))
        } else if self.landmark.is_none() {
            steps.saturating_add(stretch_at(steps))
        } else {
            // A faster runner copies the tapes in and out, which the rest must be worth.
            let squares: u64 = run.data.iter().map(Tape::length).sum();
            let next = steps.saturating_mul(4).max(squares.saturating_mul(16)).max(FIRST_STRETCH);
            self.until = next.min(self.last_stretch);
            (self.landmark, self.is_rest_offered) = (None, true);
            return;
        };
        self.trails.iter_mut().zip(&run.data).for_each(|(trail, tape)| trail.restart(tape));
        (self.landmark, self.credits) = (Some((steps, run.state)), [0; 2]);
    }
}

fn stretch_at(steps: u64) -> u64 {
    (2 * steps.isqrt()).min(LONGEST_STRETCH)
}

/// The squares that one head has visited in a stretch, as they were when it began.
#[derive(Clone, Default)]
struct Trail {
    found: VecDeque<char>,
    first: i64,
    /// The head and the extent of the tape, when the stretch began.
    head: i64,
    marked: Range<i64>,
}

impl Trail {
    fn restart(&mut self, tape: &Tape) {
        self.found.clear();
        self.found.push_back(tape.scanned());
        (self.first, self.head, self.marked) = (tape.head, tape.head, tape.extent());
    }

    fn end(&self) -> i64 {
        self.first + self.found.len() as i64
    }

    /// A square that the head has only just reached is still as it was.
    fn follow(&mut self, tape: &Tape) {
        if tape.head < self.first {
            self.found.push_front(tape.scanned());
            self.first -= 1;
        } else if tape.head == self.end() {
            self.found.push_back(tape.scanned());
        }
    }

    fn recurs(&self, tape: &Tape, credit: &mut i64) -> bool {
        let shift = tape.head - self.head;
        let has_mark_ahead = !self.marked.is_empty()
            && (shift > 0 && self.marked.end > self.end()
                || shift < 0 && self.marked.start < self.first);
        let is_kept = |square: i64| {
            *credit -= 1;
            self.found[(square - self.first) as usize] == tape.get(square + shift)
        };
        // Outwards from the head, where a difference is likeliest.
        !has_mark_ahead
            && (self.head..self.end()).interleave((self.first..self.head).rev()).all(is_kept)
    }
}
