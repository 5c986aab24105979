//! Follows all computations at once, a symbol at a time, on a stack that is a graph.
//!
//! What a machine does above a symbol does not depend on what lies under it. So all computations
//! that make the same push at the same place in the word share one frame, and a pop resumes each of
//! them. There are finitely many frames at each place, so the search ends whatever the empty moves
//! do. Those with fewer steps go first, so what is found is a shortest computation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::wiring::{Effect, Wire, Wiring};
use crate::{Budget, Exhausted};

const NONE: u32 = u32::MAX;
/// The frame of the empty stack.
const GROUND: u32 = 0;

/// A computation, from the push of its top symbol on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Thread {
    pub node: u32,
    frame: u32,
    steps: u64,
    past: Past,
}

/// The moves of two entries of the history, and then one more. Any may be [`NONE`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Past {
    parts: [u32; 2],
    last_move: u32,
}

struct Frame {
    symbol: u32,
    /// The first has come by the fewest steps.
    pushers: Vec<Pusher>,
    /// The steps of a whole computation up to that first push.
    steps_before: u64,
}

/// A thread at the moment of a push.
#[derive(Clone, Copy)]
struct Pusher {
    frame: u32,
    entry: u32,
    steps: u64,
}

pub(super) struct Search<'a> {
    wiring: &'a Wiring,
    budget: Budget,
    frames: Vec<Frame>,
    pushes: usize,
    /// Kept only for a trace.
    history: Vec<Past>,
    /// By the steps of the whole computation. The rest is about the current place alone.
    waiting: BinaryHeap<Reverse<(u64, Thread)>>,
    fewest_steps: FxHashMap<(u32, u32), u64>,
    /// By the node after the push, and the symbol and the move of its wire.
    new_frames: FxHashMap<[u32; 3], u32>,
    /// For each new frame, the threads that have popped it. A later pusher is resumed by them too.
    pops: Vec<Vec<Thread>>,
    /// The threads that have read the next symbol.
    ahead: Vec<Thread>,
}

impl Thread {
    /// After `wire`, from the entry of the history that it now has.
    fn along(self, wire: Wire, entry: u32) -> Self {
        Self {
            node: wire.to,
            frame: self.frame,
            steps: self.steps.saturating_add(wire.completes.is_some().into()),
            past: Past { parts: [NONE, entry], last_move: wire.completes.unwrap_or(NONE) },
        }
    }

    /// What becomes of `pusher`, now that this thread has popped its symbol.
    fn resuming(self, pusher: Pusher) -> Self {
        let past = Past { parts: [pusher.entry, self.past.parts[1]], ..self.past };
        Self { frame: pusher.frame, steps: pusher.steps.saturating_add(self.steps), past, ..self }
    }

    pub fn has_empty_stack(self) -> bool {
        self.frame == GROUND
    }
}

impl<'a> Search<'a> {
    pub fn new(wiring: &'a Wiring, budget: Budget) -> Self {
        let past = Past { parts: [NONE; 2], last_move: NONE };
        Self {
            wiring,
            budget,
            frames: vec![Frame { symbol: NONE, pushers: Vec::new(), steps_before: 0 }],
            pushes: 0,
            history: Vec::new(),
            waiting: BinaryHeap::new(),
            fewest_steps: FxHashMap::default(),
            new_frames: FxHashMap::default(),
            pops: Vec::new(),
            ahead: vec![Thread { node: wiring.entry, frame: GROUND, steps: 0, past }],
        }
    }

    /// Moves on to the next place in the word. False if no computation gets there.
    pub fn advance(&mut self) -> bool {
        // Clearing takes time in step with the room, which one crowded place must not leave behind.
        let room = 4 * self.fewest_steps.len() + 64;
        self.fewest_steps.clear();
        self.fewest_steps.shrink_to(room);
        self.new_frames.clear();
        self.pops.clear();
        while let Some(thread) = self.ahead.pop() {
            self.offer(thread);
        }
        !self.waiting.is_empty()
    }

