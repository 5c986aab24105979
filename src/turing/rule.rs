//! One rule of a Turing machine: what it reads, writes and how it moves, on each tape.

use std::fmt;

use itertools::Itertools;

use crate::algebra::CharSet;
use crate::algebra::chars::is_invisible;
use crate::algebra::words::{caption_of_word, quoted};

/// Where a head goes after writing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// `L`.
    Left,
    /// `R`.
    Right,
    /// The paper's `d`.
    Stay,
}

impl Move {
    /// The move with that letter, in either case.
    pub(crate) fn named(letter: &str) -> Option<Self> {
        match letter {
            "L" | "l" => Some(Self::Left),
            "R" | "r" => Some(Self::Right),
            "D" | "d" | "S" | "s" | "N" | "n" => Some(Self::Stay),
            _ => None,
        }
    }

    /// The move with that letter or arrow.
    pub(crate) fn signed(sign: char) -> Option<Self> {
        match sign {
            '←' => Some(Self::Left),
            '→' => Some(Self::Right),
            _ => Self::named(sign.encode_utf8(&mut [0; 4])),
        }
    }

    pub(crate) fn offset(self) -> i64 {
        match self {
            Self::Left => -1,
            Self::Right => 1,
            Self::Stay => 0,
        }
    }
}

/// What a rule needs to find under a head.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Read {
    /// That symbol.
    Symbol(char),
    /// Any symbol but these.
    Except(CharSet),
    /// Any symbol that the state has no rule for. With several tapes, a rule gives way to one
    /// that fits and has `other` on only some of the same tapes.
    Other,
}

/// What a rule leaves under a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Write {
    /// That symbol.
    Symbol(char),
    /// The symbol that was read.
    Same,
}

impl From<char> for Read {
    fn from(symbol: char) -> Self {
        Self::Symbol(symbol)
    }
}

impl From<char> for Write {
    fn from(symbol: char) -> Self {
        Self::Symbol(symbol)
    }
}

/// The part of a rule that concerns one tape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Action {
    /// What must be scanned.
    pub read: Read,
    /// What replaces it.
    pub write: Write,
    /// Where the head goes.
    pub motion: Move,
}

impl Action {
    pub(crate) fn fits(&self, scanned: char) -> bool {
        match &self.read {
            Read::Symbol(symbol) => *symbol == scanned,
            Read::Except(symbols) => !symbols.contains(scanned),
            Read::Other => true,
        }
    }

    pub(crate) fn written(&self, scanned: char) -> char {
        match self.write {
            Write::Symbol(symbol) => symbol,
            Write::Same => scanned,
        }
    }
}

/// An [`Action`] for each tape. It prints as the paper's cells do: `) -> X;L`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule(pub(crate) Vec<Action>);

impl Rule {
    /// A rule for the first tape.
    pub fn new(read: impl Into<Read>, write: impl Into<Write>, motion: Move) -> Self {
        Self(Vec::new()).and(read, write, motion)
    }

    /// Extends the rule to the next tape.
    #[must_use]
    pub fn and(mut self, read: impl Into<Read>, write: impl Into<Write>, motion: Move) -> Self {
        self.0.push(Action { read: read.into(), write: write.into(), motion });
        self
    }

    /// What it does on each tape.
    pub fn actions(&self) -> &[Action] {
        &self.0
    }

    /// What it reads, if that is one symbol on each tape.
    pub(crate) fn symbols(&self) -> Option<Vec<char>> {
        self.0
            .iter()
            .map(|action| if let Read::Symbol(symbol) = action.read { Some(symbol) } else { None })
            .collect()
    }

    /// Each symbol that it reads or writes by name.
    pub(crate) fn mentioned(&self) -> impl Iterator<Item = char> {
        self.0.iter().flat_map(|action| {
            let read = if let Read::Symbol(symbol) = action.read { Some(symbol) } else { None };
            let write = if let Write::Symbol(symbol) = action.write { Some(symbol) } else { None };
            read.into_iter().chain(write)
        })
    }

    /// A bit for each tape on which it reads `other`.
    pub(crate) fn others(&self) -> u32 {
        self.0.iter().positions(|action| action.read == Read::Other).map(|tape| 1 << tape).sum()
    }

    fn fits(&self, scanned: &[char]) -> bool {
        self.0.iter().zip(scanned).all(|(action, &symbol)| action.fits(symbol))
    }

    /// Whether the rule applies, given all the rules of its state.
    pub(crate) fn applies<'a>(
        &self,
        scanned: &[char],
        mut rivals: impl Iterator<Item = &'a Self>,
    ) -> bool {
        let more_exact = |rival: &Self| {
            let (mine, theirs) = (self.others(), rival.others());
            theirs != mine && theirs & mine == theirs
        };
        self.fits(scanned)
            && (self.others() == 0 || !rivals.any(|rival| rival.fits(scanned) && more_exact(rival)))
    }

    /// As books set it: `a → X, R`, with a bar between the tapes.
    pub(crate) fn caption(&self, blank: char) -> String {
        let symbol = |symbol: char| match symbol {
            // Where the author has chosen 0 or B, that is how their book writes it.
            _ if symbol == blank && !blank.is_alphanumeric() => "␣".into(),
            ' ' | '␣' | '|' => format!("‘{symbol}’"),
            _ => caption_of_word(&symbol.to_string()),
        };
        let on_tape = |action: &Action| {
            let read = match &action.read {
                Read::Symbol(read) => symbol(*read),
                Read::Except(symbols) if symbols.is_empty() => "any".into(),
                Read::Except(symbols) => format!("not {}", symbols.chars().map(symbol).join("")),
                Read::Other => "other".into(),
            };
            let motion = match action.motion {
                Move::Left => "L",
                Move::Right => "R",
                Move::Stay => "S",
            };
            match (action.write, &action.read) {
                (Write::Symbol(write), _) | (Write::Same, &Read::Symbol(write)) => {
                    format!("{read} → {}, {motion}", symbol(write))
                }
                (Write::Same, _) => format!("{read} → {motion}"),
            }
        };
        self.0.iter().map(on_tape).join(" | ")
    }

    /// The reads, the writes and the moves, as the `.mc` format lists them.
    pub(crate) fn spelt(&self) -> [String; 3] {
        let reads = self.0.iter().map(|action| match &action.read {
            Read::Symbol(symbol) => spell_symbol(*symbol),
            Read::Except(symbols) if symbols.is_empty() => "[^]".into(),
            Read::Except(symbols) => symbols.complement().to_string(),
            Read::Other => "other".into(),
        });
        let writes = self.0.iter().map(|action| match action.write {
            Write::Symbol(symbol) => spell_symbol(symbol),
            Write::Same => "same".into(),
        });
        let moves = self.0.iter().map(|action| match action.motion {
            Move::Left => "L",
            Move::Right => "R",
            Move::Stay => "d",
        });
        [{ reads }.join(","), { writes }.join(","), { moves }.join(",")]
    }
}

pub(crate) fn spell_symbol(symbol: char) -> String {
    let ambiguous = "\"“”„ ,;[→⟶➔".contains(symbol) || is_invisible(symbol);
    if ambiguous { quoted(&symbol.to_string()) } else { symbol.into() }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [reads, writes, moves] = self.spelt();
        write!(f, "{reads} -> {writes};{moves}")
    }
}
