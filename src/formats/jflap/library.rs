//! The ready-made blocks of JFLAP 8. It makes them anew from their names when it opens a file,
//! because a saved one has rules only for the symbols that were in use at the time.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::algebra::CharSet;
use crate::turing::{Move, Read, Rule, Write};

/// A block of the library that has a state or two.
pub(super) struct LibraryBlock<'a> {
    job: Job,
    /// The symbol in its name.
    pub symbol: Option<&'a str>,
}

enum Job {
    Write,
    Step(Move),
    Find(Move),
    Skip(Move),
}

/// Whether the block is one of the larger ones, which are taken as they were `saved`, and lacks a
/// symbol of the `tape`. These keep `#` as a marker of their own.
pub(super) fn is_stale(name: &str, saved: &FxHashSet<String>, tape: &FxHashSet<String>) -> bool {
    ["Shift_L", "Shift_R", "Copy"].contains(&name) && tape.difference(saved).any(|lost| lost != "#")
}

impl<'a> LibraryBlock<'a> {
    pub fn named(name: &'a str) -> Option<Self> {
        let (job, symbol) = match name.split('_').collect_vec()[..] {
            ["Write", symbol] => (Job::Write, Some(symbol)),
            ["Move", way @ ("L" | "R" | "S")] => (Job::Step(Move::named(way)?), None),
            ["Move", way @ ("L" | "R"), "Until", symbol] => {
                (Job::Find(Move::named(way)?), Some(symbol))
            }
            ["Move", way @ ("L" | "R"), "Until", "Not", symbol] => {
                (Job::Skip(Move::named(way)?), Some(symbol))
            }
            _ => return None,
        };
        Some(Self { job, symbol })
    }

    /// Its first rule, and for a search the rules that go on and that stop. `symbol` is its own.
    pub fn rules(&self, symbol: char) -> (Rule, Option<[Rule; 2]>) {
        let any = Read::Except(CharSet::default());
        let (is, is_not) = (Read::Symbol(symbol), Read::Except(symbol.into()));
        let pass = |read, way| Rule::new(read, Write::Same, way);
        match self.job {
            Job::Write => (Rule::new(any, symbol, Move::Stay), None),
            Job::Step(way) => (pass(any, way), None),
            Job::Find(way) => (pass(any, way), Some([pass(is_not, way), pass(is, Move::Stay)])),
            Job::Skip(way) => (pass(any, way), Some([pass(is, way), pass(is_not, Move::Stay)])),
        }
    }
}