    /// Takes the shortest waiting thread along its wires, where `next` is the symbol to be read.
    pub fn step(&mut self, next: Option<char>) -> Result<Option<Thread>, Exhausted> {
        let Some(thread) = self.shortest() else { return Ok(None) };
        let entry = self.history.len() as u32;
        self.history.extend((self.budget.trace > 0).then_some(thread.past));
        for &wire in &self.wiring.wires[thread.node as usize] {
            let moved = thread.along(wire, entry);
            match wire.effect {
                Effect::Nothing => self.offer(moved),
                Effect::Read(symbol) if Some(symbol) == next => self.ahead.push(moved),
                Effect::Pop(symbol) if symbol == self.frame(thread.frame).symbol => self.pop(moved),
                Effect::Push(symbol) => {
                    let pusher = Pusher { frame: thread.frame, entry, steps: thread.steps };
                    self.push(symbol, pusher, Thread { steps: 0, ..thread }.along(wire, NONE));
                }
                Effect::Read(_) | Effect::Pop(_) => {}
            }
        }
        let bytes = 64 * (self.frames.len() + self.fewest_steps.len())
            + size_of::<Pusher>() * self.pushes
            + size_of::<Past>() * self.history.len();
        self.budget.check_size(0, bytes)?;
        Ok(Some(thread))
    }

    fn frame(&self, frame: u32) -> &Frame {
        &self.frames[frame as usize]
    }

    fn shortest(&mut self) -> Option<Thread> {
        let threads = std::iter::from_fn(|| self.waiting.pop());
        threads
            .map(|Reverse((_, thread))| thread)
            .find(|thread| self.fewest_steps[&(thread.node, thread.frame)] == thread.steps)
    }

    fn offer(&mut self, thread: Thread) {
        let key = (thread.node, thread.frame);
        if self.fewest_steps.get(&key).is_none_or(|&known| thread.steps < known) {
            self.fewest_steps.insert(key, thread.steps);
            self.waiting.push(Reverse((self.steps_of(thread), thread)));
        }
    }

    /// The index in `pops`, if the frame was made at the current place.
    fn as_new(&self, frame: u32) -> Option<usize> {
        (frame as usize).checked_sub(self.frames.len() - self.pops.len())
    }

    fn push(&mut self, symbol: u32, pusher: Pusher, above: Thread) {
        self.pushes += 1;
        let unused = self.frames.len() as u32;
        let frame =
            *self.new_frames.entry([above.node, symbol, above.past.last_move]).or_insert(unused);
        if frame == unused {
            let steps_before = self.frame(pusher.frame).steps_before.saturating_add(pusher.steps);
            self.frames.push(Frame { symbol, pushers: vec![pusher], steps_before });
            self.pops.push(Vec::new());
            return self.offer(Thread { frame, ..above });
        }
        self.frames[frame as usize].pushers.push(pusher);
        let new = self.as_new(frame).expect("`new_frames` holds it");
        for index in 0..self.pops[new].len() {
            self.offer(self.pops[new][index].resuming(pusher));
        }
    }

    fn pop(&mut self, popped: Thread) {
        if let Some(new) = self.as_new(popped.frame) {
            self.pops[new].push(popped);
        }
        for index in 0..self.frame(popped.frame).pushers.len() {
            self.offer(popped.resuming(self.frame(popped.frame).pushers[index]));
        }
    }
}

/// The shortest whole computation that ends as a thread.
impl Search<'_> {
    pub fn steps_of(&self, thread: Thread) -> u64 {
        self.frame(thread.frame).steps_before.saturating_add(thread.steps)
    }

    /// From the top down.
    fn frames_of(&self, thread: Thread) -> impl Iterator<Item = &Frame> {
        let under = |frame: &&Frame| Some(self.frame(frame.pushers.first()?.frame));
        std::iter::successors(Some(self.frame(thread.frame)), under)
            .filter(|frame| frame.symbol != NONE)
    }

    /// From the top down.
    pub fn stack_of(&self, thread: Thread) -> impl Iterator<Item = usize> {
        self.frames_of(thread).map(|frame| frame.symbol as usize)
    }

    /// Only if the budget has a trace. They may be exponentially many, so they come one by one.
    pub fn moves_of(&self, thread: Thread) -> impl Iterator<Item = usize> {
        let before = self.frames_of(thread).map(|f| self.history[f.pushers[0].entry as usize]);
        let mut to_come: Vec<Past> = [thread.past].into_iter().chain(before).collect();
        std::iter::from_fn(move || {
            loop {
                match to_come.pop()? {
                    Past { parts: [NONE, NONE], last_move: NONE } => {}
                    Past { parts: [NONE, NONE], last_move } => return Some(last_move as usize),
                    past => {
                        to_come.push(Past { parts: [NONE; 2], ..past });
                        let parts = past.parts.into_iter().rev().filter(|&part| part != NONE);
                        to_come.extend(parts.map(|part| self.history[part as usize]));
                    }
                }
            }
        })
    }
}
