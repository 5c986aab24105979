//! Chooses a way to leap by trying them all in turn, and giving most time to the fastest.

use super::blocks::BlockMachine;
use super::entrant::{Entrant, Landing, Lookup, Obstacle, Takeoff};
use super::excursions::Excursions;
use super::runner::BlockRunner;

/// Sizes of block in the first lap, and those that each later lap adds.
const FIRST_SIZES: u32 = 4;
const MORE_SIZES: u32 = 3;
/// The work of each entrant in the first lap. It doubles from lap to lap.
const FIRST_TURN: u64 = 256;
const LONGEST_TURN: u64 = 1 << 17;
/// Macro steps that a rule must save.
const LEAST_SAVING: u64 = 128;
/// Squares of a tape that may hold a counter.
const COUNTER_SQUARES: usize = 1 << 12;

pub struct Race<'a> {
    lookup: Lookup<'a>,
    bits: u32,
    start: Takeoff,
    /// The sizes up to this one have been entered.
    entered: u32,
    entrants: Vec<Box<dyn Entrant + 'a>>,
    turn: u64,
}

/// How far a race has got, and what stopped it.
pub type Finish = (Landing, Obstacle);

impl<'a> Race<'a> {
    /// The codes are those below `symbols`.
    pub fn new(lookup: Lookup<'a>, symbols: usize, start: Takeoff) -> Self {
        let bits = symbols.next_power_of_two().ilog2().max(1);
        let mut entrants: Vec<Box<dyn Entrant>> = Vec::new();
        if start.codes.len() <= COUNTER_SQUARES {
            entrants.push(Box::new(Excursions::new(lookup, &start, -1)));
            entrants.push(Box::new(Excursions::new(lookup, &start, 1)));
        }
        Self { lookup, bits, start, entered: 0, entrants, turn: FIRST_TURN / 2 }
    }

    /// Gives each entrant a turn, and then the fastest a long one if it keeps up this `pace`.
    pub fn lap(&mut self, most: u64, pace: u64) -> Result<(), Finish> {
        self.turn = (2 * self.turn).min(LONGEST_TURN);
        self.enter_sizes();
        for index in (0..self.entrants.len()).rev() {
            self.advance(index, self.turn, most)?;
        }
        let fastest = (0..self.entrants.len()).max_by_key(|&index| self.pace_of(index));
        match fastest.filter(|&index| self.pace_of(index) >= pace) {
            Some(index) => self.advance(index, 4 * self.lap_work(), most),
            None => Ok(()),
        }
    }

    /// The work in the turns of the last lap.
    pub fn lap_work(&self) -> u64 {
        self.turn * self.entrants.len().max(1) as u64
    }

    /// The steps that the fastest entrant makes for each unit of work.
    pub fn pace(&self) -> u64 {
        (0..self.entrants.len()).map(|index| self.pace_of(index)).max().unwrap_or(0)
    }

    /// The steps of the entrant that is furthest on.
    pub fn steps(&self) -> u64 {
        self.entrants.iter().map(|entrant| entrant.progress().0).max().unwrap_or(self.start.steps)
    }

    fn pace_of(&self, index: usize) -> u64 {
        let (steps, work) = self.entrants[index].progress();
        (steps - self.start.steps) / work.max(1)
    }

    fn enter_sizes(&mut self) {
        // Cutting a long tape into blocks waits until a turn takes as long.
        if self.start.codes.len() as u64 > 16 * self.turn && self.turn < LONGEST_TURN {
            return;
        }
        let largest = (self.entered + MORE_SIZES).max(FIRST_SIZES).min(u64::BITS / self.bits);
        for size in self.entered + 1..=largest {
            let machine = BlockMachine::new(self.lookup, self.bits, size);
            self.entrants.push(Box::new(BlockRunner::new(machine, &self.start, LEAST_SAVING)));
        }
        self.entered = largest;
    }

    fn advance(&mut self, index: usize, work: u64, most: u64) -> Result<(), Finish> {
        let Err(obstacle) = self.entrants[index].advance(work, most) else { return Ok(()) };
        let entrant = self.entrants.remove(index);
        match obstacle == Obstacle::Unsuited && !self.entrants.is_empty() {
            true => Ok(()),
            false => Err((entrant.landing(), obstacle)),
        }
    }
}
