//! Long runs on one tape, by powers of the machine (Marxen and Buntrock, 1990).
//!
//! Each way to leap makes exactly the machine's own steps, many at a time, and stops short of any
//! ending, which it leaves to the ordinary runner. The table of bytes keeps most of the time until
//! one of them proves faster.

mod blocks;
mod entrant;
mod excursions;
mod induction;
mod race;
mod runner;
mod stacks;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use self::entrant::{CodedRule, Landing, Obstacle, Takeoff};
use self::race::Race;
use super::stretch::Fold;
use super::table::Codes;
use super::{Tape, Turing};
use crate::budget::note_steps;
use crate::{Exhausted, Run, StateId, limits};

/// Steps that the table makes before anything else is tried.
const RUN_UP: u64 = 1 << 18;
/// Steps that the table makes in the time of a macro step, at its best.
const TABLE_PACE: u64 = 64;
/// A budget that the table could not use up while somebody waits.
const BEYOND_THE_TABLE: u64 = 100_000_000_000;
/// Squares of the longest tape that is cut into blocks.
const LONGEST_TAKEOFF: i64 = 1 << 23;

impl Turing {
    /// Like [`sprint`](Self::sprint), up to step `until`. If it finds a faster way than the table,
    /// it goes on up to step `most`.
    pub(super) fn leap(
        &self,
        run: &mut Run<Vec<Tape>>,
        until: u64,
        most: u64,
    ) -> Result<(), Exhausted> {
        if run.data.len() > 1
            || run.steps < RUN_UP && !self.sprint_for(run, RUN_UP - run.steps, until)
        {
            return Ok(());
        }
        let codes = self.codes(&run.data[0]);
        let Some(start) = takeoff(run, &codes) else {
            self.sprint(run, until);
            return Ok(());
        };
        let origin = run.data[0].head;
        let rules = RefCell::new(FxHashMap::default());
        let lookup = |state, code| {
            let rule = || self.coded_rule(state, code, &codes);
            *rules.borrow_mut().entry((state, code)).or_insert_with(rule)
        };
        let mut race = Race::new(&lookup, codes.len(), start);
        let table_share = if most < BEYOND_THE_TABLE { 1024 } else { 128 };
        let (landing, obstacle) = loop {
            if let Err(finish) = race.lap(most, TABLE_PACE) {
                break finish;
            }
            note_steps(race.steps().max(run.steps));
            if race.pace() < TABLE_PACE
                && !self.sprint_for(run, table_share * race.lap_work(), until)
            {
                return Ok(());
            }
        };
        if landing.steps > run.steps {
            land(run, landing, origin, &codes);
        }
        match obstacle {
            Obstacle::Ending => {}
            Obstacle::Edge => {
                return Err(Exhausted::Tape(limits::FARTHEST.try_into().unwrap_or(usize::MAX)));
            }
            Obstacle::Repeating | Obstacle::Unsuited => self.sprint(run, until.max(run.steps)),
        }
        Ok(())
    }

    /// Makes at least so many `steps` by the table. False if the run stops or is out of budget.
    fn sprint_for(&self, run: &mut Run<Vec<Tape>>, steps: u64, most: u64) -> bool {
        // Each sprint copies the tape and makes its table anew, which must not show.
        let setup = (run.data[0].squares.len() + self.columns.len()) as u64;
        let goal = run.steps.saturating_add(steps.max(256 * setup)).min(most);
        self.sprint(run, goal);
        run.steps == goal && goal < most
    }

    fn coded_rule(&self, state: u32, code: u8, codes: &Codes) -> Option<CodedRule> {
        let scanned = [codes[usize::from(code)]];
        let (to, rule) =
            self.applicable(StateId::new(state as usize), &scanned).exactly_one().ok()?;
        Some(CodedRule {
            next: to.index() as u32,
            write: codes.get_index_of(&rule.0[0].written(scanned[0]))? as u8,
            offset: rule.0[0].motion.offset() as i8,
        })
    }
}

fn takeoff(run: &Run<Vec<Tape>>, codes: &Codes) -> Option<Takeoff> {
    let tape = &run.data[0];
    let squares = tape.span();
    let code = |square| codes.get_index_of(&tape.get(square)).unwrap_or(0) as u8;
    (codes.len() <= 256 && squares.end - squares.start <= LONGEST_TAKEOFF).then(|| Takeoff {
        state: run.state.index() as u32,
        steps: run.steps,
        head: (tape.head - squares.start) as usize,
        codes: squares.map(code).collect(),
    })
}

fn land(run: &mut Run<Vec<Tape>>, landing: Landing, origin: i64, codes: &Codes) {
    let folds =
        landing.marked.into_iter().filter(|(_, word, _)| word.iter().any(|&code| code != 0));
    let folds = folds.map(|(first, word, times)| Fold {
        squares: origin + first..origin + first + word.len() as i64 * times as i64,
        word: word.into_iter().map(|code| codes[usize::from(code)]).collect(),
    });
    run.data[0] = Tape::folded(folds.collect(), codes[0], origin + landing.head);
    (run.state, run.steps) = (StateId::new(landing.state as usize), landing.steps);
}
