//! Runs the macro machine for one size of block.

use super::blocks::{BlockMachine, Control};
use super::entrant::{Entrant, Landing, Obstacle, Takeoff};
use super::induction::Induction;
use super::stacks::Stacks;
use crate::limits::FARTHEST;

/// Piles past which a tape is not worth keeping in this form.
const PILES: usize = 1 << 18;

pub struct BlockRunner<'a> {
    machine: BlockMachine<'a>,
    stacks: Stacks,
    induction: Induction,
    /// Blocks to the left of where the head started.
    origin: u64,
    work: u64,
}

impl<'a> BlockRunner<'a> {
    pub fn new(machine: BlockMachine<'a>, start: &Takeoff, least_saving: u64) -> Self {
        let size = machine.size as usize;
        let (left, right) = start.codes.split_at(start.head);
        let mut left = left.rchunks(size).map(|codes| {
            machine.pack(codes.iter().copied()) << ((size - codes.len()) as u32 * machine.bits)
        });
        let right = right.chunks(size).map(|codes| machine.pack(codes.iter().copied()));
        let behind = left.next().unwrap_or(0);
        let control = Control { state: start.state, faces_right: true, behind };
        let mut stacks = Stacks { control, steps: start.steps, ..Stacks::default() };
        let blanks = FARTHEST / size as u64;
        let origin = blanks + left.len() as u64 + 1;
        stacks.push(0, 0, blanks);
        stacks.push(1, 0, blanks);
        left.rev().for_each(|block| stacks.push(0, block, 1));
        right.rev().for_each(|block| stacks.push(1, block, 1));
        let induction = Induction::new(&stacks, least_saving);
        Self { machine, stacks, induction, origin, work: 0 }
    }

    #[inline]
    fn step(&mut self, most: u64) -> Result<(), Obstacle> {
        let stacks = &mut self.stacks;
        if stacks.sides[0].len() + stacks.sides[1].len() > PILES {
            return Err(Obstacle::Unsuited);
        }
        let (side, left) = (usize::from(stacks.control.faces_right), most - stacks.steps);
        let ahead = stacks.sides[side].last_mut().ok_or(Obstacle::Edge)?;
        let passage = self.machine.passage(stacks.control, ahead.block, &mut self.work)?;
        if passage.steps > left {
            return Err(Obstacle::Ending);
        }
        // A passage that ends as it began crosses the whole pile. If the budget cuts that short,
        // the next step is the last.
        let is_sweep = passage.control == stacks.control;
        let count = if is_sweep { ahead.count.min(left / passage.steps) } else { 1 };
        ahead.count -= count;
        let remainder = ahead.count;
        if remainder == 0 {
            stacks.sides[side].pop();
        }
        self.induction.note(stacks, side, remainder);
        stacks.push(usize::from(!passage.control.faces_right), passage.dropped, count);
        stacks.control = passage.control;
        stacks.steps += count * passage.steps;
        Ok(())
    }

    /// The scanned square, counted from where the head started.
    fn head(&self) -> i64 {
        let behind = self.square(self.stacks.sides[0].iter().map(|pile| pile.count).sum());
        if self.stacks.control.faces_right {
            behind + i64::from(self.machine.size)
        } else {
            behind - 1
        }
    }

    /// The piles that are not blank, from left to right: the first square, the codes and the count.
    fn marked(&self) -> impl Iterator<Item = (i64, Vec<u8>, u64)> {
        let [left, right] = &self.stacks.sides;
        let left = left.iter().map(|pile| (pile.block, pile.count));
        let right = right.iter().rev().map(|pile| (pile.block, pile.count));
        let mut passed = 0;
        left.chain([(self.stacks.control.behind, 1)]).chain(right).filter_map(
            move |(block, count)| {
                let first = self.square(passed);
                passed += count;
                (block != 0).then(|| (first, self.machine.unpack(block), count))
            },
        )
    }

    /// The first square of the block that has so many to its left.
    fn square(&self, blocks: u64) -> i64 {
        (blocks as i64 - self.origin as i64) * i64::from(self.machine.size)
    }
}

impl Entrant for BlockRunner<'_> {
    fn advance(&mut self, work: u64, most: u64) -> Result<(), Obstacle> {
        let until = self.work.saturating_add(work);
        while self.work < until {
            self.work += 1;
            self.step(most)?;
            self.induction.leap(&mut self.stacks, most, &mut self.work);
        }
        Ok(())
    }

    fn progress(&self) -> (u64, u64) {
        (self.stacks.steps, self.work)
    }

    fn landing(&self) -> Landing {
        let (state, steps) = (self.stacks.control.state, self.stacks.steps);
        Landing { state, steps, head: self.head(), marked: self.marked().collect() }
    }
}
