//! The macro machine: a block of squares is one symbol, and the block behind the head is part of
//! the state. Its transitions are worked out as a run meets them.

use rustc_hash::FxHashMap;

use super::entrant::{Lookup, Obstacle};

/// Steps within two blocks, past which the blocks are too large to be of use.
const LONGEST_PASSAGE: u64 = 1 << 14;
/// Passages that are remembered at a time.
const REMEMBERED: usize = 1 << 16;

/// The codes of some squares, with the leftmost in the lowest bits.
pub type Block = u64;

/// The head has just left the block `behind`, and scans the nearest square of the next.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Control {
    pub state: u32,
    pub faces_right: bool,
    pub behind: Block,
}

/// The steps until the head leaves the block behind it and the block ahead.
#[derive(Clone, Copy)]
pub struct Passage {
    pub control: Control,
    /// The one of the two blocks that is now further from the head.
    pub dropped: Block,
    pub steps: u64,
}

pub struct BlockMachine<'a> {
    lookup: Lookup<'a>,
    /// Bits in a square's code.
    pub bits: u32,
    /// Squares in a block.
    pub size: u32,
    passages: FxHashMap<(Control, Block), Passage>,
}

impl<'a> BlockMachine<'a> {
    pub fn new(lookup: Lookup<'a>, bits: u32, size: u32) -> Self {
        Self { lookup, bits, size, passages: FxHashMap::default() }
    }

    pub fn pack(&self, codes: impl DoubleEndedIterator<Item = u8>) -> Block {
        codes.rev().fold(0, |block, code| block << self.bits | Block::from(code))
    }

    pub fn unpack(&self, block: Block) -> Vec<u8> {
        (0..self.size).map(|square| self.code(block.into(), square)).collect()
    }

    fn code(&self, squares: u128, square: u32) -> u8 {
        (squares >> (square * self.bits) & ((1 << self.bits) - 1)) as u8
    }

    /// The macro step from `control` into `ahead`. Working out a new one adds to `work`.
    #[inline]
    pub fn passage(
        &mut self,
        control: Control,
        ahead: Block,
        work: &mut u64,
    ) -> Result<Passage, Obstacle> {
        if let Some(&known) = self.passages.get(&(control, ahead)) {
            return Ok(known);
        }
        let passage = self.simulate(control, ahead)?;
        *work += 4 + passage.steps;
        if self.passages.len() == REMEMBERED {
            self.passages.clear();
        }
        self.passages.insert((control, ahead), passage);
        Ok(passage)
    }

    fn simulate(&self, control: Control, ahead: Block) -> Result<Passage, Obstacle> {
        let width = self.bits * self.size;
        let (left, right, mut head) = match control.faces_right {
            true => (control.behind, ahead, self.size),
            false => (ahead, control.behind, self.size - 1),
        };
        let mut squares = u128::from(left) | u128::from(right) << width;
        let mut state = control.state;
        let mut earlier = (state, head, squares);
        for steps in 1..=LONGEST_PASSAGE {
            let scanned = self.code(squares, head);
            let rule = (self.lookup)(state, scanned).ok_or(Obstacle::Ending)?;
            squares ^= u128::from(scanned ^ rule.write) << (head * self.bits);
            (state, head) = (rule.next, head.wrapping_add_signed(rule.offset.into()));
            if head >= 2 * self.size {
                let left = (squares & ((1 << width) - 1)) as Block;
                let right = (squares >> width) as Block;
                let faces_right = rule.offset > 0;
                let (behind, dropped) = if faces_right { (right, left) } else { (left, right) };
                let control = Control { state, faces_right, behind };
                return Ok(Passage { control, dropped, steps });
            }
            if (state, head, squares) == earlier {
                return Err(Obstacle::Repeating);
            }
            if steps.is_power_of_two() {
                earlier = (state, head, squares);
            }
        }
        Err(Obstacle::Unsuited)
    }
}
