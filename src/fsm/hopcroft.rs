//! Hopcroft's partition refinement, for a partial DFA with no dead state.

use super::nfa::{Arc, grouped};

/// A block's states are `order[start..end]`; those before `marked` are marked.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked: u32,
    end: u32,
}

#[derive(Clone, Copy, Default)]
struct BlockPosition {
    block: u32,
    index: u32,
}

struct Partition {
    order: Vec<u32>,
    places: Vec<BlockPosition>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
    /// The blocks that have yet to split the others.
    waiting: Vec<u32>,
}

/// The coarsest stable refinement of `blocks`, which gives each state a number below their count.
pub(crate) fn refine(
    arcs: impl Iterator<Item = (u32, Arc)> + Clone,
    letter_count: usize,
    blocks: Vec<u32>,
) -> Vec<u32> {
    let mut partition = Partition::new(blocks);
    // A state that is alone in its block can be split from nothing.
    let is_alone = Vec::from_iter(partition.places.iter().map(|place| {
        let block = partition.blocks[place.block as usize];
        block.end - block.start == 1
    }));
    let arcs = arcs.filter(|&(from, _)| !is_alone[from as usize]);
    let reversed = arcs.map(|(from, arc)| (arc.to, Arc { to: from, ..arc }));
    let (offsets, incoming) = grouped(partition.places.len(), reversed);
    let (mut sources, mut letters) = (vec![Vec::new(); letter_count], Vec::new());
    while let Some(splitter) = partition.waiting.pop() {
        let Block { start, end, .. } = partition.blocks[splitter as usize];
        for &state in &partition.order[start as usize..end as usize] {
            for arc in
                &incoming[offsets[state as usize] as usize..offsets[state as usize + 1] as usize]
            {
                let sources = &mut sources[arc.letter as usize];
                if sources.is_empty() {
                    letters.push(arc.letter);
                }
                sources.push(arc.to);
            }
        }
        for letter in letters.drain(..) {
            sources[letter as usize].drain(..).for_each(|state| partition.mark(state));
            partition.split();
        }
    }
    partition.places.iter().map(|place| place.block).collect()
}

impl Partition {
    fn new(numbers: Vec<u32>) -> Self {
        let (offsets, order) = grouped(numbers.len(), numbers.iter().copied().zip(0u32..));
        let bounds = offsets.windows(2).filter(|bounds| bounds[0] < bounds[1]);
        let blocks: Vec<_> =
            bounds.map(|b| Block { start: b[0], marked: b[0], end: b[1] }).collect();
        let mut places = vec![BlockPosition::default(); order.len()];
        for (block, bounds) in (0..).zip(&blocks) {
            for index in bounds.start..bounds.end {
                places[order[index as usize] as usize] = BlockPosition { block, index };
            }
        }
        // A partial DFA needs every block as a splitter: having no arc is a difference too.
        Self {
            waiting: (0..blocks.len() as u32).collect(),
            order,
            places,
            blocks,
            touched: Vec::new(),
        }
    }

    #[inline]
    fn mark(&mut self, state: u32) {
        let BlockPosition { block: number, index } = self.places[state as usize];
        let block = &mut self.blocks[number as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked == block.start {
            self.touched.push(number);
        }
        let displaced = std::mem::replace(&mut self.order[block.marked as usize], state);
        self.order[index as usize] = displaced;
        self.places[displaced as usize].index = index;
        self.places[state as usize].index = block.marked;
        block.marked += 1;
    }

    /// Splits each block that is partly marked. Its smaller part is the new one, and waits.
    fn split(&mut self) {
        while let Some(number) = self.touched.pop() {
            let fresh = self.blocks.len() as u32;
            let block = &mut self.blocks[number as usize];
            let Block { start, marked, end } = *block;
            let (smaller, larger) = match marked - start <= end - marked {
                true => (start..marked, marked..end),
                false => (marked..end, start..marked),
            };
            *block = Block { start: larger.start, marked: larger.start, end: larger.end };
            if !smaller.is_empty() {
                self.blocks.push(Block {
                    start: smaller.start,
                    marked: smaller.start,
                    end: smaller.end,
                });
                smaller.for_each(|index| {
                    self.places[self.order[index as usize] as usize].block = fresh
                });
                self.waiting.push(fresh);
            }
        }
    }
}
