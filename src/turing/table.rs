//! The fast path for one tape: a byte for each square and one table look-up for each step.
//!
//! A rule that stays in its state and moves is repeated over the whole stretch of its symbol at
//! once. Steps stay exact.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;

use super::{Tape, Turing, Write};
use crate::{Run, StateId, limits};

#[derive(Clone, Copy, Default)]
struct TableEntry {
    /// Where the next state's entries begin.
    next: u32,
    write: u8,
    offset: i8,
    kind: EntryKind,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum EntryKind {
    /// Not looked at yet; entries are made as the run meets them.
    #[default]
    Unknown,
    Step,
    Sweep,
}

/// The symbols that a run can meet, numbered from the blank.
pub(super) type Codes = IndexSet<char, rustc_hash::FxBuildHasher>;

impl Turing {
    pub(super) fn codes(&self, tape: &Tape) -> Codes {
        let written = self.columns.iter().flatten().filter_map(|(_, rule)| match rule.0[0].write {
            Write::Symbol(symbol) => Some(symbol),
            Write::Same => None,
        });
        let folded = tape.folds.iter().flat_map(|folds| folds.iter()).flat_map(|fold| &fold.word);
        let held = tape.squares.iter().chain(folded).copied();
        [tape.blank].into_iter().chain(held).chain(written).collect()
    }

    /// Advances `run` as far as single rules take it, up to `most` steps in all. It leaves every
    /// kind of ending to the ordinary runner, and does nothing where it does not apply.
    pub(super) fn sprint(&self, run: &mut Run<Vec<Tape>>, most: u64) {
        let [tape] = &mut run.data[..] else { return };
        let symbols = self.codes(tape);
        let width = symbols.len();
        if width > 256 || width * self.columns.len() > 1 << 26 {
            return;
        }
        let code = |symbol: char| symbols.get_index_of(&symbol).unwrap_or(0) as u8;
        let Range { start: mut first, end } = tape.span();
        if end - first > limits::TAPE_SQUARES as i64 {
            return;
        }
        let mut squares = (first..end).map(|square| code(tape.get(square))).collect_vec();
        let mut table = vec![TableEntry::default(); width * self.columns.len()];
        let mut at = Position {
            head: (tape.head - first) as usize,
            row: run.state.index() * width,
            left: 0,
            reserve: most - run.steps,
        };
        while at.advance(&table, &mut squares) || at.refill(most) {
            let Some(&scanned) = squares.get(at.head) else {
                let more = squares.len().min(limits::TAPE_SQUARES - squares.len());
                if more == 0 {
                    break;
                } else if at.head == usize::MAX {
                    squares.splice(..0, std::iter::repeat_n(0, more));
                    (first, at.head) = (first - more as i64, more - 1);
                } else {
                    squares.resize(squares.len() + more, 0);
                }
                continue;
            };
            let (state, symbol) = (StateId::new(at.row / width), [symbols[usize::from(scanned)]]);
            let Ok((to, rule)) = self.applicable(state, &symbol).exactly_one() else { break };
            let (action, offset) = (&rule.0[0], rule.0[0].motion.offset() as i8);
            table[at.row + usize::from(scanned)] = TableEntry {
                next: (to.index() * width) as u32,
                write: code(action.written(symbol[0])),
                offset,
                kind: if *to == state && offset != 0 { EntryKind::Sweep } else { EntryKind::Step },
            };
        }
        tape.head = first + at.head as i64;
        let low = squares.iter().position(|&code| code != 0).unwrap_or(0);
        let high = squares.iter().rposition(|&code| code != 0).map_or(0, |last| last + 1);
        (tape.first, tape.folds) = (first + low as i64, None);
        tape.squares = squares[low..high].iter().map(|&code| symbols[usize::from(code)]).collect();
        (run.state, run.steps) = (StateId::new(at.row / width), most - at.left - at.reserve);
    }
}

struct Position {
    /// `usize::MAX` just off the left end.
    head: usize,
    row: usize,
    /// The steps left before progress is next noted, and after that.
    left: u64,
    reserve: u64,
}

impl Position {
    /// Notes the progress, and takes more steps from the reserve. False if it has none.
    fn refill(&mut self, most: u64) -> bool {
        crate::budget::note_steps(most - self.reserve);
        self.left = self.reserve.min(1 << 22);
        self.reserve -= self.left;
        self.left > 0
    }

    /// Steps until the head leaves the squares or an entry is unknown. False if the steps ran out.
    fn advance(&mut self, table: &[TableEntry], squares: &mut [u8]) -> bool {
        let Self { mut head, mut row, mut left, reserve } = *self;
        while left > 0 {
            let Some(&scanned) = squares.get(head) else { break };
            let entry = table[row + usize::from(scanned)];
            match entry.kind {
                EntryKind::Step => {
                    squares[head] = entry.write;
                    head = head.wrapping_add_signed(entry.offset.into());
                    row = entry.next as usize;
                    left -= 1;
                }
                EntryKind::Sweep => {
                    let most = usize::try_from(left).unwrap_or(usize::MAX);
                    let swept = match entry.offset {
                        1 => sweep(squares[head..].iter_mut().take(most), scanned, entry.write),
                        _ => sweep(
                            squares[..=head].iter_mut().rev().take(most),
                            scanned,
                            entry.write,
                        ),
                    };
                    head = head.wrapping_add_signed(isize::from(entry.offset) * swept as isize);
                    left -= swept as u64;
                }
                EntryKind::Unknown => break,
            }
        }
        *self = Self { head, row, left, reserve };
        left > 0
    }
}

fn sweep<'a>(squares: impl Iterator<Item = &'a mut u8>, read: u8, write: u8) -> usize {
    squares.take_while(|square| **square == read).map(|square| *square = write).count()
}
