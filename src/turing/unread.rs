//! Runs a machine on an input that is not chosen yet.
//!
//! Each square of the input starts as a set of symbols. The set is narrowed only when its members
//! would send the machine different ways. Passing over a square, marking it or copying it to another
//! tape chooses nothing, so a palindrome is settled pair by pair as the machine compares them.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Turing;
use crate::StateId;

/// A set of input symbols: a bit for each.
pub(super) type Symbols = u128;

pub(super) fn members(mut set: Symbols) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(least)
    })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Content {
    Known(char),
    /// It depends on one symbol of the input, as the table with this number says.
    Table(u32),
}

#[derive(Clone, Copy)]
struct Square {
    content: Content,
    /// Where that symbol stands in the input.
    source: u32,
}

#[derive(Clone)]
struct PartialTape {
    squares: Vec<Square>,
    head: usize,
    has_moved: bool,
}

/// A computation so far, on all the inputs that lead to it.
#[derive(Clone)]
pub(super) struct Path {
    pub state: StateId,
    pub steps: u64,
    /// What each square of the input may still be.
    pub input: Vec<Symbols>,
    /// A bit for each [`Way`] that was taken.
    pub taken: Vec<u64>,
    /// Whether the input has two neighbours that no accepted input had.
    pub is_unusual: bool,
    tapes: SmallVec<[PartialTape; 1]>,
}

impl Path {
    /// What a copy costs, in steps.
    pub fn weight(&self) -> u64 {
        let squares: usize = self.tapes.iter().map(|tape| tape.squares.len()).sum();
        4 + (squares + self.taken.len()) as u64 / 16
    }
}

/// One way to go on.
pub(super) struct Way {
    /// The input symbols that lead this way.
    pub symbols: Symbols,
    /// `None` where no rule applies.
    pub to: Option<StateId>,
    /// What is written on each tape, and how its head moves. Empty if this only picks a symbol.
    actions: SmallVec<[(Content, i8); 2]>,
}

/// The ways from a configuration, and the square of the input that decides between them.
pub(super) struct Fork {
    pub ways: Range<usize>,
    pub source: Option<usize>,
}

/// A state, what the deciding square may be, and what the heads scan.
type Situation = (StateId, Symbols, SmallVec<[Content; 2]>);

pub(super) struct Runner<'a> {
    turing: &'a Turing,
    symbols: &'a [char],
    /// For each input symbol, what it has become. The first is the identity.
    tables: IndexSet<Vec<char>, FxBuildHasher>,
    forks: FxHashMap<Situation, Range<usize>>,
    pub ways: Vec<Way>,
    /// Steps made, and other work counted in steps.
    pub work: u64,
}

impl<'a> Runner<'a> {
    /// `symbols` has from 1 to `Symbols::BITS` members.
    pub fn new(turing: &'a Turing, symbols: &'a [char]) -> Self {
        let tables = IndexSet::from_iter([symbols.to_vec()]);
        Self { turing, symbols, tables, forks: FxHashMap::default(), ways: Vec::new(), work: 0 }
    }

    fn blank(&self) -> Square {
        Square { content: Content::Known(self.turing.blank()), source: 0 }
    }

    /// The start, on every input of `length` symbols.
    pub fn start(&self, length: usize) -> Path {
        let head = self.turing.setup.head;
        let margin = 2 + (-head).max(0) as usize;
        let mut squares = vec![self.blank(); margin];
        let unread = |source| Square { content: Content::Table(0), source };
        squares.extend((0..length as u32).map(unread));
        let head = (margin as i64 + head) as usize;
        squares.resize(squares.len().max(head) + 2, self.blank());
        let mut tapes = SmallVec::from_iter([PartialTape { squares, head, has_moved: false }]);
        let empty = PartialTape { squares: vec![self.blank()], head: 0, has_moved: false };
        tapes.resize(self.turing.tape_count(), empty);
        let any = Symbols::MAX >> (Symbols::BITS as usize - self.symbols.len());
        let input = vec![any; length];
        Path {
            state: self.turing.start(),
            steps: 0,
            input,
            taken: Vec::new(),
            is_unusual: false,
            tapes,
        }
    }

