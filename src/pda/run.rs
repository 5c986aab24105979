//! Decides a word, and gives the computation that shows it.

use super::search::{Search, Thread};
use super::{Pda, Store};
use crate::{Budget, Outcome, Run, StateId, limits};

impl Pda {
    /// A shortest computation that accepts `word`, or else one that reads as much of it as any.
    ///
    /// The budget's steps do not count, because the search always ends: in time that is linear in
    /// the word for a deterministic machine, and at worst cubic. Only the memory that goes with the
    /// budget's states can run out.
    pub fn run(&self, word: &str, budget: Budget) -> Run<Store> {
        let mut search = Search::new(&self.wiring, budget);
        let mut furthest = None;
        let places = word.char_indices().map(|(at, c)| (at, Some(c))).chain([(word.len(), None)]);
        let outcome = 'search: {
            for (consumed, next) in places {
                if !search.advance() {
                    break;
                }
                while let Some(thread) = search.step(next).transpose() {
                    let thread = match thread {
                        Ok(thread) if thread.node < self.wiring.entry => thread,
                        Ok(_) => continue,
                        Err(exhausted) => break 'search Outcome::Limit(exhausted),
                    };
                    furthest = Some((consumed, thread));
                    if next.is_none() && self.is_accepting(thread) {
                        break 'search Outcome::Success;
                    }
                }
            }
            Outcome::Failure
        };
        let Some((consumed, thread)) = furthest else {
            return Run::at(self.machine.start(), self.first_store()).ended(outcome);
        };
        let symbols = search.stack_of(thread).map(|symbol| self.wiring.symbols[symbol].clone());
        let mut stack: Vec<_> = symbols.collect();
        stack.reverse();
        let mut run = Run::at(StateId(thread.node), Store { consumed, stack }).ended(outcome);
        run.steps = search.steps_of(thread);
        if budget.trace > 0 {
            run.trace = self.replay(search.moves_of(thread), run.state, budget).trace;
        }
        run
    }

    fn is_accepting(&self, thread: Thread) -> bool {
        self.may_accept_in(StateId(thread.node))
            && (!self.by_empty_stack || thread.has_empty_stack())
    }

    /// Makes the moves with those numbers, which lead to `last`, for as long as the trace has room.
    fn replay(
        &self,
        moves: impl Iterator<Item = usize>,
        last: StateId,
        budget: Budget,
    ) -> Run<Store> {
        let mut moves = moves.map(|number| &self.moves[number]).peekable();
        let mut run = Run::at(moves.peek().map_or(last, |first| first.0), self.first_store());
        run.record(budget);
        // A symbol here takes the room of four on a tape.
        let mut room = limits::TRACE_CELLS / 4;
        for (_, step, to) in moves.take(budget.trace - 1) {
            run.data.perform(step);
            let Some(left) = room.checked_sub(run.data.stack.len()) else { break };
            (room, run.state, run.steps) = (left, *to, run.steps + 1);
            run.record(budget);
        }
        run
    }
}
