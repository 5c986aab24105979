//! Tapes that the branches of a search share, so that a step and a comparison take constant time.
//!
//! A tape is the scanned symbol between two stacks. Each distinct stack is stored once, so equal
//! stacks have equal numbers.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Move, Rule, Tape};
use crate::{Budget, Exhausted, Outcome, Run, limits};

/// The stack of endless blanks.
const BLANKS: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Head {
    pub scanned: char,
    left: u32,
    right: u32,
    /// Counted from where the search began.
    square: i32,
}

pub(super) type Heads = SmallVec<[Head; 1]>;

pub(super) struct SharedTapes {
    /// The top symbol of each stack, and the stack under it.
    stacks: IndexSet<(char, u32), FxBuildHasher>,
    origins: Vec<i64>,
    blank: char,
}

impl SharedTapes {
    pub fn new(tapes: &[Tape]) -> (Self, Heads) {
        let origins = tapes.iter().map(Tape::head).collect();
        let mut shared = Self { stacks: IndexSet::default(), origins, blank: tapes[0].blank };
        let heads = tapes.iter().map(|tape| {
            let extent = tape.extent();
            let mut push = |stack, square| shared.push(stack, tape.get(square));
            let left = (extent.start..tape.head).fold(BLANKS, &mut push);
            let right = (tape.head + 1..extent.end).rev().fold(BLANKS, &mut push);
            Head { scanned: tape.scanned(), left, right, square: 0 }
        });
        let heads = heads.collect();
        (shared, heads)
    }

    fn push(&mut self, stack: u32, symbol: char) -> u32 {
        if stack == BLANKS && symbol == self.blank {
            return BLANKS;
        }
        self.stacks.insert_full((symbol, stack)).0 as u32
    }

    fn pop(&self, stack: u32) -> (char, u32) {
        self.stacks.get_index(stack as usize).copied().unwrap_or((self.blank, BLANKS))
    }

    pub fn perform(&mut self, heads: &Heads, rule: &Rule) -> Heads {
        let moved = heads.iter().zip(&rule.0).map(|(&head, action)| {
            let written = action.written(head.scanned);
            let square = head.square.wrapping_add(action.motion.offset() as i32);
            match action.motion {
                Move::Stay => Head { scanned: written, ..head },
                Move::Left => {
                    let (scanned, left) = self.pop(head.left);
                    Head { scanned, left, right: self.push(head.right, written), square }
                }
                Move::Right => {
                    let (scanned, right) = self.pop(head.right);
                    Head { scanned, left: self.push(head.left, written), right, square }
                }
            }
        });
        moved.collect()
    }

    /// The run on ordinary tapes. A budget that ran out is named as the caller set it.
    pub fn unshare(&self, mut run: Run<Heads>, budget: Budget) -> Run<Vec<Tape>> {
        let mut room = limits::TRACE_CELLS;
        let fitting = run.trace.iter().take_while(|at| {
            room = room.saturating_sub(self.tapes(&at.data).iter().map(|t| t.squares.len()).sum());
            room > 0
        });
        run.trace.truncate(fitting.count());
        run.outcome = match run.outcome {
            Outcome::Limit(Exhausted::Steps(_)) => Outcome::Limit(budget.out_of_steps()),
            Outcome::Limit(_) => Outcome::Limit(budget.out_of_states()),
            outcome => outcome,
        };
        run.map(|heads| self.tapes(&heads))
    }

    fn tapes(&self, heads: &Heads) -> Vec<Tape> {
        let symbols = |stack| {
            let stacks = std::iter::successors(Some(stack), |&stack| Some(self.pop(stack).1));
            stacks.take_while(|&stack| stack != BLANKS).map(|stack| self.pop(stack).0)
        };
        let tape = |(at, origin): (&Head, &i64)| {
            let head = origin + i64::from(at.square);
            let squares = std::iter::once(at.scanned).chain(symbols(at.right)).collect();
            let mut tape = Tape { squares, first: head, ..Tape::new("", self.blank, head) };
            for symbol in symbols(at.left) {
                tape.squares.push_front(symbol);
                tape.first -= 1;
            }
            tape
        };
        heads.iter().zip(&self.origins).map(tape).collect()
    }
}
