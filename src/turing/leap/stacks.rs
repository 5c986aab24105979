//! A macro machine's configuration: a stack of repeated blocks on each side of the head.

use super::blocks::{Block, Control};

#[derive(Clone, Copy)]
pub struct Pile {
    pub block: Block,
    /// Never 0. No step changes the sum of all counts, so none can overflow.
    pub count: u64,
}

#[derive(Default)]
pub struct Stacks {
    pub control: Control,
    /// Left and right. At the bottom of each are the blanks, as far as squares are numbered.
    pub sides: [Vec<Pile>; 2],
    pub steps: u64,
}

impl Stacks {
    #[inline]
    pub fn push(&mut self, side: usize, block: Block, count: u64) {
        match self.sides[side].last_mut() {
            Some(top) if top.block == block => top.count += count,
            _ => self.sides[side].push(Pile { block, count }),
        }
    }

    pub fn heights(&self) -> [usize; 2] {
        [self.sides[0].len(), self.sides[1].len()]
    }
}