    pub fn fork(&mut self, path: &Path) -> Fork {
        self.work += 1;
        let (mut scanned, mut source, mut are_several) = (SmallVec::new(), None, false);
        for tape in &path.tapes {
            let Square { mut content, source: at } = tape.squares[tape.head];
            if let Content::Table(table) = content {
                let symbols = path.input[at as usize];
                if symbols.is_power_of_two() {
                    let only = symbols.trailing_zeros() as usize;
                    content = Content::Known(self.tables[table as usize][only]);
                } else {
                    are_several |= source.is_some_and(|other| other != at as usize);
                    // Picking under a head that rests leaves open all that the others sweep over.
                    if source.is_none() || !tape.has_moved {
                        source = Some(at as usize);
                    }
                }
            }
            scanned.push(content);
        }
        if are_several {
            scanned.clear();
        }
        let situation = (path.state, source.map_or(1, |at| path.input[at]), scanned);
        if let Some(ways) = self.forks.get(&situation) {
            return Fork { ways: ways.clone(), source };
        }
        let first = self.ways.len();
        self.add_ways(&situation);
        self.forks.insert(situation, first..self.ways.len());
        Fork { ways: first..self.ways.len(), source }
    }

    /// Rules that go to one state with the same moves make one way, whatever they write.
    fn add_ways(&mut self, &(state, symbols, ref contents): &Situation) {
        if contents.is_empty() {
            let pick =
                |at: usize| Way { symbols: 1 << at, to: Some(state), actions: SmallVec::new() };
            return self.ways.extend(members(symbols).map(pick));
        }
        let (mut groups, mut stuck) = (Vec::<(Way, Vec<Vec<char>>)>::new(), symbols);
        for at in members(symbols) {
            let symbol = |content: &Content| match *content {
                Content::Known(symbol) => symbol,
                Content::Table(table) => self.tables[table as usize][at],
            };
            let scanned = contents.iter().map(symbol).collect_vec();
            self.work += 4 + self.turing.rules(state).len() as u64 / 4;
            for (to, rule) in self.turing.applicable(state, &scanned) {
                stuck &= !(1 << at);
                self.work += groups.len() as u64 / 4;
                let moves = || rule.0.iter().map(|action| action.motion.offset() as i8);
                let fitting = groups.iter().position(|(way, _)| {
                    let has_same_moves = way.actions.iter().map(|action| action.1).eq(moves());
                    way.to == Some(*to) && way.symbols >> at & 1 == 0 && has_same_moves
                });
                let group = fitting.unwrap_or_else(|| {
                    let actions = moves().map(|offset| (Content::Table(0), offset)).collect();
                    let written = vec![self.symbols.to_vec(); scanned.len()];
                    groups.push((Way { symbols: 0, to: Some(*to), actions }, written));
                    groups.len() - 1
                });
                let (way, written) = &mut groups[group];
                way.symbols |= 1 << at;
                for (tape, action) in rule.0.iter().enumerate() {
                    written[tape][at] = action.written(scanned[tape]);
                }
            }
        }
        for (mut way, written) in groups {
            for (action, table) in way.actions.iter_mut().zip(written) {
                action.0 = match members(way.symbols).map(|at| table[at]).all_equal_value() {
                    Ok(symbol) => Content::Known(symbol),
                    Err(_) => Content::Table(self.tables.insert_full(table).0 as u32),
                };
            }
            self.ways.push(way);
        }
        if stuck != 0 {
            self.ways.push(Way { symbols: stuck, to: None, actions: SmallVec::new() });
        }
    }

    /// Takes the way with that number, at a fork that `source` decides.
    pub fn take(&self, path: &mut Path, number: usize, source: Option<usize>) {
        let way = &self.ways[number];
        if let Some(at) = source {
            path.input[at] = way.symbols;
        }
        if path.taken.len() <= number / 64 {
            path.taken.resize(number / 64 + 1, 0);
        }
        path.taken[number / 64] |= 1 << (number % 64);
        path.state = way.to.unwrap_or(path.state);
        path.steps += 1;
        for (tape, &(content, offset)) in path.tapes.iter_mut().zip(&way.actions) {
            tape.squares[tape.head] = Square { content, source: source.unwrap_or(0) as u32 };
            if tape.head == 0 && offset < 0 {
                tape.head = tape.squares.len();
                tape.squares.splice(..0, std::iter::repeat_n(self.blank(), tape.head));
            }
            tape.head = tape.head.wrapping_add_signed(offset.into());
            if tape.head == tape.squares.len() {
                tape.squares.push(self.blank());
            }
            tape.has_moved = offset != 0;
        }
    }
}
