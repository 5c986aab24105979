//! Remembers what the head does on one side of a square before it comes back.
//!
//! A counter has no long stretches of one block, but between two carries into a digit it does the
//! same to all the lower digits. So each digit costs a few steps here, not twice as many as the last.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::entrant::{Entrant, Landing, Lookup, Obstacle, Takeoff};

/// Half tapes and excursions, past which too few have come again.
const KEPT: usize = 1 << 21;
/// The half tape that is all blank.
const BLANKS: u32 = u32::MAX;
/// The time of a step, in macro steps.
const STEP_WORK: u64 = 4;

/// A state, and a half tape whose last square is scanned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Visit {
    state: u32,
    half: u32,
}

/// A square that the head has yet to come back to.
struct Waiting {
    code: u8,
    /// How the head left it, and after how many steps.
    departure: Option<(Visit, u64)>,
}

pub struct Excursions<'a> {
    lookup: Lookup<'a>,
    /// The move that leads into the half tape.
    inward: i8,
    /// Each half tape once: its last square, and the half tape before that.
    halves: IndexSet<(u8, u32), FxBuildHasher>,
    /// For a visit, the state and the half tape as the head leaves it, and the steps until then.
    known: FxHashMap<Visit, (Visit, u64)>,
    at: Visit,
    /// The other squares, the nearest last.
    waiting: Vec<Waiting>,
    head: i64,
    steps: u64,
    work: u64,
}

impl<'a> Excursions<'a> {
    pub fn new(lookup: Lookup<'a>, start: &Takeoff, inward: i8) -> Self {
        let (mut codes, mut head) = (start.codes.clone(), start.head);
        if inward > 0 {
            codes.reverse();
            head = codes.len() - 1 - head;
        }
        let waiting = codes[head + 1..].iter().rev().map(|&code| Waiting { code, departure: None });
        let mut runner = Self {
            lookup,
            inward,
            halves: IndexSet::default(),
            known: FxHashMap::default(),
            at: Visit { state: start.state, half: BLANKS },
            waiting: waiting.collect(),
            head: 0,
            steps: start.steps,
            work: 0,
        };
        runner.at.half = codes[..=head].iter().fold(BLANKS, |half, &code| runner.join(code, half));
        runner
    }

    fn join(&mut self, code: u8, half: u32) -> u32 {
        if (code, half) == (0, BLANKS) {
            return BLANKS;
        }
        self.halves.insert_full((code, half)).0 as u32
    }

    fn split(&self, half: u32) -> (u8, u32) {
        self.halves.get_index(half as usize).copied().unwrap_or((0, BLANKS))
    }

    fn step(&mut self, most: u64) -> Result<(), Obstacle> {
        let (scanned, rest) = self.split(self.at.half);
        let rule = (self.lookup)(self.at.state, scanned).filter(|_| self.steps < most);
        let rule = rule.ok_or(Obstacle::Ending)?;
        self.steps += 1;
        if rule.offset != self.inward {
            self.at = Visit { state: rule.next, half: self.join(rule.write, rest) };
            if rule.offset != 0 {
                self.come_back();
            }
            return Ok(());
        }
        self.head += i64::from(self.inward);
        self.at = Visit { state: rule.next, half: rest };
        let known = self.known.get(&self.at).filter(|(_, steps)| *steps <= most - self.steps);
        let departure = known.is_none().then_some((self.at, self.steps));
        self.waiting.push(Waiting { code: rule.write, departure });
        if let Some(&(after, steps)) = known {
            (self.at, self.steps) = (after, self.steps + steps);
            self.come_back();
        }
        Ok(())
    }

    fn come_back(&mut self) {
        let square = self.waiting.pop().unwrap_or(Waiting { code: 0, departure: None });
        if let Some((visit, steps)) = square.departure {
            self.known.insert(visit, (self.at, self.steps - steps));
        }
        self.at.half = self.join(square.code, self.at.half);
        self.head -= i64::from(self.inward);
    }
}

impl Entrant for Excursions<'_> {
    fn advance(&mut self, work: u64, most: u64) -> Result<(), Obstacle> {
        for _ in 0..work.div_ceil(STEP_WORK) {
            if self.halves.len() + self.known.len() + self.waiting.len() > KEPT {
                return Err(Obstacle::Unsuited);
            }
            self.work += STEP_WORK;
            self.step(most)?;
        }
        Ok(())
    }

    fn progress(&self) -> (u64, u64) {
        (self.steps, self.work)
    }

    fn landing(&self) -> Landing {
        let halves = std::iter::successors(Some(self.at.half), |&half| Some(self.split(half).1));
        let inner = halves.take_while(|&half| half != BLANKS).map(|half| self.split(half).0);
        let mut codes: Vec<_> =
            self.waiting.iter().map(|square| square.code).chain(inner).collect();
        let mut before_head = self.waiting.len() as i64;
        if self.inward < 0 {
            codes.reverse();
            before_head = codes.len() as i64 - 1 - before_head;
        }
        let marked = vec![(self.head - before_head, codes, 1)];
        Landing { state: self.at.state, steps: self.steps, head: self.head, marked }
    }
}
