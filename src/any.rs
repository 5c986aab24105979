//! A machine of whichever kind a file turns out to hold.

use crate::algebra::CharSet;
use crate::text::signs::Sign;
use crate::{Error, Fsm, Program, Result, Turing};

/// A machine of any kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum AnyMachine {
    /// A finite-state machine.
    Fsm(Fsm),
    /// A Turing machine.
    Turing(Turing),
    /// A code matrix.
    Code(Program),
}

impl AnyMachine {
    /// Its kind in words, such as "a Turing machine".
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Fsm(_) => "a finite-state machine",
            Self::Turing(_) => "a Turing machine",
            Self::Code(_) => "a code matrix",
        }
    }

    /// The symbols that it names.
    pub(crate) fn symbols(&self) -> CharSet {
        match self {
            Self::Fsm(fsm) => fsm.alphabet(),
            Self::Turing(turing) => {
                let read = turing.quintuples().filter_map(|(_, rule, _)| rule.symbols()).flatten();
                read.chain([turing.blank()]).chain(turing.setup.aliases.iter().copied()).collect()
            }
            Self::Code(_) => CharSet::default(),
        }
    }

    /// The input that `typed` stands for. ε and its other spellings are the empty word, unless
    /// the machine has that symbol.
    pub fn input<'a>(&self, typed: &'a str) -> &'a str {
        let is_empty_word = Sign::spelt(typed) == Some(Sign::EmptyWord) && {
            let symbols = self.symbols();
            !typed.chars().all(|c| symbols.contains(c))
        };
        if is_empty_word { "" } else { typed }
    }

    /// The number of states, without a fresh S or H.
    pub fn state_count(&self) -> usize {
        match self {
            Self::Fsm(fsm) => fsm.state_count(),
            Self::Turing(turing) => turing.machine().written_states().len(),
            Self::Code(program) => program.machine().written_states().len(),
        }
    }
}

macro_rules! kind {
    ($variant:ident, $type:ty, $words:literal) => {
        impl From<$type> for AnyMachine {
            fn from(machine: $type) -> Self {
                Self::$variant(machine)
            }
        }

        impl TryFrom<AnyMachine> for $type {
            type Error = Error;

            fn try_from(machine: AnyMachine) -> Result<Self> {
                match machine {
                    AnyMachine::$variant(machine) => Ok(machine),
                    other => {
                        Err(Error::Invalid(format!("this is {}, not {}", other.kind(), $words)))
                    }
                }
            }
        }
    };
}

kind!(Fsm, Fsm, "a finite-state machine");
kind!(Turing, Turing, "a Turing machine");
kind!(Code, Program, "a code matrix");
